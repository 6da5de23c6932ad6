// A surface as mapextract stores it in a trace file: a trace for each line, and a sample for each cell of that line.
import type { Quantity } from '../../core/axis';
import type { LineHeader } from '../../core/codec';
import { UspError } from '../../core/errors';
import { GridSurvey, type Affine } from '../../core/grid';
import { defined } from '../../core/numbers';
import { SurfaceBuilder, type Surface, type SurfaceFacts } from '../../core/surface';
import type { TraceBatch, TraceStream } from '../../core/traces';
import { numberWord, type LineWord, type LineWords } from '../../core/words';
import type { LineNumber, MapColumns } from '../../geophysics/horizons/columns';
import { inDegrees } from '../../geophysics/horizons/placing';

/** What is as true of the map as of its cube. */
// prettier-ignore
const INHERITED: readonly LineWord[] = [
  'CrwNam', 'PrcNam', 'PrcDat', 'OACLin', 'JobNum', 'LinDir', 'LinNam', 'UnitFl', 'ILClIn', 'CLClIn', 'EPSGCd',
];

export const RANGE_WORDS = { LinInd: ['MnLnIn', 'MxLnIn'], DphInd: ['MnDpIn', 'MxDpIn'] } as const;

export const DEFAULT_MASK = -1e37;

/** A map has no sources or receivers, so their coordinates hold those of each trace's first and last sample. */
export const END_WORDS = ['SrPtXC', 'SrPtYC', 'RcPtXC', 'RcPtYC'] as const;

export function endsReader(map: TraceStream): (batch: TraceBatch, index: number) => number[] {
  const readers = END_WORDS.map((word) => map.word(word));
  return (batch, index) => readers.map((read) => read(batch, index));
}

export function mapQuantity({ domain, attribute }: SurfaceFacts, noValue: number): Quantity {
  return { kind: 'map', domain, noValue, ...(attribute && { attribute: true }) };
}

/** What a stored map's values and coordinates mean. */
export function factsOfMap({ quantity, lengthUnit, coordinateUnit = 'length' }: TraceStream): SurfaceFacts {
  const groundUnit = coordinateUnit === 'length' ? lengthUnit : 'degrees';
  if (quantity.kind !== 'map') return defined({ groundUnit });
  const attribute = 'attribute' in quantity ? { name: 'Value' } : undefined;
  return defined({ domain: quantity.domain, unit: quantity.unit, attribute, groundUnit });
}

/** One of a map's traces: its line's number, and its `END_WORDS`. */
export interface MapLine {
  number: number;
  ends: readonly number[];
}

/** Where a map lies whose samples have these `along` numbers; undefined if its lines' ends fit no regular grid. */
export function worldOfMap(
  { axis, coordinateUnit }: TraceStream,
  lines: readonly MapLine[],
  along: LineNumber,
  { first, step }: { first: number; step: number },
): Affine | undefined {
  const survey = new GridSurvey();
  const unit = coordinateUnit === 'length' ? undefined : coordinateUnit;
  for (const { number, ends } of lines.filter((line) => line.ends.some(Boolean))) {
    // The second sample is there to give the survey the step.
    for (const sample of [0, 1, axis.count - 1]) {
      const cell = first + step * sample;
      const share = sample / (axis.count - 1);
      const [x, y] = sample === 1 && share < 1 ? [0, 0] : ends.slice(2 * share).map((end) => inDegrees(end, unit));
      if (along === 'DphInd') survey.add(number, cell, x, y);
      else survey.add(cell, number, x, y);
    }
  }
  return survey.grid()?.world;
}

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

/** Lines and cells that have no numbers count from 1. */
export async function readMapSurface(map: TraceStream): Promise<Surface> {
  const { name: where, quantity, header, crs } = map;
  if (quantity.kind !== 'map')
    throw new UspError('it is not a map', { where, hint: 'mapextract makes one from a cube.' });
  const readers = { LinInd: map.word('LinInd'), DphInd: map.word('DphInd') };
  const endsOf = endsReader(map);
  const lines: { LinInd: number; DphInd: number; ends: number[]; values: Float32Array }[] = [];
  for await (const batch of map.batches()) {
    for (let i = 0; i < batch.count; i++) {
      const values = new Float32Array(map.axis.count);
      map.samples(batch, i, values);
      const ends = endsOf(batch, i);
      lines.push({ LinInd: readers.LinInd(batch, i), DphInd: readers.DphInd(batch, i), ends, values });
    }
  }
  const varies = (word: LineNumber): boolean => lines.some((line) => line[word] !== lines[0][word]);
  const alongLi =
    lines.length > 1
      ? !varies('LinInd') && varies('DphInd')
      : !sampleNumbers(header, 'DphInd') && sampleNumbers(header, 'LinInd');
  const by = alongLi ? 'DphInd' : 'LinInd';
  const numbered = varies(by) || lines[0][by] !== 0;
  const along = alongLi ? 'LinInd' : 'DphInd';
  const numbers = sampleNumbers(header, along);
  const { first = 1, step = 1 } = numbers ?? {};
  const placed = lines.map((line, nth) => ({ number: numbered ? line[by] : nth + 1, ends: line.ends }));
  const surface = new SurfaceBuilder(where);
  lines.forEach((line, nth) => {
    const { number } = placed[nth];
    line.values.forEach((stored, sample) => {
      const value = stored === Math.fround(quantity.noValue) || !Number.isFinite(stored) ? NaN : stored;
      if (alongLi) surface.add(first + step * sample, number, value);
      else surface.add(number, first + step * sample, value);
    });
  });
  const [cellX, cellY] = [header.words.ILClIn, header.words.CLClIn].map((size) => Number(size) || undefined);
  const found = surface.finish({ ...factsOfMap(map), cellX, cellY, crs });
  const world = worldOfMap(map, placed, along, { first, step });
  // Counts must not pass for the line numbers of a survey.
  const unnumbered = (!numbers && (world !== undefined || map.geometry === 'cube')) || undefined;
  return defined({ ...found, grid: defined({ ...found.grid, world }), unnumbered });
}
