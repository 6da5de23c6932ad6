// AssemblyScript: each output sample as a weighted sum of successive input samples. taps.ts is its plain twin.

function product(weights: usize, samples: usize, at: usize, level: v128): v128 {
  return f32x4.mul(v128.load(weights + at), f32x4.sub(v128.load(samples + at), level));
}

/** `plan` has three integers for each output: its first sample, its first weight, and their count. */
export function apply(trace: usize, weights: usize, plan: usize, output: usize, count: i32): void {
  for (const end = output + ((<usize>count) << 2); output < end; output += 4, plan += 12) {
    const samples = trace + (load<usize>(plan) << 2);
    const row = weights + (load<usize>(plan, 4) << 2);
    const length = load<usize>(plan, 8);
    if (length < 4) {
      store<f32>(output, length == 0 ? 0 : load<f32>(samples));
      continue;
    }
    // The weights sum to 1, so taking the middle sample out and putting it back keeps a constant to the last bit.
    const level = v128.load32_splat(samples + (length << 1));
    let even = product(row, samples, 0, level);
    let odd = product(row, samples, 16, level);
    if (length == 24) {
      even = f32x4.add(f32x4.add(even, product(row, samples, 32, level)), product(row, samples, 64, level));
      odd = f32x4.add(f32x4.add(odd, product(row, samples, 48, level)), product(row, samples, 80, level));
    } else {
      for (let at: usize = 32; at < length << 2; at += 32) {
        even = f32x4.add(even, product(row, samples, at, level));
        odd = f32x4.add(odd, product(row, samples, at + 16, level));
      }
    }
    const four = f32x4.add(even, odd);
    const two = f32x4.add(four, f32x4.shuffle(four, four, 2, 3, 2, 3));
    store<f32>(output, f32x4.extract_lane(two, 0) + f32x4.extract_lane(two, 1) + f32x4.extract_lane(level, 0));
  }
}
