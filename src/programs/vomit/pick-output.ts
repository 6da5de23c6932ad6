import type { Context } from '../../core/context';
import { dropFloatNoise } from '../../core/numbers';
import type { PickFacts, PickHeader, PickWriter } from '../../core/picks';
import { sevenDigits, TYPE_NAMES, type Conversion } from '../../geophysics/velocity/conversion';
import { TextOutput } from '../../streams/text';
import type { ConversionPlan, OutputSampling, PickFormat } from './plan';

function reportLosses({ name, parser }: PickFormat, facts: PickFacts, context: Context): void {
  const lost = (fact: keyof PickFacts): boolean => !parser.states?.includes(fact);
  const lack = `${name} output has no place for`;
  if (facts.gamma && lost('gamma')) context.warn(`${lack} the gamma mark`);
  if (facts.grid && lost('grid')) context.note(`${lack} the 1MC3D card`);
  if (facts.type && facts.type !== 'rms' && lost('type'))
    context.note(
      `${name} output cannot say that it is ${TYPE_NAMES[facts.type]} velocity; read it with @{inputType} ${facts.type}`,
    );
  if (facts.domain === 'depth' && lost('domain'))
    context.note(`${name} output cannot say that it is in depth; read it with @{inputDomain} depth`);
  if (lost('lengthUnit')) context.warnUnused(['lengthUnit'], `on ${name} output`);
  context.warnUnused(['byteOrder', 'overflow'], `on ${name} output`);
}

/** Writes functions as text, at their own picks or along an axis. */
export class PickOutput {
  readonly #samples: Float32Array;
  readonly #times?: number[];

  private constructor(
    private readonly text: TextOutput,
    private readonly writer: PickWriter,
    private readonly conversion: Conversion,
    private readonly axis: OutputSampling | undefined,
    private readonly counts: Record<string, number>,
    private readonly conclude: () => void,
  ) {
    this.#samples = new Float32Array(axis?.sampleCount ?? 0);
    this.#times = axis && Array.from(this.#samples, (_, sample) => dropFloatNoise(axis.start + sample * axis.interval));
    Object.assign(counts, { functions: 0, picks: 0 });
    text.add(writer.start ?? '');
  }

  static async create(
    format: PickFormat,
    { destination, conversion, facts, axis, dis }: ConversionPlan & Pick<PickHeader, 'dis'> & { axis?: OutputSampling },

    context: Context,
  ): Promise<PickOutput> {
    const sink = await destination.open('text');
    const writer = format.parser.createWriter?.({ ...facts, dis, name: sink.name, format: format.name }, context);
    context.report.results.outputFormat = format.parser.name;
    return new PickOutput(new TextOutput(sink), writer as PickWriter, conversion, axis, context.report.counts, () =>
      reportLosses(format, facts, context),
    );
  }

  /** Writes the function that the conversion holds. `fromTrace` drops the digits that a 32-bit sample only seems to have. */
  async add(li: number, di: number, fromTrace: boolean = false): Promise<void> {
    if (this.axis) this.conversion.sample(this.axis, this.#samples);
    const { times, velocities } = this.#times
      ? { times: this.#times, velocities: Array.from(this.#samples) }
      : this.conversion.picks();
    this.text.add(
      this.writer.add({ li, di, times, velocities: fromTrace || this.axis ? velocities.map(sevenDigits) : velocities }),
    );
    this.counts.functions++;
    this.counts.picks += times.length;
    await this.text.drain();
  }

  async close(): Promise<void> {
    this.text.add(this.writer.end?.() ?? '');
    await this.text.flush();
    this.conclude();
  }
}
