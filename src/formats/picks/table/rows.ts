// Gathers a table's rows, which may come in any order, into functions.
import type { Card, Deck } from '../../../core/deck';
import type { Messages } from '../../../core/host';
import { placeOf, type PickSettings, type VelocityFunction } from '../../../core/picks';
import type { Column } from '../column-names';
import { numberIn, pickFault, velocityFault, type Value } from '../values';
import { NumberStyle, type TableColumns } from './columns';
import { isComment, isFiller, splitRow, type Shape } from './shape';

interface Gathered extends VelocityFunction {
  lines: number[];
}

class Functions {
  readonly #byPlace = new Map<string, Gathered>();
  #last?: Gathered;

  add(li: number, di: number, time: number, velocity: number, line: number): void {
    if (this.#last?.li !== li || this.#last.di !== di) {
      const key = `${li} ${di}`;
      this.#last = this.#byPlace.get(key) ?? { li, di, times: [], velocities: [], lines: [] };
      this.#byPlace.set(key, this.#last);
    }
    this.#last.times.push(time);
    this.#last.velocities.push(velocity);
    this.#last.lines.push(line);
  }

  /** In the order of their first rows, with rising times. A row that is repeated counts once. */
  sorted(deck: Deck, messages: Messages, timeCell: (card: Card) => Value): VelocityFunction[] {
    let warned = false;
    return [...this.#byPlace.values()].map(({ lines, ...given }) => {
      const { times, velocities } = given;
      if (times.every((time, row) => row === 0 || time > times[row - 1])) return given;
      const early = times.findIndex((time, row) => time < times[row - 1]);
      if (early >= 0 && !warned) {
        warned = true;
        messages.warn(
          `${deck.name}:${lines[early]}: the ${placeOf(given)} is not in order here, so picks are sorted; check for a mistyped one`,
        );
      }
      const picked: VelocityFunction = { ...given, times: [], velocities: [] };
      for (const row of [...times.keys()].sort((a, b) => times[a] - times[b])) {
        const held = picked.velocities.at(-1);
        if (times[row] !== picked.times.at(-1)) {
          picked.times.push(times[row]);
          picked.velocities.push(velocities[row]);
        } else if (velocities[row] !== held)
          pickFault(
            deck,
            picked,
            `time ${times[row]} already has velocity ${held}`,
            timeCell(deck.lines[lines[row] - 1]),
          );
      }
      return picked;
    });
  }
}

// Turns a table's rows into functions.

/** Files that were joined with cat repeat their header. */
function* rowsOf(deck: Deck, { first, delimiter, header }: Shape): Generator<Value[]> {
  for (const card of deck.lines.slice(first))
    if (!isComment(card) && !isFiller(card) && card.text !== header?.card.text) yield splitRow(card, delimiter);
}

/** Between blanks or commas, a cell too many or too few would shift the others. */
function lengthFault(cells: readonly Value[], { count, delimiter, header }: Shape): string | undefined {
  if (cells.length === 1) return 'this is not a row of the table; start a comment with #';
  const most = Math.max(count, header?.names.length ?? 0);
  if (cells.length <= most && (cells.length >= count || !delimiter.runs)) return undefined;
  const cause = cells.length > most && delimiter.mark === ',' ? '; a number that holds a comma must be quoted' : '';
  return `this row has ${cells.length} cells where the table has ${count}${cause}`;
}

export function readRows(deck: Deck, shape: Shape, columns: TableColumns, settings: PickSettings): VelocityFunction[] {
  const used = Object.values(columns);
  const style = new NumberStyle(used, function* () {
    for (const cells of rowsOf(deck, shape)) yield used.map(({ index }) => cells[index]?.text ?? '');
  });
  const functions = new Functions();
  const { time: timeColumn, velocity: velocityColumn } = columns;
  const place: (number | undefined)[] = [];
  for (const cells of rowsOf(deck, shape)) {
    if (cells.length === 0) continue;
    const { card } = cells[0];
    const read = (column: Column, name: string, whole: boolean = false): number | undefined => {
      const cell = cells[column.index] ?? { card, from: card.text.length + 1, to: card.text.length + 1, text: '' };
      const value = style.read(cell.text, column);
      if (cell.text === '') deck.fault(card, `the ${name} is missing`, cell);
      else if (value !== 'doubtful') return numberIn(deck, Object.assign(cell, { value }), name, whole);
      else
        deck.fault(
          card,
          `the mark in ${name} ${cell.text} may be for decimals or for thousands; write the number without a thousands mark, or name its unit in the header`,
          cell,
        );
      return undefined;
    };
    const wrongLength = lengthFault(cells, shape);
    if (wrongLength) {
      deck.fault(card, wrongLength);
      continue;
    }
    // A spreadsheet often gives the place on a function's first row only.
    [columns.li, columns.di].forEach((column, i) => {
      if (!column) place[i] = 1;
      else if (cells[column.index]?.text !== '' || place[i] === undefined)
        place[i] = read(column, i === 0 ? 'in-line' : columns.li ? 'cross-line' : 'CDP', true) ?? NaN;
    });
    const [li, di] = place as number[];
    const time = read(timeColumn, timeColumn.domain ?? 'time');
    const velocity = read(velocityColumn, 'velocity');
    const fault = velocity === undefined ? undefined : velocityFault(velocity);
    if (fault) pickFault(deck, { li, di }, fault, cells[velocityColumn.index]);
    else if (time !== undefined && velocity !== undefined && !Number.isNaN(li + di))
      functions.add(li, di, time, velocity, card.line);
  }
  return functions.sorted(deck, settings, (card) => splitRow(card, shape.delimiter)[timeColumn.index]);
}
