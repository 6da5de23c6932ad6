import type { Deck } from '../../src/cards/deck';
import { placeOf, type PickParser, type VelocityFunction } from '../../src/cards/picks/picks';
import { readPicks, surestParser } from '../../src/command/pick-input';
import type { Run } from '../../src/command/run';
import { UspError } from '../../src/errors';
import type { Conversion } from '../../src/velocity/conversion';
import { outputFormat, type VelocityFormat, type PickFormat } from './formats';
import { writeFunctionTraces } from './function-traces';
import type { VomitParameters } from './options';
import { PickOutput } from './pick-output';
import { samplingTo, IMPOSSIBLE_HINT, missingInterval, planConversion } from './plan';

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
