// Sums runs of one bin's traces. A bin is cut into runs by its own fold alone, so no sum depends on who made it.
import { viewOf } from '../../core/fields';
import { platform } from '../../core/platform';
import type { Task, Work } from '../../core/task';
import { conditioner, type Conditioning } from '../../geophysics/stacking/conditioning';
import { Moveout, type MoveoutSetup, type TimeAxis } from '../../geophysics/stacking/moveout';
import { LiveSum } from '../../kernels/sums/live-sum';
import { allocateSamples } from '../../kernels/wasm';
import { receivedForm, type SentForm, type TraceForm } from '../../services/trace-task';
import { sampleReader, type Block } from '../../streams/samples';

export interface Stacking extends MoveoutSetup {
  corrected: TimeAxis;
  conditioning: Conditioning;
  /** There are velocities, which come with each run. */
  moves: boolean;
}

/** Where a run lies in a piece's buffer. The sums and folds come back in the same buffer. */
export interface TraceRun {
  bytes: number;
  sums: Float64Array;
  /** Each trace's start, offset and static. */
  numbers: Float64Array;
  folds: Int32Array;
  velocities: Float32Array;
  traces: Block;
}

export function runBytes({ corrected, velocity, moves }: Stacking, stride: number, count: number): number {
  return 8 * Math.ceil((12 * corrected.count + (moves ? 4 * velocity.count : 0) + count * (24 + stride)) / 8);
}

export function runAt(stacking: Stacking, stride: number, count: number, buffer: ArrayBuffer, at: number): TraceRun {
  const after = ({ byteOffset, byteLength }: ArrayBufferView): number => byteOffset + byteLength;
  const sums = new Float64Array(buffer, at, stacking.corrected.count);
  const numbers = new Float64Array(buffer, after(sums), 3 * count);
  const folds = new Int32Array(buffer, after(numbers), sums.length);
  const velocities = new Float32Array(buffer, after(folds), stacking.moves ? stacking.velocity.count : 0);
  const bytes = platform.view(buffer, after(velocities), count * stride);
  const traces = { bytes, view: viewOf(bytes), stride };
  return { bytes: runBytes(stacking, stride, count), sums, numbers, folds, velocities, traces };
}

/** A piece is the count of traces in each of its runs. `before` is room for one trace. */
export function stacker(stacking: Stacking, form: TraceForm, before: Float32Array): Work<number[], void> {
  const { axis, corrected, mutes, moves } = stacking;
  const read = sampleReader(form);
  const condition = conditioner(stacking.conditioning, axis);
  const moveout = new Moveout(stacking);
  const sum = new LiveSum(corrected.count);
  const asRecorded = !moves && !mutes.top && corrected.count === axis.count;
  const add = ({ traces, numbers }: TraceRun, index: number): void => {
    const start = numbers[3 * index];
    const offset = numbers[3 * index + 1];
    const delay = numbers[3 * index + 2];
    read(traces, index, before);
    condition(before);
    if (moves) moveout.apply(before, sum.trace, start, offset, delay);
    else if (asRecorded && start + delay === corrected.start) sum.trace.set(before);
    else moveout.shift(before, sum.trace, start, offset, delay);
    sum.add();
  };
  return (counts, buffer) => {
    let at = 0;
    for (const count of counts) {
      const run = runAt(stacking, form.stride, count, buffer, at);
      if (moves && count > 0) moveout.load(run.velocities, corrected.start);
      sum.clear();
      for (let index = 0; index < count; index++) add(run, index);
      run.sums.set(sum.sums);
      run.folds.set(sum.folds);
      at += run.bytes;
    }
  };
}

const task: Task<{ stacking: Stacking; form: SentForm }, number[], void> = {
  name: 'stack',
  prepare: ({ stacking, form }) => stacker(stacking, receivedForm(form), allocateSamples(form.sampleCount)),
};

export default task;
