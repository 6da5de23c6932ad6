// AssemblyScript: straight runs of samples, and the extremes of a trace.

/** Sample j becomes origin + perSample × j, rounded as plain JavaScript would round it. */
export function slope(trace: usize, first: i32, end: i32, origin: f64, perSample: f64): void {
  const from = f64x2.splat(origin);
  const by = f64x2.splat(perSample);
  const two = f64x2.splat(2);
  let index = f64x2(<f64>first, <f64>first + 1);
  let j = first;
  for (; j + 3 < end; j += 4) {
    const next = f64x2.add(index, two);
    const at = trace + ((<usize>j) << 2);
    v128.store64_lane(at, f32x4.demote_f64x2_zero(f64x2.add(from, f64x2.mul(by, index))), 0);
    v128.store64_lane(at + 8, f32x4.demote_f64x2_zero(f64x2.add(from, f64x2.mul(by, next))), 0);
    index = f64x2.add(next, two);
  }
  for (; j < end; j++) store<f32>(trace + ((<usize>j) << 2), <f32>(origin + perSample * <f64>j));
}

/** Whether any of four or more samples lies outside a range. */
export function strays(trace: usize, count: i32, least: f32, most: f32): bool {
  const low = f32x4.splat(least);
  const high = f32x4.splat(most);
  // The last vector overlaps the one before it, rather than running past the trace.
  const last = trace + ((<usize>count) << 2) - 16;
  let found = v128.or(f32x4.lt(v128.load(last), low), f32x4.gt(v128.load(last), high));
  for (let at = trace; at < last; at += 16)
    found = v128.or(found, v128.or(f32x4.lt(v128.load(at), low), f32x4.gt(v128.load(at), high)));
  return v128.any_true(found);
}
