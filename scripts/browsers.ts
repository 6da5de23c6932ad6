// The system's own browsers, for the viewer's tests, its benchmark and its picture.
import type { ChildProcessByStdio } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Readable } from 'node:stream';
import { chromium, firefox, type Browser, type Page } from 'playwright-core';

export const LAPTOP = { viewport: { width: 1366, height: 768 } };

const QUIET = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--no-first-run',
  '--disable-quic',
  '--disable-gpu',
];

function onPath(browser: string, names: readonly string[]): string {
  const found = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find(existsSync);
  if (!found) throw new Error(`this needs ${browser} on PATH (Debian: ${names[0]})`);
  return found;
}

export const launchChromium = (): Promise<Browser> =>
  chromium.launch({ executablePath: onPath('Chromium', ['chromium', 'chromium-browser']), args: QUIET });

/** Mozilla's own build, which is driven through WebDriver BiDi. Playwright 1.65 sends a command that Firefox ESR lacks. */
export const launchFirefox = (): Promise<Browser> =>
  firefox.launch({
    channel: 'moz-firefox',
    executablePath: onPath('Firefox', ['firefox-esr', 'firefox']),
    firefoxUserPrefs: { 'network.dns.disabled': true, 'network.captive-portal-service.enabled': false },
  });

/** Goes to the address that `usp view` prints, and waits for its first picture. */
export async function visit(page: Page, server: ChildProcessByStdio<null, Readable, null>): Promise<void> {
  const [address] = (await Promise.race([once(server.stdout, 'data'), once(server, 'exit')])) as unknown[];
  await page.goto(String(address).trim());
  await page.locator('.job[aria-busy=false] canvas').first().waitFor();
}

/** Run in the page: presses a key, and gives the seconds until its picture is on the screen. */
export const timeOf = (key: string): string => `new Promise((resolve) => {
  const start = performance.now();
  const job = document.querySelector('.job');
  const observer = new MutationObserver(() => {
    if (job.ariaBusy === 'true') return;
    observer.disconnect();
    requestAnimationFrame(() => setTimeout(() => resolve((performance.now() - start) / 1000)));
  });
  observer.observe(job, { attributeFilter: ['aria-busy'] });
  document.body.dispatchEvent(new KeyboardEvent('keydown', { key: '${key}', bubbles: true }));
})`;
