// Loads the bundle from V8's code cache. Another version of Node rejects the cache and simply compiles the source.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { CACHED_COMMANDS, invokedName, isStandalone } from './node/self';

/** A file beside this one, or a view of the same file inside the standalone binary. */
function read(name: string): Buffer {
  if (!isStandalone()) return readFileSync(join(__dirname, name));
  return Buffer.from(process.getBuiltinModule('node:sea').getRawAsset(name) as ArrayBuffer);
}

function readCache(): Buffer | undefined {
  const command = CACHED_COMMANDS.find((name) => name === process.argv[2] || name === invokedName());
  try {
    return read(`${command ?? CACHED_COMMANDS[0]}.cache`);
  } catch {
    return undefined;
  }
}

const filename = isStandalone() ? __filename : join(__dirname, 'bundle.js');
const script = new Script(read('bundle.js').toString('latin1'), { filename, cachedData: readCache() });
const loaded = { exports: {} as typeof import('./bundle') };
(script.runInThisContext() as (...args: unknown[]) => void)(loaded, require, filename);

export const bundle: typeof import('./bundle') = loaded.exports;
