// The wells of a call, as the text or bytes of their tables.
import type { Deck } from '../core/deck';
import { UsageError } from '../core/errors';
import type { WellFiles } from '../services/wells';
import { isBytesOrText, type Call, type TextInput } from './call';

export interface WellSources {
  /** Tables of tops or checkshots. */
  wells?: TextInput | readonly TextInput[];
  /** One well's path, or several by the names of their wells. */
  wellPath?: TextInput | Readonly<Record<string, TextInput>>;
}

export async function wellsFrom({ wells = [], wellPath = {} }: WellSources, run: Call<unknown>): Promise<WellFiles> {
  const inputs = [wells].flat();
  if (inputs.length === 0) throw new UsageError('@{wells} is required', { hint: 'Give the text or bytes of a table.' });
  const tables: Deck[] = [];
  const paths: { well?: string; deck: Deck }[] = [];
  for (const [nth, input] of inputs.entries())
    tables.push(await run.deck(inputs.length > 1 ? `wells[${nth}]` : 'wells', input));
  const named = isBytesOrText(wellPath) ? [[undefined, wellPath] as const] : Object.entries(wellPath ?? {});
  for (const [well, input] of named) paths.push({ well, deck: await run.deck('wellPath', input) });
  return { tables, paths };
}
