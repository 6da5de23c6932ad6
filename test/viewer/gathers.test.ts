import { readFileSync, writeFileSync } from 'node:fs';
import { writeLine } from '../../scripts/bench/marine-lines';
import { MarineLine } from '../../src/demo/samples/marine-line';
import { browsing } from '../support/browser';
import { expectError, workspace } from '../support/run';
import { readSegy } from '../support/traces';

const space = workspace();
const { path, ok, usp } = space;
const open = browsing(space);

const line = new MarineLine({ shots: 50, channels: 48, sampleCount: 500, depth: 2200, layers: 25, noise: 0.3 });
const truthAt = (cdp, times) => line.rmsAt(line.xOfCdp(cdp), times);
const rowsOf = (name) =>
  readFileSync(path(name), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => row.split(','));
/** The greatest share by which the chosen function differs from the line's true velocities. */
async function errorAt({ rows }, cdp, scale = 1) {
  const picks = (await rows('Picks')).map((row) => row.map(Number));
  const truth = truthAt(
    cdp,
    picks.map(([time]) => time),
  );
  expect(picks.length).toBeGreaterThan(3);
  return Math.max(...picks.map(([, velocity], nth) => Math.abs((scale * velocity) / truth[nth] - 1)));
}
async function save({ press, label }) {
  await press('Control+s');
  await label('Saving').getByText('Saved', { exact: true }).waitFor();
}
const valueIn = (readout) => Number(readout.split(' ').at(-1));
const titles = ({ page }) => page.locator('.panel h2').allTextContents();

beforeAll(() => {
  writeLine(path('line.sgy'), line);
  writeFileSync(
    path('guess.csv'),
    'cdp,time_ms,vrms,remark\n60,400,1700,a\n60,1800,2900,b\n90,400,1700,c\n90,1800,2900,d\n',
  );
});

test('the gather follows a drag, and the stack is what usp stack gives', async () => {
  const view = await open('-Nguess.csv', '--gathers=line.sgy', '-Odragged.csv');
  const { drag, read, click } = view;
  await click('Base map', 60, 0.0005);
  expect(await titles(view)).toContain('Gather at CDP 60, and the stack around it');
  const before = await read('Corrected gather', 12, 1400);
  await drag('Velocity curves', [2900, 1800], [2100, 1800]);
  expect(await read('Corrected gather', 12, 1400)).not.toBe(before);
  await save(view);

  // The page corrects every gather that it shows with the chosen function alone.
  writeFileSync(path('one.csv'), readFileSync(path('dragged.csv'), 'utf8').replace(/^90,.*\n/gm, ''));
  ok(['stack', '-Nline.sgy', '--velocity=one.csv', '--agc=500', '-Ostack.sgy']);
  const stack = readSegy(readFileSync(path('stack.sgy'))).traces;
  for (const [column, time] of [
    [3, 1200],
    [10, 1400],
    [18, 1000],
  ]) {
    const shown = await read('Stack', column, time);
    const [cdp, at] = shown.match(/\d+/g).map(Number);
    expect(cdp).toBe(50 + column);
    expect(valueIn(shown)).toBeCloseTo(stack[cdp - 1].samples[at / 4], 3);
  }
  expect(rowsOf('dragged.csv').map((row) => row[3])).toEqual(['a', 'b', 'c', 'd']);
});

test('the spectrum is darkest at the true velocity, and one key picks it', async () => {
  const view = await open('-Nguess.csv', '--gathers=line.sgy', '-Opicked.csv');
  await view.click('Base map', 90, 0.0005);
  const [{ time }] = line.reflectors(line.xOfCdp(90));
  const [[onRed], [offRed]] = [
    await view.colourAt('Velocity curves', 1490, time),
    await view.colourAt('Velocity curves', 2500, time),
  ];
  expect(onRed).toBeLessThan(offRed - 80);
  await view.press('v');
  expect(await errorAt(view, 90)).toBeLessThan(0.03);
  await view.press('Control+z');
  expect((await view.rows('Picks')).map((row) => row[1])).toEqual(['1700', '2900']);
});

test('a click on the base map adds a function, which is undone, saved and carried on with', async () => {
  writeFileSync(path('plain.csv'), 'CDP,Time (ms),Vrms\n60,400,1500\n60,1800,2000\n90,400,1500\n90,1800,2000\n');
  const view = await open('-Nplain.csv', '--gathers=line.sgy', '-Oadded.csv');
  const cdps = async ({ rows }) => (await rows('Misfits')).map(([cdp]) => Number(cdp)).sort((a, b) => a - b);
  await view.click('Base map', 75, 0.0005);
  expect(await cdps(view)).toEqual([60, 75, 90]);
  expect(await errorAt(view, 75)).toBeLessThan(0.03);
  await view.press('Control+z');
  expect(await cdps(view)).toEqual([60, 90]);
  await view.press('Control+y');
  // The end of the line has one trace, so there is only a neighbour to copy.
  await view.click('Base map', 2, 0.0005);
  expect(await view.page.getByRole('alert').textContent()).toMatch(
    /nearest function is copied here, as the fold is too low/,
  );
  await save(view);
  expect(readFileSync(path('added.csv'), 'utf8')).toMatch(readFileSync(path('plain.csv'), 'utf8'));
  expect(new Set(rowsOf('added.csv').map(([cdp]) => cdp))).toEqual(new Set(['60', '90', '75', '2']));

  const again = await open('-Nplain.csv', '--gathers=line.sgy', '-Oadded.csv');
  await again.page.getByText('Carry on with it').click();
  await again.label('Saving').getByText('Saved', { exact: true }).waitFor();
  expect(await cdps(again)).toEqual([2, 60, 75, 90]);
});

test("alone, it starts from velan's picks, lists the weakest first, and drops the quality of a pick that is moved", async () => {
  ok(['velan', '-Nline.sgy', '-Ovelan.csv']);
  const view = await open('--gathers=line.sgy', '-Oauto.csv');
  await save(view);
  expect(readFileSync(path('auto.csv'), 'utf8')).toBe(readFileSync(path('velan.csv'), 'utf8'));

  const all = rowsOf('velan.csv');
  const weakest = all.reduce((least, row) => (Number(row.at(-1)) < Number(least.at(-1)) ? row : least));
  await view.page.getByRole('button', { name: 'Quality' }).click();
  expect((await view.rows('Misfits'))[0].slice(0, 3)).toEqual([weakest[0], weakest.at(-1), weakest.at(-3)]);
  await view.page.locator('table[aria-label=Misfits] tbody tr').first().click();
  await view.settled();
  await view.plot('Velocity curves').press('ArrowRight');
  await view.settled();
  await save(view);
  const moved = weakest.with(-2, String(Number(weakest.at(-2)) + 10)).with(-1, '');
  expect(rowsOf('auto.csv')).toEqual(all.map((row) => (row === weakest ? moved : row)));
});

test('picks in feet, placed by x and y alone, are made on gathers in metres', async () => {
  ok(['velan', '-Nline.sgy', '-Olocated.csv']);
  const rows = rowsOf('located.csv').filter(([cdp]) => ['60', '90'].includes(cdp));
  const places = [...new Set(rows.map(([, x, y]) => `${x},${y}`))];
  const table = places.flatMap((place) => [`${place},400,5600`, `${place},1800,9000`]);
  writeFileSync(path('feet.csv'), `x,y,time_ms,vrms_ft_s\n${table.join('\n')}\n`);
  const view = await open('-Nfeet.csv', '--gathers=line.sgy');
  const [cdp] = (await titles(view)).join().match(/(?<=Gather at CDP )\d+/);
  expect(['60', '90']).toContain(cdp);
  await view.press('v');
  expect(await errorAt(view, Number(cdp), 0.3048)).toBeLessThan(0.03);
});

test('in 3D, a function is added at the bin that is clicked', async () => {
  ok(['calc', '-Nline.sgy', '--set=iline = 10 + cdp % 3', '--set=xline = 1 + floor(cdp / 3)', '-Osurvey.sgy']);
  writeFileSync(path('bins.csv'), 'il,xl,time_ms,vrms\n10,20,400,1500\n12,30,400,1500\n');
  const view = await open('-Nbins.csv', '--gathers=survey.sgy', '-Omore.csv');
  await view.click('Base map', 25, 11);
  expect(await titles(view)).toContain('Gather at in-line 11, cross-line 25, and the stack around it');
  expect(await errorAt(view, 73)).toBeLessThan(0.03);
  await save(view);
  expect(new Set(rowsOf('more.csv').map(([li, di]) => `${li} ${di}`))).toEqual(new Set(['10 20', '11 25', '12 30']));
});

test.each([
  ['cdp,depth_m,vint\n60,500,1800\n', 2, 'only RMS velocities in time'],
  ['cdp,time_ms,vrms\n9000,500,1800\n9100,500,1800\n', 1, 'do not meet by CDP numbers'],
])('picks that cannot be laid on the gathers are refused: %j', (text, status, said) => {
  writeFileSync(path('other.csv'), text);
  expectError(usp(['view', '-Nother.csv', '--gathers=line.sgy', '--no-open']), status, said);
});

test('gathers go only with picks', () => {
  expectError(usp(['view', '-Nline.sgy', '--gathers=line.sgy', '--no-open']), 2, 'goes with velocity picks');
});
