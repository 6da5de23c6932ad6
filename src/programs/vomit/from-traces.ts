// Converts traces, to other traces or to picks.
import { VELOCITY_TYPES } from '../../core/axis';
import type { Codec } from '../../core/codec';
import type { Context } from '../../core/context';
import { UsageError, UspError } from '../../core/errors';
import { dropFloatNoise } from '../../core/numbers';
import { PICK_PARAMETERS } from '../../formats/picks/read';
import { chooseConversion, factsOfTraces } from '../../geophysics/velocity/choice';
import type { Survey } from '../../services/survey';
import { withEqualRecords } from '../../streams/equal-records';
import type { TraceReader } from '../../streams/reader';
import { TraceWriter } from '../../streams/writer';
import { PickOutput } from './pick-output';
import {
  missingInterval,
  outputFormat,
  sampledAxis,
  samplingOf,
  samplingTo,
  type ConversionPlan,
  type OutputSampling,
  type PickFormat,
  type VelocityDestination,
  type VomitParameters,
} from './plan';
import { TraceFunctions } from './trace-functions';

/** Each trace ends somewhere else in the other domain, so finding the deepest takes a pass of its own. */
async function deepestEnd(reader: TraceReader, plan: ConversionPlan, context: Context): Promise<number> {
  const { conversion } = plan;
  if (!reader.seekable) {
    throw new UsageError(`converting a pipe to ${conversion.to.domain} needs @{outputSamples}`, {
      hint: 'Give the number of output samples, or name a file with @{input} so that it can be worked out.',
    });
  }
  const functions = new TraceFunctions(reader, plan, context);
  for await (const batch of reader.batches()) for (let i = 0; i < batch.count; i++) functions.load(batch, i);
  functions.check.refuse();
  return functions.check.end;
}

async function chooseAxis(
  reader: TraceReader,
  plan: ConversionPlan,
  given: VomitParameters,
  context: Context,
): Promise<OutputSampling> {
  const { conversion } = plan;
  const { from, to } = conversion;
  const { domain } = to;
  const { start, count: sampleCount } = reader.axis;
  const step = reader.requireInterval();
  if (from.domain === domain) {
    const sampling = { start, interval: given.outputInterval ?? step, domain };
    return samplingTo(start + (sampleCount - 1) * step, sampling, given, context);
  }
  if (given.outputInterval === undefined) throw missingInterval(`converting traces to ${to.domain}`, conversion);
  const end = given.outputSamples ? 0 : await deepestEnd(reader, plan, context);
  return samplingTo(end, { start: 0, interval: given.outputInterval, domain }, given, context);
}

async function toTraces(
  source: TraceReader,
  codec: Codec,
  plan: ConversionPlan,
  given: VomitParameters,
  context: Context,
): Promise<void> {
  const { conversion } = plan;
  const axis = await chooseAxis(source, plan, given, context);
  const reader = codec.equalRecords ? await withEqualRecords(source) : source;
  const { facts } = plan;
  const alters = conversion.changes || conversion.repairs.clip !== undefined;
  const untouched = !alters && axis.interval === reader.axis.step && axis.sampleCount === reader.axis.count;
  const words = { ...reader.header.words };
  if (alters) for (const word of ['MinVel', 'MaxVel'] as const) delete words[word];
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
  const functions = new TraceFunctions(reader, plan, context);
  if (untouched) for await (const batch of reader.batches()) await output.write(await output.adopt(batch));
  else
    await convertTraces(reader, functions, output, (start, into) =>
      conversion.sample(samplingOf(axis, start, conversion), into),
    );
  functions.finish('came out as zeros');
  await output.close();
}

/** After an impossible layer nothing more is written, but the rest is still read for the list of faults. */
async function convertTraces(
  reader: TraceReader,
  functions: TraceFunctions,
  output: TraceWriter,
  sample: (start: number, into: Float32Array) => void,
): Promise<void> {
  const samples = new Float32Array(output.layout.sampleCount);
  for await (const batch of reader.batches()) {
    for (let first = 0; first < batch.count; first += output.capacity) {
      const made = await output.carry(batch, first, Math.min(output.capacity, batch.count - first));
      for (let i = 0; i < made.count; i++) {
        if (functions.load(batch, first + i)) sample(functions.start, samples);
        else samples.fill(0);
        output.setSamples(made, i, samples);
      }
      if (!functions.check.failed) await output.write(made);
    }
  }
}

/** Whether every trace is known to lie on LI 1. */
async function liesOnLineOne({ input: reader, numbering, li }: Survey): Promise<boolean> {
  if (numbering === 'cdps') return true;
  const { MnLnIn, MxLnIn } = reader.header.words;
  if (!reader.seekable) return MnLnIn === 1 && MxLnIn === 1;
  for await (const batch of reader.headers())
    for (let i = 0; i < batch.count; i++) if (li(batch, i) !== 1) return false;
  return true;
}

async function toPicks(
  reader: TraceReader,
  format: PickFormat,
  plan: ConversionPlan,
  given: VomitParameters,
  context: Context,
): Promise<void> {
  const sampled = given.outputInterval !== undefined || given.outputSamples !== undefined;
  const axis = sampled ? await chooseAxis(reader, plan, given, context) : undefined;
  const functions = new TraceFunctions(reader, plan, context);
  const { survey } = functions;
  const { places } = survey.footprint;
  // An x alone is a distance along a model, which the trace's number gives as well.
  const located = places.some(({ x }) => x) && places.some(({ y }) => y);
  const written = located && format.parser.holdsCoordinates;
  const facts = {
    ...plan.facts,
    twoDimensional: await liesOnLineOne(survey),
    // A format without coordinates still has the record and trace numbers.
    ...(written && survey.numbering === 'counted' && { unnumbered: true }),
  };
  const output = await PickOutput.create(
    format,
    { ...plan, facts, axis, located, cdpsPerLine: given.cdpsPerLine },
    context,
  );
  if (written && reader.coordinateUnit)
    context.note(`${reader.name}: x and y are in ${reader.coordinateUnit}, and are written so`);
  for await (const batch of reader.batches()) {
    for (let i = 0; i < batch.count; i++) {
      if (!functions.load(batch, i) || functions.check.failed) continue;
      const ground = located && { x: dropFloatNoise(survey.x(batch, i)), y: dropFloatNoise(survey.y(batch, i)) };
      await output.add({ li: survey.li(batch, i), di: survey.di(batch, i), ...ground }, functions.start);
    }
  }
  functions.check.refuse();
  if (context.report.counts.functions === 0)
    throw new UspError('every trace is dead or all zero', { where: reader.name, hint: 'There is nothing to convert.' });
  functions.finish('gave no function');
  await output.close();
}

export async function fromTraces(
  reader: TraceReader,
  destination: VelocityDestination,
  given: VomitParameters,
  context: Context,
): Promise<void> {
  const format = outputFormat(destination, given, { codec: destination.usual?.codec ?? reader.codec }, context);
  const idle = Object.keys(PICK_PARAMETERS).filter((key) => key !== 'cdpsPerLine' || !format.parser?.placesByCdp);
  context.warnUnused(idle, 'on trace input');
  const plan = { destination, ...chooseConversion(reader.name, factsOfTraces(reader), given, context) };
  if (format.codec) await toTraces(reader, format.codec, plan, given, context);
  else await toPicks(reader, format, plan, given, context);
}
