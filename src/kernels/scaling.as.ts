// AssemblyScript: floats times a factor plus a shift, in double precision, four at a time.

/** `count` is at least 4, and `from` and `to` lie apart. Returns 1 if every result is finite. */
export function scale(from: usize, to: usize, count: i32, factor: f64, shift: f64): i32 {
  // The last vector overlaps the one before it, rather than running past the trace.
  const last = ((<usize>count) << 2) - 16;
  const factors = f64x2.splat(factor);
  const shifts = f64x2.splat(shift);
  let faults = i32x4.splat(0);
  for (let at: usize = 0; ; at = min(at + 16, last)) {
    const low = f64x2.add(f64x2.mul(f64x2.promote_low_f32x4(v128.load64_zero(from + at)), factors), shifts);
    const high = f64x2.add(f64x2.mul(f64x2.promote_low_f32x4(v128.load64_zero(from + at, 8)), factors), shifts);
    const values = i64x2.shuffle(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2);
    v128.store(to + at, values);
    // A finite value less itself has no bit set.
    faults = v128.or(faults, f32x4.sub(values, values));
    if (at == last) break;
  }
  return v128.any_true(faults) ? 0 : 1;
}
