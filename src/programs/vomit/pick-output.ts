import type { Context } from '../../core/context';
import { dropFloatNoise } from '../../core/numbers';
import type { PickFacts, PickHeader, PickWriter, VelocityFunction } from '../../core/picks';
import { kindOf, sevenDigits, TYPE_NAMES, type Conversion } from '../../geophysics/velocity/conversion';
import { TextOutput } from '../../streams/text';
import { samplingOf, type ConversionPlan, type OutputSampling, type PickFormat } from './plan';

function reportLosses(
  { name, parser }: PickFormat,
  facts: PickFacts & Pick<PickHeader, 'located'>,
  context: Context,
): void {
  const lost = (fact: keyof PickFacts): boolean => !parser.states?.includes(fact);
  const lack = `${name} output has no place for`;
  if (facts.gamma && lost('gamma')) context.warn(`${lack} the gamma mark`);
  if (facts.grid && lost('grid')) context.note(`${lack} the 1MC3D card`);
  if (facts.located && !parser.holdsCoordinates) {
    if (facts.unnumbered)
      context.warn(`${lack} x and y, so the functions are only counted, from 1; a table keeps them`);
    else context.note(`${lack} x and y; a table keeps them`);
  }
  if (facts.type && facts.type !== kindOf({ domain: facts.domain }).type && lost('type'))
    context.note(
      `${name} output cannot say that it is ${TYPE_NAMES[facts.type]} velocity; read it with @{inputType} ${facts.type}`,
    );
  if (facts.domain === 'depth' && lost('domain'))
    context.note(`${name} output cannot say that it is in depth; read it with @{inputDomain} depth`);
  if (facts.lengthUnit === 'ft' && lost('lengthUnit')) context.note(`${name} output cannot say that it is in ft`);
  if (lost('lengthUnit')) context.warnUnused(['lengthUnit'], `on ${name} output`);
  context.warnUnused(['byteOrder', 'overflow'], `on ${name} output`);
}

/** Writes functions as text, at their own picks or along an axis. */
export class PickOutput {
  readonly #samples: Float32Array;
  #times: number[] = [];

  private constructor(
    private readonly text: TextOutput,
    private readonly writer: PickWriter,
    private readonly conversion: Conversion,
    private readonly axis: OutputSampling | undefined,
    private readonly counts: Record<string, number>,
    private readonly conclude: () => void,
  ) {
    this.#samples = new Float32Array(axis?.sampleCount ?? 0);
    Object.assign(counts, { functions: 0, picks: 0 });
    text.add(writer.start ?? '');
  }

  static async create(
    format: PickFormat,
    {
      destination,
      conversion,
      facts,
      axis,
      ...placing
    }: ConversionPlan & Pick<PickHeader, 'dis' | 'located' | 'cdpsPerLine'> & { axis?: OutputSampling },
    context: Context,
  ): Promise<PickOutput> {
    const sink = await destination.open('text');
    const writer = format.parser.createWriter?.(
      { ...facts, ...placing, name: sink.name, format: format.name },
      context,
    );
    context.report.results.outputFormat = format.parser.name;
    return new PickOutput(new TextOutput(sink), writer as PickWriter, conversion, axis, context.report.counts, () =>
      reportLosses(format, { ...facts, located: placing.located }, context),
    );
  }

  /** Writes the function that the conversion holds. One from a trace gives the `start` of its samples. */
  async add({ li, di, x, y }: Omit<VelocityFunction, 'times' | 'velocities'>, start?: number): Promise<void> {
    const { times, velocities } = this.axis ? this.#sampled(this.axis, start) : this.conversion.picks();
    // A 32-bit sample only seems to have more digits.
    const values = start !== undefined || this.axis ? velocities.map(sevenDigits) : velocities;
    this.text.add(this.writer.add({ li, di, ...(x !== undefined && { x, y }), times, velocities: values }));
    this.counts.functions++;
    this.counts.picks += times.length;
    await this.text.drain();
  }

  async close(): Promise<void> {
    this.text.add(this.writer.end?.() ?? '');
    await this.text.flush();
    this.conclude();
  }

  #sampled(axis: OutputSampling, ownStart: number | undefined): { times: number[]; velocities: number[] } {
    const { start, interval } = samplingOf(axis, ownStart, this.conversion);
    if (this.#times[0] !== dropFloatNoise(start))
      this.#times = Array.from(this.#samples, (_, sample) => dropFloatNoise(start + sample * interval));
    this.conversion.sample({ start, interval }, this.#samples);
    return { times: this.#times, velocities: Array.from(this.#samples) };
  }
}
