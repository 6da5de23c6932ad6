// AssemblyScript: the inner loops of smoothing. Places and lengths are in bytes, and lengths are whole vectors.

/** Rows are worked on in pieces that stay in the first cache. */
const PIECE: usize = 8192;

/** Writes the least and the greatest value to `to`; NaN if there is one. */
export function extremes(from: usize, length: usize, to: usize): void {
  let least = v128.load(from);
  let most = least;
  let ordered = f32x4.eq(least, least);
  for (let at: usize = 0; at < length; at += 16) {
    const values = v128.load(from + at);
    least = f32x4.pmin(least, values);
    most = f32x4.pmax(most, values);
    ordered = v128.and(ordered, f32x4.eq(values, values));
  }
  const low = min(
    min(f32x4.extract_lane(least, 0), f32x4.extract_lane(least, 1)),
    min(f32x4.extract_lane(least, 2), f32x4.extract_lane(least, 3)),
  );
  const high = max(
    max(f32x4.extract_lane(most, 0), f32x4.extract_lane(most, 1)),
    max(f32x4.extract_lane(most, 2), f32x4.extract_lane(most, 3)),
  );
  store<f32>(to, i32x4.all_true(ordered) ? low : f32.NaN);
  store<f32>(to + 4, high);
}

/** Slowness, and a weight of 1; both are 0 for a velocity of 0. */
export function invert(from: usize, length: usize, slowness: usize, weight: usize): void {
  const one = f32x4.splat(1);
  const none = f32x4.splat(0);
  for (let at: usize = 0; at < length; at += 16) {
    const values = v128.load(from + at);
    const live = f32x4.gt(values, none);
    v128.store(slowness + at, v128.and(f32x4.div(one, values), live));
    v128.store(weight + at, v128.and(one, live));
  }
}

/** Velocity again, held between two limits. */
export function divide(weight: usize, slowness: usize, length: usize, to: usize, least: f32, most: f32): void {
  const low = f32x4.splat(least);
  const high = f32x4.splat(most);
  for (let at: usize = 0; at < length; at += 16) {
    const values = f32x4.div(v128.load(weight + at), v128.load(slowness + at));
    v128.store(to + at, f32x4.pmin(high, f32x4.pmax(low, values)));
  }
}

/** A banded matrix times one row. For each four results, `bands` has a first value and a count, a multiple of 4. */
export function band(from: usize, to: usize, length: usize, bands: usize, weights: usize): void {
  let next = weights;
  for (let at: usize = 0; at < length; at += 16) {
    let place = from + ((<usize>load<i32>(bands + (at >> 1))) << 2);
    const end = place + ((<usize>load<i32>(bands + (at >> 1), 4)) << 2);
    let a = f32x4.splat(0);
    let b = a;
    for (; place < end; place += 16, next += 64) {
      a = f32x4.add(
        a,
        f32x4.add(
          f32x4.mul(v128.load32_splat(place), v128.load(next)),
          f32x4.mul(v128.load32_splat(place, 4), v128.load(next, 16)),
        ),
      );
      b = f32x4.add(
        b,
        f32x4.add(
          f32x4.mul(v128.load32_splat(place, 8), v128.load(next, 32)),
          f32x4.mul(v128.load32_splat(place, 12), v128.load(next, 48)),
        ),
      );
    }
    v128.store(to + at, f32x4.add(a, b));
  }
}

/** The weighted sum of rows. `taps` has a row's place and its weight for each; `count` is a multiple of 4. */
export function gather(to: usize, length: usize, taps: usize, count: i32): void {
  for (let start: usize = 0; start < length; start += PIECE) {
    const end = min(length, start + PIECE);
    for (let k = 0; k < count; k += 4) {
      const tap = taps + ((<usize>k) << 3);
      const a = load<usize>(tap);
      const b = load<usize>(tap, 8);
      const c = load<usize>(tap, 16);
      const d = load<usize>(tap, 24);
      const wa = v128.load32_splat(tap, 4);
      const wb = v128.load32_splat(tap, 12);
      const wc = v128.load32_splat(tap, 20);
      const wd = v128.load32_splat(tap, 28);
      const earlier = i32x4.splat(k > 0 ? -1 : 0);
      for (let at = start; at < end; at += 16) {
        const first = f32x4.add(f32x4.mul(v128.load(a + at), wa), f32x4.mul(v128.load(b + at), wb));
        const second = f32x4.add(f32x4.mul(v128.load(c + at), wc), f32x4.mul(v128.load(d + at), wd));
        v128.store(to + at, f32x4.add(v128.and(v128.load(to + at), earlier), f32x4.add(first, second)));
      }
    }
  }
}

/** Adds a weighted copy of one row to each of several. */
export function scatter(from: usize, length: usize, taps: usize, count: i32): void {
  for (let start: usize = 0; start < length; start += PIECE) {
    const end = min(length, start + PIECE);
    for (let k = 0; k < count; k++) {
      const row = load<usize>(taps + ((<usize>k) << 3));
      const weight = v128.load32_splat(taps + ((<usize>k) << 3), 4);
      for (let at = start; at < end; at += 16)
        v128.store(row + at, f32x4.add(v128.load(row + at), f32x4.mul(v128.load(from + at), weight)));
    }
  }
}
