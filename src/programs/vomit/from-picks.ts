// Converts picks, to other picks or to traces.
import type { VomitParameters } from '../../../commands/vomit';
import type { Run } from '../../cli/run';
import type { Codec, LineHeader } from '../../core/codec';
import { addRanges } from '../../core/context';
import type { Deck } from '../../core/deck';
import { UspError } from '../../core/errors';
import { Range } from '../../core/numbers';
import { placeOf, type LengthUnit, type PickParser, type VelocityFunction } from '../../core/picks';
import type { LineWords } from '../../core/words';
import { readPicks, surestParser, velocityWords } from '../../formats/picks/read';
import type { Conversion } from '../../geophysics/velocity/conversion';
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
  type VelocityFormat,
} from './plan';

// Picks as traces: one for each function, in the input's order.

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

const LISTED_FAULTS = 20;

/** Tries every function before anything is written, so that one run names all that fail. Returns the deepest end. */
function survey(name: string, functions: readonly VelocityFunction[], conversion: Conversion): number {
  const faults: string[] = [];
  let end = 0;
  for (const picked of functions) {
    const fault = conversion.load(picked.times, picked.velocities);
    if (fault) faults.push(`${placeOf(picked)}: ${fault}`);
    else end = Math.max(end, conversion.end);
  }
  if (faults.length === 0) return end;
  const more = faults.length > LISTED_FAULTS ? [`and ${faults.length - LISTED_FAULTS} more`] : [];
  const heading = faults.length > 1 ? [`${faults.length} functions cannot be converted`] : [];
  throw new UspError([...heading, ...faults.slice(0, LISTED_FAULTS), ...more].join('\n  '), {
    where: name,
    hint: IMPOSSIBLE_HINT,
  });
}

/** An old script's -fi may be out of date, and one format read as another gives only puzzling faults. */
function checkFormat(deck: Deck, { name, parser }: PickFormat, run: Run): void {
  const surest = surestParser(deck, run.registry);
  if (surest && !(parser.detect(deck) > 0))
    deck.fail(`it holds ${surest.describe}, not ${name}`, `Give -fi ${surest.name}, or leave -fi out.`);
}

function refuseRepeats(deck: Deck, functions: readonly VelocityFunction[], { name }: PickFormat): void {
  const seen = new Set<string>();
  for (const place of functions.map(placeOf)) {
    if (seen.has(place))
      deck.fail(`the ${place} is given twice, and ${name} output would mix the two`, 'Remove one, or write cards.');
    seen.add(place);
  }
}

export async function fromPicks(
  deck: Deck,
  named: PickFormat | undefined,
  given: VomitParameters,
  run: Run,
): Promise<void> {
  if (named) checkFormat(deck, named, run);
  const { functions, ...input } = readPicks(deck, given, run, {
    parser: named?.parser,
    type: given.inputType,
    domain: given.inputDomain,
  });
  const { outputInterval: interval } = given;
  const sampled = interval !== undefined || given.outputSamples !== undefined;
  const name = run.report.results.pickFormat as string;
  const usual: VelocityFormat = sampled
    ? { codec: run.registry.all('codec')[0] }
    : { name, parser: run.registry.get('parser', name) as PickParser };
  const format = outputFormat(given, usual, run);
  const twoDimensional = functions.every(({ li }) => li === 1);
  const plan = planConversion(deck.name, { ...input, twoDimensional }, given, run);
  const { conversion } = plan;
  if (interval === undefined && (format.codec || sampled))
    throw missingInterval(format.codec ? 'trace output from picks' : '-nsamp', conversion);

  const end = survey(deck.name, functions, conversion);
  const axis = interval === undefined ? undefined : samplingTo(end, { start: 0, interval }, given, run);
  if (format.codec) return axis && writeFunctionTraces(functions, format.codec, { ...plan, axis }, given, run);

  if (format.parser.onePerPlace) refuseRepeats(deck, functions, format);
  const output = await PickOutput.create(format, { ...plan, axis, dis: functions.map(({ di }) => di) }, given, run);
  for (const { li, di, times, velocities } of functions) {
    conversion.load(times, velocities);
    await output.add(li, di);
  }
  await output.close();
}
