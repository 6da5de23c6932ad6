// AssemblyScript: adds a row to a sum after moving its samples, with the very roundings of moved-sum.ts.

/**
 * `knots` holds `count` pairs of float32s: a place in the sum, rising, and the shift from there to the row's place.
 * The shift is linear between knots and constant beyond them. `shifts` is room for a row and four more.
 */
export function addMoved(
  row: usize,
  length: i32,
  knots: usize,
  count: i32,
  weight: f32,
  shifts: usize,
  sum: usize,
): void {
  const ramp = f32x4(0, 1, 2, 3);
  const four = f32x4.splat(4);
  for (let knot = 0, from = 0; from < length; knot++) {
    const before = knots + 8 * <usize>max(knot - 1, 0);
    const after = knots + 8 * <usize>min(knot, count - 1);
    const to = knot == count ? length : <i32>min(Mathf.ceil(load<f32>(after)), <f32>length);
    if (to <= from) continue;
    const start = load<f32>(before);
    const shift = load<f32>(before, 4);
    const slope = f32x4.splat(before == after ? 0 : (load<f32>(after, 4) - shift) / (load<f32>(after) - start));
    for (let at = f32x4.add(f32x4.splat(<f32>from), ramp); from < to; from += 4, at = f32x4.add(at, four)) {
      const moved = f32x4.add(f32x4.splat(shift), f32x4.mul(slope, f32x4.sub(at, f32x4.splat(start))));
      v128.store(shifts + 4 * <usize>from, moved);
    }
    from = to;
  }

  const last = f32x4.splat(<f32>(length - 1));
  const zero = f32x4.splat(0);
  const factor = f32x4.splat(weight);
  // Added to a whole number, this leaves that number in the low bits.
  const magic = f32x4.splat(8388608);
  let at = ramp;
  for (let offset: usize = 0; offset < 4 * <usize>length; offset += 16, at = f32x4.add(at, four)) {
    const place = f32x4.pmin(f32x4.pmax(zero, f32x4.add(at, v128.load(shifts + offset))), last);
    const whole = f32x4.floor(place);
    const address = i32x4.add(i32x4.shl(i32x4.sub(f32x4.add(whole, magic), magic), 2), i32x4.splat(<i32>row));
    const ab = v128.load64_lane(i32x4.extract_lane(address, 1), v128.load64_zero(i32x4.extract_lane(address, 0)), 1);
    const cd = v128.load64_lane(i32x4.extract_lane(address, 3), v128.load64_zero(i32x4.extract_lane(address, 2)), 1);
    const low = v128.shuffle<f32>(ab, cd, 0, 2, 4, 6);
    const high = v128.shuffle<f32>(ab, cd, 1, 3, 5, 7);
    const value = f32x4.add(low, f32x4.mul(f32x4.sub(place, whole), f32x4.sub(high, low)));
    v128.store(sum + offset, f32x4.add(v128.load(sum + offset), f32x4.mul(factor, value)));
  }
}
