/** What packages write for no value. Where values may be negative or very large, some of these could be values. */
export const NULLS: readonly number[] = [
  -999, -999.25, -999.99, -9999, -9999.25, -32767, -32768, -99999, -999999, -9999999, 99999, 999999, 9999900,
];

/** Whole numbers such as −32768 are ordinary amplitudes. */
const SAMPLE_NULLS = NULLS.filter((value) => !Number.isInteger(value)).map(Math.fround);

/** For a sample that may be any amplitude. */
export const isNullAmplitude = (value: number): boolean =>
  Math.abs(value) >= 1e20 || (value < -999 && SAMPLE_NULLS.includes(value));
