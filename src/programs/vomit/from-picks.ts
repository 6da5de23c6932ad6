// Converts picks, to other picks or to traces.
import type { Description, LengthUnit } from '../../core/axis';
import type { Codec, LineHeader } from '../../core/codec';
import { addRanges, type Context } from '../../core/context';
import type { Deck } from '../../core/deck';
import { UspError } from '../../core/errors';
import { Range } from '../../core/numbers';
import { PICKS_FAMILY, placeOf, type NamedPicks, type PickParser, type VelocityFunction } from '../../core/picks';
import type { LineWords } from '../../core/words';
import { describeSampled, pickParserFor, readPicks } from '../../formats/picks/read';
import { chooseConversion } from '../../geophysics/velocity/choice';
import { checkLayers } from '../../geophysics/velocity/layer-check';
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
  type VelocityFormat,
  type VomitParameters,
} from './plan';

// Picks as traces: one for each function, in the input's order.

/** In m/s no rock is faster than the first; in ft/s hardly any is slower than the second. */
const FASTEST_METRIC = 9000;
const SLOWEST_IN_FEET = 3000;

/** A USP header has no way to say "unknown": left alone, it would claim feet. */
function likelyUnit({ min, max }: Range, context: Context): LengthUnit | undefined {
  const unit = max > FASTEST_METRIC ? 'ft' : min < SLOWEST_IN_FEET ? 'm' : undefined;
  const values = min === max ? `velocities of ${min}` : `velocities from ${min} to ${max}`;
  context.note(
    unit
      ? `${values} suggest ${unit}/s, so the header says that; @{lengthUnit} overrules`
      : `${values} could be m/s or ft/s; @{lengthUnit} puts the unit in the header`,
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

function describeFunctions(
  functions: readonly VelocityFunction[],
  { facts, axis }: ConversionPlan & { axis: OutputSampling },
  context: Context,
): Description & { words: LineWords } {
  const li = new Range();
  const di = new Range();
  const inputVelocity = new Range();
  for (const picked of functions) {
    li.add(picked.li);
    di.add(picked.di);
    for (const velocity of picked.velocities) inputVelocity.add(velocity);
  }
  addRanges(context.report, { li, di, inputVelocity });
  const lengthUnit = facts.lengthUnit ?? (facts.gamma ? undefined : likelyUnit(inputVelocity, context));
  const words = {
    ...{ MnLnIn: li.min, MxLnIn: li.max, MnDpIn: di.min, MxDpIn: di.max },
    ...(facts.grid?.cellX && { ILClIn: facts.grid.cellX }),
    ...(facts.grid?.cellY && { CLClIn: facts.grid.cellY }),
  };
  return { ...describeSampled({ ...facts, lengthUnit }, sampledAxis(axis)), words };
}

async function writeFunctionTraces(
  functions: readonly VelocityFunction[],
  codec: Codec,
  plan: ConversionPlan & { axis: OutputSampling },
  context: Context,
): Promise<void> {
  const { conversion, axis } = plan;
  const sets = ['LinInd', 'DphInd', 'RecNum', 'TrcNum'] as const;
  const { words, ...description } = describeFunctions(functions, plan, context);
  const output = await plan.destination.traces({
    ...description,
    format: codec.name,
    content: 'new',
    geometry: 'cube',
    sets,
    expectedTraces: functions.length,
    header: { ...axis, ...records(functions, codec), words, history: [] },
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
  context.report.counts.functions = functions.length;
}

/** An old script's -fi may be out of date, and one format read as another gives only puzzling faults. */
function checkFormat(deck: Deck, { name, parser }: PickFormat, context: Context): void {
  const surest = context.registry.surestParser(PICKS_FAMILY, deck);
  if (surest && !(parser.detect(deck) > 0))
    deck.fail(`it holds ${surest.describe}, not ${name}`, `Give @{from} ${surest.name}, or leave @{from} out.`);
}

function refuseRepeats(where: string, functions: readonly VelocityFunction[], { name }: PickFormat): void {
  const seen = new Set<string>();
  for (const place of functions.map(placeOf)) {
    if (seen.has(place))
      throw new UspError(`the ${place} is given twice, and ${name} output would mix the two`, {
        where,
        hint: 'Remove one, or write cards.',
      });
    seen.add(place);
  }
}

/** Reads a deck, in the format that is `named` if one is. */
export async function fromDeck(
  deck: Deck,
  named: PickFormat | undefined,
  destination: VelocityDestination,
  given: VomitParameters,
  context: Context,
): Promise<void> {
  if (named) checkFormat(deck, named, context);
  const parser = named?.parser ?? pickParserFor(deck, context.registry);
  const picks = readPicks(deck, given, context, { parser, type: given.inputType, domain: given.inputDomain });
  await fromPicks({ name: deck.name, picks }, parser, destination, given, context);
}

/** Unless something says otherwise, picks stay in the format of their `parser`. */
export async function fromPicks(
  { name, picks }: NamedPicks,
  parser: PickParser,
  destination: VelocityDestination,
  given: VomitParameters,
  context: Context,
): Promise<void> {
  const { functions, ...input } = picks;
  const { outputInterval: interval } = given;
  const sampled = interval !== undefined || given.outputSamples !== undefined;

  const own = destination.usual ?? { codec: context.registry.all('codec')[0], parser };
  const usual: VelocityFormat = sampled ? { codec: own.codec } : { name: own.parser.name, parser: own.parser };
  const format = outputFormat(destination, given, usual, context);
  const twoDimensional = functions.every(({ li }) => li === 1);
  const plan = { destination, ...chooseConversion(name, { ...input, twoDimensional }, given, context) };
  const { conversion } = plan;
  if (interval === undefined && (format.codec || sampled))
    throw missingInterval(format.codec ? 'trace output from picks' : '@{outputSamples}', conversion);

  const end = checkLayers({ name, picks }, plan, context);
  const axis = interval === undefined ? undefined : samplingTo(end, { start: 0, interval }, given, context);
  if (format.codec) return axis && writeFunctionTraces(functions, format.codec, { ...plan, axis }, context);

  if (format.parser.onePerPlace) refuseRepeats(name, functions, format);
  const output = await PickOutput.create(format, { ...plan, axis, dis: functions.map(({ di }) => di) }, context);
  for (const { li, di, times, velocities } of functions) {
    conversion.load(times, velocities);
    await output.add(li, di);
  }
  await output.close();
}
