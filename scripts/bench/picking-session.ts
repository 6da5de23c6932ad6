// Opens `usp view --gathers` in a browser, and prints how long a step of a drag and the next place took.
import { spawn } from 'node:child_process';
import { median } from 'd3-array';
import type { Page } from 'playwright-core';
import { LAPTOP, launchChromium, timeOf, visit } from '../browsers';
import { runScript } from '../run-script';
import { usp } from './measure';

/** Medians, in seconds. */
export interface PickingTimes {
  drag: number;
  next: number;
}

const CURVES = `document.querySelector('canvas[aria-label="Velocity curves"]')`;

/** Run in the page: where the pick of 2400 at 3 s is drawn. */
const PICK = `(() => {
  const { box, pixels } = JSON.parse(${CURVES}.dataset.frame);
  const { x, y } = ${CURVES}.getBoundingClientRect();
  return [
    x + pixels.x + (pixels.width * (2400 - box.left)) / (box.right - box.left),
    y + pixels.y + (pixels.height * (3000 - box.top)) / (box.bottom - box.top),
  ];
})()`;

/** Run in the page: moves the pointer, and gives the seconds until the picture that follows is on the screen. */
const stepTo = (x: number, y: number): string => `new Promise((resolve) => {
  const start = performance.now();
  ${CURVES}.dispatchEvent(new PointerEvent('pointermove', { clientX: ${x}, clientY: ${y}, bubbles: true }));
  requestAnimationFrame(() => setTimeout(() => resolve((performance.now() - start) / 1000)));
})`;

async function timesOf(page: Page, turns: number): Promise<PickingTimes> {
  const [places, steps]: number[][] = [[], []];
  for (let turn = 0; turn < turns; turn++) places.push(await page.evaluate(timeOf(turn % 20 < 10 ? 'n' : 'p')));
  const [x, y]: number[] = await page.evaluate(PICK);
  await page.mouse.move(x, y);
  await page.mouse.down();
  for (let step = 0; step < 3 * turns; step++) steps.push(await page.evaluate(stepTo(x + 4 + (step % 9), y)));
  await page.mouse.up();
  await page.getByText('Unsaved edits').waitFor();
  return { drag: median(steps) ?? NaN, next: median(places) ?? NaN };
}

runScript(async () => {
  const [shots, turns] = process.argv.slice(2);
  const browser = await launchChromium();
  const [program, ...words] = usp(`view -Npicks.csv --gathers=${shots} -Omended.csv --no-open`).words;
  const server = spawn(program, words, { stdio: ['ignore', 'pipe', 'ignore'] });
  try {
    const page = await browser.newPage(LAPTOP);
    await visit(page, server);
    console.log(JSON.stringify(await timesOf(page, Number(turns))));
  } finally {
    server.kill();
    await browser.close();
  }
});
