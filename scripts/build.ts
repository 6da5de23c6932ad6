import { mkdirSync, writeFileSync } from 'node:fs';
import { ASSETS, bundlePage, copyAssets } from './build/assets';
import { bundle, bundledFiles } from './build/bundle';
import { writeCodeCaches } from './build/code-cache';
import { writeEntryPoints } from './build/entry-points';
import { ASSEMBLY_COMPILER, writeGenerated } from './build/generated';
import { notices } from './build/notices';
import { bundleParts, partsAsAssets } from './build/parts';

async function build(): Promise<void> {
  mkdirSync('.build', { recursive: true });
  await writeGenerated();
  await bundle({
    entryPoints: ['src/bundle.ts'],
    outfile: 'dist/bundle.js',
    // The loader compiles this as one function, so that V8's code cache can be handed to it.
    banner: { js: '(function (module, require, __filename) { const requireOfNode = require;' },
    footer: { js: '})' },
    plugins: [partsAsAssets],
  });
  copyAssets();
  await bundleParts();
  await bundlePage();
  writeCodeCaches(process.execPath, 'dist');
  await writeEntryPoints();
  writeFileSync(
    'dist/THIRD-PARTY-NOTICES.txt',
    notices([...bundledFiles, ...Object.values(ASSETS), ASSEMBLY_COMPILER]),
  );
}

void build();
