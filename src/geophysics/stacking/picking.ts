// Picks the velocities of one supergather: its spectrum, the sea bed, the multiples, the best path, and its refinement.
import { METRES, type LengthUnit } from '../../core/axis';
import { rangeOf } from '../../core/numbers';
import { Evidence, SURE, topOf, type SeaBed } from './evidence';
import {
  knotsBetween,
  plausible,
  rmsAt,
  withoutBending,
  type LayerBounds,
  type Layering,
  type Measurement,
} from './layering';
import { Refinement } from './refinement';
import { Panel, Semblance, type Gather, type Scan } from './semblance';
import { bestPath, type PathRules } from './velocity-path';

/** What is known of the ground, in the offsets' unit. */
export interface Setting {
  unit?: LengthUnit;
  /** Its velocity; `unknown` has it looked for, and on land it is left out. */
  water?: number | 'unknown';
}

export interface Guide {
  /** RMS, at each sample of the scan's axis. */
  velocities: Float32Array;
  /** The share of those by which the picks may differ from them. */
  corridor: number;
}

export interface Reflection {
  time: number;
  /** In standard deviations above chance; infinite for the sea bed. */
  score: number;
  /** Its semblance, rescaled so that chance gives 0. */
  quality: number;
}

/** Why a place has no picks, or doubtful ones. */
export type Doubt = 'incoherent' | 'corrected' | 'multiples' | 'clipped';

export interface Analysis {
  /** Fine layers, which the data support only from the first reflection to the last. */
  layering: Layering;
  reflections: Reflection[];
  seaBed?: SeaBed;
  doubt?: Doubt;
}

export interface Picked extends Layering {
  qualities: number[];
}

/** In m/s. */
const WATER = { least: 1400, usual: 1495, most: 1580 };
const ROCK = { slowest: 1420, fastest: 7500 };
const USUAL_RMS = { least: 1480, most: 4500 };

/** The unit in which this is the velocity of water, if there is one. */
export const unitOfWater = (velocity: number): LengthUnit | undefined =>
  (['m', 'ft'] as const).find((unit) => velocity * METRES[unit] > WATER.least && velocity * METRES[unit] < WATER.most);

/** Marine sediments compact steadily, and the older rocks of land differ more from one layer to the next. */
const LAYER_CHANGES = { marine: 0.1, land: 0.25 };

const boundsIn = ({ unit, water }: Setting): LayerBounds => ({
  slowest: ROCK.slowest / METRES[unit ?? 'm'],
  fastest: ROCK.fastest / METRES[unit ?? 'ft'],
  change: water ? LAYER_CHANGES.marine : LAYER_CHANGES.land,
});

/** In standard deviations: a reflection between surer ones, and one that is the first or the last. */
const LEAST_SCORE = { inner: 3, outer: 4 };

const priorsFrom = ({ times, velocities }: Layering, deviation: number): Measurement[] =>
  times.map((time, k) => ({ time, velocity: velocities[k], deviation }));

/** A refined function, and what it was found from. */
interface Fit extends Pick<PathRules, 'seaBed' | 'corridor'> {
  layering: Layering;
  evidence: Evidence;
  /** Of the residual moveouts, with the function's cell in each row. */
  panel: Panel;
  cells: number[];
  /** Of no moveout at all. */
  flat: Panel;
  /** The greatest offset. */
  far: number;
}

/** Keep one for many places, as it holds the kernel's memory. */
export class Picker {
  readonly semblance: Semblance;

  constructor(
    private readonly scan: Scan,
    private readonly setting: Setting,
  ) {
    this.semblance = new Semblance(scan);
  }

  /**
   * `places` are the gathers of one place or more, which make one supergather: they share a path, and each refines it on
   * its own gathers. `spectra` takes the mean semblance of each.
   */
  analyse(places: readonly (readonly Gather[])[], guide?: Guide, spectra?: readonly Float32Array[]): Analysis[] {
    const { scan, setting } = this;
    const panel = this.panelOf(places, spectra);
    const evidence = new Evidence(panel, scan.velocities, scan.gate);
    const corridor = guide && this.#corridorOf(guide);
    const seaBed = this.#seaBedIn(evidence);
    if (seaBed) evidence.discountMultiples(seaBed);
    const bounds = boundsIn({ ...setting, unit: (seaBed && unitOfWater(seaBed.velocity)) ?? setting.unit });
    const barred = seaBed && corridor && corridor(seaBed.time)[0] > seaBed.velocity;
    const path = bestPath(evidence, { gate: scan.gate, bounds, seaBed: barred ? undefined : seaBed, corridor });

    const offsets = rangeOf(places.flat().flatMap((gather) => Array.from(gather.offsets, Math.abs)));
    const refinement = new Refinement(this.semblance, path, offsets);
    const residuals = places.map((gathers) => refinement.scan(gathers));
    const all = refinement.newPanel();
    for (const each of residuals) all.add(each);
    const times = knotsBetween(path.times[0], path.times[path.times.length - 1], 1.5 * scan.gate, 0.04);
    const start = { times, velocities: times.map((time) => rmsAt(path, time)) };
    const water = seaBed && !barred ? [{ ...seaBed, deviation: setting.water === 'unknown' ? 0.015 : 0.003 }] : [];
    const shared = refinement.fit(all, evidence, start, [...priorsFrom(start, 0.3), ...water], bounds);

    const cells = refinement.cellsOn(all, shared);
    const found = this.#reflectionsOn(shared, all, cells, evidence, barred ? undefined : seaBed);
    const flat = new Panel(scan, 1);
    for (const gather of places.flat()) this.semblance.addConstant(gather, flat, undefined, [Infinity]);
    const { reflections, doubt } = this.#judge(found, {
      flat,
      panel: all,
      cells,
      evidence,
      layering: shared,
      far: offsets.max,
      seaBed,
      corridor,
    });
    return residuals.map((own) => {
      const priors = [...priorsFrom(shared, 0.005), ...water];
      const fitted = places.length > 1 ? refinement.fit(own, evidence, shared, priors, bounds) : shared;
      const layering = withoutBending(fitted, offsets.min, (time) => refinement.farAt(time));
      return { layering, reflections, seaBed, doubt };
    });
  }

  /** The first step of `analyse`, for a place that is to have a spectrum and no picks. */
  panelOf(places: readonly (readonly Gather[])[], spectra?: readonly Float32Array[]): Panel {
    const panel = new Panel(this.scan, this.scan.velocities.length);
    places.forEach((gathers, nth) => {
      const spectrum = spectra?.[nth].fill(0);
      for (const gather of gathers) this.semblance.addConstant(gather, panel, spectrum);
      if (spectrum && gathers.length > 1) for (let at = 0; at < spectrum.length; at++) spectrum[at] /= gathers.length;
    });
    return panel;
  }

  /** Keeps the reflections whose velocities can be believed. */
  #judge(found: Reflection[], fit: Fit): Pick<Analysis, 'reflections' | 'doubt'> {
    const { flat, panel, cells, evidence, layering, seaBed, corridor } = fit;
    // A reflection that stacks as well with no moveout has no velocity to find.
    const resolved = found.filter(({ time, score }) => {
      const row = evidence.rowOf(time);
      return score === Infinity || flat.excess[row] < 0.95 * panel.excess[cells[row]];
    });
    if (3 * resolved.length < found.length || this.#isCorrected(fit)) return { reflections: [], doubt: 'corrected' };
    const reflections = resolved.filter(({ time }) => this.#isInScan(rmsAt(layering, time), time, corridor));
    const isSure = reflections.some(({ score }) => score >= SURE);
    const lost = resolved.length - reflections.length;
    if (lost > Math.max(1, 0.2 * resolved.length) || this.#isTooNarrow(evidence, reflections))
      return { reflections: isSure ? reflections : [], doubt: 'clipped' };
    if (!isSure) return { reflections: [], doubt: 'incoherent' };
    return { reflections, doubt: seaBed && followsWater(reflections, layering, seaBed) ? 'multiples' : undefined };
  }

  #corridorOf({ velocities, corridor }: Guide): PathRules['corridor'] {
    const { start, step, count } = this.scan.axis;
    return (time) => {
      const velocity = velocities[Math.max(0, Math.min(count - 1, Math.round((time - start) / step)))];
      return [velocity * (1 - corridor), velocity * (1 + corridor)];
    };
  }

  #seaBedIn(evidence: Evidence): SeaBed | undefined {
    const { water, unit } = this.setting;
    if (water === undefined) return undefined;
    if (water !== 'unknown') {
      const found = evidence.seaBed(0.93 * water, (velocity) => velocity < 1.07 * water);
      return found && { time: found.time, velocity: water };
    }
    // Hard rock in metres is as fast as water in feet.
    const found = evidence.seaBed(WATER.least, (velocity) => ['m', unit ?? 'ft'].includes(unitOfWater(velocity) ?? ''));
    return found && { time: found.time, velocity: WATER.usual / METRES[unitOfWater(found.velocity) ?? 'm'] };
  }

  /** A scan that stops short of the usual RMS velocities shows something at its end, where nothing is picked. */
  #isTooNarrow(evidence: Evidence, reflections: readonly Reflection[]): boolean {
    const { velocities, gate } = this.scan;
    const metres = METRES[this.setting.unit ?? 'm'];
    const times = [
      ...(velocities[0] * metres > USUAL_RMS.least ? evidence.timesPeakingAt(0) : []),
      ...(velocities[velocities.length - 1] * metres < USUAL_RMS.most
        ? evidence.timesPeakingAt(evidence.nodes - 1)
        : []),
    ];
    return times.filter((time) => reflections.every((each) => Math.abs(each.time - time) > 2 * gate)).length > 1;
  }
  #isInScan(velocity: number, time: number, corridor: PathRules['corridor']): boolean {
    const { velocities } = this.scan;
    const [least, most] = corridor?.(time) ?? [0, Infinity];
    return velocity >= Math.max(least, velocities[0]) && velocity <= Math.min(most, velocities[velocities.length - 1]);
  }

  /** The strongest peaks of the stack along a function, far enough apart to give sound interval velocities. */
  #reflectionsOn(layering: Layering, panel: Panel, cells: number[], evidence: Evidence, seaBed?: SeaBed): Reflection[] {
    const sizes = cells.map((cell) => panel.size[cell]);
    const at = (row: number, time: number): Reflection => ({
      time: Math.round(time),
      score: evidence.near(evidence.primaries, row, rmsAt(layering, time)),
      quality: Math.max(0, Math.min(1, panel.excess[cells[row]] / (panel.freedom[cells[row]] || Infinity))),
    });
    const faintest = 1e-4 * sizes.reduce((most, size) => Math.max(most, size));
    const peaks = sizes.flatMap((size, row) =>
      size > sizes[row - 1] && size >= sizes[row + 1] && size > faintest
        ? at(row, evidence.timeOf(row + topOf(sizes[row - 1], size, sizes[row + 1])))
        : [],
    );
    const kept = seaBed ? [{ ...at(evidence.rowOf(seaBed.time), seaBed.time), score: Infinity }] : [];
    for (const peak of peaks.sort((a, b) => b.score - a.score)) {
      const apart = Math.max(2, 2 * this.scan.gate, 0.05 * peak.time);
      const isAlone = kept.every(({ time }) => Math.abs(time - peak.time) >= apart);
      if (peak.score >= LEAST_SCORE.inner && peak.time >= layering.times[0] && isAlone) kept.push(peak);
    }
    kept.sort((a, b) => a.time - b.time);
    const isFirm = ({ score }: Reflection): boolean => score >= LEAST_SCORE.outer;
    return kept.slice(Math.max(0, kept.findIndex(isFirm)), kept.findLastIndex(isFirm) + 1);
  }

  /** The gathers are more coherent with no moveout than with the function's, at the times where the two differ. */
  #isCorrected({ flat, panel, cells, layering, far }: Fit): boolean {
    let [asTheyAre, movedOut, rows] = [0, 0, 0];
    cells.forEach((cell, row) => {
      const time = panel.rows.start + row * panel.rows.step;
      const moveout = Math.hypot(time, (1000 * far) / rmsAt(layering, time)) - time;
      if (moveout < this.scan.gate || panel.freedom[cell] === 0) return;
      [asTheyAre, movedOut, rows] = [asTheyAre + flat.excess[row], movedOut + panel.excess[cell], rows + 1];
    });
    return asTheyAre > Math.max(movedOut, 0.5 * rows * flat.gathers);
  }
}

/** Sediment that is as slow as water for this long, in ms, is more likely the water's own multiples. */
const LONGEST_OOZE = 900;

function followsWater(reflections: readonly Reflection[], layering: Layering, seaBed: SeaBed): boolean {
  const time = Math.max(2.2 * seaBed.time, seaBed.time + LONGEST_OOZE);
  return time < reflections[reflections.length - 1].time && rmsAt(layering, time) < 1.02 * seaBed.velocity;
}

/** One pick on each reflection. `velocityAt` may stand in for the place's own function, as a smoothed one does. */
export function picksOf(
  { layering, reflections }: Analysis,
  setting: Setting,
  velocityAt = ({ time }: Reflection): number => rmsAt(layering, time),
): Picked {
  if (reflections.length === 0) return { times: [], velocities: [], qualities: [] };
  const picks = { times: reflections.map(({ time }) => time), velocities: reflections.map(velocityAt) };
  const qualities = reflections.map(({ quality }) => Math.round(100 * quality) / 100);
  return { ...plausible(picks, boundsIn(setting), true), qualities };
}

/** The picks of one supergather, with no help from its neighbours. */
export function pickPlace(
  gathers: readonly Gather[],
  scan: Scan,
  setting: Setting,
  guide?: Guide,
): Picked & Pick<Analysis, 'doubt'> {
  const [analysis] = new Picker(scan, setting).analyse([gathers], guide);
  return { ...picksOf(analysis, setting), doubt: analysis.doubt };
}
