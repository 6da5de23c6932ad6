// What every parser of velocity picks gives, whatever the file's format.
import type { Domain, LengthUnit, VelocityKind, VelocityType } from './axis';
import type { CardParser, Deck } from './deck';
import type { Messages } from './host';

export const PICKS_FAMILY = 'picks';

export interface VelocityFunction {
  /** Whole numbers. Picks that are `unnumbered` have LI 1, and a DI that counts the functions from 1. */
  li: number;
  di: number;
  /** Easting and northing, which may have fractions. Every function of a file has both, or none has either. */
  x?: number;
  y?: number;
  /** Milliseconds or depth units, unless `timeUnit` says otherwise; strictly rising; at least one. */
  times: number[];
  /** One for each time; finite and above 0. */
  velocities: number[];
  /** From `velan`, one for each time: the semblance there, from 0 for what chance gives to 1; NaN if it is not known. */
  qualities?: number[];
}

/** What a 1MC3D card says of the output. A field that is blank or 0 is left out. */
export interface GridCard {
  minLi?: number;
  maxLi?: number;
  minDi?: number;
  maxDi?: number;
  liStep?: number;
  diStep?: number;
  radius?: number;
  cellY?: number;
  cellX?: number;
}

export type TimeUnit = 's' | 'ms';
/** What a file says of all its functions. Whatever it does not say is left out. */
export interface PickFacts {
  /** The file has no line numbers: every function lies on LI 1, with its CDP as DI. */
  twoDimensional: boolean;
  /** The file has only x and y. Its functions are numbered as on a 2D line, but those numbers place nothing. */
  unnumbered?: boolean;
  /** Whether x and y are longitude and latitude, where the file says what they are. */
  degrees?: boolean;
  /** The values are gammas × 1000, not velocities. */
  gamma: boolean;
  grid?: GridCard;
  type?: VelocityType;
  domain?: Domain;
  lengthUnit?: LengthUnit;
}

/** Velocity functions with their type, domain and unit. */
export interface Picks extends PickFacts {
  /** In the file's order. */
  functions: VelocityFunction[];
  /** For a parser that leaves the times as it found them: their unit, or `unknown` to have it worked out. */
  timeUnit?: TimeUnit | 'unknown';
}

/** What the user has said of the input, and a way to tell them of a choice that the parser made. */
export interface PickSettings extends Messages, Partial<VelocityKind> {
  columns?: string;
  /** The one line to read, of a file that names several. */
  lineName?: string;
  timeUnit?: TimeUnit;
}

export interface PickHeader extends PickFacts {
  /** The output, for messages. */
  name: string;
  /** The name, alias or extension by which the format was chosen, without a dot. */
  format: string;
  /** The DI of every function, when they are known in advance. */
  dis?: readonly number[];
  /** Every function has x and y. */
  located?: boolean;
  /** Every function has qualities. */
  graded?: boolean;
  /** The CDPs on one in-line, for a format that has only a CDP number. */
  cdpsPerLine?: number;
}

/** Gives the text of a file piece by piece. Times are in ms. It throws for a value that the format cannot hold. */
export interface PickWriter {
  start?: string;
  add(picked: VelocityFunction): string;
  end?(): string;
}

/** Reads a file's lines as they come, from its first. */
export interface LineParser {
  add(lines: readonly string[]): void;
  end(): Picks;
}

export interface PickParser extends CardParser<Picks, PickSettings> {
  /** Other names for -fi and -fo. */
  aliases?: readonly string[];
  /** With the dot, in lower case. They choose the output format, never the input's. */
  extensions?: readonly string[];
  /** It uses `columns`. */
  takesColumns?: boolean;
  /** It uses `lineName`. */
  takesLineName?: boolean;
  /** Its files place a function by one number, so its writer uses `cdpsPerLine`. */
  placesByCdp?: boolean;
  /** Its files group picks by place, so two functions at one place would read back as one. */
  onePerPlace?: boolean;
  /** The facts that its files can state; vomit reports the loss of any other. */
  states?: readonly (keyof PickFacts)[];
  /** Its files have room for x and y. */
  holdsCoordinates?: boolean;
  /** Serves in place of `parse` for a large file. `head` is the file's start, and takes the faults of all of it. */
  start?(head: Deck, settings: PickSettings): LineParser;
  createWriter?(header: PickHeader, messages: Messages): PickWriter;
}

export type LinePosition = Pick<VelocityFunction, 'li' | 'di'>;

export function placeOf({ li, di }: LinePosition): string {
  return `function at LI ${li}, DI ${di}`;
}

/** Whether the functions have x and y. */
export function isLocated(functions: readonly VelocityFunction[]): boolean {
  return functions.length > 0 && functions.every(({ x, y }) => x !== undefined && y !== undefined);
}

/** Picks that have been read, with the name of their input for messages. */
export interface NamedPicks {
  name: string;
  picks: Picks;
}

/** As `placeOf`, but by x and y where the file has no other place. */
export function placeIn({ unnumbered }: Pick<PickFacts, 'unnumbered'>, picked: VelocityFunction): string {
  return unnumbered ? `function at x ${picked.x}, y ${picked.y}` : placeOf(picked);
}
