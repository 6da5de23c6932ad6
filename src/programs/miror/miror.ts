// Works out what a run of miror does to each record.
import type { Run } from '../../cli/run';
import { UsageError, UspError } from '../../core/errors';
import {
  defaultSize,
  defaultSizeBehind,
  lastMirror,
  paddingOf,
  type Mirror,
  type Padding,
} from '../../geophysics/padding/mirror';
import type { TraceReader } from '../../streams/reader';

interface Given {
  size?: number;
  mode?: number;
  distances: number;
  remove: boolean;
}

/** Traces added at each end; negative when they are removed. */
export interface Change extends Padding {
  growth: number;
  /** The shortest record that it can be applied to. */
  needs: number;
  continueDistances: boolean;
}

function mirrorToUndo({ size, mode }: Given, input: TraceReader, run: Run): Mirror {
  const recorded = lastMirror(input.header.history);
  if (recorded) {
    if (size !== undefined || mode !== undefined)
      run.note('-R takes -n and -md from the history, not from the command line');
    return recorded;
  }
  if (input.codec.keepsHistory) {
    throw new UspError('its history has no miror run left to undo', {
      where: input.name,
      hint: 'usp scan shows the history.',
    });
  }
  if (!size)
    run.note(
      `${input.codec.name} has no history, so the mirror is taken to have had the default size; -n gives another`,
    );
  return { size: size || undefined, frontOnly: mode === 1 };
}

export function chooseChange(given: Given, input: TraceReader, run: Run): Change {
  const longest = input.knownIndex?.longest ?? input.rule.longestSeen;
  const { size: stated, frontOnly } = given.remove
    ? mirrorToUndo(given, input, run)
    : { size: given.size, frontOnly: given.mode === 1 };
  const size = stated || (given.remove ? defaultSizeBehind(longest, frontOnly) : defaultSize(longest));
  if (size === undefined) {
    throw new UspError(`no mirror of the default size gives records of ${longest} traces`, {
      where: input.name,
      hint: input.codec.keepsHistory
        ? 'Traces have been added or removed since.'
        : 'Give the -n and -md that were used.',
    });
  }
  if (given.remove && given.distances)
    run.note('-d has no effect with -R: the traces that remain have their own distances');
  run.resolve({ size, mode: frontOnly ? 1 : 0, distances: given.remove ? undefined : given.distances });

  const { front, back } = paddingOf(size, frontOnly);
  const change: Change = given.remove
    ? { front: -front, back: -back, growth: -front - back, needs: size + front + back, continueDistances: false }
    : { front, back, growth: front + back, needs: size, continueDistances: given.distances === 1 };
  if (input.knownIndex && longest < change.needs) throw tooShort(change, input.name, 'its records hold', longest);
  return change;
}

export function tooShort({ growth, needs }: Change, where: string, subject: string, length: number): UspError {
  if (growth >= 0)
    return new UsageError(`-n is ${needs}, but ${subject} only ${length} traces`, {
      where,
      hint: `Use -n${length} or less.`,
    });
  return new UspError(`${subject} ${length} traces, but the mirror that is to be removed left at least ${needs}`, {
    where,
    hint: 'Traces have been removed since, or the records are not the same; --record-key says what a record is.',
  });
}
