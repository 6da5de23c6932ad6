// Chooses among the lines, sources or streamers of a file of navigation.
import { UsageError } from '../../core/errors';
import { didYouMean } from '../../core/text';
import type { NavChoice } from './format';

const MOST_NAMED = 30;

/** Refuses a file that holds several of a kind unless one of them is chosen. */
export function chooseOne(where: string, kind: keyof NavChoice, found: ReadonlySet<string>, chosen?: string): void {
  const names = [...found];
  const list = names.slice(0, MOST_NAMED).join(', ') + (names.length > MOST_NAMED ? ' and more' : '');
  if (chosen === undefined && names.length > 1)
    throw new UsageError(`it holds ${names.length} ${kind}s: ${list}`, {
      where,
      hint: `A 2D line has one. Choose it, as with @{${kind}} ${names[0]}.`,
    });
  if (chosen === undefined || names.some((name) => name.toLowerCase() === chosen.toLowerCase())) return;
  throw new UsageError(
    `it has no ${kind} ${chosen}${names.length > 0 ? `, only ${list}` : `, and names no ${kind}s`}`,
    {
      where,
      hint: didYouMean(chosen, names) ?? `Check @{${kind}}.`,
    },
  );
}
