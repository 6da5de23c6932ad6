// Reads the part of a record, line or slice that is on screen, with whatever is laid over it.
import { UspError } from '../../core/errors';
import { nearestIn, cellAt, indexAt, lastIndex, rangeTo, toWorld, type BinGrid, type LineRange } from '../../core/grid';
import { Range } from '../../core/numbers';
import type { Surface } from '../../core/surface';
import { labelledAxis } from '../../plot/labels';
import type { Overlay } from '../../plot/layers';
import type { Horizon } from '../../services/horizon';
import { NotRegular, type Pace, type TraceIndex, type Volume, type VolumeBox } from '../../services/volume';
import { partOf } from '../shared/lattice';
import type { Cut, CutData, CutWindow } from '../shared/protocol';

export interface Scene {
  volume: Volume;
  overlay?: Overlay;
  horizons: readonly Horizon[];
}

export function samplesOf({ reader }: Volume): LineRange {
  const { start, step } = labelledAxis(reader);
  return { first: start, step, count: reader.axis.count };
}

interface Columns {
  across: LineRange;
  /** For a line of a cube. */
  cellOf?(number: number): number;
  traceOf(number: number): number;
}

function columnsOf({ kind, at }: Cut, index: TraceIndex, where: string): Columns {
  const { records, grid } = index;
  if (kind === 'all') return { across: rangeTo(1, records.traceCount, 1), traceOf: (number) => number - 1 };
  if (kind === 'record') {
    if (!(Number.isInteger(at) && at >= 1 && at <= records.recordCount))
      throw new UspError(`it has no record ${at}`, { where, hint: `They run from 1 to ${records.recordCount}.` });
    const first = records.start(at - 1);
    return { across: rangeTo(1, records.start(at) - first, 1), traceOf: (number) => first + number - 1 };
  }
  if (!grid) throw noGrid(where);
  const lines = kind === 'inline' ? grid.li : grid.di;
  if (nearestIn(lines, at) < 0 || (at - lines.first) % lines.step !== 0) {
    throw new UspError(`it has no ${kind === 'inline' ? 'in-line' : 'cross-line'} ${at}`, {
      where,
      hint: `They run from ${lines.first} to ${lastIndex(lines)} by ${lines.step}.`,
    });
  }
  const cellOf = (number: number): number => (kind === 'inline' ? cellAt(grid, at, number) : cellAt(grid, number, at));
  return { across: kind === 'inline' ? grid.di : grid.li, cellOf, traceOf: (number) => index.traceIn(cellOf(number)) };
}

const noGrid = (where: string): UspError =>
  new UspError('it is not a cube with one trace in each cell', { where, hint: 'Look at it by record.' });

const blank = (count: number): Float32Array => new Float32Array(count).fill(NaN);

type SectionHeaders = Required<Pick<CutData, 'across' | 'whole' | 'traces' | 'places' | 'horizons'>>;

/** The headers come first, because the traces' delays settle how far down the section goes. */
async function readHeaders(scene: Scene, cut: Cut, window: CutWindow, pace: Pace): Promise<SectionHeaders> {
  const { volume } = scene;
  const index = await volume.index(pace);
  const columns = columnsOf(cut, index, volume.reader.name);
  const across = partOf(columns.across, window.columns, window.left, window.right);
  const list = (): Float64Array => new Float64Array(across.count).fill(NaN);
  const traces = list().map((_, column) => columns.traceOf(indexAt(across, column)));
  const places = { li: list(), di: list(), x: list(), y: list(), offset: list(), record: list(), start: list() };
  const horizons = scene.horizons.map(() => blank(across.count));
  const starts = new Range();
  for (const [column, trace] of traces.entries()) {
    if (pace.due) await pace.rest('Reading the trace headers', column / across.count);
    if (trace < 0) continue;
    volume.readHeader(trace);
    if (columns.cellOf) volume.confirm(index, columns.cellOf(indexAt(across, column)));
    const { place, start, batch } = volume;
    for (const key of ['li', 'di', 'x', 'y'] as const) places[key][column] = place[key] || 0;
    places.start[column] = start;
    places.offset[column] = volume.survey.offset(batch, 0);
    places.record[column] = volume.reader.rule.key?.place.get(batch, 0) ?? NaN;
    scene.horizons.forEach((horizon, nth) => (horizons[nth][column] = horizon.at(place)));
    if (volume.live) starts.add(start);
  }
  const samples = samplesOf(volume);
  const delayed = { first: starts.min, count: samples.count + Math.round((starts.max - starts.min) / samples.step) };
  const whole = { across: columns.across, down: { ...samples, ...(!starts.empty && delayed) } };
  return { across, whole, traces, places, horizons };
}

const only = (first: number): LineRange => ({ first, step: 1, count: 1 });

function boxOfLine({ kind, at }: Cut, across: LineRange, z: LineRange): VolumeBox | undefined {
  if (kind === 'inline') return { li: only(at), di: across, z };
  return kind === 'crossline' ? { li: across, di: only(at), z } : undefined;
}

async function readSection(scene: Scene, cut: Cut, window: CutWindow, pace: Pace): Promise<CutData> {
  const { volume } = scene;
  const headers = await readHeaders(scene, cut, window, pace);
  const { across, whole, traces } = headers;
  const down = partOf(whole.down, window.rows, window.top, window.bottom);
  const values = blank(across.count * down.count);
  const copyOverlay = await scene.overlay?.(down);
  const overlay = copyOverlay && blank(values.length);
  const visit = (column: number, trace: number): void =>
    overlay && copyOverlay(trace, volume.place, overlay, column * down.count);
  const box = boxOfLine(cut, across, down);
  if (box) await volume.read(box, values, pace, visit);
  for (const [column, trace] of box ? [] : traces.entries()) {
    if (pace.due) await pace.rest('Reading', column / across.count);
    volume.copyTrace(trace, down, values, column * down.count);
    visit(column, trace);
  }
  return { ...headers, cut, down, values, overlay };
}

function emptySlice(cut: Cut, grid: BinGrid, window: CutWindow, horizons: number): CutData {
  const across = partOf(grid.di, window.columns, window.left, window.right);
  const down = partOf(grid.li, window.rows, window.top, window.bottom);
  const count = across.count * down.count;
  return {
    cut,
    across,
    down,
    whole: { across: grid.di, down: grid.li },
    values: blank(count),
    traces: new Float64Array(count).fill(-1),
    horizons: Array.from({ length: horizons }, () => blank(count)),
  };
}

async function readSlice(scene: Scene, cut: Cut, window: CutWindow, pace: Pace): Promise<CutData> {
  const { volume } = scene;
  const index = await volume.index(pace);
  if (!index.grid) throw noGrid(volume.reader.name);
  const slice = emptySlice(cut, index.grid, window, scene.horizons.length);
  const { across, down, values, traces, horizons } = slice;
  const z = only(cut.at);
  const copyOverlay = await scene.overlay?.(z);
  const overlay = copyOverlay && blank(values.length);
  // The volume gives line after line, and a raster has column after column.
  const lines = new Float32Array(values.length);
  await volume.read({ li: down, di: across, z }, lines, pace, (nth, trace) => {
    const at = (nth % across.count) * down.count + Math.floor(nth / across.count);
    values[at] = lines[nth];
    traces[at] = trace;
    if (overlay) copyOverlay(trace, volume.place, overlay, at);
    scene.horizons.forEach((horizon, which) => (horizons[which][at] = horizon.at(volume.place)));
  });
  // A cube that only seemed regular may have another grid now.
  return (await volume.index(pace)) === index ? { ...slice, overlay } : readSlice(scene, cut, window, pace);
}

/** A cube that only seemed regular is indexed in full, and read again. */
export async function readCut(scene: Scene, cut: Cut, window: CutWindow, pace: Pace): Promise<CutData> {
  try {
    return await (cut.kind === 'slice' ? readSlice : readSection)(scene, cut, window, pace);
  } catch (error) {
    if (!(error instanceof NotRegular)) throw error;
    return readCut(scene, cut, window, pace);
  }
}

/** A surface is shown as a slice is. The horizons are read out beside it. */
export function surfaceCut(surface: Surface, others: readonly Horizon[], window: CutWindow): CutData {
  const { grid, unnumbered } = surface;
  const slice = emptySlice({ kind: 'slice', at: 0 }, grid, window, others.length);
  for (let at = 0; at < slice.values.length; at++) {
    const li = indexAt(slice.down, at % slice.down.count);
    const di = indexAt(slice.across, Math.floor(at / slice.down.count));
    slice.values[at] = surface.values[cellAt(grid, li, di)];
    if (others.length === 0) continue;
    const [x, y] = grid.world ? toWorld(grid.world, li, di) : [NaN, NaN];
    const place = unnumbered ? { li: NaN, di: NaN, x, y } : { li, di, x, y };
    others.forEach((other, nth) => (slice.horizons[nth][at] = other.at(place)));
  }
  return slice;
}
