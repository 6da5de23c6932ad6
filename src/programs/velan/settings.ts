// The scan of a run: what the user gave, and what a few supergathers suggest for the rest.
import type { Context } from '../../core/context';
import { UsageError } from '../../core/errors';
import { spreadOver } from '../../core/grid';
import { significant } from '../../core/numbers';
import type { ParameterTable, Values } from '../../core/parameters';
import { THREADS_PARAMETER } from '../../core/task';
import { LEAST_VELOCITY } from '../../core/velocity-rule';
import { conditioner, type Conditioning } from '../../geophysics/stacking/conditioning';
import type { TimeAxis } from '../../geophysics/stacking/moveout';
import {
  gateFor,
  isUnbalanced,
  rangeFor,
  settingOf,
  velocitiesIn,
  type VelocityRange,
} from '../../geophysics/stacking/scan-choice';
import { conditioned, type Gather } from '../../geophysics/stacking/semblance';
import { CONDITIONING_PARAMETERS, conditioningOf, MOVEOUT_PARAMETERS, mutesOf } from '../../services/moveout';
import { VELOCITY_PARAMETERS } from '../../services/velocities';
import type { TraceReader } from '../../streams/reader';
import type { BinIndex } from './bin-index';
import type { Layout } from './places';
import type { VelanSetup } from './velan.task';

const VELOCITY = { type: 'number', min: LEAST_VELOCITY, max: 1e5 } as const;

export const VELAN_PARAMETERS = {
  vmin: VELOCITY,
  vmax: VELOCITY,
  dv: { type: 'number', above: 0, max: 1e5 },
  gate: { type: 'number', above: 0, max: 1000 },
  every: { type: 'integer', min: 1, max: 2 ** 31 - 1 },
  supergather: { type: 'integer', min: 1, max: 99 },
  smooth: { type: 'integer', min: 0, max: 20 },
  corridor: { type: 'number', min: 1, max: 90 },
  ...VELOCITY_PARAMETERS,
  ...MOVEOUT_PARAMETERS,
  ...CONDITIONING_PARAMETERS,
  agc: { type: 'number', min: 0 },
  ...THREADS_PARAMETER,
} as const satisfies ParameterTable;

export type VelanParameters = Partial<Values<typeof VELAN_PARAMETERS>> & { format?: string };

const PROBES = { supergathers: 5, traces: 300 };
const USUAL_AGC = 500;
const TRIALS = { least: 3, usual: 100, most: 2000 };

/** The same for every shard. */
function probesOf({ supergathers }: Layout, index: BinIndex): Gather[][] {
  const full = supergathers.filter(([{ thin }]) => !thin);
  const among = full.length > 0 ? full : supergathers;
  return spreadOver(among.length, PROBES.supergathers).map((nth) => {
    let traces = 0;
    const bins = among[nth].flatMap((site) => site.bins).filter(({ fold }) => (traces += fold) - fold < PROBES.traces);
    return bins.map((bin) => index.gather(bin));
  });
}

function rangeOf(given: VelanParameters, usual: VelocityRange): VelocityRange {
  const vmin = given.vmin ?? Math.min(usual.vmin, Math.round((given.vmax ?? Infinity) / 2));
  const vmax = given.vmax ?? Math.max(usual.vmax, 2 * vmin);
  const dv =
    given.dv ??
    Math.min(significant((vmax - vmin) / TRIALS.usual, 1), Math.max(usual.dv, significant((vmax - vmin) / 500, 1)));
  const count = Math.floor((vmax - vmin) / dv + 1e-6) + 1;
  if (count >= TRIALS.least && count <= TRIALS.most) return { vmin, vmax, dv };
  throw new UsageError(
    `from ${vmin} to ${vmax} by ${dv} are ${count} velocities, and a scan takes ${TRIALS.least} to ${TRIALS.most}`,
    {
      hint: `Give a ${count < TRIALS.least ? 'smaller' : 'larger'} @{dv}.`,
    },
  );
}

/** Refuses what is wrong whatever the traces hold, before a pipe is waited for. */
export function checkParameters(given: VelanParameters, input: TraceReader): void {
  const { vmin = 0, vmax = Infinity, gate = Infinity } = given;
  const step = input.requireInterval();
  if (vmin >= vmax) throw new UsageError(`@{vmax} ${vmax} is not above @{vmin} ${vmin}`, { hint: 'Swap them.' });
  if (gate < step)
    throw new UsageError(`@{gate} is ${gate}, which is under one sample of ${step}`, {
      hint: 'Give it in ms, such as @{gate=40}.',
    });
  mutesOf(given, step);
  conditioningOf({ ...given, agc: given.agc || undefined }, input);
}

export function chooseSetup(
  input: TraceReader,
  index: BinIndex,
  layout: Layout,
  given: VelanParameters,
  context: Context,
): VelanSetup {
  const axis: TimeAxis = { start: input.axis.start, step: input.requireInterval(), count: input.axis.count };
  const probes = probesOf(layout, index);
  const apply = (wanted: Conditioning): void => {
    const step = conditioner(wanted, axis);
    for (const gather of probes.flat()) conditioned(gather, axis.count, step);
  };
  const conditioning = conditioningOf({ ...given, agc: given.agc || undefined }, input);
  apply(conditioning);
  const fullest = probes.map((gathers) => gathers[gathers.length >> 1]);
  if (given.agc === undefined && isUnbalanced(fullest, axis)) {
    conditioning.agc = Math.max(USUAL_AGC, 2 * axis.step);
    apply({ agc: conditioning.agc });
    context.note(
      `a few traces outweigh the rest, so all are balanced by @{agc=${conditioning.agc}}; @{agc=0} leaves them`,
    );
  }

  const sampling = { axis, mutes: mutesOf(given, axis.step), gate: given.gate ?? gateFor(fullest, axis) };
  const setting = settingOf(probes, sampling, input.lengthUnit);
  if (input.lengthUnit && setting.unit !== input.lengthUnit)
    context.warn(
      `${input.name} says that its lengths are in ${input.lengthUnit}, but its water has a velocity of ${setting.water}, so the offsets ` +
        `must be in ${setting.unit}; the picks suit these traces, but mend the file's unit before any conversion to depth`,
    );
  const range = rangeOf(given, rangeFor(setting));
  context.resolve({ ...range, gate: sampling.gate, agc: conditioning.agc ?? given.agc });
  return { scan: { ...sampling, velocities: velocitiesIn(range) }, setting, conditioning };
}
