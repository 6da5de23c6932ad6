import type { Arguments } from '../core/parameters';
import { indexLine } from '../programs/maip2/maip2';
import { CARD_KEYS, MAIP2_PARAMETERS, type CardKey, type Maip2Parameters } from '../programs/maip2/settings';
import type { TraceResult } from './arrays';
import { call, type CallSettings, type InOut, type Outcome, type TextInput, type TraceInput } from './call';

export type Maip2Options = Arguments<typeof MAIP2_PARAMETERS> & Partial<Record<CardKey, TextInput>> & InOut;

/**
 * Puts a marine line's geometry into its trace headers.
 * @example
 * const shots = { data: new Float32Array(2 * 3 * 4), shape: [2, 3, 4] };
 * const line = await maip2(shots, { metric: true, groupInterval: 25, sourceInterval: 25, firstDistance: 150, lastDistance: 100 });
 * line.headers.DphInd; // 1, 2, 3, 3, 4, 5
 */
export function maip2<const Given extends Maip2Options>(
  input: TraceInput,
  options: Given,
  settings: CallSettings = {},
): Promise<Outcome<Given, TraceResult>> {
  const keys = CARD_KEYS.filter((key) => options?.[key] !== undefined);
  const named = Object.fromEntries(keys.map((key) => [key, key]));
  const table = {
    ...MAIP2_PARAMETERS,
    ...Object.fromEntries(CARD_KEYS.map((key) => [key, { type: 'text' } as const])),
  };
  return call('maip2', table, { ...options, ...named }, settings, async (run) => {
    const inputs = {
      traces: () => run.traces('input', input),
      deck: (key: string) => run.deck(key, options[key as CardKey] as TextInput),
    };
    await indexLine(inputs, run.output, run.given as Maip2Parameters, run);
  });
}
