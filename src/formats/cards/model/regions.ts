// Gives a model's regions their velocities, and checks the one input against the other.
import type { Deck } from '../../../core/deck';
import type { Messages } from '../../../core/host';
import { plural, significant } from '../../../core/numbers';
import { extremesOf } from '../../../geophysics/models/gradient';
import { layersBetween, withBorders } from '../../../geophysics/models/layers';
import type { Contour, Model, Region } from '../../../geophysics/models/model';
import { LARGEST } from './values';
import type { VelocityCard, VelocityCards } from './velocity-cards';

/** Every region's outline, in the order of their numbers. */
export function outlinesOf(model: Model, { velocities }: VelocityCards, messages: Messages): Contour[] {
  const { regions, horizons, borders } = model;
  if (regions.length > 0) return regions;
  if (horizons.length > 1 && velocities.every(({ region }) => region < horizons.length)) return layersBetween(horizons);
  const bounds = withBorders(horizons, borders);
  if (bounds.length > horizons.length) {
    const first = bounds[0] === horizons[0] ? 'below' : 'above';
    messages.note(
      `the borders count as horizons, which makes ${plural(bounds.length - 1, 'layer')}; region 1 lies ${first} horizon 1`,
    );
  }
  return layersBetween(bounds);
}

function checkGradient(deck: Deck, { card }: VelocityCard, { number, outline, velocity }: Region): void {
  const [slowest, fastest] = extremesOf(velocity, outline);
  // Rounding must not let a gradient that ends on exactly 0 through.
  const tooSlow = !(Math.fround(slowest.velocity) > 1e-12 * fastest.velocity);
  if (!tooSlow && fastest.velocity <= LARGEST) return;
  const { x, z, velocity: reached } = tooSlow ? slowest : fastest;
  const value = significant(Number(reached.toFixed(6)), 6);
  deck.fault(
    card,
    `this gradient reaches ${value} at x ${x}, z ${z} in region ${number}; move its points or change their velocities`,
  );
}

/** The regions that have a velocity. Without a backdrop, all must. */
export function assignVelocities(
  deck: Deck,
  cards: VelocityCards,
  outlines: readonly Contour[],
  backdrop: boolean,
): Region[] {
  const regions: Region[] = [];
  const remedy = 'give it one, or name a backdrop with @{input}';
  for (const each of cards.velocities) {
    const { region: number, velocity, card, cells } = each;
    if (number > outlines.length)
      deck.fault(card, `there is no region ${number}; the model has ${plural(outlines.length, 'region')}`, cells[0]);
    else if (velocity) {
      regions.push({ number, velocity, outline: outlines[number - 1] });
      checkGradient(deck, each, regions[regions.length - 1]);
    } else if (!backdrop) deck.fault(card, `region ${number} has no velocity; ${remedy}`);
  }
  const named = new Set(cards.velocities.map(({ region }) => region));
  const missing = outlines.map((_, i) => i + 1).filter((number) => !named.has(number));
  if (!backdrop && !cards.incomplete && missing.length > 0) {
    const list = missing.slice(0, 10).join(', ') + (missing.length > 10 ? ` and ${missing.length - 10} more` : '');
    const message =
      missing.length === 1
        ? `region ${list} has no velocity card; ${remedy}`
        : `regions ${list} have no velocity card; give each one, or name a backdrop with @{input}`;
    deck.fault(cards.heading, message);
  }
  if (!backdrop && outlines.length === 0) deck.fault(cards.heading, 'the model has no region or layer to fill');
  return regions.sort((a, b) => a.number - b.number);
}
