import type { PickFacts } from '../../src/cards/picks/picks';
import type { Codec } from '../../src/codecs/codec';
import { numberWord, type LineWords } from '../../src/codecs/words';
import { pickOptions, velocityWords } from '../../src/command/pick-input';
import type { Run } from '../../src/command/run';
import { warnUnused } from '../../src/command/unused';
import { UsageError, UspError } from '../../src/errors';
import { withEqualRecords } from '../../src/io/equal-records';
import type { TraceReader } from '../../src/io/reader';
import type { Conversion } from '../../src/velocity/conversion';
import { outputFormat, type PickFormat } from './formats';
import type { VomitParameters } from './options';
import { PickOutput } from './pick-output';
import { samplingTo, missingInterval, planConversion, type OutputSampling, type ConversionPlan } from './plan';
import { TraceFunctions } from './trace-functions';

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
