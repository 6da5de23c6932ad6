// Copies traces with their samples' own bits, and with changes to their headers.
import type { Context } from '../core/context';
import { DEAD } from '../core/words';
import type { Batch } from '../streams/batch';
import type { TraceReader } from '../streams/reader';
import { clearPadding, roundingWarning, sampleCopy, windowContent } from '../streams/samples';
import type { Destination, OutputRequest } from '../streams/trace-context';
import { MappedTrace, type HeaderChange } from './map-traces';
import { openMapping, type Mapping, type OpenMapping } from './mapping';

/** A destination whose traces are asked for with these members too. */
export const withRequest = (destination: Destination, more: Partial<OutputRequest>): Destination => ({
  ...destination,
  traces: (request) => destination.traces({ ...request, ...more }),
});

export interface Copying extends Mapping {
  words?: HeaderChange;
  /** Saying true makes the trace dead, with zeros for samples. */
  kills?(trace: MappedTrace): boolean;
  /** Gives the way to copy only some of each trace's samples, which says whether it kept them exactly. */
  samples?(open: OpenMapping): (source: Batch, index: number, target: Batch, at: number) => boolean;
}

async function carryAll(open: OpenMapping, { words, kills, samples }: Copying, context: Context): Promise<void> {
  const { input, survey, output, batches } = open;
  const { layout } = output;
  const copy = samples?.(open) ?? sampleCopy(input.layout, layout, layout.sampleCount);
  const setWords = words?.(output);
  const mark = output.word('StaCor');
  const trace = new MappedTrace(survey);
  for await (const read of batches) {
    trace.batch = read;
    for (let first = 0; first < read.count; first += output.capacity) {
      const made = await output.carry(read, first, Math.min(output.capacity, read.count - first));
      let exact = true;
      for (let i = 0; i < made.count; i++) {
        trace.index = first + i;
        setWords?.(made, i, trace);
        if (kills?.(trace)) {
          made.bytes.fill(0, i * made.stride + layout.sampleOffset, (i + 1) * made.stride);
          mark(made, i, DEAD);
        } else exact = copy(read, first + i, made, i) && exact;
      }
      if (!exact) context.warn(roundingWarning(input.layout));
      clearPadding(made, layout);
      await output.write(made);
    }
  }
}

/** Samples keep their encoding wherever the output's format has it. */
export async function copyTraces(
  input: TraceReader,
  destination: Destination,
  copying: Copying,
  context: Context,
): Promise<void> {
  const { words, kills, samples, ...mapping } = copying;
  const content = samples ? windowContent([input.layout]) : 'copied';
  const open = await openMapping(input, withRequest(destination, { content }), mapping, context);
  const { output } = open;
  if (words ?? kills ?? samples) await carryAll(open, copying, context);
  else for await (const batch of open.batches) await output.write(await output.adopt(batch));
  await output.close();
  context.report.counts.traces = output.count;
}
