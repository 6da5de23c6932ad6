import { withEqualRecords } from '../../streams/equal-records';
import type { TraceReader } from '../../streams/reader';
import type { Destination } from '../../streams/trace-context';

/** Copies traces into the destination's format. */
export async function convertTraces(found: TraceReader, destination: Destination): Promise<void> {
  const input = destination.settings(found).codec.equalRecords ? await withEqualRecords(found) : found;
  const { header, traceCount: expectedTraces } = input;
  const output = await destination.traces({ from: input, header, content: 'copied', expectedTraces });
  for await (const batch of input.batches()) await output.write(await output.adopt(batch));
  await output.close();
}
