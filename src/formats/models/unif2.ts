// The boundaries that Seismic Unix's unif2 reads: rows of x and z, and after each boundary a row with z of −9999 or less.
import { isCard, type Card, type CardParser, type Deck } from '../../core/deck';
import { parseNumber } from '../../core/numbers';
import type { Drawn, ModelDrawing } from '../../geophysics/models/drawing';
import { overturnOf } from '../../geophysics/models/layers';
import { extentOf, type Contour } from '../../geophysics/models/model';
import { withoutComment } from '../cards/columns';
import { LARGEST } from '../cards/model/values';

const END = -9999;

const wordsOf = ({ text }: Card): string[] => withoutComment(text).match(/[^\s,;"]+/g) ?? [];

const numbersOf = (card: Card): (number | undefined)[] => wordsOf(card).map(parseNumber);

function isPoint(card: Card): boolean {
  const numbers = numbersOf(card);
  return numbers.length === 2 && !numbers.includes(undefined);
}

/** Without empty rows, and without a title or the names of the columns above the first number. */
function rowsOf(deck: Deck): Card[] {
  const rows = deck.cards.filter((card) => wordsOf(card).length > 0);
  const first = rows.findIndex(
    (card) => /^[-+\u2212]?\.?\d/.test(wordsOf(card)[0]) || numbersOf(card)[1] !== undefined,
  );
  return rows.slice(Math.max(0, first));
}

function readRow(deck: Deck, card: Card): number[] | undefined {
  const words = wordsOf(card);
  const numbers = numbersOf(card);
  const wrong = numbers.findIndex((value) => value === undefined || Math.abs(value) > LARGEST);
  if (wrong >= 0) deck.fault(card, `"${words[wrong]}" is not a distance`);
  else if (words.length !== 2) {
    const advice = /\d,\d/.test(card.text) ? '; write decimals with a point, and thousands with nothing between' : '';
    deck.fault(card, `a unif2 row holds one x and one z, but this has ${words.length}${advice}`);
  } else return numbers as number[];
  return undefined;
}

function parse(deck: Deck): ModelDrawing | undefined {
  const sets: { card: Card; values: number[]; ended: boolean }[] = [];
  for (const card of rowsOf(deck)) {
    const [x, z] = readRow(deck, card) ?? [];
    const last = sets.at(-1);
    if (z === undefined) continue;
    if (z <= END) {
      if (last) last.ended = true;
    } else if (last && !last.ended) last.values.push(x, z);
    else sets.push({ card, values: [x, z], ended: false });
  }
  if (deck.faulty) return undefined;
  if (sets.length === 0) deck.fail('it holds no boundary', 'A unif2 file has rows of x and z.');

  const horizons = sets.map(({ card, values, ended }, nth): Drawn<Contour> => {
    const shape = Float64Array.from(values);
    const label = `boundary ${nth + 1}`;
    const turn = 2 * overturnOf(shape);
    const { left, right } = extentOf([shape]);
    if (turn >= 0)
      deck.fault(
        card,
        `${label} turns back at x ${shape[turn]}, z ${shape[turn + 1]}; a row of "1 -99999" must end each boundary`,
      );
    else if (!ended && nth > 0 && right < extentOf([Float64Array.from(sets[0].values)]).right)
      deck.fault(
        card,
        `${label} is shorter than the surface and has no row of "1 -99999", so the file seems cut short`,
      );
    else if (left === right) deck.fault(card, `${label} needs at least two points that differ in x`);
    return { label, shape };
  });
  return deck.faulty ? undefined : { name: '', horizons, bodies: [], bare: true };
}

function detect(deck: Deck): number {
  if (deck.lines.some((card) => /[-\u2212]/.test(card.text) && Number(numbersOf(card)[1]) <= END)) return 0.8;
  return deck.lines.every((line) => !isCard(line) || isPoint(line)) && deck.cards.length > 1 ? 0.3 : 0;
}

export const unif2Parser: CardParser<ModelDrawing | undefined> = {
  name: 'unif2',
  describe: "The boundaries of a 2D model's layers, as Seismic Unix's unif2 reads them",
  family: 'model',
  detect,
  parse,
};
