// An array has no trace headers, so each trace is given a small one while it is inside usp.
import type { ByteOrder, Layout, SampleEncoding } from '../../../core/codec';
import { plainPlace } from '../../../core/fields';

/** The words that an array's axes can give. */
export const AXIS_WORDS = ['LinInd', 'DphInd', 'DstSgn', 'CDPBCX', 'CDPBCY'] as const;
export type AxisWord = (typeof AXIS_WORDS)[number];

/** The others only help to find the axes of an output. */
export const ARRAY_WORDS = [...AXIS_WORDS, 'StaCor', 'SrPtXC', 'SrPtYC', 'RcPtXC', 'RcPtYC'] as const;

/** A word's value is origin + perTrace × trace + perRecord × record, both counted from 0. */
export interface Ramp {
  origin: number;
  perTrace: number;
  perRecord: number;
}

export type Ramps = Partial<Record<AxisWord, Ramp>>;

/** Samples run fastest, then traces. */
export interface ArrayShape {
  records: number;
  traces: number;
  samples: number;
}

export function arrayLayout(
  words: readonly (typeof ARRAY_WORDS)[number][],
  sampleCount: number,
  encoding: SampleEncoding,
  order: ByteOrder,
): Layout {
  const fields = words.map((name, nth) => ({ name, offset: 8 * nth, type: 'f64' }) as const);
  // A trace needs some header, if only to be counted by.
  const sampleOffset = 8 * Math.max(1, words.length);
  const places = new Map(fields.map((field) => [field.name, plainPlace(field, order)]));
  return {
    order,
    stride: sampleOffset + sampleCount * encoding.bytes,
    sampleOffset,
    sampleCount,
    encoding,
    fields,
    places,
  };
}

/** Velocities that are stored in another unit than they are read in. */
export interface ConvertedEncoding extends SampleEncoding {
  stored: SampleEncoding;
  unit: string;
}

export const converting = (stored: SampleEncoding, unit: string, factor: number): ConvertedEncoding => ({
  ...stored,
  stored,
  unit,
  read: (view, offset, little) => Math.fround(factor * stored.read(view, offset, little)),
});

export const isConverted = (encoding?: SampleEncoding): encoding is ConvertedEncoding =>
  encoding !== undefined && 'stored' in encoding;

/** As NumPy gives it, with no axis for the records where there is only one. */
export const dimensionsOf = ({ records, traces, samples }: ArrayShape): number[] =>
  records === 1 ? [traces, samples] : [records, traces, samples];
