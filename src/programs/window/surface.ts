// Crops a surface.
import type { Context } from '../../core/context';
import { UsageError } from '../../core/errors';
import { cellAt, cellCount, indexAt, linesOfCell, rangeTo, type BinGrid, type LineRange } from '../../core/grid';
import { defined, Range, significant } from '../../core/numbers';
import { footprintOf, liveValues, pointsOf, type NamedSurface, type Surface } from '../../core/surface';
import { surfaceOfPoints } from '../../geophysics/horizons/points';
import { mapSurface } from '../../services/surfaces';
import { compileOnSurface } from '../../services/terms';
import { checkOutline, nothingKept, within, type Window } from './settings';

function keptLines(range: LineRange, keeps: (number: number) => boolean): LineRange {
  const kept = Array.from({ length: range.count }, (_, nth) => indexAt(range, nth)).filter(keeps);
  return { first: kept[0], step: kept.length > 1 ? kept[1] - kept[0] : range.step, count: kept.length };
}

/** The least part of the grid that holds every value. */
function liveLines({ grid, values }: Surface, { li, di }: BinGrid): Pick<BinGrid, 'li' | 'di'> {
  const [lines, columns] = [new Range(), new Range()];
  values.forEach((value, cell) => {
    if (Number.isNaN(value)) return;
    const [line, column] = linesOfCell(grid, cell);
    lines.add(line);
    columns.add(column);
  });
  return { li: rangeTo(lines.min, lines.max, li.step), di: rangeTo(columns.min, columns.max, di.step) };
}

function onGrid(surface: Surface, grid: BinGrid): Surface {
  const cells = Uint32Array.from({ length: cellCount(grid) }, (_, cell) =>
    cellAt(surface.grid, ...linesOfCell(grid, cell)),
  );
  const part = (whole: Surface['places']): Surface['places'] =>
    whole && {
      x: Float64Array.from(cells, (cell) => whole.x[cell]),
      y: Float64Array.from(cells, (cell) => whole.y[cell]),
    };
  const values = Float32Array.from(cells, (cell) => surface.values[cell]);
  return defined({
    ...surface,
    grid: defined({ ...grid, path: part(grid.path) }),
    values,
    places: part(surface.places),
  });
}

async function ofLivePoints({ name, surface }: NamedSurface, context: Context): Promise<Surface> {
  const points = [...pointsOf(surface)].filter(({ value }) => !Number.isNaN(value));
  const [x, y] = (['x', 'y'] as const).map((key) => Float64Array.from(points, (point) => point[key]));
  const made = await surfaceOfPoints({ x, y, values: Float32Array.from(points, ({ value }) => value) }, name, context);
  return defined({ ...surface, mesh: undefined, ...made, grid: defined({ ...made.grid, crs: surface.grid.crs }) });
}

function checkWindow({ name: where, surface }: NamedSurface, window: Window): void {
  const refuse = (what: string, hint: string): never => {
    throw new UsageError(what, { where, hint });
  };
  if (window.records ?? window.traces)
    refuse('it is a surface, which has no records or traces', 'Use @{inline}, @{crossline}, @{where} or @{polygon}.');
  if (window.z?.step) refuse('it is a surface, so @{z} takes no step', 'Give FIRST:LAST, the values to keep.');
  if (surface.unnumbered && (window.inline ?? window.crossline ?? window.cdp))
    refuse('it has no line numbers', 'Use @{polygon}, or @{where} with x and y, or give @{tie} three times.');
}

export async function windowSurface(named: NamedSurface, window: Window, context: Context): Promise<Surface> {
  const { name, surface } = named;
  const { grid } = surface;
  const { where, outline, z } = window;
  const footprint = footprintOf(name, surface);
  checkWindow(named, window);
  checkOutline(window, footprint);
  const holds = where === undefined ? undefined : compileOnSurface(where, '@{where}', named);
  const li = within(window.inline, () => grid.li.first);
  const [crossline, cdp] = [window.crossline, window.cdp].map((span) => within(span, () => grid.di.first));
  const di = (number: number): boolean => crossline(number) && cdp(number);
  // Values are stored as floats, so the ends must be too.
  const [least, most] = [z?.first ?? -Infinity, z?.last ?? Infinity].map(Math.fround);
  const masked = await mapSurface(surface, context, (value, place) => {
    const placed = li(place.li) && di(place.di) && (!outline || outline.holds(place.x, place.y));
    return placed && value >= least && value <= most && (!holds || holds({ value, place })) ? value : NaN;
  });
  context.report.counts.points = liveValues(masked).count;
  if (context.report.counts.points === 0) {
    const { min, max } = liveValues(surface).range;
    throw nothingKept(window, footprint, context, `, and values from ${significant(min, 7)} to ${significant(max, 7)}`);
  }
  if (surface.mesh) return ofLivePoints({ name, surface: masked }, context);
  const lines = { ...grid, li: keptLines(grid.li, li), di: keptLines(grid.di, di) };
  return onGrid(masked, (holds ?? outline ?? z) ? { ...lines, ...liveLines(masked, lines) } : lines);
}
