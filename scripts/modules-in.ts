import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

/** The default export of each file in a folder, in the order of their names. */
export function modulesIn<Module>(folder: string): Module[] {
  const load = createRequire(__filename);
  return readdirSync(folder)
    .sort()
    .map((name) => (load(join(folder, name)) as { default: Module }).default);
}
