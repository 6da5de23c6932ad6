// What is laid over a picture of traces: a second file, and horizons. What does not fit is a warning, where it can be.
import { METRES, type SampleAxis } from '../core/axis';
import { Context } from '../core/context';
import { UspError } from '../core/errors';
import type { Footprint, LineRange, Place } from '../core/grid';
import { silentHost } from '../core/host';
import { rangeOf } from '../core/numbers';
import type { NamedSurface } from '../core/surface';
import type { Nodes } from '../geophysics/nodes';
import { Field, sourceOfVolume } from '../services/field';
import { Horizon } from '../services/horizon';
import { extentOf, Meeting, systemsApart, WAYS, type Way } from '../services/meeting';
import type { Survey } from '../services/survey';
import { paceOf, type Volume } from '../services/volume';

type Vertical = Pick<SampleAxis, 'domain' | 'unit'>;

/** Warns if they do. */
function domainsDiffer(name: string, own: Vertical, under: string, { domain }: Vertical, context: Context): boolean {
  const ownDomain = own.domain ?? (own.unit && (own.unit === 'ms' ? 'time' : 'depth'));
  if (!ownDomain || !domain || ownDomain === domain) return false;
  context.warn(`${name} is in ${ownDomain}, but ${under} is in ${domain}; it is drawn as it stands`);
  return true;
}

type InSystem = Pick<Footprint, 'name' | 'crs'>;

function warnOfSystems(own: InSystem, under: InSystem, context: Context): void {
  const apart = systemsApart(own, under);
  if (apart) context.warn(`${apart}; it is drawn as it stands`);
}

/** Any surface can be looked at, even one of another domain or coordinate system, or a map of an attribute. */
export function horizonOver(under: Footprint, axis: Vertical, named: NamedSurface, context: Context): Horizon {
  const { name, surface } = named;
  const { attribute, grid } = surface;
  warnOfSystems({ name, crs: grid.crs }, under, context);
  const asItStands = attribute || domainsDiffer(name, surface, under.name, axis, context);
  const shown = { name, surface: { ...surface, attribute: undefined } };
  return new Horizon(shown, { ...under, crs: undefined }, asItStands ? {} : axis, context);
}

/** Puts the overlay's values for one trace of the first file, given by its index and its place, at `at`. */
type OverlayCopier = (trace: number, place: Place, into: Float32Array, at: number) => void;

/** A second file's nearest traces and samples, for the times or depths `z`. Where it has none, nothing is put. */
export type Overlay = (z: LineRange) => Promise<OverlayCopier>;

/** Each trace of an overlay fills its own cell, so the overlay reaches this many steps beyond its last one. */
const HALF_CELL = 0.5;

export function overlap(one: Footprint, other: Footprint, keys: readonly (keyof Place)[]): boolean {
  return keys.every((key) => {
    const [a, b] = [one, other].map(({ places }) => rangeOf(places.map((place) => place[key])));
    return a.min <= b.max && b.min <= a.max;
  });
}

/** The meeting's own choice comes first. A footprint's few places may miss a small overlay, so extents count too. */
function meetingOf(nodes: Nodes, under: Footprint, quiet: Context): Meeting | undefined {
  for (const way of [undefined, ...WAYS]) {
    try {
      const meeting = new Meeting(nodes, under, quiet, way);
      const keys = meeting.way === 'coordinates' ? (['x', 'y'] as const) : (['li', 'di'] as const);
      if (under.places.some((place) => meeting.locate(place) === 'inside') || overlap(nodes.footprint, under, keys))
        return meeting;
    } catch (error) {
      if (!(error instanceof UspError)) throw error;
    }
  }
  return undefined;
}

function byPlace(volume: Volume, under: Footprint, way: Way | undefined, quiet: Context): Overlay {
  return async (z) => {
    const sample = (into: Float32Array): boolean => (volume.copyLatest(z, into.fill(NaN), 0), true);
    const source = await sourceOfVolume(volume, quiet, sample, HALF_CELL);
    const axis = { start: z.first, step: z.step, count: z.count };
    const field = new Field(source, { axis, quantity: volume.reader.quantity }, under, quiet, { way, nearest: true });
    const values = new Float32Array(z.count);
    return (_, place, into, at) => {
      if (field.at(place, values) === 'inside') into.set(values, at);
    };
  };
}

/** By line numbers or coordinates, as any two inputs meet; else trace for trace. */
async function matched(survey: Survey, volume: Volume, context: Context): Promise<Overlay> {
  const { name, layout } = volume.reader;
  const bytes = volume.traceCount * layout.stride;
  const { grid } = await volume.index(paceOf(context.progress(`indexing ${name}`, bytes), bytes));
  // Each cut meets the overlay anew, and need not say so.
  const quiet = new Context('', {}, {}, { registry: context.registry, host: silentHost, speller: () => undefined });
  // Record and trace numbers are not matched, since files that have nothing else lie trace for trace.
  const numbering = survey.numbering === 'counted' ? 'none' : survey.numbering;
  const under: Footprint = { ...survey.footprint, numbering, partial: true, crs: undefined };
  const nodes = grid && (await sourceOfVolume(volume, quiet, () => false, HALF_CELL)).nodes();
  const meeting = nodes && meetingOf(nodes, under, quiet);
  if (meeting?.way === 'coordinates') warnOfSystems(volume.reader, survey.input, context);
  if (meeting) return byPlace(volume, under, meeting.way, quiet);

  const bothOnMap = grid?.world && under.places.some(({ x }) => !Number.isNaN(x));
  if (!bothOnMap && volume.traceCount === survey.input.traceCount)
    return (z) => Promise.resolve((trace, _, into, at) => volume.copyTrace(trace, z, into, at));
  if (!nodes || (!grid.world && survey.stacked && numbering === volume.survey.numbering)) {
    throw new UspError(`it cannot be laid over ${under.name}`, {
      where: name,
      hint: 'The two need line numbers, CDPs or coordinates in common, or the same count of traces.',
    });
  }
  context.warn(
    `${name} does not meet ${under.name}, so none of it is drawn; check that both are of one survey. ${extentOf(nodes.footprint)}; ${extentOf(under)}`,
  );
  return () => Promise.resolve(() => {});
}

export async function overlayOver(survey: Survey, volume: Volume, context: Context): Promise<Overlay> {
  const { name, axis } = volume.reader;
  const under = survey.input;
  const overlay = await matched(survey, volume, context);
  const [from, to] = [under.axis.unit, axis.unit];
  if (domainsDiffer(name, axis, under.name, under.axis, context) || !from || !to || from === to) return overlay;
  context.note(`${name} is in ${to}, and is converted to the ${from} of ${under.name}`);
  const scale = to === 'm' ? METRES.ft : 1 / METRES.ft;
  return ({ first, step, count }) => overlay({ first: first * scale, step: step * scale, count });
}
