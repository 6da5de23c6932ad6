// The system's own Chromium, for the viewer's tests, its benchmark and its picture.
import type { ChildProcessByStdio } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Readable } from 'node:stream';
import { chromium, type Browser, type Page } from 'playwright-core';

export const LAPTOP = { viewport: { width: 1366, height: 768 } };

const QUIET = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--no-first-run',
  '--disable-quic',
  '--disable-gpu',
];

export function launchChromium(): Promise<Browser> {
  const executablePath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)))
    .find(existsSync);
  if (!executablePath) throw new Error('this needs Chromium on PATH (Debian: chromium)');
  return chromium.launch({ executablePath, args: QUIET });
}

/** Goes to the address that `usp view` prints, and waits for its first picture. */
export async function visit(page: Page, server: ChildProcessByStdio<null, Readable, null>): Promise<void> {
  const [address] = (await Promise.race([once(server.stdout, 'data'), once(server, 'exit')])) as unknown[];
  await page.goto(String(address).trim());
  await page.locator('.job[aria-busy=false] canvas').first().waitFor();
}
