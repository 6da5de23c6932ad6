// Reads the part of a record, line or slice that is on screen, with whatever is laid over it.
import { UspError } from '../../core/errors';
import {
  nearestIn,
  cellAt,
  indexAt,
  lastIndex,
  rangeTo,
  toLines,
  toWorld,
  type BinGrid,
  type LineRange,
} from '../../core/grid';
import { surfaceValueAt, type Surface } from '../../core/surface';
import { labelledAxis } from '../../plot/labels';
import type { TraceIndex, Volume } from '../../services/volume';
import { partOf } from '../shared/lattice';
import type { Cut, CutData, CutWindow } from '../shared/protocol';
import type { Task } from './task';

export interface Scene {
  volume: Volume;
  overlay?: Volume;
  horizons: readonly Surface[];
}

export function samplesOf({ reader }: Volume): LineRange {
  const { start, step } = labelledAxis(reader);
  return { first: start, step, count: reader.axis.count };
}

const meet = (a: LineRange, b: LineRange): boolean => a.first <= lastIndex(b) && b.first <= lastIndex(a);

/** Copies the second file's trace for the first file's latest one. */
type OverlayCopier = (down: LineRange, into: Float32Array, at: number) => void;

/** By line numbers; by coordinates where the two are numbered apart; else trace for trace. */
async function overlayCopier({ volume, overlay }: Scene, task: Task): Promise<OverlayCopier | undefined> {
  if (!overlay) return undefined;
  const index = await overlay.index(task);
  const own = (await volume.index(task)).grid;
  const { grid } = index;
  const oneLine = grid?.li.count === 1 && [volume, overlay].some(({ reader }) => reader.geometry === 'line');
  const numberedAlike = grid && (!own || ((oneLine || meet(own.li, grid.li)) && meet(own.di, grid.di)));
  if (!grid || !(numberedAlike || grid.world)) {
    if (overlay.traceCount === volume.traceCount)
      return (down, into, at) => overlay.copyTrace(volume.batch.first, down, into, at);
    throw new UspError(`it cannot be laid over ${volume.reader.name}`, {
      where: overlay.reader.name,
      hint: 'The two need line numbers, CDPs or coordinates in common, or the same count of traces.',
    });
  }
  return (down, into, at) => {
    const [li, di] =
      numberedAlike || !grid.world
        ? [volume.place.li, volume.place.di]
        : toLines(grid.world, volume.place.x, volume.place.y);
    const row = oneLine ? 0 : nearestIn(grid.li, li);
    const column = nearestIn(grid.di, di);
    const cell = row * grid.di.count + column;
    const trace = row < 0 || column < 0 ? -1 : index.traceIn(cell);
    if (trace < 0) return;
    overlay.copyTrace(trace, down, into, at);
    overlay.confirm(index, cell);
  };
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

async function readSection(scene: Scene, cut: Cut, window: CutWindow, task: Task): Promise<CutData> {
  const { volume } = scene;
  const index = await volume.index(task);
  const columns = columnsOf(cut, index, volume.reader.name);
  const copyOverlay = await overlayCopier(scene, task);
  const across = partOf(columns.across, window.columns, window.left, window.right);
  const list = (): Float64Array => new Float64Array(across.count).fill(NaN);
  const traces = list().map((_, column) => columns.traceOf(indexAt(across, column)));
  const places = { li: list(), di: list(), x: list(), y: list(), offset: list(), record: list(), start: list() };
  const horizons = scene.horizons.map(() => blank(across.count));
  const offset = volume.reader.word('DstSgn');
  const samples = samplesOf(volume);
  let earliest = Infinity;
  let latest = -Infinity;
  for (const [column, trace] of traces.entries()) {
    if (task.due) await task.rest('Reading', column / across.count / 2);
    if (trace < 0) continue;
    volume.readHeader(trace);
    if (columns.cellOf) volume.confirm(index, columns.cellOf(indexAt(across, column)));
    for (const word of ['li', 'di', 'x', 'y'] as const) places[word][column] = volume.place[word] || 0;
    places.start[column] = volume.start;
    places.offset[column] = offset(volume.batch, 0);
    places.record[column] = volume.reader.rule.key?.place.get(volume.batch, 0) ?? NaN;
    scene.horizons.forEach((surface, nth) => (horizons[nth][column] = surfaceValueAt(surface, volume.place)));
    if (!volume.live) continue;
    earliest = Math.min(earliest, volume.start);
    latest = Math.max(latest, volume.start);
  }
  const delayed = { first: earliest, count: samples.count + Math.round((latest - earliest) / samples.step) };
  const whole = { across: columns.across, down: { ...samples, ...(earliest <= latest && delayed) } };
  const down = partOf(whole.down, window.rows, window.top, window.bottom);
  const values = blank(across.count * down.count);
  const overlay = copyOverlay && blank(values.length);
  for (const [column, trace] of traces.entries()) {
    if (task.due) await task.rest('Reading', 0.5 + column / across.count / 2);
    if (trace < 0) continue;
    volume.copyTrace(trace, down, values, column * down.count);
    if (overlay) copyOverlay(down, overlay, column * down.count);
  }
  return { cut, whole, across, down, values, traces, places, overlay, horizons };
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

async function readSlice(scene: Scene, cut: Cut, window: CutWindow, task: Task): Promise<CutData> {
  const { volume } = scene;
  const index = await volume.index(task);
  const { grid } = index;
  if (!grid) throw noGrid(volume.reader.name);
  const copyOverlay = await overlayCopier(scene, task);
  const slice = emptySlice(cut, grid, window, scene.horizons.length);
  const { across, down, values, traces, horizons } = slice;
  const overlay = copyOverlay && blank(values.length);
  const level = { first: cut.at, step: 1, count: 1 };
  for (let row = 0; row < down.count; row++) {
    for (let column = 0; column < across.count; column++) {
      if (column % 16 === 0 && task.due) await task.rest('Reading the slice', row / down.count);
      const at = column * down.count + row;
      const cell = cellAt(grid, indexAt(down, row), indexAt(across, column));
      traces[at] = index.traceIn(cell);
      if (traces[at] < 0) continue;
      volume.copyTrace(traces[at], level, values, at);
      volume.confirm(index, cell);
      if (overlay) copyOverlay(level, overlay, at);
      scene.horizons.forEach((surface, nth) => (horizons[nth][at] = surfaceValueAt(surface, volume.place)));
    }
  }
  return { ...slice, overlay };
}

export function readCut(scene: Scene, cut: Cut, window: CutWindow, task: Task): Promise<CutData> {
  return (cut.kind === 'slice' ? readSlice : readSection)(scene, cut, window, task);
}

/** A surface is shown as a slice is. The horizons are read out beside it. */
export function surfaceCut(surface: Surface, others: readonly Surface[], window: CutWindow): CutData {
  const { grid, unnumbered } = surface;
  const slice = emptySlice({ kind: 'slice', at: 0 }, grid, window, others.length);
  for (let at = 0; at < slice.values.length; at++) {
    const li = indexAt(slice.down, at % slice.down.count);
    const di = indexAt(slice.across, Math.floor(at / slice.down.count));
    slice.values[at] = surface.values[cellAt(grid, li, di)];
    if (others.length === 0) continue;
    const [x, y] = grid.world ? toWorld(grid.world, li, di) : [];
    const place = unnumbered ? { x, y } : { li, di, x, y };
    others.forEach((other, nth) => (slice.horizons[nth][at] = surfaceValueAt(other, place)));
  }
  return slice;
}
