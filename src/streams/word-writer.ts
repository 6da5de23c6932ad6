// What happens to a header value that its place cannot hold.
import type { Fit, Layout, Place, Traces } from '../core/codec';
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
}

export class WordWriters {
  readonly #unplaced = new Set<string>();
  readonly #rounded = new Set<string>();
  readonly #warned = new Set<string>();

  constructor(
    private readonly layout: Layout,
    private readonly name: string,
    private readonly policy: OverflowPolicy,
    private readonly messages: Messages,
  ) {}

  get(word: TraceWord): WordWriter {
    const place = this.layout.places.get(word);
    if (!place) return (_traces, _index, value) => void (value !== 0 && this.#unplaced.add(word));
    return (traces, index, value) => {
      const fit = place.set(traces, index, value);
      if (fit !== 'exact') this.#misfit(fit, word, place, traces, index, value);
    };
  }

  unplaced(words: readonly string[]): void {
    for (const word of words) this.#unplaced.add(word);
  }

  /** The warnings that gather several words. */
  report(format: string): void {
    const list = (words: Set<string>): string => [...words].join(', ');
    if (this.#rounded.size > 0)
      this.messages.warn(`${format} output holds whole numbers, so these are rounded: ${list(this.#rounded)}`);
    if (this.#unplaced.size > 0) this.messages.warn(`${format} output has no place for ${list(this.#unplaced)}`);
  }

  #misfit(
    fit: Fit,
    word: TraceWord,
    place: Place,
    traces: Traces & { first: number },
    index: number,
    value: number,
  ): void {
    if (fit === 'rounded') this.#rounded.add(word);
    else if (fit === 'lost') this.#unplaced.add(word);
    else if (fit === 'covered')
      this.#once(
        word,
        () =>
          `${word} replaces other values at byte ${place.fields[0].offset + 1}; @{map} ${word}=BYTE puts it elsewhere`,
      );
    else this.#overflow(word, place, traces, index, value);
  }

  #overflow(word: TraceWord, place: Place, traces: Traces & { first: number }, index: number, value: number): void {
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
