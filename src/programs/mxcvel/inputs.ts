// Reads the cards and the model, and lists the faults of both in one go.
import type { Run } from '../../cli/run';
import { Deck, type CardParser } from '../../core/deck';
import { UsageError } from '../../core/errors';
import { plural } from '../../core/numbers';
import { decodeText } from '../../core/text-encoding';
import type { ModelParser } from '../../formats/cards/model/mxc';
import { assignVelocities, outlinesOf } from '../../formats/cards/model/regions';
import type { VelocityCardParser } from '../../formats/cards/model/velocity-cards';
import type { FieldPlan } from '../../geophysics/models/field';
import type { Contour, Model, ModelGrid } from '../../geophysics/models/model';

export interface InputNames {
  model: string;
  cards?: string;
  cardFile?: string;
  input?: string;
}

export interface ModelInputs extends FieldPlan {
  model: Model;
  /** Of every region, with a velocity or not; region 1 is first. */
  outlines: Contour[];
}

/** Of a built-in parser's family, the one that is surest of the deck. */
function parserFor(run: Run, builtIn: string, deck: Deck): CardParser {
  const own = run.registry.get('parser', builtIn);
  const rivals = run.registry.all('parser').filter(({ family, name }) => family === own.family && name !== builtIn);
  return rivals.reduce((best, parser) => (parser.detect(deck) > best.detect(deck) ? parser : best), own);
}

function openCards(run: Run, { cards, cardFile }: InputNames): Deck | Promise<Deck> {
  if (cards !== undefined && cardFile !== undefined)
    throw new UsageError('the cards are given twice, by -mxcvel.crd and by -C', { hint: 'Keep one.' });
  if (cards !== undefined) return new Deck('mxcvel.crd', decodeText(Buffer.from(cards)));
  if (cardFile !== undefined) return run.openDeck(cardFile);
  throw new UsageError('there are no grid and velocity cards', {
    hint: 'Name a card file with -C, or embed the cards with -mxcvel.crd"…". -h shows an example.',
  });
}

/** Embedded cards in one line for the history. The digest tells any two sets of values apart. */
async function summarize({ grid, maxVelocity, regions }: FieldPlan): Promise<string> {
  const { startX, nx, dx, startZ, nz, dz } = grid;
  const gridCard = [startX, nx, dx, startZ, nz, dz, maxVelocity === Infinity ? 0 : maxVelocity].join();
  const digest = (await import('node:crypto'))
    .createHash('sha256')
    .update(JSON.stringify(regions.map(({ number, velocity }) => [number, velocity])))
    .digest('hex');
  return `grid=${gridCard}; ${plural(regions.length, 'region')}, digest ${digest.slice(0, 12)}`;
}

export async function readInputs(run: Run, names: InputNames): Promise<ModelInputs> {
  const cardDeck = await openCards(run, names);
  const modelDeck = await run.openDeck(names.model);
  const cards = (parserFor(run, 'mxcvel', cardDeck) as VelocityCardParser).parse(cardDeck, undefined);
  const { grid, maxVelocity = Infinity } = cards;
  const model = (parserFor(run, 'mxc', modelDeck) as ModelParser).parse(modelDeck, { grid, messages: run });
  const outlines = model ? outlinesOf(model, cards, run) : [];
  const regions = model ? assignVelocities(cardDeck, cards, outlines, names.input !== undefined) : [];
  Deck.checkAll([cardDeck, modelDeck]);

  const { borders } = model as Model;
  const inputs = { grid: grid as ModelGrid, maxVelocity, borders, regions, outlines, model: model as Model };
  if (names.cards !== undefined) run.resolve({ cards: await summarize(inputs) });
  return inputs;
}
