// The programs that only rearrange traces.
import type { Arguments } from '../core/parameters';
import { convertTraces } from '../programs/convert/convert';
import { MIROR_PARAMETERS } from '../programs/miror/change';
import { mirrorRecords } from '../programs/miror/miror';
import type { TraceResult } from './arrays';
import { call, type CallSettings, type InOut, type Outcome, type TraceInput } from './call';

export type MirorOptions = Arguments<typeof MIROR_PARAMETERS> & InOut;
/**
 * Pads each record with mirrored traces, or takes the padding off again.
 * @example
 * const padded = await miror({ data: [1, 2, 3, 4], shape: [1, 4, 1] }, { size: 3 });
 * padded.data; // 3, 2, 1, 2, 3, 4, 3, 2
 * (await miror(padded, { remove: true })).data; // 1, 2, 3, 4
 */
export function miror<const Given extends MirorOptions = MirorOptions>(
  input: TraceInput,
  options?: Given,
  settings: CallSettings = {},
): Promise<Outcome<Given, TraceResult>> {
  return call('miror', MIROR_PARAMETERS, { ...options }, settings, (run) =>
    mirrorRecords(() => run.traces('input', input), run.output, run.given, run),
  );
}

/**
 * Takes traces from arrays or any format, to arrays or any format.
 * @example
 * const { bytes } = await convert({ data: [1, 2, 3, 4], shape: [2, 2], axis: { step: 4 } }, { format: 'segy' });
 * (await convert(bytes)).data; // 1, 2, 3, 4
 */
export function convert<const Given extends InOut = InOut>(
  input: TraceInput,
  options?: Given,
  settings: CallSettings = {},
): Promise<Outcome<Given, TraceResult>> {
  return call('convert', {}, { ...options }, settings, async (run) =>
    convertTraces(await run.traces('input', input), run.output),
  );
}
