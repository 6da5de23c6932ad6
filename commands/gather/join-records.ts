// Lays the parts end to end: as records, or as successive traces of one record.
import type { Run } from '../../src/command/run';
import { UspError } from '../../src/errors';
import { withEqualRecords } from '../../src/io/equal-records';
import type { TraceReader } from '../../src/io/reader';
import type { OutputPlan } from '../../src/io/writer';
import { adopterOf, sameLayout, sameTraceForm } from './adopter';
import type { Whole } from './arrange';
import { asOneFile } from './one-file';
import type { GatherParameters } from './options';
import { total, withSharedProgress } from './progress';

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
