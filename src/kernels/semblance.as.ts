// AssemblyScript: the sums that semblance is made of, with the very roundings of semblance.ts.

/** Four samples of the trace at `row`, each linear between the two recorded ones around its place. */
function sampled(row: usize, place: v128): v128 {
  const whole = f32x4.floor(place);
  // Added to a whole number, this leaves that number in the low bits.
  const bits = f32x4.add(whole, f32x4.splat(8388608));
  const one = i64x2.extract_lane(bits, 0);
  const two = i64x2.extract_lane(bits, 1);
  const base = row - 0x2c000000;
  const ab = v128.load64_lane(base + ((<usize>(one >>> 32)) << 2), v128.load64_zero(base + ((<usize>one) << 2)), 1);
  const cd = v128.load64_lane(base + ((<usize>(two >>> 32)) << 2), v128.load64_zero(base + ((<usize>two) << 2)), 1);
  const low = v128.shuffle<f32>(ab, cd, 0, 2, 4, 6);
  const high = v128.shuffle<f32>(ab, cd, 1, 3, 5, 7);
  return f32x4.add(low, f32x4.mul(f32x4.sub(place, whole), f32x4.sub(high, low)));
}

/**
 * Adds a trace, from output sample `first` up to `end`, to the sum and the sum of squares. `work` holds four rows that
 * are `pitch` bytes apart: the squared times, the squared slownesses, and the two sums.
 */
export function addTrace(
  row: usize,
  length: i32,
  offsetSquared: f32,
  origin: f32,
  first: i32,
  end: i32,
  work: usize,
  pitch: usize,
): void {
  const square = f32x4.splat(offsetSquared);
  const shift = f32x4.splat(origin);
  const last = f32x4.splat(<f32>(length - 1));
  const zero = f32x4.splat(0);
  const head = work + 4 * <usize>(first & ~3);
  const tail = work + 4 * <usize>((end - 1) & ~3);
  for (let at = head; at <= tail; at += 16) {
    const time = f32x4.sqrt(f32x4.add(v128.load(at), f32x4.mul(square, v128.load(at + pitch))));
    let value = sampled(row, f32x4.pmin(f32x4.pmax(f32x4.sub(time, shift), zero), last));
    if (at == head || at == tail) {
      const sample = i32x4.add(i32x4.splat(<i32>((at - work) >> 2)), i32x4(0, 1, 2, 3));
      value = v128.and(value, v128.and(i32x4.ge_s(sample, i32x4.splat(first)), i32x4.lt_s(sample, i32x4.splat(end))));
    }
    const sum = at + 2 * pitch;
    v128.store(sum, f32x4.add(v128.load(sum), value));
    v128.store(sum + pitch, f32x4.add(v128.load(sum + pitch), f32x4.mul(value, value)));
  }
}

/**
 * The same for one velocity, in half the time. Where the stretch is under 1.5, the moveout stays within a sample of one
 * whole number for a run of vectors, so the samples are loaded as they lie and none has to be looked for.
 */
export function addHyperbola(
  row: usize,
  length: i32,
  offsetSquared: f32,
  origin: f32,
  first: i32,
  end: i32,
  work: usize,
  pitch: usize,
  zeroAt: f32,
): void {
  const moveout = offsetSquared * load<f32>(work + pitch);
  const gentle = <i32>min(Mathf.ceil(Mathf.sqrt(0.8 * moveout) - zeroAt), <f32>end);
  const last = end & ~3;
  let sample = (max(first, gentle) + 3) & ~3;
  if (sample >= last) {
    addTrace(row, length, offsetSquared, origin, first, end, work, pitch);
    return;
  }
  if (first < sample) addTrace(row, length, offsetSquared, origin, first, sample, work, pitch);
  if (last < end) addTrace(row, length, offsetSquared, origin, last, end, work, pitch);

  const square = f32x4.splat(moveout);
  // Constants that are not literals stay in registers.
  const zero = f32x4.sub(square, square);
  const four = f32x4.add(zero, f32x4.splat(4));
  const ramp = f32x4.add(zero, f32x4(0, 1, 2, 3));
  while (sample < last) {
    let at = work + ((<usize>sample) << 2);
    const whole = Mathf.floor(Mathf.sqrt(load<f32>(at) + moveout) - origin);
    // The run ends at the t₀ where t − t₀ has fallen to this.
    const least = whole - <f32>sample - 1 + origin - zeroAt;
    const until = least > 0 ? min((moveout - least * least) / (2 * least) - zeroAt, <f32>last) : <f32>last;
    sample = max(sample + 4, (<i32>until) & ~3);
    const stop = work + ((<usize>sample) << 2);
    let from = row + ((<usize>(<i32>whole - 1)) << 2);
    let middle = f32x4.add(f32x4.splat(whole + origin), ramp);
    do {
      const beyond = f32x4.sub(f32x4.sqrt(f32x4.add(v128.load(at), square)), middle);
      const here = v128.load(from, 4);
      const later = f32x4.mul(f32x4.pmax(beyond, zero), f32x4.sub(v128.load(from, 8), here));
      const earlier = f32x4.mul(f32x4.pmin(beyond, zero), f32x4.sub(here, v128.load(from)));
      const value = f32x4.add(f32x4.add(here, later), earlier);
      const sum = at + 2 * pitch;
      v128.store(sum, f32x4.add(v128.load(sum), value));
      v128.store(sum + pitch, f32x4.add(v128.load(sum + pitch), f32x4.mul(value, value)));
      middle = f32x4.add(middle, four);
      from += 16;
      at += 16;
    } while (at < stop);
  }
}

/** Sums the products of two rows over a gate of `half` samples each way. `spare` has that many zeros on either side. */
export function gateProducts(one: usize, other: usize, length: i32, half: i32, spare: usize, into: usize): void {
  const bytes = (<usize>length) << 2;
  const reach = (<usize>half) << 2;
  for (let at: usize = 0; at < bytes; at += 16)
    v128.store(spare + at, f32x4.mul(v128.load(one + at), v128.load(other + at)));
  for (let at: usize = 0; at < bytes; at += 32) {
    let low = f32x4.splat(0);
    let high = low;
    for (let from = spare + at - reach; from <= spare + at + reach; from += 4) {
      low = f32x4.add(low, v128.load(from));
      high = f32x4.add(high, v128.load(from, 16));
    }
    v128.store(into + at, low);
    v128.store(into + at, high, 16);
  }
}
