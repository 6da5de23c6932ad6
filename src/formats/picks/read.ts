// Reads velocity picks in any registered format, checks them, and brings their times to milliseconds.
import type { Description, SampleAxis, VelocityKind } from '../../core/axis';
import type { Context } from '../../core/context';
import type { Deck } from '../../core/deck';
import { dropFloatNoise } from '../../core/numbers';
import type { ParameterTable, Values } from '../../core/parameters';
import {
  PICKS_FAMILY,
  placeOf,
  type PickFacts,
  type PickParser,
  type Picks,
  type PickSettings,
  type TimeUnit,
  type VelocityFunction,
} from '../../core/picks';
import type { Registry } from '../../core/registry';
import { LEAST_VELOCITY } from '../../core/velocity-rule';

// Brings a file's times to milliseconds.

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
  } else if (stated && stated !== 'unknown' && !settings.timeUnit) {
    if (unit === likely || end === 0) settings.note(`${deck.name}: times are in ${NAMES[unit]}, as it says`);
    else
      settings.warn(
        `${deck.name} says that its times are ${NAMES[unit]}, yet they reach ${end}; @{timeUnit} overrules`,
      );
  }
  if (unit === 's')
    for (const picked of functions) picked.times = picked.times.map((time) => dropFloatNoise(1000 * time));
  return unit;
}

// Velocity picks in any registered format, for the commands that read them.

/** They steer the parsers. A program says that they have no effect when its input is traces. */
export const PICK_PARAMETERS = {
  columns: { type: 'text' },
  timeUnit: { type: 'text', choices: ['s', 'ms'] },
} as const satisfies ParameterTable;

export function pickParsers(registry: Registry): PickParser[] {
  return registry.parsers(PICKS_FAMILY) as PickParser[];
}

export function pickParserFor(deck: Deck, registry: Registry): PickParser {
  const parser = registry.surestParser(PICKS_FAMILY, deck);
  if (parser) return parser as PickParser;
  if (deck.cards.length === 0)
    deck.fail('it is empty, or holds only comments', 'Check the run that should have made it.');
  const known = pickParsers(registry).map(({ describe }) => describe);
  return deck.fail('it holds no velocity picks that usp knows', `It reads ${known.join('; ')}.`);
}

/** A plugin's parser may not check its own work, and a bad function would spoil a cube in silence. */
export function checkFunctions(
  { functions }: Picks,
  source: string,
  fail: (what: string, hint: string) => never,
): void {
  if (!(functions?.length > 0)) fail('it holds no velocity functions', 'Check that it is the whole file.');
  for (const picked of functions) {
    const { li, di, times, velocities } = picked;
    const sound =
      Number.isInteger(li) &&
      Number.isInteger(di) &&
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

/** In 3D a CDP number counts through the survey, in-line after in-line. */
function splitCdps(deck: Deck, picks: Picks, perLine: number): void {
  if (!picks.twoDimensional || picks.unnumbered) {
    const has = picks.unnumbered ? 'no CDP numbers' : 'in-line numbers';
    deck.fail(`it has ${has}, so @{cdpsPerLine} has nothing to split`, 'Leave out @{cdpsPerLine}.');
  }
  for (const picked of picks.functions) {
    if (picked.di < 1) deck.fail(`CDP ${picked.di} lies on no in-line`, 'With @{cdpsPerLine}, CDPs count from 1.');
    picked.li = Math.floor((picked.di - 1) / perLine) + 1;
    picked.di = ((picked.di - 1) % perLine) + 1;
  }
  picks.twoDimensional = false;
}

/**
 * Reads a deck with the given parser, else the one that is surest of it, and throws all its faults.
 * The times come back in milliseconds.
 */
export function readPicks(
  deck: Deck,
  {
    columns,
    timeUnit,
    cdpsPerLine,
    lineName,
  }: Partial<Values<typeof PICK_PARAMETERS>> & { cdpsPerLine?: number; lineName?: string },
  context: Context,
  { parser: chosen, ...kind }: Partial<VelocityKind> & { parser?: PickParser } = {},
): Picks {
  const parser = chosen ?? pickParserFor(deck, context.registry);
  if (columns !== undefined && !parser.takesColumns) context.warn(`@{columns} has no effect on ${parser.describe}`);
  const settings = {
    ...kind,
    columns,
    timeUnit,
    lineName,
    note: context.note.bind(context),
    warn: context.warn.bind(context),
  };
  const picks = parser.parse(deck, settings);
  deck.check();
  checkFunctions(picks, `the ${parser.name} parser`, (what, hint) => deck.fail(what, hint));
  if (cdpsPerLine !== undefined) splitCdps(deck, picks, cdpsPerLine);
  Object.assign(context.report.results, { pickFormat: parser.name, timeUnit: toMilliseconds(deck, picks, settings) });

  const slow = picks.functions.find(({ velocities }) => velocities.some((velocity) => velocity < LEAST_VELOCITY));
  if (slow) {
    const lowest = slow.velocities.reduce((a, b) => Math.min(a, b));
    context.warn(
      `${deck.name}: the ${placeOf(slow)} has a velocity of only ${lowest}; it is used as it stands, km/s or not`,
    );
  }
  return picks;
}

/** Of traces that are sampled from picks. Picks are times unless they say that they are depths. */
export function describeSampled(
  { gamma, type, domain = 'time', lengthUnit }: PickFacts,
  axis: SampleAxis,
): Description {
  return { axis: { ...axis, domain }, quantity: gamma ? { kind: 'gamma' } : { kind: 'velocity', type }, lengthUnit };
}
