// The header words that a sort goes by.
import type { RecordKey } from '../../core/codec';
import { UsageError } from '../../core/errors';
import type { WordReader } from '../../core/traces';
import { locateWord, wordForName } from '../../formats/traces/word-names';
import type { TraceReader } from '../../streams/reader';

export interface SortKey extends RecordKey {
  /** As the user wrote it. */
  label: string;
  /** Rises along the output. What is not a number comes last. */
  rank: WordReader;
}

const DIRECTIONS = /^([+-]?)(.*?)(?::(asc|desc))?$/i;

function keyOf(typed: string, input: TraceReader, isFirst: boolean): SortKey {
  const [, sign, name = '', direction = ''] = DIRECTIONS.exec(typed) ?? [];
  const { label, word, describe, place: located } = locateWord(name, input.layout, '@{by}');
  const place = word === 'RecNum' && !input.stores(word) ? (input.rule.key?.place ?? located) : located;
  if (!place)
    throw new UsageError(`${input.name} has no ${label}`, {
      where: '@{by}',
      hint: input.codec.movableWords
        ? `Say where it is with @{map} ${word}=BYTE.`
        : 'usp scan lists the words that it has.',
    });
  // The first key marks the records, so it must go with the trace; the others may be its position in the input.
  const read = isFirst ? place.get : input.namedWord(name, '@{by}').read;
  const factor = sign === '-' || direction.toLowerCase() === 'desc' ? -1 : 1;
  const byte = String((place.fields[0]?.offset ?? 0) + 1);
  const owner = [word, wordForName(byte)].find(
    (each) => each && input.layout.places.get(each)?.fields[0] === place.fields[0],
  );
  return {
    name: (place.fields.length > 0 ? owner : word) ?? byte,
    label,
    describe,
    place,
    rank(batch, index) {
      const value = read(batch, index);
      return Number.isNaN(value) ? Infinity : factor * value;
    },
  };
}

export function keysOf(lists: readonly string[], input: TraceReader): SortKey[] {
  const typed = lists.flatMap((list) => list.split(/[\s,]+/)).filter(Boolean);
  if (typed.length > 0) return typed.map((each, nth) => keyOf(each, input, nth === 0));
  throw new UsageError('@{by} names no header word', { hint: 'Write it as @{by=cdp,offset}.' });
}
