// Where the USP words live in the trace header that SEG-Y and SU share.
import type { ByteOrder, HeaderField, FileScalar, WordPlace, Traces, WordMap, WriteRequest } from '../../../core/codec';
import { whereEmpty } from '../../../core/columns';
import { UsageError } from '../../../core/errors';
import { isFloat, NUMBER_TYPES, overlaps, plainPlace } from '../../../core/fields';
import { DEAD, TRACE_WORDS, type TraceWord } from '../../../core/words';
import { fieldAt, TRACE_HEADER_BYTES } from './fields';
import { SCALED, ScaledGroup, type ScaledKind } from './scalars';

// prettier-ignore
const BYTES: readonly (readonly [TraceWord, number])[] = [
  ['PrRcNm',   9],
  ['PrTrNm',  13],
  ['SoPtNm',  17],
  ['DphInd',  21],
  ['FoldNm',  33],
  ['DstSgn',  37],
  ['GrpElv',  41],
  ['SrPtEl',  45],
  ['ShtDep',  49],
  ['WDepDP',  61],
  ['SrPtXC',  73],
  ['SrPtYC',  77],
  ['RcPtXC',  81],
  ['RcPtYC',  85],
  ['InStUn',  99],
  ['RcStUn', 101],
  ['ToStAp', 103],
];

/** Unassigned in the standard, so read only when a file says that these words are there. */
export const SPARE_BYTES: ReadonlyMap<TraceWord, number> = new Map([
  ['RecInd', 233],
  ['SrcLoc', 237],
]);

export interface Arrangement {
  fields: readonly HeaderField[];
  order: ByteOrder;
  /** The format's own additions to the shared table; they displace whatever else has their bytes. */
  bytes: ReadonlyMap<TraceWord, number>;
  map: WordMap;
  /** Reading lets two words share bytes; writing cannot. */
  writing: boolean;
  scalars?: WriteRequest['scalars'];
}

export interface ArrangedWords {
  fields: readonly HeaderField[];
  places: Map<TraceWord, WordPlace>;
  /** The first sample's time: byte 109, or where `--map TmMsFS` says. */
  delay: WordPlace;
  /** Brings a trace to the scalars of the whole file. */
  settle(traces: Traces, index: number): void;
}

export function arrangeWords(arrangement: Arrangement): ArrangedWords {
  const { order, map, writing } = arrangement;
  const located = new Map<TraceWord, HeaderField>(
    BYTES.map(([word, byte]) => [word, fieldAt(arrangement.fields, byte)]),
  );
  let { fields } = arrangement;
  const locate = (word: TraceWord, field: HeaderField): void => {
    // Line numbers in the bytes of the bin centre are no coordinates.
    const displaces = (other: TraceWord): boolean =>
      writing || (/^(Lin|Dph)Ind$/.test(word) && other.startsWith('CDPBC') && !map.has(other));
    for (const [other, taken] of located) if (overlaps(taken, field) && displaces(other)) located.delete(other);
    located.set(word, field);
  };
  for (const [word, byte] of arrangement.bytes) locate(word, fieldAt(fields, byte));
  for (const word of TRACE_WORDS) {
    const moved = map.get(word);
    if (!moved) continue;
    const standard = fieldAt(fields, moved.byte);
    // Past byte 180 the standard's own fields are widely reused for four-byte numbers.
    const type = moved.type ?? (standard.offset >= 180 && standard.offset % 4 === 0 ? 'i32' : standard.type);
    const field = type === standard.type ? standard : { name: `byte${moved.byte}`, offset: moved.byte - 1, type };
    if (field.offset + NUMBER_TYPES[type].bytes > TRACE_HEADER_BYTES) {
      throw new UsageError(`${word} at byte ${moved.byte} does not lie inside the 240-byte trace header`, {
        where: '@{map}',
      });
    }
    if (writing && fields.some((other) => ['ns', 'dt'].includes(other.name) && overlaps(other, field))) {
      throw new UsageError(`${word} at byte ${moved.byte} would cover the sample count or interval`, {
        where: '@{map}',
      });
    }
    // The table follows the user's word, so that a change of byte order swaps the right bytes.
    if (!fields.includes(field)) fields = [...fields.filter((other) => !overlaps(other, field)), field];
    locate(word, field);
  }

  const owners = new Map([...located].map(([word, field]) => [field, word]));
  const groupOf = (kind: ScaledKind, file?: FileScalar): ScaledGroup | undefined => {
    const scalar = fieldAt(arrangement.fields, kind.scalarByte);
    // SU has no time scalar, and a mapped word may have taken its bytes.
    if (kind === SCALED.times && (scalar.name !== 'scalt' || !fields.includes(scalar) || owners.has(scalar)))
      return undefined;
    const sharing = fields.filter((field) => {
      const owner = owners.get(field);
      return !isFloat(field.type) && (owner ? kind.words.includes(owner) : kind.fields.includes(field.name));
    });
    const replaced = (file?.replaced ?? []).flatMap((word) => located.get(word === 'CabDep' ? 'GrpElv' : word) ?? []);
    return new ScaledGroup(scalar, sharing, order, file, replaced);
  };
  const depths = groupOf(SCALED.depths, arrangement.scalars?.depths);
  const coordinates = groupOf(SCALED.coordinates, arrangement.scalars?.coordinates);
  const times = groupOf(SCALED.times);
  const placeOf = (word: TraceWord, field: HeaderField): WordPlace | undefined => {
    const among = ({ words }: ScaledKind): boolean => words.includes(word) && !isFloat(field.type);
    if (among(SCALED.depths)) return depths?.lengthPlace(field);
    if (among(SCALED.coordinates)) return coordinates?.lengthPlace(field);
    return among(SCALED.times) ? times?.staticPlace(field) : undefined;
  };
  const places = new Map([...located].map(([word, field]) => [word, placeOf(word, field) ?? plainPlace(field, order)]));
  addDerivedWords(places, fieldAt(arrangement.fields, 29), order);
  const delayField = fieldAt(arrangement.fields, 109);
  const delay = times?.delayPlace(delayField) ?? plainPlace(delayField, order);
  const moved = map.get('TmMsFS');
  return {
    fields,
    places,
    delay: moved
      ? alsoWrittenTo(plainPlace({ name: 'TmMsFS', offset: moved.byte - 1, type: moved.type ?? 'i16' }, order), delay)
      : delay,
    settle(traces, index) {
      depths?.settle(traces, index);
      coordinates?.settle(traces, index);
    },
  };
}

export const alsoWrittenTo = (main: WordPlace, copy: WordPlace): WordPlace => ({
  ...main,
  set(traces, index, value) {
    copy.set(traces, index, value);
    return main.set(traces, index, value);
  },
});

function addDerivedWords(places: Map<TraceWord, WordPlace>, traceCode: HeaderField, order: ByteOrder): void {
  const derive = (word: TraceWord, base: WordPlace | undefined, make: (base: WordPlace) => WordPlace): void => {
    if (base && !places.has(word)) places.set(word, make(base));
  };
  derive('CabDep', places.get('GrpElv'), depthBelow);
  derive('DstUsg', places.get('DstSgn'), sizeOf);
  derive('RecNum', places.get('PrRcNm'), whereZero);
  derive('TrcNum', places.get('PrTrNm'), whereZero);
  derive('StaCor', plainPlace(traceCode, order), deadMark);
}

const depthBelow = (elevation: WordPlace): WordPlace => ({
  fields: elevation.fields,
  get: (traces, index) => Math.max(0, -elevation.get(traces, index)),
  set(traces, index, depth) {
    const held = elevation.get(traces, index);
    return depth !== 0 || held < 0 ? elevation.set(traces, index, -depth) : 'exact';
  },
});

const unlessHeld = (place: WordPlace): WordPlace['set'] =>
  whereEmpty(place, 'kept', (traces, index, value) =>
    place.get(traces, index) === 0 ? place.set(traces, index, value) : 'exact',
  );

const sizeOf = (signed: WordPlace): WordPlace => ({
  fields: signed.fields,
  get: (traces, index) => Math.abs(signed.get(traces, index)),
  set: unlessHeld(signed),
});

/** RecNum and TrcNum are read from the records themselves, and written only where no field number is. */
const whereZero = (permanent: WordPlace): WordPlace => ({ fields: [], get: permanent.get, set: unlessHeld(permanent) });

const deadMark = (code: WordPlace): WordPlace => ({
  fields: code.fields,
  get: (traces, index) => (code.get(traces, index) === 2 ? DEAD : 0),
  set(traces, index, value) {
    if (value === DEAD) return code.set(traces, index, 2);
    if (code.get(traces, index) === 2) code.set(traces, index, 1);
    return value === 0 ? 'exact' : 'lost';
  },
});

/** Makes the words in the spare bytes tell when they cover a value that another program left there. */
export function guardSpareBytes(places: Map<TraceWord, WordPlace>, words: Iterable<TraceWord>): void {
  for (const word of words) {
    const place = places.get(word);
    if (!place) continue;
    places.set(word, {
      ...place,
      set: whereEmpty(place, 'told', (traces, index, value) => {
        const held = place.get(traces, index);
        const fit = place.set(traces, index, value);
        return held !== 0 && held !== value && fit !== 'overflow' ? 'covered' : fit;
      }),
    });
  }
}
