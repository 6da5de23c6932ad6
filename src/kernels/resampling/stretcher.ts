// Reads a trace by sinc at places that are unevenly spaced, as converting to depth and moveout do.
import { confiningNaN, type Resampler } from './resampler';
import { antiAliasing, INTERPOLATING, windowedSinc, type SincShape } from './sinc';
import { paddedLength, Taps } from './taps';

/** Places between two samples are told apart this finely: to 0.12% at 80% of the Nyquist frequency. */
const PHASES = 1024;
/** Steps are rounded up to this many sizes in each doubling, so the band that passes is at most 4% too narrow. */
const SIZES_AN_OCTAVE = 16;
const LONGEST_STEP = 1024;
/** A step this little over one sample is one sample. */
const ONE_SAMPLE = 1.001;

/** The weights for the steps from `least`, left out, to `most`. Each row is made when it is first needed. */
interface Bank {
  least: number;
  most: number;
  shape: SincShape;
  phases: number;
  length: number;
  first: number;
  made: Uint8Array;
}

function allBanks(antiAlias: boolean): Bank[] {
  let first = 0;
  return Array.from({ length: antiAlias ? 1 + SIZES_AN_OCTAVE * Math.log2(LONGEST_STEP) : 1 }, (_, nth) => {
    const [least, most] = [nth - 1, nth].map((each) => ONE_SAMPLE * 2 ** (each / SIZES_AN_OCTAVE));
    const shape = nth === 0 ? INTERPOLATING : antiAliasing(most);
    // A wider sinc is smoother, and so needs fewer.
    const phases = Math.max(2, 2 * Math.ceil(PHASES / most / 2));
    const length = paddedLength(2 * shape.reach + Number(nth > 0));
    first += phases * length;
    return {
      least: nth ? least : -Infinity,
      most,
      shape,
      phases,
      length,
      first: first - phases * length,
      made: new Uint8Array(phases),
    };
  });
}

export class Stretcher {
  /** Where each output sample lies among the input's, counted from 0. Call `plan` after setting them. */
  readonly positions: Float64Array;
  /** A place that is NaN, or a sample or more outside the trace, gives 0. */
  readonly apply: Resampler;
  readonly #banks: Bank[];
  readonly #taps: Taps;
  #reach: number = 0;

  /** `antiAlias`: where the places lie more than a sample apart, what would alias is filtered out. */
  constructor(
    private readonly inputCount: number,
    outputCount: number,
    antiAlias: boolean = true,
  ) {
    this.positions = new Float64Array(outputCount);
    this.#banks = allBanks(antiAlias);
    const widest = this.#banks[this.#banks.length - 1];
    widest.most = Infinity;
    // Pages that are never touched cost no memory.
    this.#taps = new Taps(
      inputCount,
      outputCount,
      widest.shape.reach + 1,
      widest.first + widest.phases * widest.length,
    );
    this.apply = confiningNaN(
      (input, output) => this.#taps.apply(input, output, this.#reach),
      inputCount,
      this.positions,
    );
  }

  plan(): void {
    const { positions, inputCount } = this;
    const { plan, origin } = this.#taps;
    let bank = this.#banks[0];
    let reach = bank.shape.reach;
    for (let j = 0; j < positions.length; j++) {
      const place = positions[j];
      if (!(place > -1 && place < inputCount)) {
        plan[3 * j + 2] = 0;
        continue;
      }
      const step = Math.abs(j > 0 ? place - positions[j - 1] : positions[Math.min(1, positions.length - 1)] - place);
      if (step > bank.most || step <= bank.least) {
        bank = this.#bankFor(step);
        reach = Math.max(reach, bank.shape.reach);
      }
      let sample = ((place + 1) | 0) - 1;
      let phase = ((place - sample) * bank.phases + 0.5) | 0;
      if (phase === bank.phases) {
        sample++;
        phase = 0;
      }
      const copied = phase === 0 && bank.first === 0;
      if (bank.made[phase] === 0 && !copied) this.#makeRow(bank, phase);
      plan[3 * j] = origin + sample - (copied ? 0 : bank.shape.reach - Math.min(1, phase));
      plan[3 * j + 1] = bank.first + phase * bank.length;
      plan[3 * j + 2] = copied ? 1 : bank.length;
    }
    this.#reach = reach + 1;
  }

  #bankFor(step: number): Bank {
    const nth = Math.ceil(SIZES_AN_OCTAVE * Math.log2(step / ONE_SAMPLE));
    return this.#banks[Math.max(0, Math.min(this.#banks.length - 1, nth))];
  }

  #makeRow({ shape, phases, first, length, made }: Bank, phase: number): void {
    this.#taps.weights.set(windowedSinc(shape, phase / phases), first + phase * length);
    made[phase] = 1;
  }
}
