// mxcvel's cards: the grid, then a velocity for each region.
import type { Card, CardParser, Deck } from '../../../core/deck';
import { MAX_SAMPLES } from '../../../core/limits';
import { plural } from '../../../core/numbers';
import { fitGradient, type Gradient } from '../../../geophysics/models/gradient';
import { GRID_LIMITS, type ModelGrid } from '../../../geophysics/models/model';
import { tokensOf, type Cell } from '../columns';
import { HDR_TAG } from './mxc';
import { checkCommas, justified, mostlyNumbers, readValues } from './values';

// The grid card: seven fields of 10 columns.

const GRID_NAMES = ['startx', 'nx', 'dx', 'startz', 'nz', 'dz', 'vmax'];
const NX = 1;
const DX = 2;
const NZ = 4;
const DZ = 5;
const VMAX = 6;

const { traces: MAX_TRACES, cells: MAX_CELLS, leastStep: MIN_STEP, mostStep: MAX_STEP } = GRID_LIMITS;

interface ModelGridCard {
  grid: ModelGrid;
  /** Infinity for no clipping. */
  maxVelocity: number;
}

function readModelGrid(deck: Deck, card: Card, indent: number): ModelGridCard | undefined {
  const fields = GRID_NAMES.map((name, i) => ({
    name,
    from: indent + 10 * i + 1,
    to: indent + 10 * i + 10,
    whole: i === NX || i === NZ,
  }));
  // On a card that is exactly in its columns, a blank dz is missing: vmax must not move up to take its place.
  const plausible = (read: readonly Cell[]): boolean =>
    justified(read, fields) || [NX, DX, NZ, DZ].every((i) => read[i].text !== '');
  const cells = checkCommas(deck, card) && readValues(deck, card, { fields, plausible });
  if (!cells) return undefined;

  const values = cells.map(({ value = 0 }) => value);
  const [startX, nx, dx, startZ, nz, dz, vmax] = values;
  let sound = true;
  const fault = (i: number, message: string): void => {
    deck.fault(card, message, cells[i]);
    sound = false;
  };
  for (const [i, least, most] of [
    [NX, 1, MAX_TRACES],
    [DX, MIN_STEP, MAX_STEP],
    [NZ, 1, MAX_SAMPLES],
    [DZ, MIN_STEP, MAX_STEP],
  ]) {
    if (cells[i].text === '') fault(i, `${GRID_NAMES[i]} is missing; the grid card holds ${GRID_NAMES.join(', ')}`);
    else if (values[i] < least || values[i] > most)
      fault(i, `${GRID_NAMES[i]} must be from ${least} to ${most}, not ${cells[i].text}`);
  }
  if (vmax < 0) fault(VMAX, `vmax must be a velocity, or 0 for no clipping, not ${cells[VMAX].text}`);
  if (sound && nx * nz > MAX_CELLS)
    fault(NZ, `a grid of ${nx} × ${nz} samples is too large; the limit is ${MAX_CELLS.toExponential()} in all`);
  return sound ? { grid: { startX, nx, dx, startZ, nz, dz }, maxVelocity: vmax || Infinity } : undefined;
}

interface VelocityCard {
  region: number;
  /** None when all the card's velocities are 0. */
  velocity?: Gradient;
  card: Card;
  cells: readonly Cell[];
}

export interface VelocityCards extends Partial<ModelGridCard> {
  velocities: VelocityCard[];
  /** Some velocity card could not be read, so a region that has none proves nothing. */
  incomplete: boolean;
  /** Where a missing card is reported. */
  heading: Card;
}

/** The grid is missing when the deck has faults, or when it is known otherwise and the cards start with VELO. */
export type VelocityCardParser = CardParser<VelocityCards, { gridKnown: boolean } | undefined>;

const GRID_TITLE = /^\s*STARTX\b/i;
const VELO_TAG = /^(\s*)VELO(?=nv|[^a-z]|$)/i;
const NAMES = ['region number', 'x1', 'z1', 'v1', 'x2', 'z2', 'v2', 'x3', 'z3', 'v3'];

const pointsOf = (cells: readonly Cell[]): Cell[][] => [1, 4, 7].map((at) => cells.slice(at, at + 3));

/** A place with no velocity beside it: values that have slipped out of their columns look like this. */
const lacksVelocity = ([x, z, velocity]: Cell[]): boolean => velocity.text === '' && Boolean(x.value || z.value);

function readVelocityCard(deck: Deck, card: Card, indent: number): VelocityCard | undefined {
  const fields = NAMES.map((name, i) => ({ name, from: indent + 7 * i + 1, to: indent + 7 * i + 7, whole: i === 0 }));
  const plausible = (read: readonly Cell[]): boolean => read[0].text !== '' && !pointsOf(read).some(lacksVelocity);
  const cells = checkCommas(deck, card) && readValues(deck, card, { fields, plausible });
  if (!cells) return undefined;
  const fault = (message: string, from: Cell, to: Cell = from): undefined =>
    void deck.fault(card, message, { from: from.from, to: to.to });

  const region = cells[0].value ?? 0;
  if (region < 1) return fault('a velocity card starts with the number of its region, from 1', cells[0]);
  const given = pointsOf(cells).filter(([, , velocity]) => velocity.value);
  const negative = given.filter(([, , { value = 0 }]) => value < 0);
  for (const [, , velocity] of negative) fault(`velocity ${velocity.text} is negative`, velocity);
  if (negative.length > 0) return undefined;
  if (given.length === 0) {
    const stray = pointsOf(cells)
      .find(lacksVelocity)
      ?.find(({ value }) => value);
    if (!stray) return { region, card, cells };
    return fault(
      `${stray.text} is in the place of a coordinate, and no velocity follows; a point is x, z and v`,
      stray,
    );
  }
  const velocity = fitGradient(
    given.map(([x, z, v]) => ({ x: x.value ?? 0, z: z.value ?? 0, velocity: v.value ?? 0 })),
  );
  if (velocity) return { region, velocity, card, cells };
  const message =
    given.length === 2
      ? 'the two points are in one place but have different velocities'
      : 'the three points lie in a line, and their velocities fit no one gradient along it';
  return fault(message, given[0][0], given[given.length - 1][2]);
}

function checkCount(deck: Deck, velo: Card, found: number): void {
  const [count] = tokensOf(velo, (VELO_TAG.exec(velo.text) as RegExpExecArray)[0].length + 1);
  // A number far to the right is the card's sequence number.
  if (count?.value === undefined || count.from > 40 || count.value === found) return;
  deck.fault(
    velo,
    `the VELO card counts ${count.text}, but it is followed by ${plural(found, 'velocity card')}`,
    count,
  );
}

/** A C shell needs a backslash at the end of each embedded line, and other shells may leave it in. */
function withoutContinuations(deck: Deck): Card[] {
  const cards = deck.cards.map((card) => ({ ...card, text: card.text.replace(/\\$/, '').trimEnd() }));
  // The lines around the cards, when a piece of a job has been saved as a card file.
  return cards.filter(({ text }) => !/^\s*(-mxcvel\.crd)?"?$/.test(text));
}

function parse(deck: Deck, settings?: { gridKnown: boolean }): VelocityCards {
  const cards = withoutContinuations(deck);
  if (cards.length > 0 && HDR_TAG.test(cards[0].text))
    deck.fail(
      'it is an mxc model, not the grid and velocity cards',
      'Name the model with @{model} and the cards with @{cardFile}.',
    );
  const gridAt = cards.findIndex(
    (card, at) => !VELO_TAG.test(card.text) && (mostlyNumbers(card) || (at > 0 && followsTitle(cards[at - 1], card))),
  );
  const veloAt = cards.findLastIndex(({ text }) => VELO_TAG.test(text));
  const gridless = gridAt < 0 || (veloAt >= 0 && veloAt < gridAt);
  if (gridless && !(settings?.gridKnown && veloAt >= 0)) {
    const [, names] = cards.filter(({ text }) => GRID_TITLE.test(text));
    if (names) deck.fault(names, 'the grid card still holds the names of its fields; put their values in their place');
    const hint =
      'The first card of values gives startx, nx, dx, startz, nz, dz and vmax; the VELO card comes after it.';
    deck.fail('there is no grid card', hint);
  }
  // Columns count from the VELO card's margin, so the cards may be indented as a block.
  const velo = cards[veloAt] as Card | undefined;
  const first = gridless ? veloAt : gridAt;
  const rest = cards.slice(first + 1).filter((card) => card !== velo);
  const margin = velo ? velo.text.search(/\S/) : 0;
  const indent = [cards[first], ...rest].every(({ text }) => text.search(/\S/) >= margin) ? margin : 0;

  const gridCard = gridless ? undefined : readModelGrid(deck, cards[gridAt], indent);
  const read = rest.map((card) => readVelocityCard(deck, card, indent));
  if (velo) checkCount(deck, velo, rest.length);
  const velocities = read.filter((each) => each !== undefined);
  const seen = new Map<number, Card>();
  for (const { region, card, cells } of velocities) {
    const earlier = seen.get(region);
    if (earlier) deck.fault(card, `region ${region} already has a card, on line ${earlier.line}`, cells[0]);
    else seen.set(region, card);
  }
  return { ...gridCard, velocities, incomplete: velocities.length < read.length, heading: velo ?? cards[gridAt] };
}

/** Whatever follows the STARTX title is the grid card, however badly it is typed. */
function followsTitle(previous: Card, card: Card): boolean {
  return GRID_TITLE.test(previous.text) && !GRID_TITLE.test(card.text);
}

export const velocityCardParser: VelocityCardParser = {
  name: 'mxcvel',
  describe: "The output grid and each region's velocities",
  family: 'model-velocities',
  detect: (deck) => (deck.lines.some(({ text }) => GRID_TITLE.test(text) || VELO_TAG.test(text)) ? 0.9 : 0),
  parse,
};
