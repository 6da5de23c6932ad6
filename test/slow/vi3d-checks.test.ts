// --cross-validate, --report, and calls of absurd size.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expected, scattered, tdfn, velocityAt, WEIGHTS } from '../support/picks';
import { data, describeWithData, expectError, workspace } from '../support/run';
import { readUsp } from '../support/traces';

const { usp, ok, path, sh, dir } = workspace();
const args = (line) => ['vi3d', ...line.split(' ')];
const reportOf = (line, input?) => {
  const result = ok(args(`${line} --report run.json`), input);
  return { ...result, report: JSON.parse(readFileSync(path('run.json'), 'utf8')) };
};

/** A field that rises gently with LI and DI. */
const smooth = scattered(60, 40).map(({ li, di }) => ({
  li,
  di,
  picks: [0, 700 + li, 1500 + di, 3000].map((time) => [time, Math.round(1500 + 0.5 * time + 4 * li + 3 * di)]),
}));
const CELLS = '-cellx25 -celly40';

describe('--cross-validate', () => {
  const slipped = structuredClone(smooth);
  const culprit = slipped[17];
  culprit.picks[2][1] += 900;
  const [time, typed] = culprit.picks[2];
  const others = slipped.filter((each) => each !== culprit);

  test('puts a mistyped pick first, with what the others predict', () => {
    const { text, report } = reportOf(`${CELLS} -tol400 --cross-validate`, tdfn(slipped));
    const rows = text.trim().split('\n');
    expect(rows).toHaveLength(61);
    expect(rows[1]).toMatch(new RegExp(`^ +${culprit.li} +${culprit.di} +\\S+ +${time} +${typed} `));
    const predicted = expected(others, culprit.li, culprit.di, time, { tol: 400, cellx: 25, celly: 40 });
    const [first] = report.results.worst;
    expect(first.predicted).toBeCloseTo(predicted, 1);
    expect(first.misfit).toBeCloseTo(typed - predicted, 0);
    const sizes = report.results.worst.map(({ misfit }) => Math.abs(misfit));
    expect(sizes).toEqual(sizes.toSorted((a, b) => b - a));
  });

  test('finds it in traces too, and without -tol', () => {
    const traces = ok(['vomit', '-fivds3d', '-fousp', '-osi1', '-nsamp3001'], tdfn(slipped)).stdout;
    const [first] = reportOf(`${CELLS} --cross-validate`, traces).report.results.worst;
    expect(first).toMatchObject({ li: culprit.li, di: culprit.di, time, picked: typed });
  });

  test('does not blame a function for ending early', () => {
    const deck = structuredClone(slipped);
    deck[3].picks.length = 1;
    const { worst } = reportOf(`${CELLS} -tol900 --cross-validate`, tdfn(deck)).report.results;
    expect(worst.slice(0, 10)).not.toContainEqual(expect.objectContaining({ li: deck[3].li, di: deck[3].di }));
  });

  test('compares radii and weightings by their RMS misfit', () => {
    const { stderr, report } = reportOf(`${CELLS} -tol800 -e2000 -dt1000 --cross-validate`, tdfn(smooth));
    const { trials, best } = report.results;
    expect(trials).toHaveLength(20);
    const rmsOf = ({ radius, kernel, exponent }) => {
      const settings = { tol: radius, cellx: 25, celly: 40, p: exponent, weight: WEIGHTS[kernel] };
      const squares = smooth.flatMap((left) => {
        const rest = smooth.filter((each) => each !== left);
        return [0, 1000].map(
          (at) => (velocityAt(left.picks, at) - expected(rest, left.li, left.di, at, settings)) ** 2,
        );
      });
      return Math.sqrt(squares.reduce((a, b) => a + b) / squares.length);
    };
    for (const trial of trials) expect(trial.rms / rmsOf(trial)).toBeCloseTo(1, 2);
    expect(best.rms).toBe(Math.min(...trials.map(({ rms }) => rms)));
    expect(stderr).toContain(`The lowest is with -tol${best.radius} -exp${best.exponent}.`);
  });

  test('writes CSV, but leaves a cube alone', () => {
    ok(args(`${CELLS} -tol400 --cross-validate -Omisfits.csv`), tdfn(slipped));
    const heading = 'li,di,misfit,time,picked,predicted,rms,radius';
    expect(readFileSync(path('misfits.csv'), 'utf8')).toMatch(`${heading}\n${culprit.li},${culprit.di},`);
    writeFileSync(path('cube.usp'), 'weeks of work');
    expect(ok(args(`${CELLS} -tol400 --cross-validate -Ocube.usp`), tdfn(slipped)).stderr).toMatch(/left alone/);
    expect(readFileSync(path('cube.usp'), 'utf8')).toBe('weeks of work');
  });

  test('needs two controls, and one run', () => {
    expectError(usp(args(`${CELLS} -tol400 --cross-validate`), tdfn([culprit])), 1, /only one control/);
    expectError(usp(args(`${CELLS} -tol400 --cross-validate --shard 1/2`), tdfn(smooth)), 2, /cannot be sharded/);
  });
});

test('--report gives the parameters, counts and ranges', () => {
  const deck = tdfn([1, 2].map((di) => ({ li: 1, di, picks: [[0, 1000 * di]] })));
  const { report } = reportOf('-minli1 -maxli1 -mindi1 -maxdi5 -cellx100 -celly100 -tol150 -e8 -dt4 -drec2', deck);
  expect(report.parameters).toMatchObject({ radius: 150, exponent: 1, minControls: 5, liStep: 1, velocityScale: 100 });
  expect(report.counts).toMatchObject({ controls: 2, picks: 2, cells: 5, cellsWithGrownRadius: 2 });
  expect(report.ranges).toMatchObject({ controlDi: { min: 1, max: 2 }, controlValue: { min: 1000, max: 2000 } });
  // DI 5 lies 400 from the further control, which takes eleven growths.
  expect(report.ranges.radius.max).toBeCloseTo(150 * 1.1 ** 11, 6);
  expect(report.outputs).toMatchObject([{ traces: 5, samples: 2, interval: 4 }]);
  expect(report.warnings).toEqual(['-drec has no effect without -rec1']);
});

describe('absurd calls, in a small heap', () => {
  const capped = (flags) => sh(`NODE_OPTIONS=--max-old-space-size=64 usp vi3d -Npicks.tdfn ${CELLS} ${flags}`);
  const square = (size) => `-minli1 -maxli${size} -mindi1 -maxdi${size}`;
  beforeAll(() => writeFileSync(path('picks.tdfn'), tdfn(smooth)));

  test('a million lines of a million traces', () => {
    expectError(capped(`${square(1e6)} -tol500 -e4000 -dt4 -Ohuge.sgy`), 2, /1000000 × 1000000 cells is too large/);
  });

  test('a cube that no disk holds', () => {
    expectError(capped(`${square(30000)} -tol500 -e2e6 -dt1 -Ohuge.usp`), 1, /needs 7.2 PB, but the disk has/);
    expect([existsSync(path('huge.usp')), readdirSync(dir).filter((name) => name.startsWith('.'))]).toEqual([
      false,
      [],
    ]);
  });

  test.each(['-tol1e-30', '-tol1e-100 -num1000000', '-tol1e100'])('%s is gridded', (flags) => {
    const values = readUsp(capped(`${square(40)} ${flags} -e4 -dt4`).stdout).traces.map(({ samples }) => samples[0]);
    expect(values.filter((value) => value > 1500 && value < 1790)).toHaveLength(1600);
  });

  test.each(['-tolNaN', '-tol0', '-tol9 -expinf', '-tol9 -vsNaN', '-tol9 -vs0', '-tol9 -num0', '-tol1e999'])(
    '%s is refused',
    (flags) => expectError(capped(`${square(4)} -e4 -dt4 ${flags}`), 2, /must be/),
  );
});

describeWithData('a 2D line from other software', () => {
  const line = (flags) => readUsp(ok(args(`-N${data('picks/canterbury.handvel')} ${flags}`)).stdout);
  const FLAGS = '-mindi75 -maxdi175 -cellx12.5 -tol2000 -e3000 -dt100';

  test('needs no LI limits or -celly, and takes any one line number', () => {
    const [plain, numbered] = [line(FLAGS), line(`${FLAGS} -minli207`)];
    expect(plain.line).toMatchObject({ NumRec: 1, NumTrc: 101, MnLnIn: 1, ILClIn: 12.5, CLClIn: 0 });
    expect(numbered.traces[4].words).toMatchObject({ LinInd: 207, DphInd: 79 });
    expect(numbered.traces.map(({ samples }) => samples)).toEqual(plain.traces.map(({ samples }) => samples));
  });

  test('needs -celly to be spread over several lines', () => {
    expectError(usp(args(`-N${data('picks/canterbury.handvel')} ${FLAGS} -maxli3`)), 2, /-celly must be given/);
  });
});
