// Brings the controls to the type, the domain and the samples in which they are gridded.
import type { Description, Domain, LengthUnit } from '../../core/axis';
import { bytesOf } from '../../core/bytes';
import type { Context } from '../../core/context';
import { UspError } from '../../core/errors';
import { defined, dropFloatNoise, Range } from '../../core/numbers';
import type { Picks } from '../../core/picks';
import { platform } from '../../core/platform';
import type { SpillBuffer } from '../../core/spill-buffer';
import { likelyLengthUnit } from '../../core/velocity-rule';
import { describeSampled } from '../../formats/picks/read';
import { shared, type StoredSamples } from '../../geophysics/gridding/controls';
import { chooseConversion, type ChosenConversion } from '../../geophysics/velocity/choice';
import { Conversion } from '../../geophysics/velocity/conversion';
import { checkLayers, LayerCheck } from '../../geophysics/velocity/layer-check';
import type { CubeOutput } from './cube';
import type { ControlInput, FoundControls } from './input';
import type { Template } from './like';
import { chooseAxis, lastSample, usualStep, type SteppedAxis } from './output-axis';
import type { Vi3dParameters } from './parameters';
import { newControlStore, traceFunctions, type ControlTraces } from './trace-controls';

export interface SampledControls extends Pick<CubeOutput, 'convert' | 'convertQuietly'> {
  input: ControlInput;
  /** Of the output, which `convert` makes of the gridded traces. */
  description: Description;
  /** The percentage that gridding has still to apply. */
  velocityScale: number;
  close(): void;
}

type FunctionAt = (control: number) => { times: ArrayLike<number>; velocities: ArrayLike<number> };

/** Long loops over the controls stop this often, for signals and the progress line. */
const CONTROLS_A_TURN = 1024;

async function eachControl(count: number, label: string, context: Context, work: (at: number) => void): Promise<void> {
  const progress = context.progress(label, count);
  for (let control = 0; control < count; control++) {
    work(control);
    if ((control + 1) % CONTROLS_A_TURN > 0) continue;
    progress(control);
    await platform.pause();
  }
}

function scaledPicks(picks: Picks, scale: number): Picks {
  if (scale === 1) return picks;
  const functions = picks.functions.map((picked) => ({
    ...picked,
    velocities: picked.velocities.map((velocity) => scale * velocity),
  }));
  return { ...picks, functions };
}

/** Checks every layer. Gives the functions, times `scale`, and where the deepest ends in the output's domain. */
async function checkedFunctions(
  { name, source, li, di }: FoundControls,
  chosen: ChosenConversion,
  scale: number,
  context: Context,
): Promise<{ functionAt: FunctionAt; end: number }> {
  if (source.picks) {
    const picks = scaledPicks(source.picks, scale);
    return { functionAt: (control) => picks.functions[control], end: checkLayers({ name, picks }, chosen, context) };
  }
  const read = traceFunctions(source.traces);
  const functionAt: FunctionAt = (control) => {
    const found = read(control);
    if (scale !== 1) for (let at = 0; at < found.velocities.length; at++) found.velocities[at] *= scale;
    return found;
  };
  const check = new LayerCheck(name, chosen);
  await eachControl(li.length, 'checking layers', context, (control) => {
    const { times, velocities } = functionAt(control);
    check.load(times, velocities, () => `function at LI ${li[control]}, DI ${di[control]}`);
  });
  check.finish(context);
  return { functionAt, end: check.end };
}

/** Picks that are linear between their times are sampled only when they are wanted. */
function storedPicks({ functions }: Picks, { start, step }: SteppedAxis): StoredSamples {
  const starts = new Uint32Array(functions.length + 1);
  functions.forEach(({ times }, i) => (starts[i + 1] = starts[i] + times.length));
  const times = shared(functions.flatMap((picked) => picked.times));
  for (let pick = 0; pick < times.length; pick++) times[pick] -= start;
  const values = shared(functions.flatMap((picked) => picked.velocities));
  return { kind: 'picks', starts, times, values, interval: step };
}

const lastPick = ({ functions }: Picks): number =>
  functions.reduce((last, { times }) => Math.max(last, times[times.length - 1]), -Infinity);

/** A template's unit is that of its coordinates, and goes to the velocities only if their values bear it out. */
function unitOf(stated: LengthUnit | undefined, values: Range, like: Template | undefined): LengthUnit | undefined {
  const theirs = like?.reader.lengthUnit;
  return stated ?? (theirs === likelyLengthUnit(values) ? theirs : undefined);
}

function describe(found: FoundControls, { facts, conversion }: ChosenConversion, axis: SteppedAxis): Description {
  const { reader } = found.source;
  const described = describeSampled(facts, axis);
  // Traces that do not say whether they are in time or depth still do not.
  return reader && !conversion.changes
    ? { ...described, axis: { ...axis, domain: facts.domain ?? reader.axis.domain } }
    : described;
}

/** Takes interval velocities, gridded in the controls' domain, to the output. */
function lateConversion(
  gridded: SteppedAxis,
  conversion: Conversion,
  output: SteppedAxis,
): CubeOutput['convertQuietly'] {
  const last = new Conversion({ type: 'int', domain: conversion.from.domain }, conversion.to);
  const positions = Float64Array.from({ length: gridded.count }, (_, sample) => gridded.start + sample * gridded.step);
  return (values, samples) => {
    if (last.load(positions, values)) samples.fill(NaN);
    else last.sample({ start: output.start, interval: output.step }, samples);
  };
}

/** Kriging can overshoot the controls, and a sum can round past them. */
function clamp({ min, max }: { min: number; max: number }, from: Float32Array, to: Float32Array): void {
  for (let sample = 0; sample < from.length; sample++) to[sample] = Math.min(max, Math.max(min, from[sample]));
}

function finishing(
  late: CubeOutput['convertQuietly'],
  { repairs: { clip } }: Conversion,
): Pick<CubeOutput, 'convert' | 'convertQuietly'> {
  if (!late && !clip) return {};
  let bounded = new Float32Array(0);
  const convertQuietly: CubeOutput['convertQuietly'] = (gridded, samples) => {
    if (bounded.length !== gridded.length) bounded = new Float32Array(gridded.length);
    if (clip) clamp(clip, gridded, late ? bounded : samples);
    late?.(clip ? bounded : gridded, samples);
  };
  const convert: CubeOutput['convert'] = (gridded, cell, samples) => {
    convertQuietly(gridded, samples);
    if (Number.isNaN(samples[0]))
      throw new UspError(`the gridded interval velocity of trace ${cell + 1} falls to 0 or below`, {
        hint: 'Bound it with @{clip}.',
      });
  };
  return { convert, convertQuietly };
}

/** Horizons in time need interval velocities in time, which are gridded this much more finely than is usual. */
const FINER = 2;

/**
 * Each control is converted before it is gridded, so the cube holds its very layers, and no interpolated RMS function
 * can be an impossible one. Only where `horizons` lie in the controls' domain is the domain changed afterwards.
 */
export async function sampleControls(
  found: FoundControls,
  like: Template | undefined,
  horizons: readonly (Domain | undefined)[],
  given: Vi3dParameters,
  context: Context,
): Promise<SampledControls> {
  const { name, source, li, di } = found;
  const chosen = chooseConversion(name, found.facts, given, context);
  const { conversion } = chosen;
  const { from, to, changes, repairs } = conversion;
  const converted = from.domain !== to.domain;
  const traces = source.reader ? source.traces : undefined;
  const resampled = like || given.outputType || given.outputDomain;
  if (traces && !resampled) context.warnUnused(['length', 'outputInterval'], 'on trace input');
  const wanted = traces && !resampled ? { ...given, length: undefined, outputInterval: undefined } : given;
  if (traces && !converted && traces.axis.count > traces.sampleCount)
    context.note(`the traces of ${name} start at different times or depths, so the output spans them all`);

  // Depths depend on the velocities, so they are scaled first.
  const layered =
    changes || repairs.clip !== undefined || (source.picks && (given.inputType ?? found.facts.type) === 'int');
  const checked = layered ? await checkedFunctions(found, chosen, given.velocityScale / 100, context) : undefined;
  const inputEnd = source.picks ? lastPick(source.picks) : lastSample(source.traces.axis);
  const end = dropFloatNoise(converted && checked ? checked.end : inputEnd);
  const own = converted ? undefined : traces?.axis;
  const axis = chooseAxis({ domain: to.domain, end, own, converted }, like, wanted, context);
  if (source.picks && axis.count > 1 && context.report.counts.picks > li.length && end < axis.step)
    context.warn(
      `every pick lies before the second sample, at ${axis.step}; are the picks in seconds and @{outputInterval} in ms?`,
    );

  const late = converted && horizons.some((domain) => domain !== to.domain);
  const fineStep = traces?.axis.step ?? usualStep(from.domain, inputEnd) / FINER;
  const gridded = late ? { start: 0, step: fineStep, count: Math.max(0, Math.ceil(inputEnd / fineStep)) + 2 } : axis;
  const first = late ? new Conversion(from, { type: 'int', domain: from.domain }, repairs) : conversion;
  const asTheyAre = traces?.even && axis.count === own?.count && axis.step === own.step && axis.start === own.start;

  let values = found.values;
  let samples: StoredSamples;
  let store: SpillBuffer | undefined;
  if (!layered && source.picks) samples = storedPicks(source.picks, axis);
  else if (!layered && asTheyAre) samples = { kind: 'spilled', bytes: traces.store.spilled };
  else {
    const functionAt: FunctionAt = checked?.functionAt ?? traceFunctions(traces as ControlTraces);
    store = newControlStore();
    values = await resample(li.length, functionAt, first, gridded, store, context);
    samples = { kind: 'spilled', bytes: store.spilled };
  }

  const lengthUnit = unitOf(chosen.facts.lengthUnit, found.values, like);
  if (!lengthUnit && converted && to.domain === 'depth' && !given.crossValidate)
    context.note(
      `nothing gives the unit of the depths, which is that of the velocities; @{lengthUnit} puts it in the header`,
    );
  const description = defined({ ...describe(found, chosen, axis), lengthUnit });
  const input: ControlInput = {
    name,
    controls: { li, di, sampleCount: gridded.count, samples },
    description: late
      ? describeSampled({ ...chosen.facts, type: 'int', domain: from.domain, lengthUnit }, gridded)
      : description,
    header: found.header,
    values,
    card: found.facts.grid,
    reader: source.reader,
  };
  return {
    input,
    description,
    ...finishing(late ? lateConversion(gridded, conversion, axis) : undefined, conversion),
    velocityScale: layered ? 100 : given.velocityScale,
    close: () => store?.close(),
  };
}

/** Appends each function's samples to `store`, which it closes if it fails, and gives their range. */
async function resample(
  count: number,
  functionAt: FunctionAt,
  conversion: Conversion,
  axis: SteppedAxis,
  store: SpillBuffer,
  context: Context,
): Promise<Range> {
  const trace = new Float32Array(axis.count);
  const range = new Range();
  try {
    await eachControl(count, 'sampling the controls', context, (control) => {
      const { times, velocities } = functionAt(control);
      conversion.load(times, velocities);
      conversion.sample({ start: axis.start, interval: axis.step }, trace);
      for (let sample = 0; sample < trace.length; sample++) range.add(trace[sample]);
      store.append(bytesOf(trace));
    });
  } catch (error) {
    store.close();
    throw error;
  }
  return range;
}
