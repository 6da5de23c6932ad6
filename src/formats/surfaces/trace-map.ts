// A surface as mapextract stores it in a trace file: a trace for each line, and a sample for each cell of that line.
import type { LineHeader } from '../../core/codec';
import { UspError } from '../../core/errors';
import { SurfaceBuilder, type Surface } from '../../core/surface';
import type { TraceStream } from '../../core/traces';
import { numberWord, type LineWord, type LineWords } from '../../core/words';
import type { LineNumber, MapColumns } from '../../geophysics/horizons/columns';

/** What is as true of the map as of its cube. */
// prettier-ignore
const INHERITED: readonly LineWord[] = [
  'CrwNam', 'PrcNam', 'PrcDat', 'OACLin', 'JobNum', 'LinDir', 'LinNam', 'UnitFl', 'ILClIn', 'CLClIn', 'EPSGCd',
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

/** The `along` numbers of a map's samples; undefined when its axis only counts them. */
export function sampleNumbers(map: LineHeader, along: LineNumber): MapColumns['numbers'] {
  const step = numberWord(map.words, 'PltDir') === 1 ? -map.interval : map.interval;
  const ends = [map.start, map.start + step * (map.sampleCount - 1)].sort((a, b) => a - b);
  const spansRange = RANGE_WORDS[along].every((word, end) => numberWord(map.words, word) === ends[end]);
  return spansRange ? { first: map.start, step } : undefined;
}

/** Lines and cells that have no numbers count from 1. Only each line's first cell has coordinates, so none are kept. */
export async function readMapSurface(map: TraceStream): Promise<Surface> {
  const { name: where, quantity, header, crs } = map;
  if (quantity.kind !== 'map')
    throw new UspError('it is not a map', { where, hint: 'mapextract makes one from a cube.' });
  const readers = { LinInd: map.word('LinInd'), DphInd: map.word('DphInd') };
  const lines: { LinInd: number; DphInd: number; values: Float32Array }[] = [];
  for await (const batch of map.batches()) {
    for (let i = 0; i < batch.count; i++) {
      const values = new Float32Array(map.axis.count);
      map.samples(batch, i, values);
      lines.push({ LinInd: readers.LinInd(batch, i), DphInd: readers.DphInd(batch, i), values });
    }
  }
  const varies = (word: LineNumber): boolean => lines.some((line) => line[word] !== lines[0][word]);
  const alongLi =
    lines.length > 1
      ? !varies('LinInd') && varies('DphInd')
      : !sampleNumbers(header, 'DphInd') && sampleNumbers(header, 'LinInd');
  const by = alongLi ? 'DphInd' : 'LinInd';
  const numbered = varies(by) || lines[0][by] !== 0;
  const { first = 1, step = 1 } = sampleNumbers(header, alongLi ? 'LinInd' : 'DphInd') ?? {};
  const surface = new SurfaceBuilder(where);
  lines.forEach((line, nth) => {
    const number = numbered ? line[by] : nth + 1;
    line.values.forEach((stored, sample) => {
      const value = stored === Math.fround(quantity.noValue) ? NaN : stored;
      if (alongLi) surface.add(first + step * sample, number, value);
      else surface.add(number, first + step * sample, value);
    });
  });
  const [cellX, cellY] = [header.words.ILClIn, header.words.CLClIn].map((size) => Number(size) || undefined);
  return surface.finish({ domain: quantity.domain, unit: quantity.unit, cellX, cellY, crs });
}
