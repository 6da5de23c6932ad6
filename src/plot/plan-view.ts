// Values at whole-numbered places, in any order and over any extent, gathered into a sheet of bounded size.
import { GridSurvey, noPlace, type Place } from '../core/grid';
import { Range } from '../core/numbers';
import type { Survey } from '../services/survey';
import type { Batch } from '../streams/batch';
import { LINE_NAMES } from './labels';
import type { Ground } from './map';
import type { Sheet } from './sheet';

const SIDE = 1024;

/** Gives each place along one direction a slot; when the slots run out, neighbouring places begin to share. */
class Bins {
  readonly range: Range = new Range();
  width: number = 1;
  #slots = new Map<number, number>();
  readonly #free: number[] = Array.from({ length: SIDE }, (_, slot) => slot);

  constructor(private readonly merge: (from: number, into: number) => void) {}

  slotOf(place: number): number {
    this.range.add(place);
    for (;;) {
      const bin = Math.floor(place / this.width);
      const known = this.#slots.get(bin);
      if (known !== undefined) return known;
      const slot = this.#free.pop();
      if (slot === undefined) this.#widen();
      else this.#slots.set(bin, slot);
    }
  }

  /** In rising order of place. */
  sorted(): { places: number[]; slots: number[] } {
    const bins = [...this.#slots].sort(([a], [b]) => a - b);
    return { places: bins.map(([bin]) => (bin + 0.5) * this.width - 0.5), slots: bins.map(([, slot]) => slot) };
  }

  #widen(): void {
    const narrow = this.#slots;
    this.#slots = new Map();
    this.width *= 2;
    for (const [bin, slot] of narrow) {
      const shared = this.#slots.get(Math.floor(bin / 2));
      if (shared === undefined) this.#slots.set(Math.floor(bin / 2), slot);
      else {
        this.merge(slot, shared);
        this.#free.push(slot);
      }
    }
  }
}

export class PlanView {
  /** Of every value, shown or not. */
  readonly range: Range = new Range();
  readonly #values: Float32Array = new Float32Array(SIDE * SIDE).fill(NaN);
  readonly #columns: Bins = new Bins((from, into) => this.#merge(from * SIDE, into * SIDE, 1));
  readonly #rows: Bins = new Bins((from, into) => this.#merge(from, into, SIDE));

  /** A cell shows the first value that it gets. NaN only extends the sheet. */
  add(x: number, y: number, value: number): void {
    const at = this.#columns.slotOf(x) * SIDE + this.#rows.slotOf(y);
    if (Number.isNaN(this.#values[at])) this.#values[at] = value;
    this.range.add(value);
  }

  get extent(): { x: Range; y: Range } {
    return { x: this.#columns.range, y: this.#rows.range };
  }

  /** Whether neighbouring places share a cell. */
  get thinned(): boolean {
    return this.#columns.width > 1 || this.#rows.width > 1;
  }

  sheet(): Sheet {
    const columns = this.#columns.sorted();
    const rows = this.#rows.sorted();
    const values = this.#values;
    return {
      x: columns.places,
      y: rows.places,
      valueAt: (column, row) => values[columns.slots[column] * SIDE + rows.slots[row]],
    };
  }

  #merge(from: number, into: number, stride: number): void {
    const values = this.#values;
    for (let at = 0; at < SIDE * stride; at += stride) {
      if (Number.isNaN(values[into + at])) values[into + at] = values[from + at];
      values[from + at] = NaN;
    }
  }
}

// One value for each trace, seen from above.

/** Sets traces out by their line numbers in a cube, and otherwise by their record and their place in it. */
export class TracePlan {
  readonly plan: PlanView = new PlanView();
  /** Undefined once the traces have proved not to be one run of evenly stepped CDPs. */
  #cdps?: { first: number; step: number } = { first: NaN, step: NaN };
  readonly #grid: GridSurvey = new GridSurvey();
  readonly #place: Place = noPlace();

  constructor(private readonly survey: Survey) {}

  add(batch: Batch, index: number, value: number): void {
    const { survey } = this;
    const live = survey.live(batch, index);
    if (survey.isCube) {
      // Padding may have no numbers, and would stretch the map to the origin.
      survey.placeOf(batch, index, this.#place);
      const { li, di, x, y } = this.#place;
      if (!Number.isFinite(li + di)) return;
      this.plan.add(di, li, live ? value : NaN);
      this.#grid.add(li, di, x || 0, y || 0);
      return;
    }
    this.plan.add(batch.position[index] + 1, batch.record[index] + 1, live ? value : NaN);
    if (live && survey.numbering !== 'counted') this.#follow(batch.position[index], survey.di(batch, index));
  }

  ground(): Ground {
    if (this.plan.extent.x.empty) this.plan.add(0, 0, NaN);
    const sheet = this.plan.sheet();
    if (this.survey.isCube) {
      const world = this.#grid.grid()?.world;
      const place = world && { world, unit: this.survey.groundUnit };
      const across = sheet.y.length === 1 && sheet.y[0] === 1 ? 'CDP' : LINE_NAMES.DphInd;
      return { sheet, across, up: LINE_NAMES.LinInd, cell: cellOf(this.survey), place };
    }
    const { first = NaN, step = NaN } = this.#cdps ?? {};
    if (!step) return { sheet, across: 'Trace', up: 'Record' };
    return { sheet: { ...sheet, x: sheet.x.map((trace) => first + step * (trace - 1)) }, across: 'CDP', up: 'Record' };
  }

  #follow(position: number, cdp: number): void {
    const cdps = this.#cdps;
    if (!cdps) return;
    if (position === 0 && Number.isNaN(cdps.first)) cdps.first = cdp;
    else if (position > 0 && Number.isNaN(cdps.step)) cdps.step = (cdp - cdps.first) / position;
    if (cdp !== cdps.first + (position && position * cdps.step)) this.#cdps = undefined;
  }
}

/** From one DI and from one LI to the next, if the header says. */
export function cellOf(survey: Survey): [number, number] | undefined {
  const { cellX, cellY } = survey.statedGrid;
  return cellX && cellY ? [cellX, cellY] : undefined;
}
