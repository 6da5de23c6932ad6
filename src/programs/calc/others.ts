// The other inputs of a calculation: cubes, picks and surfaces, each read at the main input's places.
import { METRES, type Description } from '../../core/axis';
import type { Context } from '../../core/context';
import { UsageError } from '../../core/errors';
import type { Footprint, Place } from '../../core/grid';
import type { NamedPicks } from '../../core/picks';
import type { NamedSurface } from '../../core/surface';
import { judgeVelocity } from '../../core/velocity-rule';
import { TYPE_NAMES } from '../../geophysics/velocity/conversion';
import { Stretcher } from '../../kernels/resampling/stretcher';
import { Field, sourceOfVolume, type FieldAxis } from '../../services/field';
import { Horizon } from '../../services/horizon';
import { readVelocities, Velocities, VELOCITY_PARAMETERS } from '../../services/velocities';
import type { Volume } from '../../services/volume';
import { holdsPicks } from '../../streams/content';
import type { TraceReader } from '../../streams/reader';
import type { Source } from '../../streams/source';
import { withMeaning } from '../../streams/surface-meaning';
import { chooseHorizon, horizonsOfMap, openHorizons, surfaceFormatOf } from '../../streams/surfaces';
import { isTextSource } from '../../streams/text';
import type { TraceContext } from '../../streams/trace-context';
import type { CalcParameters } from './settings';

export type Other = NamedSurface | NamedPicks | { name: string; traces: TraceReader };

/** By the names that the expressions use. */
export type Others = ReadonlyMap<string, Other>;

export async function otherOfTraces(traces: TraceReader, context: Context): Promise<Other> {
  const { name } = traces;
  if (traces.quantity.kind === 'map') return { name, surface: chooseHorizon(await horizonsOfMap(traces, context)) };
  await traces.parts.file.measure();
  return { name, traces };
}

export async function openOther(source: Source, given: CalcParameters, context: TraceContext): Promise<Other> {
  const text = await isTextSource(source);
  if (text && (await holdsPicks(source, context))) return (await readVelocities(source, given, context)) as NamedPicks;
  if (text || (await surfaceFormatOf(source, context.registry)))
    return { name: source.name, surface: chooseHorizon(await openHorizons(source, context, withMeaning, false)) };
  return otherOfTraces(await context.readSecondTraces(source), context);
}

/** `used` are the names in the expressions. */
export function warnOfUnused(others: Others, used: ReadonlySet<string>, context: Context): void {
  for (const name of others.keys())
    if (!used.has(name)) context.warn(`no expression uses ${name}, so leave it out of @{with}`);
  const kinds = [...others.values()];
  if (kinds.some((other) => 'picks' in other)) return;
  const keys = Object.keys(VELOCITY_PARAMETERS).filter((key) => key !== 'matchBy');
  context.warnUnused(keys, 'without velocity picks');
  if (!kinds.some((other) => 'traces' in other)) context.warnUnused(['matchBy'], 'without a cube or picks');
}

/** The main input, as the others must meet it. */
export interface Subject extends Description {
  footprint: Footprint;
}

/** A map of an attribute has no domain or unit to compare. */
export function horizonOf({ name, surface }: NamedSurface, { footprint, axis }: Subject, context: Context): Horizon {
  const values = { name, surface: { ...surface, attribute: undefined } };
  return new Horizon(values, footprint, surface.attribute ? {} : axis, context);
}

/** Call it when all places have been asked for. */
export function checkMet({ counts, name, extents }: Horizon, context: Context): void {
  if (counts.covered > 0 || counts.missed === 0 || context.shard) return;
  throw new UsageError(`it has no value anywhere on the input\n  ${extents}`, {
    where: name,
    hint: 'Check that both are of one survey.',
  });
}

export interface Series {
  /** NaN where it has no value. Valid until the next call. */
  at(place: Place): Float32Array;
  finish(): void;
}

/** Picks become the type of velocity that the main input says it has. */
export async function seriesOfPicks(
  picks: NamedPicks,
  { footprint, quantity, lengthUnit }: Subject,
  axis: FieldAxis,
  given: CalcParameters,
  context: Context,
): Promise<Series> {
  const velocities = await Velocities.open(picks, given, context);
  const type = (quantity.kind === 'velocity' && quantity.type) || velocities.kind.type;
  const domain = axis.domain ?? velocities.kind.domain;
  context.note(`${picks.name} is read as ${TYPE_NAMES[type]} velocity in ${domain}`);
  const field = await velocities.field(footprint, { type, axis: { ...axis, domain }, lengthUnit });
  const values = new Float32Array(axis.count);
  return {
    at: (place) => (field.at(place, values) === 'none' ? values.fill(NaN) : values),
    finish() {
      velocities.finish();
      field.conclude('place');
    },
  };
}

/** The zeros and nulls among velocities are no values. Says whether there were any. */
export function blankGaps(velocities: Float32Array): boolean {
  let found = false;
  for (let at = 0; at < velocities.length; at++) {
    if (judgeVelocity(velocities[at]) !== 'gap') continue;
    velocities[at] = NaN;
    found = true;
  }
  return found;
}

/** NaN beyond the ends. */
export function valueAtSample(values: ArrayLike<number>, position: number): number {
  const nearest = Math.round(position);
  if (Math.abs(position - nearest) < 1e-6) return values[nearest] ?? NaN;
  const above = Math.floor(position);
  return values[above] + (position - above) * (values[above + 1] - values[above]);
}

/** How many of the main input's units of length make one of the other's. */
export function lengthScale({ lengthUnit: own }: Description, { lengthUnit }: Description): number {
  return own && lengthUnit ? METRES[own] / METRES[lengthUnit] : 1;
}

/** Puts the volume's latest trace on an axis: by sinc if it swings below zero, as waves do, and else on straight lines. */
export function resampler(
  volume: Volume,
  subject: Subject,
  context: Context,
  axis: FieldAxis,
): (into: Float32Array) => boolean {
  const { reader } = volume;
  const { name, axis: own, quantity } = reader;
  if (own.domain && subject.axis.domain && own.domain !== subject.axis.domain)
    throw new UsageError(`it is in ${own.domain}, but ${subject.footprint.name} is in ${subject.axis.domain}`, {
      where: name,
      hint: `usp depth converts it to ${subject.axis.domain}.`,
    });
  const scale = lengthScale(reader, subject);
  const zScale = own.domain === 'depth' ? scale : 1;
  const factor = quantity.kind === 'velocity' ? scale : 1;
  if (zScale !== 1 || factor !== 1)
    context.note(`${name} is in ${reader.lengthUnit}, and is converted to ${subject.lengthUnit}`);
  const step = (own.step ?? (subject.axis.step ? reader.requireInterval() : 1)) * zScale;
  const samples = new Float32Array(own.count);
  const waves = new Float32Array(axis.count);
  let sinc: Stretcher | undefined;
  const stride = axis.step / step;
  return (into) => {
    const first = (axis.start - reader.startOf(volume.batch, 0) * zScale) / step;
    reader.samples(volume.batch, 0, samples);
    if (quantity.kind === 'velocity') blankGaps(samples);
    if (first === 0 && stride === 1 && into.length <= samples.length) into.set(samples.subarray(0, into.length));
    else for (let at = 0; at < into.length; at++) into[at] = valueAtSample(samples, first + at * stride);
    const between = [first, stride].some((place) => Math.abs(place - Math.round(place)) > 1e-6);
    if (between && samples.some((value) => value < 0)) {
      sinc ??= new Stretcher(own.count, axis.count, false);
      for (let at = 0; at < into.length; at++) sinc.positions[at] = first + at * stride;
      sinc.apply(samples, waves);
      for (let at = 0; at < into.length; at++) if (!Number.isNaN(into[at])) into[at] = waves[at];
    }
    if (factor !== 1) for (let at = 0; at < into.length; at++) into[at] *= factor;
    return true;
  };
}

/** Each trace fills its own cell, so a cube reaches this many steps beyond its last one. */
const HALF_CELL = 0.5;

/** Linear between the traces. Outside the cube, and at its dead traces, there is no value. */
export async function seriesOfCube(
  volume: Volume,
  subject: Subject,
  axis: FieldAxis,
  { matchBy: way }: CalcParameters,
  context: Context,
): Promise<Series> {
  const source = await sourceOfVolume(volume, context, resampler(volume, subject, context, axis), HALF_CELL);
  const field = new Field(source, { axis, quantity: volume.reader.quantity }, subject.footprint, context, { way });
  const values = new Float32Array(axis.count);
  return { at: (place) => (field.at(place, values) === 'inside' ? values : values.fill(NaN)), finish() {} };
}
