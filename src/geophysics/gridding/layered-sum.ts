// Interpolation along the layers: each control is moved so that its layers lie where the cell's do, and then summed.
import type { Controls } from '../../core/kernel';
import { MovedSum } from '../../kernels/warping/moved-sum';
import { shiftsFrom, warpBetween, type WarpSettings } from '../../kernels/warping/warp';
import { carried, horizonsAt, topOver, type GriddedHorizon } from './horizons';

export interface Alignment extends WarpSettings {
  /** From 0 to 1: how much of the result comes from the warped controls. */
  strength: number;
}

export interface Layering {
  horizons?: readonly GriddedHorizon[];
  alignment?: Alignment;
}

/** Longer traces are averaged down to this many points for warping. */
const WARP_POINTS = 256;
/** A control's weight is warped in part from the first of these sizes, and wholly from the second. */
const WARPED = { from: 0.008, whole: 0.03 };
const KEPT_WARP_BYTES = 24 * 2 ** 20;

/** In samples: a horizon this close to one lies on it. */
const ON_SAMPLE = 1e-3;

export function warpPoints(sampleCount: number): number {
  return Math.min(WARP_POINTS, sampleCount);
}

export class LayeredSum {
  readonly #horizons: readonly GriddedHorizon[];
  readonly #moved: MovedSum;
  /** The horizons at the cell, and at the controls that were met. */
  readonly #here: Float64Array;
  readonly #atControls: Float64Array;
  readonly #there: Float64Array;
  readonly #warps = new Map<number, Float32Array>();
  readonly #trace: Float32Array;
  readonly #shifts: Float64Array;
  /** Samples from one point of a warp to the next. */
  readonly #stride: number;

  constructor(
    private readonly controls: Controls,
    private readonly layering: Layering,
    plain: boolean = false,
    /** One that is done with, whose loaded controls are taken over. */
    earlier?: LayeredSum,
  ) {
    const { li, di, sampleCount, read } = controls;
    const { horizons = [] } = layering;
    const points = warpPoints(sampleCount);
    this.#horizons = horizons;
    const knots = Math.max(WARP_POINTS, horizons.length + 1);
    const spare = earlier && earlier.#moved.knots.length >= 2 * knots ? earlier.#moved : undefined;
    this.#moved = spare ?? new MovedSum({ count: li.length, length: sampleCount, read }, knots, plain);
    this.#here = new Float64Array(horizons.length);
    this.#there = new Float64Array(horizons.length);
    this.#atControls = new Float64Array(horizons.length * li.length);
    for (let control = 0; horizons.length > 0 && control < li.length; control++) {
      horizonsAt(horizons, li[control], di[control], this.#there);
      this.#atControls.set(this.#there, control * horizons.length);
    }
    this.#trace = new Float32Array(sampleCount);
    this.#shifts = new Float64Array(points);
    this.#stride = (sampleCount - 1) / (points - 1);
  }

  /** The weights must sum to 1. The result holds until the next call. */
  at(li: number, di: number, controls: readonly number[], weights: readonly number[]): Float32Array {
    const { sum } = this.#moved;
    const strength = this.layering.alignment?.strength ?? 0;
    horizonsAt(this.#horizons, li, di, this.#here);
    sum.fill(0);
    const guides: number[] = [];
    const parts: number[] = [];
    controls.forEach((control, n) => {
      const size = Math.max(0, Math.min(1, (Math.abs(weights[n]) - WARPED.from) / (WARPED.whole - WARPED.from)));
      const part = strength > 0 && controls.length > 1 ? weights[n] * size * size * (3 - 2 * size) : 0;
      if (part !== 0) {
        guides.push(control);
        parts.push(part);
      }
      if (weights[n] !== strength * part) this.#addStretched(control, weights[n] - strength * part);
    });
    guides.forEach((control, n) => this.#addWarped(control, strength * parts[n], guides, parts));
    this.#closePinchOuts(controls, weights);
    return sum;
  }

  /** A control's samples as they would lie at another control's place. */
  stretched(control: number, onto: number): Float32Array {
    const { li, di } = this.controls;
    return this.at(li[onto], di[onto], [control], [1]);
  }

  #horizonsOf(control: number, into: Float64Array): Float64Array {
    for (let n = 0; n < into.length; n++) into[n] = this.#atControls[control * into.length + n];
    return into;
  }

  /**
   * Where horizons are less than a sample apart, the layer between them is all but gone. The samples beside it would
   * still get some of its velocity, from between two samples of a control, so they are taken from their own side alone.
   */
  #closePinchOuts(controls: readonly number[], weights: readonly number[]): void {
    const here = this.#here;
    const last = this.#moved.sum.length - 1;
    const sampleOver = (horizon: number): number => Math.floor(here[horizon] + ON_SAMPLE);
    for (let top = 0, base = 0; top < here.length; top = ++base) {
      while (here[base + 1] - here[base] < 1) base++;
      if (base === top) continue;
      const highest = top > 0 ? Math.max(0, sampleOver(top - 1) + 1) : 0;
      const lowest = base + 1 < here.length ? Math.min(last, sampleOver(base + 1)) : last;
      let above = Math.min(last, sampleOver(top));
      while (above >= highest && this.#keepOut(above, top, base, controls, weights)) above--;
      let below = Math.max(0, sampleOver(base) + 1);
      while (below <= lowest && this.#keepOut(below, top, base, controls, weights)) below++;
    }
  }

  /** Sums one sample again, with nothing from between two horizons. Says whether it had anything from there. */
  #keepOut(
    sample: number,
    top: number,
    base: number,
    controls: readonly number[],
    weights: readonly number[],
  ): boolean {
    const here = this.#here;
    let sum = 0;
    let leaked = false;
    controls.forEach((control, n) => {
      const there = this.#horizonsOf(control, this.#there);
      const place = carried(sample, here, there);
      // The sample that straddles the base may be blocked, so the one after it is the first that is clear.
      const clear =
        sample <= here[top] + ON_SAMPLE
          ? Math.min(place, Math.floor(there[top] + ON_SAMPLE))
          : Math.max(place, Math.ceil(there[base] - ON_SAMPLE) + 1);
      const thicker = there[base] - there[top] > here[base] - here[top] + ON_SAMPLE;
      leaked ||= thicker && clear !== place;
      sum += weights[n] * this.#moved.valueAt(control, thicker ? clear : place);
    });
    if (leaked) this.#moved.sum[sample] = sum;
    return leaked;
  }

  #addStretched(control: number, weight: number): void {
    const { knots } = this.#moved;
    const here = this.#here;
    const there = this.#horizonsOf(control, this.#there);
    knots[0] = here.length > 0 ? topOver(here[0], there[0]) : 0;
    knots[1] = 0;
    for (let n = 0; n < here.length; n++) {
      knots[2 * n + 2] = here[n];
      knots[2 * n + 3] = there[n] - here[n];
    }
    this.#moved.add(control, weight, here.length + 1);
  }

  /** A layer lies at the weighted mean of its places in the guides, so each control is moved there. */
  #addWarped(control: number, weight: number, guides: readonly number[], parts: readonly number[]): void {
    const shifts = this.#shifts.fill(0);
    guides.forEach((guide, n) => {
      if (guide === control) return;
      const warp = this.#warp(control, guide);
      const part = parts[n];
      for (let point = 0; point < shifts.length; point++) shifts[point] += part * warp[point];
    });
    const { knots } = this.#moved;
    const there = this.#horizonsOf(control, this.#there);
    const stride = this.#stride;
    for (let point = 0, place = -Infinity; point < shifts.length; point++) {
      const moved = (point + shifts[point]) * stride;
      // Negative weights could otherwise turn two layers over.
      place = Math.max(place, there.length > 0 ? carried(moved, there, this.#here) : moved);
      knots[2 * point] = place;
      knots[2 * point + 1] = point * stride - place;
    }
    this.#moved.add(control, weight, shifts.length);
  }

  /** How far each point of one control must move to meet another, beyond what the horizons explain. */
  #warp(from: number, to: number): Float32Array {
    const count = this.controls.li.length;
    const known = this.#warps.get(from * count + to);
    if (known) return known;
    if (4 * this.#shifts.length * this.#warps.size > KEPT_WARP_BYTES) this.#forgetOldest();
    const low = Math.min(from, to);
    const high = Math.max(from, to);
    const settings = this.layering.alignment as Alignment;
    const midway = warpBetween(this.#pointsOf(low, low), this.#pointsOf(high, low), settings);
    const forward = shiftsFrom(midway, 1);
    const back = shiftsFrom(midway, -1);
    this.#warps.set(low * count + high, forward);
    this.#warps.set(high * count + low, this.#horizons.length > 0 ? this.#reframed(back, low, high) : back);
    return this.#warps.get(from * count + to) as Float32Array;
  }

  #forgetOldest(): void {
    let left = this.#warps.size >> 2;
    for (const key of this.#warps.keys()) {
      if (left-- === 0) return;
      this.#warps.delete(key);
    }
  }

  /** Shifts that were found between the horizons of one control, for the points of another. */
  #reframed(shifts: Float32Array, found: number, wanted: number): Float32Array {
    const [from, to] = [wanted, found].map((control) => this.#horizonsOf(control, this.#here.slice()));
    return shifts.map((_, point) => {
      const place = carried(point * this.#stride, from, to);
      const shift = shifts[Math.max(0, Math.min(shifts.length - 1, Math.round(place / this.#stride)))];
      return carried(place + shift * this.#stride, to, from) / this.#stride - point;
    });
  }

  /** A control's means around the points of a warp, with its horizons where those of the control `frame` are. */
  #pointsOf(control: number, frame: number): Float64Array {
    const trace = this.#trace;
    const stride = this.#stride;
    this.controls.read(control, trace);
    const [from, to] = [frame, control].map((each) => this.#horizonsOf(each, this.#here.slice()));
    const taps = Math.ceil(stride);
    const points = new Float64Array(this.#shifts.length);
    for (let point = 0; point < points.length; point++) {
      for (let tap = 0; tap < taps; tap++) {
        const wanted = carried((point + (tap + 0.5) / taps - 0.5) * stride, from, to);
        const place = Math.max(0, Math.min(trace.length - 1, wanted));
        const whole = Math.min(trace.length - 2, Math.floor(place));
        points[point] += (trace[whole] + (place - whole) * (trace[whole + 1] - trace[whole])) / taps;
      }
    }
    return points;
  }
}
