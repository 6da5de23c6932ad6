// Makes the README's pictures, which are the demo's own.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runScript } from './run-script';
import { drawViewer } from './view-picture';

runScript(async () => {
  const folder = mkdtempSync(join(tmpdir(), 'usp-pictures-'));
  try {
    execFileSync(process.execPath, ['dist/usp.js', 'demo', folder]);
    mkdirSync('docs/images', { recursive: true });
    for (const name of ['geometry.png', 'velocity.png', 'salt.png'])
      copyFileSync(join(folder, name), join('docs/images', name));
    await drawViewer(folder, 'docs/images/view.png');
  } finally {
    rmSync(folder, { recursive: true });
  }
});
