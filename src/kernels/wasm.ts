// Starts the WebAssembly kernels, and holds the memory in which they work on batches.
import { wasm } from '#wasm';
import { latin1Bytes, newBytes } from '../core/bytes';
import { platform, type Bytes } from '../core/platform';

export interface WasmInstance<Exports> {
  buffer: ArrayBuffer;
  exports: Exports;
}

/** The exports of NAME.as.ts. Undefined on a processor without SIMD. */
function instantiate<Exports>(name: string, memory: WebAssembly.Memory): Exports | undefined {
  try {
    const code = new WebAssembly.Module(latin1Bytes(atob(wasm[name])) as Uint8Array<ArrayBuffer>);
    return new WebAssembly.Instance(code, { env: { memory } }).exports as Exports;
  } catch {
    return undefined;
  }
}

/** Undefined without address space, as under `ulimit -v`; plain JavaScript then does the work. */
function newMemory(bytes: number): WebAssembly.Memory | undefined {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch {
    return undefined;
  }
}

/** A kernel with a memory of its own. */
export function startWasm<Exports>(name: string, bytes: number): WasmInstance<Exports> | undefined {
  const own = newMemory(bytes);
  const exports = own && instantiate<Exports>(name, own);
  return own && exports && { buffer: own.buffer, exports };
}

// Batches live in one WebAssembly memory, so that SIMD kernels work on them where they lie.

/** Smaller batches spend their time waking the I/O threads, and larger writes make Linux look for huge pages. */
export const SLOT_BYTES = 2 ** 21;
const PAGE_BYTES = 2 ** 16;

const pool = (start: number, bytes: number, slots: number): { bytes: number; end: number; free: number[] } => ({
  bytes,
  end: start + slots * bytes,
  free: Array.from({ length: slots }, (_, slot) => start + (slots - 1 - slot) * bytes),
});

// Together they stay under the 32 MB of new buffers at which V8 would stop to collect garbage.
const SMALL = pool(0, 2 ** 19, 12);
const LARGE = pool(SMALL.end, SLOT_BYTES, 11);

let memory: WebAssembly.Memory | null | undefined;
/** The memory never grows, and asking it for its buffer is too slow to do for each trace. */
let arenaBuffer: ArrayBuffer | undefined;

function arena(): ArrayBuffer | undefined {
  // The extra page lets a kernel load a whole vector at the end of the last slot.
  if (memory === undefined) memory = newMemory(LARGE.end + PAGE_BYTES) ?? null;
  arenaBuffer ??= memory?.buffer;
  return arenaBuffer;
}

/** Uninitialised bytes: in the arena when they fit a free slot. */
export function allocate(length: number): Bytes {
  const buffer = length <= SLOT_BYTES ? arena() : undefined;
  const offset = buffer && ((length <= SMALL.bytes ? SMALL.free.pop() : undefined) ?? LARGE.free.pop());
  return buffer && offset !== undefined ? platform.view(buffer, offset, length) : newBytes(length);
}

export const hasArena = (): boolean => arena() !== undefined;

export function inArena(bytes: ArrayBufferView): boolean {
  return bytes.buffer === arenaBuffer;
}

export function release(bytes: ArrayBufferView): void {
  if (inArena(bytes)) (bytes.byteOffset < SMALL.end ? SMALL : LARGE).free.push(bytes.byteOffset);
}

/** The exports of NAME.as.ts, compiled at first use; call it only with bytes that are `inArena`. */
export function arenaKernel<Exports>(name: string): () => Exports | undefined {
  let exports: Exports | null | undefined;
  return () => {
    if (exports === undefined) exports = (memory && instantiate<Exports>(name, memory)) ?? null;
    return exports ?? undefined;
  };
}

/** Room for one trace's samples, in the arena if it can be, where they are decoded and swapped with SIMD. */
export function allocateSamples(count: number): Float32Array {
  const { buffer, byteOffset } = allocate(4 * count);
  return new Float32Array(buffer, byteOffset, count);
}
