// Ordinary slips lose no work, and nothing impossible is saved.
import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { browsing } from '../support/browser';
import { ROOT, workspace } from '../support/run';

const space = workspace();
const { path } = space;
const open = browsing(space);
const text = (name) => readFileSync(path(name), 'utf8');
const velocitiesIn = (name) => JSON.parse(text(name)).features.map(({ properties }) => properties.velocity);

const GRID = '--nx 41 --dx 100 --nz 21 --dz 100 -Um'.split(' ');
const pointsOf = (flat) => flat.flatMap((x, at) => (at % 2 ? [] : [[x, flat[at + 1]]]));
const line = (properties, ...flat) => ({
  type: 'Feature',
  properties,
  geometry: { type: 'LineString', coordinates: pointsOf(flat) },
});
const box = (properties, x, z) => {
  const ring = pointsOf([x, z, x + 800, z, x + 800, z + 600, x, z + 600, x, z]);
  return { type: 'Feature', properties, geometry: { type: 'Polygon', coordinates: [ring] } };
};
const SEA = line({ name: 'Sea', velocity: 1500, dvdz: 0.5 }, 0, 0, 4000, 0);
function writeModel(name, ...features) {
  const grid = { startx: 0, nx: 41, dx: 100, startz: 0, nz: 21, dz: 100 };
  writeFileSync(path(name), JSON.stringify({ type: 'FeatureCollection', units: 'm', grid, features }));
}

const button = ({ page }, name) => page.getByRole('button', { name, exact: true });
const told = ({ page }, words) => page.getByRole('alert').filter({ hasText: words }).waitFor();
const saved = ({ label }) => label('Saving').getByText('Saved', { exact: true }).waitFor();
const names = async ({ rows }) => (await rows('Shapes')).map(([name]) => name);
async function save(view) {
  await view.press('Control+s');
  await saved(view);
}

beforeAll(() => {
  writeModel(
    'two.geojson',
    SEA,
    box({ name: 'Salt', velocity: 4500 }, 500, 500),
    box({ name: 'Reef', velocity: 3000 }, 2500, 500),
  );
  copyFileSync(join(ROOT, 'samples/picks.tdfn'), path('picks.tdfn'));
});

describe('no work is lost', () => {
  test('an output that exists is offered to carry on with, and a stale tab cannot save over another', async () => {
    writeModel('work.geojson', SEA, box({ name: 'Salt', velocity: 4500 }, 500, 500));
    const view = await open('-Owork.geojson', ...GRID);
    await told(view, 'work.geojson holds work');
    await view.press('Control+s');
    await told(view, 'Not saved');
    expect(velocitiesIn('work.geojson')).toEqual([1500, 4500]);
    await button(view, 'Carry on with it').click();
    await saved(view);
    expect(await names(view)).toEqual(['Sea', 'Salt']);

    const other = await view.anotherTab();
    await button(other, 'Carry on with it').click();
    await saved(other);
    for (const [tab, velocity] of [
      [view, 4600],
      [other, 4700],
    ]) {
      await tab.click('Model', 900, 800);
      await tab.type('Velocity inside it', velocity);
    }
    await save(view);
    await other.press('Control+s');
    await told(other, 'Not saved');
    expect(await other.label('Saving').textContent()).toBe('Unsaved edits');
    expect(velocitiesIn('work.geojson')).toEqual([1500, 4600]);
    await button(other, 'Replace it').click();
    await saved(other);
    expect(velocitiesIn('work.geojson')).toEqual([1500, 4700]);
  });

  test('what is half typed or half drawn is unsaved, and is the first to be undone', async () => {
    const view = await open('-Ntwo.geojson', '-Ohalf.geojson');
    const { page, label, press, click, type, settled } = view;
    const asked = [];
    page.on('dialog', (dialog) => asked.push(dialog.type()) && dialog.accept());
    const reload = () => page.reload().then(settled);
    await click('Model', 900, 800);
    await type('Velocity inside it', 4600);
    await save(view);
    await label('Velocity inside it').fill('47oo');
    await label('Saving').getByText('Unsaved edits').waitFor();
    await press('Control+z');
    expect(await label('Velocity inside it').inputValue()).toBe('4600');
    await saved(view);
    await label('Velocity inside it').fill('4700');
    await reload();
    expect(asked).toEqual(['beforeunload']);

    await save(view);
    await press('p');
    for (const [x, z] of pointsOf([1000, 1400, 2000, 1400, 2000, 1800, 300, 1900])) await click('Model', x, z);
    expect(await label('Saving').textContent()).toBe('Unsaved edits');
    await reload();
    await press('Control+z', 'f');
    await save(view);
    expect(await names(view)).toEqual(['Sea', 'Salt', 'Reef', 'Polygon 3']);
    expect(JSON.parse(text('half.geojson')).features[3].geometry.coordinates[0]).toHaveLength(4);
    // The second undo is of Salt's velocity, so Salt is chosen.
    await press('Control+z', 'Control+z');
    expect(await label('Name').inputValue()).toBe('Salt');
  });

  test('a slip of the hand takes no shape and no gradient', async () => {
    const view = await open('-Ntwo.geojson', '-Oslips.geojson');
    const { label, press, click, type } = view;
    await click('Model', 900, 800);
    await label('Name').fill('Domes');
    await press('Enter', 'End', 'Backspace', 'Enter');
    expect(await names(view)).toEqual(['Sea', 'Dome', 'Reef']);
    await click('Model', 2900, 800);
    expect(await label('Name').inputValue()).toBe('Reef');
    await click('Model', 2450, 470);
    await press('Delete');
    await click('Model', 3100, 950);
    await press('Delete');
    await told(view, 'No point is chosen');
    expect(await names(view)).toEqual(['Sea', 'Dome', 'Reef']);
    await click('Model', 2000, 1700);
    await type('Velocity below it', '');
    await type('Velocity below it', 1600);
    await save(view);
    const [sea, , reef] = JSON.parse(text('slips.geojson')).features;
    expect(sea.properties).toEqual({ name: 'Sea', velocity: 1600, dvdz: 0.5 });
    expect(reef.geometry.coordinates[0]).toHaveLength(4);
  });

  test('the function that was chosen is the one edited, before any gridding; and only its cards change', async () => {
    const cards = `# Picked by the night shift\n${text('picks.tdfn')}`;
    writeFileSync(path('titled.tdfn'), cards);
    const view = await open('-Ntitled.tdfn', '-Ooff.tdfn');
    const [li, di] = (await view.rows('Misfits'))[1];
    // The page's second thread hears of no new work until it is let go.
    await view.page.evaluate(`{
      const post = Worker.prototype.postMessage;
      Worker.prototype.postMessage = function (order) {
        window.letGo = () => (Worker.prototype.postMessage = post).call(this, order);
      };
    }`);
    await view.page.keyboard.press('n');
    await view.page.keyboard.press('o');
    await view.page.evaluate('letGo()');
    await save(view);
    expect(text('off.tdfn')).toBe(cards.replace(new RegExp(`0TDFN +${li} +${di}\n[^]*?9TDFN.*\n`), ''));

    const again = await open('-Ntitled.tdfn', '-Ooff.tdfn');
    await button(again, 'Carry on with it').click();
    await saved(again);
    await again.settled();
    expect((await again.rows('Misfits')).at(-1).slice(0, 3)).toEqual([li, di, 'off']);
  });
});

test('after a mend, the next function is the worst that is left', async () => {
  writeFileSync(path('planted.tdfn'), text('picks.tdfn').replace('1712 2433', '1712 3433'));
  const { rows, press, page } = await open('-Nplanted.tdfn');
  await press('m');
  const [li, di] = (await rows('Misfits'))[0];
  expect([li, di]).not.toEqual(['112', '221']);
  await press('n');
  expect(await page.getByRole('heading', { name: `In-line ${li}, cross-line ${di}` }).count()).toBe(1);
});

describe('nothing impossible is saved', () => {
  test('a pick is refused with its limits', async () => {
    const view = await open('-Npicks.tdfn', '-Orefused.tdfn');
    const before = await view.rows('Picks');
    await view.type('Time of pick 1', -100);
    await told(view, 'A pick lies at 0 or below, not at -100');
    await view.type('Velocity of pick 2', -2000);
    await told(view, 'above 0 and at most 99999, not -2000');
    expect(await view.rows('Picks')).toEqual(before);
  });

  test('a faulty velocity or shape is refused at the edit', async () => {
    const view = await open('-Ntwo.geojson', '-Osound.geojson');
    const { press, click, type } = view;
    await click('Model', 2000, 1700);
    await type('dv/dz', -1);
    await told(view, /Sea: its gradient .* above 0/);
    await type('Velocity below it', -2000);
    await told(view, /Sea: .*-2000.*above 0/);
    for (const [tool, flat, words] of [
      ['h', [0, 1300, 3000, 1400, 2000, 1600, 4000, 1700], 'turns back'],
      ['h', [0, 1300, 0, 1700], 'differ in x'],
      ['p', [1000, 1300, 2000, 1800, 2000, 1300, 1000, 1800], 'crosses itself'],
    ]) {
      await press(tool);
      for (const [x, z] of pointsOf(flat)) await click('Model', x, z);
      await press('f');
      await told(view, words);
      await press('Escape');
    }
    await save(view);
    expect(JSON.parse(text('sound.geojson')).features.map(({ properties }) => properties)).toEqual(
      JSON.parse(text('two.geojson')).features.map(({ properties }) => properties),
    );
  });

  test('a faulty model opens, and is saved once it has been mended', async () => {
    const wall = line({ name: 'Wall', velocity: 2500 }, 1000, 500, 1000, 900);
    writeModel('faulty.geojson', line({ name: 'Sea', velocity: 1500, dvdz: -1 }, 0, 0, 4000, 0), wall);
    const view = await open('-Nfaulty.geojson', '-Omended.geojson');
    expect(await view.label('Messages').textContent()).toMatch(/Wall: .*differ in x.*Sea: its gradient/);
    await view.press('Control+s');
    await told(view, 'Not saved');
    expect(view.troubles.splice(0)).toEqual([expect.stringMatching(/400/)]);
    expect(existsSync(path('mended.geojson'))).toBe(false);
    await view.click('Model', 1000, 700);
    await view.drag('Model', [1000, 900], [4000, 1900]);
    await view.click('Model', 3000, 300);
    await view.type('dv/dz', 1);
    await save(view);
    space.ok(['mxcvel', '-Mmended.geojson', '-Omended.sgy']);
  });
});
