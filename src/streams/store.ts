// Traces by number: from a source's bytes, with every length checked.
import { newBytes } from '../core/bytes';
import type { LengthCheck, LengthFault, Opened, Traces } from '../core/codec';
import { UspError } from '../core/errors';
import { viewOf } from '../core/fields';
import type { Host } from '../core/host';
import { plural } from '../core/numbers';
import type { Bytes } from '../core/platform';
import { Batch } from './batch';
import { BULK_STRIDE, type Source } from './source';

export interface TraceStore {
  /** Unknown for a pipe until it has been spooled. */
  readonly count: number | undefined;
  /** Fills a batch with up to `wanted` traces from `first` on; fewer means the end. */
  read(batch: Batch, first: number, wanted: number): Promise<void>;
  /** Only when the count is known. Reads `length` bytes from the start of a trace. */
  readSync(into: Bytes, at: number, trace: number, length: number): void;
  /** A check for one pass over the traces in order. */
  lengthCheck(): (batch: Batch) => void;
}

const SALVAGE = '@{salvage} keeps them';

export class SourceStore implements TraceStore {
  count: number | undefined;
  trailer: Bytes = newBytes(0);
  readonly #start: number;
  readonly #stride: number;
  /** A pipe's bytes past its last whole trace. */
  #partial: number = 0;

  constructor(
    private readonly source: Source,
    private readonly opened: Opened,
    private readonly host: Host,
    private readonly salvage: boolean,
  ) {
    this.#start = opened.headerBytes.length;
    this.#stride = opened.layout.stride;
  }

  /** Counts the traces of a file, and refuses a damaged one before any work is done. A pipe is spooled first. */
  async measure(): Promise<void> {
    if (this.count !== undefined) return;
    await this.source.spool(this.host);
    const end = ((await this.source.size()) ?? 0) - (this.opened.trailerBytes ?? 0);
    this.trailer = await this.source.read(end, this.opened.trailerBytes ?? 0);
    const whole = Math.floor((end - this.#start) / this.#stride);
    const partial = (end - this.#start) % this.#stride;
    const fault = partial > 0 || this.salvage ? this.#findLengthFault(whole, partial) : undefined;
    const damage = fault ? this.#lengthError(fault) : this.#endError(whole, partial);
    this.count = fault?.trace ?? whole;
    if (!damage) return;
    if (!this.salvage || this.count === 0) throw damage;
    this.host.warn(`${damage.message}; keeping the ${plural(this.count, 'whole trace')}`);
  }

  async read(batch: Batch, first: number, wanted: number): Promise<void> {
    const length = Math.max(0, Math.min(wanted, (this.count ?? Infinity) - first)) * this.#stride;
    const bytes = await this.source.fill(batch.bytes, length, this.#start + first * this.#stride);
    batch.first = first;
    batch.count = Math.floor(bytes / this.#stride);
    if (bytes === length) return;
    if (this.count !== undefined) throw this.#shrank();
    this.#partial ||= bytes % this.#stride;
  }

  readSync(into: Bytes, at: number, trace: number, length: number): void {
    if (this.source.readSync(into, at, length, this.#start + trace * this.#stride) < length) throw this.#shrank();
  }

  /** An empty batch marks the end of a pipe. */
  lengthCheck(): (batch: Batch) => void {
    const check = this.opened.lengthCheck();
    let seen = 0;
    return (batch) => {
      const fault = firstFault(check, batch);
      if (fault) throw this.#lengthError(fault);
      seen += batch.count;
      if (batch.count > 0 || this.count !== undefined) return;
      const doubt = this.#partial > 0 ? check.pending?.() : undefined;
      const damage =
        doubt && doubt.foundBytes > this.opened.layout.sampleOffset
          ? this.#lengthError(doubt)
          : this.#endError(seen, this.#partial);
      if (damage) throw damage;
    };
  }

  #findLengthFault(whole: number, partial: number): LengthFault | undefined {
    const { sampleOffset } = this.opened.layout;
    const check = this.opened.lengthCheck();
    const headers = whole + (partial >= sampleOffset ? 1 : 0);
    for (const batch of headerBatches(this, this.opened.layout, 0, headers)) {
      const fault = firstFault(check, batch);
      if (fault) return fault;
    }
    // A header of zeros gives no length, and so is no evidence against plain truncation.
    const doubt = partial > 0 ? check.pending?.() : undefined;
    return doubt && doubt.foundBytes > sampleOffset ? doubt : undefined;
  }

  #lengthError({ trace, foundBytes }: LengthFault): UspError {
    const sensible = foundBytes > this.opened.layout.sampleOffset && foundBytes < 64 * this.#stride;
    const claim = sensible
      ? `claims ${foundBytes} bytes`
      : `does not start where it should (its header gives ${foundBytes} bytes)`;
    return new UspError(
      `trace ${trace + 1} ${claim}, but ${this.#stride} were expected: the traces vary in length, or bytes have been lost or added`,
      {
        where: this.source.name,
        hint: `${wholeTraces(trace)} before it; ${SALVAGE}. If only the headers are wrong, give the true count with @{samples}.`,
      },
    );
  }

  #endError(whole: number, partial: number): UspError | undefined {
    const where = this.source.name;
    const promised = this.opened.promisedTraces ?? 0;
    const hint =
      whole > 0
        ? `If the rest cannot be had, ${SALVAGE}.`
        : 'If the sample count is wrong, give the true one with @{samples}.';
    if (partial > 0) {
      const found = `${plural(whole, 'whole trace')}, then ${partial} of ${this.#stride} bytes`;
      return new UspError(`it ends inside trace ${whole + 1}: ${found}`, { where, hint });
    }
    if (whole < promised) {
      const found = `${plural(whole, 'whole trace')} (${whole * this.#stride} of ${promised * this.#stride} bytes)`;
      return new UspError(`its header promises ${promised} traces, but it ends after ${found}`, { where, hint });
    }
    if (whole === 0)
      return new UspError('it has a header but no traces', { where, hint: 'Check the run that made it.' });
    if (promised > 0 && whole > promised)
      this.host.warn(`${where}: its header promises ${promised} traces, but it holds ${whole}`);
    return undefined;
  }

  #shrank(): UspError {
    return new UspError('it became shorter while it was being read', {
      where: this.source.name,
      hint: 'Wait for whatever is writing it.',
    });
  }
}

const wholeTraces = (count: number): string =>
  count === 1 ? 'There is 1 whole trace' : `There are ${count} whole traces`;

function firstFault(check: LengthCheck, batch: Batch): LengthFault | undefined {
  for (let i = 0; i < batch.count; i++) {
    const fault = check.next(batch, i, batch.first + i);
    if (fault) return fault;
  }
  return undefined;
}

/** Reads single headers of a seekable input into one buffer. */
export function headerProbe(store: TraceStore, { sampleOffset }: Opened['layout']): (trace: number) => Traces {
  const bytes = newBytes(sampleOffset);
  const probe = { bytes, view: viewOf(bytes), stride: sampleOffset, count: 1 };
  return (trace) => {
    store.readSync(bytes, 0, trace, sampleOffset);
    return probe;
  };
}

/** The headers of every `step`-th trace from `first` up to `end`, without reading the samples where that saves time. */
export function* headerBatches(
  store: TraceStore,
  { stride, sampleOffset }: Opened['layout'],
  first: number,
  end: number,
  step: number = 1,
): Generator<Batch> {
  const bulk = step === 1 && stride < BULK_STRIDE;
  const width = bulk ? stride : sampleOffset;
  const batch = new Batch(width, Math.max(1, Math.floor(2 ** 18 / width)));
  try {
    for (let trace = first; trace < end; trace += batch.count * step) {
      batch.first = trace;
      batch.count = Math.min(batch.capacity, Math.ceil((end - trace) / step));
      if (bulk) store.readSync(batch.bytes, 0, trace, (batch.count - 1) * stride + sampleOffset);
      else for (let i = 0; i < batch.count; i++) store.readSync(batch.bytes, i * width, trace + i * step, sampleOffset);
      yield batch;
    }
  } finally {
    batch.release();
  }
}
