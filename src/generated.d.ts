// Written by scripts/build/generated.ts.

declare module '#builtins' {
  export const commands: Record<string, () => import('./cli/options').Command>;
  export function plugins(): import('./core/registry').Plugin[];
}

declare module '#embedded' {
  /** Base64 WebAssembly of each NAME.as.ts. */
  export const wasm: Record<string, string>;
  /** Source text of each NAME.worker.ts. */
  export const workers: Record<string, string>;
}
