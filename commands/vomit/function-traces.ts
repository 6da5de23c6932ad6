// Picks as traces: one for each function, in the input's order.
import type { LengthUnit, VelocityFunction } from '../../src/cards/picks/picks';
import type { Codec, LineHeader } from '../../src/codecs/codec';
import type { LineWords } from '../../src/codecs/words';
import { velocityWords } from '../../src/command/pick-input';
import { addRanges } from '../../src/command/report';
import type { Run } from '../../src/command/run';
import { Range } from '../../src/numbers';
import type { VomitParameters } from './options';
import type { OutputSampling, ConversionPlan } from './plan';

/** In m/s no rock is faster than the first; in ft/s hardly any is slower than the second. */
const [FASTEST_METRIC, SLOWEST_IN_FEET] = [9000, 3000];

/** A USP header has no way to say "unknown": left alone, it would claim feet. */
function likelyUnit({ min, max }: Range, run: Run): LengthUnit | undefined {
  const unit = max > FASTEST_METRIC ? 'ft' : min < SLOWEST_IN_FEET ? 'm' : undefined;
  const values = min === max ? `velocities of ${min}` : `velocities from ${min} to ${max}`;
  run.note(
    unit
      ? `${values} suggest ${unit}/s, so the header says that; --length-unit overrules`
      : `${values} could be m/s or ft/s; --length-unit puts the unit in the header`,
  );
  return unit;
}

/** A record for each LI. Where the LIs differ in length and the format cannot have that, one for each function. */
function records(functions: readonly VelocityFunction[], codec: Codec): Partial<LineHeader> {
  const runs: number[] = [];
  functions.forEach(({ li }, i) => (li === functions[i - 1]?.li ? runs[runs.length - 1]++ : runs.push(1)));
  if (runs.every((length) => length === runs[0])) return { tracesPerRecord: runs[0], recordCount: runs.length };
  return codec.equalRecords ? { tracesPerRecord: 1, recordCount: functions.length } : {};
}

function lineWords(
  functions: readonly VelocityFunction[],
  { facts, axis }: ConversionPlan & { axis: OutputSampling },
  run: Run,
): LineWords {
  const [li, di, inputVelocity] = [new Range(), new Range(), new Range()];
  for (const picked of functions) {
    li.add(picked.li);
    di.add(picked.di);
    for (const velocity of picked.velocities) inputVelocity.add(velocity);
  }
  addRanges(run.report, { li, di, inputVelocity });
  const lengthUnit = facts.lengthUnit ?? (facts.gamma ? undefined : likelyUnit(inputVelocity, run));
  return {
    ...velocityWords({ ...facts, lengthUnit }, axis.interval),
    ...{ MnLnIn: li.min, MxLnIn: li.max, MnDpIn: di.min, MxDpIn: di.max },
    ...(facts.grid?.cellX && { ILClIn: facts.grid.cellX }),
    ...(facts.grid?.cellY && { CLClIn: facts.grid.cellY }),
  };
}

export async function writeFunctionTraces(
  functions: readonly VelocityFunction[],
  codec: Codec,
  plan: ConversionPlan & { axis: OutputSampling },
  given: VomitParameters,
  run: Run,
): Promise<void> {
  const { conversion, axis } = plan;
  const sets = ['LinInd', 'DphInd', 'RecNum', 'TrcNum'] as const;
  const output = await run.createTraces(given.output, {
    format: codec.name,
    content: 'new',
    geometry: 'cube',
    sets,
    expectedTraces: functions.length,
    header: { ...axis, ...records(functions, codec), words: lineWords(functions, plan, run), history: [] },
  });
  const [setLi, setDi, setRecord, setTrace] = sets.map((word) => output.word(word));
  const samples = new Float32Array(axis.sampleCount);
  for (let first = 0; first < functions.length; first += output.capacity) {
    const batch = await output.blank(Math.min(output.capacity, functions.length - first));
    for (let i = 0; i < batch.count; i++) {
      const { li, di, times, velocities } = functions[first + i];
      conversion.load(times, velocities);
      conversion.sample(axis, samples);
      output.setSamples(batch, i, samples);
      setLi(batch, i, li);
      setDi(batch, i, di);
      setRecord(batch, i, li);
      setTrace(batch, i, di);
    }
    await output.write(batch);
  }
  await output.close();
  run.report.counts.functions = functions.length;
}
