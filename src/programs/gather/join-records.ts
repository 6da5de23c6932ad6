// Lays the parts end to end: as records, or as successive traces of one record.
import { newBytes } from '../../core/bytes';
import type { Traces } from '../../core/codec';
import type { Context } from '../../core/context';
import { UspError } from '../../core/errors';
import { viewOf } from '../../core/fields';
import { platform, type Bytes } from '../../core/platform';
import type { Batch } from '../../streams/batch';
import { withEqualRecords } from '../../streams/equal-records';
import { sameTime } from '../../streams/parts';
import { TraceReader } from '../../streams/reader';
import { chooseRecordRule } from '../../streams/record-rule';
import { memorySink } from '../../streams/sink';
import type { TraceStore } from '../../streams/store';
import type { Destination } from '../../streams/trace-context';
import { TraceWriter, type OutputPlan, type WriteSettings } from '../../streams/writer';
import type { Whole } from './arrange';
import { total, withSharedProgress } from './progress';

// A writer takes traces in one input's layout; a part in another format, byte order or encoding is brought over here.

const sameTraceForm = (a: TraceReader, b: TraceReader): boolean =>
  a.codec === b.codec && a.layout.encoding === b.layout.encoding && a.layout.stride === b.layout.stride;

/** Whether one part's way to find a trace's start is right for the other's traces. */
const sameStarts = (a: TraceReader, b: TraceReader): boolean =>
  sameTime(a.axis.start, b.startOf(a.parts.firstHeaders, 0));

const sameLayout = (a: TraceReader, b: TraceReader): boolean =>
  sameTraceForm(a, b) && a.layout.order === b.layout.order && sameStarts(a, b);

/** A writer that converts the part's traces as the output would, and keeps none of them. */
function adopterOf(
  part: TraceReader,
  output: TraceWriter,
  plan: OutputPlan,
  settings: WriteSettings,
  context: Context,
): TraceWriter {
  const adopter = new TraceWriter(
    { ...memorySink(output.name, () => {}), rewriteStart: async () => {} },
    {
      ...plan,
      from: part,
      firstTrace: output.count,
      header: { ...plan.header, start: part.axis.start, tracesPerRecord: 1, history: [] },
    },
    { ...settings, order: output.layout.order },
    context,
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
    await platform.pause();
    batch.first = first;
    batch.count = Math.max(0, Math.min(wanted, this.count - first));
    this.readSync(batch.bytes, 0, first, batch.count * this.stride);
  }

  readSync(into: Bytes, at: number, first: number, length: number): void {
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
async function asOneFile(parts: readonly TraceReader[]): Promise<TraceReader> {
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
    const bytes = newBytes(Math.max(count, 1) * headerBytes);
    for (let i = 0; i < count; i++) store.readSync(bytes, i * headerBytes, first + (i * step) / stride, headerBytes);
    return { bytes, view: viewOf(bytes), stride: headerBytes, count };
  };
  const rule = await chooseRecordRule({ headers }, opened, store.count, model.parts.settings);
  return new TraceReader({ ...model.parts, name: `the join of ${parts[0].name} and the rest`, store, rule });
}

async function inEqualRecords(parts: TraceReader[]): Promise<TraceReader[]> {
  const [first] = parts;
  if (parts.length > 1 && !first.codec.equalRecords && parts.every((part) => sameLayout(part, first)))
    return [await withEqualRecords(await asOneFile(parts))];
  const equal: TraceReader[] = [];
  for (const part of parts) equal.push(await withEqualRecords(part));
  const length = equal[0].header.tracesPerRecord;
  const odd = equal.find(({ header }) => header.tracesPerRecord !== length);
  if (!odd) return equal;
  throw new UspError(
    `its records hold ${odd.header.tracesPerRecord} traces, but those of ${first.name} hold ${length}`,
    {
      where: odd.name,
      hint: 'The output needs equal records; write SEG-Y instead (@{format} segy).',
    },
  );
}

async function planOf(parts: TraceReader[], { join, header }: Whole): Promise<OutputPlan> {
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
    recordsChanged: oneRecord || hints.size > 1 || undefined,
    expectedTraces: traces,
  };
}

export async function joinRecords(whole: Whole, destination: Destination, context: Context): Promise<void> {
  const settings = destination.settings(whole.parts[0]);
  const { equalRecords } = settings.codec;
  const parts = equalRecords && whole.join === 'records' ? await inEqualRecords(whole.parts) : whole.parts;
  const plan = await planOf(parts, whole);
  const output = await destination.traces(plan);

  let records = 0;
  for (const part of withSharedProgress(parts, context)) {
    const adopter = sameLayout(part, parts[0]) ? undefined : adopterOf(part, output, plan, settings, context);
    if (adopter && !output.keepsStarts && !sameTime(part.axis.start, parts[0].axis.start)) {
      throw new UspError(`it starts at ${part.axis.start}, but ${parts[0].name} starts at ${parts[0].axis.start}`, {
        where: part.name,
        hint: `${output.codec.name} output has one start for all traces; SEG-Y and SU keep each trace's delay.`,
      });
    }
    const tracesBefore = output.count;
    const recordsBefore = records;
    for await (const read of part.batches()) {
      // A format without RecNum and TrcNum gives them by position, which is now the position in the whole.
      read.first += tracesBefore;
      for (let i = 0; i < read.count; i++) {
        if (whole.join === 'records') read.record[i] += recordsBefore;
        else {
          read.record[i] = 0;
          read.position[i] = read.first + i;
        }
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
