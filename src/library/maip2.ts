import type { Arguments } from '../core/parameters';
import { indexLine } from '../programs/maip2/maip2';
import {
  CARD_KEYS,
  DELIVERY_KEYS,
  FROM_HEADERS,
  MAIP2_PARAMETERS,
  type CardKey,
  type DeliveryKey,
  type Maip2Parameters,
} from '../programs/maip2/settings';
import type { TraceResult } from './arrays';
import { call, type CallSettings, type InOut, type Outcome, type TextInput, type TraceInput } from './call';

export type Maip2Options = Arguments<typeof MAIP2_PARAMETERS> &
  Partial<Record<CardKey | DeliveryKey, TextInput>> &
  InOut;

const TEXT_KEYS = [...CARD_KEYS, ...DELIVERY_KEYS];

/**
 * Puts a marine line's geometry into its trace headers.
 * @example
 * const shots = { data: new Float32Array(2 * 3 * 4), shape: [2, 3, 4] };
 * const line = await maip2(shots, { metric: true, groupInterval: 25, sourceInterval: 25, firstDistance: 150, lastDistance: 100 });
 * line.headers.DphInd; // 1, 2, 3, 3, 4, 5
 * const log = 'record,shot point\n1,101\n2,103';
 * const nav = 'shot point,x,y\n101,5000,800\n102,5025,800\n103,5050,800';
 * const placed = await maip2(shots, { shots: log, nav, metric: true, firstDistance: 150, lastDistance: 100 });
 * placed.headers.RcPtXC; // 4850, 4875, 4900, 4900, 4925, 4950
 */
export function maip2<const Given extends Maip2Options>(
  input: TraceInput,
  options: Given,
  settings: CallSettings = {},
): Promise<Outcome<Given, TraceResult>> {
  const keys = TEXT_KEYS.filter((key) => options?.[key] !== undefined && options[key] !== FROM_HEADERS);
  const named = Object.fromEntries(keys.map((key) => [key, key]));
  const table = {
    ...MAIP2_PARAMETERS,
    ...Object.fromEntries(TEXT_KEYS.map((key) => [key, { type: 'text' } as const])),
  };
  return call('maip2', table, { ...options, ...named }, settings, async (run) => {
    const inputs = {
      traces: () => run.traces('input', input),
      deck: (key: string) => run.deck(key, options[key as CardKey] as TextInput),
      source: async (key: string) => run.source(key, options[key as DeliveryKey] as TextInput),
    };
    await indexLine(inputs, run.output, run.given as Maip2Parameters, run);
  });
}
