// AssemblyScript: the first float of a trace that lies in a band, a block at a time, with the range of those seen.

const BLOCK: i32 = 64;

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

// Each byte order is a type, so that it is compiled to loops of its own, with no test or range check for each vector.
type BigEndian = i32;
type LittleEndian = u32;

function floatsAt<Order>(at: usize): v128 {
  const words = v128.load(at);
  return isSigned<Order>() ? i8x16.swizzle(words, v128(3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12)) : words;
}

function blockHolds<Order>(block: usize, lows: v128, highs: v128): bool {
  let found = i32x4.splat(0);
  for (let at = block; at < block + 4 * BLOCK; at += 16) {
    const values = floatsAt<Order>(at);
    found = v128.or(found, v128.and(f32x4.ge(values, lows), f32x4.le(values, highs)));
  }
  return v128.any_true(found);
}

/** How many samples from either end hold no match, in whole blocks. */
function skipBlocks<Order>(trace: usize, count: i32, low: f32, high: f32, reverse: bool): i32 {
  const lows = f32x4.splat(low);
  const highs = f32x4.splat(high);
  const above = i32x4.splat(0x7f800000 + zero);
  const below = i32x4.splat(0xff800000 + zero);
  let smallest = above;
  let largest = below;
  let done = 0;
  for (; done < count && count >= BLOCK; done += BLOCK) {
    // The last block overlaps the one before it, rather than running past the trace.
    done = min(done, count - BLOCK);
    const block = trace + ((<usize>(reverse ? count - BLOCK - done : done)) << 2);
    let bottom = above;
    let top = below;
    for (let at = block; at < block + 4 * BLOCK; at += 128) {
      const a = floatsAt<Order>(at);
      const b = floatsAt<Order>(at + 16);
      const c = floatsAt<Order>(at + 32);
      const d = floatsAt<Order>(at + 48);
      const e = floatsAt<Order>(at + 64);
      const f = floatsAt<Order>(at + 80);
      const g = floatsAt<Order>(at + 96);
      const h = floatsAt<Order>(at + 112);
      // pmin and pmax keep their first operand when the second is NaN, so the first must never be a sample.
      bottom = f32x4.pmin(f32x4.pmin(f32x4.pmin(f32x4.pmin(bottom, a), b), c), d);
      top = f32x4.pmax(f32x4.pmax(f32x4.pmax(f32x4.pmax(top, a), b), c), d);
      bottom = f32x4.pmin(f32x4.pmin(f32x4.pmin(f32x4.pmin(bottom, e), f), g), h);
      top = f32x4.pmax(f32x4.pmax(f32x4.pmax(f32x4.pmax(top, e), f), g), h);
    }
    // Most blocks lie wholly to one side of the band, and need no closer look.
    const near = v128.any_true(v128.and(f32x4.ge(top, lows), f32x4.le(bottom, highs)));
    if (near && blockHolds<Order>(block, lows, highs)) break;
    smallest = f32x4.pmin(smallest, bottom);
    largest = f32x4.pmax(largest, top);
  }
  smallest = f32x4.pmin(smallest, v128.shuffle<f32>(smallest, smallest, 2, 3, 0, 1));
  largest = f32x4.pmax(largest, v128.shuffle<f32>(largest, largest, 2, 3, 0, 1));
  least = min(f32x4.extract_lane(smallest, 0), f32x4.extract_lane(smallest, 1));
  greatest = max(f32x4.extract_lane(largest, 0), f32x4.extract_lane(largest, 1));
  return done;
}

/** The index of the first match from either end, or −1. */
export function search(trace: usize, count: i32, swap: bool, low: f32, high: f32, reverse: bool): i32 {
  let done = swap
    ? skipBlocks<BigEndian>(trace, count, low, high, reverse)
    : skipBlocks<LittleEndian>(trace, count, low, high, reverse);
  // One at a time: the block that holds a match, or a trace that is shorter than a block.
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
