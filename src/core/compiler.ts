// Before version 24, Node can hang as it exits: V8's background compiler waits for a garbage collection, while the
// main thread, which would run it, waits for the compiler (nodejs/node#54918).

/** As much of Node as is needed. `usp/core` has none of its types, and may be in a browser. */
interface NodeProcess {
  versions?: { node?: string };
  execArgv: string[];
  getBuiltinModule(name: 'node:v8'): { setFlagsFromString(flags: string): void };
  getBuiltinModule(name: 'node:vm'): { runInThisContext(code: string): unknown };
}

const FIRST_SOUND_NODE = 24;
const NATIVES = 'allow-natives-syntax';

/** Call it when a run is over. V8's own wait lets the compiler allocate meanwhile, which Node's does not. */
export function letCompilerFinish(): void {
  const node = (globalThis as { process?: unknown }).process as NodeProcess | undefined;
  if (!node || !(parseInt(node.versions?.node ?? '') < FIRST_SOUND_NODE)) return;
  try {
    const { setFlagsFromString } = node.getBuiltinModule('node:v8');
    setFlagsFromString(`--${NATIVES}`);
    try {
      node.getBuiltinModule('node:vm').runInThisContext('%WaitForBackgroundOptimization()');
    } finally {
      if (!node.execArgv.includes(`--${NATIVES}`)) setFlagsFromString(`--no-${NATIVES}`);
    }
  } catch {
    // Another runtime that calls itself Node has neither the function nor the fault.
  }
}
