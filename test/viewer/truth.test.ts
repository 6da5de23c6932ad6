// The page says when its picture is not what it seems to be.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { browsing } from '../support/browser';
import { data, describeWithData, ROOT, workspace } from '../support/run';
import { buildSegy } from '../support/traces';

const space = workspace();
const { path } = space;
const open = browsing(space);

function writeCube(name, samples = 20) {
  const header = (trace) => ({ 189: 1 + Math.floor(trace / 5), 193: 1 + (trace % 5) });
  writeFileSync(path(name), buildSegy({ traces: 25, samples, header, value: (_, sample) => sample - 9.5 }));
}

test('a slice names its own sample; and the page says that it waits, that a file changed, and what the run warned of', async () => {
  writeCube('cube.sgy');
  writeFileSync(path('deep.csv'), 'inline,crossline,depth_m\n1,1,20\n1,5,20\n5,1,20\n5,5,20\n');
  const view = await open('-Ncube.sgy', '--slice', '11', '--horizon', 'deep.csv', '--sample-domain', 'time');
  const { page, label, server, settled } = view;
  expect(await page.locator('input[aria-label="Slice"]').inputValue()).toBe('12');
  expect(await label('Warnings').textContent()).toMatch(/^deep.csv is in depth, but cube.sgy is in time[^;]*;[^;]*$/);

  server.child.kill('SIGSTOP');
  try {
    await page.keyboard.press('ArrowRight');
    await page.getByText('Waiting for usp view').waitFor();
  } finally {
    server.child.kill('SIGCONT');
  }
  await settled();
  expect(await page.getByText('Waiting for usp view').count()).toBe(0);

  writeCube('cube.sgy', 30);
  await page.reload();
  await page.getByRole('alert').filter({ hasText: 'cube.sgy has changed since it was opened' }).waitFor();
  expect(view.troubles.splice(0)).toEqual([expect.stringMatching(/400/)]);
});

test('samples that are held and shapes that are hidden are told, and a section stays under its model', async () => {
  const ring = [
    [3000, 0],
    [3200, 0],
    [3200, 100],
    [3000, 100],
    [3000, 0],
  ];
  const box = (name) => ({
    type: 'Feature',
    properties: { name, velocity: 2000 },
    geometry: { type: 'Polygon', coordinates: [ring] },
  });
  const grid = { startx: 3000, nx: 21, dx: 50, startz: 0, nz: 11, dz: 20 };
  writeFileSync(
    path('box.geojson'),
    JSON.stringify({ type: 'FeatureCollection', grid, features: [box('Under'), box('Over')] }),
  );
  const header = (trace) => ({ 21: 101 + trace, 181: 5e5 + 30 * trace, 185: 6e6 + 40 * trace });
  writeFileSync(path('section.sgy'), buildSegy({ traces: 21, samples: 11, interval: 20_000, header }));
  const { label, read } = await open('-Nsection.sgy', '-Mbox.geojson');
  // 21 × 11 samples, of which the box has 5 × 6.
  expect(await label('Gaps').textContent()).toMatch("Held from the model's edge: 201 samples");
  expect(await label('Messages').textContent()).toMatch('Under fills no sample');
  expect(await read('Model', 3150, 40)).toMatch(/section.sgy 4002$/);
});

test('an assumed axis says so and can be switched; holes and lone picks show; a reload keeps the place', async () => {
  const cell = (trace) => (trace < 12 ? trace : trace + 1);
  const header = (trace) => ({ 189: 1 + Math.floor(cell(trace) / 5), 193: 1 + (cell(trace) % 5) });
  writeFileSync(path('holed.sgy'), buildSegy({ traces: 24, samples: 20, header, value: (_, sample) => sample - 9.5 }));
  writeFileSync(path('lone.csv'), 'inline,crossline,depth_m\n3,2,40\n');
  const { page, label, read, press, type, colourAt, plot, settled } = await open(
    '-Nholed.sgy',
    '--horizon',
    'lone.csv',
  );
  expect(await label('Warnings').textContent()).toMatch(
    'lone.csv is in depth, and holed.sgy is only assumed to be in time; --sample-domain',
  );
  await press('g');
  expect(await colourAt('Traces', 2, 40)).toEqual([0xff, 0x7f, 0x0e]);
  expect(await read('Traces', 4, 20)).toMatch('Time 20 ms');
  await label('Axis').focus();
  await label('Axis').selectOption('depth');
  expect(await read('Traces', 4, 24)).toMatch('Depth 24');
  await press('s', ']');
  await type('Slice', 8);
  expect(await colourAt('Traces', 3, 3)).toEqual([0xfb, 0xe3, 0xc8]);
  await plot('Traces').press('+');
  await settled();
  const boxOf = async () => JSON.parse(await plot('Traces').getAttribute('data-frame')).box;
  const zoomed = await boxOf();
  await page.reload();
  await settled();
  expect(await boxOf()).toEqual(zoomed);
  const valueOf = (name) => page.locator(`input[aria-label="${name}"]`).inputValue();
  expect([await valueOf('Slice'), await valueOf('Gain')]).toEqual(['8', '3']);
  await press('v');
  await type('Colours from', 5);
  await type('to', 1);
  expect(await valueOf('to')).toBe('');
});

test('the gain holds through a step while zoomed, and a slice is never called balanced', async () => {
  const header = (trace) => ({ 189: 1 + Math.floor(trace / 5), 193: 1 + (trace % 5) });
  // Only the last two in-lines have the strong event.
  const value = (trace, sample) => (sample < 5 ? (trace < 15 ? -2 : -100) : 1);
  writeFileSync(path('uneven.sgy'), buildSegy({ traces: 25, samples: 20, header, value }));
  const { page, label, press, colourAt, settled } = await open('-Nuneven.sgy');
  await press('g', '+');
  const before = await colourAt('Traces', 3, 40);
  await press('ArrowRight');
  expect(await colourAt('Traces', 3, 40)).toEqual(before);

  await page.evaluate(`{
    const { fillText } = CanvasRenderingContext2D.prototype;
    CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
      if (/amplitude/i.test(text)) window.barLabel = text;
      fillText.call(this, text, ...place);
    };
  }`);
  await label('Balance').selectOption('agc');
  await settled();
  expect(await page.evaluate('barLabel')).toBe('Balanced amplitude');
  await press('s');
  expect(await page.evaluate('barLabel')).toBe('Amplitude');
});

test('in a narrow window the curves have room, and nothing is off screen', async () => {
  const { page, plot, settled } = await open('-N', join(ROOT, 'samples/picks.tdfn'));
  await page.setViewportSize({ width: 900, height: 700 });
  await settled();
  const { pixels } = JSON.parse(await plot('Velocity curves').getAttribute('data-frame'));
  expect(pixels.width).toBeGreaterThan(200);
  expect(pixels.height).toBeGreaterThan(150);
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(900);
});

describeWithData('real files', () => {
  test('a horizon that misses the traces says where each lies', async () => {
    const { label } = await open('-N', data('segy/f3.sgy'), '--horizon', data('surfaces/f3-opendtect-xy-ilxl.dat'));
    expect(await label('Warnings').textContent()).toMatch(/does not meet .*f3.sgy.* has in-lines 111 to 133/);
  });

  test.each(['teapot.vel', 'canterbury.handvel', 'eastcoast.par'])(
    'the command for %s runs with every kernel, and a radius can be typed',
    async (name) => {
      const { page, label, type, settled } = await open('-N', data(`picks/${name}`), '-dt400');
      const run = async () => space.sh((await label('Command').textContent()).replace(/ -O \S+/, ' -O field.sgy'));
      expect(await run()).toMatchObject({ status: 0 });
      await type('Radius', 90_000);
      expect(await label('Messages').textContent()).not.toMatch('must be given');
      expect(await label('Command').textContent()).toMatch(' 90000');
      expect(readFileSync(path('field.sgy')).length).toBeGreaterThan(3600);
      for (const kernel of await page.locator('select option').allTextContents()) {
        await label('Kernel').selectOption(kernel);
        await settled();
        expect({ kernel, ...(await run()) }).toMatchObject({ kernel, status: 0 });
      }
    },
  );
});
