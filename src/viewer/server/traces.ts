// The Traces job: what the page may ask of the file that is viewed.
import type { Description } from '../../core/axis';
import type { Messages } from '../../core/host';
import { UsageError, UspError } from '../../core/errors';
import { nearestIn, placesOver, indexAt, rangeTo, thinned } from '../../core/grid';
import { parseNumber, plural } from '../../core/numbers';
import type { NamedSurface, Surface } from '../../core/surface';
import { chunks } from '../../core/text';
import { decodeCards, TEXT_BYTES } from '../../formats/traces/segy/text-header';
import { placedOn } from '../../geophysics/horizons/placing';
import { NotRegular, Volume } from '../../services/volume';
import type { TraceReader } from '../../streams/reader';
import { CUT_KINDS, type Cut, type CutData, type CutWindow, type Survey, type TracesJob } from '../shared/protocol';
import { readCut, samplesOf, surfaceCut, type Scene } from './cuts';
import { headerRows } from './header';
import type { Question, Routes } from './http';
import { Task } from './task';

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

/** A cube that only seemed regular is indexed in full, and so is a second file. */
export async function readAnyCut(scene: Scene, cut: Cut, window: CutWindow, task: Task): Promise<CutData> {
  for (;;) {
    try {
      return await readCut(scene, cut, window, task);
    } catch (error) {
      if (!(error instanceof NotRegular)) throw error;
    }
  }
}

export async function surveyOf(volume: Volume, wanted: Cut | undefined, task: Task): Promise<Survey> {
  const { grid, records } = await volume.index(task);
  const stations: Survey['stations'] = [];
  let record = 0;
  for (const trace of grid && grid.li.count > 1 ? [] : thinned(rangeTo(0, volume.traceCount - 1, 1), STATIONS)) {
    if (task.due) await task.rest('Drawing the base map', trace / volume.traceCount);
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

function textOf({ codec, parts, header }: TraceReader): string[] {
  if (codec.name !== 'segy') return header.history;
  return chunks(decodeCards(parts.opened.headerBytes.subarray(0, TEXT_BYTES)), 80).map((card) => card.trimEnd());
}

function checkDomains(reader: TraceReader, others: { name: string; domain?: string }[], messages: Messages): void {
  const own = reader.axis.domain;
  for (const { name, domain } of others)
    if (own && domain && own !== domain)
      messages.warn(`${name} is in ${domain}, but ${reader.name} is in ${own}; it is drawn as it stands`);
}

export interface TraceInputs {
  reader: TraceReader;
  overlay?: TraceReader;
  horizons: NamedSurface[];
  opening?: Cut;
}

export async function openTracesJob(
  { reader, overlay, horizons, opening }: TraceInputs,
  messages: Messages,
): Promise<OpenJob<TracesJob> & { scene: Scene }> {
  const volume = new Volume(reader);
  const grid = horizons.length > 0 ? (await volume.index(new Task())).grid : undefined;
  const placed = horizons.map(({ name, surface }) =>
    grid ? placedOn(placesOver(grid, 64), surface, name, messages) : surface,
  );
  const scene = { volume, overlay: overlay && new Volume(overlay), horizons: placed };
  const laid = horizons.map(({ name, surface }) => ({ name, domain: surface.domain }));
  checkDomains(reader, overlay ? [...laid, { name: overlay.name, domain: overlay.axis.domain }] : laid, messages);
  if (opening?.kind === 'slice' && nearestIn(samplesOf(volume), opening.at) < 0)
    throw new UsageError(`@{slice} ${opening.at} lies outside the traces`, { where: reader.name });
  const job: TracesJob = {
    ...described(reader),
    facts: `${reader.codec.name}, ${plural(volume.traceCount, 'trace')} of ${plural(reader.axis.count, 'sample')}`,
    text: textOf(reader),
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
    'GET /cut': ({ query, task }) => readAnyCut(scene, cutIn(query), windowIn(query), task),
    'GET /header': header,
  };
  return { job, routes, scene };
}

export function openSurfaceJob({ name, surface }: NamedSurface, horizons: NamedSurface[]): OpenJob<TracesJob> {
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
  const survey: Survey = { grid, records: 1, stations: [], opening: { kind: 'slice', at: 0 } };
  const others = horizons.map((horizon) => horizon.surface);
  const routes: Routes = {
    'GET /survey': () => survey,
    'GET /cut': ({ query }) => surfaceCut(surface, others, windowIn(query)),
  };
  return { job, routes };
}
