import { appendFileSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { FOLDED_LINE } from '../../src/demo/samples/folded';
import { MarineLine } from '../../src/demo/samples/marine-line';
import { expectError, workspace } from '../support/run';
import { readSegy, readUsp } from '../support/traces';

const { ok, usp, sh, path } = workspace();
const read = (name) => readFileSync(path(`my tour/${name}`));
const table = (name) => {
  const rows = read(name).toString().trim().split('\n').slice(1);
  return new Map(rows.map((row) => row.split(',').map(Number)).map(([, , x, , z]) => [x, z]));
};

let tour;
beforeAll(() => void (tour = ok(['demo', 'my tour'])));

test('it runs the five programs without a warning, and lists every file that it made', () => {
  for (const name of ['maip2', 'vi3d', 'mxcvel', 'mapextract', 'miror']) expect(tour.text).toContain(`$ usp ${name} `);
  expect(tour.stderr).not.toMatch(/warning/);
  const listed = [...tour.text.matchAll(/^ {2}(\S+\.\w+) /gm)].map(([, name]) => name);
  expect(readdirSync(path('my tour')).sort()).toEqual(['.usp-demo', ...listed].sort());
});

test('the line is indexed and padded', () => {
  // The last trace: 1325 m behind shot 16, whose midpoints lie 15 × 50 / 12.5 CDPs beyond those of shot 1.
  expect(readUsp(read('indexed.usp')).traces.at(-1)!.words).toMatchObject({ SoPtNm: 116, DphInd: 61, DstSgn: 1325 });
  expect(readUsp(read('padded.usp')).traces).toHaveLength(16 * (48 + 2 * 8));
});

test('each of the five programs draws its picture', () => {
  for (const name of ['geometry', 'padded', 'velocity', 'v2500', 'salt'])
    expect(read(`${name}.png`).toString('latin1', 1, 4)).toBe('PNG');
});

test('the map covers the survey, and the salt has an overhang', () => {
  const { line, traces } = readUsp(read('v2500.usp'));
  expect(line).toMatchObject({ NumTrc: 81, NumSmp: 121, MnLnIn: 101, TmMsFS: 201 });
  expect(traces.every(({ samples }) => samples.every((time) => time > 1000 && time < 2600))).toBe(true);
  const [top, base] = [table('top-salt.csv'), table('base-salt.csv')];
  expect(top.has(2000)).toBe(false);
  expect(Math.abs(top.get(8100)! - 920)).toBeLessThan(30);
  expect(base.get(8100)).toBe(5000);
  expect(base.get(11000)).toBeLessThan(2200);
});

test('the folded line goes from shots to a depth section, whose sea bed and folds lie where the model has them', () => {
  const model = new MarineLine(FOLDED_LINE);
  const { traces, at } = readSegy(read('folded-depth.sgy'));
  const step = at(3217) / 1000;
  const deepest = (samples, from, to) => {
    const window = samples.slice(Math.round(from / step), Math.round(to / step));
    return step * (Math.round(from / step) + window.indexOf(Math.min(...window)));
  };
  for (const cdp of [60, 90, 130, 165]) {
    const { samples } = traces.find((trace) => trace.at(21) === cdp)!;
    const depths = model.reflectors(model.xOfCdp(cdp)).map(({ depth }) => depth);
    expect(Math.abs(step * samples.indexOf(Math.max(...samples)) - depths[0])).toBeLessThan(5);
    // The strongest trough at these depths is the base of the sixteenth layer.
    expect(Math.abs(deepest(samples, 1000, 1400) - depths[16])).toBeLessThan(20);
  }
});

test('the lines that it shows make the same files in a shell, and it can then run again', () => {
  const before = read('.usp-demo');
  const lines = [...tour.text.matchAll(/^ {2}\$ (.*)$/gm)].map(([, line]) => line);
  expect(sh(lines.join(' && ')).status).toBe(0);
  expect(ok(['demo', 'my tour']).text).toBe(tour.text);
  expect(read('.usp-demo')).toEqual(before);
});

test('it overwrites no file that is changed, foreign or a link, and then writes nothing', () => {
  appendFileSync(path('my tour/salt.cards'), '# my change\n');
  expectError(usp(['demo', 'my tour']), 1, /would overwrite.*: salt\.cards\n/);
  expect(read('salt.cards').toString()).toContain('my change');

  mkdirSync(path('survey'));
  writeFileSync(path('survey/velocity.sgy'), 'weeks of work');
  symlinkSync('../elsewhere.sgy', path('survey/shots.sgy'));
  expectError(usp(['demo', 'survey']), 1, /shots\.sgy, velocity\.sgy/);
  expect(readdirSync(path('survey')).sort()).toEqual(['shots.sgy', 'velocity.sgy']);
  expectError(usp(['demo', 'survey/velocity.sgy']), 1, /a file, not a folder/);
});
