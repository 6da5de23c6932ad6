// Turns a table's rows into functions.
import type { Deck } from '../deck';
import type { Column } from '../picks/column-list';
import type { PickSettings, VelocityFunction } from '../picks/picks';
import { numberIn, pickFault, velocityFault, type Value } from '../picks/values';
import { splitRow, isComment, isFiller } from './cells';
import type { TableColumns } from './columns';
import { Functions } from './functions';
import { NumberStyle } from './number-style';
import type { Shape } from './shape';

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
