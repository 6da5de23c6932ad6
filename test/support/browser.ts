// Drives the viewer's page in the system's Chromium, or in its Firefox if USP_BROWSER says so.
import type { Browser, Page } from 'playwright-core';
import { LAPTOP, launchChromium, launchFirefox } from '../../scripts/browsers';
import { viewers } from './viewer';

const IN_FIREFOX = process.env.USP_BROWSER === 'firefox';

/** A page at laptop size. `troubles` gathers its errors, and any request that leaves its own server. */
async function openPage(browser: Browser, address: URL) {
  const page: Page = await browser.newPage(LAPTOP);
  page.setDefaultTimeout(60_000);
  const troubles: string[] = [];
  page.on('pageerror', (error) => troubles.push(String(error.stack)));
  // Only Chromium tells its console of a refused request.
  page.on(
    'console',
    (said) => said.type() === 'error' && !/^Failed to load/.test(said.text()) && troubles.push(said.text()),
  );
  page.on('response', (response) => response.ok() || troubles.push(`${response.status()} from ${response.url()}`));
  page.on('request', (request) => request.url().startsWith(address.origin) || troubles.push(request.url()));

  /** Waits until nothing has been on its way for some frames. */
  const settled = async () => {
    await page.locator('.job').waitFor();
    await page.evaluate(`new Promise((resolve) => {
      let calm = 0;
      const look = () => {
        calm = document.querySelector('.job[aria-busy=false]') ? calm + 1 : 0;
        if (calm > 5) resolve();
        else requestAnimationFrame(look);
      };
      look();
    })`);
  };
  const label = (name) => page.getByLabel(name, { exact: true });
  const plot = (name) => page.locator(`canvas[aria-label="${name}"]`);
  /** Where a plot draws a point, on the page. */
  const pixelOf = async (name, x, y): Promise<[number, number]> => {
    const { box, pixels } = JSON.parse(await plot(name).getAttribute('data-frame'));
    const corner = await plot(name).boundingBox();
    return [
      corner.x + pixels.x + (pixels.width * (x - box.left)) / (box.right - box.left),
      corner.y + pixels.y + (pixels.height * (y - box.top)) / (box.bottom - box.top),
    ];
  };
  const readout = async () => (await label('Cursor').textContent()).replace(/\s+/g, ' ').trim();
  await page.goto(address.href);
  await settled();
  return {
    ...{ page, troubles, settled, label, plot, pixelOf, readout },
    async read(name, x, y) {
      // Firefox reports no move to where the pointer is already.
      await page.mouse.move(0, 0);
      await page.mouse.move(...(await pixelOf(name, x, y)));
      await settled();
      return readout();
    },
    async click(name, x, y, clickCount = 1) {
      const [clientX, clientY] = await pixelOf(name, x, y);
      await page.mouse.click(clientX, clientY, { clickCount });
      // Firefox's driver never joins two clicks, on any page.
      if (IN_FIREFOX && clickCount === 2) await plot(name).dispatchEvent('dblclick', { clientX, clientY });
      await settled();
    },
    async drag(name, [x1, y1], [x2, y2]) {
      const to = await pixelOf(name, x2, y2);
      await page.mouse.move(...(await pixelOf(name, x1, y1)));
      await page.mouse.down();
      await page.mouse.move(...to, { steps: 3 });
      await page.mouse.up();
      await settled();
    },
    async press(...keys) {
      for (const key of keys) await page.keyboard.press(key);
      await settled();
    },
    async type(name, value) {
      const field = page.locator(`input[aria-label="${name}"]`);
      await field.fill(String(value));
      await field.press('Enter');
      await field.blur();
      await settled();
    },
    /** Red, green and blue. */
    async colourAt(name, x, y): Promise<number[]> {
      const [left, top] = await pixelOf(name, x, y);
      const corner = await plot(name).boundingBox();
      const canvas = `document.querySelector('canvas[aria-label="${name}"]')`;
      const at = `${Math.floor(left - corner.x)}, ${Math.floor(top - corner.y)}`;
      return page.evaluate(`[...${canvas}.getContext('2d').getImageData(${at}, 1, 1).data.slice(0, 3)]`);
    },
    /** The cells of a table, row by row. */
    rows: (name): Promise<string[][]> =>
      page.evaluate(`[...document.querySelectorAll('table[aria-label="${name}"] tbody tr')].map((row) =>
        [...row.cells].map((cell) => cell.querySelector('input')?.value ?? cell.textContent.trim()))`),
  };
}

/** One browser for the test file. A test fails if its page had any trouble. */
export function browsing(space) {
  const view = viewers(space);
  let browser: Browser;
  const opened = [];
  beforeAll(async () => (browser = await (IN_FIREFOX ? launchFirefox : launchChromium)()));
  afterEach(async () => {
    for (const { page, troubles } of opened.splice(0)) {
      await page.close();
      expect(troubles).toEqual([]);
    }
  });
  afterAll(() => browser?.close());
  const openTab = async (server) => {
    const page = await openPage(browser, server.address);
    opened.push(page);
    return { ...page, server, anotherTab: () => openTab(server) };
  };
  return async (...args: string[]) => openTab(await view([...args, '--no-open']));
}
