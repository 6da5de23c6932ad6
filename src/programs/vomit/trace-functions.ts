// Reads each trace as a velocity function with a pick at every sample.
import type { Context } from '../../core/context';
import { UspError } from '../../core/errors';
import { dropFloatNoise, plural } from '../../core/numbers';
import { placeOf, type LinePosition } from '../../core/picks';
import type { WordReader } from '../../core/traces';
import { judgeVelocity, LEAST_VELOCITY, tooSlow } from '../../core/velocity-rule';
import { DEAD } from '../../core/words';
import type { ChosenConversion } from '../../geophysics/velocity/choice';
import { sevenDigits } from '../../geophysics/velocity/conversion';
import { LayerCheck } from '../../geophysics/velocity/layer-check';
import type { Batch } from '../../streams/batch';
import type { TraceReader } from '../../streams/reader';
import { FINEST_STEP } from './plan';

interface Placing {
  li: WordReader;
  di: WordReader;
  /** The traces have x and y. */
  located: boolean;
  /** They have nothing else but record and trace numbers. */
  unnumbered: boolean;
}

/** Where traces lie. Which words say so is judged by the first batch. */
export class TracePlaces {
  readonly #x: WordReader;
  readonly #y: WordReader;
  #placing?: Placing;

  constructor(private readonly reader: TraceReader) {
    this.#x = reader.word('CDPBCX');
    this.#y = reader.word('CDPBCY');
  }

  /** As vi3d places them: a line without LinInd is LI 1, and with no DphInd either, RecNum and TrcNum serve. */
  kind(batch: Batch): Placing {
    if (this.#placing) return this.#placing;
    const { reader } = this;
    const used = (word: WordReader): boolean => batch.record.subarray(0, batch.count).some((_, i) => word(batch, i));
    const di = reader.word('DphInd');
    // An x alone is a distance along a model, which the trace's number gives as well.
    const located = used(this.#x) && used(this.#y);
    if (reader.geometry !== 'line') this.#placing = { li: reader.word('LinInd'), di, located, unnumbered: false };
    else if (used(di)) this.#placing = { li: () => 1, di, located, unnumbered: false };
    else this.#placing = { li: reader.word('RecNum'), di: reader.word('TrcNum'), located, unnumbered: located };
    return this.#placing;
  }

  lines(batch: Batch, index: number): LinePosition {
    const { li, di } = this.kind(batch);
    return { li: li(batch, index), di: di(batch, index) };
  }

  of(batch: Batch, index: number): LinePosition & { x?: number; y?: number } {
    const lines = this.lines(batch, index);
    if (!this.kind(batch).located) return lines;
    return { ...lines, x: dropFloatNoise(this.#x(batch, index)), y: dropFloatNoise(this.#y(batch, index)) };
  }
}

export class TraceFunctions {
  readonly places: TracePlaces;
  readonly check: LayerCheck;
  /** Of the latest trace. */
  start: number = NaN;
  readonly #step: number;
  readonly #samples: Float32Array;
  readonly #positions: Float64Array;
  readonly #mark: WordReader;
  /** Traces that are dead or hold no velocity. */
  #empty: number = 0;
  /** Traces with some samples that are gaps, and the first such value that is not 0. */
  #gapped: number = 0;
  #null?: number;
  #unitsJudged: boolean = false;

  constructor(
    private readonly reader: TraceReader,
    private readonly chosen: ChosenConversion,
    private readonly context: Context,
  ) {
    this.places = new TracePlaces(reader);
    this.check = new LayerCheck(reader.name, chosen);
    this.#step = reader.requireInterval();
    this.#samples = new Float32Array(reader.axis.count);
    this.#positions = new Float64Array(reader.axis.count);
    this.#mark = reader.word('StaCor');
  }

  /** Hands a trace to the conversion, and says whether it holds a function that can be used. */
  load(batch: Batch, index: number): boolean {
    const samples = this.#samples;
    const live = this.#mark(batch, index) !== DEAD;
    if (live) this.reader.samples(batch, index, samples);
    const gaps = live ? this.#countGaps(batch, index) : samples.length;
    if (gaps === samples.length) {
      this.#empty++;
      return false;
    }
    this.#startAt(this.reader.startOf(batch, index));
    const place = (): string => this.#name(batch, index);
    if (!this.#unitsJudged) this.#judgeUnits(place());
    if (gaps === 0) return this.check.load(this.#positions, samples, place);
    this.#gapped++;
    const kept = (_: number, sample: number): boolean => judgeVelocity(samples[sample]) === 'velocity';
    return this.check.load(this.#positions.filter(kept), samples.filter(kept), place);
  }

  /** Throws if a layer was impossible. `fate` is what became of the traces that hold no function. */
  finish(fate: string): void {
    const { context } = this;
    this.check.finish(context);
    context.report.counts.tracesSkipped = this.#empty;
    if (this.#empty > 0) context.note(`${plural(this.#empty, 'dead or all-zero trace')} ${fate}`);
    if (this.#gapped > 0) {
      const what = this.#null === undefined ? 'samples of 0' : `nulls such as ${sevenDigits(this.#null)}`;
      context.note(
        `${what}, in ${plural(this.#gapped, 'trace')}, are taken as gaps between picks and not as velocities`,
      );
    }
  }

  #startAt(start: number): void {
    if (start === this.start) return;
    this.start = start;
    for (let sample = 0; sample < this.#positions.length; sample++)
      this.#positions[sample] = dropFloatNoise(start + sample * this.#step);
  }

  /** By the first function, so that the warning comes before the output does. */
  #judgeUnits(place: string): void {
    const { reader, context } = this;
    const { conversion, facts } = this.chosen;
    this.#unitsJudged = true;
    if (facts.gamma) return;
    const lowest = this.#samples.reduce((least, value) => (value > 0 && value < least ? value : least), Infinity);
    if (lowest < LEAST_VELOCITY) context.warn(tooSlow(`${reader.name}: ${place},`, sevenDigits(lowest)));
    else if (conversion.from.domain === 'depth' && this.#step <= FINEST_STEP && !reader.parts.settings.interval) {
      context.warn(
        `${reader.name}: its depth step is only ${this.#step}; if the header is in km, or lacks the usual factor of 1000, ` +
          `give @{interval=${dropFloatNoise(1000 * this.#step)}}`,
      );
    }
  }

  #countGaps(batch: Batch, index: number): number {
    const samples = this.#samples;
    let gaps = 0;
    for (let sample = 0; sample < samples.length; sample++) {
      const value = samples[sample];
      const verdict = judgeVelocity(value);
      if (verdict === 'velocity') continue;
      if (verdict === 'fault') {
        throw new UspError(`${this.#name(batch, index)}: sample ${sample + 1} is ${value}`, {
          where: this.reader.name,
          hint: 'A velocity is finite and above 0. Check that the input is velocities; mend the trace or mark it dead.',
        });
      }
      if (value !== 0) this.#null ??= value;
      gaps++;
    }
    return gaps;
  }

  #name(batch: Batch, index: number): string {
    return `trace ${batch.first + index + 1}, the ${placeOf(this.places.lines(batch, index))}`;
  }
}
