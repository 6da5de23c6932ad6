// Carries each trace's start, which is its delay, into an output.
import type { Created } from '../core/codec';
import type { Messages } from '../core/host';
import { dropFloatNoise } from '../core/numbers';
import type { WordReader } from '../core/traces';
import { DEAD } from '../core/words';
import type { Batch } from './batch';
import type { TraceReader } from './reader';

export interface StartRule {
  /** The output's start, for a trace that starts where the input's first does. */
  start: number;
  /** All traces start there. */
  same: boolean;
  /** The input's own bytes go into the output, and still say what they should. */
  untouched: boolean;
  format: string;
}

export class TraceStarts {
  /** Of the output's first trace, which a range of records need not share with the input's. */
  first?: number;
  readonly #status: WordReader;
  readonly #shift: number;
  #before: number = NaN;
  #after: number = NaN;
  #warned: boolean = false;

  constructor(
    private readonly input: TraceReader,
    private readonly created: Created,
    private readonly rule: StartRule,
    private readonly messages: Messages,
  ) {
    this.#status = input.word('StaCor');
    this.#shift = rule.start - input.axis.start;
  }

  /** `target` holds the source's traces from `first` on, and may be the source itself. */
  carry(source: Batch, first: number, target: Batch): void {
    const { setStart } = this.created;
    if (target.count === 0) return;
    if (!setStart) return this.#compare(source, first, target.count);
    this.first ??= this.#startOf(source, first);
    if (this.rule.untouched && !this.rule.same && this.#shift === 0) return;
    for (let i = 0; i < target.count; i++) setStart(target, i, this.#startOf(source, first + i));
  }

  #startOf(source: Batch, index: number): number {
    if (this.rule.same) return this.rule.start;
    const before = this.input.startOf(source, index);
    if (before !== this.#before) this.#after = dropFloatNoise(before + this.#shift);
    this.#before = before;
    return this.#after;
  }

  /** For a format with one start. A dead trace's delay is often 0, and times nothing. */
  #compare(source: Batch, first: number, count: number): void {
    if (this.rule.same || !this.input.parts.opened.startOf) return;
    for (let i = first; i < first + count && !this.#warned; i++) {
      const start = this.#startOf(source, i);
      if (start === this.first || this.#status(source, i) === DEAD) continue;
      this.first ??= start;
      if (start === this.first) continue;
      this.#warned = true;
      this.messages.warn(
        `${this.rule.format} output has one start for all traces, here ${this.first}, so it loses the delays ` +
          `(delrt, byte 109) that differ, first ${start} at trace ${source.first + i + 1}; SEG-Y and SU keep them`,
      );
    }
  }
}
