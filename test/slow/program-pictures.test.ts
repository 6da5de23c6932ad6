// --plot and --report on each of the five programs.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { jobsOn, sample, withoutHistory } from '../support/jobs';
import { moovCard, watrCard } from '../support/marine';
import { cardText, mxcText, rectangle } from '../support/models';
import { tdfn } from '../support/picks';
import { expectColour, readPicture, VIRIDIS, WHITE } from '../support/pictures';
import { expectError, workspace } from '../support/run';
import { buildUsp } from '../support/traces';

const { ok, usp, path } = workspace();
const write = (name, content) => writeFileSync(path(name), content);

function painted(line) {
  for (const type of ['svg', 'png']) ok([...line.split(' '), '-Oout.usp', `--plot=p.${type}`]);
  return readPicture(readFileSync(path('p.svg'), 'utf8'), readFileSync(path('p.png')));
}

test('maip2 draws each midpoint, the fold, the water and the statics, and marks a dropped record', () => {
  write('raw.usp', buildUsp({ records: 6, traces: 4 }));
  write('moov', `${moovCard(1, 3, '', '', 6)}\n${moovCard(5, 6, '', '', 6)}\n`);
  write(
    'watr',
    watrCard([
      [101, 80],
      [105, 120],
    ]),
  );
  const { x, y, left, bar, words, marks, colourAt } = painted(
    'maip2 -Nraw.usp -metric -recint25 -srcint25 -dist1100 -dist2175 -sp1101 -MOOVmoov -WATRwatr -watvel1500',
  );
  expect([x.name, ...[0, 1, 2, 3].map((nth) => left(nth).name)]).toEqual([
    'Depth point index (DI)',
    'Input record',
    'Fold',
    'Water (m)',
    'Static (ms)',
  ]);
  expect(bar).toEqual([175, 100, 'Offset (m)']);
  expect(words.join(' ')).toMatch(/5 records, 20 traces.*fold up to 2.*water depth 80 to 120 m.*statics 4 ms/);
  // The far trace of the fourth shot that is kept lies 3 × 25 / 12.5 DIs on from the first.
  expectColour(colourAt(7, 5), VIRIDIS.high);
  expectColour(colourAt(10, 5), VIRIDIS.low);
  const [dropped] = marks('class="dropped"');
  expect(Number(dropped.y) + dropped.height / 2).toBeCloseTo(y.placeOf(4), 0);
  expect(words).toContain('Dropped: record 4');
});

test('vi3d draws a slice with its controls, and hatches where the radius grew', () => {
  const at = (li, di, top) => ({
    li,
    di,
    picks: [
      [0, top],
      [1000, top + 1000],
    ],
  });
  write('two.tdfn', tdfn([at(5, 5, 1500), at(15, 35, 2500)]));
  const { x, y, bar, words, marks, colourAt } = painted(
    'vi3d -Ntwo.tdfn -minli1 -maxli20 -mindi1 -maxdi40 -cellx25 -celly25 -tol100 -e1000 -dt100 --slice 200',
  );
  expect([words[0], bar]).toEqual(['two.tdfn: time slice at 200 ms', [2700, 1700, 'Velocity (m/s)']]);
  expectColour(colourAt(7, 5), VIRIDIS.low);
  expectColour(colourAt(35, 17), VIRIDIS.high);
  const near = (di, li) =>
    marks('<circle').some(({ cx, cy }) => Math.hypot(cx - x.placeOf(di), cy - y.placeOf(li)) < 0.1);
  expect([near(5, 5), near(35, 15), near(15, 5)]).toEqual([true, true, false]);
  const reds = (di, li) => Array.from({ length: 30 }, (_, n) => colourAt(di + n / 33 - 0.45, li)[0]);
  const spread = (levels) => Math.max(...levels) - Math.min(...levels);
  expect([spread(reds(7, 5)) < 5, spread(reds(20, 10)) > 50]).toEqual([true, true]);
  expect(words.at(-1)).toMatch(/^No control within 100: the radius grew/);
});

test('mxcvel numbers each region where it lies, and marks a gap', () => {
  write(
    'gap.mxc',
    mxcText({ regions: [rectangle(0, 0, 1000, 200), rectangle(0, 200, 600, 500), rectangle(700, 200, 1000, 500)] }),
  );
  write(
    'gap.cards',
    cardText(
      [0, 101, 10, 0, 51, 10, 0],
      [
        [1, 0, 0, 1500],
        [2, 0, 0, 2500],
        [3, 0, 0, 3500],
      ],
    ),
  );
  const { x, y, bar, words, marks, colourAt } = painted('mxcvel -Mgap.mxc -Cgap.cards -Um');
  expect([x.name, y.name, bar]).toEqual(['X (m)', 'Depth (m)', [3500, 1500, 'Velocity (m/s)']]);
  expectColour(colourAt(50, 30), VIRIDIS.low);
  expectColour(colourAt(50, 470), VIRIDIS.middle);
  const regionAt = (mark) => (mark.y < y.placeOf(200) ? '1' : mark.x < x.placeOf(600) ? '2' : '3');
  const numbers = marks('class="region"');
  expect(numbers.map((mark) => mark.words).sort()).toEqual(['1', '2', '3']);
  expect(numbers.map(regionAt)).toEqual(numbers.map((mark) => mark.words));
  const reddest = (from) =>
    Math.max(...Array.from({ length: 40 }, (_, n) => colourAt(from + n, 350)).map(([r, g]) => r - g));
  expect([reddest(630) > 120, reddest(30) > 120]).toEqual([true, false]);
  expect(words.join(' ')).toMatch(/gap/i);
});

test('mapextract draws its map, shallow bright and misses blank', () => {
  const header = (record, trace) => ({ LinInd: 21 + record, DphInd: 301 + trace });
  const value = (n, s) => (n % 8 < 6 && s === 2 + Math.floor(n / 8) ? 4500 : 2000);
  write(
    'cube.usp',
    buildUsp({ records: 5, traces: 8, samples: 9, line: { Dz1000: 10_000, UnitFl: 1 }, header, value }),
  );
  const { bar, colourAt } = painted('mapextract -Ncube.usp -val4500');
  expect(bar).toEqual([20, 60, 'Depth (m)']);
  expectColour(colourAt(303, 21), VIRIDIS.high);
  // A contour runs through the middle of this line's cells.
  expectColour(colourAt(303, 25.3), VIRIDIS.low);
  expectColour(colourAt(308, 23), WHITE);
});

test('miror tints the traces that it added', () => {
  write(
    'flat.usp',
    buildUsp({ records: 1, traces: 10, samples: 50, value: (_, s) => (s === 40 ? 1 : s === 41 ? -1 : 0) }),
  );
  const { words, colourAt } = painted('miror -Nflat.usp -n4');
  const tinted = (trace) => colourAt(trace + 0.2, 60)[0] - colourAt(trace + 0.2, 60)[2] > 25;
  expect([1, 3, 4, 13, 14, 16].map(tinted)).toEqual([true, true, false, false, true, true]);
  expect(words.at(-1)).toBe('Added: 3 traces in front and 3 behind');
});

describe.each(Object.entries(jobsOn(sample('shots.sgy'), 'vi3d.usp')))('%s', (name, job) => {
  test('writes the same traces with --plot and --report, and the report tells of them', () => {
    ok([...job, `-O${name}.usp`]);
    const { stderr } = ok([...job, '-Owith.usp', '--plot=with.svg', '--report=with.json']);
    const [plain, other] = [`${name}.usp`, 'with.usp'].map((file) => withoutHistory(path(file)));
    expect([other.words, other.traces.equals(plain.traces)]).toEqual([plain.words, true]);
    const report = JSON.parse(readFileSync(path('with.json'), 'utf8'));
    const [{ traces, samples }] = report.outputs;
    expect([report.command, traces * (260 + 4 * samples)]).toEqual([name, plain.traces.length]);
    expect(report.warnings).toHaveLength(stderr.split('warning:').length - 1);
    for (const part of ['parameters', 'counts', 'ranges']) expect(Object.keys(report[part])).not.toEqual([]);
  });

  test('refuses a picture that it cannot write, and leaves no output', () => {
    expectError(usp([...job, '-Onone.usp', '--plot=p.gif']), 2, /\.png or \.svg/);
    expectError(usp([...job, '-Onone.usp', '--plot=absent/p.png']), 1, /absent/);
    expect(existsSync(path('none.usp'))).toBe(false);
  });
});
