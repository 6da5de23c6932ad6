// Lays the parts end to end: as records, or as successive traces of one record.
import type { GatherParameters } from '../../../commands/gather';
import type { Run } from '../../cli/run';
import type { Traces } from '../../core/codec';
import { UspError } from '../../core/errors';
import { viewOf } from '../../core/fields';
import { parseWordMap } from '../../formats/traces/word-map';
import type { Sink } from '../../node/sinks';
import type { Batch } from '../../streams/batch';
import { withEqualRecords } from '../../streams/equal-records';
import { TraceReader } from '../../streams/reader';
import { chooseRecordRule, type RecordChoice } from '../../streams/record-rule';
import type { TraceStore } from '../../streams/store';
import { TraceWriter, type OutputPlan } from '../../streams/writer';
import type { Whole } from './gather';
import { total, withSharedProgress } from './progress';

// A writer takes traces in one input's layout; a part in another format, byte order or encoding is brought over here.

export const sameTraceForm = (a: TraceReader, b: TraceReader): boolean =>
  a.codec === b.codec && a.layout.encoding === b.layout.encoding && a.layout.stride === b.layout.stride;

export const sameLayout = (a: TraceReader, b: TraceReader): boolean =>
  sameTraceForm(a, b) && a.layout.order === b.layout.order;

function discard(name: string): Sink {
  const nothing = (): void => {};
  const later = async (): Promise<void> => {};
  const ends = { reserve: nothing, finish: later, commit: nothing, abort: nothing };
  return { name, isPipe: false, write: later, rewriteStart: later, ...ends };
}

/** A writer that converts the part's traces as the output would, and keeps none of them. */
export function adopterOf(
  part: TraceReader,
  output: TraceWriter,
  plan: OutputPlan,
  given: GatherParameters,
  run: Run,
): TraceWriter {
  const adopter = new TraceWriter(
    discard(given.output ?? 'standard output'),
    { ...plan, from: part, firstTrace: output.count, header: { ...plan.header, tracesPerRecord: 1, history: [] } },
    {
      codec: output.codec,
      order: output.layout.order,
      map: parseWordMap(given.map),
      wrapIdentifiers: given.overflow === 'wrap',
    },
    run,
  );
  if (adopter.layout.stride === output.layout.stride) return adopter;
  throw new UspError(`its trace headers are not as long as those of ${plan.from?.name}`, {
    where: part.name,
    hint: 'Join them into another format.',
  });
}

// Parts of one layout seen as a single file, so that their records are found and placed as that file's would be.

class JoinedStore implements TraceStore {
  readonly count: number;
  /** Each part's first trace, then the count. */
  readonly #starts: number[] = [0];
  #part: number = 0;

  constructor(
    private readonly stores: readonly TraceStore[],
    private readonly stride: number,
  ) {
    for (const [nth, { count = 0 }] of stores.entries()) this.#starts.push(this.#starts[nth] + count);
    this.count = this.#starts[stores.length];
  }

  async read(batch: Batch, first: number, wanted: number): Promise<void> {
    await new Promise(setImmediate);
    batch.first = first;
    batch.count = Math.max(0, Math.min(wanted, this.count - first));
    this.readSync(batch.bytes, 0, first, batch.count * this.stride);
  }

  readSync(into: Buffer, at: number, first: number, length: number): void {
    const starts = this.#starts;
    for (let done = 0, trace = first; done < length; trace = starts[this.#part + 1]) {
      while (trace < starts[this.#part]) this.#part--;
      while (trace >= starts[this.#part + 1]) this.#part++;
      const bytes = Math.min(length - done, (starts[this.#part + 1] - trace) * this.stride);
      this.stores[this.#part].readSync(into, at + done, trace - starts[this.#part], bytes);
      done += bytes;
    }
  }

  lengthCheck(): (batch: Batch) => void {
    return this.stores[0].lengthCheck();
  }
}

/** A pipe among them is spooled. */
export async function asOneFile(parts: readonly TraceReader[], choice: RecordChoice): Promise<TraceReader> {
  for (const part of parts) await part.parts.file.measure();
  // A part that holds only line 0 does not look like a cube.
  const model = parts.find(({ geometry }) => geometry !== 'line') ?? parts[0];
  const { opened } = model.parts;
  const { stride } = opened.layout;
  const store = new JoinedStore(
    parts.map((part) => part.parts.store),
    stride,
  );
  const headers = async (offset: number, step: number, headerBytes: number, count: number): Promise<Traces> => {
    const first = (offset - opened.headerBytes.length) / stride;
    const bytes = Buffer.alloc(Math.max(count, 1) * headerBytes);
    for (let i = 0; i < count; i++) store.readSync(bytes, i * headerBytes, first + (i * step) / stride, headerBytes);
    return { bytes, view: viewOf(bytes), stride: headerBytes, count };
  };
  const rule = await chooseRecordRule({ headers }, opened, store.count, choice);
  return new TraceReader({ ...model.parts, name: `the join of ${parts[0].name} and the rest`, store, rule });
}

// Lays the parts end to end: as records, or as successive traces of one record.

async function inEqualRecords(parts: TraceReader[], given: GatherParameters): Promise<TraceReader[]> {
  const [first] = parts;
  if (parts.length > 1 && !first.codec.equalRecords && parts.every((part) => sameLayout(part, first)))
    return [await withEqualRecords(await asOneFile(parts, given))];
  const equal: TraceReader[] = [];
  for (const part of parts) equal.push(await withEqualRecords(part));
  const length = equal[0].header.tracesPerRecord;
  const odd = equal.find(({ header }) => header.tracesPerRecord !== length);
  if (!odd) return equal;
  throw new UspError(
    `its records hold ${odd.header.tracesPerRecord} traces, but those of ${first.name} hold ${length}`,
    {
      where: odd.name,
      hint: 'The output needs equal records; write SEG-Y instead (--format segy).',
    },
  );
}

async function planOf(parts: TraceReader[], { join, header }: Whole, given: GatherParameters): Promise<OutputPlan> {
  const oneRecord = join === 'traces';
  // The length of the one record goes into the line header, so a pipe that gives no count is spooled.
  if (oneRecord) for (const part of parts) if (part.traceCount === undefined) await part.parts.file.measure();
  const traces = total(parts.map(({ traceCount }) => traceCount));
  const lengths = new Set(parts.map((part) => part.header.tracesPerRecord));
  const shape = oneRecord
    ? { tracesPerRecord: traces, recordCount: 1 }
    : {
        tracesPerRecord: lengths.size === 1 ? parts[0].header.tracesPerRecord : undefined,
        recordCount: total(parts.map((part) => part.header.recordCount)),
      };
  const hints = new Set(parts.map((part) => part.parts.opened.recordLengthHint));
  return {
    from: parts[0],
    content: parts.every((part) => sameTraceForm(part, parts[0])) ? 'copied' : 'recomputed',
    header: { ...header, ...shape },
    geometry: parts.find(({ geometry }) => geometry !== 'line')?.geometry,
    recordsChanged: oneRecord || hints.size > 1 || given.tracesPerRecord !== undefined,
    expectedTraces: traces,
  };
}

export async function joinRecords(whole: Whole, given: GatherParameters, run: Run): Promise<void> {
  const { equalRecords } = run.outputCodec(given.output, whole.parts[0]);
  const parts = equalRecords && whole.join === 'records' ? await inEqualRecords(whole.parts, given) : whole.parts;
  const plan = await planOf(parts, whole, given);
  const output = await run.createTraces(given.output, plan);

  let records = 0;
  for (const part of withSharedProgress(parts, run)) {
    const adopter = sameLayout(part, parts[0]) ? undefined : adopterOf(part, output, plan, given, run);
    const [tracesBefore, recordsBefore] = [output.count, records];
    for await (const read of part.batches()) {
      // A format without RecNum and TrcNum gives them by position, which is now the position in the whole.
      read.first += tracesBefore;
      for (let i = 0; i < read.count; i++) {
        if (whole.join === 'records') read.record[i] += recordsBefore;
        else [read.record[i], read.position[i]] = [0, read.first + i];
      }
      records = read.record[read.count - 1] + 1;
      const batch = await (adopter ?? output).adopt(read);
      await adopter?.write(batch);
      await output.write(batch);
    }
    await adopter?.close();
  }
  await output.close();
}
