// Fits the correction to all the wells, and again without each of them. No step of a fit sees the well that it lacks.
import { cross, group, pairs, sum } from 'd3-array';
import { spreadOver } from '../../core/grid';
import { Remainder, type Precision } from '../../kernels/kriging/left-out';
import { Correction, krigedFrom, precisionOf, type Control, type Kriged, type Structure } from './correction';
import { findWrong, groupsOf, limitFor, USUAL } from './screen';

interface Choice {
  structure: Structure;
  /** The blind tests' errors have this many times the variance that the structure gives them. */
  variance: number;
  /** The lower the better. Its weight goes as exp(−score). */
  score: number;
}

export interface Fit {
  /** The well that it was made without. */
  absent?: number;
  wrong: Set<Control>;
  /** The structures that did best in the blind tests, the best first. The correction is their weighted mean. */
  choices: Choice[];
  /** The controls that chose the structure. */
  tested: Control[];
  parts: Kriged[];
}

export interface FitSettings {
  /** The vertical ranges to try, the finest first. */
  verticals: readonly number[];
  /** To honour the controls exactly. */
  exact?: {
    /** From one node of the model to the next, in metres. */
    spacing: number;
    vertical: number;
    /** What the model, as it would be stored, still lacks at some controls. */
    remaining(correction: Correction, controls: readonly Control[]): number[];
  };
  /** Awaited now and then. */
  pause(): Promise<void>;
}

const RANGES = [250, 600, 1500, 4000, 10_000, 25_000];
const NOISES = [0.3, 1, 3, 9, 27];
/** Solving costs the cube of the count, so the wells share this many levels for choosing the structure, and for kriging. */
const LEVELS = { tested: 256, kriged: 640 };

/** The wells count as a power of two, so that nearly all the fits of a run share their levels and their inverses. */
const sharesAmong = (wells: number): number => 2 ** Math.ceil(Math.log2(Math.max(16, wells)));

/** Two tops at one place, such as a group's and its first formation's, are one measurement. */
const isRepeat = (one: Control, other?: Control): boolean =>
  other !== undefined &&
  Math.hypot(one.x - other.x, one.y - other.y, one.below - other.below, one.shortfall - other.shortfall) < 0.1;

/** At most `most` of each well's, with its first and its last. */
function thinned(controls: readonly Control[], most: number): Control[] {
  return [...group(controls, ({ well }) => well).values()].flatMap((own) => {
    const distinct = own.sort((a, b) => b.below - a.below).filter((each, nth) => !isRepeat(each, own[nth - 1]));
    return spreadOver(distinct.length, most).map((nth) => distinct[nth]);
  });
}

const shortfallsOf = (controls: readonly Control[]): Float64Array => Float64Array.from(controls, (c) => c.shortfall);

const lacks = (fit: Fit, control: Control): boolean => control.well === fit.absent || fit.wrong.has(control);

const removedFrom = (controls: readonly Control[], fit: Fit): number[] =>
  [...controls.keys()].filter((site) => lacks(fit, controls[site]));

/** Where the tests cannot tell, as with one well, a middling range and little noise win. */
const oddness = ({ range, noise }: Structure): number =>
  0.25 * Math.log(range / USUAL.range) ** 2 + 0.2 * Math.log(noise) ** 2;

/**
 * The one best structure changes with every well, and predicts worse than the mean of the good ones. The tests share
 * their wells, so they count for less than as many independent ones would.
 */
const MEAN_OF = { most: 12, worseBy: 4, evidence: 0.1 };

/** The usual variance counts as this many points. */
const PRIOR_POINTS = 2;

/**
 * −2 log of the density of each well's points, given the other wells (Rasmussen and Williams, 2006, section 5.4.2).
 * Taken one by one they show how far a correction carries, and taken together how rough each well is.
 */
function blindScore(
  controls: readonly Control[],
  shortfalls: Float64Array,
  precision: Precision,
  fit: Fit,
): { score: number; variance: number } {
  const removed = removedFrom(controls, fit);
  const rest = new Remainder(precision, removed);
  const weights = rest.weights(shortfalls);
  const tests = groupsOf(controls, removed).map((sites) => rest.test(sites, weights));
  const count = controls.length - removed.length + PRIOR_POINTS;
  const [jointly, singly] = (['jointly', 'singly'] as const).map((way) => {
    const variance = (sum(tests, (test) => test[way].squares) + PRIOR_POINTS) / count;
    return { variance, score: count * Math.log(variance) + sum(tests, (test) => test[way].spread) };
  });
  // One well has none to be predicted from, and shows only its own roughness.
  if (tests.length === 1) return { ...jointly, score: 2 * jointly.score };
  return { score: jointly.score + singly.score, variance: singly.variance };
}

async function chooseStructures(tested: Control[], fits: Fit[], { verticals, pause }: FitSettings): Promise<void> {
  const shortfalls = shortfallsOf(tested);
  for (const [range, [vertical, noise]] of cross(RANGES, cross(verticals, NOISES))) {
    const structure = { ...USUAL, range, vertical, noise };
    const precision = precisionOf(tested, structure);
    for (const fit of fits) {
      const { score, variance } = blindScore(tested, shortfalls, precision, fit);
      fit.choices.push({ structure, variance, score: MEAN_OF.evidence * score + oddness(structure) });
    }
    await pause();
  }
  for (const fit of fits) {
    const best = fit.choices.sort((a, b) => a.score - b.score).slice(0, MEAN_OF.most);
    fit.choices = best.filter(({ score }) => score <= best[0].score + MEAN_OF.worseBy);
    fit.tested = tested.filter((control) => !lacks(fit, control));
  }
}

/** Adds a structure's share to a fit. Those that differ only in their noise make one part. */
function addPart(fit: Fit, structure: Structure, controls: readonly Control[], weights: Float64Array): void {
  const weightOf = ({ score }: Choice): number => Math.exp(fit.choices[0].score - score);
  const share =
    sum(fit.choices, (each) => (each.structure === structure ? weightOf(each) : 0)) / sum(fit.choices, weightOf);
  const part = krigedFrom(
    controls,
    weights.map((weight) => share * weight),
    structure,
  );
  const alike = fit.parts.find(
    (each) => each.structure.range === structure.range && each.structure.vertical === structure.vertical,
  );
  if (alike) part.weights.forEach((weight, site) => (alike.weights[site] += weight));
  else fit.parts.push(part);
}

async function fitSmoothly(
  controls: readonly Control[],
  fits: Fit[],
  shares: number,
  settings: FitSettings,
): Promise<void> {
  const kriged = thinned(controls, Math.max(2, Math.floor(LEVELS.kriged / shares)));
  const shortfalls = shortfallsOf(kriged);
  const usual = precisionOf(kriged, USUAL);
  for (const fit of fits) {
    fit.wrong = new Set(findWrong(kriged, shortfalls, usual, removedFrom(kriged, fit)).map((site) => kriged[site]));
    await settings.pause();
  }
  await chooseStructures(thinned(kriged, Math.max(1, LEVELS.tested / shares)), fits, settings);
  for (const structure of new Set(fits.flatMap(({ choices }) => choices.map((choice) => choice.structure)))) {
    const precision = precisionOf(kriged, structure);
    for (const fit of fits.filter(({ choices }) => choices.some((choice) => choice.structure === structure)))
      addPart(fit, structure, kriged, new Remainder(precision, removedFrom(kriged, fit)).weights(shortfalls));
    await settings.pause();
  }
  const screened = new Set(kriged);
  const others = controls.filter((control) => !screened.has(control));
  for (const fit of fits) if (fit.absent === undefined || settings.exact) screenOthers(others, fit);
}

/** The levels between those that were kriged are judged by the correction. */
function screenOthers(others: readonly Control[], fit: Fit): void {
  const correction = new Correction(fit.parts);
  const present = others.filter(({ well }) => well !== fit.absent);
  const errors = present.map((each) => (each.shortfall - correction.at(each)) / (USUAL.noise * each.perMs));
  const limit = limitFor(errors);
  const found = [...fit.wrong];
  present.forEach((control, nth) => {
    if (Math.abs(errors[nth]) > limit || found.some((each) => each.well === control.well && isRepeat(control, each)))
      fit.wrong.add(control);
  });
}

/** How fast a correction may change down a well, and along it, before it needs implausible velocities. */
const STEEPEST = { down: 0.3, along: 0.1, slack: 1 };

/** Neighbours in a well that no plausible layer joins. To chase them would spoil the points around them. */
function tooSteep(controls: readonly Control[], fit: Fit): number[] {
  return groupsOf(controls, removedFrom(controls, fit)).flatMap((sites) =>
    pairs(sites).flatMap((pair) => {
      const [one, next] = pair.map((site) => controls[site]);
      const room =
        STEEPEST.down * Math.abs(one.below - next.below) + STEEPEST.along * Math.hypot(one.x - next.x, one.y - next.y);
      return Math.abs(one.shortfall - next.shortfall) > room + STEEPEST.slack ? pair : [];
    }),
  );
}

const ROUNDS = { most: 40, closeEnough: 0.01, leastGain: 0.02, withoutGain: 2 };

/**
 * Spreads what the smooth correction leaves over a few nodes, by a covariance that does not overshoot between wells that
 * disagree. The model is read between its nodes, so this is repeated on what that leaves.
 */
async function fitExactly(all: readonly Control[], fits: Fit[], { exact, pause }: FitSettings): Promise<void> {
  if (!exact) return;
  const controls = thinned(all, Infinity);
  const range = Math.max(RANGES[0], 4 * exact.spacing);
  const structure: Structure = {
    rounding: 0,
    range,
    vertical: exact.vertical,
    trend: 0,
    regional: 0,
    noise: 0.01,
  };
  const precision = precisionOf(controls, structure);
  for (const fit of fits) {
    const removed = new Set([...removedFrom(controls, fit), ...tooSteep(controls, fit)]);
    const rest = new Remainder(precision, [...removed]);
    const smooth = fit.parts;
    const wanted = new Float64Array(controls.length);
    for (let round = 0, parts = fit.parts, least = Infinity, gained = 0; round < ROUNDS.most; round++) {
      const errors = exact
        .remaining(new Correction(parts), controls)
        .map((error, site) => (removed.has(site) ? 0 : error));
      const size = sum(errors, Math.abs);
      if (size < least) fit.parts = parts;
      if (size < (1 - ROUNDS.leastGain) * least) gained = round;
      if (round - gained >= ROUNDS.withoutGain || errors.every((error) => Math.abs(error) < ROUNDS.closeEnough)) break;
      least = Math.min(least, size);
      errors.forEach((error, site) => (wanted[site] += error));
      parts = [...smooth, krigedFrom(controls, rest.weights(wanted.slice()), structure)];
      await pause();
    }
  }
}

/** `blind` has a fit without each well, unless there is only one. */
export async function fitWells(
  controls: readonly Control[],
  settings: FitSettings,
): Promise<{ whole: Fit; blind: Map<number, Fit> }> {
  const wells = [...new Set(controls.map(({ well }) => well))];
  const start = (absent?: number): Fit => ({
    absent,
    wrong: new Set(),
    choices: [],
    tested: [],
    parts: [],
  });
  const whole = start();
  const blind = new Map(wells.length > 1 ? wells.map((well) => [well, start(well)]) : []);
  const fits = [whole, ...blind.values()];
  for (const [shares, alike] of group(fits, (fit) => sharesAmong(wells.length - (fit === whole ? 0 : 1))))
    await fitSmoothly(controls, alike, shares, settings);
  await fitExactly(controls, fits, settings);
  return { whole, blind };
}
