// Controls that are traces: where each lies, and its samples, which need not fit in memory.
import type { SampleAxis } from '../../core/axis';
import { bytesOf } from '../../core/bytes';
import type { Context } from '../../core/context';
import { UspError } from '../../core/errors';
import { noPlace } from '../../core/grid';
import { Range } from '../../core/numbers';
import { SpillBuffer } from '../../core/spill-buffer';
import { Survey } from '../../services/survey';
import { VelocityTraces } from '../../services/velocity-traces';
import { NumberList } from './number-list';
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

/** `survey` goes by line numbers, since only the last trace can show that there are none. */
export async function readTraceControls(survey: Survey, store: SpillBuffer, context: Context): Promise<TraceControls> {
  const reader = survey.input;
  const step = reader.requireInterval();
  const counting = new Survey(reader, { numbering: 'counted' });
  const functions = new VelocityTraces(survey);
  const [li, di, x, y, starts, records, numbers] = Array.from({ length: 7 }, () => new NumberList());
  const traceBytes = bytesOf(functions.samples);
  const startRange = new Range();
  const place = noPlace();
  let indexed = false;
  for await (const batch of reader.batches()) {
    for (let i = 0; i < batch.count; i++) {
      if (functions.read(batch, i) === 'empty') continue;
      store.append(traceBytes);
      survey.placeOf(batch, i, place);
      li.push(place.li);
      di.push(place.di);
      x.push(place.x);
      y.push(place.y);
      starts.push(functions.start);
      startRange.add(functions.start);
      indexed ||= place.li !== 0 || place.di !== 0;
      if (indexed) continue;
      records.push(counting.li(batch, i));
      numbers.push(counting.di(batch, i));
    }
  }
  if (functions.range.empty)
    throw new UspError('every trace is dead or all zero, or holds only nulls', {
      where: reader.name,
      hint: 'There is nothing to grid.',
    });
  functions.conclude('skipped, counting nulls as zeros', context);

  return {
    li: li.take(),
    di: di.take(),
    x: x.take(),
    y: y.take(),
    values: functions.range,
    counted: indexed ? undefined : { li: records.take(), di: numbers.take() },
    traces: {
      store,
      sampleCount: functions.samples.length,
      starts: starts.take(),
      axis: { ...spanning(reader.axis, startRange), step },
      even: functions.counts.gapped === 0 && startRange.min === startRange.max,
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
