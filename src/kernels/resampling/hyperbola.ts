// Where each zero-offset sample lies among the recorded ones: t = √(t₀² + x² / v²), all in samples.
import { startWasm } from '../wasm';

interface Kernel {
  square(...asInTheAssembly: number[]): void;
  locate(...asInTheAssembly: number[]): void;
  runEnd(...asInTheAssembly: number[]): number;
}

export class Hyperbola {
  /** These two have one more than `count`, which gives the last sample its step. Set the velocities, then `load`. */
  readonly velocities: Float32Array;
  readonly places: Float64Array;
  /** 1 / v², in samples² over the offset's unit². */
  readonly #slowness: Float64Array;
  readonly #simd?: Kernel;

  constructor(readonly count: number) {
    const room = count + 4;
    const started = startWasm<Kernel>('hyperbola', 20 * room);
    const buffer = started?.buffer ?? new ArrayBuffer(20 * room);
    this.places = new Float64Array(buffer, 0, count + 1);
    this.#slowness = new Float64Array(buffer, 8 * room, count + 1);
    this.velocities = new Float32Array(buffer, 16 * room, count + 1);
    this.#simd = started?.exports;
  }

  /** `rate` is in samples a second. */
  load(rate: number): void {
    const { velocities } = this;
    const slowness = this.#slowness;
    if (this.#simd) return this.#simd.square(velocities.byteOffset, slowness.byteOffset, slowness.length, rate);
    for (let j = 0; j < slowness.length; j++) slowness[j] = (rate / velocities[j]) * (rate / velocities[j]);
  }

  /** `origin` is the time of the first zero-offset sample, and `shift` that of the first recorded one. */
  locate(origin: number, offset: number, shift: number): void {
    const { places } = this;
    const slowness = this.#slowness;
    const square = offset * offset;
    // The root would turn times before zero round.
    if (square === 0) for (let j = 0; j < places.length; j++) places[j] = origin + j - shift;
    else if (this.#simd)
      this.#simd.locate(slowness.byteOffset, places.byteOffset, places.length, origin, square, shift);
    else
      for (let j = 0; j < places.length; j++)
        places[j] = Math.sqrt((origin + j) * (origin + j) + square * slowness[j]) - shift;
  }

  /** Where the run of steps from sample `first` ends that are `wide`, which is `least` or more, or that are not. */
  runEnd(first: number, least: number, wide: boolean): number {
    const { places, count } = this;
    if (this.#simd) return this.#simd.runEnd(places.byteOffset, first, count, least, Number(wide));
    let j = first;
    while (j < count && places[j + 1] - places[j] >= least === wide) j++;
    return Math.min(j, count);
  }
}
