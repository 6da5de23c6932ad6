// Reads each trace as a velocity function with a pick at every sample.
import { placeOf } from '../../src/cards/picks/picks';
import { DEAD } from '../../src/codecs/words';
import type { Run } from '../../src/command/run';
import { UspError } from '../../src/errors';
import type { Batch } from '../../src/io/batch';
import type { TraceReader, WordReader } from '../../src/io/reader';
import { plural, dropFloatNoise } from '../../src/numbers';
import type { Conversion } from '../../src/velocity/conversion';
import { IMPOSSIBLE_HINT } from './plan';

export class TraceFunctions {
  readonly #samples: Float32Array;
  readonly #positions: Float64Array;
  readonly #mark: WordReader;
  #place?: [li: WordReader, di: WordReader];
  /** Traces that are dead or all zero. */
  #empty: number = 0;
  /** Traces with some samples of 0. */
  #gapped: number = 0;

  constructor(
    private readonly reader: TraceReader,
    private readonly conversion: Conversion,
  ) {
    const { sampleCount, start } = reader.header;
    const interval = reader.requireInterval();
    this.#samples = new Float32Array(sampleCount);
    this.#positions = Float64Array.from(this.#samples, (_, sample) => dropFloatNoise(start + sample * interval));
    this.#mark = reader.word('StaCor');
  }

  /** As vi3d places them: a line without LinInd is LI 1, and with no DphInd either, RecNum and TrcNum serve. */
  place(batch: Batch, index: number): { li: number; di: number } {
    const { reader } = this;
    const used = (word: WordReader): boolean => batch.record.subarray(0, batch.count).some((_, i) => word(batch, i));
    const [li, di] = (this.#place ??=
      reader.geometry !== 'line'
        ? [reader.word('LinInd'), reader.word('DphInd')]
        : used(reader.word('DphInd'))
          ? [() => 1, reader.word('DphInd')]
          : [reader.word('RecNum'), reader.word('TrcNum')]);
    return { li: li(batch, index), di: di(batch, index) };
  }

  /** Hands a trace to the conversion, and says whether it holds a function. */
  load(batch: Batch, index: number): boolean {
    const samples = this.#samples;
    const live = this.#mark(batch, index) !== DEAD;
    if (live) this.reader.samples(batch, index, samples);
    const zeros = live ? this.#countZeros(batch, index) : samples.length;
    if (zeros === samples.length) {
      this.#empty++;
      return false;
    }
    if (zeros > 0) this.#gapped++;
    const fault = zeros
      ? this.conversion.load(
          this.#positions.filter((_, sample) => samples[sample] !== 0),
          samples.filter((value) => value !== 0),
        )
      : this.conversion.load(this.#positions, samples);
    if (fault) throw this.#error(batch, index, fault, IMPOSSIBLE_HINT);
    return true;
  }

  /** `fate` is what became of the traces that hold no function. */
  report(fate: string, run: Run): void {
    run.report.counts.tracesSkipped = this.#empty;
    if (this.#empty > 0) run.note(`${plural(this.#empty, 'dead or all-zero trace')} ${fate}`);
    if (this.#gapped > 0)
      run.note(
        `samples of 0, in ${plural(this.#gapped, 'trace')}, are taken as gaps between picks and not as velocities`,
      );
  }

  #countZeros(batch: Batch, index: number): number {
    const samples = this.#samples;
    let zeros = 0;
    for (let sample = 0; sample < samples.length; sample++) {
      const value = samples[sample];
      if (value > 0 && value < Infinity) continue;
      if (value !== 0) {
        const hint =
          'A velocity is finite and above 0. Check that the input is velocities; mend the trace or mark it dead.';
        throw this.#error(batch, index, `sample ${sample + 1} is ${value}`, hint);
      }
      zeros++;
    }
    return zeros;
  }

  #error(batch: Batch, index: number, what: string, hint: string): UspError {
    const trace = `trace ${batch.first + index + 1}, the ${placeOf(this.place(batch, index))}`;
    return new UspError(`${trace}: ${what}`, { where: this.reader.name, hint });
  }
}
