// Written by scripts/build/generated.ts.

declare module '#builtins' {
  export const commands: Record<string, () => unknown>;
}

declare module '#epsg' {
  /** A line for each code, with its PROJ string; deflated, and in base64. */
  export const epsg: string;
}

declare module '#plugins' {
  export function plugins(): ((registry: import('./core/registry').Registry) => void)[];
}

declare module '#wasm' {
  /** Base64 WebAssembly of each NAME.as.ts. */
  export const wasm: Record<string, string>;
}

declare module '#workers' {
  /** The script of a thread for each NAME.task.ts. */
  export const workers: Record<string, string>;
}
