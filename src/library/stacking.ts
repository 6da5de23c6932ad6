import type { Arguments } from '../core/parameters';
import { applyMoveout, NMO_PARAMETERS } from '../programs/nmo/nmo';
import { SORT_PARAMETERS, sortTraces } from '../programs/sort/sort';
import { STACK_PARAMETERS, stackTraces } from '../programs/stack/stack';
import type { TraceResult } from './arrays';
import { call, without, type CallSettings, type InOut, type Outcome, type TraceInput } from './call';
import { velocitiesFrom, type VelocitySource } from './velocities';

export type SortOptions = InOut & {
  /** Header words, as a list or with commas. A minus before one makes it fall. */
  by: string | readonly string[];
};

export type NmoOptions = Omit<Arguments<typeof NMO_PARAMETERS>, 'threads'> & InOut & { velocity: VelocitySource };

export type StackOptions = Omit<Arguments<typeof STACK_PARAMETERS>, 'threads'> & InOut & { velocity?: VelocitySource };

/**
 * Sorts traces by their header words, and makes the first word the record.
 * @example
 * const traces = { data: [1, 2, 3, 4], shape: [4, 1], headers: { DphInd: [8, 7, 8, 7], DstSgn: [100, 100, 200, 200] } };
 * (await sort(traces, { by: 'cdp,-offset' })).data; // 4, 2, 3, 1
 */
export function sort<const Given extends SortOptions>(
  input: TraceInput,
  options: Given,
  settings: CallSettings = {},
): Promise<Outcome<Given, TraceResult>> {
  return call('sort', SORT_PARAMETERS, options ?? {}, settings, async (run) =>
    sortTraces(await run.traces('input', input, true), run.output, run.given, run),
  );
}

/**
 * Applies normal moveout, or with `inverse` removes it.
 * @example
 * const trace = { data: [0, 0, 0, 0, 0, 1, 0], shape: [1, 7], axis: { step: 100 }, headers: { DstSgn: [600] } };
 * (await nmo(trace, { velocity: 2000 })).data.indexOf(1); // 4
 */
export function nmo<const Given extends NmoOptions>(
  input: TraceInput,
  options: Given,
  settings: CallSettings = {},
): Promise<Outcome<Given, TraceResult>> {
  const { velocity, ...parameters }: Partial<NmoOptions> = options ?? {};
  return call('nmo', without(NMO_PARAMETERS, 'threads'), parameters, settings, async (run) => {
    const velocities = await velocitiesFrom(velocity, run);
    await applyMoveout(await run.traces('input', input), velocities, run.output, run.given, run);
  });
}

/**
 * Sums each CDP or 3D bin of traces in any order. With a `velocity` it applies the moveout first.
 * @example
 * const traces = { data: [1, 2, 10, 20, 3, 0], shape: [3, 2], headers: { DphInd: [7, 8, 7] } };
 * (await stack(traces)).data; // 2, 2, 10, 20
 */
export function stack<const Given extends StackOptions = StackOptions>(
  input: TraceInput,
  options?: Given,
  settings: CallSettings = {},
): Promise<Outcome<Given, TraceResult>> {
  const { velocity, ...parameters }: StackOptions = options ?? {};
  return call('stack', without(STACK_PARAMETERS, 'threads'), parameters, settings, async (run) => {
    const velocities = velocity === undefined ? undefined : await velocitiesFrom(velocity, run);
    await stackTraces(await run.traces('input', input, true), velocities, run.output, run.given, run);
  });
}
