// A function of one trace as a task, which decodes a run of traces, applies it, and encodes the results.
import type { Layout } from '../core/codec';
import { ENCODINGS, viewOf } from '../core/fields';
import { platform } from '../core/platform';
import type { Task, Work } from '../core/task';
import { allocateSamples } from '../kernels/wasm';
import { sampleReader, sampleWriter, type Block, type SampleForm } from '../streams/samples';

/**
 * `side` holds the trace's own numbers, such as the velocities at its place, and `start` is the time or depth of its
 * first sample. The traces for which it says true are counted.
 */
export type TraceComputation = (
  before: Float32Array,
  after: Float32Array,
  side: Float32Array,
  start: number,
) => boolean | void;

export type TraceForm = SampleForm & Pick<Layout, 'stride'>;

export interface TraceFrame {
  from: TraceForm;
  to: TraceForm;
  sideLength: number;
}

/** A form as plain data. */
export type SentForm = Omit<TraceForm, 'encoding'> & { encoding: string };

export interface TraceSetup<Own> {
  own: Own;
  from: SentForm;
  to: SentForm;
  sideLength: number;
}

/** Its pieces are counts of traces, and so are its results. */
export interface TraceTask<Own> extends Task<TraceSetup<Own>, number, number> {
  compute(own: Own): TraceComputation;
}

const aligned = (bytes: number): number => 8 * Math.ceil(bytes / 8);

export const pieceBytes = ({ from, to, sideLength }: TraceFrame, count: number): number =>
  aligned(count * to.stride) + aligned(count * from.stride) + count * (8 + 4 * sideLength);

/** The output comes first in a piece's buffer. A start of NaN marks a trace that is to be left as zeros. */
export function partsOf(
  { from, to, sideLength }: TraceFrame,
  count: number,
  buffer: ArrayBuffer,
): { output: Block; input: Block; starts: Float64Array; sideOf(index: number): Float32Array } {
  const block = (at: number, stride: number): Block => {
    const bytes = platform.view(buffer, at, count * stride);
    return { bytes, view: viewOf(bytes), stride };
  };
  const inputAt = aligned(count * to.stride);
  const startsAt = inputAt + aligned(count * from.stride);
  return {
    output: block(0, to.stride),
    input: block(inputAt, from.stride),
    starts: new Float64Array(buffer, startsAt, count),
    sideOf: (index) => new Float32Array(buffer, startsAt + 8 * count + 4 * sideLength * index, sideLength),
  };
}

export function overTraces(
  frame: TraceFrame,
  compute: TraceComputation,
  before: Float32Array,
  after: Float32Array,
): Work<number, number> {
  const read = sampleReader(frame.from);
  const write = sampleWriter(frame.to);
  return (count, buffer) => {
    const { output, input, starts, sideOf } = partsOf(frame, count, buffer);
    let counted = 0;
    for (let i = 0; i < count; i++) {
      if (Number.isNaN(starts[i])) after.fill(0);
      else {
        read(input, i, before);
        if (compute(before, after, sideOf(i), starts[i])) counted++;
      }
      write(output, i, after);
    }
    return counted;
  };
}

/** Undefined for a plugin's own encoding, which a thread does not have. */
export function sentForm({ order, stride, sampleOffset, sampleCount, encoding }: TraceForm): SentForm | undefined {
  const known = Object.values(ENCODINGS).some((each) => each === encoding);
  return known ? { order, stride, sampleOffset, sampleCount, encoding: encoding.name } : undefined;
}

export const receivedForm = (form: SentForm): TraceForm => ({
  ...form,
  encoding: ENCODINGS[form.encoding as keyof typeof ENCODINGS],
});

export function setupOf<Own>(own: Own, frame: TraceFrame): TraceSetup<Own> | undefined {
  const [from, to] = [sentForm(frame.from), sentForm(frame.to)];
  return from && to && { own, from, to, sideLength: frame.sideLength };
}

/** For the default export of NAME.task.ts. */
export function traceTask<Own>(name: string, compute: (own: Own) => TraceComputation): TraceTask<Own> {
  return {
    name,
    compute,
    prepare: ({ own, from, to, sideLength }) =>
      overTraces(
        { from: receivedForm(from), to: receivedForm(to), sideLength },
        compute(own),
        allocateSamples(from.sampleCount),
        allocateSamples(to.sampleCount),
      ),
  };
}
