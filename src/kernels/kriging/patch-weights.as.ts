// AssemblyScript: one patch's kriging weights at four places, with the very roundings of patch-weights.ts.

function step(z: v128, inner: v128, term: f64): v128 {
  return f64x2.add(f64x2.splat(term), f64x2.mul(z, inner));
}

function correlation(dx: v128, dy: v128, a: v128, b: v128): v128 {
  const r = f64x2.pmin(f64x2.sqrt(f64x2.add(f64x2.mul(dx, dx), f64x2.mul(dy, dy))), f64x2.splat(40));
  const z = f64x2.mul(r, f64x2.splat(-1.0 / 64));
  let power = step(z, step(z, step(z, f64x2.splat(1.0 / 5040), 1.0 / 720), 1.0 / 120), 1.0 / 24);
  power = step(z, step(z, step(z, step(z, power, 1.0 / 6), 1.0 / 2), 1), 1);
  power = f64x2.mul(power, power);
  power = f64x2.mul(power, power);
  power = f64x2.mul(power, power);
  power = f64x2.mul(power, power);
  power = f64x2.mul(power, power);
  power = f64x2.mul(power, power);
  return f64x2.mul(step(r, f64x2.add(a, f64x2.mul(r, b)), 1), power);
}

/**
 * All are float64s. `places` has four x and then four y. `patch` has `size` each of x, y and mean weights, and then
 * the matrix; `size` is a multiple of 4. `correlations` and `weights` get four values for each site.
 */
export function patchWeights(
  places: usize,
  patch: usize,
  size: i32,
  a: f64,
  b: f64,
  correlations: usize,
  weights: usize,
): void {
  const pitch: usize = 8 * <usize>size;
  const end = correlations + 4 * pitch;
  for (let site = patch, to = correlations; to < end; site += 8, to += 32) {
    const x = v128.load64_splat(site);
    const y = v128.load64_splat(site + pitch);
    for (let half: usize = 0; half < 32; half += 16) {
      const dx = f64x2.sub(v128.load(places + half), x);
      const dy = f64x2.sub(v128.load(places + half, 32), y);
      v128.store(to + half, correlation(dx, dy, f64x2.splat(a), f64x2.splat(b)));
    }
  }
  // The matrix is symmetric, so four neighbours in a row serve as the next terms of four sites.
  for (let first: usize = 0; first < pitch; first += 32) {
    const mean = patch + 2 * pitch + first;
    let ab0 = v128.load64_splat(mean);
    let ab1 = v128.load64_splat(mean, 8);
    let ab2 = v128.load64_splat(mean, 16);
    let ab3 = v128.load64_splat(mean, 24);
    let cd0 = ab0;
    let cd1 = ab1;
    let cd2 = ab2;
    let cd3 = ab3;
    let entry = mean + pitch;
    let from = correlations;
    do {
      const ab = v128.load(from);
      const cd = v128.load(from, 16);
      let factor = v128.load64_splat(entry);
      ab0 = f64x2.add(ab0, f64x2.mul(factor, ab));
      cd0 = f64x2.add(cd0, f64x2.mul(factor, cd));
      factor = v128.load64_splat(entry, 8);
      ab1 = f64x2.add(ab1, f64x2.mul(factor, ab));
      cd1 = f64x2.add(cd1, f64x2.mul(factor, cd));
      factor = v128.load64_splat(entry, 16);
      ab2 = f64x2.add(ab2, f64x2.mul(factor, ab));
      cd2 = f64x2.add(cd2, f64x2.mul(factor, cd));
      factor = v128.load64_splat(entry, 24);
      ab3 = f64x2.add(ab3, f64x2.mul(factor, ab));
      cd3 = f64x2.add(cd3, f64x2.mul(factor, cd));
      entry += pitch;
      from += 32;
    } while (from < end);
    const to = weights + 4 * first;
    v128.store(to, ab0);
    v128.store(to, cd0, 16);
    v128.store(to, ab1, 32);
    v128.store(to, cd1, 48);
    v128.store(to, ab2, 64);
    v128.store(to, cd2, 80);
    v128.store(to, ab3, 96);
    v128.store(to, cd3, 112);
  }
}

/**
 * Adds the `weights` of `size` sites, times four `shares`, to their `sums`. A site that is new joins the `count` in
 * `used`, and `ranks` has one more than its place there. `sites`, `ranks` and `used` are uint32s. Gives the new count.
 */
export function addShares(
  weights: usize,
  shares: usize,
  sites: usize,
  size: u32,
  sums: usize,
  ranks: usize,
  used: usize,
  count: u32,
): u32 {
  const ab = v128.load(shares);
  const cd = v128.load(shares, 16);
  for (let n: u32 = 0; n < size; n++) {
    const site = load<u32>(sites + 4 * n);
    let rank = load<u32>(ranks + 4 * site);
    if (rank == 0) {
      store<u32>(used + 4 * count, site);
      rank = ++count;
      store<u32>(ranks + 4 * site, rank);
    }
    const to = sums + 32 * (rank - 1);
    const from = weights + 32 * n;
    v128.store(to, f64x2.add(v128.load(to), f64x2.mul(ab, v128.load(from))));
    v128.store(to, f64x2.add(v128.load(to, 16), f64x2.mul(cd, v128.load(from, 16))), 16);
  }
  return count;
}

/** Makes each place's `sums` add up to 1, and the negligible ones 0. Gives a bit for each place that has one above `heavy`. */
export function normalise(sums: usize, count: u32, negligible: f64, heavy: f64): i32 {
  const end = sums + 32 * count;
  let found = 0;
  for (let half = 0; half < 2; half++) {
    let total = f64x2.splat(0);
    for (let at = sums + 16 * half; at < end; at += 32) total = f64x2.add(total, v128.load(at));
    const factor = f64x2.div(f64x2.splat(1), total);
    let above = f64x2.splat(0);
    for (let at = sums + 16 * half; at < end; at += 32) {
      const weight = f64x2.mul(v128.load(at), factor);
      v128.store(at, v128.andnot(weight, f64x2.lt(f64x2.abs(weight), f64x2.splat(negligible))));
      above = v128.or(above, f64x2.gt(weight, f64x2.splat(heavy)));
    }
    found |= i64x2.bitmask(above) << (2 * half);
  }
  return found;
}
