// The Traces job: what the page may ask of the file that is viewed.
import type { Description } from '../../core/axis';
import type { Context } from '../../core/context';
import { UsageError, UspError } from '../../core/errors';
import { nearestIn, indexAt, rangeTo, thinned, type Footprint } from '../../core/grid';
import { parseNumber, plural } from '../../core/numbers';
import { footprintOf, type NamedSurface } from '../../core/surface';
import { horizonOver, overlap, overlayOver } from '../../plot/layers';
import type { Horizon } from '../../services/horizon';
import { Volume, type Pace } from '../../services/volume';
import type { TraceReader } from '../../streams/reader';
import { CUT_KINDS, type Cut, type CutWindow, type FileOutline, type TracesJob } from '../shared/protocol';
import { readCut, samplesOf, surfaceCut, type Scene } from './cuts';
import { headerRows } from './header';
import type { Question, Routes } from './http';

export interface OpenJob<Job> {
  job: Job;
  routes: Routes;
}

/** More than any screen has, and few enough to bound an answer's memory. */
const MOST = { columns: 4000, values: 5e6 };
const STATIONS = 3000;

function numberIn(query: URLSearchParams, key: string): number | undefined {
  const text = query.get(key);
  const number = text === null ? undefined : parseNumber(text);
  if (text !== null && !Number.isFinite(number)) throw new UsageError(`${key} must be a number`);
  return number;
}

function windowIn(query: URLSearchParams): CutWindow {
  const [left, right, top, bottom] = ['left', 'right', 'top', 'bottom'].map((key) => numberIn(query, key));
  const count = (key: string, most: number): number =>
    Math.floor(Math.max(1, Math.min(most, numberIn(query, key) ?? 1000)));
  const columns = count('columns', MOST.columns);
  return { left, right, top, bottom, columns, rows: count('rows', MOST.values / columns) };
}

function cutIn(query: URLSearchParams): Cut {
  const kind = CUT_KINDS.find((each) => each === query.get('kind'));
  if (!kind) throw new UsageError(`kind must be one of ${CUT_KINDS.join(', ')}`);
  return { kind, at: numberIn(query, 'at') ?? 1 };
}

export async function surveyOf(volume: Volume, wanted: Cut | undefined, pace: Pace): Promise<FileOutline> {
  const { grid, records } = await volume.index(pace);
  const stations: FileOutline['stations'] = [];
  let record = 0;
  for (const trace of grid && grid.li.count > 1 ? [] : thinned(rangeTo(0, volume.traceCount - 1, 1), STATIONS)) {
    if (pace.due) await pace.rest('Drawing the base map', trace / volume.traceCount);
    while (records.start(record + 1) <= trace) record++;
    volume.readHeader(trace);
    const { x, y } = volume.place;
    if (Number.isFinite(x + y)) stations.push([record + 1, x, y]);
  }
  const singles = records.longest === 1 && records.recordCount > 1;
  const usual: Cut = grid
    ? { kind: 'inline', at: indexAt(grid.li, grid.li.count >> 1) }
    : { kind: singles ? 'all' : 'record', at: 1 };
  return { grid, records: records.recordCount, stations, opening: wanted ?? usual };
}

const described = ({ name, axis, quantity, lengthUnit, crs }: TraceReader): Description & { name: string } => {
  return { name, axis, quantity, lengthUnit, crs };
};

/** The footprint's few places may miss a small horizon, so their extents must lie apart too. */
function warnIfApart(horizon: Horizon, under: Footprint, context: Context): void {
  if (under.places.some((place) => !Number.isNaN(horizon.at(place)))) return;
  const keys = horizon.surface.unnumbered ? (['x', 'y'] as const) : (['li', 'di'] as const);
  const own = footprintOf(horizon.name, horizon.surface);
  const crossed = under.numbering !== 'lines' && !horizon.surface.unnumbered;
  if (crossed ? !overlap(own, under, ['di']) && !overlap(own, under, ['x', 'y']) : !overlap(own, under, keys))
    context.warn(`${horizon.name} does not meet ${under.name}, so none of it is drawn. ${horizon.extents}`);
}

export interface TraceInputs {
  reader: TraceReader;
  overlay?: TraceReader;
  horizons: NamedSurface[];
  opening?: Cut;
}

export async function openTracesJob(
  { reader, overlay, horizons, opening }: TraceInputs,
  context: Context,
): Promise<OpenJob<TracesJob> & { scene: Scene }> {
  const volume = new Volume(reader);
  const { survey } = volume;
  const scene: Scene = {
    volume,
    horizons: horizons.map((horizon) => horizonOver(survey.footprint, reader.axis, horizon, context)),
    overlay: overlay && (await overlayOver(survey, new Volume(overlay), context)),
  };
  const layers = [
    ...horizons.map(({ name, surface }) => ({ name, domain: surface.domain })),
    { name: overlay?.name, domain: overlay?.axis.domain },
  ];
  for (const { name } of layers.filter(({ domain }) => domain === 'depth' && !reader.axis.domain))
    context.warn(
      `${name} is in depth, and ${reader.name} is only assumed to be in time; @{sampleDomain} says which it is`,
    );
  for (const horizon of scene.horizons) warnIfApart(horizon, survey.footprint, context);
  if (opening?.kind === 'slice' && nearestIn(samplesOf(volume), opening.at) < 0)
    throw new UsageError(`@{slice} ${opening.at} lies outside the traces`, { where: reader.name });
  const job: TracesJob = {
    ...described(reader),
    facts: `${reader.codec.name}, ${plural(volume.traceCount, 'trace')} of ${plural(reader.axis.count, 'sample')}`,
    text: reader.codec.textHeader?.(reader.parts.opened.headerBytes) ?? reader.header.history,
    recordKey: reader.rule.key?.name,
    overlay: overlay && described(overlay),
    horizons: horizons.map(({ name }) => name),
  };
  const header = ({ query }: Question): unknown => {
    const trace = numberIn(query, 'trace') ?? -1;
    if (Number.isInteger(trace) && trace >= 0 && trace < volume.traceCount) return headerRows(volume, trace);
    throw new UspError('it has no such trace', { where: reader.name });
  };
  const routes: Routes = {
    'GET /survey': ({ task }) => surveyOf(volume, opening, task),
    'GET /cut': ({ query, task }) => readCut(scene, cutIn(query), windowIn(query), task),
    'GET /header': header,
  };
  return { job, routes, scene };
}

export function openSurfaceJob(
  { name, surface }: NamedSurface,
  horizons: NamedSurface[],
  context: Context,
): OpenJob<TracesJob> {
  const { grid, domain, unit, unnumbered } = surface;
  const job: TracesJob = {
    name,
    axis: { count: 1, start: 0, step: 1 },
    quantity: { kind: 'map', domain, unit, noValue: 0 },
    facts: `A surface of ${grid.li.count} × ${grid.di.count} nodes`,
    text: [],
    surface: { unnumbered },
    horizons: horizons.map((horizon) => horizon.name),
  };
  const survey: FileOutline = { grid, records: 1, stations: [], opening: { kind: 'slice', at: 0 } };
  // They are only read out, so each keeps its own domain and unit.
  const footprint = footprintOf(name, surface);
  const others = horizons.map((horizon) => horizonOver(footprint, {}, horizon, context));
  const routes: Routes = {
    'GET /survey': () => survey,
    'GET /cut': ({ query }) => surfaceCut(surface, others, windowIn(query)),
  };
  return { job, routes };
}
