import type { NumberType, WordMap } from '../../core/codec';
import { UsageError } from '../../core/errors';
import { LINE_WORDS, TRACE_WORDS, wordNamed } from '../../core/words';
import { standardField, wordForName } from './word-names';

const MOVABLE = [...TRACE_WORDS, ...LINE_WORDS, 'NumTrc', 'NumSmp', 'SmpInt', 'TmMsFS'];

/** `--map LinInd=9 --map xline=cdp:i16`, or the same with commas between. */
export function parseWordMap(given: readonly string[]): WordMap {
  const map = new Map<string, { byte: number; type?: NumberType }>();
  for (const item of given.flatMap((text) => text.split(','))) {
    const [, typed, at = '', type] = /^\s*([\w-]+)=(\w+)(?::(i16|u16|i32|u32|f32|ibm))?\s*$/i.exec(item) ?? [];
    const byte = /^\d{1,4}$/.test(at) ? Number(at) : (standardField(at)?.offset ?? -1) + 1;
    if (!typed || byte < 1) {
      throw new UsageError(`"${item}" is not WORD=BYTE or WORD=BYTE:TYPE`, {
        where: '@{map}',
        hint: 'Bytes count from 1, and the types are i16, u16, i32, u32, f32 and ibm: @{map} LinInd=9 @{map} DphInd=21:i32',
      });
    }
    const word = wordForName(typed) ?? wordNamed(typed, MOVABLE, '@{map}');
    if (word === 'TmMsFS' && byte > 237)
      throw new UsageError('TmMsFS must lie inside the trace header', { where: '@{map}' });
    if (map.has(word)) throw new UsageError(`${word} is given twice`, { where: '@{map}', hint: 'Keep one.' });
    map.set(word, { byte, type: type?.toLowerCase() as NumberType | undefined });
  }
  return map;
}
