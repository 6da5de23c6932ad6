// Reads the cards and the model, and lists the faults of both in one go.
import type { Context } from '../../core/context';
import { Deck } from '../../core/deck';
import type { ParameterTable, Values } from '../../core/parameters';
import type { ModelParser } from '../../formats/cards/model/mxc';
import { assignVelocities, outlinesOf } from '../../formats/cards/model/regions';
import type { VelocityCardParser } from '../../formats/cards/model/velocity-cards';
import type { FieldPlan } from '../../geophysics/models/field';
import type { Contour, Model, ModelGrid } from '../../geophysics/models/model';

export const MXCVEL_PARAMETERS = {
  units: { type: 'text', choices: ['f', 'm', 'ft', 'feet', 'meters', 'metres'], default: 'f' },
} as const satisfies ParameterTable;

export type MxcvelParameters = Values<typeof MXCVEL_PARAMETERS>;

// Reads the cards and the model, and lists the faults of both in one go.

export interface ModelInputs extends FieldPlan {
  /** For titles. */
  name: string;
  model: Model;
  /** Of every region, with a velocity or not; region 1 is first. */
  outlines: Contour[];
}

/** With a `backdrop`, a region may be left without a velocity. */
export function readModel(cardDeck: Deck, modelDeck: Deck, backdrop: boolean, context: Context): ModelInputs {
  const cards = (context.registry.parserLike('mxcvel', cardDeck) as VelocityCardParser).parse(cardDeck, undefined);
  const { grid, maxVelocity = Infinity } = cards;
  const model = (context.registry.parserLike('mxc', modelDeck) as ModelParser).parse(modelDeck, {
    grid,
    messages: context,
  });
  const outlines = model ? outlinesOf(model, cards, context) : [];
  const regions = model ? assignVelocities(cardDeck, cards, outlines, backdrop) : [];
  Deck.checkAll([cardDeck, modelDeck]);

  const { borders } = model as Model;
  return {
    name: modelDeck.name,
    grid: grid as ModelGrid,
    maxVelocity,
    borders,
    regions,
    outlines,
    model: model as Model,
  };
}
