// A map's samples stand for the traces of a record, so its sample axis carries their line numbers.

export type LineNumber = 'LinInd' | 'DphInd';

/** A trace of the first record whose line numbers are known. */
export interface NumberedTrace extends Record<LineNumber, number> {
  /** In its record, from 0. */
  position: number;
}

export interface MapColumns {
  /** The line number that changes along a record. */
  along: LineNumber;
  /** Column i has the number first + i × step. Absent when the numbers step unevenly. */
  numbers?: { first: number; step: number };
}

/** Undefined when the record is not a line: a gather, a crooked line or a whole cube. */
export function columnsOf(cells: readonly NumberedTrace[], recordLength: number): MapColumns | undefined {
  if (cells.length === 0) return undefined;
  const first = cells[0];
  const last = cells[cells.length - 1];
  const varies = (word: LineNumber): boolean => cells.some((cell) => cell[word] !== first[word]);
  if (recordLength === 1) return { along: 'DphInd', numbers: { first: first.DphInd, step: 1 } };
  if (cells.length === 1) return { along: 'DphInd' };
  if (varies('LinInd') === varies('DphInd')) return undefined;

  const along = varies('DphInd') ? 'DphInd' : 'LinInd';
  const step = (last[along] - first[along]) / (last.position - first.position);
  const start = first[along] - step * first.position;
  const even = Number.isInteger(step) && cells.every((cell) => cell[along] === start + step * cell.position);
  return even ? { along, numbers: { first: start, step } } : { along };
}
