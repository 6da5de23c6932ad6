// Carries trace headers from one layout to another.
import type { Field, Layout, Place } from '../core/codec';
import { NUMBER_TYPES } from '../core/fields';
import type { WordReader } from '../core/traces';
import { TRACE_WORDS, type TraceWord } from '../core/words';
import type { Batch } from './batch';
import type { TraceReader } from './reader';
import type { WordWriter, WordWriters } from './word-writer';

const widthOf = (field: Field): number => NUMBER_TYPES[field.type].bytes;

const hasBits = (bytes: Uint8Array, field: Field): boolean =>
  bytes.subarray(field.offset, field.offset + widthOf(field)).some(Boolean);

interface CarriedWord {
  fields: readonly Field[];
  read: WordReader;
  write: WordWriter;
  target?: Place;
}

/** Fields that both layouts have are copied whole; other words go by their USP names; the rest is watched for loss. */
export class HeaderCopy {
  /** For each target byte that is copied: its offset, then the source's. */
  readonly #moves: Int32Array;
  readonly #words: CarriedWord[] = [];
  readonly #left: Field[];
  /** The source's header bits that were ever set, those that always were, and those set in the latest batch. */
  readonly #ever: Uint8Array;
  readonly #always: Uint8Array;
  readonly #latest: Uint8Array;

  constructor(reader: TraceReader, to: Layout, sameFormat: boolean, owned: readonly TraceWord[], writers: WordWriters) {
    const from = reader.layout;
    const targets = new Map(to.fields.map((field) => [`${field.name} ${field.type}`, field]));
    const moves: number[] = [];
    const copied = new Set<Field>();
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
      this.#words.push({ fields, read: reader.word(word), write: writers.get(word), target: to.places.get(word) });
    }
    this.#left = from.fields.filter(
      (field) => !carried.has(field) && (field.role === undefined || field.role === 'line'),
    );
    // A sample count or interval that differs is a wrong header, not a value.
    this.#left = this.#left.filter(({ name }) => name !== 'ns' && name !== 'dt');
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
    for (const { fields, read, write, target: place } of this.#words) {
      // Most words are 0 throughout, as the cleared target already is.
      const empty = fields.length > 0 && !fields.some((field) => hasBits(this.#latest, field));
      if (empty && read(source, first) === 0 && !place?.get(target, 0)) continue;
      for (let at = 0; at < target.count; at++) write(target, at, read(source, first + at));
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
