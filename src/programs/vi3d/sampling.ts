// Brings the controls to the type, the domain and the samples in which they are gridded.
import type { Description, Domain, LengthUnit } from '../../core/axis';
import { bytesOf, sharedDoubles } from '../../core/bytes';
import type { Context } from '../../core/context';
import { defined, dropFloatNoise, Range, round } from '../../core/numbers';
import type { Picks } from '../../core/picks';
import { platform } from '../../core/platform';
import type { SpillBuffer } from '../../core/spill-buffer';
import { likelyLengthUnit } from '../../core/velocity-rule';
import { describeSampled } from '../../formats/picks/read';
import type { StoredSamples } from '../../geophysics/gridding/controls';
import { chooseConversion, type ChosenConversion } from '../../geophysics/velocity/choice';
import { Conversion } from '../../geophysics/velocity/conversion';
import { checkLayers, LayerCheck } from '../../geophysics/velocity/layer-check';
import { finishing, type Finishing } from './finishing';
import type { ControlInput, FoundControls } from './input';
import type { Template } from './like';
import { chooseAxis, lastSample, usualStep, type Reach, type SteppedAxis } from './output-axis';
import type { Vi3dParameters } from './parameters';
import { newControlStore, traceFunctions, type ControlTraces } from './trace-controls';

export interface SampledControls extends Finishing {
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
  for (const [nth, { times }] of functions.entries()) starts[nth + 1] = starts[nth] + times.length;
  const [times, values] = (['times', 'velocities'] as const).map((member) => {
    const all = sharedDoubles(starts[functions.length]);
    functions.forEach((picked, nth) => all.set(picked[member], starts[nth]));
    return all;
  });
  for (let pick = 0; pick < times.length; pick++) times[pick] -= start;
  return { kind: 'picks', starts, times, values, interval: step };
}

const lastPick = ({ functions }: Picks): number =>
  functions.reduce((last, { times }) => Math.max(last, times[times.length - 1]), -Infinity);

/**
 * A template's unit is that of its coordinates, and goes to the velocities unless their values rule it out. New depths
 * are of little use without a unit, so for them the values decide, as in vomit.
 */
function chooseUnit(
  { facts, conversion: { from, to } }: ChosenConversion,
  values: Range,
  like: Template | undefined,
  context: Context,
): LengthUnit | undefined {
  if (facts.lengthUnit || facts.gamma) return facts.lengthUnit;
  const likely = likelyLengthUnit(values);
  const theirs = like?.reader.lengthUnit;
  if (theirs && theirs === (likely ?? theirs)) return theirs;
  if (from.domain === 'depth' || to.domain === 'time') return undefined;
  const range = `velocities from ${round(values.min)} to ${round(values.max)}`;
  context.note(
    likely
      ? `${range} suggest ${likely}/s, so the header says that depths are in ${likely}; @{lengthUnit} overrules`
      : `${range} could be m/s or ft/s; @{lengthUnit} puts the unit of the depths in the header`,
  );
  return likely;
}

function describe(found: FoundControls, { facts, conversion }: ChosenConversion, axis: SteppedAxis): Description {
  const { reader } = found.source;
  const described = describeSampled(facts, axis);
  // Traces that do not say whether they are in time or depth still do not.
  return reader && !conversion.changes
    ? { ...described, axis: { ...axis, domain: facts.domain ?? reader.axis.domain } }
    : described;
}

function outputAxis(
  { name, source }: FoundControls,
  reach: Reach,
  like: Template | undefined,
  given: Vi3dParameters,
  context: Context,
): SteppedAxis {
  if (source.picks) {
    const axis = chooseAxis(reach, like, given, context);
    if (axis.count > 1 && source.picks.functions.some(({ times }) => times.length > 1) && reach.end < axis.step)
      context.warn(
        `every pick lies before the second sample, at ${axis.step}; are the picks in seconds and @{outputInterval} in ms?`,
      );
    return axis;
  }
  if (reach.own && reach.own.count > source.traces.sampleCount)
    context.note(`the traces of ${name} start at different times or depths, so the output spans them all`);
  if (like || given.outputType || given.outputDomain) return chooseAxis(reach, like, given, context);
  // FreeUSP's jobs may hold these two whatever the input is, and its traces keep their sampling.
  context.warnUnused(['length', 'outputInterval'], 'on trace input');
  return source.traces.axis;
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

  // Depths depend on the velocities, so they are scaled first.
  const layered =
    changes || repairs.clip !== undefined || (source.picks && (given.inputType ?? found.facts.type) === 'int');
  const checked = layered ? await checkedFunctions(found, chosen, given.velocityScale / 100, context) : undefined;
  const inputEnd = source.picks ? lastPick(source.picks) : lastSample(source.traces.axis);
  const end = dropFloatNoise(converted && checked ? checked.end : inputEnd);
  const own = converted ? undefined : traces?.axis;
  const axis = outputAxis(found, { domain: to.domain, end, own, converted }, like, given, context);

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

  const lengthUnit = chooseUnit(chosen, found.values, like, context);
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
    ...finishing(conversion, axis, late ? gridded : undefined),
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
