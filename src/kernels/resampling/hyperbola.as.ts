// AssemblyScript: places along a hyperbola. hyperbola.ts is its plain twin. Each goes two at a time, so may touch one more.

export function square(velocities: usize, slowness: usize, count: i32, rate: f64): void {
  for (const end = slowness + ((<usize>count) << 3); slowness < end; slowness += 16, velocities += 8) {
    const each = f64x2.div(f64x2.splat(rate), f64x2.promote_low_f32x4(v128.load64_zero(velocities)));
    v128.store(slowness, f64x2.mul(each, each));
  }
}

export function locate(slowness: usize, places: usize, count: i32, origin: f64, square: f64, shift: f64): void {
  let index = f64x2(0, 1);
  for (const end = places + ((<usize>count) << 3); places < end; places += 16, slowness += 16) {
    const time = f64x2.add(f64x2.splat(origin), index);
    const sum = f64x2.add(f64x2.mul(time, time), f64x2.mul(f64x2.splat(square), v128.load(slowness)));
    v128.store(places, f64x2.sub(f64x2.sqrt(sum), f64x2.splat(shift)));
    index = f64x2.add(index, f64x2.splat(2));
  }
}

export function runEnd(places: usize, first: i32, count: i32, least: f64, wide: bool): i32 {
  const wanted = wide ? 3 : 0;
  for (let j = first, at = places + ((<usize>first) << 3); j < count; j += 2, at += 16) {
    const odd = wanted ^ i64x2.bitmask(f64x2.ge(f64x2.sub(v128.load(at, 8), v128.load(at)), f64x2.splat(least)));
    if (odd != 0) return min(count, j + (~odd & 1));
  }
  return count;
}
