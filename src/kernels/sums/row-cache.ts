// Rows in a kernel's memory, as samples or as the breakpoints of straight lines.

// A row that is straight between a few breakpoints, as picks are, can be summed by its changes of slope alone.

/** A float64 change of slope, the int32 sample that it leads to, and in the first breakpoint the int32 count of them. */
export const BREAKPOINT_BYTES = 16;

/** How far a sample may lie from the straight line, relative to itself: a few roundings of a float32. */
const TOLERANCE = 3e-7;
/** Summing slopes would lose the digits of values that are much smaller than others in their row. */
const SPREAD = 1e3;

/** The furthest sample that a straight line from sample `from` reaches, or −1 at a value that is out of bounds. */
function straightTo(row: Float32Array, from: number): number {
  const least = row[0] / SPREAD;
  const most = row[0] * SPREAD;
  let low = -Infinity;
  let high = Infinity;
  for (let to = from + 1; to < row.length; to++) {
    const value = row[to];
    if (!(value > least && value < most)) return -1;
    const perSample = 1 / (to - from);
    const slope = (value - row[from]) * perSample;
    if (slope < low || slope > high) return to - 1;
    const slack = TOLERANCE * value * perSample;
    if (slope - slack > low) low = slope - slack;
    if (slope + slack < high) high = slope + slack;
  }
  return row.length - 1;
}

/** Lists at `at` the changes that give `row` when summed twice, and counts them; 0 past `limit` or if out of bounds. */
export function listBreakpoints(row: Float32Array, limit: number, memory: DataView, at: number): number {
  for (let count = 0, from = -1, previous = 0; count < limit; count++) {
    const to = from < 0 ? 0 : straightTo(row, from);
    if (to < 0) break;
    const slope = from < 0 ? row[0] : (row[to] - row[from]) / (to - from);
    memory.setFloat64(at + BREAKPOINT_BYTES * count, slope - previous, true);
    memory.setInt32(at + BREAKPOINT_BYTES * count + 8, from + 1, true);
    memory.setInt32(at + 12, count + 1, true);
    if (to === row.length - 1) return count + 1;
    previous = slope;
    from = to;
  }
  return 0;
}

export interface Rows {
  count: number;
  length: number;
  read(row: number, into: Float32Array): void;
}

/** Rows are all kept if they fit the first size; otherwise those in use take turns in the second. */
const WHOLE_BYTES = 48 * 2 ** 20;
const CACHE_BYTES = 32 * 2 ** 20;
/** With more breakpoints than this, in all or for its length, a row is summed faster or more exactly by its samples. */
const MAX_BREAKPOINTS = 512;
const SAMPLES_A_BREAKPOINT = 8;
/** In place of the address of a row's breakpoints. */
const TOO_MANY = 1;

/** An odd number of cache lines, so that successive rows do not compete for one cache set. */
export const padded = (bytes: number): number => 64 * (Math.ceil(bytes / 64) | 1);

export function cacheShape({ count, length }: Rows): { slots: number; breakpointLimit: number; bytes: number } {
  const breakpointLimit = Math.min(MAX_BREAKPOINTS, Math.floor(length / SAMPLES_A_BREAKPOINT));
  const slotBytes = padded(4 * length) + BREAKPOINT_BYTES * breakpointLimit;
  const slots = count * slotBytes <= WHOLE_BYTES ? count : Math.ceil(CACHE_BYTES / slotBytes);
  return { slots, breakpointLimit, bytes: slots * slotBytes };
}

/** Rows in a kernel's memory, each read when first used. Many rows take turns in it. */
export class RowCache {
  readonly slots: number;
  readonly #breakpointLimit: number;
  readonly #rowPitch: number;
  readonly #view: DataView;
  /** For each row, the addresses of its samples and of its list of breakpoints, or 0. */
  readonly #samplesAt: Uint32Array;
  readonly #breakpointsAt: Uint32Array;
  readonly #loaded: number[] = [];
  #nextList: number = 0;

  constructor(
    private readonly rows: Rows,
    private readonly buffer: ArrayBuffer,
    private readonly start: number,
  ) {
    ({ slots: this.slots, breakpointLimit: this.#breakpointLimit } = cacheShape(rows));
    this.#rowPitch = padded(4 * rows.length);
    this.#view = new DataView(buffer);
    this.#samplesAt = new Uint32Array(rows.count);
    this.#breakpointsAt = new Uint32Array(rows.count);
    this.#empty();
  }

  /** Gives the addresses of the samples of `count` rows, which hold until the next call. */
  findSamples(ids: Uint32Array, first: number, count: number, addresses: Uint32Array): void {
    this.#makeRoom(count);
    const known = this.#samplesAt;
    for (let n = 0; n < count; n++) addresses[n] = known[ids[first + n]] || this.#load(ids[first + n]);
  }

  /** The same for their lists of breakpoints, unless one has too many. */
  findBreakpoints(ids: Uint32Array, first: number, count: number, addresses: Uint32Array): boolean {
    this.#makeRoom(count);
    const known = this.#breakpointsAt;
    for (let n = 0; n < count; n++) {
      const address = known[ids[first + n]] || this.#list(ids[first + n]);
      if (address === TOO_MANY) return false;
      addresses[n] = address;
    }
    return true;
  }

  #makeRoom(count: number): void {
    if (this.slots < this.rows.count && this.#loaded.length + count > this.slots) this.#empty();
  }

  #empty(): void {
    for (const row of this.#loaded.splice(0)) this.#samplesAt[row] = this.#breakpointsAt[row] = 0;
    this.#nextList = this.start + this.slots * this.#rowPitch;
  }

  #load(row: number): number {
    const address = this.start + this.#loaded.length * this.#rowPitch;
    this.rows.read(row, new Float32Array(this.buffer, address, this.rows.length));
    this.#loaded.push(row);
    this.#samplesAt[row] = address;
    return address;
  }

  #list(row: number): number {
    const samples = new Float32Array(this.buffer, this.#samplesAt[row] || this.#load(row), this.rows.length);
    const address = this.#nextList;
    const count = listBreakpoints(samples, this.#breakpointLimit, this.#view, address);
    this.#nextList += BREAKPOINT_BYTES * count;
    this.#breakpointsAt[row] = count > 0 ? address : TOO_MANY;
    return this.#breakpointsAt[row];
  }
}
