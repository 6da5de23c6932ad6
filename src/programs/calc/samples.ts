// Works out the samples of each trace.
import type { Context } from '../../core/context';
import { UsageError, UspError } from '../../core/errors';
import { namesIn, type Expression } from '../../core/expression';
import { plural } from '../../core/numbers';
import type { NamedPicks } from '../../core/picks';
import { seriesEvaluator, type SeriesNames } from '../../core/series-evaluator';
import type { FieldAxis } from '../../services/field';
import type { MappedTrace } from '../../services/map-traces';
import type { Survey } from '../../services/survey';
import type { TraceTerms } from '../../services/terms';
import { paceOf, Volume } from '../../services/volume';
import type { TraceReader } from '../../streams/reader';
import {
  blankGaps,
  resampler,
  seriesOfCube,
  seriesOfPicks,
  valueAtSample,
  type Other,
  type Others,
  type Series,
  type Subject,
} from './others';
import { scalingOf, type Scaling } from './scaling';
import type { CalcParameters } from './settings';

type TraceSeries = (trace: MappedTrace) => ArrayLike<number>;

/** Gathers have many traces at a place, so they pair off in order, which their offsets and places must bear out. */
function traceForTrace(
  volume: Volume,
  subject: Subject,
  axis: FieldAxis,
  context: Context,
): (trace: MappedTrace) => Float32Array {
  const sample = resampler(volume, subject, context, axis);
  const values = new Float32Array(axis.count);
  return (trace) => {
    const nth = trace.batch.first + trace.index;
    if (!volume.readTrace(nth)) return values.fill(NaN);
    const [own, other] = [trace.place, volume.place];
    if (trace.offset !== volume.survey.offset(volume.batch, 0) || own.li - other.li || own.di - other.di)
      throw new UspError(`its trace ${nth + 1} has another offset or place than that of ${subject.footprint.name}`, {
        where: volume.reader.name,
        hint: 'Gathers are paired trace for trace, so both need the same traces in the same order.',
      });
    sample(values);
    return values;
  };
}

/** An axis that takes in every trace's delay. */
async function wholeAxis(survey: Survey, context: Context): Promise<FieldAxis> {
  const { axis } = survey.input;
  if (!axis.step) return { ...axis, step: 1 };
  const { min, max } = await survey.span(context);
  return { ...axis, step: axis.step, start: min, count: Math.ceil((max - min) / axis.step - 1e-6) + 1 };
}

function depthsOf(input: TraceReader): TraceSeries {
  const step = input.requireInterval();
  const depths = new Float64Array(input.axis.count).fill(NaN);
  return ({ start }) => {
    if (depths[0] !== start) for (let at = 0; at < depths.length; at++) depths[at] = start + at * step;
    return depths;
  };
}

export class SampleCalculation {
  readonly #counts = { notFinite: 0, withoutValue: 0, computed: 0 };
  readonly #fields: Series[] = [];
  readonly #input: Float32Array;
  #evaluate!: (trace: MappedTrace) => Float64Array;
  #scale?: Scaling<MappedTrace>;
  #samples!: Float32Array;
  #gaps: boolean = false;

  private constructor(
    private readonly survey: Survey,
    private readonly given: CalcParameters,
    private readonly context: Context,
  ) {
    this.#input = new Float32Array(survey.input.axis.count);
  }

  static async open(
    expression: Expression,
    terms: TraceTerms,
    subject: Subject,
    others: Others,
    given: CalcParameters,
    context: Context,
  ): Promise<SampleCalculation> {
    const { survey } = terms;
    const made = new SampleCalculation(survey, given, context);
    const series = new Map<string, TraceSeries>([['a', () => made.#samples]]);
    let axis: FieldAxis | undefined;
    for (const name of namesIn(expression)) {
      const other = others.get(name);
      if (name === 'z') series.set(name, depthsOf(survey.input));
      if (!other || 'surface' in other) continue;
      axis ??= await wholeAxis(survey, context);
      series.set(name, made.#fromStart(await made.#seriesOf(other, subject, axis), axis));
    }
    const names: SeriesNames<MappedTrace> = {
      series: (name) => series.get(name),
      single: (name) => terms.term(name, '@{value}'),
    };
    made.#evaluate = seriesEvaluator(expression, survey.input.axis.count, names);
    made.#scale = scalingOf(expression, names);
    return made;
  }

  /** Says false for a trace that is left without any value. */
  apply(before: Float32Array, after: Float32Array, trace: MappedTrace): boolean {
    const gaps = this.survey.input.quantity.kind === 'velocity' && blankGaps((this.#input.set(before), this.#input));
    this.#samples = gaps ? this.#input : before;
    this.#gaps ||= gaps;
    this.#counts.computed++;
    if (!gaps && this.#scale?.(before, after, trace)) return true;
    after.set(this.#evaluate(trace));
    if (allFinite(after)) return true;
    let [lost, empty] = [0, 0];
    for (let at = 0; at < after.length; at++) {
      if (Number.isFinite(after[at])) continue;
      const noValue = Number.isNaN(after[at]);
      if (noValue) empty++;
      if (noValue && Number.isNaN(this.#samples[at]) && !Number.isNaN(before[at])) after[at] = before[at];
      else lost++;
    }
    const dead = empty === after.length && lost > 0;
    if (dead) this.#counts.withoutValue++;
    else this.#counts.notFinite += lost;
    return !dead;
  }

  conclude(): void {
    const { context } = this;
    const { notFinite, withoutValue, computed } = this.#counts;
    for (const field of this.#fields) field.finish();
    Object.assign(context.report.counts, { notFinite, withoutValue });
    if (withoutValue > 0 && withoutValue === computed && !context.shard)
      throw new UsageError('@{value} has no value on any trace', {
        hint: 'Check the expression, and that the inputs cover the same places and times.',
      });
    if (this.#gaps)
      context.note(
        `zeros and nulls in ${this.survey.input.name} are gaps, with no value; has(a) ? a : 1500 fills them`,
      );
    const remedy = 'has(b) ? a - b : a shows how to give them one';
    if (withoutValue > 0)
      context.warn(
        `${plural(withoutValue, 'trace')} had no value, and ${withoutValue === 1 ? 'is' : 'are'} marked dead; ${remedy}`,
      );
    if (notFinite > 0)
      context.warn(
        `${plural(notFinite, 'sample')} had no finite value, and ${notFinite === 1 ? 'is' : 'are'} NaN or infinite; ${remedy}`,
      );
  }

  async #seriesOf(
    other: Exclude<Other, { surface: unknown }>,
    subject: Subject,
    axis: FieldAxis,
  ): Promise<TraceSeries> {
    const { given, context } = this;
    const volume = 'traces' in other && new Volume(other.traces, { counted: true });
    if (volume && volume.traceCount === this.survey.input.traceCount) {
      const bytes = volume.traceCount * volume.batch.stride;
      const { grid } = await volume.index(paceOf(context.progress(`indexing ${other.name}`, bytes), bytes));
      if (!grid) return traceForTrace(volume, subject, axis, context);
    }
    const field = await (volume
      ? seriesOfCube(volume, subject, axis, given, context)
      : seriesOfPicks(other as NamedPicks, subject, axis, given, context));
    this.#fields.push(field);
    return (trace) => field.at(trace.place);
  }

  /** The part of a series on `axis` that a trace with its own delay covers. */
  #fromStart(series: TraceSeries, axis: FieldAxis): TraceSeries {
    const part = new Float32Array(this.#input.length);
    return (trace) => {
      const values = series(trace);
      const first = (trace.start - axis.start) / axis.step;
      if (first === 0 && axis.count === part.length) return values;
      for (let at = 0; at < part.length; at++) part[at] = valueAtSample(values, first + at);
      return part;
    };
  }
}

/** Only a value that is not finite fails to vanish when it is multiplied by 0. */
function allFinite(values: Float32Array): boolean {
  for (let at = 0; at < values.length; at++) if (values[at] * 0 !== 0) return false;
  return true;
}
