// Hands each trace's velocity function to the conversion.
import type { Context } from '../../core/context';
import { UspError } from '../../core/errors';
import { dropFloatNoise } from '../../core/numbers';
import { LEAST_VELOCITY, tooSlow } from '../../core/velocity-rule';
import type { ChosenConversion } from '../../geophysics/velocity/choice';
import { sevenDigits } from '../../geophysics/velocity/conversion';
import { LayerCheck } from '../../geophysics/velocity/layer-check';
import { Survey } from '../../services/survey';
import { VelocityTraces } from '../../services/velocity-traces';
import type { Batch } from '../../streams/batch';
import type { TraceReader } from '../../streams/reader';
import { FINEST_STEP } from './plan';

/** No model in km goes deeper. */
const DEEPEST_IN_KM = 100;

export class TraceFunctions {
  readonly survey: Survey;
  readonly check: LayerCheck;
  readonly #traces: VelocityTraces;
  readonly #step: number;
  #unitsChecked: boolean = false;

  constructor(
    private readonly reader: TraceReader,
    private readonly chosen: ChosenConversion,
    private readonly context: Context,
  ) {
    this.survey = new Survey(reader, { storedAngles: true });
    this.check = new LayerCheck(reader.name, chosen);
    this.#traces = new VelocityTraces(this.survey);
    this.#step = reader.requireInterval();
  }

  /** Of the latest trace. */
  get start(): number {
    return this.#traces.start;
  }

  /** Says whether the trace holds a function that can be used. */
  load(batch: Batch, index: number): boolean {
    if (this.#traces.read(batch, index) === 'empty') return false;
    const name = (): string => this.#traces.nameOf(batch, index);
    if (!this.#unitsChecked) this.#checkUnits(name());
    const { times, velocities } = this.#traces.picks;
    return this.check.load(times, velocities, name);
  }

  /** Throws if a layer was impossible. `fate` is what became of the traces that hold no function. */
  finish(fate: string): void {
    this.check.finish(this.context);
    this.#traces.conclude(fate, this.context);
  }

  /** By the first function, so that the warning comes before the output does. */
  #checkUnits(trace: string): void {
    const { reader, context } = this;
    const { conversion, facts } = this.chosen;
    this.#unitsChecked = true;
    if (facts.gamma) return;
    const lowest = this.#traces.range.min;
    const toTime = conversion.from.domain === 'depth' && conversion.to.domain === 'time';
    if (lowest < LEAST_VELOCITY && toTime && this.#step * reader.axis.count > DEEPEST_IN_KM)
      throw new UspError(`its velocities look like km/s, from ${sevenDigits(lowest)}, but its depths are not in km`, {
        where: reader.name,
        hint: "Scale them with usp calc --value 'a * 1000'. In an RSF header, unit=km/s says it.",
      });
    if (lowest < LEAST_VELOCITY) context.warn(tooSlow(`${reader.name}: ${trace},`, sevenDigits(lowest)));
    else if (conversion.from.domain === 'depth' && this.#step <= FINEST_STEP && !reader.parts.settings.interval) {
      context.warn(
        `${reader.name}: its depth step is only ${this.#step}; if the header is in km, or lacks the usual factor of 1000, ` +
          `give @{interval=${dropFloatNoise(1000 * this.#step)}}`,
      );
    }
  }
}
