// Reads the cards and the model, and lists the faults of both in one go.
import type { LengthUnit, SampleAxis } from '../../core/axis';
import type { Context } from '../../core/context';
import { Deck, type CardParser } from '../../core/deck';
import { UsageError } from '../../core/errors';
import type { ParameterTable, Values } from '../../core/parameters';
import type { ModelSettings } from '../../formats/cards/model/mxc';
import { assignVelocities, layerBoundsOf } from '../../formats/cards/model/regions';
import type { VelocityCardParser } from '../../formats/cards/model/velocity-cards';
import { findLayerTable, readLayerTable, type LayerTable } from '../../formats/models/layer-table';
import { SAMPLINGS } from '../../geophysics/models/column';
import { drawingExtent, turnedOver, type LaidOutModel, type ModelDrawing } from '../../geophysics/models/drawing';
import { layersBetween } from '../../geophysics/models/layers';
import type { Model } from '../../geophysics/models/model';
import { SURFACE_MEANING_PARAMETERS } from '../../streams/surface-meaning';
import { GRID_PARAMETERS, gridNumbers, settleGrid } from './grid';
import { layOut, type DrawingJob } from './lay-out';

export const MXCVEL_PARAMETERS = {
  units: { type: 'text', choices: ['f', 'm', 'ft', 'feet', 'meters', 'metres'] },
  negativeDown: { type: 'flag' },
  ...GRID_PARAMETERS,
  ...SURFACE_MEANING_PARAMETERS,
  sampling: { type: 'text', choices: SAMPLINGS },
} as const satisfies ParameterTable;

export type MxcvelParameters = Values<typeof MXCVEL_PARAMETERS>;

export interface ModelInputs extends LaidOutModel {
  /** For titles. */
  name: string;
}

/** Gives nothing when the deck has faults. */
type AnyModelParser = CardParser<Model | ModelDrawing | undefined, ModelSettings & { upward?: boolean }>;

export const lengthUnitOf = (units: string): LengthUnit => (units.startsWith('m') ? 'm' : 'ft');

function fromMxc(model: Model, job: DrawingJob, cards: NonNullable<DrawingJob['cards']>): LaidOutModel {
  const { where, numbers, backdrop, backdropBase, messages } = job;
  const { borders, regions, horizons } = model;
  const bounds = layerBoundsOf(model, cards, messages);
  const outlines = regions.length > 0 ? regions : layersBetween(bounds);
  const idleHorizons = regions.length > 0 ? horizons.length : 0;
  const filled = assignVelocities(cards.deck, cards, { outlines, idleHorizons }, Boolean(backdrop));
  cards.deck.check();
  return {
    ...settleGrid(numbers, borders, false, where, backdropBase),
    borders,
    regions: filled,
    outlines,
    bounds,
    model,
  };
}

/** A GIS draws with its vertical axis pointing up, so a section that looks right there has negative depths. */
function isUpward(drawing: ModelDrawing, { where, numbers, messages }: DrawingJob): boolean {
  const { top, bottom } = drawingExtent(drawing);
  const { startz = 0 } = { ...drawing.grid, ...numbers };
  // A line that is drawn by hand at the surface strays a little to either side of it.
  if (!(top < 0 && bottom <= -0.05 * top && startz > top / 2)) return false;
  messages.note(`${where} lies above 0, so its vertical coordinates are taken as negative depths`);
  return true;
}

/** Whether there is a backdrop, or else its axis. */
export type BackdropFacts = DrawingJob['backdrop'] | SampleAxis;

function backdropJob(backdrop: BackdropFacts): Pick<DrawingJob, 'backdrop' | 'backdropBase'> {
  if (typeof backdrop !== 'object') return { backdrop };
  return { backdrop: true, backdropBase: backdrop.start + (backdrop.count - 1) * (backdrop.step ?? 0) };
}

/** The table of layers, if the model is one. Refuses the inputs that go only with the other kind of model. */
export function layerTableOf(
  model: Deck | undefined,
  has: { cards: boolean; like: boolean },
  context: Context,
): LayerTable | undefined {
  const table = model && findLayerTable(model);
  if (table && has.cards)
    throw new UsageError('a table of layers holds its own velocities, and takes no cards', {
      hint: 'Leave them out; @{dz} and @{nz} give the depths.',
    });
  if (!table && has.like)
    throw new UsageError('@{like} goes only with a table of layers', {
      hint: 'Give the grid of a section by @{dx} and @{dz}, or lay it over a line with @{input}.',
    });
  const read = table && readLayerTable(table, context);
  const { surfaceUnit, units } = context.report.parameters as Partial<MxcvelParameters>;
  if (read?.surfaceUnit && read.surfaceUnit !== surfaceUnit)
    context.warnUnused(['surfaceUnit'], `since the header of ${read.name} says ${read.surfaceUnit}`);
  if (read?.velocityUnit && units && read.velocityUnit !== lengthUnitOf(units))
    context.note(`the velocities of ${read.name} are in ${read.velocityUnit}/s, as its header says`);
  return read;
}

/** With a `backdrop`, a region may be left without a velocity. */
export function readModel(
  cardDeck: Deck | undefined,
  modelDeck: Deck,
  backdrop: BackdropFacts,
  context: Context,
  given: Partial<MxcvelParameters> = {},
): ModelInputs {
  const { registry } = context;
  const { name } = modelDeck;
  if (findLayerTable(modelDeck))
    throw new UsageError('it is a table of layers, and no 2D section', {
      where: name,
      hint: 'usp mxcvel fills a cube from it, and usp view shows that.',
    });
  context.warnUnused(Object.keys(SURFACE_MEANING_PARAMETERS), 'without a table of layers');
  const parser = registry.parserLike('mxc', modelDeck) as AnyModelParser;
  const gridKnown =
    given.dx !== undefined || given.dz !== undefined || modelDeck.lines.some(({ text }) => text.includes('"grid"'));
  const cardParser = cardDeck && (registry.parserLike('mxcvel', cardDeck) as VelocityCardParser);
  const cards = cardParser && { ...cardParser.parse(cardDeck, { gridKnown }), deck: cardDeck };
  const parse = (upward: boolean): ReturnType<AnyModelParser['parse']> =>
    parser.parse(modelDeck, { grid: cards?.grid, messages: context, upward });
  const checkDecks = (): void => Deck.checkAll(cardDeck ? [cardDeck, modelDeck] : [modelDeck]);
  const model = parse(false);
  const drawing = model && 'bodies' in model ? model : undefined;
  // An mxc model is checked against the cards even when those have faults.
  if (!model || drawing) checkDecks();
  const needsCards = !drawing || drawing.bare;
  if (needsCards && !cards) {
    throw new UsageError('there are no grid and velocity cards', {
      hint: 'Give them with @{cardFile} or @{cards}. Only a GeoJSON model holds its own velocities.',
    });
  }

  const job = { where: name, numbers: gridNumbers(given, cards), cards, ...backdropJob(backdrop), messages: context };
  const upward = drawing && (given.negativeDown || isUpward(drawing, job));
  if (!drawing) context.warnUnused(['negativeDown'], 'on an mxc file, whose depths are positive');
  const laidOut = drawing
    ? layOut(upward ? turnedOver(parse(true) as ModelDrawing) : drawing, job)
    : fromMxc(model as Model, job, cards as NonNullable<typeof cards>);
  checkDecks();
  const units = given.units ?? (needsCards ? 'f' : drawing.lengthUnit);
  context.resolve({ units });
  return { ...laidOut, name, sampling: given.sampling, lengthUnit: units && lengthUnitOf(units) };
}
