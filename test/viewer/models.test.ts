import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { browsing } from '../support/browser';
import { ROOT, workspace } from '../support/run';
import { buildSegy, readSegy } from '../support/traces';

const space = workspace();
const { path, sh } = space;
const open = browsing(space);

/** Saves, runs the command that the page shows, and gives its field by trace and sample. */
async function fieldOf({ press, label }, name) {
  await press('Control+s');
  await label('Saving').getByText('Saved', { exact: true }).waitFor();
  expect(sh(await label('Command').textContent())).toMatchObject({ status: 0 });
  return readSegy(readFileSync(path(name))).traces.map(({ samples }) => samples);
}

test('a model drawn on a blank grid has the velocities that were typed, and mxcvel fills it alike', async () => {
  const view = await open('-Odrawn.geojson', ...'--nx 41 --dx 100 --nz 21 --dz 100 -Um'.split(' '));
  const { press, click, type, read, drag, label, colourAt, page, settled } = view;
  await press('h');
  await click('Model', 0, 450);
  await click('Model', 4000, 850, 2);
  await type('Velocity below it', 2000);
  await type('dv/dz', 0.5);
  await press('p');
  for (const [x, z] of [
    [1050, 1050],
    [2050, 1050],
    [2050, 1550],
    [1050, 1550],
  ])
    await click('Model', x, z);
  await press('f');
  await type('Velocity inside it', 4500);
  await drag('Model', [2050, 1550], [3050, 1550]);

  const expected = [
    [100, 400, 1500],
    [100, 500, 2250],
    [3900, 800, 1500],
    [3900, 900, 2450],
    [1500, 1200, 4500],
    [2800, 1500, 4500],
    [2800, 1100, 2550],
  ];
  for (const [x, z, velocity] of expected)
    expect(await read('Model', x, z)).toBe(`x ${x} m z ${z} m Velocity ${velocity} m/s`);
  expect(await label('Gaps').textContent()).toMatch('No gaps');
  await press('Control+z');
  expect(await read('Model', 2800, 1500)).toMatch(/Velocity 2750 m\/s$/);
  await press('Control+y');
  page.on('dialog', (dialog) => dialog.accept());
  await page.reload();
  await settled();
  const field = await fieldOf(view, 'drawn-field.sgy');
  for (const [x, z, velocity] of expected) expect(field[x / 100][z / 100]).toBe(velocity);

  // A polygon alone leaves the rest uncovered.
  await press('PageDown', 'Delete');
  await press('PageDown', 'Delete');
  expect(await label('Gaps').textContent()).toMatch(/Gaps: \d+ samples/);
  expect(await read('Model', 2800, 1100)).toMatch(/in a gap$/);
  const [red, green] = await colourAt('Model', 2800, 1100);
  expect(red).toBeGreaterThan(2 * green);
});

test('an mxc model is edited, and saved as GeoJSON', async () => {
  for (const name of ['salt.mxc', 'salt.cards']) copyFileSync(join(ROOT, 'samples', name), path(name));
  const view = await open('-Msalt.mxc', '-Csalt.cards', '-Um', '-Osalt.geojson');
  expect(await view.read('Model', 8000, 2000)).toMatch(/Velocity 4478 m\/s$/);
  await view.page.getByRole('row').last().click();
  await view.type('Velocity inside it', 4600);
  const [x, z, shown] = (await view.read('Model', 1000, 1200)).match(/[\d.]+/g).map(Number);
  const field = await fieldOf(view, 'salt-field.sgy');
  expect(field[320][160]).toBe(4600);
  // Its card has 2080 at 700 m, and 2400 at 1700 m.
  expect(shown).toBeCloseTo(2080 + 0.32 * (z - 700), 2);
  expect(field[x / 25][z / 12.5]).toBe(Math.fround(shown));
});

test('a new model takes its grid from the section behind it, and is drawn by keyboard', async () => {
  const header = (trace) => ({ 21: 101 + trace, 181: 5e5 + 30 * trace, 185: 6e6 + 40 * trace });
  writeFileSync(path('section.sgy'), buildSegy({ traces: 21, samples: 11, interval: 20_000, header }));
  const view = await open('-Nsection.sgy', '-Oover.geojson');
  expect(await view.read('Model', 150, 40)).toBe('x 150 z 40 Velocity 1500 section.sgy 4002');
  await view.press('h', 'Enter', 'Shift+ArrowRight', 'Shift+ArrowRight', 'Enter', 'f');
  await view.press('.', 'ArrowDown');
  await view.press('.', 'ArrowDown');
  const field = await fieldOf(view, 'over-field.sgy');
  expect(field).toHaveLength(21);
  expect([...field[0]].map((velocity, sample) => sample === 6 || velocity)).toEqual([
    ...Array(6).fill(1500),
    true,
    ...Array(4).fill(2000),
  ]);
});
