import { readFileSync, writeFileSync } from 'node:fs';
import { velocityAt } from '../support/picks';
import { data, describeWithData, expectError, workspace } from '../support/run';
import { readUsp } from '../support/traces';

const { usp, ok, path } = workspace();
const words = (line) => line.split(' ');
const LINE = '-mindi10 -maxdi12 -cellx25 -tol500 -e1500 -dt500';

test.each([
  ['HANDVEL 10\n0 1500 1000 2500\nHANDVEL 12\n0 1700\n', '', /milliseconds/],
  ['cdp=10,12 tnmo=0,1 vnmo=1500,2500 tnmo=0 vnmo=1700', '', /as seconds/],
  ['CDP;TWT (s);Vrms\r\n10;0,0;1500\r\n10;1,0;2500\r\n12;0,0;1700\r\n', '', /^$/],
  ['1500 10 0 0\n2500 10 1 0\n1700 12 0 0\n', ' --columns vel,cdp,time,x --time-unit s', /^$/],
])('vi3d grids %j on LI 1 with no LI limits', (picks, flags, said) => {
  const { stdout, stderr } = ok(words(`vi3d ${LINE}${flags}`), picks);
  const [, middle] = readUsp(stdout).traces;
  expect(middle.words).toMatchObject({ LinInd: 1, DphInd: 11 });
  expect(middle.samples.map(Math.round)).toEqual([1600, 1850, 2100]);
  expect(stderr).toMatch(said);
});

test("vi3d's header takes the type, domain and unit that a table states", () => {
  const { line } = readUsp(ok(words(`vi3d ${LINE}`), 'cdp,depth_m,vint\n10,500,1500\n').stdout);
  expect(line).toMatchObject({ VelTyp: 2, Dz1000: 500000, UnitFl: 1 });
});

test('all faults come in one run, each with its place and a caret', () => {
  writeFileSync(path('bad.csv'), 'cdp,time,vel\n10,5OO,1500\n10,600,-1\n');
  expectError(
    usp(words(`vi3d -Nbad.csv ${LINE}`)),
    1,
    'bad.csv:2:4: time "5OO" is not a number\n  10,5OO,1500\n     ^^^\n',
    'bad.csv:3:8: velocity -1 is not above 0',
  );
});

describe('scan and plot', () => {
  // By Dix: √((5000² × 2 − 1000²) / 1) = 7000, and 2000 after 3000 would need a negative square.
  const PICKS = 'il,xl,time,vrms\n3,10,1000,1000\n3,10,2000,5000\n4,20,1000,3000\n4,20,2000,2000\n';
  const count = (svg, name) => svg.split(`class="${name}"`).length - 1;

  test('scan gives the ranges, the interval velocities and the impossible layers', () => {
    expect(JSON.parse(ok(words('scan --json'), PICKS).text)).toMatchObject({
      ...{ kind: 'picks', format: 'table', type: 'rms', functions: 2, picks: 4, impossibleLayers: 1 },
      ...{ inlines: { min: 3, max: 4 }, intervals: { min: 1000, max: 7000 } },
    });
    expect(ok(words('scan --csv'), PICKS).text.split('\n').slice(0, 5)).toEqual([
      'inline,crossline,time_ms,vrms,vint',
      ...['3,10,1000,1000,1000', '3,10,2000,5000,7000', '4,20,1000,3000,3000', '4,20,2000,2000,'],
    ]);
  });

  test('plot draws both curves of the chosen functions, and every place on the map', () => {
    const marks = (flags) => {
      const svg = ok(words(`plot --format=svg${flags}`), PICKS).text;
      return ['picked', 'layers', 'impossible', 'control', 'chosen'].map((name) => count(svg, name));
    };
    expect(marks('')).toEqual([2, 2, 1, 2, 0]);
    expect(marks(' --inline=3')).toEqual([1, 1, 0, 2, 1]);
    expectError(usp(words('plot --format=svg --inline=9'), PICKS), 2, 'no function at in-line 9', 'nearest is at 4');
  });

  test.each([
    ['10 0 1500\n10 900 2000\n20 0 1500\n20 800 2100\n', 'picks'],
    ['10 300 1500\n10 301 1510\n11 300 1505\n11 301 1512\n', 'surface'],
  ])('%j, which has no header, is taken for %s', (table, kind) =>
    expect(JSON.parse(ok(words('scan --json'), table).text).kind).toBe(kind),
  );
});

test('one run lists every impossible layer, and --clip bounds them', () => {
  const picks = 'cdp,time,vrms\n1,1000,3000\n1,2000,2000\n2,1000,3000\n2,2000,2100\n';
  expectError(usp(words('vomit -vout int'), picks), 1, /DI 1: layer 2[^]*DI 2: layer 2/, '--dix smooth');
  expect(ok(words('vomit -vout int --clip 1400,6000'), picks).text).toMatch('1,1000,3000\n1,2000,1400\n');
});

test('Dix on a cube that was held below its last pick warns', () => {
  const { stdout } = ok(words('vi3d --kernel linear -e2000 -dt100'), 'cdp,time,vrms\n1,0,1500\n1,1000,2000\n');
  expect(ok(words('vomit -vout int'), stdout).stderr).toMatch(/warning: .*held constant.*from 1000 ms/);
});

describe("a plugin's parser", () => {
  const plugin = `module.exports = (registry) => registry.add('parser', {
    name: 'pairs', describe: 'PAIR lines', family: 'picks',
    detect: (deck) => (deck.cards[0].text.startsWith('PAIR') ? 0.5 : 0),
    parse: (deck) => ({
      twoDimensional: true, gamma: false,
      functions: deck.cards.map(({ text }) => {
        const [, di, time, velocity] = text.split(' ').map(Number);
        return { li: 1, di, times: [time], velocities: [velocity] };
      }),
    }),
    createWriter: () => ({ add: ({ di, times, velocities }) => ['PAIR', di, times[0], velocities[0]].join(' ') + '\\n' }),
  });`;
  const picks = 'PAIR 10 4 1500\nPAIR 12 4 1700\n';
  const run = (line, input) => usp(words(`${line} --plugin pairs.js`), input);
  beforeAll(() => writeFileSync(path('pairs.js'), plugin));

  test('serves vi3d', () =>
    expect(readUsp(run(`vi3d ${LINE}`, picks).stdout).traces[1].samples[0]).toBeCloseTo(1600, 2));

  test('serves vomit, both ways', () => {
    const table = 'cdp,time_ms,velocity\n10,4,1500\n12,4,1700\n';
    expect(run('vomit -fo csv', picks).text).toBe(table);
    expect(run('vomit -fo pairs', table).text).toBe(picks);
  });

  test('cannot pass on a faulty function', () => {
    expectError(run(`vi3d ${LINE}`, 'PAIR 10 4 fast\n'), 1, 'the pairs parser gives a faulty function at LI 1, DI 10');
  });
});

describeWithData('real picks', () => {
  const text = (name) => readFileSync(data(`picks/${name}`), 'latin1');
  const numbers = (list) =>
    list
      .trim()
      .split(/[\s,]+/)
      .map(Number);

  function canterbury() {
    return text('canterbury.handvel')
      .split('HANDVEL')
      .slice(1)
      .map(numbers)
      .map(([di, ...values]) => ({ di, picks: values.flatMap((time, i) => (i % 2 ? [] : [[time, values[i + 1]]])) }));
  }

  function eastcoast() {
    const [cdps, ...lists] = text('eastcoast.par')
      .match(/(?<==)\S+/g)
      .map(numbers);
    return cdps.map((di, n) => ({ di, picks: lists[2 * n].map((time, i) => [1000 * time, lists[2 * n + 1][i]]) }));
  }

  test.each([
    ['canterbury.handvel', canterbury, 97, '-mindi75 -maxdi9800 -ddi25 -e3100 -dt20', 20],
    ['eastcoast.par', eastcoast, 10, '-mindi851 -maxdi5351 -ddi50 -e12500 -dt20', 20],
  ])("%s grids, and with shepard each control's trace is its own picks", (name, functions, count, grid, interval) => {
    const { stdout } = ok(words(`vi3d -N${data(`picks/${name}`)} ${grid} -cellx12.5 -tol8000 --kernel shepard`));
    const { traces } = readUsp(stdout);
    expect(functions()).toHaveLength(count);
    for (const { di, picks } of functions()) {
      const { words: header, samples } = traces.find((trace) => trace.words.DphInd === di);
      const misfits = samples.map((value, sample) => Math.abs(value / velocityAt(picks, interval * sample) - 1));
      expect([header.LinInd, Math.max(...misfits) < 1e-6]).toEqual([1, true]);
    }
  });

  test('teapot.vel reaches a depth cube in one command', () => {
    const flags = '--cdps-per-line 188 --kernel kriging -vout int -sout depth -dli24 -ddi24 -dt100';
    const { line, traces } = readUsp(ok(words(`vi3d -N${data('picks/teapot.vel')} ${flags}`)).stdout);
    // The first function, at CDP 54169, is on in-line 289 and cross-line 25, and its last layer must go on to the bottom.
    const [[t1, v1], [t2, v2]] = [
      ...text('teapot.vel')
        .split(/\bCDP= /)[1]
        .matchAll(/TIME=\s*(\S+)\s+VEL=\s*(\S+)/g),
    ]
      .slice(-2)
      .map(([, time, velocity]) => [Number(time), Number(velocity)]);
    const { samples } = traces.find(({ words: header }) => header.LinInd === 289 && header.DphInd === 25);
    expect(samples.at(-1)).toBeCloseTo(Math.sqrt((v2 * v2 * t2 - v1 * v1 * t1) / (t2 - t1)), 1);
    expect(line).toMatchObject({ VelTyp: 2, Dz1000: 100000, UnitFl: 0 });
  });

  test('eastcoast.par goes to interval velocity in depth and comes back', () => {
    const there = ok(words(`vomit -N${data('picks/eastcoast.par')} -vout int -sout depth -fo csv`)).text;
    const back = ok(words('vomit -vout rms -sout time'), there).text.trim().split('\n').slice(1).map(numbers);
    const wanted = eastcoast().flatMap(({ di, picks }) => picks.flatMap((pick) => [di, ...pick]));
    expect(back.flat()).toEqual(wanted.map((value) => expect.closeTo(value, 1)));
  });
});
