import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { browsing } from '../support/browser';
import { ROOT, workspace } from '../support/run';
import { readSegy } from '../support/traces';

const space = workspace();
const { path, sh, ok } = space;
const open = browsing(space);

const SOUND = readFileSync(join(ROOT, 'samples/picks.tdfn'), 'utf8');
/** At LI 112, DI 221, the pick of 2433 at 1712 ms has become 3433. */
const PLANTED = SOUND.replace('1712 2433', '1712 3433');
const functionsIn = (name) => ok(['vomit', '-N', name, '-focsv']).text;

beforeAll(() => {
  writeFileSync(path('sound.tdfn'), SOUND);
  writeFileSync(path('planted.tdfn'), PLANTED);
});

/** Runs the command that the page shows, and compares its cube with what the cursor reads. */
async function expectSameField({ label, read, page }, name) {
  expect(sh(await label('Command').textContent())).toMatchObject({ status: 0 });
  const { traces } = readSegy(readFileSync(path(name)));
  const level = Number(await page.locator('input[aria-label="Time"]').inputValue());
  const line = Number((await page.locator('.panel h2').last().textContent()).replace(/\D/g, ''));
  const spots = [
    ...[
      [112, 221],
      [113, 224],
      [140, 260],
      [180, 320],
    ].map(([li, di]) => ['Slice', di, li]),
    ...[
      [221, Math.min(level, 3900)],
      [230, 400],
      [300, 3000],
    ].map(([di, time]) => ['Section', di, time]),
  ];
  for (const [plot, x, y] of spots) {
    const [li, di, time, shown] = (await read(plot, x, y)).match(/[\d.]+/g).map(Number);
    expect([li, di]).toEqual([plot === 'Slice' ? y : line, x]);
    // The cube is summed in float32 and in another order, so the last few bits may differ.
    expect(shown / traces[(li - 101) * 121 + di - 201].samples[time / 4]).toBeCloseTo(1, 5);
  }
}

async function save({ page, press, label }) {
  await press('Control+s');
  await label('Saving').getByText('Saved', { exact: true }).waitFor();
  expect(await page.getByRole('alert').count()).toBe(0);
}

test('a planted bad pick is found, mended and saved, and vi3d gives what the page showed', async () => {
  const view = await open('-Nplanted.tdfn', '-Omended.tdfn');
  const { rows, drag, type, read, page, label } = view;
  const [, listed] = ok(['vi3d', '-Nplanted.tdfn', '--cross-validate', '-e4004', '-dt4']).text.split('\n');
  expect((await rows('Misfits'))[0].slice(0, 4)).toEqual(listed.trim().split(/\s+/).slice(0, 4));
  expect((await rows('Misfits'))[0]).toEqual(['112', '221', expect.stringMatching(/^(9\d\d|10\d\d)/), '1712', '']);
  expect(await label('Messages').textContent()).toMatch(/1712 to 2190 ms\) has no possible interval velocity/);
  // Dix: √((3433² × 1712 − 2229² × 1360) / 352)
  expect((await rows('Picks'))[5]).toEqual(['1712', '3433', expect.stringMatching(/^24\d\d$/), '6174']);

  await drag('Velocity curves', [3433, 1712], [2473, 1712]);
  const [time, velocity] = (await rows('Picks'))[5];
  expect(time).toBe('1712');
  expect(Math.abs(Number(velocity) - 2473)).toBeLessThan(30);
  expect((await rows('Misfits'))[0].slice(0, 2)).not.toEqual(['112', '221']);
  const before = await read('Slice', 221, 112);
  await type('Velocity of pick 6', 2433);
  expect(await read('Slice', 221, 112)).not.toBe(before);

  expect(existsSync(path('mended.tdfn'))).toBe(false);
  await save(view);
  expect(readFileSync(path('mended.tdfn'), 'utf8')).toMatch(/^1MC3D[^]*\n0TDFN {2}112 {2}221\n/);
  expect(functionsIn('mended.tdfn')).toBe(functionsIn('sound.tdfn'));
  expect(readFileSync(path('planted.tdfn'), 'utf8')).toBe(PLANTED);
  const kernels = await page.locator('select option').allTextContents();
  expect(kernels).toEqual(expect.arrayContaining(['inverse', 'cosine', 'shepard', 'linear', 'kriging']));
  for (const kernel of kernels) {
    await label('Kernel').selectOption(kernel);
    await view.settled();
    await expectSameField(view, 'mended-field.sgy');
  }
});

test('picks are added, deleted and switched off by keyboard; edits can be undone, and outlive a reload', async () => {
  const view = await open('-Nplanted.tdfn', '-Oedited.tdfn', '--kernel', 'shepard');
  const { rows, press, page, settled, click, label } = view;
  const picks = async () => (await rows('Picks')).slice(4, 7).map(([time, velocity]) => `${time} ${velocity}`);
  await press('Delete');
  expect(await picks()).toEqual(['1360 2229', '2190 2697', '2664 2922']);
  await press('ArrowUp', 'a', 'ArrowRight');
  expect(await picks()).toEqual(['1360 2229', '1775 2473', '2190 2697']);
  await press('Control+z', 'Control+z', 'Control+z');
  expect(await picks()).toEqual(['1360 2229', '1712 3433', '2190 2697']);
  await press('Control+y', 'Control+y');

  const asked = [];
  page.on('dialog', (dialog) => asked.push(dialog.type()) && dialog.accept());
  await page.reload();
  await settled();
  expect(asked).toEqual(['beforeunload']);
  expect(await label('Saving').textContent()).toBe('Unsaved edits');
  expect(await picks()).toEqual(['1360 2229', '1775 2463', '2190 2697']);

  await click('Base map', 233, 105);
  await press('o');
  expect((await rows('Misfits')).at(-1).slice(0, 3)).toEqual(['105', '233', 'off']);
  await save(view);
  expect(functionsIn('edited.tdfn')).toMatch(/^112,221,1775,2463$/m);
  expect(functionsIn('edited.tdfn')).not.toMatch(/^105,233,/m);
  await expectSameField(view, 'edited-field.sgy');
  await page.reload();
  await settled();
  expect(asked).toHaveLength(1);
});

test("a plugin's kernel grids too", async () => {
  copyFileSync(join(ROOT, 'samples/plugin.js'), path('plugin.js'));
  const view = await open('--plugin', './plugin.js', '-Nsound.tdfn', '-Oplugged.tdfn', '--kernel', 'gaussian');
  await save(view);
  await expectSameField(view, 'plugged-field.sgy');
});
