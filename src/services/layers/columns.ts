// The column of a table of layers at any place of a survey, with a tally of what had to be filled or pinched out.
import { METRES, unitIn, type LengthUnit, type SampleAxis } from '../../core/axis';
import type { Context } from '../../core/context';
import { UspError } from '../../core/errors';
import type { Footprint, Place } from '../../core/grid';
import { plural, significant } from '../../core/numbers';
import { LEAST_VELOCITY } from '../../core/velocity-rule';
import type { LayerRow } from '../../formats/models/layer-table';
import { UNCOVERED } from '../../geophysics/models/column';
import { LayerCake, type Background, type Unit } from '../../geophysics/models/layer-cake';
import { Horizon } from '../horizon';
import type { Cover } from '../meeting';
import { PlacedCells, type PlacedCell } from './cells';
import { FilledMap } from './filled-map';
import { isMap, type LayerModel, type ModelCell } from './model';

interface PlacedRow extends Omit<LayerRow<PlacedCell>, 'z0'> {
  z0: PlacedCell;
  /** Of the places at which it has its surfaces, and of those at which it then has no thickness. */
  present: number;
  pinched: number;
}

const CELLS_A_ROW = 5;

function cellsOf({ top, base, velocity, dvdz, z0 }: PlacedRow, row: number): PlacedCell[] {
  if (!base) return [top, { factor: Infinity }, velocity, dvdz, z0];
  const needs = [row * CELLS_A_ROW, row * CELLS_A_ROW + 1] as const;
  return [
    ...[top, base].map((cell) => ({ ...cell, bare: true })),
    ...[velocity, dvdz, z0].map((cell) => ({ ...cell, needs })),
  ];
}

/** Faster than any rock, in feet a second too. */
const MOST_VELOCITY = 1e6;
/** A gap that is thinner than this is rounding. */
const THINNEST_GAP = 0.01;

const isVelocity = (value: number): boolean => value >= LEAST_VELOCITY && value <= MOST_VELOCITY;

const ratioOf = (from: LengthUnit | undefined, to: LengthUnit | undefined): number =>
  from && to ? METRES[from] / METRES[to] : 1;

function placeName({ li, di, x, y }: Place): string {
  if (!Number.isNaN(x)) return `x ${significant(x, 8)}, y ${significant(y, 8)}`;
  return `LI ${li}, DI ${di}`;
}

/** The unit of a table's velocities, where the run's lengths are in `other`. A guess that matters is said aloud. */
export function velocityUnitOf(
  model: LayerModel,
  other: LengthUnit | undefined,
  context: Context,
): LengthUnit | undefined {
  const { name, velocityUnit, likelyUnit, depthUnit = other } = model;
  if (!velocityUnit && likelyUnit && depthUnit && likelyUnit !== depthUnit)
    context.note(
      `the velocities of ${name} are taken as ${likelyUnit}/s, by their values; a column named velocity (${depthUnit}/s) overrules`,
    );
  return velocityUnit ?? likelyUnit ?? depthUnit;
}

export class LayerColumns {
  /** At the latest place, in depth. Its owners are the table's rows. */
  readonly cake: LayerCake = new LayerCake();
  readonly #rows: PlacedRow[];
  readonly #cells: PlacedCells;
  readonly #units: Unit[];
  /** Those that are filled, each with its row. */
  readonly #maps: [FilledMap, PlacedRow][];
  readonly #inTime: boolean;
  #places: number = 0;
  #unplaced: number = 0;
  #gapped: number = 0;

  /** Lengths come out in `lengthUnit`. Without a `backdrop`, there must be a layer. */
  constructor(
    private readonly model: LayerModel,
    private readonly survey: Footprint,
    private readonly lengthUnit: LengthUnit | undefined,
    private readonly context: Context,
    backdrop: boolean = false,
  ) {
    this.#inTime = model.domain === 'time';
    this.#rows = model.rows.map((row) => this.#placed(row));
    this.#cells = new PlacedCells(this.#rows.flatMap(cellsOf), survey);
    this.#units = model.rows.map(({ base, z0 }) => {
      const isBody = base !== undefined;
      return { isBody, top: NaN, base: Infinity, velocity: NaN, dvdz: NaN, hangs: z0 === 'top', z0: NaN };
    });
    this.#maps = this.#rows.flatMap((row) =>
      [row.base ? undefined : row.top, row.velocity, row.dvdz, row.z0].flatMap((each): [FilledMap, PlacedRow][] =>
        each?.map ? [[each.map, row]] : [],
      ),
    );
    for (const [map, { base, where }] of this.#maps) if (!base) map.checkMeets(survey, where);
    if (!backdrop && this.#units.every(({ isBody }) => isBody))
      throw new UspError('every row has a base, so nothing lies around these bodies', {
        where: model.name,
        hint: 'Leave the base of each layer empty: it runs down to the next. usp mxcvel -N lays bodies over a cube.',
      });
  }

  /** Makes the column at a place, unless the answer is `none`. Its velocities are checked from `top` down to `bottom`. */
  at(place: Place, top: number, bottom: number, background?: Background): Cover {
    const cover = this.#read(place);
    if (cover === 'none') {
      this.#unplaced++;
      return cover;
    }
    this.#places++;
    this.#countPinches();
    this.cake.stack(this.#units, this.#inTime, background);
    this.#check(place, top, bottom, background !== undefined);
    return cover;
  }

  /** Tells what became of the places, each a `noun`. `far` is the fate of those that lie well outside a map. */
  conclude(noun: string, far: 'held' | 'dropped' = 'held'): void {
    const { context, model } = this;
    const some = (count: number): string =>
      `${plural(count, noun)} (${significant((100 * count) / this.#places, 2)}% of the area)`;
    for (const [{ counts, horizon }] of this.#maps) {
      if (counts.inside > 0)
        context.note(`${horizon.name} has holes at ${some(counts.inside)}, which are filled from their edges`);
      if (counts.held > 0)
        context.note(`${horizon.name} stops a little short of ${some(counts.held)}, and its edge is held there`);
      if (counts.far > 0 && far === 'dropped')
        context.note(`${horizon.name} is far from ${some(counts.far)}, where no value is given`);
      else if (counts.far > 0)
        context.warn(
          `${horizon.name} is far from ${some(counts.far)}, and its edge is held there; give one that covers more`,
        );
    }
    for (const row of this.#rows) this.#tellOf(row, some);
    if (this.#gapped > 0)
      context.warn(
        `${model.name} leaves a gap above its first layer at ${some(this.#gapped)}, which takes the nearest velocity; give a row whose top is the datum`,
      );
    if (this.#unplaced > 0)
      context.warn(
        `${model.name} gives nothing to ${plural(this.#unplaced, noun)} without a position; mend their positions`,
      );
    context.report.results.layers = this.#rows.map((row) => ({
      name: row.name,
      kind: row.base ? 'body' : 'layer',
      present: row.present - row.pinched,
      pinchedOut: row.pinched,
      filledHoles: this.#maps.reduce((sum, [map, owner]) => sum + (owner === row ? map.counts.inside : 0), 0),
    }));
  }

  #tellOf({ name, base, top, present, pinched }: PlacedRow, some: (count: number) => string): void {
    const { context } = this;
    const whole = !context.shard && this.#places > 0;
    if (whole && present === 0)
      context.warn(
        `the top and base of ${name} are nowhere both on ${this.survey.name}; check that they are of one survey. ${(top.map ?? base?.map)?.horizon.extents}`,
      );
    else if (whole && pinched === present)
      context.warn(
        `${name} has no thickness anywhere; ${base ? 'check that its base lies below its top' : 'check that the rows go from the top down'}`,
      );
    else if (pinched > 0) context.note(`${name} pinches out at ${some(pinched)}`);
  }

  #placed({ top, base, velocity, dvdz, z0, ...row }: LayerRow<ModelCell>): PlacedRow {
    const { model, lengthUnit, context } = this;
    const { name, domain, depthUnit, z0Unit = depthUnit } = model;
    const of = (cell: ModelCell, factor: number, axis: Pick<SampleAxis, 'domain' | 'unit'> = {}): PlacedCell => {
      if (!isMap(cell)) return { factor: cell * factor };
      // A horizon converts a map that states its unit, and the table has settled that of the others.
      const { unit } = cell.surface;
      return {
        factor: unit ? 1 : factor,
        map: new FilledMap(new Horizon(cell, this.survey, unit ? axis : {}, context)),
      };
    };
    const [perDepth, perVelocity] = [depthUnit, velocityUnitOf(model, lengthUnit, context)].map((unit) =>
      ratioOf(unit, lengthUnit),
    );
    if (perVelocity !== 1 || (perDepth !== 1 && !this.#inTime)) context.note(`${name} is converted to ${lengthUnit}`);
    const surface = (cell: ModelCell): PlacedCell =>
      of(cell, this.#inTime ? 1 : perDepth, { domain, unit: unitIn(domain, lengthUnit) });
    if (z0 !== 'top' && isMap(z0) && z0.surface.domain === 'time')
      throw new UspError(`${z0.name} is in time, but z0 is a depth`, {
        where: row.where,
        hint: 'A z0 of top hangs the velocity from the top.',
      });
    return {
      ...row,
      top: surface(top),
      base: base === undefined ? base : surface(base),
      velocity: of(velocity, perVelocity),
      dvdz: of(dvdz, 1),
      z0: of(z0 === 'top' ? 0 : z0, ratioOf(z0Unit, lengthUnit), { unit: lengthUnit }),
      present: 0,
      pinched: 0,
    };
  }

  #read(place: Place): Cover {
    this.#cells.read(place);
    const { values, cover } = this.#cells;
    for (let nth = 0, at = 0; nth < this.#units.length; nth++, at += CELLS_A_ROW) {
      const unit = this.#units[nth];
      unit.top = values[at];
      unit.base = values[at + 1];
      unit.velocity = values[at + 2];
      unit.dvdz = values[at + 3];
      unit.z0 = values[at + 4];
    }
    return cover;
  }

  #countPinches(): void {
    let next = Infinity;
    for (let nth = this.#rows.length - 1; nth >= 0; nth--) {
      const { isBody, top, base } = this.#units[nth];
      if (Number.isNaN(top) || Number.isNaN(base)) continue;
      this.#rows[nth].present++;
      if ((isBody ? base : next) <= top) this.#rows[nth].pinched++;
      if (!isBody && top < next) next = top;
    }
  }

  #check(place: Place, top: number, bottom: number, backed: boolean): void {
    const { cake } = this;
    let gapped = false;
    for (let bed = 0; bed < cake.count; bed++) {
      const owner = cake.owners[bed];
      if (owner === UNCOVERED) {
        if (Number.isNaN(cake.bases[bed])) throw this.#gapInTime(place);
        gapped ||= !backed && cake.bases[bed] - Math.max(top, cake.topOf(bed)) > THINNEST_GAP;
        continue;
      }
      const from = cake.topOf(bed);
      if (from > bottom) break;
      const to = bed === cake.count - 1 && bottom === Infinity ? from : Math.min(bottom, cake.bases[bed]);
      if (!isVelocity(cake.velocityIn(bed, from))) throw this.#noVelocity(place, bed, from);
      if (!isVelocity(cake.velocityIn(bed, to)) || to === Infinity) throw this.#noVelocity(place, bed, to);
    }
    if (gapped) this.#gapped++;
  }

  #noVelocity(place: Place, bed: number, depth: number): UspError {
    const velocity = this.cake.velocityIn(bed, depth);
    const { name, where } = this.#rows[this.cake.owners[bed]];
    return new UspError(
      `the velocity of ${name} comes to ${significant(velocity, 5)} at depth ${significant(depth, 6)}, at ${placeName(place)}`,
      { where, hint: 'Check its velocity, dvdz and z0. A velocity is in metres or feet a second, and dvdz in 1/s.' },
    );
  }

  #gapInTime(place: Place): UspError {
    return new UspError(`no row covers the times above its first layer, at ${placeName(place)}`, {
      where: this.model.name,
      hint: 'Times are converted from 0 down, so start with a layer whose top is 0.',
    });
  }
}
