// The output grid: from the parameters, then the template or the 1MC3D card, then the controls.
import { addRanges, type Context } from '../../core/context';
import { UsageError } from '../../core/errors';
import {
  cellCount,
  GridSurvey,
  indexAt,
  lastIndex,
  LONGEST_PATH,
  rangeTo,
  type BinGrid,
  type CellGrid,
  type CellSize,
  type LineRange,
} from '../../core/grid';
import type { ControlPositions } from '../../core/kernel';
import { defined, dropFloatNoise, rangeOf, shortestFloat32, significant, type Range } from '../../core/numbers';
import { checkValues } from '../../core/parameters';
import { numberWord, type LineWords } from '../../core/words';
import { repeatedControls } from '../../geophysics/gridding/controls';
import { twoDigits, type Ground } from '../../geophysics/ground';
import { crsOf } from '../../services/surfaces';
import type { FoundControls } from './input';
import type { Template } from './like';
import { VI3D_PARAMETERS, type CellSizes, type LineLimits, type Vi3dParameters } from './parameters';
import type { Placing } from './placing';

export interface OutputGrid {
  /** For measuring distances. It takes in all the template's traces. */
  grid: CellGrid;
  /** Those of the grid's cell sizes that are known, and do not just stand in. */
  sizes: Partial<CellSize>;
}

/** A 40 TB cube at 1000 samples a trace. */
const MAX_CELLS = 1e10;

const asFlags = (values: Readonly<Record<string, number>>): string =>
  Object.entries(values)
    .map(([key, value]) => `@{${key}=${value}}`)
    .join(' ');

/** What is not stated reaches the controls. */
function lineRange(
  name: 'Li' | 'Di',
  stated: { first?: number; last?: number; step: number },
  controls: Range,
  taken: Record<string, number>,
  context: Context,
): LineRange {
  const { step } = stated;
  const first = stated.first ?? Math.min(Math.floor(controls.min), stated.last ?? Infinity);
  const last = stated.last ?? first + step * Math.max(0, Math.ceil((controls.max - first) / step));
  if (stated.first === undefined) taken[`min${name}`] = first;
  if (stated.last === undefined) taken[`max${name}`] = last;
  if (last < first)
    throw new UsageError(`@{max${name}} ${last} is below @{min${name}} ${first}`, { hint: 'Indexes run upward.' });
  const result = rangeTo(first, last, step);
  if (lastIndex(result) !== last)
    context.note(`steps of ${step} from ${name.toUpperCase()} ${first} end at ${lastIndex(result)}, short of ${last}`);
  context.resolve({ [`min${name}`]: first, [`max${name}`]: last, [`${name.toLowerCase()}Step`]: step });
  return result;
}

function chooseLines(
  found: FoundControls,
  given: LineLimits & Pick<Vi3dParameters, 'crossValidate'>,
  context: Context,
): BinGrid {
  const stated = { ...found.facts.grid, ...defined(given) };
  const liStep = given.liStep || found.facts.grid?.liStep || 1;
  const diStep = given.diStep || found.facts.grid?.diStep || 1;
  const lines = rangeOf(found.li);
  const taken: Record<string, number> = {};
  const grid = {
    li: lineRange('Li', { first: stated.minLi, last: stated.maxLi, step: liStep }, lines, taken, context),
    di: lineRange('Di', { first: stated.minDi, last: stated.maxDi, step: diStep }, rangeOf(found.di), taken, context),
  };
  // The one line of a 2D job goes without saying.
  const chosen = Object.entries(taken).filter(([key]) => key.endsWith('Di') || lines.min < lines.max);
  if (chosen.length > 0 && !given.crossValidate)
    context.note(`took ${asFlags(Object.fromEntries(chosen))} from the controls' extent`);
  if (cellCount(grid) <= MAX_CELLS || given.crossValidate) return grid;
  throw new UsageError(`a grid of ${grid.li.count} × ${grid.di.count} cells is too large`, {
    hint: `The limit is ${MAX_CELLS / 1e9} billion cells. Check the LI and DI limits, or raise @{liStep} and @{diStep}.`,
  });
}

/** The lines that take in all these places. */
function linesAround({ li, di }: ControlPositions): BinGrid {
  const survey = new GridSurvey();
  for (let at = 0; at < li.length; at++) survey.add(Math.round(li[at]), Math.round(di[at]));
  return survey.grid() as BinGrid;
}

function sizesIn(words: LineWords = {}): Partial<CellSize> {
  const [cellX, cellY] = (['ILClIn', 'CLClIn'] as const).map((word) => shortestFloat32(numberWord(words, word)));
  return defined({ cellX: cellX > 0 ? cellX : undefined, cellY: cellY > 0 ? cellY : undefined });
}

/** Sizes that differ by less than this share are the same. */
const SAME_SIZE = 0.02;
const agree = (a: number, b: number): boolean => Math.abs(a / b - 1) < SAME_SIZE;
/** Bins of 110, 165 and 220 feet are common; in metres, few are as large as 100. */
const isUsualBin = (size: number): boolean => size >= 5 && (size < 100 || [110, 165, 220].includes(size));

/** Says so where stated sizes look like those of a whole step, or are not what the coordinates give. */
function checkSizes(
  stated: Partial<CellSize>,
  known: Partial<CellSize>,
  lines: BinGrid,
  given: CellSizes,
  context: Context,
): void {
  const axes = (['cellX', 'cellY'] as const).flatMap((key) => {
    const size = stated[key];
    const { step } = key === 'cellX' ? lines.di : lines.li;
    return size === undefined ? [] : [{ key, size, step, truth: known[key] }];
  });
  const stepped = axes.filter(({ step }) => step > 1);
  const perStep = stepped.map(({ size, step, truth }) =>
    truth ? agree(size / step, truth) : !isUsualBin(size) && isUsualBin(size / step),
  );
  if (!given.cellPerStep && perStep.length > 0 && perStep.every(Boolean)) {
    const sizes = (size: (axis: (typeof axes)[number]) => number): string =>
      axes.map((axis) => dropFloatNoise(size(axis))).join(' by ') + (axes.length === 1 ? ' long' : '');
    context.note(
      `cell sizes are per index, so an output cell is ${sizes(({ size, step }) => size * step)}; ` +
        `if it should be ${sizes(({ size }) => size)}, add @{cellPerStep}`,
    );
    return;
  }
  for (const { key, size, truth } of axes)
    if (truth && !agree(size, truth)) context.note(`@{${key}} ${size} is used, though the survey's own is ${truth}`);
}

function missingSizes(keys: readonly string[], found: FoundControls, radiusToo: boolean): UsageError {
  const flags = [...keys, ...(radiusToo ? ['radius'] : [])].map((key) => `@{${key}}`);
  return new UsageError(`${flags.join(', ')} must be given${found.source.picks ? ', here or on a 1MC3D card' : ''}`, {
    hint:
      '@{cellX} is the distance from one DI to the next, and @{cellY} from one LI to the next; @{like} and @{tie} ' +
      `give them too.${radiusToo ? ' @{radius} is the radius within which controls count.' : ''} ` +
      'With no sizes at all, @{radius} auto and @{kernel} kriging take the cells as square.',
  });
}

function chooseSizes(
  found: FoundControls,
  like: Template | undefined,
  ground: Ground,
  lines: BinGrid,
  given: CellSizes & Pick<Vi3dParameters, 'radius' | 'kernel' | 'crossValidate'>,
  context: Context,
): { measure: CellSize; sizes: Partial<CellSize> } {
  const card = found.facts.grid;
  const headed = { ...sizesIn(found.header.words), ...sizesIn(like?.reader.header.words) };
  const measured = defined({ cellX: ground.cellX, cellY: ground.cellY });
  const known = { ...headed, ...measured };
  const stated: Partial<CellSize> = {};
  const sizes: Partial<CellSize> = { ...known };
  const taken: Record<string, number> = {};
  const needed: (keyof CellSize)[] = [];
  for (const [key, axis] of [['cellX', 'di'] as const, ['cellY', 'li'] as const]) {
    // A card describes a grid of its own, which the template's replaces.
    const size = given[key] ?? (like && known[key] ? undefined : card?.[key]);
    // A card's values have the same limits as the flags'.
    checkValues({ [key]: VI3D_PARAMETERS[key] }, { [key]: size });
    const perStep = given.cellPerStep ? lines[axis].step : 1;
    if (size !== undefined) {
      stated[key] = size / perStep;
      sizes[key] = size / perStep;
    }
    const used = size ?? (sizes[key] && dropFloatNoise(sizes[key] * perStep));
    context.resolve({ [key]: used });
    // Nothing lies off a 2D line, so any size will do across it.
    if (lines[axis].count === 1 && found[axis].every((line) => line === lines[axis].first)) continue;
    needed.push(key);
    if (size === undefined && used) taken[key] = used;
  }
  checkSizes(stated, known, lines, given, context);

  const missing = needed.filter((key) => sizes[key] === undefined);
  if (ground.fault && needed.some((key) => stated[key] === undefined) && !like) throw ground.fault;
  if (ground.fault && !like)
    context.warn(`${ground.fault.message}, so the output has no coordinates; @{tie} gives it some`);
  if (ground.fault && missing.length > 0) throw ground.fault;
  if (missing.length > 0) {
    const radius = given.radius ?? card?.radius;
    const kernel = given.kernel && context.registry.kernel(['weighting', 'interpolator'], given.kernel);
    const radiusToo = radius === undefined && !given.crossValidate && (!kernel || kernel.role === 'weighting');
    // A radius is a distance, and one size without the other would stretch the grid.
    if (radiusToo || typeof radius === 'number' || missing.length < needed.length)
      throw missingSizes(missing, found, radiusToo);
    if (needed.length === 2)
      context.note('nothing gives the cell sizes, so the cells are taken as square; @{cellX} and @{cellY} give them');
  } else if (Object.keys(taken).length > 0 && ground.misfit === undefined) {
    const source = Object.keys(taken).some((key) => key in measured) ? ground.source : 'the line header';
    context.note(`took ${asFlags(taken)} from ${source}`);
  }
  const cellX = sizes.cellX ?? sizes.cellY ?? 1;
  return { measure: { cellX, cellY: sizes.cellY ?? cellX }, sizes };
}

function checkControls(found: FoundControls, grid: BinGrid, context: Context): void {
  const li = rangeOf(found.li);
  const di = rangeOf(found.di);
  addRanges(context.report, { controlLi: li, controlDi: di, controlValue: found.values });
  const line = (number: number): number => significant(number, 9);
  const repeated = repeatedControls(found);
  if (repeated.length > 0) {
    const [first] = repeated;
    const others = repeated.length > 1 ? ` (${repeated.length} repeats in all)` : '';
    context.warn(
      `more than one control lies at LI ${line(found.li[first])}, DI ${line(found.di[first])}${others}; each of them counts`,
    );
  }
  const misses = (controls: Range, lines: LineRange): boolean =>
    controls.min > lastIndex(lines) || controls.max < lines.first;
  if (!misses(li, grid.li) && !misses(di, grid.di)) return;
  const span = (first: number, last: number): string =>
    first === last ? `${line(first)}` : `${line(first)} to ${line(last)}`;
  const remedy =
    found.numbering === 'none'
      ? 'check that they and the survey have the same kind of coordinates'
      : found.source.picks && found.numbering === 'lines'
        ? 'check the limits, or if the first key of the picks is a CDP, give @{columns=cdp,x}'
        : 'check the limits and the line numbers';
  context.warn(
    `the grid misses every control: it covers LI ${span(grid.li.first, lastIndex(grid.li))}, ` +
      `DI ${span(grid.di.first, lastIndex(grid.di))}, and they lie at LI ${span(li.min, li.max)}, ` +
      `DI ${span(di.min, di.max)}; ${remedy}`,
  );
}

/** Each cell's coordinates, for a grid that is the very line along which the ground's track runs. */
function pathOf({ track }: Ground, lines: BinGrid, found: FoundControls): BinGrid['path'] {
  const across = track?.along === 'di' ? 'li' : 'di';
  if (!track || lines[across].count > 1 || lines[across].first !== found[across][0]) return undefined;
  const { count } = lines[track.along];
  if (count > LONGEST_PATH) return undefined;
  const path = { x: new Float64Array(count), y: new Float64Array(count) };
  for (let cell = 0; cell < count; cell++) {
    const [x, y] = track.pointAt(indexAt(lines[track.along], cell));
    path.x[cell] = x;
    path.y[cell] = y;
  }
  return path;
}

/** Says what the fit found. */
function reportGround({ source, world, misfit, cellX, cellY }: Ground, context: Context): void {
  if (!world || misfit === undefined) return;
  const bearing = (360 + (180 / Math.PI) * Math.atan2(world.xPerDi, world.yPerDi)).toFixed(1);
  Object.assign(context.report.results, { world, gridMisfit: misfit });
  context.note(
    `${source} give cells of ${cellX} by ${cellY}, with DI rising toward ${(Number(bearing) % 360).toFixed(1)}° ` +
      `from north; the misfit is ${twoDigits(misfit)} (RMS)`,
  );
}

export function chooseGrid(
  found: FoundControls,
  like: Template | undefined,
  { ground, places }: Placing,
  given: Vi3dParameters,
  context: Context,
): OutputGrid {
  reportGround(ground, context);
  const lines = places ? linesAround(places) : chooseLines(found, given, context);
  const { measure, sizes } = chooseSizes(found, like, ground, lines, given, context);
  checkControls(found, lines, context);
  const crs = crsOf(like?.reader.crs ?? found.source.reader?.crs, { crs: given.crs }, context);
  const path = pathOf(ground, lines, found);
  if (path && !like && !given.crossValidate)
    context.note("the line's coordinates are interpolated between the controls; @{like} gives those of a crooked line");
  return { grid: defined({ ...lines, ...measure, world: ground.world, path, crs }), sizes };
}
