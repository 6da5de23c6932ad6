// How two inputs meet: by line numbers or by x and y. Their coordinate systems and extents are compared here.
import { sum } from 'd3-array';
import type { Context } from '../core/context';
import { UspError } from '../core/errors';
import { noPlace, type Footprint, type Place } from '../core/grid';
import { plural, rangeOf, significant } from '../core/numbers';
import { Mix, type Locator, type Nodes } from '../geophysics/nodes';

export const WAYS = ['numbers', 'coordinates'] as const;
export type Way = (typeof WAYS)[number];

/** `held`: a little beyond the edge. `far`: well beyond it, and held too. `none`: there is no value. */
export type Cover = 'inside' | 'held' | 'far' | 'none';

export const coverOf = (beyond: number): Cover =>
  beyond === 0 ? 'inside' : beyond <= 1 ? 'held' : beyond > 1 ? 'far' : 'none';

const spanOf = ({ places }: Footprint, key: keyof Place): { min: number; max: number } =>
  rangeOf(places.map((place) => place[key]));

const isOneLine = (footprint: Footprint): boolean => spanOf(footprint, 'li').min === spanOf(footprint, 'li').max;

/** An x with no y is a distance along a section, and no place on a map. */
function groundOf(footprint: Footprint): 'degrees' | 'map' | 'section' | undefined {
  const { min, max } = spanOf(footprint, 'y');
  if (min > max) return undefined;
  return footprint.groundUnit === 'degrees' ? 'degrees' : min === 0 && max === 0 ? 'section' : 'map';
}

/** Its line numbers and coordinates, in words. */
export function extentOf(footprint: Footprint): string {
  const names = { lines: ['in-lines', 'cross-lines'], cdps: ['', 'CDPs'], counted: ['records', 'traces'], none: [] };
  const [li, di] = names[footprint.numbering];
  const spans = Object.entries({ li, di, x: 'x', y: 'y' }).flatMap(([key, name]) => {
    const { min, max } = spanOf(footprint, key as keyof Place);
    return name && min <= max ? `${name} ${significant(min, 8)} to ${significant(max, 8)}` : [];
  });
  const lacks = groundOf(footprint) ? '' : 'no x and y';
  return `${footprint.name} has ${[...spans, lacks].filter(Boolean).join(', ')}`;
}

type InSystem = Pick<Footprint, 'name' | 'crs'>;

/** In words, where both state a coordinate system and those differ. */
export function systemsApart(one: InSystem, other: InSystem): string | undefined {
  if (!one.crs || !other.crs || one.crs === other.crs) return undefined;
  return `${one.name} is in ${one.crs}, but ${other.name} is in ${other.crs}`;
}

/** For two inputs that are to meet by x and y. */
export function checkSystems(one: InSystem, other: InSystem): void {
  const apart = systemsApart(one, other);
  if (!apart) return;
  throw new UspError(apart, {
    hint: `usp moves no coordinates. For a grid, gdalwarp -t_srs ${other.crs} does. If a label is wrong, usp convert --crs mends it.`,
  });
}

/** A 2D line's own number is arbitrary, so between two single lines only the CDPs count. */
function byNumbers({ byNumbers: locate, footprint: own }: Nodes, other: Footprint): Locator | undefined {
  const kinds = [own.numbering, other.numbering];
  if (!locate || kinds.includes('none')) return undefined;
  const isLoose = (footprint: Footprint): boolean =>
    footprint.numbering !== 'lines' || spanOf(footprint, 'li').max === 1;
  if (!isOneLine(own) || !isOneLine(other) || !(isLoose(own) || isLoose(other)))
    return kinds[0] === kinds[1] ? locate : undefined;
  const onLine = { ...noPlace(), li: own.places[0].li };
  return ({ di }, mix) => locate(Object.assign(onLine, { di }), mix);
}

/** Most of the places that lie inside by their numbers have other coordinates than the nodes there. */
function numberedOtherwise(nodes: Nodes, locate: Locator, places: readonly Place[]): boolean {
  const mix = new Mix();
  const astray = places.flatMap((place) => {
    mix.count = 0;
    if (locate(place, mix) !== 0) return [];
    const mean = (key: 'x' | 'y'): number =>
      sum(mix.nodes.slice(0, mix.count), (node, nth) => mix.weights[nth] * nodes.placeOf(node)[key]);
    return [Math.hypot(mean('x') - place.x, mean('y') - place.y) > nodes.spacing];
  });
  return 2 * astray.filter(Boolean).length >= astray.length;
}

export class Meeting {
  /** Of the latest place. */
  readonly mix: Mix = new Mix();
  /** Undefined for a single node, which serves everywhere. */
  readonly way?: Way;
  readonly counts: Record<Cover, number> = { inside: 0, held: 0, far: 0, none: 0 };
  readonly #locate: Locator;

  /** Lays the nodes on another input, the user's way if there is one, and says which way it is. */
  constructor(
    private readonly nodes: Nodes,
    private readonly other: Footprint,
    private readonly context: Context,
    wanted?: Way,
  ) {
    const own = nodes.footprint;
    if (
      nodes.count === 1 ||
      own.places.every(({ li, di, x, y }, _, [first]) =>
        [li - first.li, di - first.di, x - first.x, y - first.y].every((gap) => !gap),
      )
    ) {
      this.#locate = (_, mix) => (mix.add(0, 1), 0);
      return;
    }
    const ways = {
      numbers: byNumbers(nodes, other),
      coordinates: groundOf(own) === groundOf(other) ? nodes.byGround : undefined,
    };
    this.way = wanted ?? this.#choose(ways);
    const locate = ways[this.way];
    if (!locate)
      throw this.#apart(
        wanted ? `cannot be matched by their ${wanted}` : 'have neither line numbers nor coordinates in common',
      );
    if (this.way === 'coordinates') checkSystems(own, other);
    this.#locate = locate;
    const meets = other.places.length === 0 || other.places.some((place) => locate(place, new Mix()) <= 1);
    if (!meets && !other.partial) throw this.#apart();
    context.report.results.matchedBy = this.way;
    if (other.name !== own.name) context.note(`${other.name} meets ${own.name} by ${this.#wayName}`);
  }

  locate(place: Place): Cover {
    this.mix.count = 0;
    return coverOf(this.#locate(place, this.mix));
  }

  /** Call it when all places have been asked for. `far` is what became of those that lie well outside. */
  conclude(noun: string, far: 'held' | 'dropped'): void {
    const { context, counts } = this;
    const { name } = this.nodes.footprint;
    if (counts.inside + counts.held === 0 && counts.far + counts.none > 0 && !context.shard) throw this.#apart();
    Object.assign(context.report.counts, { held: counts.held, farOutside: counts.far, unplaced: counts.none });
    const lie = (count: number): string => `${plural(count, noun)} ${count === 1 ? 'lies' : 'lie'}`;
    if (counts.held > 0) context.note(`${lie(counts.held)} a little beyond the edge of ${name}, which is held there`);
    if (counts.far > 0 && far === 'dropped')
      context.note(`${lie(counts.far)} far outside ${name}, where no value is given`);
    else if (counts.far > 0)
      context.warn(
        `${lie(counts.far)} far outside ${name}, whose edge is held there; give one that covers more. ${extentOf(this.nodes.footprint)}`,
      );
    if (counts.none > 0)
      context.warn(
        `${name} gives nothing to ${plural(counts.none, noun)} without ${this.#wayName}, or too far from any value; mend their positions`,
      );
  }

  get #wayName(): string {
    if (this.way === 'coordinates') return 'x and y';
    const kinds = [this.nodes.footprint.numbering, this.other.numbering];
    return kinds.includes('counted')
      ? 'record and trace numbers'
      : kinds.includes('cdps')
        ? 'CDP numbers'
        : 'line numbers';
  }

  /** Numbers are exact, so they come first, unless the coordinates show that the two are numbered apart. */
  #choose({ numbers, coordinates }: Record<Way, Locator | undefined>): Way {
    if (!numbers || !coordinates) return numbers ? 'numbers' : 'coordinates';
    const counted = [this.nodes.footprint, this.other].some(({ numbering }) => numbering === 'counted');
    return counted || numberedOtherwise(this.nodes, numbers, this.other.places) ? 'coordinates' : 'numbers';
  }

  #apart(how: string = `do not meet by ${this.#wayName}`): UspError {
    const { nodes, other } = this;
    const instead =
      this.way === 'coordinates' && byNumbers(nodes, other)
        ? ' If the coordinates are what is wrong, give @{matchBy=numbers}.'
        : '';
    return new UspError(
      `${other.name} and ${nodes.footprint.name} ${how}\n  ${extentOf(other)}\n  ${extentOf(nodes.footprint)}`,
      {
        hint: `Check that both are of one survey.${instead}`,
      },
    );
  }
}
