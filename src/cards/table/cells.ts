// Parts a table's line into cells, keeping the columns that a caret needs.
import { SPREADSHEET_ERROR, type Card } from '../deck';
import { bareText, type Value } from '../picks/values';

export interface Delimiter {
  /** Matches a cell, quoted or not, and what ends it. */
  cell: RegExp;
  /** Runs of it count as one, so no cell is empty. */
  runs: boolean;
  mark: string;
}

const QUOTED = `(?:"[^"]*")+|'[^']*'`;

function delimiter(mark: string, runs: boolean = false): Delimiter {
  const [ends, padding] = mark === ' ' ? [' \t', ''] : [mark, ' *'];
  const quoted = `${padding}(?:${QUOTED})${padding}(?=[${ends}]|$)`;
  return { mark, runs, cell: new RegExp(`(${quoted}|[^${ends}]*)([${ends}]${runs ? '+' : ''}|$)`, 'y') };
}

/** A tie goes to the earlier. */
export const DELIMITERS: readonly Delimiter[] = [
  delimiter(';'),
  delimiter('\t', true),
  delimiter('\t'),
  delimiter('|'),
  delimiter(','),
  delimiter(' ', true),
];

/** Wider than the gaps of any aligned table. */
const SEQUENCE_GAP = 20;

/** `;` and `C` start comments elsewhere, but here they may start rows. */
const COMMENT = /^\s*"?([#!*%]+|\/\/|--\s|;+(?=\s*[a-z][^;]*$)|C\s(?=[^,;|]*$))/i;

export const isComment = ({ text }: Card): boolean => COMMENT.test(text) && !SPREADSHEET_ERROR.test(text);

/** Blank, empty cells, a rule under a header, or an end mark. */
export const isFiller = ({ text }: Card): boolean => /^([\s,;|"'=_:+-]*|```\w*|\s*(END|EOF)[\s,;]*)$/i.test(text);

const unquote = (text: string): string => (/^(["']).*\1$/.test(text) ? text.slice(1, -1).trim() : text);

/** The cells up to the last that holds anything, without their values. A comment's mark is ignored. */
export function splitRow(card: Card, { cell, runs }: Delimiter): Value[] {
  const tabs = card.raw.includes('\t');
  const unmarked = isComment(card) ? card.raw.replace(COMMENT, (mark) => mark.replace(/[^\t"]/g, ' ')) : card.raw;
  const line = /["']/.test(unmarked) ? unmarked : bareText(unmarked, SEQUENCE_GAP);
  const cells: Value[] = [];
  let shown = 0;
  for (cell.lastIndex = 0; ;) {
    const start = cell.lastIndex;
    const [, whole, end] = cell.exec(line) ?? ['', '', ''];
    const typed = whole.trim();
    // The card is shown with its tabs expanded.
    const from = tabs ? Math.max(shown, card.text.indexOf(typed, shown)) : start + Math.max(0, whole.indexOf(typed));
    shown = from + typed.length;
    if (typed !== '' || !runs)
      cells.push({ card, from: from + 1, to: Math.max(from + 1, shown), text: unquote(typed), value: undefined });
    if (end === '') break;
  }
  return cells.slice(0, cells.findLastIndex(({ text }) => text !== '') + 1);
}

/** Digits with any marks of decimals or thousands. */
export const looksNumeric = ({ text }: Value): boolean =>
  /^[-+\u2212]?[.,]?\d([\d.,'\u2019]| (?=\d{3}(\D|$)))*([ed][-+]?\d+)?$/i.test(text);
