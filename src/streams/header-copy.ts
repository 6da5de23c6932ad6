// Carries trace headers from one layout to another.
import type { HeaderField, Layout, WordPlace } from '../core/codec';
import { NUMBER_TYPES, plainPlace } from '../core/fields';
import type { WordReader } from '../core/traces';
import { numberWord, TRACE_WORDS, type TraceWord } from '../core/words';
import { DEPTH_CODE } from '../formats/traces/segy/fields';
import { applyScalar, SCALED } from '../formats/traces/segy/scalars';
import type { Batch } from './batch';
import type { TraceReader } from './reader';
import type { WordWriter, WordWriters } from './word-writer';

const widthOf = (field: HeaderField): number => NUMBER_TYPES[field.type].bytes;

const hasBits = (bytes: Uint8Array, field: HeaderField): boolean =>
  bytes.subarray(field.offset, field.offset + widthOf(field)).some(Boolean);

interface CarriedWord {
  fields: readonly HeaderField[];
  read: WordReader;
  write: WordWriter;
  target?: WordPlace;
  /** The source's value in the field that the word takes, where that is another word's. */
  displaced?: { word: TraceWord; field: HeaderField; read: WordPlace['get'] };
}

/** A field that goes nowhere, or nearly so, and the values in it that say nothing more than the output does. */
interface WatchedCode {
  label: string;
  read: WordPlace['get'];
  plain: readonly number[];
}

/** The sampling and the start are the line's, and reach the output by way of its codec. */
const SAMPLING_FIELDS: readonly string[] = ['ns', 'dt', 'delrt', 'scalt', 'f1'];

const named = ({ fields }: Layout, name: string): HeaderField | undefined =>
  fields.find((field) => field.name === name);

function watchedCodes({ layout, header }: TraceReader, to: Layout): WatchedCode[] {
  const codes = [
    ['trid', 'trace codes', [0, 1, 2, DEPTH_CODE]],
    ['counit', 'coordinate units that vary', [0, 1, numberWord(header.words, 'CrdUnt')]],
  ] as const;
  return codes.flatMap(([name, what, plain]) => {
    const field = named(layout, name);
    if (!field || named(to, name)) return [];
    return [{ label: `${what} (${name}, byte ${field.offset + 1})`, read: plainPlace(field, layout.order).get, plain }];
  });
}

/** SU has SEG-Y's times without their scalar, so it is applied on the way. */
function timeScaler(from: Layout, to: Layout, writers: WordWriters): HeaderCopy['copy'] | undefined {
  const scalarField = named(from, 'scalt');
  if (!scalarField || named(to, 'scalt')) return undefined;
  const scalar = plainPlace(scalarField, from.order);
  const times = SCALED.times.fields.flatMap((name) => {
    const field = name === 'delrt' ? undefined : named(to, name);
    return field ? [{ label: `${name} (byte ${field.offset + 1})`, place: plainPlace(field, to.order) }] : [];
  });
  return (source, first, target) => {
    for (let at = 0; at < target.count; at++) {
      const power = scalar.get(source, first + at);
      if (power === 0 || power === 1) continue;
      for (const { label, place } of times) {
        const fit = place.set(target, at, applyScalar(place.get(target, at), power));
        if (fit === 'rounded') writers.rounded(label);
        if (fit !== 'overflow') continue;
        place.set(target, at, 0);
        writers.unplaced([label]);
      }
    }
  };
}

/** Fields that both layouts have are copied whole; other words go by their USP names; the rest is watched for loss. */
export class HeaderCopy {
  /** For each target byte that is copied: its offset, then the source's. */
  readonly #moves: Int32Array;
  readonly #words: CarriedWord[] = [];
  readonly #left: HeaderField[];
  readonly #codes: WatchedCode[];
  readonly #scaleTimes?: HeaderCopy['copy'];
  /** The source's header bits that were ever set, those that always were, and those set in the latest batch. */
  readonly #ever: Uint8Array;
  readonly #always: Uint8Array;
  readonly #latest: Uint8Array;

  constructor(
    reader: TraceReader,
    to: Layout,
    sameFormat: boolean,
    owned: readonly TraceWord[],
    private readonly writers: WordWriters,
    dropped: number = 0,
  ) {
    const from = reader.layout;
    this.#codes = sameFormat ? [] : watchedCodes(reader, to);
    this.#scaleTimes = sameFormat ? undefined : timeScaler(from, to, writers);
    const targets = new Map(to.fields.map((field) => [`${field.name} ${field.type}`, field]));
    const moves: number[] = [];
    const copied = new Set<HeaderField>();
    for (const field of from.fields) {
      const target = targets.get(`${field.name} ${field.type}`);
      if (!target) continue;
      copied.add(field);
      const last = widthOf(field) - 1;
      for (let byte = 0; byte <= last; byte++) {
        moves.push(target.offset + byte, field.offset + (from.order === to.order ? byte : last - byte));
      }
    }
    this.#moves = Int32Array.from(moves);

    const carried = new Set(copied);
    const unplaced = TRACE_WORDS.filter((word) => !to.places.has(word) && reader.stores(word));
    for (const word of sameFormat ? [] : [...to.places.keys(), ...unplaced]) {
      const fields = from.places.get(word)?.fields ?? [];
      const sameField =
        fields.length > 0 &&
        fields.every((field, i) => copied.has(field) && to.places.get(word)?.fields[i]?.name === field.name);
      for (const field of fields) carried.add(field);
      const survives = !to.places.has(word) && fields.every((field) => copied.has(field));
      if (
        sameField ||
        survives ||
        owned.includes(word) ||
        !(reader.stores(word) || word === 'RecNum' || word === 'TrcNum')
      )
        continue;
      const target = to.places.get(word);
      const taken = [...copied].find(({ name }) => name === target?.fields.at(0)?.name);
      const displaces = taken && (word === 'LinInd' || word === 'DphInd');
      const read = reader.word(word);
      const counted = word === 'TrcNum' && dropped > 0 && !reader.stores(word);
      this.#words.push({
        fields,
        read: counted ? (batch, index) => read(batch, index) - dropped : read,
        write: writers.get(word),
        target,
        displaced: displaces ? { word, field: taken, read: plainPlace(taken, from.order).get } : undefined,
      });
    }
    this.#left = from.fields.filter(
      (field) => !carried.has(field) && (field.role === undefined || field.role === 'line'),
    );
    this.#left = this.#left.filter(({ name }) => !SAMPLING_FIELDS.includes(name));
    [this.#ever, this.#always, this.#latest] = [0, 255, 0].map((bits) => new Uint8Array(from.sampleOffset).fill(bits));
  }

  /** Fills a cleared batch from the source's traces, `first` on. */
  copy(source: Batch, first: number, target: Batch): void {
    this.#watch(source, first, first + target.count);
    const from = source.bytes;
    const to = target.bytes;
    const moves = this.#moves;
    for (let at = 0; at < target.count; at++) {
      const start = (first + at) * source.stride;
      const place = at * target.stride;
      for (let i = 0; i < moves.length; i += 2) to[place + moves[i]] = from[start + moves[i + 1]];
    }
    this.#scaleTimes?.(source, first, target);
    this.#watchCodes(source, first, first + target.count);
    for (const { fields, read, write, target: place, displaced } of this.#words) {
      // Most words are 0 throughout, as the cleared target already is.
      const empty = fields.length > 0 && !fields.some((field) => hasBits(this.#latest, field));
      if (empty && read(source, first) === 0 && !place?.get(target, 0)) continue;
      for (let at = 0; at < target.count; at++) write(target, at, read(source, first + at));
      for (let i = first; displaced && i < first + target.count; i++) {
        const held = displaced.read(source, i);
        // A number that only counts the records is no loss.
        const counts = held === source.record[i] + 1 && displaced.field.name === 'fldr';
        if (held !== 0 && held !== read(source, i) && !counts) this.writers.covered(displaced.word, displaced.field);
      }
    }
  }

  /** The source's fields that went nowhere and held a value; for the line's own fields, one that changed. */
  lost(): string[] {
    const changed = this.#ever.map((bits, byte) => bits & ~this.#always[byte]);
    const held = this.#left.filter((field) => hasBits(field.role === 'line' ? changed : this.#ever, field));
    return held.map(({ name, offset }) =>
      name.includes('#') ? name.replace(/#.*/, '') : `${name} (byte ${offset + 1})`,
    );
  }

  #watchCodes(source: Batch, first: number, end: number): void {
    for (const { label, read, plain } of this.#codes) {
      for (let i = first, last = 0; i < end; i++) {
        const code = read(source, i);
        if (code !== last && !plain.includes(code)) this.writers.unplaced([label]);
        last = code;
      }
    }
  }

  #watch({ view, stride }: Batch, first: number, end: number): void {
    const ever = this.#ever;
    const always = this.#always;
    const latest = this.#latest;
    for (let byte = 0; byte < ever.length;) {
      const width = byte + 4 <= ever.length ? 4 : 1;
      let any = 0;
      let all = -1;
      for (let at = first * stride + byte; at < end * stride; at += stride) {
        const bits = width === 4 ? view.getInt32(at, true) : view.getUint8(at);
        any |= bits;
        all &= bits;
      }
      for (let shift = 0; shift < 8 * width; shift += 8, byte++) {
        ever[byte] |= latest[byte] = any >> shift;
        always[byte] &= all >> shift;
      }
    }
  }
}
