// AssemblyScript: weighted sums of rows for four cells at once, so that each load of a row serves all four.
// A term has four floats in `weights` and its row's address in `rows`. Rows and sums are padded to 32 bytes.

function byteOrder(swap: bool): v128 {
  return swap
    ? i32x4(0x00010203, 0x04050607, 0x08090a0b, 0x0c0d0e0f)
    : i32x4(0x03020100, 0x07060504, 0x0b0a0908, 0x0f0e0d0c);
}

function store(at: usize, sum: v128, order: v128): void {
  v128.store(at, i8x16.swizzle(sum, order));
}

export function sumSamples(
  weights: usize,
  rows: usize,
  count: i32,
  sums: usize,
  pitch: usize,
  length: i32,
  swap: bool,
): void {
  const order = byteOrder(swap);
  const end = rows + <usize>count * 4;
  for (let at: usize = 0; at < <usize>length * 4; at += 32) {
    let a0 = f32x4.splat(0);
    let a1 = a0;
    let b0 = a0;
    let b1 = a0;
    let c0 = a0;
    let c1 = a0;
    let d0 = a0;
    let d1 = a0;
    let four = weights;
    let term = rows;
    do {
      const row = load<usize>(term) + at;
      const low = v128.load(row);
      const high = v128.load(row, 16);
      let weight = v128.load32_splat(four);
      a0 = f32x4.add(a0, f32x4.mul(weight, low));
      a1 = f32x4.add(a1, f32x4.mul(weight, high));
      weight = v128.load32_splat(four, 4);
      b0 = f32x4.add(b0, f32x4.mul(weight, low));
      b1 = f32x4.add(b1, f32x4.mul(weight, high));
      weight = v128.load32_splat(four, 8);
      c0 = f32x4.add(c0, f32x4.mul(weight, low));
      c1 = f32x4.add(c1, f32x4.mul(weight, high));
      weight = v128.load32_splat(four, 12);
      d0 = f32x4.add(d0, f32x4.mul(weight, low));
      d1 = f32x4.add(d1, f32x4.mul(weight, high));
      four += 16;
      term += 4;
    } while (term < end);
    const to = sums + at;
    store(to, a0, order);
    store(to + 16, a1, order);
    store(to + pitch, b0, order);
    store(to + pitch + 16, b1, order);
    store(to + 2 * pitch, c0, order);
    store(to + 2 * pitch + 16, c1, order);
    store(to + 3 * pitch, d0, order);
    store(to + 3 * pitch + 16, d1, order);
  }
}

/** Keeps one lane's sums from `low` to `high`. */
export function bound(sums: usize, length: i32, low: f32, high: f32, swap: bool): void {
  const order = byteOrder(swap);
  for (let at = sums, end = sums + 4 * <usize>length; at < end; at += 16)
    store(at, f32x4.pmin(f32x4.pmax(v128.load(at), f32x4.splat(low)), f32x4.splat(high)), order);
}

/** Here `rows` leads to lists of breakpoints (row-cache.ts). `changes` has four float64 changes of slope for each sample. */
export function addBreakpoints(weights: usize, rows: usize, count: i32, changes: usize): void {
  for (let n: usize = 0; n < <usize>count; n++) {
    const ab = f64x2.promote_low_f32x4(v128.load64_zero(weights + 16 * n));
    const cd = f64x2.promote_low_f32x4(v128.load64_zero(weights + 16 * n, 8));
    let breakpoint = load<usize>(rows + 4 * n);
    const end = breakpoint + 16 * load<usize>(breakpoint, 12);
    do {
      const change = v128.load64_splat(breakpoint);
      const at = changes + (load<usize>(breakpoint, 8) << 5);
      v128.store(at, f64x2.add(v128.load(at), f64x2.mul(ab, change)));
      v128.store(at, f64x2.add(v128.load(at, 16), f64x2.mul(cd, change)), 16);
      breakpoint += 16;
    } while (breakpoint < end);
  }
}

function take(at: usize): v128 {
  const change = v128.load(at);
  v128.store(at, f64x2.splat(0));
  return change;
}

/** Two lanes' next two samples, as a0 b0 and a1 b1, become a0 a1 b0 b1. */
function paired(first: v128, second: v128): v128 {
  return v128.shuffle<f32>(f32x4.demote_f64x2_zero(first), f32x4.demote_f64x2_zero(second), 0, 4, 1, 5);
}

/** Sums the changes twice along the trace, and leaves them 0. */
export function sumChanges(changes: usize, sums: usize, pitch: usize, length: i32, swap: bool): void {
  const order = byteOrder(swap);
  let slopeAB = f64x2.splat(0);
  let slopeCD = slopeAB;
  let ab = slopeAB;
  let cd = slopeAB;
  for (let at = changes, to = sums, end = sums + 4 * <usize>length; to < end; at += 128, to += 16) {
    const earlyAB = paired(
      (ab = f64x2.add(ab, (slopeAB = f64x2.add(slopeAB, take(at))))),
      (ab = f64x2.add(ab, (slopeAB = f64x2.add(slopeAB, take(at + 32))))),
    );
    const earlyCD = paired(
      (cd = f64x2.add(cd, (slopeCD = f64x2.add(slopeCD, take(at + 16))))),
      (cd = f64x2.add(cd, (slopeCD = f64x2.add(slopeCD, take(at + 48))))),
    );
    const lateAB = paired(
      (ab = f64x2.add(ab, (slopeAB = f64x2.add(slopeAB, take(at + 64))))),
      (ab = f64x2.add(ab, (slopeAB = f64x2.add(slopeAB, take(at + 96))))),
    );
    const lateCD = paired(
      (cd = f64x2.add(cd, (slopeCD = f64x2.add(slopeCD, take(at + 80))))),
      (cd = f64x2.add(cd, (slopeCD = f64x2.add(slopeCD, take(at + 112))))),
    );
    store(to, v128.shuffle<f64>(earlyAB, lateAB, 0, 2), order);
    store(to + pitch, v128.shuffle<f64>(earlyAB, lateAB, 1, 3), order);
    store(to + 2 * pitch, v128.shuffle<f64>(earlyCD, lateCD, 0, 2), order);
    store(to + 3 * pitch, v128.shuffle<f64>(earlyCD, lateCD, 1, 3), order);
  }
}
