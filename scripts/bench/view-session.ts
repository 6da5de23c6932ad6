// Opens `usp view` on a cube in a browser that is already running, and prints how long its pictures took.
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { median } from 'd3-array';
import type { Browser } from 'playwright-core';
import { LAPTOP, launchChromium, timeOf, visit } from '../browsers';
import { runScript } from '../run-script';
import { usp } from './measure';

/** In seconds, with the server's peak memory. */
export interface ViewTimes {
  first: number;
  next: number;
  slice: number;
  megabytes: number;
}

const STEPS = 7;

async function session(browser: Browser, cube: string): Promise<ViewTimes> {
  const page = await browser.newPage(LAPTOP);
  const start = performance.now();
  const [program, ...words] = usp(`view -N${cube} --no-open`).words;
  const server = spawn(program, words, {
    stdio: ['ignore', 'pipe', 'ignore'],
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
  });
  try {
    await visit(page, server);
    const first = (performance.now() - start) / 1000;
    const steps: number[] = [];
    for (let step = 0; step < STEPS; step++)
      steps.push(await page.evaluate(timeOf(step < 4 ? 'ArrowLeft' : 'ArrowRight')));
    await page.evaluate(timeOf('x'));
    const slice: number = await page.evaluate(timeOf('s'));
    const kibibytes = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${server.pid}/status`, 'utf8'))?.[1]);
    return { first, next: median(steps) ?? NaN, slice, megabytes: (kibibytes * 1024) / 1e6 };
  } finally {
    server.kill();
    await page.close();
  }
}

runScript(async () => {
  const [cube, turns] = process.argv.slice(2);
  const browser = await launchChromium();
  try {
    const all: ViewTimes[] = [];
    while (all.length < Number(turns)) all.push(await session(browser, cube));
    const each = (key: keyof ViewTimes): number[] => all.map((times) => times[key]);
    const [first, next, slice] = (['first', 'next', 'slice'] as const).map((key) => Math.min(...each(key)));
    console.log(JSON.stringify({ first, next, slice, megabytes: Math.max(...each('megabytes')) }));
  } finally {
    await browser.close();
  }
});
