// The viewer's picture in the docs: the sample picks, with one digit mistyped.
import { spawn } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { LAPTOP, launchChromium, visit } from './chromium';

export async function drawViewer(folder: string, picture: string): Promise<void> {
  const mistyped = readFileSync('samples/picks.tdfn', 'utf8').replace('1712 2433', '1712 2833');
  writeFileSync(join(folder, 'picks.tdfn'), mistyped);
  const browser = await launchChromium();
  const words = [resolve('dist/usp.js'), 'view', '-Npicks.tdfn', '-Omended.tdfn', '--no-open'];
  const server = spawn(process.execPath, words, { cwd: folder, stdio: ['ignore', 'pipe', 'ignore'] });
  try {
    const page = await browser.newPage(LAPTOP);
    await visit(page, server);
    await page.screenshot({ path: picture });
  } finally {
    server.kill();
    await browser.close();
  }
}
