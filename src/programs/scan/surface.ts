// What a file of surfaces holds: each one's grid, its place on the ground, and its values.
import type { Context } from '../../core/context';
import { lastIndex, toWorld, type LineRange } from '../../core/grid';
import { defined, Range, shortestFloat32, significant } from '../../core/numbers';
import { liveValues, nodeSpacing, pointsOf, type Surface } from '../../core/surface';
import { csvLine, printable } from '../../core/text';
import { meaningOf } from '../../formats/surfaces/meaning';
import { coordinateText, valueText } from '../../formats/surfaces/text';
import { groundExtent } from '../../geophysics/horizons/raster';
import type { Horizons } from '../../streams/surfaces';
import { TextOutput } from '../../streams/text';
import type { Destination } from '../../streams/trace-context';
import { momentRows, Statistics, type Moments } from './statistics';
import { labelledRows } from './summary';

interface Span {
  min: number;
  max: number;
}

interface SurfaceSummary extends Pick<Surface, 'name' | 'domain' | 'unit' | 'attribute' | 'groundUnit'> {
  /** Absent for scattered points. */
  columns?: number;
  rows?: number;
  live: number;
  values?: Span;
  statistics?: Moments;
  inlines?: Span & { step: number };
  crosslines?: Span & { step: number };
  /** The first node, the two spacings, and the rows' direction in degrees anticlockwise from east. */
  origin?: number[];
  spacing?: number[];
  rotation?: number;
  x?: Span;
  y?: Span;
  crs?: string;
}

const spanOf = ({ min, max, empty }: Range, rounded: (value: number) => number): Span | undefined =>
  empty ? undefined : { min: rounded(min), max: rounded(max) };

function summaryOf(surface: Surface): SurfaceSummary {
  const { name, domain, unit, attribute, groundUnit, grid, mesh, unnumbered } = surface;
  const { li, di } = grid;
  const world = mesh ? undefined : grid.world;
  const { count, range } = liveValues(surface);
  const statistics = new Statistics((mesh ?? surface).values);
  statistics.add();
  const extent = world ? groundExtent(grid, world) : { x: new Range(), y: new Range() };
  for (const { x, y } of world ? [] : pointsOf(surface)) {
    extent.x.add(x);
    extent.y.add(y);
  }
  const coordinate = (value: number): number => Number(value.toFixed(groundUnit === 'degrees' ? 8 : 3)) + 0;
  const lines = (axis: LineRange): SurfaceSummary['inlines'] =>
    unnumbered ? undefined : { min: axis.first, max: lastIndex(axis), step: axis.step };
  return defined({
    name,
    ...(!mesh && { columns: di.count, rows: li.count }),
    live: count,
    values: spanOf(range, shortestFloat32),
    statistics: statistics.moments(),
    domain,
    unit,
    attribute,
    inlines: lines(li),
    crosslines: lines(di),
    origin: world && toWorld(world, li.first, di.first).map(coordinate),
    spacing: world && nodeSpacing(grid, world).map((step) => significant(step, 6)),
    rotation: world && Number(((Math.atan2(world.yPerDi, world.xPerDi) * 180) / Math.PI).toFixed(3)) + 0,
    x: spanOf(extent.x, coordinate),
    y: spanOf(extent.y, coordinate),
    groundUnit,
    crs: grid.crs,
  });
}

function rowsOf(summary: SurfaceSummary): string {
  const { columns = 0, rows = 0, live, values, origin, spacing, rotation, groundUnit } = summary;
  const span = (each?: Span, unit: string = ''): string | undefined =>
    each && `${each.min} to ${each.max} ${unit}`.trim();
  const lines = (each: SurfaceSummary['inlines']): string | undefined => each && `${span(each)} by ${each.step}`;
  const meaning = meaningOf(summary);
  const said = {
    horizon: summary.name,
    shape: columns > 0 ? `${columns} × ${rows} (columns × rows)` : 'scattered points',
    points: columns > 0 ? `${live} live, ${columns * rows - live} without a value` : `${live} live`,
    values: `${span(values) ?? 'none'}${meaning === 'z' ? '' : `, ${meaning}`}`,
    ...momentRows(summary.statistics ?? {}),
    'in-lines': lines(summary.inlines),
    'cross-lines': lines(summary.crosslines),
    grid:
      origin &&
      `from (${origin.join(', ')}) by ${spacing?.join(' and ')}, rotated ${rotation}° anticlockwise from east`,
    easting: span(summary.x, groundUnit) ?? 'not given',
    northing: span(summary.y, groundUnit),
    crs: summary.crs,
  };
  return labelledRows(said);
}

async function listPoints(surfaces: readonly Surface[], output: TextOutput): Promise<void> {
  const named = surfaces.length > 1;
  output.add(`${named ? 'horizon,' : ''}inline,crossline,x,y,z\n`);
  for (const surface of surfaces) {
    const name = named ? `${csvLine([surface.name]).trimEnd()},` : '';
    for (const { li, di, x, y, value } of pointsOf(surface)) {
      const place = [li, di, x, y].map((number) => (Number.isNaN(number) ? '' : coordinateText(number)));
      output.add(`${name}${place.join()},${valueText(value)}\n`);
      await output.drain();
    }
  }
}

/** The JSON describes the first surface, and lists them all under `horizons` where there are several. */
export async function scanSurface(
  { name, format, surfaces }: Horizons,
  destination: Destination,
  given: { json?: boolean; csv?: boolean },
  context: Context,
): Promise<void> {
  const output = new TextOutput(await destination.open('text'));
  const summaries = surfaces.map(summaryOf);
  if (given.json) {
    const horizons = summaries.length > 1 ? summaries : undefined;
    output.add(`${JSON.stringify({ file: name, kind: 'surface', format, ...summaries[0], horizons }, undefined, 2)}\n`);
  } else if (given.csv) await listPoints(surfaces, output);
  else {
    const kind = context.registry.find('surface', format)?.describe ?? format;
    output.add(printable(`${name}\n  format      ${format}: ${kind}\n${summaries.map(rowsOf).join('\n')}`));
  }
  await output.flush();
}
