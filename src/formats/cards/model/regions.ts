// Gives a model's regions their velocities, and checks the one input against the other.
import type { Deck } from '../../../core/deck';
import type { Messages } from '../../../core/host';
import { plural, significant } from '../../../core/numbers';
import { extremesOf } from '../../../geophysics/models/gradient';
import { withBorders } from '../../../geophysics/models/layers';
import type { Contour, Gradient, Model, Outline, Region } from '../../../geophysics/models/model';
import { LARGEST } from './values';
import type { VelocityCards } from './velocity-cards';

/** The horizons between which an mxc model's layers lie; none where it has regions. */
export function layerBoundsOf(model: Model, { velocities }: VelocityCards, messages: Messages): Contour[] {
  const { regions, horizons, borders } = model;
  if (regions.length > 0) return [];
  if (horizons.length > 1 && velocities.every(({ region }) => region < horizons.length)) return horizons;
  const bounds = withBorders(horizons, borders);
  if (bounds.length > horizons.length) {
    const first = bounds[0] === horizons[0] ? 'below' : 'above';
    messages.note(
      `the borders count as horizons, which makes ${plural(bounds.length - 1, 'layer')}; region 1 lies ${first} horizon 1`,
    );
  }
  return bounds;
}

/** Where a gradient stops being a velocity inside an outline, in words. */
export function gradientFault(velocity: Gradient, outline: Outline): string | undefined {
  const [slowest, fastest] = extremesOf(velocity, outline);
  // Rounding must not let a gradient that ends on exactly 0 through.
  const tooSlow = !(Math.fround(slowest.velocity) > 1e-12 * fastest.velocity);
  if (!tooSlow && fastest.velocity <= LARGEST) return undefined;
  const { x, z, velocity: reached } = tooSlow ? slowest : fastest;
  const value = significant(Number(reached.toFixed(6)), 6);
  return `reaches ${value} at x ${x}, z ${z}`;
}

/** What the cards are checked against. */
export interface RegionList {
  outlines: readonly Outline[];
  /** Regions that need no card, by number. */
  settled?: ReadonlySet<number>;
  /** Horizons that bound no region. */
  idleHorizons?: number;
}

function noSuchRegion(number: number, { outlines, idleHorizons }: RegionList): string {
  const message = `there is no region ${number}; the model has ${plural(outlines.length, 'region')}`;
  if (!idleHorizons) return message;
  return `${message}, and its horizons are not layers: in an mxc file that has regions, only the regions are filled. In GeoJSON, polygons can lie over layers`;
}

/** The regions that have a velocity. Without a backdrop, all must. */
export function assignVelocities(deck: Deck, cards: VelocityCards, list: RegionList, backdrop: boolean): Region[] {
  const { outlines, settled = [] } = list;
  const regions: Region[] = [];
  const remedy = 'give it one, or name a backdrop with @{input}';
  for (const { region: number, velocity, card, cells } of cards.velocities) {
    if (number > outlines.length) deck.fault(card, noSuchRegion(number, list), cells[0]);
    else if (velocity) {
      regions.push({ number, velocity, outline: outlines[number - 1] });
      const fault = gradientFault(velocity, outlines[number - 1]);
      if (fault)
        deck.fault(card, `this gradient ${fault} in region ${number}; move its points or change their velocities`);
    } else if (!backdrop) deck.fault(card, `region ${number} has no velocity; ${remedy}`);
  }
  const named = new Set([...settled, ...cards.velocities.map(({ region }) => region)]);
  const missing = outlines.map((_, i) => i + 1).filter((number) => !named.has(number));
  if (!backdrop && !cards.incomplete && missing.length > 0) {
    const numbers = missing.slice(0, 10).join(', ') + (missing.length > 10 ? ` and ${missing.length - 10} more` : '');
    const message =
      missing.length === 1
        ? `region ${numbers} has no velocity card; ${remedy}`
        : `regions ${numbers} have no velocity card; give each one, or name a backdrop with @{input}`;
    deck.fault(cards.heading, message);
  }
  if (!backdrop && outlines.length === 0) deck.fault(cards.heading, 'the model has no region or layer to fill');
  return regions.sort((a, b) => a.number - b.number);
}
