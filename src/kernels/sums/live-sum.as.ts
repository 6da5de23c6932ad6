// AssemblyScript: adds a trace to sums, and counts its samples that are not 0. live-sum.ts is its plain twin.

/** `count` is a multiple of 4. */
export function add(trace: usize, sums: usize, folds: usize, count: i32): void {
  for (const end = trace + ((<usize>count) << 2); trace < end; trace += 16, sums += 32, folds += 16) {
    const four = v128.load(trace);
    v128.store(folds, i32x4.sub(v128.load(folds), f32x4.ne(four, f32x4.splat(0))));
    v128.store(sums, f64x2.add(v128.load(sums), f64x2.promote_low_f32x4(four)));
    v128.store(sums, f64x2.add(v128.load(sums, 16), f64x2.promote_low_f32x4(v128.load64_zero(trace, 8))), 16);
  }
}
