// Reads velocity picks in any registered format, checks them, and brings their times to milliseconds.
import type { Description, SampleAxis, VelocityKind } from '../../core/axis';
import type { Context } from '../../core/context';
import type { Deck } from '../../core/deck';
import type { ParameterTable, Values } from '../../core/parameters';
import {
  PICKS_FAMILY,
  placeIn,
  placeOf,
  type PickFacts,
  type PickParser,
  type Picks,
  type PickSettings,
  type TimeUnit,
  type VelocityFunction,
} from '../../core/picks';
import type { Registry } from '../../core/registry';
import { LEAST_VELOCITY, tooSlow } from '../../core/velocity-rule';
import { refuseForeignText } from '../surfaces/foreign';
import { settleCoordinates, splitCdps } from './places';
import { countsDown, scaled } from './values';

/** Deep crustal records end by here in seconds, and the shallowest surveys later in milliseconds. */
export const MOST_SECONDS = 40;

const NAMES: Readonly<Record<TimeUnit, string>> = { s: 'seconds', ms: 'milliseconds' };

const endOf = ({ times }: VelocityFunction): number => times[times.length - 1];

/** Returns the unit that the times had; depths have none. */
function toMilliseconds(deck: Deck, picks: Picks, settings: PickSettings): TimeUnit | undefined {
  const { functions, timeUnit: stated } = picks;
  delete picks.timeUnit;
  if ((settings.domain ?? picks.domain) === 'depth') {
    if (settings.timeUnit) settings.warn('@{timeUnit} has no effect on depths');
    return undefined;
  }
  const latest = functions.reduce((a, b) => (endOf(b) > endOf(a) ? b : a));
  const end = endOf(latest);
  const likely: TimeUnit = end > 0 && end <= MOST_SECONDS ? 's' : 'ms';
  const unit = settings.timeUnit ?? (stated === 'unknown' ? likely : (stated ?? 'ms'));

  if (!settings.timeUnit && stated === 'unknown' && end !== 0) {
    const early = functions.find((picked) => picked.times.length > 1 && endOf(picked) <= MOST_SECONDS);
    if (unit === 'ms' && early && end > 50 * endOf(early)) {
      deck.fail(
        `seconds and milliseconds seem to be mixed: the ${placeOf(early)} ends at ${endOf(early)}, and the ${placeOf(latest)} at ${end}`,
        'Give all times in one unit; if they are so already, name it with @{timeUnit}.',
      );
    }
    settings.note(`${deck.name}: times reach ${end}, so they are taken as ${NAMES[unit]}; @{timeUnit} overrules`);
  } else if (stated && !settings.timeUnit && unit !== likely && end !== 0) {
    settings.warn(`${deck.name} says that its times are ${NAMES[unit]}, yet they reach ${end}; @{timeUnit} overrules`);
  }
  if (unit === 's') for (const picked of functions) picked.times = picked.times.map((time) => scaled(time, 1000));
  return unit;
}

/** They steer the parsers. A program says that they have no effect when its input is traces. */
export const PICK_PARAMETERS = {
  columns: { type: 'text' },
  timeUnit: { type: 'text', choices: ['s', 'ms'] },
  cdpsPerLine: { type: 'integer', min: 1, max: 2 ** 31 - 1 },
  lineName: { type: 'text' },
} as const satisfies ParameterTable;

export function pickParsers(registry: Registry): PickParser[] {
  return registry.parsers(PICKS_FAMILY) as PickParser[];
}

export function pickParserFor(deck: Deck, registry: Registry): PickParser {
  const parser = registry.surestParser(PICKS_FAMILY, deck);
  // Any rows of numbers pass for a table.
  if (!parser || Number(parser.detect(deck)) < 0.5)
    refuseForeignText(
      deck.lines
        .slice(0, 1000)
        .map(({ raw }) => raw)
        .join('\n'),
      deck.name,
    );
  if (parser) return parser as PickParser;
  if (deck.cards.length === 0)
    deck.fail('it is empty, or holds only comments', 'Check the run that should have made it.');
  const known = pickParsers(registry).map(({ describe }) => describe);
  return deck.fail('it holds no velocity picks that usp knows', `It reads ${known.join('; ')}.`);
}

/** A plugin's parser may not check its own work, and a bad function would spoil a cube in silence. */
export function checkFunctions(
  { functions, unnumbered }: Picks,
  source: string,
  fail: (what: string, hint: string) => never,
): void {
  if (!(functions?.length > 0)) fail('it holds no velocity functions', 'Check that it is the whole file.');
  for (const picked of functions) {
    const { li, di, times, velocities } = picked;
    const sound =
      Number.isInteger(li) &&
      Number.isInteger(di) &&
      (!unnumbered || (Number.isFinite(picked.x) && Number.isFinite(picked.y))) &&
      times?.length > 0 &&
      times.length === velocities?.length &&
      times.every((time, i) => Number.isFinite(time) && (i === 0 || time > times[i - 1])) &&
      velocities.every((velocity) => Number.isFinite(velocity) && velocity > 0);
    if (!sound) {
      fail(
        `${source} gives a faulty ${placeOf(picked)}`,
        'A function needs a whole LI and DI, rising times, and a velocity above 0 for each.',
      );
    }
  }
}

export type PickParameters = Partial<Values<typeof PICK_PARAMETERS>>;

/** What the program knows besides. */
export interface PickReading extends Partial<VelocityKind> {
  /** Else the one that is surest of the text. */
  parser?: PickParser;
  /** The output's format uses `cdpsPerLine`, so it is not idle on picks that have line numbers. */
  writesCdps?: boolean;
}

export function pickSettings(
  parser: PickParser,
  { columns, timeUnit, lineName }: PickParameters,
  { type, domain }: PickReading,
  context: Context,
): PickSettings {
  if (columns !== undefined && !parser.takesColumns) context.warn(`@{columns} has no effect on ${parser.describe}`);
  if (!parser.takesLineName) context.warnUnused(['lineName'], `on ${parser.describe}`);
  return {
    type,
    domain,
    columns,
    timeUnit,
    lineName,
    note: context.note.bind(context),
    warn: context.warn.bind(context),
  };
}

/** Throws all the faults of picks that have been parsed, and brings them to the one form that programs take. */
export function finishPicks(
  deck: Deck,
  picks: Picks,
  settings: PickSettings,
  { parser, cdpsPerLine, writesCdps }: PickReading & PickParameters & { parser: PickParser },
  context: Context,
): Picks {
  deck.check();
  checkFunctions(picks, `the ${parser.name} parser`, (what, hint) => deck.fail(what, hint));
  settleCoordinates(deck.name, picks, context);
  if (cdpsPerLine !== undefined && picks.twoDimensional && !picks.unnumbered) splitCdps(deck, picks, cdpsPerLine);
  else if (!writesCdps) context.warnUnused(['cdpsPerLine'], 'on picks that are not placed by a CDP number alone');
  if (countsDown(picks.functions)) {
    const what = (settings.domain ?? picks.domain) === 'depth' ? 'depths' : 'times';
    context.note(`${deck.name}: the ${what} are negative, so they are taken as counted down from 0`);
    for (const picked of picks.functions) {
      picked.times = picked.times.map((time) => 0 - time).reverse();
      picked.velocities = picked.velocities.toReversed();
    }
  }
  Object.assign(context.report.results, { pickFormat: parser.name, timeUnit: toMilliseconds(deck, picks, settings) });

  const slow = picks.functions.find(({ velocities }) => velocities.some((velocity) => velocity < LEAST_VELOCITY));
  const lowest = slow?.velocities.reduce((a, b) => Math.min(a, b)) ?? 0;
  if (slow) context.warn(tooSlow(`${deck.name}: the ${placeIn(picks, slow)}`, lowest));
  return picks;
}

/** Reads a deck and throws all its faults. The times come back in milliseconds. */
export function readPicks(deck: Deck, given: PickParameters, context: Context, reading: PickReading = {}): Picks {
  const parser = reading.parser ?? pickParserFor(deck, context.registry);
  const settings = pickSettings(parser, given, reading, context);
  return finishPicks(deck, parser.parse(deck, settings), settings, { ...given, ...reading, parser }, context);
}

/** Of traces that are sampled from picks. Picks are times unless they say that they are depths. */
export function describeSampled(
  { gamma, type, domain = 'time', lengthUnit }: PickFacts,
  axis: SampleAxis,
): Description {
  return { axis: { ...axis, domain }, quantity: gamma ? { kind: 'gamma' } : { kind: 'velocity', type }, lengthUnit };
}
