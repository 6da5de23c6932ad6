// Starts the WebAssembly kernels, and holds the memory in which they work on batches.
import { wasm } from '#embedded';

// A compiled kernel and the memory that it works in.

export interface WasmInstance<Exports> {
  buffer: ArrayBuffer;
  exports: Exports;
}

/** Undefined without SIMD, or without address space, as under `ulimit -v`. */
export function startWasm<Exports>(code: Uint8Array | undefined, size: number): WasmInstance<Exports> | undefined {
  if (!code) return undefined;
  try {
    const memory = new WebAssembly.Memory({ initial: Math.ceil(size / 2 ** 16) });
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(code), { env: { memory } });
    return { buffer: memory.buffer, exports: exports as Exports };
  } catch {
    return undefined;
  }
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

/** Null where WebAssembly cannot run, as under `ulimit -v`; plain JavaScript then does the work. */
function arena(): WebAssembly.Memory | null {
  if (memory === undefined) {
    // The extra page lets a kernel load a whole vector at the end of the last slot.
    const pages = LARGE.end / PAGE_BYTES + 1;
    try {
      memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    } catch {
      memory = null;
    }
  }
  return memory;
}

/** Uninitialised bytes: in the arena when they fit a free slot. */
export function allocate(length: number): Buffer {
  const buffer = length <= SLOT_BYTES ? arena()?.buffer : undefined;
  const offset = buffer && ((length <= SMALL.bytes ? SMALL.free.pop() : undefined) ?? LARGE.free.pop());
  return buffer && offset !== undefined ? Buffer.from(buffer, offset, length) : Buffer.allocUnsafeSlow(length);
}

export function inArena(bytes: ArrayBufferView): boolean {
  return bytes.buffer === memory?.buffer;
}

export function release(bytes: Buffer): void {
  if (inArena(bytes)) (bytes.byteOffset < SMALL.end ? SMALL : LARGE).free.push(bytes.byteOffset);
}

/** The exports of NAME.as.ts, compiled at first use; call it only with bytes that are `inArena`. */
export function arenaKernel<Exports>(name: string): () => Exports | undefined {
  let exports: Exports | null | undefined;
  return () => {
    try {
      const imports = { env: { memory: arena() as WebAssembly.Memory } };
      exports ??= new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(wasm[name], 'base64')), imports)
        .exports as Exports;
    } catch {
      // A processor without SIMD.
      exports = null;
    }
    return exports ?? undefined;
  };
}
