// What happens to a header value that its place cannot hold.
import type { Codec, HeaderField, Fit, Layout, WordPlace, Traces } from '../core/codec';
import { WHOLE_FIELDS } from '../core/columns';
import { UspError } from '../core/errors';
import { NUMBER_TYPES } from '../core/fields';
import type { Messages } from '../core/host';
import { round } from '../core/numbers';
import type { TraceWord } from '../core/words';

export type WordWriter = (traces: Traces & { first: number }, index: number, value: number) => void;

/** A wrong identifier or distance would send a trace to the wrong place, so these stop the run. */
const IDENTIFIERS: readonly TraceWord[] = ['LinInd', 'DphInd', 'RecInd', 'DstSgn', 'SoPtNm', 'PrRcNm', 'PrTrNm'];
/** Readers go by position, so these may wrap. */
const COUNTERS: readonly TraceWord[] = ['RecNum', 'TrcNum'];

export interface OverflowPolicy {
  /** `--overflow wrap`. */
  wrapIdentifiers: boolean;
  /** Words that a command documents as wrapping. */
  wrapping: readonly TraceWord[];
  /** Words whose fractions may go without a warning. */
  rounding?: readonly TraceWord[];
}

export class WordWriters {
  readonly #unplaced = new Set<string>();
  /** Words with no place that hold only what the command worked out, and so can be worked out again. */
  readonly #derived = new Set<string>();
  readonly #rounded = new Set<string>();
  readonly #warned = new Set<string>();

  constructor(
    private readonly layout: Layout,
    private readonly name: string,
    private readonly policy: OverflowPolicy,
    private readonly messages: Messages,
  ) {}

  /** `supplied`: its values come from the input or the user. */
  get(word: TraceWord, supplied: boolean = true): WordWriter {
    const place = this.layout.places.get(word);
    const unplaced = supplied ? this.#unplaced : this.#derived;
    if (!place) return (_traces, _index, value) => void (value !== 0 && unplaced.add(word));
    const rounds = this.policy.rounding?.includes(word) ?? false;
    const write: WordWriter = (traces, index, value) => {
      const fit = place.set(traces, index, value);
      if (fit === 'exact' || (rounds && fit === 'rounded')) return;
      if (fit === 'lost') unplaced.add(word);
      else this.#misfit(fit, word, place, traces, index, value);
    };
    const whole = WHOLE_FIELDS.get(place.set);
    if (whole) WHOLE_FIELDS.set(write, whole);
    return write;
  }

  unplaced(words: readonly string[], supplied: boolean = true): void {
    for (const word of words) (supplied ? this.#unplaced : this.#derived).add(word);
  }

  rounded(word: string): void {
    this.#rounded.add(word);
  }

  /** A word has taken the place of other values. */
  covered(word: TraceWord, { name, offset }: HeaderField): void {
    const field = name.startsWith('uint') ? '' : ` (${name})`;
    this.#once(
      word,
      () => `${word} replaces other values at byte ${offset + 1}${field}; @{map} ${word}=BYTE puts it elsewhere`,
    );
  }

  /** Gives the warnings that gather several words, and returns what is worth only a listing. */
  report({ name, samplesOnly }: Codec): string | undefined {
    const list = (words: Iterable<string>): string => [...words].join(', ');
    if (this.#rounded.size > 0 && !samplesOnly)
      this.messages.warn(`${name} output holds whole numbers, so these are rounded: ${list(this.#rounded)}`);
    if (this.#unplaced.size > 0 && !samplesOnly)
      this.messages.warn(`${name} output has no place for ${list(this.#unplaced)}`);
    const quiet = new Set([...this.#derived, ...(samplesOnly ? this.#unplaced : [])]);
    return quiet.size > 0 ? `${name} output leaves out ${list(quiet)}` : undefined;
  }

  #misfit(
    fit: Fit,
    word: TraceWord,
    place: WordPlace,
    traces: Traces & { first: number },
    index: number,
    value: number,
  ): void {
    if (fit === 'rounded') this.#rounded.add(word);
    else if (fit === 'covered') this.covered(word, place.fields[0]);
    else this.#overflow(word, place, traces, index, value);
  }

  #overflow(word: TraceWord, place: WordPlace, traces: Traces & { first: number }, index: number, value: number): void {
    const bits = 8 * NUMBER_TYPES[place.fields[0]?.type ?? 'i32'].bytes;
    const what = (): string =>
      `${word} is ${value} at trace ${traces.first + index + 1}, which does not fit its ${bits} bits`;
    const identifier = IDENTIFIERS.includes(word);
    if (identifier && !this.policy.wrapIdentifiers) {
      throw new UspError(what(), {
        where: this.name,
        hint: `${bits < 32 ? 'Write SEG-Y instead (@{format} segy), or let' : 'Let'} it wrap around with @{overflow} wrap.`,
      });
    }
    const wraps = identifier || COUNTERS.includes(word) || this.policy.wrapping.includes(word);
    const wrapped = (round(value) << (32 - bits)) >> (32 - bits);
    if (!wraps || place.set(traces, index, wrapped) === 'overflow') place.set(traces, index, 0);
    this.#once(word, () => `${what()}, so such values ${wraps ? 'wrap around' : 'are stored as 0'}`);
  }

  #once(word: TraceWord, message: () => string): void {
    if (!this.#warned.has(word)) this.messages.warn(message());
    this.#warned.add(word);
  }
}
