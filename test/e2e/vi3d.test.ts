import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { expected, mc3d, scattered, tdfn, WEIGHTS } from '../support/picks';
import { data, describeWithData, expectError, workspace } from '../support/run';
import { buildSu, buildUsp, readSegy, readSu, readUsp } from '../support/traces';

const { usp, ok, path, sh } = workspace();
const args = (line) => ['vi3d', ...line.split(' ')];
const grid = (line, input?) => readUsp(ok(args(line), input).stdout);
const near = (actual, wanted) => expect(Math.abs(actual / wanted - 1)).toBeLessThan(1e-5);

const functions = scattered(12, 20);
const cards = tdfn(functions);
const AREA = '-minli1 -maxli20 -mindi1 -maxdi20 -cellx25 -celly40';
const flat = (li, di, velocity) => ({ li, di, picks: [[0, velocity]] });
const pair = tdfn([flat(1, 1, 2000), flat(1, 5, 3000)]);
const LINE = '-minli1 -maxli1 -mindi1 -maxdi5 -cellx100 -celly100';

describe('weights', () => {
  test.each([
    ['', false],
    ["uses: ['radius'],", true],
  ])("-exp is said to have no effect only where a plugin's kernel says so: %s", (uses, warned) => {
    const kernel = `{ role: 'weighting', name: 'level', describe: '', ${uses} weight: () => 1 }`;
    writeFileSync(path('level.cjs'), `module.exports = (registry) => registry.add('kernel', ${kernel});`);
    const { stdout, stderr } = ok(args(`${LINE} -tol500 -e4 -dt4 -exp2 --plugin level.cjs --kernel level`), pair);
    expect(readUsp(stdout).traces[1].samples[0]).toBe(2500);
    expect(stderr.includes('-exp has no effect with --kernel level')).toBe(warned);
  });

  test('a worked example: 100 and 300 from the controls, within 500', () => {
    // 1/ρ − 1 is 4 and 2/3, so the shares are 6/7 and 1/7.
    near(grid(`${LINE} -tol500 -e4 -dt4`, pair).traces[1].samples[0], 15000 / 7);
  });

  test.each([
    ['-tol300', {}],
    ['-tol300 -exp1.5', { p: 1.5 }],
    ['-tol300 -exp0', { p: 0 }],
    ['-tol300 -exp-2', { p: -2 }],
    ['-tol300 -exp60', { p: 60 }],
    ['-tol300 -exp3 -C', { weight: WEIGHTS.cosine }],
    ['-tol300 -exp2 --kernel shepard', { p: 2, weight: WEIGHTS.shepard }],
    ['-tol60', { tol: 60 }],
    ['-tol60 -num2', { tol: 60, num: 2 }],
    ['-tol60 -num99', { tol: 60, num: 99 }],
    ['-tol1e-30', { tol: 1e-30 }],
  ])('%s follows its formula', (flags, settings) => {
    for (const { words, samples } of grid(`${AREA} -e4400 -dt1100 ${flags}`, cards).traces) {
      const at = (time) =>
        expected(functions, words.LinInd, words.DphInd, time, { tol: 300, cellx: 25, celly: 40, ...settings });
      for (const sample of [0, 2]) near(samples[sample], at(1100 * sample));
    }
  });

  test('an exponent past the range of floats gives the nearest control, and the mean between equals', () => {
    const { traces } = grid(`${LINE} -tol5000 -e4 -dt4 -exp5000`, pair);
    expect(traces.map(({ samples }) => samples[0])).toEqual([2000, 2000, 2500, 3000, 3000]);
  });

  test('a control on the circle does not count, and -vs scales', () => {
    expect(grid(`${LINE} -tol300 -exp0 -vs110 -e4 -dt4`, pair).traces[1].samples[0]).toBeCloseTo(2200, 3);
  });
});

describe('the grid', () => {
  const deck = mc3d(3, 10, 2, 8, 3, 2, 900, 40, 12.5) + cards;

  test('comes from the 1MC3D card', () => {
    const { stdout, stderr } = ok(args('-e1003 -dt8'), deck);
    const { line, traces, history } = readUsp(stdout);
    expect(line).toMatchObject({ NumRec: 3, NumTrc: 4, NumSmp: 125, SmpInt: 8, T_Unit: 1, ILClIn: 12.5, CLClIn: 40 });
    expect(line).toMatchObject({ MnLnIn: 3, MxLnIn: 9, MnDpIn: 2, MxDpIn: 8 });
    expect(traces[6].words).toMatchObject({ LinInd: 6, DphInd: 6, RecNum: 6, TrcNum: 6 });
    near(traces[6].samples[100], expected(functions, 6, 6, 800, { tol: 900, cellx: 12.5, celly: 40 }));
    expect(history.join('')).toMatch(/^vi3d .*-minli3 .*-tol900/);
    expect(stderr).not.toMatch('--cell-per-step');
  });

  test('flags win over the card, and renumber', () => {
    const { line, traces } = grid('-e8 -dt4 -maxli4 -dli1 -celly10 -tol99 -rec1100 -drec5 -trc17 -dtrc-2', deck);
    expect(line).toMatchObject({ NumRec: 2, NumTrc: 4, CLClIn: 10 });
    expect(traces[6].words).toMatchObject({ LinInd: 4, DphInd: 6, RecNum: 105, TrcNum: 3 });
    near(traces[6].samples[0], expected(functions, 4, 6, 0, { tol: 99, cellx: 12.5, celly: 10 }));
  });

  test('--cell-per-step divides the sizes by the steps', () => {
    const perStep = grid('-e8 -dt4 -cellx25 -celly120 --cell-per-step', deck);
    expect(perStep.traceBytes.equals(grid('-e8 -dt4', deck).traceBytes)).toBe(true);
  });

  test('SEG-Y and SU hold the same samples, with their line numbers', () => {
    const { samples } = grid('-e8 -dt4', deck).traces[7];
    const segy = readSegy(ok(args('-e8 -dt4 --format segy'), deck).stdout).traces[7];
    const su = readSu(ok(args('-e8 -dt4 --format su'), deck).stdout)[7];
    expect([segy.at(189), segy.at(193), su.at(9), su.at(21)]).toEqual([6, 8, 6, 8]);
    expect([segy.samples, su.samples]).toEqual([samples, samples]);
  });

  test('a missing -tol suggests the value that -tol auto takes', () => {
    const refused = usp(args(`${AREA} -e8 -dt4`), cards);
    expectError(refused, 2, /-tol\d+ would suit/);
    const typed = grid(`${AREA} -e8 -dt4 ${/-tol\d+/.exec(refused.stderr)[0]}`, cards);
    expect(grid(`${AREA} -e8 -dt4 -tol auto`, cards).traceBytes.equals(typed.traceBytes)).toBe(true);
  });

  test.each([
    ['-e8 -dt4 -minli1', /-cellx, -celly, -tol must be given/],
    [`${AREA} -tol9 -e3 -dt4`, /0 samples/],
    [`${AREA} -tol9 -e8e9 -dt4`, /2000000000 samples/],
    [`${AREA} -tolnan -e8 -dt4`, /finite/],
    [`${AREA} -tol9 -e8 -dt4 -C --kernel shepard`, /different weightings/],
    [`${AREA} -tol9 -e8 -dt4 --kernel shepherd`, /Did you mean shepard/],
    ['-minli9 -maxli1 -mindi1 -maxdi1 -cellx1 -celly1 -tol9 -e8 -dt4', /-maxli 1 is below -minli 9/],
    ['-minli1 -maxli1000000 -mindi1 -maxdi1000000 -cellx1 -celly1 -tol9 -e8 -dt4', /too large/],
  ])('%s is refused', (line, message) => expectError(usp(args(line), cards), 2, message));

  test('an index that USP cannot hold stops the run before anything is written', () => {
    const result = usp(args('-minli1 -maxli40000 -mindi1 -maxdi900 -cellx1 -celly1 -tol9 -e8 -dt4'), cards);
    expectError(result, 1, /LinInd is 40000/);
    expect(result.stdout).toHaveLength(0);
  });
});

describe('card input', () => {
  test('gammas keep their values and set T_Unit, which a second run passes on', () => {
    const first = ok(args(`${LINE} -tol50 -e4 -dt4`), `G\n${tdfn([flat(1, 1, 980)])}`);
    expect(first.stderr).toMatch(/gammas/);
    const { line, traces } = grid(`${LINE} -tol50`, first.stdout);
    expect([line.T_Unit, traces[3].samples[0]]).toEqual([1000, 980]);
  });

  test('-V lists the functions', () => {
    expect(ok(args(`${LINE} -tol50 -e4 -dt4 -V`), pair).stderr).toMatch(/LI 1, DI 5: 1 pick\n +0 +3000/);
  });

  test('all faults are listed, and no output appears', () => {
    writeFileSync(path('bad.tdfn'), '0TDFN    1    1\n9TDFN 500 1500 400 1600\n0TDFN    1    2\n9TDFN   0  NaN\n');
    const result = usp(args(`${LINE} -tol50 -e4 -dt4 -Nbad.tdfn -Obad.usp`));
    expectError(result, 1, 'bad.tdfn:2:16: time 400 is not after 500', 'bad.tdfn:4:12: velocity "NaN"', '^^^');
    expect(existsSync(path('bad.usp'))).toBe(false);
  });
});

describe('trace input', () => {
  const controls = (value, header?) => buildUsp({ records: 1, traces: 4, samples: 2, value, header });

  test('dead and all-zero traces are skipped, and a control outside the grid counts', () => {
    const input = controls(
      (trace) => [2000, 9999, 0, 3000][trace],
      (_, trace) => ({ LinInd: 1, DphInd: [-1, 2, 3, 7][trace], StaCor: trace === 1 ? 30000 : 0 }),
    );
    expect(grid(`${LINE} -tol900`, input).traces[2].samples).toEqual([2500, 2500]);
  });

  test('RecNum and TrcNum stand in for missing indexes; -e is said to have no effect', () => {
    const { stdout, stderr } = ok(
      args(`${LINE} -tol50 -e4`),
      controls((trace) => 1000 * (trace + 1)),
    );
    expect(readUsp(stdout).traces[2].samples).toEqual([3000, 3000]);
    expect(stderr).toMatch(/RecNum and TrcNum.*-e has no effect/s);
  });

  test('trace numbers that count from 0 keep their places', () => {
    const input = controls(
      (trace) => 1000 * (trace + 1),
      (_, trace) => ({ RecNum: 1, TrcNum: trace }),
    );
    const { traces } = grid('-minli1 -maxli1 -mindi0 -maxdi3 -cellx100 -celly100 -tol50', input);
    expect(traces.map(({ samples }) => samples[0])).toEqual([1000, 2000, 3000, 4000]);
  });

  test('a horizon in the other domain is bad input, and is named once', () => {
    writeFileSync(path('deep.csv'), 'inline,crossline,depth (m)\n1,1,500\n1,5,500\n2,1,600\n2,5,600\n');
    const result = usp(args(`${LINE} -tol500 -e1000 -dt4 --horizon deep.csv`), pair);
    expectError(result, 1, /vi3d: deep.csv: it is in depth, but .* is in time/);
  });

  test('a 2D line needs no LI limits', () => {
    const input = buildSu({
      traces: 2,
      samples: 3,
      value: (n) => 2000 + 1000 * n,
      header: (n) => ({ 21: 10 + 4 * n }),
    });
    const { traces } = grid('-mindi10 -maxdi14 -cellx25 -tol200 --format usp', input);
    expect([traces[2].words.LinInd, traces[2].samples[0]]).toEqual([1, 2500]);
  });

  test.each([NaN, Infinity])('%d in a control is refused', (bad) => {
    const input = controls((trace, sample) => (trace === 2 && sample === 1 ? bad : 2000));
    expectError(usp(args(`${LINE} -tol50`), input), 1, /trace 3, .*: sample 2 is/, String(bad));
  });

  test('a coarse run piped into a fine one honours the coarse cells', () => {
    writeFileSync(path('picks.tdfn'), cards);
    const coarse = `usp vi3d -Npicks.tdfn ${AREA} -dli4 -ddi4 -tol400 -e800 -dt200`;
    expect(sh(`${coarse} | tee coarse.usp | usp vi3d ${AREA} -tol200 --kernel shepard -Ofine.usp`).status).toBe(0);
    const [before, after] = ['coarse.usp', 'fine.usp'].map((name) => readUsp(readFileSync(path(name))));
    expect(after.traces[4 * 20 + 8].samples).toEqual(before.traces[5 + 2].samples);
    expect(after.history.filter((entry) => entry === 'vi3d')).toHaveLength(2);
  });
});

describeWithData('files from other software', () => {
  test("the manual's cards need only -tdfn, -e and -dt", () => {
    ok(args(`-N${data('picks/manual-example.tdfn')} -Omanual.usp -tdfn -e2000 -dt1000`));
    const bytes = readFileSync(path('manual.usp'));
    const stride = 4 + 256 + 8;
    const start = 4 + bytes.readInt32BE(0);
    expect(bytes.length - start).toBe(628 * 1303 * stride);
    const cell = start + (3135 - 1977) * stride;
    const { line, traces } = readUsp(Buffer.concat([bytes.subarray(0, start), bytes.subarray(cell, cell + stride)]));
    expect(line).toMatchObject({ NumRec: 628, NumTrc: 1303, NumSmp: 2, MnLnIn: 1878, MxDpIn: 3279, ILClIn: 25 });
    expect(traces[0].words).toMatchObject({ LinInd: 1878, DphInd: 3135 });
    // Midway between the two functions.
    near(traces[0].samples[0], 1500);
    near(traces[0].samples[1], (2117 + (78 * 14) / 549 + 2135 + (76 * 7) / 552) / 2);
  });

  test('Volve goes from every fourth line to every line', () => {
    const source = readSegy(readFileSync(data('segy/volve-velocity.sgy'))).traces;
    const [li, di] = [189, 193].map((byte) => source.map((trace) => trace.at(byte)));
    const [minLi, maxLi, minDi, maxDi] = [li, di].flatMap((all) => [Math.min(...all), Math.max(...all)]);
    const area = `-minli${minLi} -maxli${maxLi} -mindi${minDi} -maxdi${maxDi} -cellx12.5 -celly12.5`;
    const { traces } = readSegy(ok(args(`-N${data('segy/volve-velocity.sgy')} ${area} -tol50`)).stdout);
    const width = maxDi - minDi + 1;
    expect(traces).toHaveLength(69 * width);
    const at = (line, cross) => traces[(line - minLi) * width + cross - minDi];
    source.forEach((trace, n) => near(at(li[n], di[n]).samples[150], trace.samples[150]));
    const between = at(minLi + 2, minDi);
    expect([between.at(189), between.at(193)]).toEqual([minLi + 2, minDi]);
    const ends = source.filter((_, n) => di[n] === minDi && li[n] <= minLi + 4);
    near(between.samples[150], (ends[0].samples[150] + ends[1].samples[150]) / 2);
  });
});
