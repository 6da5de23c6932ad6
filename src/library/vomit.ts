import type { Arguments } from '../core/parameters';
import type { Picks } from '../core/picks';
import { PICK_PARAMETERS } from '../formats/picks/read';
import { fromPicks } from '../programs/vomit/from-picks';
import { fromTraces } from '../programs/vomit/from-traces';
import { VOMIT_PARAMETERS } from '../programs/vomit/plan';
import { convertVelocities } from '../programs/vomit/vomit';
import type { TraceArrays, TraceResult } from './arrays';
import {
  call,
  isBytesOrText,
  without,
  type CallSettings,
  type InOut,
  type Outcome,
  type TextInput,
  type TraceInput,
} from './call';
import { isPickObjects, PickCollector, picksFrom, type PickObjects } from './picks';

export type VomitOptions = Omit<Arguments<typeof VOMIT_PARAMETERS>, 'to'> & InOut;

/**
 * Converts velocities between types and domains. Picks give `Picks` unless they are sampled, and traces give traces.
 * @example
 * const rms = { functions: [{ di: 1, times: [1000, 2000], velocities: [1000, 5000] }] };
 * const { functions } = await vomit(rms, { outputType: 'int' });
 * functions[0].velocities; // 1000, 7000
 */
export function vomit<
  Input extends PickObjects | TextInput | TraceInput,
  const Given extends VomitOptions = VomitOptions,
>(
  input: Input,
  options?: Given,
  settings: CallSettings = {},
): Promise<
  Outcome<
    Given,
    Given extends { outputInterval: number }
      ? TraceResult
      : Input extends PickObjects | string
        ? Picks
        : Input extends TraceArrays
          ? TraceResult
          : Picks | TraceResult
  >
> {
  return call('vomit', without(VOMIT_PARAMETERS, 'to'), { ...options }, settings, async (run) => {
    const collector = new PickCollector();
    const { codec } = run.encoded ? {} : run.output.settings();
    const usual = codec && { codec, parser: collector };
    if (isPickObjects(input)) {
      run.warnUnused(['from', ...Object.keys(PICK_PARAMETERS)], 'on picks that are objects');
      await fromPicks(picksFrom('input', input), collector, { ...run.output, usual }, run.given, run);
    } else if (isBytesOrText(input))
      await convertVelocities(async () => run.source('input', input), { ...run.output, usual }, run.given, run);
    else await fromTraces(await run.traces('input', input), { ...run.output, usual }, run.given, run);
    const picks = collector.parse();
    return picks.functions.length > 0 ? picks : undefined;
  });
}
