// Where this usp is installed: as a package, or as the standalone binary.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Whether this is the standalone binary, in which Node and usp are one file. */
export function isStandalone(): boolean {
  return __filename === process.execPath;
}

/** The words that start this same usp again, with full paths, whatever is on PATH. */
export function selfCommand(): string[] {
  return isStandalone() ? [process.execPath] : [process.execPath, join(dirname(__filename), 'usp.js')];
}

/** The name that usp was started by, which is a link's own name rather than its target's. */
export function invokedName(): string {
  const path = isStandalone() ? process.argv0 : (process.argv[1] ?? '');
  return path.replace(/^.*[/\\]/, '').replace(/\.(exe|js)$/i, '');
}

/** Each of these has a code cache of the functions that it runs. The first one's serves every other command. */
export const CACHED_COMMANDS = ['miror', 'convert', 'maip2', 'gather', 'vi3d', 'mapextract', 'mxcvel'] as const;

// Large files that few runs need stay out of the bundle, which every run reads.

/** One of the files that scripts/build/assets.ts lists. */
export function readAsset(name: string): Buffer {
  if (isStandalone()) return Buffer.from(process.getBuiltinModule('node:sea').getAsset(name));
  return readFileSync(join(dirname(__filename), 'assets', name));
}
