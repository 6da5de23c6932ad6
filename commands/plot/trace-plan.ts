// One value for each trace, seen from above.
import { DEAD } from '../../src/codecs/words';
import type { Batch } from '../../src/io/batch';
import type { TraceReader, WordReader } from '../../src/io/reader';
import { PlanView } from '../../src/plot/plan';
import type { Ground } from '../../src/plot/surface';
import { cellOf, LINE_NAMES } from './drawing';

/** Sets traces out by their line numbers in a cube, and otherwise by their record and their place in it. */
export class TracePlan {
  readonly plan: PlanView = new PlanView();
  readonly #li: WordReader;
  readonly #di: WordReader;
  readonly #status: WordReader;
  /** Undefined once the traces have proved not to be one run of evenly stepped CDPs. */
  #cdps?: { first: number; step: number } = { first: NaN, step: NaN };

  constructor(private readonly input: TraceReader) {
    [this.#li, this.#di, this.#status] = [input.word('LinInd'), input.word('DphInd'), input.word('StaCor')];
  }

  add(batch: Batch, index: number, value: number): void {
    const dead = this.#status(batch, index) === DEAD;
    const di = this.#di(batch, index);
    if (this.input.geometry === 'cube') {
      const li = this.#li(batch, index);
      // Padding may have no numbers, and would stretch the map to the origin.
      if (Number.isFinite(li + di) && !(dead && (li === 0 || di === 0))) this.plan.add(di, li, dead ? NaN : value);
      return;
    }
    this.plan.add(batch.position[index] + 1, batch.record[index] + 1, dead ? NaN : value);
    if (!dead) this.#follow(batch.position[index], di);
  }

  ground(): Ground {
    if (this.plan.extent.x.empty) this.plan.add(0, 0, NaN);
    const sheet = this.plan.sheet();
    if (this.input.geometry === 'cube')
      return { sheet, across: LINE_NAMES.DphInd, up: LINE_NAMES.LinInd, cell: cellOf(this.input) };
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
