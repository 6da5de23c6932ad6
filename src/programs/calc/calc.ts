// Arithmetic on traces: their samples, their header words, and which of them are dead.
import type { Quantity } from '../../core/axis';
import type { LineHeader } from '../../core/codec';
import type { Context } from '../../core/context';
import { defined } from '../../core/numbers';
import { tiedWorld } from '../../geophysics/ground';
import { copyTraces, withRequest } from '../../services/copy-traces';
import type { Horizon } from '../../services/horizon';
import { mapTraces, type MappedTrace } from '../../services/map-traces';
import { crsOf } from '../../services/surfaces';
import { Survey } from '../../services/survey';
import { TraceTerms } from '../../services/terms';
import { WordChanges } from '../../services/word-changes';
import { withEqualRecords } from '../../streams/equal-records';
import type { TraceReader } from '../../streams/reader';
import type { Destination } from '../../streams/trace-context';
import { checkMet, horizonOf, warnOfUnused, type Others, type Subject } from './others';
import { SampleCalculation } from './samples';
import type { CalcParameters } from './settings';

/** Velocities that are scaled or clipped are still velocities, but with a second field the result may be a difference. */
function quantityOf(
  { quantity }: TraceReader,
  withField: boolean,
  { outputType }: CalcParameters,
  context: Context,
): Quantity {
  if (outputType) return outputType === 'amplitude' ? { kind: outputType } : { kind: 'velocity', type: outputType };
  if (!withField || quantity.kind === 'unknown' || quantity.kind === 'amplitude') return quantity;
  context.note('the result is not marked as velocity, since it may be a difference; @{outputType} says what it is');
  return { kind: 'unknown' };
}

const withoutVelocityRange = (header: LineHeader): LineHeader => ({
  ...header,
  words: defined({ ...header.words, MinVel: undefined, MaxVel: undefined }),
});

/** Makes the surfaces' names known, and gives their horizons. */
function addSurfaces(terms: TraceTerms, subject: Subject, others: Others, context: Context): Horizon[] {
  return [...others].flatMap(([name, other]) => {
    if (!('surface' in other)) return [];
    const horizon = horizonOf(other, subject, context);
    terms.add(name, (trace) => horizon.at(terms.placeOf(trace)));
    return [horizon];
  });
}

export async function calcTraces(
  found: TraceReader,
  others: Others,
  destination: Destination,
  given: CalcParameters,
  context: Context,
): Promise<void> {
  context.warnUnused(['negativeDown', 'contourInterval'], 'on traces');
  // Gathers are paired by their count, which a pipe gives only at its end.
  const paired = [...others.values()].some((other) => 'traces' in other && !new Survey(other.traces).stacked);
  if (paired) await found.parts.file.measure();
  const input = destination.settings(found).codec.equalRecords ? await withEqualRecords(found) : found;
  const survey = new Survey(input, { tied: tiedWorld(given.tie, context) });
  const crs = crsOf(input.crs, given, context);
  const subject = {
    ...defined({ axis: input.axis, quantity: input.quantity, lengthUnit: input.lengthUnit }),
    footprint: { ...survey.footprint, crs },
  };
  const terms = new TraceTerms(survey);
  const horizons = addSurfaces(terms, subject, others, context);
  const fields = [...others].flatMap(([name, other]) => ('surface' in other ? [] : name));
  const series = ['a', 'z', ...fields];

  const value = given.value === undefined ? undefined : terms.parse(given.value, '@{value}', series, true);
  const holds = given.kill === undefined ? undefined : terms.compile(given.kill, '@{kill}', series);
  const changes = new WordChanges(given.set ?? [], terms, series);
  warnOfUnused(others, terms.used, context);
  let killed = 0;
  const kills = (trace: MappedTrace): boolean => Boolean(holds?.(trace)) && ++killed > 0;

  const quantity = quantityOf(
    input,
    fields.some((name) => terms.used.has(name)),
    given,
    context,
  );
  const mapping = { quantity, crs, sets: changes.words, words: changes.writer, survey: survey.settings };
  const output = withRequest(destination, { scaled: await changes.scaled(context) });
  if (value) {
    const samples = await SampleCalculation.open(value, terms, subject, others, given, context);
    await mapTraces(input, output, { ...mapping, header: withoutVelocityRange }, context, (before, after, trace) => {
      if (kills(trace)) return false;
      return trace.live ? samples.apply(before, after, trace) : after.set(before);
    });
    for (const horizon of horizons) checkMet(horizon, context);
    samples.conclude();
  } else {
    await copyTraces(input, output, { ...mapping, kills }, context);
    for (const horizon of horizons) checkMet(horizon, context);
  }
  changes.conclude(context);
  if (!holds) return;
  context.report.counts.killed = killed;
  if (killed === 0 && !context.shard)
    context.warn('@{kill} holds for no trace, so none is killed; check the expression');
}
