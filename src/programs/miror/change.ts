// What a run of miror does to each record.
import type { Context } from '../../core/context';
import { UsageError, UspError } from '../../core/errors';
import type { ParameterTable, Values } from '../../core/parameters';
import {
  defaultSize,
  defaultSizeBehind,
  lastMirror,
  paddingOf,
  type Mirror,
  type Padding,
} from '../../geophysics/padding/mirror';
import type { TraceReader } from '../../streams/reader';
import { RANGE_PARAMETERS } from '../../streams/trace-context';

export const MIROR_PARAMETERS = {
  ...RANGE_PARAMETERS,
  // Removal reads these three back from the history, so their short spellings are part of the file format.
  size: { type: 'integer', min: 0, legacy: ['n'] },
  mode: { type: 'integer', min: 0, max: 1, legacy: ['md'] },
  remove: { type: 'flag', legacy: ['R'] },
  distances: { type: 'integer', min: 0, max: 1, default: 0 },
} as const satisfies ParameterTable;

export type MirorParameters = Values<typeof MIROR_PARAMETERS>;

/** Traces added at each end; negative when they are removed. */
export interface Change extends Padding {
  growth: number;
  /** The shortest record that it can be applied to. */
  needs: number;
  continueDistances: boolean;
}

function mirrorToUndo({ size, mode }: MirorParameters, input: TraceReader, context: Context): Mirror {
  const recorded = lastMirror(input.header.history);
  if (recorded) {
    if (size !== undefined || mode !== undefined)
      context.note('@{remove} takes @{size} and @{mode} from the history, not from the command line');
    return recorded;
  }
  if (input.codec.keepsHistory) {
    throw new UspError('its history has no miror run left to undo', {
      where: input.name,
      hint: 'usp scan shows the history.',
    });
  }
  if (!size)
    context.note(
      `${input.codec.name} has no history, so the mirror is taken to have had the default size; @{size} gives another`,
    );
  return { size: size || undefined, frontOnly: mode === 1 };
}

export function chooseChange(given: MirorParameters, input: TraceReader, context: Context): Change {
  const longest = input.knownIndex?.longest ?? input.rule.longestSeen;
  const { size: stated, frontOnly } = given.remove
    ? mirrorToUndo(given, input, context)
    : { size: given.size, frontOnly: given.mode === 1 };
  const size = stated || (given.remove ? defaultSizeBehind(longest, frontOnly) : defaultSize(longest));
  if (size === undefined) {
    throw new UspError(`no mirror of the default size gives records of ${longest} traces`, {
      where: input.name,
      hint: input.codec.keepsHistory
        ? 'Traces have been added or removed since.'
        : 'Give the @{size} and @{mode} that were used.',
    });
  }
  if (given.remove && given.distances)
    context.note('@{distances} has no effect with @{remove}: the traces that remain have their own distances');
  context.resolve({ size, mode: frontOnly ? 1 : 0, distances: given.remove ? undefined : given.distances });

  const { front, back } = paddingOf(size, frontOnly);
  const change: Change = given.remove
    ? { front: -front, back: -back, growth: -front - back, needs: size + front + back, continueDistances: false }
    : { front, back, growth: front + back, needs: size, continueDistances: given.distances === 1 };
  if (input.knownIndex && longest < change.needs && !(given.remove && input.header.tracesPerRecord === undefined))
    throw tooShort(change, input.name, 'its records hold', longest);
  return change;
}

export function tooShort({ growth, needs }: Change, where: string, subject: string, length: number): UspError {
  if (growth >= 0)
    return new UsageError(`@{size} is ${needs}, but ${subject} only ${length} traces`, {
      where,
      hint: `Use @{size=${length}} or less.`,
    });
  return new UspError(`${subject} ${length} traces, but the mirror that is to be removed left at least ${needs}`, {
    where,
    hint: 'Traces have been removed since, or the records are not the same; @{recordKey} says what a record is.',
  });
}

/** A record that is too short for the whole mirror gets the largest that it can hold. Undefined if no such mirror gave this length. */
export function changeFor(change: Change, length: number): Change | undefined {
  if (length >= change.needs) return change;
  const ends = change.back === 0 ? 1 : 2;
  const size = change.growth >= 0 ? length : (length + ends) / (1 + ends);
  if (!Number.isInteger(size)) return undefined;
  const front = Math.sign(change.growth) * (size - 1);
  return { ...change, front, back: (ends - 1) * front, growth: ends * front, needs: length };
}
