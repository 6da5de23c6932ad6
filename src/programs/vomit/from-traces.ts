// Converts traces, to other traces or to picks.
import { VELOCITY_TYPES } from '../../core/axis';
import type { Codec } from '../../core/codec';
import type { Context } from '../../core/context';
import { UsageError, UspError } from '../../core/errors';
import { dropFloatNoise, plural } from '../../core/numbers';
import { placeOf } from '../../core/picks';
import type { WordReader } from '../../core/traces';
import { DEAD } from '../../core/words';
import { PICK_PARAMETERS } from '../../formats/picks/read';
import { chooseConversion, factsOfTraces } from '../../geophysics/velocity/choice';
import type { Conversion } from '../../geophysics/velocity/conversion';
import type { Batch } from '../../streams/batch';
import { withEqualRecords } from '../../streams/equal-records';
import type { TraceReader } from '../../streams/reader';
import { PickOutput } from './pick-output';
import {
  missingInterval,
  outputFormat,
  sampledAxis,
  samplingTo,
  type ConversionPlan,
  type OutputSampling,
  type PickFormat,
  type VelocityDestination,
  type VomitParameters,
} from './plan';

// Reads each trace as a velocity function with a pick at every sample.

class TraceFunctions {
  readonly #samples: Float32Array;
  readonly #positions: Float64Array;
  readonly #mark: WordReader;
  #place?: [li: WordReader, di: WordReader];
  /** Traces that are dead or all zero. */
  #empty: number = 0;
  /** Traces with some samples of 0. */
  #gapped: number = 0;

  constructor(
    private readonly reader: TraceReader,
    private readonly conversion: Conversion,
  ) {
    const { count: sampleCount, start } = reader.axis;
    const interval = reader.requireInterval();
    this.#samples = new Float32Array(sampleCount);
    this.#positions = Float64Array.from(this.#samples, (_, sample) => dropFloatNoise(start + sample * interval));
    this.#mark = reader.word('StaCor');
  }

  /** As vi3d places them: a line without LinInd is LI 1, and with no DphInd either, RecNum and TrcNum serve. */
  place(batch: Batch, index: number): { li: number; di: number } {
    const { reader } = this;
    const used = (word: WordReader): boolean => batch.record.subarray(0, batch.count).some((_, i) => word(batch, i));
    this.#place ??=
      reader.geometry !== 'line'
        ? [reader.word('LinInd'), reader.word('DphInd')]
        : used(reader.word('DphInd'))
          ? [() => 1, reader.word('DphInd')]
          : [reader.word('RecNum'), reader.word('TrcNum')];
    const [li, di] = this.#place;
    return { li: li(batch, index), di: di(batch, index) };
  }

  /** Hands a trace to the conversion, and says whether it holds a function. */
  load(batch: Batch, index: number): boolean {
    const samples = this.#samples;
    const live = this.#mark(batch, index) !== DEAD;
    if (live) this.reader.samples(batch, index, samples);
    const zeros = live ? this.#countZeros(batch, index) : samples.length;
    if (zeros === samples.length) {
      this.#empty++;
      return false;
    }
    if (zeros > 0) this.#gapped++;
    const fault = zeros
      ? this.conversion.load(
          this.#positions.filter((_, sample) => samples[sample] !== 0),
          samples.filter((value) => value !== 0),
        )
      : this.conversion.load(this.#positions, samples);
    if (fault) throw this.#error(batch, index, fault, 'Mend the velocities there.');
    return true;
  }

  /** `fate` is what became of the traces that hold no function. */
  report(fate: string, context: Context): void {
    context.report.counts.tracesSkipped = this.#empty;
    if (this.#empty > 0) context.note(`${plural(this.#empty, 'dead or all-zero trace')} ${fate}`);
    if (this.#gapped > 0)
      context.note(
        `samples of 0, in ${plural(this.#gapped, 'trace')}, are taken as gaps between picks and not as velocities`,
      );
  }

  #countZeros(batch: Batch, index: number): number {
    const samples = this.#samples;
    let zeros = 0;
    for (let sample = 0; sample < samples.length; sample++) {
      const value = samples[sample];
      if (value > 0 && value < Infinity) continue;
      if (value !== 0) {
        const hint =
          'A velocity is finite and above 0. Check that the input is velocities; mend the trace or mark it dead.';
        throw this.#error(batch, index, `sample ${sample + 1} is ${value}`, hint);
      }
      zeros++;
    }
    return zeros;
  }

  #error(batch: Batch, index: number, what: string, hint: string): UspError {
    const trace = `trace ${batch.first + index + 1}, the ${placeOf(this.place(batch, index))}`;
    return new UspError(`${trace}: ${what}`, { where: this.reader.name, hint });
  }
}

/** Each trace ends somewhere else in the other domain, so finding the deepest takes a pass of its own. */
async function deepestEnd(reader: TraceReader, conversion: Conversion): Promise<number> {
  if (!reader.seekable) {
    throw new UsageError(`converting a pipe to ${conversion.to.domain} needs @{outputSamples}`, {
      hint: 'Give the number of output samples, or name a file with @{input} so that it can be worked out.',
    });
  }
  const functions = new TraceFunctions(reader, conversion);
  let end = 0;
  for await (const batch of reader.batches())
    for (let i = 0; i < batch.count; i++) if (functions.load(batch, i)) end = Math.max(end, conversion.end);
  return end;
}

async function chooseAxis(
  reader: TraceReader,
  conversion: Conversion,
  given: VomitParameters,
  context: Context,
): Promise<OutputSampling> {
  const { from, to } = conversion;
  const { start, count: sampleCount } = reader.axis;
  const step = reader.requireInterval();
  if (from.domain === to.domain)
    return samplingTo(
      start + (sampleCount - 1) * step,
      { start, interval: given.outputInterval ?? step },
      given,
      context,
    );
  if (given.outputInterval === undefined) throw missingInterval(`converting traces to ${to.domain}`, conversion);
  const end = given.outputSamples ? 0 : await deepestEnd(reader, conversion);
  return samplingTo(end, { start: 0, interval: given.outputInterval }, given, context);
}

async function toTraces(
  source: TraceReader,
  codec: Codec,
  plan: ConversionPlan,
  given: VomitParameters,
  context: Context,
): Promise<void> {
  const { conversion } = plan;
  const axis = await chooseAxis(source, conversion, given, context);
  const reader = codec.equalRecords ? await withEqualRecords(source) : source;
  const { facts } = plan;
  const untouched = !conversion.changes && axis.interval === reader.axis.step && axis.sampleCount === reader.axis.count;
  const words = { ...reader.header.words };
  if (conversion.changes) for (const word of ['MinVel', 'MaxVel'] as const) delete words[word];
  // Instantaneous velocities keep their mark unless a type is named.
  if (facts.type && (given.inputType || given.outputType)) words.VelTyp = VELOCITY_TYPES.indexOf(facts.type);
  const output = await plan.destination.traces({
    format: codec.name,
    from: reader,
    content: untouched ? 'copied' : 'recomputed',
    expectedTraces: reader.traceCount,
    header: { ...reader.header, words },
    axis: { ...sampledAxis(axis), domain: facts.domain ?? reader.axis.domain },
    quantity: facts.type && !facts.gamma ? { kind: 'velocity', type: facts.type } : undefined,
    lengthUnit: facts.lengthUnit,
  });
  const functions = new TraceFunctions(reader, conversion);
  if (untouched) for await (const batch of reader.batches()) await output.write(await output.adopt(batch));
  else {
    await output.recompute(reader, (batch, index, samples) => {
      if (functions.load(batch, index)) conversion.sample(axis, samples);
      else samples.fill(0);
    });
  }
  await output.close();
  functions.report('came out as zeros', context);
}

/** Whether every trace is known to lie on LI 1. */
async function isOneLine(reader: TraceReader, functions: TraceFunctions): Promise<boolean> {
  const { MnLnIn, MxLnIn } = reader.header.words;
  if (!reader.seekable) return MnLnIn === 1 && MxLnIn === 1;
  for await (const batch of reader.headers())
    for (let i = 0; i < batch.count; i++) if (functions.place(batch, i).li !== 1) return false;
  return true;
}

async function toPicks(
  reader: TraceReader,
  format: PickFormat,
  plan: ConversionPlan,
  given: VomitParameters,
  context: Context,
): Promise<void> {
  const { conversion } = plan;
  const sampled = given.outputInterval !== undefined || given.outputSamples !== undefined;
  const axis = sampled ? await chooseAxis(reader, conversion, given, context) : undefined;
  const functions = new TraceFunctions(reader, conversion);
  const facts = { ...plan.facts, twoDimensional: await isOneLine(reader, functions) };
  const output = await PickOutput.create(format, { ...plan, facts, axis }, context);
  for await (const batch of reader.batches()) {
    for (let i = 0; i < batch.count; i++) {
      const { li, di } = functions.place(batch, i);
      if (functions.load(batch, i)) await output.add(li, di, true);
    }
  }
  if (context.report.counts.functions === 0)
    throw new UspError('every trace is dead or all zero', { where: reader.name, hint: 'There is nothing to convert.' });
  await output.close();
  functions.report('gave no function', context);
}

export async function fromTraces(
  reader: TraceReader,
  destination: VelocityDestination,
  given: VomitParameters,
  context: Context,
): Promise<void> {
  context.warnUnused(Object.keys(PICK_PARAMETERS), 'on trace input');
  const format = outputFormat(destination, given, { codec: destination.usual?.codec ?? reader.codec }, context);
  const plan = { destination, ...chooseConversion(reader.name, factsOfTraces(reader), given, context) };
  if (format.codec) await toTraces(reader, format.codec, plan, given, context);
  else await toPicks(reader, format, plan, given, context);
}
