// The programs that only rearrange traces.
import type { Arguments } from '../core/parameters';
import { convertTraces } from '../programs/convert/convert';
import { MIROR_PARAMETERS } from '../programs/miror/change';
import { mirrorRecords } from '../programs/miror/miror';
import { SURFACE_PARAMETERS } from '../services/surfaces';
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

const CONVERT_PARAMETERS = { tie: SURFACE_PARAMETERS.tie, crs: SURFACE_PARAMETERS.crs };

export type ConvertOptions = Arguments<typeof CONVERT_PARAMETERS> & InOut;
/**
 * Takes traces from arrays or any format, to arrays or any format. Three ties give a cube its coordinates.
 * @example
 * const { bytes } = await convert({ data: [1, 2, 3, 4], shape: [2, 2], axis: { step: 4 } }, { format: 'segy' });
 * (await convert(bytes)).data; // 1, 2, 3, 4
 */
export function convert<const Given extends ConvertOptions = ConvertOptions>(
  input: TraceInput,
  options?: Given,
  settings: CallSettings = {},
): Promise<Outcome<Given, TraceResult>> {
  return call('convert', CONVERT_PARAMETERS, { ...options }, settings, async (run) =>
    convertTraces(await run.traces('input', input), run.output, run.given, run),
  );
}
