// Turns a drawing into layers and regions on a grid, with velocities from its own features or from cards.
import type { Deck } from '../../core/deck';
import { UspError } from '../../core/errors';
import type { Messages } from '../../core/host';
import { defined } from '../../core/numbers';
import { assignVelocities, gradientFault } from '../../formats/cards/model/regions';
import type { VelocityCards } from '../../formats/cards/model/velocity-cards';
import {
  drawingExtent,
  meanDepth,
  type Drawn,
  type GridNumbers,
  type LaidOutModel,
  type ModelDrawing,
} from '../../geophysics/models/drawing';
import { borderToBorder, crossingOf, layersBetween } from '../../geophysics/models/layers';
import {
  describeBox,
  extentOf,
  gridBox,
  overlap,
  type Box,
  type Contour,
  type ModelGrid,
  type Outline,
  type Region,
} from '../../geophysics/models/model';
import { settleGrid } from './grid';

export interface DrawingJob {
  /** The model's file. */
  where: string;
  numbers: GridNumbers;
  cards?: VelocityCards & { deck: Deck };
  /** `possible`: the model is only being rewritten, so it may be unfinished, but is laid out as if it stood alone. */
  backdrop: boolean | 'possible';
  /** The depth of the backdrop's last sample. */
  backdropBase?: number;
  messages: Messages;
}

/** From the top down, each from border to border. */
function stacked(
  { horizons, bare }: ModelDrawing,
  extent: Box,
  grid: Box,
  { where, messages }: DrawingJob,
): Drawn<Contour>[] {
  const short = horizons.find(({ shape }) => {
    const { left, right } = extentOf([shape]);
    return left > Math.max(extent.left, grid.left) || right < Math.min(extent.right, grid.right);
  });
  if (short)
    messages.note(`${where}: ${short.label} stops short of the model's side; such horizons are continued level`);
  const whole = horizons.map((each) => ({ ...each, shape: borderToBorder(each.shape, extent) }));
  if (!bare) whole.sort((a, b) => meanDepth(a.shape) - meanDepth(b.shape));
  whole.slice(1).forEach((lower, above) => {
    const x = crossingOf(whole[above].shape, lower.shape, extent);
    if (x === undefined) return;
    const text = `${where}: ${lower.label} is above ${whole[above].label} at x ${x}, so its layer cuts into the one above`;
    // An unconformity is drawn like this, but boundaries that are listed from the bottom up are a slip.
    if (meanDepth(lower.shape) < meanDepth(whole[above].shape))
      messages.warn(`${text}; boundaries go from the top down`);
    else messages.note(text);
  });
  return whole;
}

/** Layers reach as far up and down as the grid does, so that what lies above the first horizon shows as a gap. */
function bordersOf(drawing: ModelDrawing, last: Contour | undefined, open: boolean, grid: ModelGrid): Box {
  const extent = drawingExtent(drawing);
  if (drawing.borders || !last) return drawing.borders ?? extent;
  const wanted = gridBox(grid);
  const bottom = open ? Math.max(extent.bottom, wanted.bottom) : extent.bottom;
  // A sample on a horizon belongs to the layer below it, even in the last row.
  const room = open && extentOf([last]).bottom === bottom ? grid.dz : 0;
  return { ...extent, top: Math.min(extent.top, wanted.top), bottom: bottom + room };
}

function ownRegions(
  parts: readonly Drawn<unknown>[],
  outlines: readonly Outline[],
  skipped: ReadonlySet<number>,
  job: DrawingJob,
): Region[] {
  return parts.flatMap(({ label, velocity }, nth) => {
    const where = `${job.where}: ${label}`;
    if (skipped.has(nth + 1) || (!velocity && (job.backdrop || job.cards))) return [];
    if (!velocity)
      throw new UspError('it has no velocity', {
        where,
        hint: 'Give it a property named velocity, or a card in @{cardFile}, or name a backdrop with @{input}.',
      });
    const fault = gradientFault(velocity, outlines[nth]);
    if (fault)
      throw new UspError(`its gradient ${fault}`, {
        where,
        hint: 'A velocity must stay above 0 throughout its region.',
      });
    return [{ number: nth + 1, outline: outlines[nth], velocity }];
  });
}

export function layOut(drawing: ModelDrawing, job: DrawingJob): LaidOutModel {
  const { where, cards, backdrop, messages } = job;
  const { bare, bodies } = drawing;
  const extent = drawing.borders ?? drawingExtent(drawing);
  const count = drawing.horizons.length;
  const carded = new Set(cards?.velocities.map(({ region }) => region));
  const bottomless =
    !drawing.borders &&
    drawing.horizons.some(
      ({ shape, velocity }) => (velocity ?? carded.has(count)) && extentOf([shape]).bottom === extent.bottom,
    );
  const { grid, maxVelocity } = settleGrid(
    { ...drawing.grid, ...job.numbers },
    extent,
    bottomless,
    where,
    job.backdropBase,
  );
  const wanted = gridBox(grid);

  const horizons = stacked(drawing, extent, wanted, job);
  const last = horizons.at(-1);
  // A last horizon with no velocity is the model's base. In unif2 it can be so only where the grid goes no deeper.
  const open =
    last !== undefined &&
    (Boolean(last.velocity) ||
      carded.has(count) ||
      count === 1 ||
      (Boolean(bare) && extentOf([last.shape]).top < wanted.bottom));
  const borders = bordersOf(drawing, last?.shape, open, grid);
  const level = (z: number): Contour => Float64Array.of(borders.left, z, borders.right, z);
  const bounds = horizons.map(({ shape }) => shape);
  if (bare && backdrop !== true && extentOf(bounds.slice(0, 1)).bottom > Math.max(borders.top, wanted.top)) {
    messages.note(`the grid starts above the surface in ${where}, so layer 1 is continued upward`);
    bounds[0] = level(borders.top);
  }
  if (open) bounds.push(level(borders.bottom));
  else if (last && !backdrop && extentOf([last.shape]).top < wanted.bottom)
    messages.note(`${where}: ${last.label} has no velocity, so it is taken as the model's base`);

  const parts = [...horizons.slice(0, open ? undefined : -1), ...bodies];
  const outlines: Outline[] = [...layersBetween(bounds), ...bodies.map(({ shape }) => shape)];
  const settled = new Set(parts.flatMap(({ velocity }, nth) => (velocity ? [nth + 1] : [])));
  const regions = [
    ...ownRegions(parts, outlines, carded, job),
    ...(cards ? assignVelocities(cards.deck, cards, { outlines, settled }, Boolean(backdrop)) : []),
  ];
  const names = parts.map(({ name }) => name);
  const beyond =
    wanted.left < borders.left - grid.dx ||
    wanted.right > borders.right + grid.dx ||
    wanted.top < borders.top - grid.dz ||
    wanted.bottom > borders.bottom + grid.dz;
  if (beyond && !backdrop && overlap(wanted, borders))
    messages.note(`${where} covers ${describeBox(borders)}; its edges are held beyond that`);
  return {
    grid,
    maxVelocity,
    borders,
    regions: regions
      .sort((a, b) => a.number - b.number)
      .map((each) => defined({ ...each, name: names[each.number - 1] })),
    outlines,
    bounds,
    openBase: open,
    names,
    looseBorders: !drawing.borders,
    model: { name: drawing.name, borders, direction: 1, horizons: horizons.map(({ shape }) => shape), regions: [] },
  };
}
