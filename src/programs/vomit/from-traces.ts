// Converts traces, to other traces or to picks.
import type { VomitParameters } from '../../../commands/vomit';
import { warnUnused, type Run } from '../../cli/run';
import { pickOptions } from '../../cli/shared-options';
import type { Codec } from '../../core/codec';
import { UsageError, UspError } from '../../core/errors';
import { dropFloatNoise, plural } from '../../core/numbers';
import { placeOf, type PickFacts } from '../../core/picks';
import { DEAD, numberWord, type LineWords } from '../../core/words';
import { velocityWords } from '../../formats/picks/read';
import type { Conversion } from '../../geophysics/velocity/conversion';
import type { Batch } from '../../streams/batch';
import { withEqualRecords } from '../../streams/equal-records';
import type { TraceReader, WordReader } from '../../streams/reader';
import { PickOutput } from './pick-output';
import {
  IMPOSSIBLE_HINT,
  missingInterval,
  outputFormat,
  planConversion,
  samplingTo,
  type ConversionPlan,
  type OutputSampling,
  type PickFormat,
} from './plan';

// Reads each trace as a velocity function with a pick at every sample.

export class TraceFunctions {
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
    const { sampleCount, start } = reader.header;
    const interval = reader.requireInterval();
    this.#samples = new Float32Array(sampleCount);
    this.#positions = Float64Array.from(this.#samples, (_, sample) => dropFloatNoise(start + sample * interval));
    this.#mark = reader.word('StaCor');
  }

  /** As vi3d places them: a line without LinInd is LI 1, and with no DphInd either, RecNum and TrcNum serve. */
  place(batch: Batch, index: number): { li: number; di: number } {
    const { reader } = this;
    const used = (word: WordReader): boolean => batch.record.subarray(0, batch.count).some((_, i) => word(batch, i));
    const [li, di] = (this.#place ??=
      reader.geometry !== 'line'
        ? [reader.word('LinInd'), reader.word('DphInd')]
        : used(reader.word('DphInd'))
          ? [() => 1, reader.word('DphInd')]
          : [reader.word('RecNum'), reader.word('TrcNum')]);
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
    if (fault) throw this.#error(batch, index, fault, IMPOSSIBLE_HINT);
    return true;
  }

  /** `fate` is what became of the traces that hold no function. */
  report(fate: string, run: Run): void {
    run.report.counts.tracesSkipped = this.#empty;
    if (this.#empty > 0) run.note(`${plural(this.#empty, 'dead or all-zero trace')} ${fate}`);
    if (this.#gapped > 0)
      run.note(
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

/** By VelTyp. 0 is RMS, but also a header that nobody has set; instantaneous velocity is that of a thin layer. */
const STATED_TYPES = [undefined, 'avg', 'int', 'int'] as const;

function factsOf({ header: { words } }: TraceReader): PickFacts {
  return {
    twoDimensional: false,
    gamma: words.T_Unit === 1000,
    type: STATED_TYPES[numberWord(words, 'VelTyp')],
    domain: numberWord(words, 'Dz1000') > 0 ? 'depth' : undefined,
    // Feet are 0, so they too cannot be told from a header that nobody has set.
    lengthUnit: words.UnitFl === 1 ? 'm' : undefined,
  };
}

/** Each trace ends somewhere else in the other domain, so finding the deepest takes a pass of its own. */
async function deepestEnd(reader: TraceReader, conversion: Conversion): Promise<number> {
  if (!reader.seekable) {
    throw new UsageError(`converting a pipe to ${conversion.to.domain} needs -nsamp`, {
      hint: 'Give the number of output samples, or name a file with -N so that it can be worked out.',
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
  run: Run,
): Promise<OutputSampling> {
  const { from, to } = conversion;
  const { start, sampleCount } = reader.header;
  const step = reader.requireInterval();
  if (from.domain === to.domain)
    return samplingTo(start + (sampleCount - 1) * step, { start, interval: given.outputInterval ?? step }, given, run);
  if (given.outputInterval === undefined) throw missingInterval(`converting traces to ${to.domain}`, conversion);
  const end = given.outputSamples ? 0 : await deepestEnd(reader, conversion);
  return samplingTo(end, { start: 0, interval: given.outputInterval }, given, run);
}

function lineWords(
  inherited: LineWords,
  { conversion, facts }: ConversionPlan,
  axis: OutputSampling,
  given: VomitParameters,
): LineWords {
  const words = { ...inherited };
  delete words.Dz1000;
  if (conversion.changes) for (const word of ['MinVel', 'MaxVel'] as const) delete words[word];
  // Instantaneous velocities keep their mark unless a type is named.
  const type = given.inputType || given.outputType ? facts.type : undefined;
  return { ...words, ...velocityWords({ ...facts, type }, axis.interval), T_Unit: words.T_Unit };
}

async function toTraces(
  source: TraceReader,
  codec: Codec,
  plan: ConversionPlan,
  given: VomitParameters,
  run: Run,
): Promise<void> {
  const { conversion } = plan;
  const axis = await chooseAxis(source, conversion, given, run);
  const reader = codec.equalRecords ? await withEqualRecords(source) : source;
  const { header } = reader;
  const untouched = !conversion.changes && axis.interval === header.interval && axis.sampleCount === header.sampleCount;
  const output = await run.createTraces(given.output, {
    format: codec.name,
    from: reader,
    content: untouched ? 'copied' : 'recomputed',
    expectedTraces: reader.traceCount,
    recordsChanged: given.tracesPerRecord !== undefined,
    header: { ...header, ...axis, words: lineWords(header.words, plan, axis, given) },
  });
  const functions = new TraceFunctions(reader, conversion);
  const samples = new Float32Array(axis.sampleCount);
  for await (const input of reader.batches()) {
    if (untouched) await output.write(await output.adopt(input));
    else {
      for (let first = 0; first < input.count; first += output.capacity) {
        const batch = await output.carry(input, first, Math.min(output.capacity, input.count - first));
        for (let i = 0; i < batch.count; i++) {
          if (functions.load(input, first + i)) conversion.sample(axis, samples);
          else samples.fill(0);
          output.setSamples(batch, i, samples);
        }
        await output.write(batch);
      }
    }
  }
  await output.close();
  functions.report('came out as zeros', run);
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
  run: Run,
): Promise<void> {
  const { conversion } = plan;
  const sampled = given.outputInterval !== undefined || given.outputSamples !== undefined;
  const axis = sampled ? await chooseAxis(reader, conversion, given, run) : undefined;
  const functions = new TraceFunctions(reader, conversion);
  const facts = { ...plan.facts, twoDimensional: await isOneLine(reader, functions) };
  const output = await PickOutput.create(format, { conversion, facts, axis }, given, run);
  for await (const batch of reader.batches()) {
    for (let i = 0; i < batch.count; i++) {
      const { li, di } = functions.place(batch, i);
      if (functions.load(batch, i)) await output.add(li, di, true);
    }
  }
  if (run.report.counts.functions === 0)
    throw new UspError('every trace is dead or all zero', { where: reader.name, hint: 'There is nothing to convert.' });
  await output.close();
  functions.report('gave no function', run);
}

export async function fromTraces(reader: TraceReader, given: VomitParameters, run: Run): Promise<void> {
  warnUnused(run, Object.keys(pickOptions), 'on trace input');
  const format = outputFormat(given, { codec: reader.codec }, run);
  const plan = planConversion(reader.name, factsOf(reader), given, run);
  if (format.codec) await toTraces(reader, format.codec, plan, given, run);
  else await toPicks(reader, format, plan, given, run);
}
