// What a row of a log and a source record of a P1/90 have in common.
import { UsageError } from '../../core/errors';
import { didYouMean } from '../../core/text';
import type { CableSummary, ShotFacts } from '../../geophysics/marine/navigation';

export interface PositionRow extends ShotFacts {
  /** In its file. */
  line: number;
  record?: number;
  /** Undefined for a record that is no shot. */
  point?: number;
  x?: number;
  y?: number;
  /** Degrees north and east. */
  latitude?: number;
  longitude?: number;
  cable?: CableSummary;
}

export interface NavChoice {
  line?: string;
  source?: string;
  streamer?: string;
}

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
