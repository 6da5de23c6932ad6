// Reads a trace by sinc at places that are unevenly spaced, as converting to depth and moveout do.
import { confiningNaN, type Resampler } from './resampler';
import { antiAliasing, INTERPOLATING, windowedSinc, type SincShape } from './sinc';
import { paddedLength, Taps, type Bank } from './taps';

/** Places between two samples are told apart in this many bits: to 0.12% at 80% of the Nyquist frequency. */
const PHASE_BITS = 10;
/** Steps are rounded up to this many sizes in each doubling, so the band that passes is at most 4% too narrow. */
const SIZES_AN_OCTAVE = 16;
const OCTAVES = 10;
/** A step this little over one sample is one sample. */
const ONE_SAMPLE = 1.001;

function allBanks(antiAlias: boolean, interpolating: SincShape): (Bank & SincShape)[] {
  const count = antiAlias ? 1 + SIZES_AN_OCTAVE * OCTAVES : 1;
  const stepOf = (nth: number): number => ONE_SAMPLE * 2 ** (nth / SIZES_AN_OCTAVE);
  let end = 0;
  return Array.from({ length: count }, (_, nth) => {
    const shape = nth === 0 ? interpolating : antiAliasing(stepOf(nth));
    // A wider sinc is smoother, and so needs fewer.
    const phaseBits = PHASE_BITS - Math.floor(nth / SIZES_AN_OCTAVE);
    const length = paddedLength(2 * shape.reach);
    const first = end;
    end += length << phaseBits;
    return {
      ...shape,
      least: nth === 0 ? -1 : stepOf(nth - 1),
      most: nth === count - 1 ? Infinity : stepOf(nth),
      phaseBits,
      length,
      first,
    };
  });
}

export class Stretcher {
  /** Where each output sample lies among the input's, counted from 0. Set them before each `apply`, or leave them. */
  readonly positions: Float64Array;
  readonly #banks: (Bank & SincShape)[];
  readonly #made = new Set<Bank>();
  readonly #taps: Taps;
  readonly #confined: Resampler;
  readonly #whole: readonly number[];

  /** `antiAlias`: where the places lie more than a sample apart, what would alias is filtered out. */
  constructor(
    inputCount: number,
    outputCount: number,
    antiAlias: boolean = true,
    interpolating: SincShape = INTERPOLATING,
  ) {
    this.#banks = allBanks(antiAlias, interpolating);
    const { reach, first, length, phaseBits } = this.#banks[this.#banks.length - 1];
    // Banks are filled as they are needed, and pages that are never touched cost no memory.
    this.#taps = new Taps(inputCount, outputCount, reach + 1, first + (length << phaseBits));
    this.positions = this.#taps.places.subarray(1);
    this.#whole = [0, outputCount];
    const stretch: Resampler = (input, output) => {
      this.#taps.load(input);
      this.#sum(output, this.#whole);
    };
    this.#confined = confiningNaN(stretch, inputCount, this.positions);
  }

  /**
   * A place that is NaN, or a sample or more outside the trace, gives 0. So do the samples outside the `runs`, which
   * are rising pairs of a first sample and the one after the last; the places in those must lie inside the trace.
   */
  readonly apply = (input: Float32Array, output: Float32Array, runs: readonly number[] = this.#whole): void => {
    this.#taps.load(input);
    if (this.#taps.isFinite()) this.#sum(output, runs);
    else this.#confined(input, output);
    for (let run = 0; run <= runs.length; run += 2)
      output.fill(0, run > 0 ? runs[run - 1] : 0, run < runs.length ? runs[run] : this.positions.length);
  };

  #sum(output: Float32Array, runs: readonly number[]): void {
    const taps = this.#taps;
    const { places, sums } = taps;
    places[0] = places[2] ?? places[1];
    for (let run = 0; run < runs.length; run += 2) {
      const end = runs[run + 1];
      const inside = runs !== this.#whole && this.#banks.length === 1;
      if (inside) taps.sumInside(this.#bankFor(0), runs[run], end);
      for (let j = inside ? end : runs[run]; j < end;) {
        if (taps.holds(places[j + 1])) j = taps.sumBanked(this.#bankFor(Math.abs(places[j + 1] - places[j])), j, end);
        else sums[j++] = 0;
      }
    }
    output.set(sums);
  }

  #bankFor(step: number): Bank {
    const bank = this.#banks.find(({ most }) => !(step > most)) as Bank & SincShape;
    if (this.#made.has(bank)) return bank;
    this.#made.add(bank);
    const { weights } = this.#taps;
    const phases = 2 ** bank.phaseBits;
    const rowAt = (phase: number): number => bank.first + phase * bank.length;
    for (let phase = 0; 2 * phase <= phases; phase++) {
      const row = windowedSinc(bank, phase / phases).slice(-2 * bank.reach);
      // sin(nπ) is not quite 0 in floats.
      weights.set(
        row.map((weight) => (Math.abs(weight) < 1e-12 ? 0 : weight)),
        rowAt(phase),
      );
      if (phase > 0) weights.set(row.reverse(), rowAt(phases - phase));
    }
    return bank;
  }
}
