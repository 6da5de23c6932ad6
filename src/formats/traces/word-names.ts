// The ways in which a user names a trace header word: as USP does, as Seismic Unix does, or by its SEG-Y byte.
import type { HeaderField, Layout, WordPlace } from '../../core/codec';
import { UsageError } from '../../core/errors';
import { NUMBER_TYPES, plainPlace } from '../../core/fields';
import { didYouMean } from '../../core/text';
import { TRACE_WORDS, type TraceWord } from '../../core/words';
import { SEGY_FIELDS, SU_FIELDS, TRACE_HEADER_BYTES } from './segy/fields';

// prettier-ignore
const OTHER_NAMES: ReadonlyMap<string, TraceWord> = new Map<string, TraceWord>([
  ['fldr', 'PrRcNm'],   ['tracf', 'PrTrNm'],  ['ep', 'SoPtNm'],      ['cdp', 'DphInd'],    ['nhs', 'FoldNm'],
  ['offset', 'DstSgn'], ['gelev', 'GrpElv'],  ['selev', 'SrPtEl'],   ['sdepth', 'ShtDep'], ['swdep', 'WDepDP'],
  ['sx', 'SrPtXC'],     ['sy', 'SrPtYC'],     ['gx', 'RcPtXC'],      ['gy', 'RcPtYC'],     ['cdpx', 'CDPBCX'],
  ['cdpy', 'CDPBCY'],   ['sstat', 'InStUn'],  ['gstat', 'RcStUn'],   ['tstat', 'ToStAp'],  ['iline', 'LinInd'],
  ['xline', 'DphInd'],  ['inline', 'LinInd'], ['crossline', 'DphInd'], ['cmp', 'DphInd'],  ['channel', 'PrTrNm'],
  ['ffid', 'PrRcNm'],   ['record', 'PrRcNm'], ['fieldrecord', 'PrRcNm'], ['shot', 'SoPtNm'], ['shotpoint', 'SoPtNm'],
]);

/** Every name by which a word may be typed, for near matches. */
export const WORD_NAMES: readonly string[] = [
  ...TRACE_WORDS,
  ...OTHER_NAMES.keys(),
  ...SEGY_FIELDS.map(({ name }) => name),
];

/** These name a meaning more than a byte, so they follow their word to wherever a file keeps it. */
const MOVING_NAMES = ['iline', 'xline', 'cdpx', 'cdpy'];

const plainName = (typed: string): string => typed.toLowerCase().replace(/[-_ ]/g, '');

const isByte = (typed: string): boolean => /^\d+$/.test(typed);

function fieldNamed(typed: string, fields: readonly HeaderField[]): HeaderField | undefined {
  return fields.find(({ name, offset }) => (isByte(typed) ? offset + 1 === Number(typed) : name === plainName(typed)));
}

/** The field of SEG-Y or SU that has this name, or starts at this byte. */
export function standardField(typed: string): HeaderField | undefined {
  return fieldNamed(typed, [...SEGY_FIELDS, ...SU_FIELDS]);
}

/** The USP word that a name or a SEG-Y byte stands for. */
export function wordForName(typed: string): TraceWord | undefined {
  const name = isByte(typed) ? (standardField(typed)?.name ?? '') : plainName(typed);
  return TRACE_WORDS.find((word) => word.toLowerCase() === name) ?? OTHER_NAMES.get(name);
}

export interface LocatedWord {
  /** A USP word in its proper spelling, or else what was typed. */
  label: string;
  describe: string;
  /** Absent for a field that is read as it is stored. */
  word?: TraceWord;
  /** Absent for a USP word that the layout lacks. */
  place?: WordPlace;
}

/** A byte, which may have a type as in `181:ibm`, gives the stored number. A name honours the word's scalar. */
export function locateWord(typed: string, layout: Layout, where: string): LocatedWord {
  const [, name = typed, type] = /^\s*(.*?)(?::(i16|u16|i32|u32|f32|ibm))?\s*$/.exec(typed) ?? [];
  const word = wordForName(name);
  const place = word && layout.places.get(word);
  const label = word?.toLowerCase() === name.toLowerCase() ? word : typed.trim();
  const stored = (field: HeaderField): LocatedWord => ({
    label,
    describe: `${field.name} (byte ${field.offset + 1})`,
    place: plainPlace(field, layout.order),
  });

  const standardBytes = layout.fields.some((field) => field.name === 'ns');
  const field = standardBytes || !isByte(name) ? fieldNamed(name, layout.fields) : undefined;
  if (isByte(name) && standardBytes) {
    const wanted = (type as HeaderField['type'] | undefined) ?? field?.type ?? 'i32';
    const offset = Number(name) - 1;
    if (offset >= 0 && offset + NUMBER_TYPES[wanted].bytes <= TRACE_HEADER_BYTES)
      return stored({ name: field?.name ?? 'a number', offset, type: wanted });
    throw new UsageError(`a word at byte ${name} does not lie inside the 240-byte trace header`, { where });
  }
  if (type) throw new UsageError(`a type such as :${type} goes only with a byte of SEG-Y or SU`, { where });
  const inPlace = field && place?.fields[0]?.offset === field.offset;
  if (field && !inPlace && !(place && MOVING_NAMES.includes(field.name))) return stored(field);
  if (word) return { label, word, place, describe: inPlace ? stored(field).describe : word };
  if (isByte(name) || standardField(name)) {
    throw new UsageError(`the input has no word for ${isByte(name) ? `SEG-Y's byte ${name}` : name}`, {
      where,
      hint: 'Name a USP word, such as LinInd, DphInd or DstSgn.',
    });
  }
  throw new UsageError(`there is no header word "${typed}"`, {
    where,
    hint:
      didYouMean(typed, WORD_NAMES) ?? 'Give a USP name such as DphInd, an SU name such as cdp, or a byte such as 21.',
  });
}
