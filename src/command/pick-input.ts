// Velocity picks in any registered format, for the commands that read them.
import type { Deck } from '../cards/deck';
import { PICKS_FAMILY, placeOf, type PickFacts, type PickParser, type Picks } from '../cards/picks/picks';
import { toMilliseconds } from '../cards/picks/time-unit';
import { LEAST_VELOCITY } from '../cards/picks/values';
import type { LineWords } from '../codecs/words';
import { round, dropFloatNoise } from '../numbers';
import type { Registry } from '../registry';
import { VELOCITY_TYPES, type VelocityKind } from '../velocity/layers';
import type { Options, Values } from './options';
import type { Run } from './run';

const PICKS = 'Card input';

/** Options that steer the parsers. A command says that they have no effect when its input is traces. */
export const pickOptions = {
  columns: {
    type: 'text',
    value: 'LIST',
    group: PICKS,
    describe: "A table's columns, as il,xl,x,y,time,vel or cdp=2,time=5,vel=6",
    defaultText: 'found from its header',
  },
  timeUnit: {
    type: 'text',
    choices: ['s', 'ms'],
    group: PICKS,
    describe: "Unit of the picks' times",
    defaultText: 'found from the file',
  },
} as const satisfies Options;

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
