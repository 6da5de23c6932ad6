import { writeFileSync } from 'node:fs';
import { browsing } from '../support/browser';
import { data, describeWithData, workspace } from '../support/run';
import { buildSegy } from '../support/traces';

const space = workspace();
const { path } = space;
const open = browsing(space);

const MARKUP = '<img src=x onerror=alert(1)>';

/** In-lines 10 to 28 by 2 run north, and cross-lines 21 to 40 east. */
function writeCube(name, value, cards = []) {
  const li = (trace) => 10 + 2 * Math.floor(trace / 20);
  const di = (trace) => 21 + (trace % 20);
  const header = (trace) => ({
    71: -10,
    181: 10 * (5e5 + 25 * di(trace)),
    185: 10 * (6e6 + 25 * li(trace)),
    189: li(trace),
    193: di(trace),
  });
  const samples = { samples: 50, value: (trace, sample) => value(li(trace), di(trace), sample) };
  writeFileSync(path(name), buildSegy({ traces: 200, cards, header, ...samples }));
}

beforeAll(() => {
  writeCube(`${MARKUP}.sgy`, (li, di, sample) => 1e4 * li + 100 * di + sample, [MARKUP]);
  writeCube('velocity.sgy', (li, _, sample) => 1500 + li + 10 * sample);
  writeCube('waves.sgy', (_, __, sample) => [-4, -1, 1, 4, 4][Math.floor(sample / 10)]);
  writeFileSync(path('top.csv'), 'inline,crossline,time\n10,21,60\n10,40,98\n28,21,60\n28,40,98\n');
});

test('the cursor reads each cut of a cube, and the base map and keys move it', async () => {
  const { read, press, click, rows, page } = await open(
    '-N',
    `${MARKUP}.sgy`,
    '--overlay',
    'velocity.sgy',
    '--horizon',
    'top.csv',
  );
  expect(await read('Traces', 30, 100)).toBe(
    'In-line 20 Cross-line 30 X 500750 Y 6000500 Time 100 ms Value 203025 velocity.sgy 1770 top.csv 78',
  );
  await press('ArrowRight');
  expect(await read('Traces', 31, 8)).toMatch(/^In-line 22 Cross-line 31 .* Time 8 ms Value 223102 /);

  await click('Traces', 25, 40);
  expect(await rows('Trace header')).toEqual(
    expect.arrayContaining([
      ['LinInd', expect.any(String), '189–192', '22'],
      ['DphInd', expect.any(String), '193–196', '25'],
      ['CDPBCX', 'cdpx', '181–184', '500625stored as 5006250'],
    ]),
  );
  await press('x');
  expect(await read('Traces', 14, 196)).toMatch(/^In-line 14 Cross-line 25 .* Value 142549 /);
  await press('s');
  expect(await read('Traces', 500_900, 6_000_300)).toMatch(
    /^In-line 12 Cross-line 36 .* Time 40 ms Value 123610 velocity.sgy 1612/,
  );
  await click('Base map', 500_600, 6_000_650);
  expect(await read('Traces', 22, 0)).toMatch(/^In-line 26 Cross-line 22 .* Value 262200 /);

  await page.getByRole('button', { name: 'Text' }).click();
  expect(await page.locator('pre').textContent()).toContain(`C 1 ${MARKUP}`);
  expect(await page.locator('h1').textContent()).toBe(`${MARKUP}.sgy`);
  expect(await page.locator('img').count()).toBe(0);
});

test('clip, gain and the view set the colours, and the keyboard alone can zoom and read', async () => {
  const { colourAt, type, press, readout, plot, rows } = await open('-Nwaves.sgy');
  const greys = async () => {
    const found = [];
    for (const time of [20, 60, 100, 140]) found.push((await colourAt('Traces', 30, time))[0]);
    return found;
  };
  // Peaks are black, and ±4 is the 98th percentile.
  const near = (...levels) => levels.map((level) => expect.closeTo(level, -0.5));
  expect(await greys()).toEqual(near(255, 159, 96, 0));
  await type('Gain', 6.02);
  expect(await greys()).toEqual(near(255, 191, 64, 0));
  await type('Gain', 0);
  await type('Clip', 20);
  expect(await greys()).toEqual(near(255, 255, 0, 0));
  await press('v');
  expect(await colourAt('Traces', 30, 20)).toEqual([0x44, 0x01, 0x54]);
  await press('w');
  expect(await colourAt('Traces', 30.5, 140)).toEqual([0, 0, 0]);

  await plot('Traces').focus();
  await press('+', '+', 'Shift+ArrowRight', 'Shift+ArrowDown', 'Enter');
  const { box } = JSON.parse(await plot('Traces').getAttribute('data-frame'));
  expect(box.right - box.left).toBeCloseTo((20 * 4) / 9);
  expect(await readout()).toMatch(/^In-line 20 Cross-line 31 .* Time 100 ms Value 1$/);
  expect(await rows('Trace header')).toContainEqual(['DphInd', expect.any(String), '193–196', '31']);
});

test('a slow cut shows its progress, and can be cancelled and tried again', async () => {
  const { page, press, read, settled } = await open('-Nvelocity.sgy');
  // The first slice reports that it is half done, and then never ends.
  await page.evaluate(`{
    const own = fetch;
    fetch = async (address, { signal }) => {
      fetch = own;
      signal.onabort = () => (window.dropped = address);
      const json = new TextEncoder().encode('{"stage":"Reading the slice","share":0.5}');
      const start = (stream) => stream.enqueue(Uint8Array.of(0, 0, 0, json.length, 0, 0, 0, 0, ...json));
      return new Response(new ReadableStream({ start }), { headers: { 'Content-Type': 'application/octet-stream' } });
    };
  }; 0`);
  await page.keyboard.press('s');
  expect(await page.locator('progress').getAttribute('value')).toBe('0.5');
  await press('Escape');
  expect(await page.evaluate('window.dropped')).toMatch(/kind=slice/);
  await page.getByRole('button', { name: 'Try again' }).click();
  await settled();
  expect(await read('Traces', 500_900, 6_000_300)).toMatch(/Time 100 ms Value 1762$/);
});

describeWithData('real files', () => {
  test('a surface is drawn where it lies', async () => {
    const { read } = await open('-N', data('surfaces/petrel.irap'));
    expect(await read('Traces', 5750, 1000)).toBe('X 5750 Y 1000 Value 12');
    expect(await read('Traces', 5750, 0)).toBe('X 5750 Y 0 Value none');
  });

  test('shots go by record, and a USP header has SEG-Y names too', async () => {
    const { press, click, rows, read } = await open('-N', data('usp/viking-raw.usp'));
    await press('ArrowRight', 'ArrowRight');
    expect(await read('Traces', 60, 1120)).toMatch(/^Record 3 .*Trace 60 .*Time 1120 ms/);
    await click('Traces', 60, 1120);
    expect(await rows('Trace header')).toContainEqual(['RecNum', expect.any(String), expect.any(String), '5']);
  });
});
