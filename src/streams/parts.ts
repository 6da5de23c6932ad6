// How the parts of a split relate: their time windows, and the line header words of their join.
import type { LineHeader } from '../core/codec';
import { dropFloatNoise } from '../core/numbers';
import { LINE_WORDS, numberWord, type LineWord, type LineWords } from '../core/words';

// Time windows: the pieces into which every trace is cut, and from which it is joined again.

export type WindowSampling = Pick<LineHeader, 'sampleCount' | 'interval' | 'start'>;

export interface Window extends WindowSampling {
  /** The index, from 0, of its first sample in the whole trace. */
  first: number;
}

/** As equal as can be; the earlier windows take the odd samples, so 1001 become 501 and 500. */
export function windowsOf({ sampleCount, interval, start }: WindowSampling, count: number): Window[] {
  const boundary = (nth: number): number => nth * Math.floor(sampleCount / count) + Math.min(nth, sampleCount % count);
  return Array.from({ length: count }, (_, nth) => {
    const first = boundary(nth);
    return { first, sampleCount: boundary(nth + 1) - first, interval, start: dropFloatNoise(start + first * interval) };
  });
}

/** The time of the sample after the last. */
export function endOf({ sampleCount, interval, start }: WindowSampling): number {
  return dropFloatNoise(start + sampleCount * interval);
}

/** Headers hold times as float32, so they agree only that closely. */
export function sameTime(a: number, b: number): boolean {
  return Math.abs(a - b) <= 1e-6 * Math.max(Math.abs(a), Math.abs(b));
}

export function follows(earlier: WindowSampling, later: WindowSampling): boolean {
  const slack = Math.max(earlier.interval / 100, 1e-6 * Math.abs(later.start));
  return later.start > earlier.start && Math.abs(endOf(earlier) - later.start) <= slack;
}

// The line header words of a whole, from those of its parts.

/** Each range's two words: MnLnIn and MxLnIn, MinVel and MaxVel, and so on. */
const RANGES = LINE_WORDS.filter((word) => /^(Mn|Min)/.test(word)).map(
  (least) => [least, least.replace(/^Mn/, 'Mx').replace(/^Min/, 'Max') as LineWord] as const,
);

type Part = Pick<LineHeader, 'words' | 'tracesPerRecord' | 'recordCount'>;

export interface JoinedWords {
  words: LineWords;
  /** Words other than ranges on which the parts disagree; the first part's value is kept. */
  differing: LineWord[];
}

function joinedRange(parts: readonly Part[], least: LineWord, greatest: LineWord): [number, number] | undefined {
  // Two zeros mean "not given", except that a lone trace may really lie on line 0.
  const given = parts.filter(({ words, tracesPerRecord, recordCount }) => {
    return words[least] || words[greatest] || (least.endsWith('In') && tracesPerRecord === 1 && recordCount === 1);
  });
  const ranges = given.map(({ words }) => [numberWord(words, least), numberWord(words, greatest)]);
  if (!ranges.flat().some(Boolean)) return undefined;
  // An end too large for its word was stored as 0, and is as much too large in the whole.
  const overflowed = ranges.filter(([min, max]) => min > max);
  return [
    overflowed.some(([min]) => min === 0) ? 0 : Math.min(...ranges.map(([min]) => min)),
    overflowed.some(([, max]) => max === 0) ? 0 : Math.max(...ranges.map(([, max]) => max)),
  ];
}

export function joinedWords(parts: readonly Part[]): JoinedWords {
  const words = { ...parts[0].words };
  for (const [least, greatest] of RANGES) {
    const range = joinedRange(parts, least, greatest);
    if (range) [words[least], words[greatest]] = range;
  }
  const ranged: readonly LineWord[] = RANGES.flat();
  const differing = LINE_WORDS.filter(
    (word) => !ranged.includes(word) && parts.some((part) => (part.words[word] || 0) !== (words[word] || 0)),
  );
  return { words, differing };
}
