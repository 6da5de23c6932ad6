// Reads velocity picks in any registered format, checks them, and brings their times to milliseconds.
import type { Values } from '../../cli/options';
import type { Run } from '../../cli/run';
import type { pickOptions } from '../../cli/shared-options';
import type { Deck } from '../../core/deck';
import { dropFloatNoise, round } from '../../core/numbers';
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
import type { LineWords } from '../../core/words';
import { VELOCITY_TYPES, type VelocityKind } from '../../geophysics/velocity/layers';
import { LEAST_VELOCITY } from './values';

// Brings a file's times to milliseconds.

/** Deep crustal records end by here in seconds, and the shallowest surveys later in milliseconds. */
export const MOST_SECONDS = 40;

const NAMES: Readonly<Record<TimeUnit, string>> = { s: 'seconds', ms: 'milliseconds' };

const endOf = ({ times }: VelocityFunction): number => times[times.length - 1];

/** Returns the unit that the times had; depths have none. */
export function toMilliseconds(deck: Deck, picks: Picks, settings: PickSettings): TimeUnit | undefined {
  const { functions, timeUnit: stated } = picks;
  delete picks.timeUnit;
  if ((settings.domain ?? picks.domain) === 'depth') {
    if (settings.timeUnit) settings.warn('--time-unit has no effect on depths');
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
        'Give all times in one unit; if they are so already, name it with --time-unit.',
      );
    }
    settings.note(`${deck.name}: times reach ${end}, so they are taken as ${NAMES[unit]}; --time-unit overrules`);
  } else if (stated && stated !== 'unknown' && !settings.timeUnit) {
    if (unit === likely || end === 0) settings.note(`${deck.name}: times are in ${NAMES[unit]}, as it says`);
    else
      settings.warn(
        `${deck.name} says that its times are ${NAMES[unit]}, yet they reach ${end}; --time-unit overrules`,
      );
  }
  if (unit === 's')
    for (const picked of functions) picked.times = picked.times.map((time) => dropFloatNoise(1000 * time));
  return unit;
}

// Velocity picks in any registered format, for the commands that read them.

export function pickParsers(registry: Registry): PickParser[] {
  return registry.all('parser').filter(({ family }) => family === PICKS_FAMILY) as PickParser[];
}

/** The later of two equally sure parsers wins, so a plugin can take over a built-in format. */
export function surestParser(deck: Deck, registry: Registry): PickParser | undefined {
  let [best, bestScore]: [PickParser | undefined, number] = [undefined, 0];
  for (const parser of pickParsers(registry).reverse()) {
    const score = Number(parser.detect(deck));
    if (score >= 1) return parser;
    if (score > bestScore) [best, bestScore] = [parser, score];
  }
  return best;
}

function unknownFormat(deck: Deck, registry: Registry): never {
  if (deck.cards.length === 0)
    deck.fail('it is empty, or holds only comments', 'Check the run that should have made it.');
  const known = pickParsers(registry).map(({ describe }) => describe);
  return deck.fail('it holds no velocity picks that usp knows', `It reads ${known.join('; ')}.`);
}

/** A plugin's parser may not check its own work, and a bad function would spoil a cube in silence. */
function checkFunctions(deck: Deck, { functions }: Picks, parser: PickParser): void {
  if (!(functions?.length > 0)) deck.fail('it holds no velocity functions', 'Check that it is the whole file.');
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
      deck.fail(
        `the ${parser.name} parser gives a faulty ${placeOf(picked)}`,
        'A function needs a whole LI and DI, rising times, and a velocity above 0 for each.',
      );
    }
  }
}

/**
 * Reads a deck with the given parser, else the one that is surest of it, and throws all its faults.
 * The times come back in milliseconds.
 */
export function readPicks(
  deck: Deck,
  { columns, timeUnit }: Values<typeof pickOptions>,
  run: Run,
  { parser: chosen, ...kind }: Partial<VelocityKind> & { parser?: PickParser } = {},
): Picks {
  const parser = chosen ?? surestParser(deck, run.registry) ?? unknownFormat(deck, run.registry);
  if (columns !== undefined && !parser.takesColumns) run.warn(`--columns has no effect on ${parser.describe}`);
  const settings = { ...kind, columns, timeUnit, note: run.note.bind(run), warn: run.warn.bind(run) };
  const picks = parser.parse(deck, settings);
  deck.check();
  checkFunctions(deck, picks, parser);
  Object.assign(run.report.results, { pickFormat: parser.name, timeUnit: toMilliseconds(deck, picks, settings) });

  const slow = picks.functions.find(({ velocities }) => velocities.some((velocity) => velocity < LEAST_VELOCITY));
  if (slow) {
    const lowest = slow.velocities.reduce((a, b) => Math.min(a, b));
    run.warn(
      `${deck.name}: the ${placeOf(slow)} has a velocity of only ${lowest}; it is used as it stands, km/s or not`,
    );
  }
  return picks;
}

/** The line header words of traces that are sampled from picks at this interval. */
export function velocityWords({ gamma, type, domain, lengthUnit }: PickFacts, interval: number): LineWords {
  return {
    T_Unit: gamma ? 1000 : 1,
    ...(type && { VelTyp: VELOCITY_TYPES.indexOf(type) }),
    ...(domain === 'depth' && { Dz1000: round(dropFloatNoise(1000 * interval)) }),
    ...(lengthUnit && { UnitFl: lengthUnit === 'm' ? 1 : 0 }),
  };
}
