// Far above any survey, and low enough that a wrong header or flag cannot use up the memory.

export const MAX_SAMPLES = 2_000_000;

/** A USP line header, or all the text headers of a SEG-Y file. */
export const MAX_HEADER_BYTES = 16 * 2 ** 20;

/** How far into a pipe its format and records are judged. */
export const LOOK_AHEAD_BYTES = 32 * 2 ** 20;

/** Cards, picks and models. */
export const MAX_TEXT_BYTES = 128 * 2 ** 20;
