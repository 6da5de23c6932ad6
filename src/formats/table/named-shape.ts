// Finds a table by its header alone, for rows that may hold words and file names in place of numbers.
import { greatest } from 'd3-array';
import type { Card, Deck } from '../../core/deck';
import { delimiterOf, isComment, isFiller } from './cells';
import { findHeader, rolesIn } from './header';
import { meaningIn, type Vocabulary } from './names';
import type { Shape } from './shape';

const JUDGED_LINES = 40;
const LONGEST_HEADER = 4096;
/** As a whole cell, which no header does. */
const HOLDS_NUMBER = /(^|[,;|\t]| {2})\s*-?[\d.]+\s*($|[,;|\t ])/;

function shapeUnder(card: Card, mark: string, vocabulary: Vocabulary): Shape[] {
  const delimiter = { ...delimiterOf(mark), ragged: true, worded: true };
  const header = findHeader([card], delimiter, 0, vocabulary);
  if (!header || rolesIn(vocabulary, header.names) < 2) return [];
  // Blanks split any title or remark, so there every name must make sense.
  if (delimiter.runs && (isComment(card.text) || !header.names.every((name) => meaningIn(vocabulary, name)))) return [];
  return [{ delimiter, header, count: header.names.length, firstLine: card.line + 1, sample: [] }];
}

/** The line and the delimiter that name the most columns win, and after that the first. */
export function findNamedShape(deck: Deck, vocabulary: Vocabulary): Shape | undefined {
  const shapes = deck.lines
    .slice(0, JUDGED_LINES)
    .filter(({ raw }) => raw.length <= LONGEST_HEADER && !isFiller(raw) && !HOLDS_NUMBER.test(raw))
    .flatMap((card) =>
      [...';\t|, '].flatMap((mark) => (card.raw.includes(mark) ? shapeUnder(card, mark, vocabulary) : [])),
    );
  return greatest(shapes, ({ header }) =>
    header ? rolesIn(vocabulary, header.names) - (isComment(header.card.text) ? 100 : 0) : 0,
  );
}
