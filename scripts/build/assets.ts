import { copyFileSync, mkdirSync } from 'node:fs';
import { parse } from 'node:path';
import { bundle } from './bundle';

const FONTS = 'node_modules/@expo-google-fonts/source-sans-3';

export const ASSETS: Readonly<Record<string, string>> = {
  'resvg.wasm': 'node_modules/@resvg/resvg-wasm/index_bg.wasm',
  'regular.ttf': `${FONTS}/400Regular/SourceSans3_400Regular.ttf`,
  'semibold.ttf': `${FONTS}/600SemiBold/SourceSans3_600SemiBold.ttf`,
};

const PAGE = 'src/viewer/page';

/** The viewer's page, by the names of its assets. */
export const PAGE_ASSETS: Readonly<Record<string, string>> = {
  'viewer.js': `${PAGE}/viewer.tsx`,
  'viewer-compute.js': `${PAGE}/compute.ts`,
  'viewer.css': `${PAGE}/viewer.css`,
  'viewer.svg': `${PAGE}/viewer.svg`,
};

/** Built for a browser, and kept out of the bundle that every run reads. */
export async function bundlePage(): Promise<void> {
  await bundle({
    entryPoints: Object.entries(PAGE_ASSETS).map(([name, path]) => ({ in: path, out: parse(name).name })),
    outdir: 'dist/assets',
    platform: 'browser',
    format: 'iife',
    target: 'es2023',
    define: {},
    loader: { '.svg': 'copy' },
  });
}

export function copyAssets(): void {
  mkdirSync('dist/assets', { recursive: true });
  for (const [name, path] of Object.entries(ASSETS)) copyFileSync(path, `dist/assets/${name}`);
}
