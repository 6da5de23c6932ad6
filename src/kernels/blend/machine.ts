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
