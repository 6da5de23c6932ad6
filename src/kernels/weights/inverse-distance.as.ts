// AssemblyScript: the default weighting of four cells at once, with the very roundings of kernels.ts and findShares.

/** (R − r) / r inside the radius, with r no less than `core`. */
function weigh(squares: v128, radius: v128, core: v128): v128 {
  const floored = f64x2.pmax(f64x2.sqrt(squares), core);
  return f64x2.div(f64x2.pmax(f64x2.sub(radius, floored), f64x2.splat(0)), floored);
}

function squaresOf(place: usize, cells: v128, cellX: v128): v128 {
  const x = f64x2.mul(f64x2.sub(v128.load64_splat(place), cells), cellX);
  return f64x2.add(f64x2.mul(x, x), v128.load64_splat(place, 8));
}

/**
 * `settings` holds float64s: the four cells' DIs, cellX, the radius, its core, a little over its square, and the scale.
 * A place has a DI, the square of its distance from the line, and a uint32 id.
 * Returns the count of terms, or 0 if a cell has no control.
 */
export function inverseDistance(
  settings: usize,
  places: usize,
  count: i32,
  work: usize,
  weights: usize,
  ids: usize,
): i32 {
  const cellsAB = v128.load(settings);
  const cellsCD = v128.load(settings, 16);
  const cellX = v128.load64_splat(settings, 32);
  const radius = v128.load64_splat(settings, 40);
  const core = v128.load64_splat(settings, 48);
  const reach = v128.load64_splat(settings, 56);
  let totalAB = f64x2.splat(0);
  let totalCD = totalAB;
  let terms: usize = 0;
  for (let place = places, end = places + 24 * <usize>count; place < end; place += 24) {
    let ab = squaresOf(place, cellsAB, cellX);
    let cd = squaresOf(place, cellsCD, cellX);
    if (!v128.any_true(f64x2.lt(f64x2.pmin(ab, cd), reach))) continue;
    ab = weigh(ab, radius, core);
    cd = weigh(cd, radius, core);
    if (!v128.any_true(v128.or(ab, cd))) continue;
    totalAB = f64x2.add(totalAB, ab);
    totalCD = f64x2.add(totalCD, cd);
    v128.store(work + 32 * terms, ab);
    v128.store(work + 32 * terms, cd, 16);
    store<u32>(ids + 4 * terms++, load<u32>(place, 16));
  }
  if (!i64x2.all_true(totalAB) || !i64x2.all_true(totalCD)) return 0;

  // Kept in memory, or V8 would divide again for every term.
  v128.store(settings, f64x2.div(f64x2.splat(1), totalAB));
  v128.store(settings, f64x2.div(f64x2.splat(1), totalCD), 16);
  const scale = v128.load64_splat(settings, 64);
  for (let n: usize = 0; n < terms; n++) {
    const ab = f64x2.mul(scale, f64x2.mul(v128.load(work + 32 * n), v128.load(settings)));
    const cd = f64x2.mul(scale, f64x2.mul(v128.load(work + 32 * n, 16), v128.load(settings, 16)));
    v128.store(weights + 16 * n, v128.shuffle<f64>(f32x4.demote_f64x2_zero(ab), f32x4.demote_f64x2_zero(cd), 0, 2));
  }
  return <i32>terms;
}
