import type { Arguments } from '../core/parameters';
import type { Picks } from '../core/picks';
import { VELAN_PARAMETERS } from '../programs/velan/settings';
import { analyseVelocities } from '../programs/velan/velan';
import { pickFormatFor, writePicks } from '../streams/pick-output';
import type { Destination } from '../streams/trace-context';
import { ArrayCollector, type TraceResult } from './arrays';
import { call, openArrays, without, type CallSettings, type InOut, type Outcome, type TraceInput } from './call';
import { velocitiesFrom, type VelocitySource } from './velocities';

const PARAMETERS = { ...without(VELAN_PARAMETERS, 'threads'), spectra: { type: 'flag', incidental: true } } as const;

export type VelanOptions = Omit<Arguments<typeof PARAMETERS>, 'threads'> & InOut & { guide?: VelocitySource };

/**
 * Picks RMS velocities on gathers in any order. With `spectra`, the result also has the semblance of each place.
 * @example
 * const offsets = Array.from({ length: 24 }, (_, trace) => 50 * trace);
 * const pulse = (ms) => Math.cos(ms / 6) * Math.exp(-((ms / 16) ** 2));
 * const data = offsets.flatMap((x) => Array.from({ length: 400 }, (_, i) => pulse(4 * i - Math.hypot(1000, x / 2))));
 * const headers = { DstSgn: offsets, DphInd: offsets.map(() => 1) };
 * const { functions } = await velan({ data, shape: [24, 400], axis: { step: 4 }, headers });
 * Math.round(functions[0].velocities[0] / 100); // 20
 */
export function velan<const Given extends VelanOptions = VelanOptions>(
  input: TraceInput,
  options?: Given,
  settings: CallSettings = {},
): Promise<Outcome<Given, Picks> & { spectra?: TraceResult }> {
  const { guide, ...parameters }: VelanOptions = options ?? {};
  const collector = new ArrayCollector();
  const more: { spectra?: TraceResult } = {};
  const called = call<typeof PARAMETERS, Outcome<Given, Picks>>(
    'velan',
    PARAMETERS,
    parameters,
    settings,
    async (run) => {
      const { given, output } = run;
      const format = run.encoded ? pickFormatFor('', given.format, run) : undefined;
      const arrays = run.destination(async () => collector.sink, '', collector.codec);
      const traces: Destination['traces'] = (request) => arrays.traces({ ...request, format: collector.codec.name });
      const extras = {
        guide: guide === undefined ? undefined : await velocitiesFrom(guide, run),
        spectra: given.spectra ? { ...arrays, traces } : undefined,
      };
      const picks = await analyseVelocities(await run.traces('input', input), given, extras, run);
      if (given.spectra) more.spectra = await collector.result(openArrays);
      return format ? writePicks(picks, format, await output.open('text'), given, run) : picks;
    },
  );
  return called.then((result) => ({ ...result, ...more }));
}
