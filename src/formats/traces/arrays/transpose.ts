// Where the samples do not run fastest, each trace is spread over the file, so the array is turned once, a block at a time.
import type { Host } from '../../../core/host';
import { platform, type RandomAccess } from '../../../core/platform';
import { SpillBuffer } from '../../../core/spill-buffer';

const BLOCK_BYTES = 2 ** 23;
/** Rows that are turned together, so that both sides stay in the cache. */
const TILE = 16;

type Units = Uint8Array | Uint32Array;

/** `from` has `rows` rows of `columns` values, each `width` units long. */
function turn(from: Units, to: Units, rows: number, columns: number, width: number): void {
  for (let top = 0; top < rows; top += TILE) {
    const end = Math.min(rows, top + TILE);
    for (let column = 0; column < columns; column++) {
      for (let unit = 0; unit < width; unit++) {
        for (let row = top; row < end; row++)
          to[(column * rows + row) * width + unit] = from[(row * columns + column) * width + unit];
      }
    }
  }
}

/** Where a trace that is counted with the last axis fastest comes when the first is fastest. */
function slotOf(trace: number, sizes: readonly number[]): number {
  let slot = 0;
  let rest = trace;
  for (let axis = sizes.length - 1; axis >= 0; axis--) {
    slot = slot * sizes[axis] + (rest % sizes[axis]);
    rest = Math.floor(rest / sizes[axis]);
  }
  return slot;
}

/** How an array is stored whose traces are not in a row: as `slabs` of (samples, `width`). */
export interface Scattering {
  slabs: number;
  width: number;
  /** In Fortran's order, the sizes of the axes besides the samples', as NumPy lists them. */
  columnMajor?: readonly number[];
}

/** The same values in C's order, with the samples' axis last. */
export async function transposed(
  values: RandomAccess,
  { slabs, width, columnMajor: sizes = [] }: Scattering,
  samples: number,
  valueBytes: number,
  host: Host,
): Promise<RandomAccess & { close(): void }> {
  const rowBytes = samples * valueBytes;
  const total = slabs * width * rowBytes;
  const perBlock = Math.min(width, Math.ceil(BLOCK_BYTES / rowBytes));
  const [read, turned] = [0, 1].map(() => new Uint8Array(perBlock * rowBytes));
  const unit = valueBytes % 4 === 0 ? 4 : 1;
  const [from, to] = [read, turned].map((bytes) => (unit === 4 ? new Uint32Array(bytes.buffer) : bytes));
  const store = new SpillBuffer(total <= BLOCK_BYTES + rowBytes ? total : 0);
  const progress = host.progress('reordering', total);
  try {
    for (let start = 0; start < total; start += width * rowBytes) {
      for (let first = 0; first < width; first += perBlock) {
        const count = Math.min(perBlock, width - first);
        const run = count * valueBytes;
        if (count === width) values.readSync(read, 0, read.length, start);
        else
          for (let sample = 0; sample < samples; sample++)
            values.readSync(read, sample * run, run, start + (sample * width + first) * valueBytes);
        turn(from, to, samples, count, valueBytes / unit);
        store.append(turned, 0, count * rowBytes);
        progress(store.length);
        if (store.length % BLOCK_BYTES < count * rowBytes) await platform.pause();
      }
    }
  } catch (error) {
    store.close();
    throw error;
  }
  const readByTrace: RandomAccess['readSync'] = (into, at, length, position) => {
    for (let done = 0; done < length;) {
      const within = (position + done) % rowBytes;
      const slot = slotOf(Math.floor((position + done) / rowBytes), sizes);
      done += store.readSync(into, at + done, Math.min(length - done, rowBytes - within), slot * rowBytes + within);
    }
    return length;
  };
  return { readSync: sizes.length <= 1 ? store.readSync.bind(store) : readByTrace, close: () => store.close() };
}
