// Coordinates, elevations and times are whole numbers with a power of ten that several fields share.
import type { ByteOrder, HeaderField, FileScalar, Fit, NumberType, WordPlace, Traces } from '../../../core/codec';
import { WHOLE_FIELDS } from '../../../core/columns';
import { fits, plainPlace } from '../../../core/fields';
import { round } from '../../../core/numbers';
import type { TraceWord } from '../../../core/words';

export interface ScaledKind {
  scalarByte: number;
  words: readonly TraceWord[];
  fields: readonly string[];
}

export const SCALED = {
  depths: {
    scalarByte: 69,
    words: ['GrpElv', 'CabDep', 'SrPtEl', 'ShtDep', 'WDepDP'],
    fields: ['gelev', 'selev', 'sdepth', 'gdel', 'sdel', 'swdep', 'gwdep'],
  },
  coordinates: {
    scalarByte: 71,
    words: ['SrPtXC', 'SrPtYC', 'RcPtXC', 'RcPtYC', 'CDPBCX', 'CDPBCY', 'SrRcMX', 'SrRcMY'],
    fields: ['sx', 'sy', 'gx', 'gy', 'cdpx', 'cdpy'],
  },
  /** Bytes 95–114. SU lacks this scalar. */
  times: {
    scalarByte: 215,
    words: ['InStUn', 'RcStUn', 'ToStAp'],
    fields: ['sut', 'gut', 'sstat', 'gstat', 'tstat', 'laga', 'lagb', 'delrt', 'muts', 'mute'],
  },
} as const satisfies Record<string, ScaledKind>;

/** Coarsest first. */
const DIVISORS: readonly number[] = [1, -10, -100, -1000, -10000];
const MULTIPLIERS: readonly number[] = [10, 100, 1000];

export function isScalar(scalar: number): boolean {
  const size = Math.abs(scalar);
  return size === 0 || size === 1 || size === 10 || size === 100 || size === 1000 || size === 10000;
}

/** Negative divides and positive multiplies; 0 and junk mean 1. */
export function applyScalar(stored: number, scalar: number): number {
  if (scalar === 1 || scalar === 0 || !isScalar(scalar)) return stored;
  return scalar < 0 ? stored / -scalar : stored * scalar;
}

function removeScalar(value: number, scalar: number): number {
  if (scalar === 1 || scalar === 0 || !isScalar(scalar)) return value;
  return scalar < 0 ? value * -scalar : value / scalar;
}

const holds = (value: number, scalar: number, type: NumberType): boolean =>
  fits(type, round(removeScalar(value, scalar)));

function keeps(value: number, scalar: number, type: NumberType): boolean {
  const stored = removeScalar(value, scalar);
  return fits(type, stored) && Math.abs(stored - Math.round(stored)) < 1e-6;
}

/** Finds the coarsest scalar that keeps all the values that it is shown, else the finest that holds them. */
export class ScalarChoice {
  #keeping: readonly number[];
  #holding: readonly number[] = DIVISORS;

  /** The input's scalar comes first, so that it changes only when it must. */
  constructor(usual?: number) {
    this.#keeping = usual !== undefined && isScalar(usual) ? [usual, ...DIVISORS] : DIVISORS;
  }

  add(value: number): void {
    if (value === 0 || !Number.isFinite(value)) return;
    if (!this.#keeping.every((scalar) => keeps(value, scalar, 'i32')))
      this.#keeping = this.#keeping.filter((scalar) => keeps(value, scalar, 'i32'));
    if (!holds(value, this.#holding.at(-1) ?? 1, 'i32'))
      this.#holding = this.#holding.filter((scalar) => holds(value, scalar, 'i32'));
  }

  get result(): Pick<FileScalar, 'scalar' | 'finest'> {
    const finest = this.#holding.at(-1) ?? 1;
    const scalar = this.#keeping.at(0) ?? finest;
    return { scalar, finest: scalar === finest };
  }
}

/** The fields that one scalar governs. */
export class ScaledGroup {
  readonly #scalar: WordPlace;
  readonly #members: { field: HeaderField; place: WordPlace }[];
  /** Four bytes from each of these cover all the members. */
  readonly #offsets: Int32Array;

  /** `replaced`: the fields whose old values need not survive the change to the file's scalar. */
  constructor(
    scalarField: HeaderField,
    fields: readonly HeaderField[],
    private readonly order: ByteOrder,
    private readonly file?: FileScalar,
    private readonly replaced: readonly HeaderField[] = [],
  ) {
    this.#scalar = plainPlace(scalarField, order);
    this.#members = fields.map((field) => ({ field, place: plainPlace(field, order) }));
    this.#offsets = Int32Array.from(fields, ({ offset }) => offset);
  }

  /** Brings a trace to the file's scalar, unless that would change a value. */
  settle(traces: Traces, index: number): void {
    const { file } = this;
    if (!file || this.#scalar.get(traces, index) === file.scalar) return;
    if (this.#isEmpty(traces, index)) this.#scalar.set(traces, index, file.scalar);
    else if (this.#survives(traces, index, file.scalar, this.replaced)) this.#rescale(traces, index, file.scalar);
    else file.missed();
  }

  /** A coordinate or depth. The scalar changes only for a value that the file's own cannot keep. */
  lengthPlace(field: HeaderField): WordPlace {
    const { file } = this;
    const place = this.#place(field, (own, traces, index, value) => {
      this.settle(traces, index);
      const current = this.#scalar.get(traces, index);
      const stays =
        (isScalar(current) && keeps(value, current, field.type)) ||
        (file?.finest === true && current === file.scalar && holds(value, current, field.type));
      const chosen = stays ? current : (this.#choose(traces, index, field, value, DIVISORS) ?? current);
      if (chosen !== current) {
        this.#rescale(traces, index, chosen);
        file?.missed();
      }
      const fit = own.set(traces, index, removeScalar(value, chosen));
      // Less than a centimetre is not worth a warning.
      return fit === 'rounded' && (chosen <= -100 || keeps(value, chosen, field.type)) ? 'exact' : fit;
    });
    return file && field.type === 'i32' ? { ...place, set: this.#quickly(field, file.scalar, place.set) } : place;
  }

  /** Nearly every value is whole under the file's scalar, which its trace has already; `otherwise` takes the rest. */
  #quickly({ offset }: HeaderField, scalar: number, otherwise: WordPlace['set']): WordPlace['set'] {
    const factor = removeScalar(1, scalar);
    const scalarAt = this.#scalar.fields[0].offset;
    const little = this.order === 'little';
    const set: WordPlace['set'] = (traces, index, value) => {
      const { view, stride } = traces;
      const scaled = value * factor;
      const stored = Math.floor(scaled + 0.5) | 0;
      if (!(Math.abs(scaled - stored) < 1e-6) || view.getInt16(index * stride + scalarAt, little) !== scalar)
        return otherwise(traces, index, value);
      view.setInt32(index * stride + offset, stored, little);
      return 'exact';
    };
    WHOLE_FIELDS.set(set, { offset, long: true, little, factor, scalar, scalarAt, held: 'replaced' });
    return set;
  }

  /** As on a raw trace, which then has nothing to rescale. */
  #isEmpty({ view, stride }: Traces, index: number): boolean {
    const offsets = this.#offsets;
    let bits = 0;
    for (let nth = 0; nth < offsets.length; nth++) bits |= view.getInt32(index * stride + offsets[nth], true);
    return bits === 0;
  }

  /** A static, which is rounded to what the trace's scalar holds, since many readers ignore that scalar. */
  staticPlace(field: HeaderField): WordPlace {
    return this.#place(field, (own, traces, index, value) => {
      const current = this.#scalar.get(traces, index);
      const usable = (scalar: number): boolean =>
        holds(value, scalar, field.type) && this.#survives(traces, index, scalar, [field]);
      const chosen = holds(value, current, field.type) ? current : (DIVISORS.findLast(usable) ?? current);
      return this.#store(own, traces, index, value, chosen);
    });
  }

  /** The delay, for which the scalar changes if the other times survive that. */
  delayPlace(field: HeaderField): WordPlace {
    const candidates = [...DIVISORS, ...MULTIPLIERS];
    return this.#place(field, (own, traces, index, value) => {
      const current = this.#scalar.get(traces, index);
      const stays = keeps(value, current, field.type);
      const chosen = stays ? current : (this.#choose(traces, index, field, value, candidates) ?? current);
      return this.#store(own, traces, index, value, chosen);
    });
  }

  #place(field: HeaderField, set: (own: WordPlace, traces: Traces, index: number, value: number) => Fit): WordPlace {
    const own = plainPlace(field, this.order);
    const scalar = this.#scalar;
    return {
      fields: [field],
      get: (traces, index) => applyScalar(own.get(traces, index), scalar.get(traces, index)),
      set: (traces, index, value) => set(own, traces, index, value),
    };
  }

  #store(own: WordPlace, traces: Traces, index: number, value: number, scalar: number): Fit {
    if (scalar !== this.#scalar.get(traces, index)) this.#rescale(traces, index, scalar);
    const fit = own.set(traces, index, removeScalar(value, scalar));
    return fit === 'rounded' && keeps(value, scalar, 'i32') ? 'exact' : fit;
  }

  /** The first scalar that keeps the value, else the finest that holds it; the other fields must survive. */
  #choose(
    traces: Traces,
    index: number,
    field: HeaderField,
    value: number,
    scalars: readonly number[],
  ): number | undefined {
    const usable = scalars.filter(
      (scalar) => holds(value, scalar, field.type) && this.#survives(traces, index, scalar, [field]),
    );
    return usable.find((scalar) => keeps(value, scalar, field.type)) ?? usable.toSorted((a, b) => a - b).at(0);
  }

  #survives(traces: Traces, index: number, scalar: number, except: readonly HeaderField[]): boolean {
    const current = this.#scalar.get(traces, index);
    for (const { field, place } of this.#members) {
      const stored = place.get(traces, index);
      if (stored !== 0 && !except.includes(field) && !keeps(applyScalar(stored, current), scalar, field.type))
        return false;
    }
    return true;
  }

  #rescale(traces: Traces, index: number, scalar: number): void {
    const current = this.#scalar.get(traces, index);
    for (const { place } of this.#members) {
      const stored = place.get(traces, index);
      if (stored !== 0 && place.set(traces, index, removeScalar(applyScalar(stored, current), scalar)) === 'overflow')
        place.set(traces, index, 0);
    }
    this.#scalar.set(traces, index, scalar);
  }
}
