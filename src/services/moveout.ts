// What the programs that apply moveout share: their mutes, their statics, and the velocities on the traces' own axis.
import type { Context } from '../core/context';
import { UsageError } from '../core/errors';
import { parseNumber, type Range } from '../core/numbers';
import type { ParameterTable, Values } from '../core/parameters';
import type { TraceBatch, WordReader } from '../core/traces';
import type { Conditioning } from '../geophysics/stacking/conditioning';
import type { MoveoutSetup, Mutes } from '../geophysics/stacking/moveout';
import type { TraceReader } from '../streams/reader';
import { appliedStatic } from './statics';
import type { Survey } from './survey';
import type { Velocities, VelocityField } from './velocities';

export const MOVEOUT_PARAMETERS = {
  stretchMute: { type: 'number', above: 1, max: 1000 },
  mute: { type: 'text' },
  statics: { type: 'flag' },
} as const satisfies ParameterTable;

export type MoveoutParameters = Partial<Values<typeof MOVEOUT_PARAMETERS>>;

export const CONDITIONING_PARAMETERS = {
  agc: { type: 'number', above: 0 },
  bandpass: { type: 'text' },
} as const satisfies ParameterTable;

const USUAL_STRETCH = 1.5;
const TAPER_MS = 20;

function topMuteOf(typed: string): Mutes['top'] {
  const pairs = typed.split(',').map((pair) => pair.split(':').map((text) => parseNumber(text.trim()) ?? NaN));
  const sound = pairs.every(
    ([offset, time, more], nth) => offset >= 0 && time >= 0 && more === undefined && !(offset <= pairs[nth - 1]?.[0]),
  );
  if (sound) return { offsets: pairs.map(([offset]) => offset), times: pairs.map(([, time]) => time) };
  throw new UsageError(
    `@{mute} must be pairs of offset and time, with the offsets rising from 0 or more, not "${typed}"`,
    {
      hint: 'Write it as @{mute=200:0,2500:1800}, with the times in ms.',
    },
  );
}

export function mutesOf(given: MoveoutParameters, step: number): Mutes {
  const top = given.mute === undefined ? undefined : topMuteOf(given.mute);
  return { stretch: given.stretchMute ?? USUAL_STRETCH, top, taper: Math.round(TAPER_MS / step) };
}

function cornersOf(typed: string, nyquist: number): Conditioning['bandpass'] {
  const corners = typed.split(/\s*[,/]\s*|(?<=\d)-|\s+/).map((text) => parseNumber(text) ?? NaN);
  const [f1, f2, f3, f4] = corners;
  if (!(corners.length === 4 && f1 >= 0 && f2 >= f1 && f3 >= f2 && f4 >= f3 && f4 > f1))
    throw new UsageError(`@{bandpass} must be four rising frequencies, not "${typed}"`, {
      hint: 'Write it as @{bandpass=5,10,60,80}, in Hz.',
    });
  if (f1 < nyquist) return [f1, f2, f3, f4];
  throw new UsageError(`@{bandpass} passes nothing, as these traces hold no frequency above ${nyquist} Hz`);
}

/** What `conditioner` takes, as plain data that a thread can be sent. */
export function conditioningOf(
  { agc, bandpass }: Partial<Values<typeof CONDITIONING_PARAMETERS>>,
  input: TraceReader,
): Conditioning {
  if (agc === undefined && bandpass === undefined) return {};
  const step = input.requireInterval();
  if (bandpass !== undefined && input.axis.domain === 'depth')
    throw new UsageError('it is in depth, and @{bandpass} is in Hz', { where: input.name });
  if (agc !== undefined && agc < 2 * step)
    throw new UsageError(`@{agc} is ${agc}, which is under two samples of ${step}`, {
      hint: 'Give the window in ms, such as @{agc=500}.',
    });
  return { agc, bandpass: bandpass === undefined ? undefined : cornersOf(bandpass, 500 / step) };
}

export function requireTime({ name, axis }: TraceReader): void {
  if (axis.domain !== 'depth') return;
  throw new UsageError('it is in depth, and moveout needs time', { where: name, hint: 'usp depth converts it.' });
}

/** RMS velocities in the offsets' unit, on an axis that takes in every trace, or the times in `span`. */
export async function prepareMoveout(
  survey: Survey,
  velocities: Velocities,
  given: MoveoutParameters,
  context: Context,
  span?: Pick<Range, 'min' | 'max'>,
): Promise<{ setup: MoveoutSetup; field: VelocityField }> {
  const { input } = survey;
  requireTime(input);
  const step = input.requireInterval();
  const mutes = mutesOf(given, step);
  const { min, max } = span ?? (await survey.span(context));
  // On the first trace's samples, whatever the span is, so that a pipe gives what a file does.
  const start = input.axis.start + step * Math.floor((min - input.axis.start) / step + 1e-6);
  const velocity = { start, step, count: Math.ceil((max - start) / step - 1e-6) + 1, domain: 'time' } as const;
  const field = await velocities.field(survey.footprint, { type: 'rms', axis: velocity, lengthUnit: input.lengthUnit });
  return { setup: { axis: { ...input.axis, step }, velocity, mutes }, field };
}

/** Says when the headers gave a run nothing to move the traces by. */
export class MoveoutCheck {
  readonly #seen = { traces: false, offsets: false, statics: false, applied: false };
  readonly #applied: WordReader;

  constructor(private readonly input: TraceReader) {
    this.#applied = appliedStatic(input);
  }

  add(batch: TraceBatch, index: number, offset: number, delay: number): void {
    const seen = this.#seen;
    seen.traces = true;
    seen.offsets ||= offset !== 0;
    seen.statics ||= delay !== 0;
    seen.applied ||= this.#applied(batch, index) !== 0;
  }

  conclude(asked: { moveout: boolean; statics?: boolean; inverse?: boolean }, context: Context): void {
    const { traces, offsets, statics, applied } = this.#seen;
    const { name } = this.input;
    if (!traces) return;
    if (asked.moveout && !offsets)
      context.warn(`${name}: its offsets (DstSgn) are all 0, so it has no moveout; usp maip2 works them out`);
    if (!asked.statics || statics) return;
    const why = asked.inverse
      ? 'none has been applied (ToStAp)'
      : applied
        ? 'its statics have been applied already (ToStAp)'
        : 'its headers hold no statics; usp maip2 works them out from the source and cable depths';
    context.warn(`${name}: @{statics} has no effect, as ${why}`);
  }
}
