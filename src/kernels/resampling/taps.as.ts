// AssemblyScript: each output sample as a weighted sum of successive input samples. taps.ts is its plain twin.

function term(weights: v128, samples: v128, level: v128): v128 {
  return f32x4.mul(weights, f32x4.sub(samples, level));
}

// The weights sum to 1, so taking a middle sample out and putting it back keeps a constant to the last bit.
// Each of these two gives four lanes that add up to the sum.

function lanesOf24(row: usize, at: usize): v128 {
  const level = v128.load32_splat(at, 44);
  const a = f32x4.add(term(v128.load(row), v128.load(at), level), term(v128.load(row, 16), v128.load(at, 16), level));
  const b = f32x4.add(
    term(v128.load(row, 32), v128.load(at, 32), level),
    term(v128.load(row, 48), v128.load(at, 48), level),
  );
  const c = f32x4.add(
    term(v128.load(row, 64), v128.load(at, 64), level),
    term(v128.load(row, 80), v128.load(at, 80), level),
  );
  return f32x4.add(f32x4.add(a, b), f32x4.add(c, v128.load32_zero(at, 44)));
}

function lanesOf(row: usize, at: usize, length: usize): v128 {
  const middle = at + (length << 1) - 4;
  const level = v128.load32_splat(middle);
  let even = f32x4.splat(0);
  let odd = even;
  for (const end = row + (length << 2); row < end; row += 32, at += 32) {
    even = f32x4.add(even, term(v128.load(row), v128.load(at), level));
    odd = f32x4.add(odd, term(v128.load(row, 16), v128.load(at, 16), level));
  }
  return f32x4.add(f32x4.add(even, odd), v128.load32_zero(middle));
}

function lanes(row: usize, at: usize, length: usize): v128 {
  return length == 24 ? inline.always(lanesOf24(row, at)) : inline.always(lanesOf(row, at, length));
}

function folded(a: v128, b: v128): v128 {
  return f32x4.add(f32x4.shuffle(a, b, 0, 2, 4, 6), f32x4.shuffle(a, b, 1, 3, 5, 7));
}

/** `plan` has three integers for each output: its first sample, its first weight, and their count. */
export function planned(trace: usize, weights: usize, plan: usize, output: usize, count: i32): void {
  for (const end = output + ((<usize>count) << 2); output < end; output += 4, plan += 12) {
    const at = trace + (load<usize>(plan) << 2);
    const length = load<usize>(plan, 8);
    if (length == 1) store<f32>(output, load<f32>(at));
    else {
      const four = inline.always(lanes(weights + (load<usize>(plan, 4) << 2), at, length));
      const two = folded(four, four);
      store<f32>(output, f32x4.extract_lane(two, 0) + f32x4.extract_lane(two, 1));
    }
  }
}

/** By the exponents' bits: all ones carry into the sign. */
export function isFinite(trace: usize, count: i32): bool {
  const end = trace + ((<usize>count) << 2);
  let four = i32x4.splat(0);
  for (; trace + 16 <= end; trace += 16)
    four = v128.or(four, i32x4.add(v128.and(v128.load(trace), i32x4.splat(0x7f800000)), i32x4.splat(0x00800000)));
  let rest = 0;
  for (; trace < end; trace += 4) rest |= (load<i32>(trace) & 0x7f800000) + 0x00800000;
  return i32x4.bitmask(four) == 0 && rest >= 0;
}

/** How many of `count` places, each after the one at `before`, lie in the trace and at steps from `least` to `most`. */
export function runLength(before: usize, count: i32, traceLength: f64, least: f64, most: f64): i32 {
  const first = f64x2.splat(-1);
  const last = f64x2.splat(traceLength);
  const low = f64x2.splat(least);
  const high = f64x2.splat(most);
  for (let j = 0; j < count; j += 2, before += 16) {
    const places = v128.load(before, 8);
    const steps = f64x2.abs(f64x2.sub(places, v128.load(before)));
    const inside = v128.and(f64x2.gt(places, first), f64x2.lt(places, last));
    const good = i64x2.bitmask(v128.andnot(inside, v128.or(f64x2.gt(steps, high), f64x2.le(steps, low))));
    if (good != 3) return min(count, j + (good & 1));
  }
  return count;
}

// These two go four at a time, so they may read and write three more than `count`. In one loop, the sums would wait
// for their addresses.

/** Puts in `aims` the addresses of four sums' samples, then of their rows. `trace` is where the sum for place 0 starts. */
export function aim(
  places: usize,
  aims: usize,
  count: i32,
  trace: i32,
  traceLength: i32,
  rows: i32,
  length: i32,
  phases: f64,
  phaseBits: i32,
): void {
  for (const end = places + ((<usize>count) << 3); places < end; places += 32, aims += 32) {
    // Adding 1.5 × 2⁵² leaves the nearest integer in the low bits.
    const magic = f64x2.splat(6755399441055744.0);
    const early = f64x2.add(f64x2.mul(v128.load(places), f64x2.splat(phases)), magic);
    const late = f64x2.add(f64x2.mul(v128.load(places, 16), f64x2.splat(phases)), magic);
    const fixed = i32x4.shuffle(early, late, 0, 2, 4, 6);
    const whole = i32x4.shr_s(fixed, phaseBits);
    const samples = i32x4.min_s(i32x4.max_s(whole, i32x4.splat(-1)), i32x4.splat(traceLength));
    const phase = i32x4.sub(fixed, i32x4.shl(whole, phaseBits));
    v128.store(aims, i32x4.add(i32x4.splat(trace), i32x4.shl(samples, 2)));
    v128.store(aims, i32x4.add(i32x4.splat(rows), i32x4.mul(phase, i32x4.splat(length << 2))), 16);
  }
}

/** Only traces before a stack take 16, and those have no constant to keep. */
function lanesOf16(row: usize, at: usize): v128 {
  const a = f32x4.add(f32x4.mul(v128.load(row), v128.load(at)), f32x4.mul(v128.load(row, 16), v128.load(at, 16)));
  const b = f32x4.add(
    f32x4.mul(v128.load(row, 32), v128.load(at, 32)),
    f32x4.mul(v128.load(row, 48), v128.load(at, 48)),
  );
  return f32x4.add(a, b);
}

function aimed16(aims: usize, output: usize, count: i32): void {
  for (const end = output + ((<usize>count) << 2); output < end; output += 16, aims += 32) {
    const a = inline.always(lanesOf16(load<usize>(aims, 16), load<usize>(aims)));
    const b = inline.always(lanesOf16(load<usize>(aims, 20), load<usize>(aims, 4)));
    const c = inline.always(lanesOf16(load<usize>(aims, 24), load<usize>(aims, 8)));
    const d = inline.always(lanesOf16(load<usize>(aims, 28), load<usize>(aims, 12)));
    v128.store(output, folded(folded(a, b), folded(c, d)));
  }
}

export function aimed(aims: usize, output: usize, count: i32, length: usize): void {
  if (length == 16) return aimed16(aims, output, count);
  for (const end = output + ((<usize>count) << 2); output < end; output += 16, aims += 32) {
    const a = inline.always(lanes(load<usize>(aims, 16), load<usize>(aims), length));
    const b = inline.always(lanes(load<usize>(aims, 20), load<usize>(aims, 4), length));
    const c = inline.always(lanes(load<usize>(aims, 24), load<usize>(aims, 8), length));
    const d = inline.always(lanes(load<usize>(aims, 28), load<usize>(aims, 12), length));
    v128.store(output, folded(folded(a, b), folded(c, d)));
  }
}
