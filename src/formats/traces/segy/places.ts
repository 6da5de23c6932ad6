// Where the USP words live in the trace header that SEG-Y and SU share.
import type { ByteOrder, Field, Fit, Place, Traces, WordMap } from '../../../core/codec';
import { UsageError } from '../../../core/errors';
import { fits, NUMBER_TYPES, overlaps, plainPlace } from '../../../core/fields';
import { round } from '../../../core/numbers';
import { DEAD, TRACE_WORDS, type TraceWord } from '../../../core/words';
import { fieldAt, TRACE_HEADER_BYTES } from './fields';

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

const ELEVATION_WORDS: readonly TraceWord[] = ['GrpElv', 'CabDep', 'SrPtEl', 'ShtDep', 'WDepDP'];
const COORDINATE_WORDS: readonly TraceWord[] = [
  'SrPtXC',
  'SrPtYC',
  'RcPtXC',
  'RcPtYC',
  'CDPBCX',
  'CDPBCY',
  'SrRcMX',
  'SrRcMY',
];
const ELEVATION_FIELDS = ['gelev', 'selev', 'sdepth', 'gdel', 'sdel', 'swdep', 'gwdep'];
const COORDINATE_FIELDS = ['sx', 'sy', 'gx', 'gy', 'cdpx', 'cdpy'];

/** Unassigned in the standard, so read only when a file says that these words are there. */
export const SPARE_BYTES: ReadonlyMap<TraceWord, number> = new Map([
  ['RecInd', 233],
  ['SrcLoc', 237],
]);

export interface Arrangement {
  fields: readonly Field[];
  order: ByteOrder;
  /** The format's own additions to the shared table; they displace whatever else has their bytes. */
  bytes: ReadonlyMap<TraceWord, number>;
  map: WordMap;
  /** Reading lets two words share bytes; writing cannot. */
  writing: boolean;
}

export function arrangeWords(arrangement: Arrangement): { fields: readonly Field[]; places: Map<TraceWord, Place> } {
  const { order, map, writing } = arrangement;
  const located = new Map<TraceWord, Field>(BYTES.map(([word, byte]) => [word, fieldAt(arrangement.fields, byte)]));
  let { fields } = arrangement;
  const locate = (word: TraceWord, field: Field): void => {
    if (writing) for (const [other, taken] of located) if (overlaps(taken, field)) located.delete(other);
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
  const scaledTogether = (words: readonly TraceWord[], names: readonly string[]): Field[] =>
    fields.filter((field) => {
      const owner = owners.get(field);
      return field.type !== 'f32' && (owner ? words.includes(owner) : names.includes(field.name));
    });
  const groups = [
    { words: ELEVATION_WORDS, scalar: 69, sharing: scaledTogether(ELEVATION_WORDS, ELEVATION_FIELDS) },
    { words: COORDINATE_WORDS, scalar: 71, sharing: scaledTogether(COORDINATE_WORDS, COORDINATE_FIELDS) },
  ];
  const placeOf = (word: TraceWord, field: Field): Place => {
    const group = field.type === 'f32' ? undefined : groups.find(({ words }) => words.includes(word));
    return group
      ? scaledPlace(field, fieldAt(arrangement.fields, group.scalar), group.sharing, order)
      : plainPlace(field, order);
  };
  const places = new Map([...located].map(([word, field]) => [word, placeOf(word, field)]));
  addDerivedWords(places, fieldAt(arrangement.fields, 29), order);
  return { fields, places };
}

function addDerivedWords(places: Map<TraceWord, Place>, traceCode: Field, order: ByteOrder): void {
  const derive = (word: TraceWord, base: Place | undefined, make: (base: Place) => Place): void => {
    if (base && !places.has(word)) places.set(word, make(base));
  };
  derive('CabDep', places.get('GrpElv'), depthBelow);
  derive('DstUsg', places.get('DstSgn'), sizeOf);
  derive('RecNum', places.get('PrRcNm'), whereZero);
  derive('TrcNum', places.get('PrTrNm'), whereZero);
  derive('StaCor', plainPlace(traceCode, order), deadMark);
}

const depthBelow = (elevation: Place): Place => ({
  fields: elevation.fields,
  get: (traces, index) => Math.max(0, -elevation.get(traces, index)),
  set(traces, index, depth) {
    const held = elevation.get(traces, index);
    return depth !== 0 || held < 0 ? elevation.set(traces, index, -depth) : 'exact';
  },
});

const sizeOf = (signed: Place): Place => ({
  fields: signed.fields,
  get: (traces, index) => Math.abs(signed.get(traces, index)),
  set: (traces, index, size) => (signed.get(traces, index) === 0 ? signed.set(traces, index, size) : 'exact'),
});

/** RecNum and TrcNum are read from the records themselves, and written only where no field number is. */
const whereZero = (permanent: Place): Place => ({
  fields: [],
  get: permanent.get,
  set: (traces, index, value) => (permanent.get(traces, index) === 0 ? permanent.set(traces, index, value) : 'exact'),
});

const deadMark = (code: Place): Place => ({
  fields: code.fields,
  get: (traces, index) => (code.get(traces, index) === 2 ? DEAD : 0),
  set(traces, index, value) {
    if (value === DEAD) return code.set(traces, index, 2);
    if (code.get(traces, index) === 2) code.set(traces, index, 1);
    return value === 0 ? 'exact' : 'lost';
  },
});

/** Makes the words in the spare bytes tell when they cover a value that another program left there. */
export function guardSpareBytes(places: Map<TraceWord, Place>, words: Iterable<TraceWord>): void {
  for (const word of words) {
    const place = places.get(word);
    if (!place) continue;
    places.set(word, {
      ...place,
      set(traces, index, value) {
        const held = place.get(traces, index);
        const fit = place.set(traces, index, value);
        return held !== 0 && held !== value && fit !== 'overflow' ? 'covered' : fit;
      },
    });
  }
}

// Coordinates and elevations are whole numbers with a power of ten that several fields share.

const SCALARS: readonly number[] = [1, -10, -100, -1000, -10000];

export function isScalar(scalar: number): boolean {
  return scalar === 0 || SCALARS.some((valid) => Math.abs(valid) === Math.abs(scalar));
}

/** Negative divides and positive multiplies; 0 and junk mean 1. */
export function applyScalar(stored: number, scalar: number): number {
  if (scalar === 1 || scalar === 0 || !isScalar(scalar)) return stored;
  return scalar < 0 ? stored / -scalar : stored * scalar;
}

function removeScalar(value: number, scalar: number): number {
  if (scalar === 1 || scalar === 0 || !isScalar(scalar)) return value;
  return scalar < 0 ? value * -scalar : value / scalar;
}

function keeps(value: number, scalar: number): boolean {
  const stored = removeScalar(value, scalar);
  return fits('i32', stored) && Math.abs(stored - round(stored)) < 1e-6;
}

/** A word in `field`, whose scalar also governs the fields in `sharing`. */
function scaledPlace(field: Field, scalarField: Field, sharing: readonly Field[], order: ByteOrder): Place {
  const own = plainPlace(field, order);
  const scalar = plainPlace(scalarField, order);
  const others = sharing.filter(({ offset }) => offset !== field.offset).map((other) => plainPlace(other, order));

  /** The coarsest scalar that keeps the value, else the finest that holds it; the other fields must survive. */
  function choose(traces: Traces, index: number, value: number, current: number): number | undefined {
    let best: number | undefined;
    for (const candidate of SCALARS) {
      let usable = fits(field.type, round(removeScalar(value, candidate)));
      for (const other of others) usable &&= keeps(applyScalar(other.get(traces, index), current), candidate);
      if (!usable) continue;
      if (keeps(value, candidate)) return candidate;
      best = candidate;
    }
    return best;
  }

  function set(traces: Traces, index: number, value: number): Fit {
    const current = scalar.get(traces, index);
    const chosen = isScalar(current) && keeps(value, current) ? current : choose(traces, index, value, current);
    if (chosen === undefined) return own.set(traces, index, removeScalar(value, current));
    if (chosen !== current) {
      for (const other of others) {
        other.set(traces, index, removeScalar(applyScalar(other.get(traces, index), current), chosen));
      }
      scalar.set(traces, index, chosen);
    }
    if (own.set(traces, index, removeScalar(value, chosen)) === 'overflow') return 'overflow';
    // A ten-thousandth of a metre is not worth a warning.
    return chosen === -10000 || keeps(value, chosen) ? 'exact' : 'rounded';
  }

  return {
    fields: [field],
    get: (traces, index) => applyScalar(own.get(traces, index), scalar.get(traces, index)),
    set,
  };
}
