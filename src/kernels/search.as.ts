// AssemblyScript: the first float of a trace that lies in a band, sixteen at a time, with the range of those seen.

const BLOCK: i32 = 16;

let least: f32 = 0;
let greatest: f32 = 0;

/** The range of the last trace, NaN aside. It is whole only if `search` found nothing. */
export function lowest(): f32 {
  return least;
}

export function highest(): f32 {
  return greatest;
}

// V8 would rebuild a vector constant on every turn of a loop; one made from a variable stays in its register.
// eslint-disable-next-line prefer-const
export let zero: i32 = 0;

function inBand(values: v128, low: v128, high: v128): v128 {
  return v128.and(f32x4.ge(values, low), f32x4.le(values, high));
}

/** The index of the first match from either end, or −1. */
export function search(trace: usize, count: i32, swap: bool, low: f32, high: f32, reverse: bool): i32 {
  const lows = f32x4.splat(low);
  const highs = f32x4.splat(high);
  const above = i32x4.splat(0x7f800000 + zero);
  const below = i32x4.splat(0xff800000 + zero);
  const reversal = v128.xor(i8x16(3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12), i32x4.splat(zero));
  let smallest = above;
  let largest = below;
  let done = 0;
  for (; done + BLOCK <= count; done += BLOCK) {
    const at = trace + ((<usize>(reverse ? count - BLOCK - done : done)) << 2);
    let a = v128.load(at);
    let b = v128.load(at, 16);
    let c = v128.load(at, 32);
    let d = v128.load(at, 48);
    if (swap) {
      a = i8x16.swizzle(a, reversal);
      b = i8x16.swizzle(b, reversal);
      c = i8x16.swizzle(c, reversal);
      d = i8x16.swizzle(d, reversal);
    }
    // pmin and pmax keep their first operand when the second is NaN, so the first must never be a sample.
    const bottom = f32x4.pmin(f32x4.pmin(f32x4.pmin(f32x4.pmin(above, a), b), c), d);
    const top = f32x4.pmax(f32x4.pmax(f32x4.pmax(f32x4.pmax(below, a), b), c), d);
    // Most blocks lie wholly to one side of the band, and need no closer look.
    if (v128.any_true(v128.and(f32x4.ge(top, lows), f32x4.le(bottom, highs)))) {
      const front = v128.or(inBand(a, lows, highs), inBand(b, lows, highs));
      if (v128.any_true(v128.or(front, v128.or(inBand(c, lows, highs), inBand(d, lows, highs))))) break;
    }
    smallest = f32x4.pmin(smallest, bottom);
    largest = f32x4.pmax(largest, top);
  }
  least = min(
    min(f32x4.extract_lane(smallest, 0), f32x4.extract_lane(smallest, 1)),
    min(f32x4.extract_lane(smallest, 2), f32x4.extract_lane(smallest, 3)),
  );
  greatest = max(
    max(f32x4.extract_lane(largest, 0), f32x4.extract_lane(largest, 1)),
    max(f32x4.extract_lane(largest, 2), f32x4.extract_lane(largest, 3)),
  );
  // One at a time: the block that holds a match, or the samples left over.
  for (; done < count; done++) {
    const index = reverse ? count - 1 - done : done;
    const word = load<u32>(trace + ((<usize>index) << 2));
    const value = reinterpret<f32>(swap ? bswap<u32>(word) : word);
    if (value >= low && value <= high) return index;
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  return -1;
}
