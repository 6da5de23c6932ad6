// Lays an existing velocity field under a model. Its traces are read singly, so that a shard reads only those near its own.
import { UspError } from '../../core/errors';
import { spreadOver, type Place } from '../../core/grid';
import type { Messages } from '../../core/host';
import { dropFloatNoise } from '../../core/numbers';
import { contains, describeBox, gridBox, overlap, type Box, type ModelGrid } from '../../geophysics/models/model';
import { traceBefore, type BackdropSection } from '../../geophysics/models/resample';
import { VelocityTraces } from '../../services/velocity-traces';
import type { Volume } from '../../services/volume';
import type { TraceReader } from '../../streams/reader';

/** Coordinates are often rounded to whole numbers. */
const ROUNDING = 0.5 + 1e-9;
/** Traces that are looked at to judge the whole line. */
const PROBES = 17;
/** Places that are kept: enough for two traces in use and the search for the next. */
const HELD = 8;

/** With 0 for coordinates that are missing, or are degrees, which are no measure of distance. */
type PlaceOf = (trace: number) => Place;

function placesIn(volume: Volume): PlaceOf {
  const held: (Place & { trace: number })[] = [];
  const measures = volume.survey.groundUnit !== 'degrees';
  return (trace) => {
    if (held[trace % HELD]?.trace === trace) return held[trace % HELD];
    volume.readHeader(trace);
    const { li, di, x, y } = volume.place;
    return (held[trace % HELD] = { trace, li, di, x: (measures && x) || 0, y: (measures && y) || 0 });
  };
}

interface Lateral {
  /** The mean spacing. */
  dx: number;
  /** The file's trace that is the given one from the left. */
  stored(trace: number): number;
  position(trace: number): number;
}

/** Dx1000 keeps three decimals, so a spacing that rounds to it is the more exact. */
const refined = (spacing: number, exact: number): number => (Math.abs(spacing - exact) <= 0.0005 ? exact : spacing);

const ONE_LINE = 'usp window --inline N takes one line out of a cube. For a 3D model, give @{model} a table of layers.';

function notOneLine(reader: TraceReader, why: string, hint: string): UspError {
  return new UspError(`a backdrop must be one line of traces in order of x, but ${why}`, {
    where: reader.name,
    hint,
  });
}

/** From x 0 at its first trace, by the distance along the line. */
function alongLine(
  { reader, survey, traceCount }: Volume,
  placeOf: PlaceOf,
  grid: ModelGrid,
  messages: Messages,
): Lateral {
  const { step, isDistance, uneven } = survey.spacing(1, traceCount).perTrace;
  if (!isDistance)
    messages.note(
      `${reader.name} gives neither coordinates nor Dx1000, so its traces are taken as ${grid.dx} apart from x 0`,
    );
  const dx = isDistance ? refined(Math.abs(step), grid.dx) : grid.dx;
  const stored = (trace: number): number => trace;
  if (!uneven) return { dx, stored, position: (trace) => trace * dx };
  const distances = new Float64Array(traceCount);
  for (let trace = 1; trace < traceCount; trace++) {
    const [from, to] = [placeOf(trace - 1), placeOf(trace)];
    const chord = isLocated(from) && isLocated(to) ? Math.hypot(to.x - from.x, to.y - from.y) : 0;
    distances[trace] = distances[trace - 1] + (chord || dx);
  }
  return { dx: distances[traceCount - 1] / (traceCount - 1), stored, position: (trace) => distances[trace] };
}

const isLocated = ({ x, y }: Place): boolean => x !== 0 || y !== 0;

/** By each trace's own x. */
function byX({ reader, survey, traceCount }: Volume, placeOf: PlaceOf, grid: ModelGrid): Lateral {
  const last = traceCount - 1;
  const probes = spreadOver(traceCount, PROBES);
  const spacing = refined(Math.abs(survey.spacing(1, traceCount).perTrace.step), grid.dx);
  const span = placeOf(last).x - placeOf(0).x;
  const stored = (trace: number): number => (span < 0 ? last - trace : trace);
  const x = (trace: number): number => placeOf(stored(trace)).x;
  const fits = (start: number, dx: number): boolean =>
    probes.every((trace) => Math.abs(x(trace) - start - trace * dx) <= ROUNDING);
  // An even spacing that explains the stored values is what they were rounded from.
  const onGrid = grid.startX + Math.round((x(0) - grid.startX) / grid.dx) * grid.dx;
  const whole = probes.every((trace) => Number.isInteger(x(trace)));
  const [start, dx] =
    [spacing, grid.dx]
      .flatMap((step) => (whole && step > 0 ? [onGrid, x(0)].map((from) => [from, step]) : []))
      .find(([from, step]) => fits(from, step)) ?? [];
  const position = (trace: number): number =>
    start !== undefined && Math.abs(x(trace) - start - trace * dx) <= ROUNDING ? start + trace * dx : x(trace);
  const checkOrder = (left: number, right: number): void => {
    if (position(left) < position(right)) return;
    throw notOneLine(
      reader,
      `x is ${x(left)} at trace ${stored(left) + 1} and ${x(right)} at trace ${stored(right) + 1}`,
      'If x is in other bytes of a SEG-Y or SU header, give @{map} CDPBCX=BYTE. usp window --inline N takes one line out of a cube.',
    );
  };
  probes.slice(1).forEach((trace, k) => checkOrder(probes[k], trace));
  return {
    dx: dx ?? (last > 0 ? Math.abs(span) / last : grid.dx),
    position,
    stored(trace) {
      if (trace < last) checkOrder(trace, trace + 1);
      return stored(trace);
    },
  };
}

function lateralOf(volume: Volume, placeOf: PlaceOf, grid: ModelGrid, messages: Messages): Lateral {
  const { reader, survey, traceCount } = volume;
  const [first, last] = [placeOf(0), placeOf(traceCount - 1)];
  if (survey.numbering === 'lines' && first.li !== last.li && placeOf(1).li === first.li)
    throw notOneLine(reader, `it holds lines ${first.li} to ${last.li}`, ONE_LINE);
  const probed = spreadOver(traceCount, PROBES).map(placeOf);
  const hasX = traceCount === 1 ? first.x !== 0 : probed.some(({ x }) => x !== first.x);
  const { left, right } = gridBox(grid);
  // A model that lies far from a map's eastings is drawn along the line.
  const apart = Math.max(first.x, last.x) < left || Math.min(first.x, last.x) > right;
  const drawnAlong = apart && traceCount > 1 && probed.some(({ y }) => y !== 0);
  if (hasX && !drawnAlong) return byX(volume, placeOf, grid);
  const { recordCount = 1, tracesPerRecord = 1 } = reader.header;
  if (recordCount > 1 && tracesPerRecord > 1 && !survey.isOneLine)
    throw notOneLine(
      reader,
      `it has ${recordCount} records of ${tracesPerRecord} traces`,
      `If they are all one line, give @{tracesPerRecord=${traceCount}}. usp splitr shares records among files.`,
    );
  if (hasX) messages.note(`the grid lies outside the eastings of ${reader.name}, so x is the distance along that line`);
  return alongLine(volume, placeOf, grid, messages);
}

function describeFit(name: string, extent: Box, dx: number, dz: number, grid: ModelGrid, messages: Messages): void {
  const between = (steps: number): boolean => Math.abs(steps - Math.round(steps)) > 1e-6;
  const differs = (step: number, wanted: number): boolean => Math.abs(step / wanted - 1) > 1e-6;
  if (differs(dx, grid.dx) || differs(dz, grid.dz))
    messages.warn(
      `${name} has dx ${dropFloatNoise(dx)} and dz ${dz}, so it is resampled to the grid's ${grid.dx} and ${grid.dz}`,
    );
  else if (between((grid.startX - extent.left) / dx) || between((grid.startZ - extent.top) / dz))
    messages.warn(`the grid's samples fall between those of ${name}, so it is resampled`);
  const wanted = gridBox(grid);
  if (!overlap(extent, wanted))
    messages.warn(
      `${name} (${describeBox(extent)}) lies wholly outside the grid (${describeBox(wanted)}), so only its edge is used`,
    );
  else if (!contains(extent, wanted, 1e-9))
    messages.note(`${name} covers ${describeBox(extent)}; its edges are held beyond that`);
}

export interface LaidBackdrop extends BackdropSection {
  reader: TraceReader;
  /** It has eastings and northings, and not only an x along a section. */
  onMap: boolean;
  /** The CDP and coordinates at a model's x: linear between its traces, and on beyond its ends. NaN if it has none. */
  placeAt(x: number): Omit<Place, 'li'>;
}

export function layBackdrop(volume: Volume, grid: ModelGrid, messages: Messages): LaidBackdrop {
  const { reader, traceCount } = volume;
  const { start: startZ, count: sampleCount, domain } = reader.axis;
  if (traceCount === 0) throw new UspError('the backdrop has no traces', { where: reader.name });
  const dz = reader.requireInterval();
  if (domain === 'time')
    messages.warn(
      `${reader.name} is in time, but its interval of ${dz} ms is taken as dz; usp vomit -sout depth converts it`,
    );
  else if (domain !== 'depth')
    messages.note(`${reader.name} has no Dz1000, so its sample interval, ${dz}, is taken as dz`);
  const placeOf = placesIn(volume);
  const { dx, stored, position } = lateralOf(volume, placeOf, grid, messages);
  const extent = {
    left: position(0),
    right: position(traceCount - 1),
    top: startZ,
    bottom: startZ + (sampleCount - 1) * dz,
  };
  describeFit(reader.name, extent, dx, dz, grid, messages);

  const traces = new VelocityTraces(volume.survey);
  const read: BackdropSection['read'] = (trace, samples) => {
    const at = stored(trace);
    volume.readTrace(at);
    const fullness = traces.read(volume.batch, 0);
    if (fullness !== 'whole' && traces.counts.gapped + traces.counts.empty === 1)
      messages.note(
        `${reader.name} has dead traces, zeros or nulls, first in trace ${at + 1}; they are gaps, and are bridged from the velocities beside them`,
      );
    if (fullness === 'empty') return undefined;
    if (fullness === 'gapped') traces.bridgeGaps();
    samples.set(traces.samples);
    return traces.start;
  };
  const section = { traceCount, sampleCount, dz, position, read };

  let before = 0;
  const placeAt: LaidBackdrop['placeAt'] = (x) => {
    if (traceCount === 1) return { di: NaN, x: NaN, y: NaN };
    before = Math.min(traceCount - 2, traceBefore(section, x, position(before) <= x ? before : 0));
    const share = (x - position(before)) / (position(before + 1) - position(before));
    const [from, to] = [placeOf(stored(before)), placeOf(stored(before + 1))];
    const mixed = (key: keyof Place): number => from[key] + share * (to[key] - from[key]);
    const located = isLocated(from) && isLocated(to);
    return { di: mixed('di'), x: located ? mixed('x') : NaN, y: located ? mixed('y') : NaN };
  };
  const onMap = traceCount > 1 && spreadOver(traceCount, PROBES).some((trace) => placeOf(trace).y !== 0);
  return { ...section, reader, onMap, placeAt };
}
