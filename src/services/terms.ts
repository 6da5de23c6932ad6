// What the names in an expression stand for: a trace's place and header words, or a surface's point.
import type { Layout, WordPlace } from '../core/codec';
import { UsageError } from '../core/errors';
import { evaluator, namesIn, parseExpression, type Expression } from '../core/expression';
import { plainPlace } from '../core/fields';
import { noPlace, type Place } from '../core/grid';
import { dropFloatNoise } from '../core/numbers';
import type { NamedSurface } from '../core/surface';
import type { TraceBatch } from '../core/traces';
import { applyScalar, SCALED } from '../formats/traces/segy/scalars';
import { locateWord, standardField, WORD_NAMES, wordForName, type LocatedWord } from '../formats/traces/word-names';
import type { Survey } from './survey';

export interface TraceAt {
  batch: TraceBatch;
  index: number;
}

export type Term<Subject> = (subject: Subject) => number;

/** A field that no USP word stands for, with the scalar that SEG-Y gives it. */
function inTrueUnits(place: WordPlace, { fields, order }: Layout): WordPlace {
  const kind = Object.values(SCALED).find((each) => each.fields.some((name) => name === place.fields[0].name));
  const field = fields.find(({ name, offset }) => offset + 1 === kind?.scalarByte && name.startsWith('scal'));
  if (!field) return place;
  const scalar = plainPlace(field, order).get;
  return {
    fields: place.fields,
    get: (traces, index) => applyScalar(place.get(traces, index), scalar(traces, index)),
    set: (traces, index, value) =>
      place.set(traces, index, dropFloatNoise(value / applyScalar(1, scalar(traces, index)))),
  };
}

/** As `locateWord`, but every name honours its scalar. */
export function locateTerm(name: string, layout: Layout, where: string): LocatedWord {
  const located = locateWord(name, layout, where);
  return located.word || !located.place || /^\d/.test(name)
    ? located
    : { ...located, place: inTrueUnits(located.place, layout) };
}

const OF_SAMPLES: readonly string[] = ['a', 'z'];

/** The names that have one value for a trace. */
export class TraceTerms {
  /** The names in all that has been parsed. */
  readonly used = new Set<string>();
  readonly #own: Map<string, Term<TraceAt>>;
  readonly #place: Place = noPlace();

  constructor(readonly survey: Survey) {
    const coordinate = (key: 'x' | 'y'): [string, Term<TraceAt>] => [key, (trace) => this.placeOf(trace)[key]];
    this.#own = new Map([coordinate('x'), coordinate('y')]);
  }

  /** Valid until the next call. */
  placeOf({ batch, index }: TraceAt): Place {
    this.survey.placeOf(batch, index, this.#place);
    return this.#place;
  }

  /** It comes before a header word of the same name. */
  add(name: string, term: Term<TraceAt>): void {
    this.#own.set(name, term);
  }

  /** `series` are the names that have a value for each sample, which only an expression `ofSamples` may use. */
  parse(text: string, where: string, series: readonly string[] = OF_SAMPLES, ofSamples: boolean = false): Expression {
    const expression = parseExpression(text, {
      where,
      knows: (name) =>
        series.includes(name) ? ofSamples : this.#own.has(name) || Boolean(wordForName(name) ?? standardField(name)),
      explain: (name) =>
        series.includes(name)
          ? `${name} has a value for each sample, and ${where} takes one for each trace.`
          : undefined,
      names: [...series, ...this.#own.keys(), ...WORD_NAMES],
    });
    for (const name of namesIn(expression)) this.used.add(name);
    return expression;
  }

  term(name: string, where: string): Term<TraceAt> {
    const { input } = this.survey;
    const footprint = name === 'x' || name === 'y' ? this.survey.footprint : undefined;
    const own = this.#own.get(name);
    if (footprint && !footprint.partial && footprint.places.every(({ x }) => Number.isNaN(x)))
      throw new UsageError(`${input.name} has no coordinates for ${name}`, {
        where,
        hint: 'Give @{tie} three times, or say where they are with @{map} CDPBCX=BYTE and CDPBCY=BYTE.',
      });
    if (own) return own;
    const { word, place } = locateTerm(name, input.layout, where);
    const counted = word === 'RecNum' || word === 'TrcNum' || word === 'StaCor';
    const read = word && (place || counted) ? input.word(word) : place?.get;
    if (read) return ({ batch, index }) => read(batch, index);
    throw new UsageError(`${input.name} has no ${name}`, {
      where,
      hint: `In SEG-Y and SU, @{map} ${word}=BYTE says where it is.`,
    });
  }

  /** An expression of one value for a trace. */
  compile(text: string, where: string, series?: readonly string[]): Term<TraceAt> {
    return evaluator(this.parse(text, where, series), (name) => this.term(name, where));
  }
}

export interface SurfaceAt {
  value: number;
  place: Place;
}

/** On a surface, `a` and `z` are both its value. `others` are the user's own names, and `used` gets those that it has. */
export function compileOnSurface(
  text: string,
  where: string,
  { name: file, surface }: NamedSurface,
  others: ReadonlyMap<string, Term<SurfaceAt>> = new Map(),
  used?: Set<string>,
): Term<SurfaceAt> {
  const keyOf = (name: string): keyof Place | undefined =>
    name === 'x' || name === 'y'
      ? name
      : ({ LinInd: 'li', DphInd: 'di' } as const)[wordForName(name) as string as 'LinInd'];
  const expression = parseExpression(text, {
    where,
    knows: (name) => OF_SAMPLES.includes(name) || others.has(name) || keyOf(name) !== undefined,
    explain: (name) => wordForName(name) && 'A surface has only a, x, y, inline and crossline.',
    names: [...OF_SAMPLES, 'x', 'y', 'inline', 'crossline', ...others.keys()],
  });
  return evaluator(expression, (name) => {
    const key = keyOf(name);
    used?.add(name);
    if (others.has(name) || !key) return others.get(name) ?? (({ value }): number => value);
    const located = surface.grid.world ?? surface.grid.path ?? surface.places;
    if (key === 'x' || key === 'y' ? located : !surface.unnumbered) return ({ place }) => place[key];
    throw new UsageError(`${file} has no ${name}`, {
      where,
      hint: 'Give @{tie} three times, to place it on the survey.',
    });
  });
}
