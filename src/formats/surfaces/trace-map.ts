// The line header of a map: how it is made, and how to read its axes back.
import type { LineHeader } from '../../core/codec';
import { argumentsOf, runLines } from '../../core/history';
import { numberWord, type LineWord, type LineWords } from '../../core/words';
import type { LineNumber, MapColumns } from '../../geophysics/horizons/columns';

/** What is as true of the map as of its cube. */
// prettier-ignore
const INHERITED: readonly LineWord[] = [
  'CrwNam', 'PrcNam', 'PrcDat', 'OACLin', 'JobNum', 'LinDir', 'LinNam', 'UnitFl', 'ILClIn', 'CLClIn',
];

export const RANGE_WORDS = { LinInd: ['MnLnIn', 'MxLnIn'], DphInd: ['MnDpIn', 'MxDpIn'] } as const;

export interface MapShape {
  traces: number;
  samples: number;
  columns?: MapColumns;
  mask: number;
}

export function mapHeader(cube: LineHeader, { traces, samples, columns, mask }: MapShape): LineHeader {
  const { first, step } = columns?.numbers ?? { first: 1, step: 1 };
  const words: LineWords = {
    ...Object.fromEntries(INHERITED.map((word) => [word, cube.words[word]])),
    // The cube's traces become samples, and its records traces.
    Dz1000: cube.words.Dx1000,
    Dx1000: cube.words.Dy1000,
    // No format holds a negative interval.
    PltDir: step < 0 ? 1 : undefined,
    HrzNul: mask,
  };
  return {
    sampleCount: samples,
    interval: Math.abs(step),
    start: first,
    tracesPerRecord: traces,
    recordCount: 1,
    words: Object.fromEntries(Object.entries(words).filter(([, value]) => value !== undefined)),
    history: cube.history,
  };
}

/** A mask of 0 leaves HrzNul empty, so the history counts too. */
export function isMap({ words, history, recordCount = 1 }: LineHeader): boolean {
  const extracted = runLines(history).some((line) => argumentsOf(line, 'mapextract'));
  return recordCount === 1 && (extracted || numberWord(words, 'HrzNul') !== 0);
}

/** The `along` numbers of a map's samples; undefined when its axis only counts them. */
export function sampleNumbers(map: LineHeader, along: LineNumber): MapColumns['numbers'] {
  const step = numberWord(map.words, 'PltDir') === 1 ? -map.interval : map.interval;
  const ends = [map.start, map.start + step * (map.sampleCount - 1)].sort((a, b) => a - b);
  const spansRange = RANGE_WORDS[along].every((word, end) => numberWord(map.words, word) === ends[end]);
  return spansRange ? { first: map.start, step } : undefined;
}
