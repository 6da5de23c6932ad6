// Large packages that few runs need are bundled apart, since every run pays for the size of the main bundle.
import type { Plugin } from 'esbuild';
import { bundle } from './bundle';

/** The packages, by the names of their assets. */
export const PARTS: Readonly<Record<string, string>> = {
  'proj4.js': 'proj4',
  'epsg.js': '#epsg',
  'geotiff.js': 'geotiff',
  'ora.js': 'ora',
  'png.js': 'fast-png',
  'resvg.js': '@resvg/resvg-wasm',
  'yargs.js': 'yargs',
  'workers.js': '#workers',
};

export async function bundleParts(): Promise<void> {
  for (const [name, path] of Object.entries(PARTS)) {
    const contents = `import * as all from '${path}'; module.exports = { ...all, __esModule: true };`;
    await bundle({ stdin: { contents, resolveDir: '.' }, outfile: `dist/assets/${name}` });
  }
}

/** Puts in each package's place a module that loads its asset. */
export const partsAsAssets: Plugin = {
  name: 'parts-as-assets',
  setup(builder) {
    builder.onResolve({ filter: new RegExp(`^(${Object.values(PARTS).join('|')})$`) }, ({ path }) => ({
      path: Object.keys(PARTS).find((name) => PARTS[name] === path),
      namespace: 'part',
    }));
    builder.onLoad({ filter: /./, namespace: 'part' }, ({ path }) => ({
      contents: `const text = String(require('./src/node/self').readAsset('${path}'));
        const names = ['module', 'require', '__filename'];
        require('node:vm').compileFunction(text, names, { filename: '${path}' })(module, requireOfNode, __filename);`,
      resolveDir: '.',
    }));
  },
};
