// The cube as the wells see it: between its traces, and through the very layers that would be written.
import { group, median, sum } from 'd3-array';
import { METRES } from '../../core/axis';
import { UsageError } from '../../core/errors';
import { noPlace, type Place } from '../../core/grid';
import { significant } from '../../core/numbers';
import { TWO_WAY_MS } from '../../geophysics/velocity/layers';
import { TimeDepth } from '../../geophysics/velocity/time-depth';
import { Column, PLAUSIBLE, type ColumnFrame } from '../../geophysics/wells/column';
import type { Control, Correction } from '../../geophysics/wells/correction';
import type { Field, FieldNode } from '../../services/field';
import type { Mistie, TiedModel, Unused } from '../../services/misties';
import type { WellPoint } from '../../services/wells';

/** In ms or m. The exact tie bends over the shortest. */
const VERTICAL_RANGES = { smooth: [100, 500, 2500], exact: 60 };
/** A mistie this close below the sea floor, in ms, is the water's or the sea bed's, and no velocity below could mend it. */
const NEAR_SEA_FLOOR = 75;

/** The likely causes of wells' times that are this many times the cube's. */
const CAUSES = [
  { ratio: 0.5, hint: 'If they are one-way times, give @{oneWay}.' },
  { ratio: 0.37, hint: 'If the depths are in feet, give @{wellUnit=ft}.' },
  { ratio: 2.8, hint: 'If the depths are in metres, give @{wellUnit=m}.' },
  { ratio: 0.001, hint: 'If a horizon is in seconds, give @{surfaceUnit=s}.' },
];

export class CubeAtWells {
  readonly #nodes = new Map<WellPoint, FieldNode[]>();
  readonly #column: Column;
  readonly #relation: TimeDepth;

  /** A well seldom lies just on a line, so there one that is a little way off counts too. */
  constructor(
    private readonly field: Field,
    private readonly frame: ColumnFrame,
    points: readonly WellPoint[],
    isLine: boolean,
  ) {
    this.#column = new Column(frame);
    this.#relation = new TimeDepth(frame.axis, { elevation: frame.elevation });
    const shared = new Map<number, Float32Array>();
    for (const point of points.filter(({ x, y }) => !Number.isNaN(x + y))) {
      const { cover, nodes } = field.nodesAt({ ...noPlace(), x: point.x, y: point.y });
      if (cover !== 'inside' && !(isLine && cover === 'held')) continue;
      for (const each of nodes) shared.set(each.node, (each.values = shared.get(each.node) ?? each.values));
      this.#nodes.set(point, nodes);
    }
  }

  /** On the cube's grid; NaN outside it. */
  placeOf(point: WellPoint): Place {
    const nodes = this.#nodes.get(point);
    const mean = (key: keyof Place): number =>
      nodes?.reduce((total, { place, weight }) => total + weight * place[key], 0) ?? NaN;
    return { li: mean('li'), di: mean('di'), x: mean('x'), y: mean('y') };
  }

  model(name: string, points: readonly WellPoint[], exact: boolean): TiedModel {
    const { lengthUnit } = this.frame;
    this.#checkTimes(points);
    const shortfall = (mistie: Mistie): number => this.#shortfall(mistie);
    return {
      name,
      lengthUnit,
      verticals: VERTICAL_RANGES.smooth,
      controls: new Map(points.map((point) => [point, this.#controlOf(point)])),
      misties: (correction, some) => this.#misties(correction, some),
      exact: exact
        ? { spacing: this.field.spacing * METRES[lengthUnit], vertical: VERTICAL_RANGES.exact, shortfall }
        : undefined,
    };
  }

  #shortfall({ time = NaN, depth }: Mistie): number {
    return this.frame.axis.domain === 'time' ? -depth * METRES[this.frame.lengthUnit] : -time;
  }

  /** Through the velocities at the point, which are linear between those of its traces. */
  #mistie(point: WellPoint, valuesOf: (node: FieldNode) => Float32Array = ({ values }) => values): Required<Mistie> {
    const mixed = new Float32Array(this.frame.axis.count);
    for (const node of this.#nodes.get(point) ?? []) {
      const values = valuesOf(node);
      for (let sample = 0; sample < mixed.length; sample++) mixed[sample] += node.weight * values[sample];
    }
    const relation = this.#relation;
    relation.load(mixed);
    return {
      time: relation.convert(point.depth, 'time') - point.time,
      depth: relation.convert(point.time, 'depth') - point.depth,
    };
  }

  #misties(correction: Correction, points: readonly WellPoint[]): Mistie[] {
    const metres = METRES[this.frame.lengthUnit];
    const tied = new Map<number, Float32Array>();
    const tiedAt = ({ node, place, values }: FieldNode): Float32Array => {
      let made = tied.get(node);
      if (made) return made;
      tied.set(node, (made = new Float32Array(values.length)));
      this.#column.tie(values, metres * place.x || 0, metres * place.y || 0, correction, made);
      return made;
    };
    return points.map((point) => this.#mistie(point, tiedAt));
  }

  #controlOf(point: WellPoint): Omit<Control, 'well'> | Unused {
    const { axis, lengthUnit } = this.frame;
    const [metres, inTime] = [METRES[lengthUnit], axis.domain === 'time'];
    const nodes = this.#nodes.get(point);
    if (Number.isNaN(point.depth)) return 'no depth';
    if (Number.isNaN(point.x + point.y)) return 'no position';
    if (!nodes) return 'outside';
    if (Number.isNaN(point.time)) return 'no time';
    const own = point[axis.domain];
    if (own > axis.start + axis.step * (axis.count - 1)) return 'outside';
    const column = this.#column;
    const below = sum(nodes, ({ values, weight }) => (column.load(values), weight * column.levelAt(own, values)));
    const shortfall = this.#shortfall(this.#mistie(point));
    const velocity = sum(nodes, ({ values, weight }) => weight * values[this.#relation.sampleAt(own)]);
    const perMs = inTime ? (velocity * metres) / TWO_WAY_MS : 1;
    if (below <= (column.floor > 0 ? NEAR_SEA_FLOOR * perMs : 0)) return 'shallow';
    const { x, y } = this.placeOf(point);
    return { x: metres * x || 0, y: metres * y || 0, below, shortfall, perMs };
  }

  /** No tie could mend a table that is in another unit, and its points must not pass for a few wrong ones. */
  #checkTimes(points: readonly WellPoint[]): void {
    const timed = points.filter((point) => this.#nodes.has(point) && point.time > 0 && point.depth > 0);
    for (const [file, own] of group(timed, ({ file }) => file)) {
      const ratio = median(own, (point) => point.time / (point.time + this.#mistie(point).time)) ?? 1;
      if (ratio > 1 / PLAUSIBLE.faster && ratio < 1 / PLAUSIBLE.slower) continue;
      const causes = CAUSES.filter((cause) => Math.abs(Math.log(ratio / cause.ratio)) < 0.3).map(({ hint }) => hint);
      throw new UsageError(
        `its times are ${significant(ratio, 2)} times those that the velocities give at its depths`,
        {
          where: file,
          hint: [...causes, 'Check the units, and @{velocityType} and @{velocityDomain}.'].join(' '),
        },
      );
    }
  }
}
