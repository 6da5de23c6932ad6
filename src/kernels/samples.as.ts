// AssemblyScript: four-byte samples to IEEE floats, four at a time.

// V8 would rebuild a vector constant on every turn of a loop; one made from a variable stays in its register.
// eslint-disable-next-line prefer-const
export let zero: i32 = 0;

function lanes(word: i32): v128 {
  return i32x4.splat(word + zero);
}

function byteOrder(swap: bool): v128 {
  return v128.xor(i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), lanes(swap ? 0x03030303 : 0));
}

/** Returns 1 if an IBM value was too large for float32. */
export function convert(from: usize, to: usize, count: i32, ibm: bool, swapIn: bool, swapOut: bool): i32 {
  // The last vector overlaps the one before it, rather than running past the trace.
  const last = ((<usize>count) << 2) - 16;
  if (!ibm) {
    const order = byteOrder(swapIn != swapOut);
    for (let at: usize = 0; at < last; at += 16) v128.store(to + at, i8x16.swizzle(v128.load(from + at), order));
    v128.store(to + last, i8x16.swizzle(v128.load(from + last), order));
    return 0;
  }
  const orderIn = byteOrder(swapIn);
  const orderOut = byteOrder(swapOut);
  const fractionBits = lanes(0xffffff);
  const exponentBits = lanes(0x7f000000);
  const signBit = lanes(0x80000000);
  const bias = lanes(13 << 23);
  let largest = lanes(0);
  for (let at: usize = 0; ; at = min(at + 16, last)) {
    const words = i8x16.swizzle(v128.load(from + at), orderIn);
    // fraction × 2^(4e − 280), in two equal steps, which round only once and never leave float32's range early.
    const step = i16x8.sub_sat_u(v128.and(words, exponentBits), bias);
    const size = f32x4.mul(f32x4.mul(f32x4.convert_i32x4_s(v128.and(words, fractionBits)), step), step);
    largest = i32x4.max_s(largest, size);
    v128.store(to + at, i8x16.swizzle(v128.or(size, v128.and(words, signBit)), orderOut));
    if (at == last) break;
  }
  return v128.any_true(i32x4.eq(largest, i32x4.splat(0x7f800000))) ? 1 : 0;
}
