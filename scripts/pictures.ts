// Makes the pictures of the README, which are the demo's own, and those of the recipes, by the commands that they show.
import { execFileSync } from 'node:child_process';
import { copyFileSync, cpSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { shellBlocks } from './reference/examples';
import { runScript } from './run-script';
import { drawViewer } from './view-picture';

/** For each page: the files that its commands draw, and their names in docs/images where those differ. */
const RECIPES: Readonly<Record<string, readonly (readonly [drawn: string, kept?: string])[]>> = {
  'shots-to-stack': [['folded-picks.png'], ['folded-time.png'], ['folded-depth.png']],
  'picks-to-depth': [['picks.png'], ['rms.png'], ['depth.png']],
  'stack-to-depth': [['stack-time.png'], ['stack-depth.png'], ['horizon-depth.png']],
  'horizon-to-wells': [['misties.png'], ['reservoir.png'], ['depth-error.png']],
  'cube-to-qgis': [['v2500.png', 'map.png']],
  'surfaces-to-model': [['salt-layers.png'], ['salt-top-map.png'], ['salt-flooded.png']],
  'section-to-model': [['section-sharp.png'], ['section-smooth.png']],
  chores: [['overlay.png'], ['agc.png']],
  navigation: [['navigation.png']],
  velan: [['velan.png']],
};

function followRecipe(page: string, folder: string): void {
  cpSync('samples', join(folder, 'samples'), { recursive: true });
  const script = shellBlocks('.', `docs/${page}.md`).map(({ text }) => text);
  const env = { ...process.env, NODE: process.execPath, USP: resolve('dist/usp.js') };
  const start = 'set -e; usp() { "$NODE" "$USP" "$@"; }';
  execFileSync('bash', ['-c', [start, ...script].join('\n')], { cwd: folder, env, stdio: 'pipe' });
  for (const [drawn, kept = drawn] of RECIPES[page]) copyFileSync(join(folder, drawn), join('docs/images', kept));
}

runScript(async () => {
  const folder = mkdtempSync(join(tmpdir(), 'usp-pictures-'));
  try {
    execFileSync(process.execPath, ['dist/usp.js', 'demo', folder]);
    mkdirSync('docs/images', { recursive: true });
    for (const name of ['geometry.png', 'velocity.png', 'salt.png'])
      copyFileSync(join(folder, name), join('docs/images', name));
    for (const page of Object.keys(RECIPES)) followRecipe(page, join(folder, page));
    await drawViewer(folder, 'docs/images');
  } finally {
    rmSync(folder, { recursive: true });
  }
});
