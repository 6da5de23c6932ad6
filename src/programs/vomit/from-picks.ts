// Converts picks, to other picks or to traces.
import type { Description, LengthUnit } from '../../core/axis';
import type { Codec, LineHeader } from '../../core/codec';
import { addRanges, type Context } from '../../core/context';
import { UsageError, UspError } from '../../core/errors';
import { Range } from '../../core/numbers';
import { isLocated, placeIn, type NamedPicks, type PickParser, type VelocityFunction } from '../../core/picks';
import { likelyLengthUnit } from '../../core/velocity-rule';
import type { LineWords, TraceWord } from '../../core/words';
import { describeSampled } from '../../formats/picks/read';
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

/** A USP header has no way to say "unknown": left alone, it would claim feet. */
function likelyUnit({ min, max }: Range, context: Context): LengthUnit | undefined {
  const unit = likelyLengthUnit({ min, max });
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
    ...(!facts.unnumbered && { MnLnIn: li.min, MxLnIn: li.max, MnDpIn: di.min, MxDpIn: di.max }),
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
  const located = isLocated(functions);
  const { unnumbered, degrees } = plan.facts;
  if (located && degrees)
    throw new UsageError('the picks are placed in degrees, which trace headers would round away', {
      hint: 'Write a table, or grid them with usp vi3d --crs, which projects them.',
    });
  const sets: TraceWord[] = [
    'LinInd',
    'DphInd',
    'RecNum',
    'TrcNum',
    ...(located ? (['CDPBCX', 'CDPBCY'] as const) : []),
  ];
  const { words, ...description } = describeFunctions(functions, plan, context);
  const output = await plan.destination.traces({
    ...description,
    format: codec.name,
    content: 'new',
    geometry: 'cube',
    sets,
    ...(located && {
      supplied: ['CDPBCX', 'CDPBCY'],
      scaled: { coordinates: functions.flatMap(({ x = 0, y = 0 }) => [x, y]) },
    }),
    expectedTraces: functions.length,
    header: { ...axis, ...records(functions, codec), words, history: [] },
  });
  const [setLi, setDi, setRecord, setTrace, setX, setY] = sets.map((word) => output.word(word));
  const samples = new Float32Array(axis.sampleCount);
  for (let first = 0; first < functions.length; first += output.capacity) {
    const batch = await output.blank(Math.min(output.capacity, functions.length - first));
    for (let i = 0; i < batch.count; i++) {
      const { li, di, x = 0, y = 0, times, velocities } = functions[first + i];
      conversion.load(times, velocities);
      conversion.sample(axis, samples);
      output.setSamples(batch, i, samples);
      // Numbers that only count the functions must not pass for lines.
      setLi(batch, i, unnumbered ? 0 : li);
      setDi(batch, i, unnumbered ? 0 : di);
      setRecord(batch, i, li);
      setTrace(batch, i, di);
      if (!located) continue;
      setX(batch, i, x);
      setY(batch, i, y);
    }
    await output.write(batch);
  }
  await output.close();
  context.report.counts.functions = functions.length;
}

function refuseRepeats({ name: where, picks }: NamedPicks, { name }: PickFormat): void {
  const seen = new Set<string>();
  for (const picked of picks.functions) {
    const place = placeIn(picks, picked);
    if (seen.has(place))
      throw new UspError(`the ${place} is given twice, and ${name} output would mix the two`, {
        where,
        hint: 'Remove one, or write cards.',
      });
    seen.add(place);
  }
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
  const axis =
    interval === undefined
      ? undefined
      : samplingTo(end, { start: 0, interval, domain: conversion.to.domain }, given, context);
  if (format.codec) return axis && writeFunctionTraces(functions, format.codec, { ...plan, axis }, context);

  // Picks that were grouped by place as they were read cannot repeat one.
  if (format.parser.onePerPlace && !parser.onePerPlace) refuseRepeats({ name, picks }, format);
  const header = { dis: functions.map(({ di }) => di), located: isLocated(functions), cdpsPerLine: given.cdpsPerLine };
  const output = await PickOutput.create(format, { ...plan, ...header, axis }, context);
  for (const picked of functions) {
    conversion.load(picked.times, picked.velocities);
    await output.add(picked);
  }
  await output.close();
}
