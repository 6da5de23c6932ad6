import { chmodSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { bundle } from './bundle';

export async function writeEntryPoints(): Promise<void> {
  // The command is the loader itself, as each further file costs a millisecond to find.
  await bundle({
    entryPoints: ['src/loader.ts'],
    outfile: 'dist/usp.js',
    banner: { js: '#!/usr/bin/env node' },
    footer: { js: 'if (require.main === module) void module.exports.bundle.main(process.argv.slice(2));' },
  });
  chmodSync('dist/usp.js', 0o755);
  // Each name is spelt out, since that is how Node finds the named exports of a CommonJS module for `import`.
  const loader = createRequire(resolve('dist/usp.js'))('./usp.js') as typeof import('../../src/loader');
  const names = Object.keys(loader.bundle.api).map((name) => `exports.${name} = api.${name};\n`);
  writeFileSync('dist/index.js', `const { api } = require('./usp.js').bundle;\n${names.join('')}`);
  // usp/core is built for a browser, so any use of Node in it fails the build.
  for (const [format, outfile] of [
    ['esm', 'dist/core.mjs'],
    ['cjs', 'dist/core.js'],
  ] as const)
    await bundle({
      entryPoints: ['src/library/index.ts'],
      platform: 'browser',
      target: 'es2023',
      define: {},
      format,
      outfile,
    });
}
