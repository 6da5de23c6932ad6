// Header words that are worked out from expressions, and refused if they do not fit.
import type { Layout, WordPlace } from '../core/codec';
import type { Context } from '../core/context';
import { UsageError, UspError } from '../core/errors';
import { dropFloatNoise, plural } from '../core/numbers';
import type { TraceWord } from '../core/words';
import { SCALED } from '../formats/traces/segy/scalars';
import { standardField, wordForName } from '../formats/traces/word-names';
import { Batch } from '../streams/batch';
import type { ScaledValues } from '../streams/file-scalars';
import { recordCounter } from '../streams/records';
import type { HeaderChange } from './map-traces';
import { locateTerm, type Term, type TraceAt, type TraceTerms } from './terms';

const WHERE = '@{set}';

/** These say how the file is laid out, and not what a trace is. */
const LAYOUT_FIELDS: readonly string[] = ['ns', 'dt', 'length'];
const LINE_BYTES: Partial<Record<TraceWord, string>> = { LinInd: '189', DphInd: '193' };
/** SEG-Y and SU may round a length to the centimetre. */
const CENTIMETRE = 0.0051;

interface Change {
  name: string;
  /** Absent for a field that no USP word stands for. */
  word?: TraceWord;
  value: Term<TraceAt>;
  /** Of the traces for which it had no value. */
  unset: number;
}

function parseChange(typed: string, terms: TraceTerms, series: readonly string[]): Change {
  const [, name, text] = /^\s*([\w:]+)\s*=(?!=)\s*(.*)$/s.exec(typed) ?? [];
  if (name === undefined)
    throw new UsageError(`${WHERE} must be WORD = EXPRESSION, not "${typed}"`, {
      hint: "Write it as @{set} 'offset = 25 * channel + 125'.",
    });
  const onlyField = standardField(name) && !wordForName(name);
  const word = onlyField || /^\d+:/.test(name) ? undefined : locateTerm(name, terms.survey.input.layout, WHERE).word;
  return { name, word, value: terms.compile(text, WHERE, series), unset: 0 };
}

export class WordChanges {
  readonly #changes: Change[];

  /** Every expression reads the input's header, so two words can be swapped. */
  constructor(
    typed: readonly string[],
    private readonly terms: TraceTerms,
    series: readonly string[],
  ) {
    this.#changes = typed.map((each) => parseChange(each, terms, series));
  }

  get words(): TraceWord[] {
    return this.#changes.flatMap(({ word }) => word ?? []);
  }

  /** The largest coordinates and depths, and some with each count of decimals. Of a pipe, only the first traces count. */
  async scaled(context: Context): Promise<ScaledValues> {
    const { input } = this.terms.survey;
    const kinds = (['coordinates', 'depths'] as const).flatMap((kind) => {
      const changes = this.#changes.filter(({ word }) => SCALED[kind].words.some((each) => each === word));
      return changes.length > 0 ? [{ kind, changes, largest: Array<number>(6).fill(0) }] : [];
    });
    if (kinds.length === 0) return {};
    const { bytes, stride, count } = input.parts.firstHeaders;
    const first = Object.assign(new Batch(stride, count, bytes), { count });
    recordCounter(input.rule, 0)(first);
    const progress = context.progress('reading headers', (input.traceCount ?? 0) * input.layout.stride);
    for await (const batch of input.seekable ? input.headers() : [first]) {
      for (const { changes, largest } of kinds) {
        for (const change of changes) {
          for (let index = 0; index < batch.count; index++) {
            const size = Math.abs(change.value({ batch, index }));
            let decimals = 0;
            while (decimals < 5 && Math.abs(size * 10 ** decimals - Math.round(size * 10 ** decimals)) > 1e-6)
              decimals++;
            if (size > largest[decimals]) largest[decimals] = size;
          }
        }
      }
      progress(batch.first * input.layout.stride);
    }
    return Object.fromEntries(kinds.map(({ kind, largest }) => [kind, largest]));
  }

  readonly writer: HeaderChange = ({ layout, codec }) => {
    const { input } = this.terms.survey;
    const places = this.#changes.map((change) => this.#placeOf(change, layout, codec.name));
    const offsets = places.map(({ fields }) => fields.at(0)?.offset);
    const twice = this.#changes.find((_, nth) => offsets[nth] !== undefined && offsets.indexOf(offsets[nth]) < nth);
    if (twice) throw new UsageError(`${twice.name} is set twice`, { where: WHERE, hint: 'Keep one.' });
    const before = this.#changes.map(({ word }) => word && input.word(word));
    return (made, index, trace) => {
      this.#changes.forEach((change, nth) => {
        const found = change.value(trace);
        if (Number.isNaN(found)) change.unset++;
        const value = Number.isNaN(found) ? before[nth]?.(trace.batch, trace.index) : dropFloatNoise(found);
        if (value !== undefined) store(places[nth], made, index, value, change.name, codec.name);
      });
    };
  };

  conclude(context: Context): void {
    for (const { name, unset } of this.#changes) {
      if (unset === 0) continue;
      context.report.counts.wordsUnset = (context.report.counts.wordsUnset ?? 0) + unset;
      context.warn(
        `${name} has no new value on ${plural(unset, 'trace')}, and is left as it was; has() can choose one`,
      );
    }
  }

  #placeOf({ name, word }: Change, layout: Layout, format: string): WordPlace {
    // Line numbers that a file has lacked go where the standard has them, and not over its CDPs.
    const isNew =
      this.terms.survey.numbering !== 'lines' &&
      /line$/i.test(name) &&
      layout.fields.some((field) => field.name === 'iline');
    const { place } = locateTerm((isNew && word && LINE_BYTES[word]) || (word ?? name), layout, WHERE);
    if (!place)
      throw new UsageError(`the ${format} output has no place for ${name}`, {
        where: WHERE,
        hint: `Give it one with @{map} ${word ?? name}=BYTE, or write USP.`,
      });
    if (place.fields.some((field) => LAYOUT_FIELDS.includes(field.name)))
      throw new UsageError(`${name} says how the samples are laid out, and cannot be set`, {
        where: WHERE,
        hint: 'If it is wrong, @{samples} and @{interval} overrule it.',
      });
    return place;
  }
}

/** The word is read again, since some share their bytes with others. */
function store(place: WordPlace, made: Batch, index: number, value: number, name: string, format: string): void {
  const fit = place.set(made, index, value);
  const stored = place.get(made, index);
  if ((fit === 'exact' || fit === 'covered') && Math.abs(stored - value) <= CENTIMETRE + 1e-6 * Math.abs(value)) return;
  const hints = {
    rounded: 'The word holds whole numbers, so use round().',
    overflow: 'Choose a wider word or format, or limit the value with clamp().',
  };
  throw new UspError(
    `${name} would be ${value} at trace ${made.first + index + 1}, which ${format} cannot hold there`,
    {
      where: WHERE,
      hint: hints[fit as keyof typeof hints] ?? 'This format works the word out from another, so set that one.',
    },
  );
}
