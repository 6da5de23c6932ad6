// Controls that are traces: where each lies, and its samples, which need not fit in memory.
import type { SampleAxis } from '../../core/axis';
import { bytesOf } from '../../core/bytes';
import type { Context } from '../../core/context';
import { UspError } from '../../core/errors';
import { plural, Range } from '../../core/numbers';
import { SpillBuffer } from '../../core/spill-buffer';
import { judgeVelocity } from '../../core/velocity-rule';
import { allocateSamples, release } from '../../kernels/wasm';
import { cellReader } from '../../streams/cells';
import type { TraceReader } from '../../streams/reader';
import { Column } from './columns';
import { spanning } from './like';
import type { LocatedPoints } from '../../geophysics/track';

/** Control traces beyond this go to scratch space. */
const MEMORY_BYTES = 16 * 2 ** 20;

export const newControlStore = (): SpillBuffer => new SpillBuffer(MEMORY_BYTES, true);

/** Traces as they were read, one after the other, with NaN in their gaps. */
export interface ControlTraces {
  store: SpillBuffer;
  sampleCount: number;
  /** The time or depth of each one's first sample. */
  starts: Float64Array;
  /** Takes in the samples of them all. */
  axis: SampleAxis & { step: number };
  /** They have no gaps and start together, so they can be gridded as they stand. */
  even: boolean;
}

export interface TraceControls extends LocatedPoints {
  traces: ControlTraces;
  values: Range;
  /** RecNum and TrcNum, where LinInd and DphInd are 0 throughout. */
  counted?: { li: Float64Array; di: Float64Array };
}

type Finding = 'whole' | 'gapped' | 'empty' | { fault: number };

/** Adds a trace's values to `range`, and puts NaN in its gaps. A gamma may be any finite number. */
function inspect(trace: Float32Array, gamma: boolean, range: Range): Finding {
  let min = trace[0];
  let max = min;
  let sum = 0;
  for (let i = 0; i < trace.length; i++) {
    const value = trace[i];
    if (value < min) min = value;
    if (value > max) max = value;
    sum += value;
  }
  if (!Number.isFinite(sum)) return { fault: trace.findIndex((value) => !Number.isFinite(value)) };
  if (min === 0 && max === 0) return 'empty';
  if (gamma || (judgeVelocity(min) === 'velocity' && judgeVelocity(max) === 'velocity')) {
    range.add(min);
    range.add(max);
    return 'whole';
  }
  let found: Finding = 'empty';
  for (let sample = 0; sample < trace.length; sample++) {
    const verdict = judgeVelocity(trace[sample]);
    if (verdict === 'fault') return { fault: sample };
    if (verdict === 'gap') trace[sample] = NaN;
    else {
      range.add(trace[sample]);
      found = 'gapped';
    }
  }
  return found;
}

export function readTraceControls(reader: TraceReader, store: SpillBuffer, context: Context): Promise<TraceControls> {
  const trace = allocateSamples(reader.layout.sampleCount);
  return readThrough(trace, reader, store, context).finally(() => release(trace));
}

async function readThrough(
  trace: Float32Array,
  reader: TraceReader,
  store: SpillBuffer,
  context: Context,
): Promise<TraceControls> {
  const step = reader.requireInterval();
  const gamma = reader.quantity.kind === 'gamma';
  const cell = cellReader(reader);
  const recordNumber = reader.word('RecNum');
  const traceNumber = reader.word('TrcNum');
  const [li, di, x, y, starts, records, numbers] = Array.from({ length: 7 }, () => new Column());
  const traceBytes = bytesOf(trace);
  const values = new Range();
  const startRange = new Range();
  let indexed = false;
  let skipped = 0;
  let gapped = 0;
  for await (const batch of reader.batches()) {
    for (let i = 0; i < batch.count; i++) {
      const live = cell.live(batch, i);
      if (live) reader.samples(batch, i, trace);
      const found = live ? inspect(trace, gamma, values) : 'empty';
      if (found === 'empty') {
        skipped++;
        continue;
      }
      const line = cell.LinInd(batch, i);
      const column = cell.DphInd(batch, i);
      if (typeof found === 'object') {
        const which = `trace ${batch.first + i + 1} (LI ${line}, DI ${column})`;
        throw new UspError(`sample ${found.fault + 1} of ${which} is ${trace[found.fault]}`, {
          where: reader.name,
          hint: `A ${gamma ? 'gamma is finite' : 'velocity is finite and above 0'}; this would spoil every cell around it. Mend the trace or mark it dead.`,
        });
      }
      if (found === 'gapped') gapped++;
      store.append(traceBytes);
      li.push(line);
      di.push(column);
      const east = cell.x(batch, i);
      const north = cell.y(batch, i);
      const located = east !== 0 || north !== 0;
      x.push(located ? east : NaN);
      y.push(located ? north : NaN);
      const start = reader.startOf(batch, i);
      starts.push(start);
      startRange.add(start);
      indexed ||= line !== 0 || column !== 0;
      if (indexed) continue;
      records.push(recordNumber(batch, i));
      numbers.push(traceNumber(batch, i));
    }
  }
  if (values.empty)
    throw new UspError('every trace is dead or all zero, or holds only nulls', {
      where: reader.name,
      hint: 'There is nothing to grid.',
    });
  if (skipped > 0) context.note(`skipped ${plural(skipped, 'dead or all-zero trace')}, counting nulls as zeros`);
  if (gapped > 0)
    context.note(
      `zeros and nulls, in ${plural(gapped, 'trace')}, are taken as gaps between picks and not as velocities`,
    );
  Object.assign(context.report.counts, { tracesSkipped: skipped, tracesWithGaps: gapped });

  return {
    li: li.take(),
    di: di.take(),
    x: x.take(),
    y: y.take(),
    values,
    counted: indexed ? undefined : { li: records.take(), di: numbers.take() },
    traces: {
      store,
      sampleCount: trace.length,
      starts: starts.take(),
      axis: { ...spanning(reader.axis, startRange), step },
      even: gapped === 0 && startRange.min === startRange.max,
    },
  };
}

/** Reads a stored trace as a function with a pick at every sample outside its gaps. Each is valid until the next. */
export function traceFunctions({
  store,
  sampleCount,
  starts,
  axis,
}: ControlTraces): (control: number) => { times: Float64Array; velocities: Float32Array } {
  const samples = new Float32Array(sampleCount);
  const times = new Float64Array(sampleCount);
  return (control) => {
    store.readSync(bytesOf(samples), 0, samples.byteLength, control * samples.byteLength);
    let count = 0;
    for (let sample = 0; sample < sampleCount; sample++) {
      if (Number.isNaN(samples[sample])) continue;
      times[count] = starts[control] + sample * axis.step;
      samples[count++] = samples[sample];
    }
    return { times: times.subarray(0, count), velocities: samples.subarray(0, count) };
  };
}
