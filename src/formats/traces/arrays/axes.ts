// Finds the evenly stepped axes on which an output's traces lie, from their headers as they go by.
import type { LineHeader } from '../../../core/codec';
import { significant } from '../../../core/numbers';
import { numberWord } from '../../../core/words';
import { AXIS_WORDS, type AxisWord, type Ramp, type Ramps } from './layout';

/** Across the traces of a record, or across the records. */
export interface LateralAxis {
  label: string;
  start: number;
  step: number;
  /** As opposed to a count or a line number. */
  isDistance: boolean;
  /** The traces stray from it by more than rounding explains. */
  uneven?: boolean;
}

interface Fitted extends Ramp {
  /** By RMS. */
  misfit: number;
  /** How far each step may be off, given that misfit; Infinity for one that has not been seen. */
  doubt: { perTrace: number; perRecord: number };
}

/** The number with the fewest digits that is this near. */
function simplest(value: number, tolerance: number): number {
  if (Math.abs(value) <= tolerance) return 0;
  for (let digits = 1; digits < 13; digits++)
    if (Math.abs(significant(value, digits) - value) <= tolerance) return significant(value, digits);
  return significant(value, 13);
}

/** The RMS misfit that rounding to whole numbers can give, with room to spare. */
const ROUNDING = 0.5;

const WORDS = AXIS_WORDS.length;
/** The trace's column and record come after the words. */
const COLUMN = WORDS;
const RECORD = WORDS + 1;

/** A least-squares plane through each word, by Welford's update, in memory that does not grow. */
export class AxisSurvey {
  count: number = 0;
  readonly #mean = new Float64Array(WORDS + 2);
  readonly #deviation = new Float64Array(WORDS + 2);
  /** Sums of each deviation times itself, the column's and the record's. */
  readonly #squares = new Float64Array(WORDS + 2);
  readonly #byColumn = new Float64Array(WORDS + 2);
  readonly #byRecord = new Float64Array(WORDS + 2);
  readonly #first = new Float64Array(WORDS + 2);

  /** `values` holds the words in the order of AXIS_WORDS, then the column and the record. */
  add(values: Float64Array): void {
    if (this.count++ === 0) this.#first.set(values);
    const share = 1 / this.count;
    const deviation = this.#deviation;
    for (let k = 0; k < values.length; k++) deviation[k] = values[k] - this.#mean[k];
    for (let k = 0; k < values.length; k++) {
      const weighted = deviation[k] * (1 - share);
      this.#mean[k] += deviation[k] * share;
      this.#squares[k] += weighted * deviation[k];
      this.#byColumn[k] += weighted * deviation[COLUMN];
      this.#byRecord[k] += weighted * deviation[RECORD];
    }
  }

  fit(word: AxisWord): Fitted {
    const k = AXIS_WORDS.indexOf(word);
    const columns = this.#squares[COLUMN];
    const records = this.#squares[RECORD];
    const both = this.#byColumn[RECORD];
    const determinant = columns * records - both * both;
    const planar = determinant > 1e-9 * columns * records;
    const perTrace = planar
      ? (this.#byColumn[k] * records - this.#byRecord[k] * both) / determinant
      : this.#byColumn[k] / columns || 0;
    const perRecord = planar
      ? (this.#byRecord[k] * columns - this.#byColumn[k] * both) / determinant
      : columns
        ? 0
        : this.#byRecord[k] / records || 0;
    const residue = this.#squares[k] - perTrace * this.#byColumn[k] - perRecord * this.#byRecord[k];
    const misfit = residue > 1e-13 * this.#squares[k] ? Math.sqrt(residue / this.count) : 0;
    // Rounding repeats from line to line, so more lines do not make a step surer.
    const doubtOf = (squares: number): number =>
      squares > 0
        ? (0.6 * misfit) / Math.sqrt(squares / this.count) + 1e-11 * (Math.abs(perTrace) + Math.abs(perRecord))
        : Infinity;
    const doubt = { perTrace: doubtOf(columns), perRecord: doubtOf(records) };
    const plain = {
      perTrace: simplest(perTrace, doubt.perTrace / 2),
      perRecord: simplest(perRecord, doubt.perRecord / 2),
    };
    const origin = this.#first[k] - plain.perTrace * this.#first[COLUMN] - plain.perRecord * this.#first[RECORD];
    return { origin: significant(origin, 13), ...plain, misfit, doubt };
  }

  /** Those of the words that hold something, and that a plane describes. */
  ramps(): Ramps {
    const step = Math.max(
      ...(['perTrace', 'perRecord'] as const).map((per) =>
        Math.hypot(this.fit('CDPBCX')[per], this.fit('CDPBCY')[per]),
      ),
    );
    const entries = AXIS_WORDS.flatMap((word) => {
      const { origin, perTrace, perRecord, misfit } = this.fit(word);
      const even = misfit <= (word.startsWith('CDP') ? Math.min(ROUNDING, step / 4) : 0);
      return even && (origin || perTrace || perRecord) ? [[word, { origin, perTrace, perRecord }]] : [];
    });
    return Object.fromEntries(entries);
  }

  /** Offsets in a gather; else distances on the ground; else line numbers; else a count. */
  axis(per: 'perTrace' | 'perRecord', { words }: LineHeader): LateralAxis {
    const [li, di, offset, x, y] = AXIS_WORDS.map((word) => this.fit(word));
    const strays = (misfit: number, step: number): boolean =>
      misfit > Math.abs(step) / 4 || misfit > ROUNDING + Math.abs(step) / 20;
    if (per === 'perTrace' && offset.perTrace !== 0)
      return {
        label: 'Offset',
        start: offset.origin,
        step: offset.perTrace,
        isDistance: true,
        uneven: strays(offset.misfit, offset.perTrace),
      };

    const cells =
      li.misfit + di.misfit > 0
        ? 0
        : Math.hypot(di[per] * numberWord(words, 'ILClIn'), li[per] * numberWord(words, 'CLClIn'));
    const stated = Math.abs(numberWord(words, per === 'perTrace' ? 'Dx1000' : 'Dy1000')) / 1000 || cells;
    const found = Math.hypot(x[per], y[per]);
    const doubt = Math.hypot(x.doubt[per], y.doubt[per]);
    const size =
      stated > 0 && (found === 0 || Math.abs(stated - found) <= 2 * doubt)
        ? significant(stated, 13)
        : simplest(found, doubt);
    if (size > 0) {
      const along = found === 0 ? undefined : y[per] === 0 ? x : x[per] === 0 ? y : undefined;
      const label = along === x ? 'X' : along === y ? 'Y' : 'Distance';
      const uneven = found > 0 && strays(Math.hypot(x.misfit, y.misfit), size);
      return { label, start: along?.origin ?? 0, step: size * Math.sign(along?.[per] ?? 1), isDistance: true, uneven };
    }
    const numbers = [di, li].find((each) => each[per] !== 0 && each.misfit === 0);
    if (!numbers) return { label: per === 'perTrace' ? 'Trace' : 'Record', start: 1, step: 1, isDistance: false };
    const label = numbers === li ? 'In-line' : li.origin === 0 ? 'CDP' : 'Cross-line';
    return { label, start: numbers.origin, step: numbers[per], isDistance: false };
  }
}
