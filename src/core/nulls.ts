/** What packages write for no value. Where values may be negative or very large, some of these could be values. */
export const NULLS: readonly number[] = [
  -999, -999.25, -999.99, -9999, -9999.25, -32767, -32768, -99999, -999999, -9999999, 99999, 999999, 9999900,
];
