// The places at which a field is known, on a grid or scattered, and their linear weights anywhere else.
import { greatest, pairs } from 'd3-array';
import {
  cellCount,
  indexAt,
  lastIndex,
  placeOfCell,
  placesOver,
  toLines,
  type BinGrid,
  type Footprint,
  type LineRange,
  type Place,
} from '../core/grid';
import { silentHost } from '../core/host';
import { rangeOf } from '../core/numbers';
import { linearInterpolator } from '../kernels/triangles/linear';
import { Track } from './track';

/** The nodes that give the value at a place. The weights sum to 1. */
export class Mix {
  readonly nodes: number[] = [];
  readonly weights: number[] = [];
  count: number = 0;

  add(node: number, weight: number): void {
    if (weight === 0) return;
    this.nodes[this.count] = node;
    this.weights[this.count++] = weight;
  }
}

/**
 * Adds to a mix, holding the edge for a place beyond it. Gives how far beyond: 0 inside, up to 1 for a little way, and
 * NaN for a place that lacks what it goes by.
 */
export type Locator = (place: Place, mix: Mix) => number;

export interface Nodes {
  count: number;
  footprint: Footprint;
  placeOf(node: number): Place;
  /** On the ground, from one to the next. */
  spacing: number;
  byNumbers?: Locator;
  byGround?: Locator;
  /** Others to try, the nearest first, when those of a mix hold nothing. */
  around?(node: number): Iterable<number>;
}

type Identity = Omit<Footprint, 'places'>;

/** A little way beyond a grid is two of its steps, or this share of its diagonal if that is more. */
const LITTLE_SHARE = 0.1;
/** Coordinates are rounded, so a place this share of a step from a node is on it, and one this far outside is inside. */
const ON_NODE = 0.002;
const ON_EDGE = 0.05;

const positionIn = ({ first, step }: LineRange, number: number): number => (number - first) / step;

function held(position: number, { count }: LineRange): number {
  const nearest = Math.round(position);
  return Math.max(0, Math.min(count - 1, Math.abs(position - nearest) < ON_NODE ? nearest : position));
}

function trackOf(places: readonly Place[]): Track | undefined {
  const [li, di, x, y] = (['li', 'di', 'x', 'y'] as const).map((key) =>
    Float64Array.from(places, (place) => place[key]),
  );
  return Track.through({ li, di, x, y });
}

const DIRECTIONS = [
  [0, -1],
  [0, 1],
  [-1, 0],
  [1, 0],
  [-1, -1],
  [-1, 1],
  [1, -1],
  [1, 1],
];

/**
 * Bilinear among a grid's cells. A single line may be crooked, and is met at its nearest point. A place up to `edge`
 * steps outside is inside.
 */
export function nodesOfGrid(grid: BinGrid, identity: Identity, edge: number = ON_EDGE): Nodes {
  const { li, di, world } = grid;
  const count = cellCount(grid);
  const track = grid.path && trackOf(Array.from({ length: count }, (_, cell) => placeOfCell(grid, cell)));
  const size = (x?: number, y?: number): number => track?.spacing ?? Math.hypot(x ?? 1, y ?? 0);
  const [down, across] = [size(world?.xPerLi, world?.yPerLi) * li.step, size(world?.xPerDi, world?.yPerDi) * di.step];
  const spacing = Math.max(li.count > 1 ? down : 0, di.count > 1 ? across : 0);
  const little = Math.max(2 * spacing, LITTLE_SHARE * Math.hypot(down * (li.count - 1), across * (di.count - 1)));

  const atLines = (line: number, column: number, mix: Mix): number => {
    if (Number.isNaN(line + column)) return NaN;
    const [wantedRow, wantedColumn] = [positionIn(li, line), positionIn(di, column)];
    const [row, along] = [held(wantedRow, li), held(wantedColumn, di)];
    const cell = Math.floor(row) * di.count + Math.floor(along);
    const [below, beside] = [row % 1, along % 1];
    mix.add(cell, (1 - below) * (1 - beside));
    mix.add(cell + 1, (1 - below) * beside);
    mix.add(cell + di.count, below * (1 - beside));
    mix.add(cell + di.count + 1, below * beside);
    const [rows, columns] = [Math.abs(wantedRow - row), Math.abs(wantedColumn - along)];
    return Math.max(rows, columns) <= edge ? 0 : Math.hypot(rows * down, columns * across) / little;
  };
  const onTrack =
    (line: Track): Locator =>
    ({ x, y }, mix) => {
      if (Number.isNaN(x + y)) return NaN;
      const { number, away } = line.nearest(x, y);
      const beyond = line.along === 'di' ? atLines(li.first, number, mix) : atLines(number, di.first, mix);
      return Math.hypot(beyond, away > spacing / 2 ? away / little : 0);
    };
  return {
    count,
    spacing,
    footprint: { ...identity, places: placesOver(grid, 16) },
    placeOf: (node) => placeOfCell(grid, node),
    byNumbers: (place, mix) => atLines(place.li, place.di, mix),
    byGround: world ? ({ x, y }, mix) => atLines(...toLines(world, x, y), mix) : track && onTrack(track),
    *around(node) {
      const [row, column] = [Math.floor(node / di.count), node % di.count];
      for (let steps = 1; steps < Math.max(li.count, di.count); steps++) {
        for (const [rows, columns] of DIRECTIONS) {
          const [line, along] = [row + steps * rows, column + steps * columns];
          if (line >= 0 && line < li.count && along >= 0 && along < di.count) yield line * di.count + along;
        }
      }
    },
  };
}

const diagonalOf = (x: Float64Array, y: Float64Array): number =>
  Math.hypot(...[x, y].map(rangeOf).map(({ min, max }) => max - min));

/** Picks are sparse, and seldom reach a survey's edges, so a little way beyond them is as far as they spread. */
function inTriangles(x: Float64Array, y: Float64Array): (atX: number, atY: number, mix: Mix) => number {
  const controls = { li: y, di: x, cellX: 1, cellY: 1, sampleCount: 0, read() {} };
  const fitted = linearInterpolator.fit(controls, { ...silentHost, exponent: 1, minimumControls: 1 });
  const little = diagonalOf(x, y);
  return (atX, atY, mix) => {
    if (Number.isNaN(atX + atY)) return NaN;
    const { controls: nodes, weights } = fitted.weightsAt(atX, atY, -1);
    let [east, north] = [-atX, -atY];
    for (let nth = 0; nth < nodes.length; nth++) {
      mix.add(nodes[nth], weights[nth]);
      east += weights[nth] * x[nodes[nth]];
      north += weights[nth] * y[nodes[nth]];
    }
    const beyond = Math.hypot(east, north) / little;
    return beyond > 1e-5 ? beyond : 0;
  };
}

/** Points that stray from the chord between their ends by less than this share of it lie along a crooked line. */
const CROOKED = 0.15;

/** Their order along it, if they do. */
function orderAlongLine(places: readonly Place[]): number[] | undefined {
  const furthestFrom = ({ x, y }: Place): Place =>
    greatest(places, (place) => Math.hypot(place.x - x, place.y - y)) as Place;
  const from = furthestFrom(places[0]);
  const to = furthestFrom(from);
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const square = dx * dx + dy * dy;
  const along = places.map(({ x, y }) => ((x - from.x) * dx + (y - from.y) * dy) / square);
  const aside = places.map(({ x, y }) => ((x - from.x) * dy - (y - from.y) * dx) / square);
  const order = [...places.keys()].sort((a, b) => along[a] - along[b]);
  // A narrow 3D survey has picks side by side, which no line has.
  const advances = pairs(order).every(([a, b]) => Math.abs(aside[b] - aside[a]) <= 2 * (along[b] - along[a]));
  return advances && aside.every((each) => Math.abs(each) < CROOKED) ? order : undefined;
}

/** Triangles among the points of a crooked line would be slivers that skip some of them. */
function alongLine(places: readonly Place[], order: readonly number[], little: number): Locator | undefined {
  const ranks: LineRange = { first: 0, step: 1, count: order.length };
  const track = trackOf(order.map((node, rank) => ({ ...places[node], li: 1, di: indexAt(ranks, rank) })));
  if (!track) return undefined;
  return ({ x, y }, mix) => {
    if (Number.isNaN(x + y)) return NaN;
    const { number } = track.nearest(x, y);
    const rank = held(number, ranks);
    mix.add(order[Math.floor(rank)], 1 - (rank % 1));
    mix.add(order[Math.ceil(rank)], rank % 1);
    const [east, north] = track.pointAt(rank);
    const away = Math.hypot(east - x, north - y);
    const between = number > -ON_NODE && number < lastIndex(ranks) + ON_NODE;
    return between && away < track.spacing / 2 ? 0 : away / little;
  };
}

/** Linear between neighbours on a line, and on Delaunay triangles otherwise. `aspect` is an LI step over a DI step. */
export function nodesOfPoints(places: readonly Place[], identity: Identity, aspect: number = 1): Nodes {
  const column = (of: (place: Place) => number): Float64Array => Float64Array.from(places, of);
  const [x, y] = [column((place) => place.x), column((place) => place.y)];
  const nodes: Nodes = {
    count: places.length,
    footprint: { ...identity, places },
    placeOf: (node) => places[node],
    spacing: 0,
  };
  if (identity.numbering !== 'none') {
    const locate = inTriangles(
      column(({ di }) => di),
      column(({ li }) => aspect * li),
    );
    nodes.byNumbers = ({ li, di }, mix) => locate(di, aspect * li, mix);
  }
  const size = diagonalOf(x, y);
  if (x.some(Number.isNaN) || !(size > 0)) return nodes;
  const order =
    identity.numbering === 'cdps'
      ? [...places.keys()].sort((a, b) => places[a].di - places[b].di)
      : orderAlongLine(places);
  const onLine = order && alongLine(places, order, size);
  if (onLine) return { ...nodes, spacing: size / places.length, byGround: onLine };
  const locate = inTriangles(x, y);
  return {
    ...nodes,
    spacing: size / Math.sqrt(places.length),
    byGround: (place, mix) => locate(place.x, place.y, mix),
  };
}
