// Puts edits into a pick file's own text, so that its titles, comments, names and other columns stay as they are.
// Picks are found by their values, so the caller must read the result back before trusting it.
import { cardOf, isCard } from '../../core/deck';
import { dropFloatNoise } from '../../core/numbers';
import type { VelocityFunction } from '../../core/picks';
import { scaled } from '../../formats/picks/values';
import type { PickEdits } from '../shared/protocol';

interface Word {
  line: number;
  from: number;
  text: string;
  value: number;
}

/** From the file's numbers to milliseconds and to metres or feet a second. */
type Scales = readonly [time: number, velocity: number];
/** With seconds, one-way times, elevations and kilometres. */
const SCALES = [1, 1000].flatMap((velocity) => [1, 1000, 2, 2000, -1, -1000].map((time): Scales => [time, velocity]));

/** What stands in place of each line that changes. */
type Patch = Map<number, string[]>;
type Edit = PickEdits[number];
/** Says whether it found the function. */
type Layout = (nth: number, edit: Edit, patch: Patch) => boolean;

function wordsOf(raw: string, line: number): Word[] {
  if (!isCard(cardOf(line, raw))) return [];
  const number = /[;\t]/.test(raw) ? /-?\d+([.,]\d+)?(e[-+]?\d+)?/gi : /-?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?/gi;
  return Array.from(raw.matchAll(number), ({ 0: text, index: from }) => {
    return { line, from, text, value: Number(text.replace(',', '.')) };
  });
}

/** With the word's decimals, and ending in its column where blanks allow. */
function withValue(raw: string, { from, text, value: old }: Word, value: number): string {
  if (value === old) return raw;
  const fixed = value.toFixed(/[.,](\d+)$/.exec(text)?.[1].length ?? 0);
  const plain = Number(fixed) === value ? fixed : String(value);
  const written = /;.*\d,\d|\d,\d.*;/.test(raw) || text.includes(',') ? plain.replace('.', ',') : plain;
  const before = raw.slice(0, from);
  const blanks = before.length - before.replace(/ +$/, '').length;
  const padded = blanks > 0 ? ` ${written}`.padStart(blanks + text.length) : written;
  return before.slice(0, from - blanks) + padded + raw.slice(from + text.length);
}

/** A new row copies its neighbour, less the cells that belong to that one pick, such as a remark. */
function withoutOwnCells(row: string, model: string, rows: readonly string[], own: readonly Word[]): string {
  const mark = ['\t', ';', ','].find((each) => row.includes(each));
  if (!mark || rows.some((each) => each.includes('"'))) return row;
  const kept = own.map(({ from }) => model.slice(0, from).split(mark).length - 1);
  const shared = (cell: string, at: number): boolean => rows.every((each) => each.split(mark)[at] === cell);
  return row
    .split(mark)
    .map((cell, at) => (kept.includes(at) || shared(cell, at) ? cell : ''))
    .join(mark);
}

const squeezed = (text: string): string =>
  text
    .trim()
    .toUpperCase()
    .replace(/[\s,]+/g, ' ');

export class PickPatcher {
  readonly #words: Word[][];

  constructor(
    private readonly lines: readonly string[],
    private readonly functions: readonly VelocityFunction[],
    /** One function, as its format writes it. */
    private readonly write: (picked: VelocityFunction) => string,
  ) {
    this.#words = lines.map(wordsOf);
  }

  /** The edited text, for each layout in which all the edited functions can be found. */
  *texts(edits: PickEdits): Generator<string> {
    const layouts: Layout[] = [
      ...SCALES.map((scales): Layout => this.#inRows.bind(this, scales)),
      this.#inBlock.bind(this),
      ...SCALES.map((scales): Layout => this.#inLists.bind(this, scales)),
    ];
    for (const layout of layouts) {
      const patch: Patch = new Map();
      // From the last, so that taking a word from a line does not move those that are still to go.
      const changes = Object.entries(edits).reverse();
      if (changes.every(([nth, edit]) => layout(Number(nth), edit, patch)))
        yield `${this.lines.flatMap((raw, line) => patch.get(line) ?? raw).join('\n')}\n`;
    }
  }

  /** The time and the velocity on every line that has both. */
  #rowsWith(time: number, velocity: number, scales: Scales): Word[][] {
    return this.#words.flatMap((words) => {
      const second = words.find(({ value }) => scaled(value, scales[1]) === velocity);
      if (!second) return [];
      const apart = ({ from }: Word): number => Math.abs(from - second.from);
      const times = words.filter((word) => word !== second && scaled(word.value, scales[0]) === time);
      return times.length > 0 ? [[times.sort((a, b) => apart(a) - apart(b))[0], second]] : [];
    });
  }

  /** Starts from the pick that fewest rows could be, and takes the nearest rows above and below it for the others. */
  #rowsOf(nth: number, scales: Scales): Word[][] | undefined {
    const { times, velocities } = this.functions[nth];
    const found = times.map((time, pick) => this.#rowsWith(time, velocities[pick], scales));
    const rarest = found.reduce((best, rows, pick) => (rows.length < found[best].length ? pick : best), 0);
    const earlier = this.functions
      .slice(0, nth)
      .filter((each) => each.velocities[each.times.indexOf(times[rarest])] === velocities[rarest]);
    const anchor = found[rarest].at(earlier.length);
    if (!anchor) return undefined;
    const { line } = anchor[0];
    const rows = found.map((all, pick) => {
      const near = pick < rarest ? all.findLast(([at]) => at.line < line) : all.find(([at]) => at.line >= line);
      return near ?? all[0];
    });
    return new Set(rows.map(([at]) => at.line)).size === rows.length ? rows : undefined;
  }

  /** A pick to a line, as in a table. */
  #inRows(scales: Scales, nth: number, edit: Edit, patch: Patch): boolean {
    const rows = this.#rowsOf(nth, scales);
    if (!rows) return false;
    const { times } = this.functions[nth];
    const texts = rows.map(([{ line }]) => this.lines[line]);
    for (const [{ line }] of rows) patch.set(line, []);
    if (edit.off) return true;
    let row = -1;
    edit.times.forEach((time, pick) => {
      const moved = row + 1 < times.length && !edit.times.includes(times[row + 1]);
      const added = !times.includes(time) && !moved;
      if (!added) row = times.includes(time) ? times.indexOf(time) : row + 1;
      const words = rows[Math.max(0, row)];
      const values = [time, edit.velocities[pick]].map((value, at) => dropFloatNoise(value / scales[at]));
      const model = this.lines[words[0].line];
      const rightFirst = words[0].from > words[1].from ? [0, 1] : [1, 0];
      const text = rightFirst.reduce((raw, at) => withValue(raw, words[at], values[at]), model);
      patch.get(words[0].line)?.push(added ? withoutOwnCells(text, model, texts, words) : text);
    });
    return true;
  }

  /** A card that gives the place, and then cards of pairs. */
  #inBlock(nth: number, edit: Edit, patch: Patch): boolean {
    const cardsOf = (picked: VelocityFunction): string[] => this.write(picked).trimEnd().split('\n');
    const picked = this.functions[nth];
    const [head, ...before] = cardsOf(picked);
    const starts = (raw: string, words: string): boolean => `${squeezed(raw)} `.startsWith(`${words} `);
    const twins = this.functions.slice(0, nth).filter(({ li, di }) => li === picked.li && di === picked.di);
    const first = this.lines.flatMap((raw, line) => (starts(raw, squeezed(head)) ? line : [])).at(twins.length);
    if (first === undefined) return false;
    const [tag] = squeezed(head).split(' ');
    const body: number[] = [];
    for (let line = first + 1; line < this.lines.length && !starts(this.lines[line], tag); line++)
      if (this.#words[line].length > 0) body.push(line);
    if (edit.off) for (const line of [first, ...body]) patch.set(line, []);
    if (edit.off) return true;
    const after = cardsOf({ ...picked, ...edit }).slice(1);
    body.forEach((line, at) => {
      const same = body.length === before.length && after.length === before.length && after[at] === before[at];
      if (!same) patch.set(line, after.slice(at, at === body.length - 1 ? undefined : at + 1));
    });
    return true;
  }

  /** The line that holds the list which `of` gives for a function. */
  #listOf(nth: number, of: (picked: VelocityFunction) => number[], scale: number): Word[] | undefined {
    const wanted = String(of(this.functions[nth]));
    const twins = this.functions.slice(0, nth).filter((each) => String(of(each)) === wanted);
    return this.#words.filter((words) => String(words.map(({ value }) => scaled(value, scale))) === wanted)[
      twins.length
    ];
  }

  /** A list of places, and for each a list of times and one of velocities, as Seismic Unix has them. */
  #inLists(scales: Scales, nth: number, edit: Edit, patch: Patch): boolean {
    const relist = (words: Word[], texts: string[]): void => {
      const { line, from } = words[0];
      const last = words[words.length - 1];
      const raw = this.lines[line];
      patch.set(line, [raw.slice(0, from) + texts.join(',') + raw.slice(last.from + last.text.length)]);
    };
    const found = (['times', 'velocities'] as const).every((member, at) => {
      const words = this.#listOf(nth, (picked) => picked[member], scales[at]);
      const textOf = (value: number): string =>
        words?.[this.functions[nth][member].indexOf(value)]?.text ?? String(dropFloatNoise(value / scales[at]));
      if (words && edit.off) patch.set(words[0].line, []);
      else if (words) relist(words, edit[member].map(textOf));
      return words;
    });
    if (!found || !edit.off) return found;
    const places = this.#listOf(0, () => this.functions.map(({ di }) => di), 1);
    if (!places) return false;
    const { line, from, text } = places[nth];
    const [raw] = patch.get(line) ?? [this.lines[line]];
    const [before, after] = [raw.slice(0, from), raw.slice(from + text.length)];
    patch.set(line, [after.startsWith(',') ? before + after.slice(1) : before.replace(/,$/, '') + after]);
    return true;
  }
}
