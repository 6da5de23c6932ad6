import { readFileSync, writeFileSync } from 'node:fs';
import { EVENTS, gathers, PICKS, SHOTS } from '../support/gathers';
import { expectError, workspace } from '../support/run';
import { readSegy, readSu, readUsp } from '../support/traces';

const { ok, usp, path, scan } = workspace();
const read = (name) => readFileSync(path(name));
const run = (args, input?) => readSegy(ok(args, input).stdout).traces;
const NMO = ['nmo', '--velocity=picks.csv'];
const STACK = ['stack', '--velocity=picks.csv'];
const ones = { value: () => 1 };

function expectFlat(traces, start: (trace) => number = () => 0) {
  for (const trace of traces)
    for (const [t0] of EVENTS) expect(trace.samples[(t0 - start(trace)) / 4]).toBeCloseTo(1, 2);
}

beforeAll(() => {
  writeFileSync(path('picks.csv'), PICKS);
  writeFileSync(path('shots.sgy'), gathers(SHOTS));
});

describe('nmo', () => {
  test('flattens each reflection at its zero-offset time, and --inverse puts it back', () => {
    expect(ok([...NMO, '-Nshots.sgy', '-Oflat.sgy']).stderr).not.toMatch('warning');
    expectFlat(readSegy(read('flat.sgy')).traces);
    const before = readSegy(read('shots.sgy')).traces;
    run([...NMO, '--inverse', '-Nflat.sgy']).forEach(({ samples }, n) => {
      expect(Math.max(...samples.map((value, s) => Math.abs(value - before[n].samples[s])))).toBeLessThan(0.01);
    });
  });

  test('mutes where the stretch is over 1.5, with a taper, and where nothing was recorded', () => {
    const [{ samples }] = run(['nmo', '--velocity=2000'], gathers([{ 21: 1, 37: 1000 }], ones));
    // t / t₀ is 1.5 at t₀ = 500 / √1.25 = 447 ms, and t is 996 ms at t₀ = 861 ms.
    expect([samples.findIndex(Boolean), samples.findLastIndex(Boolean)]).toEqual([112, 215]);
    expect(samples.slice(112, 119).map((value) => Math.round(6 * value))).toEqual([1, 2, 3, 4, 5, 6, 6]);
  });

  test('mutes the stretch under a quick rise of velocity, and keeps what lies above it', () => {
    writeFileSync(path('rise.csv'), 'cdp,time_ms,vrms\n1,600,1500\n1,700,2500\n');
    const [{ samples }] = run(['nmo', '--velocity=rise.csv'], gathers([{ 21: 1, 37: 600 }], ones));
    for (const s of [130, 200]) expect(samples[s]).toBeCloseTo(1, 5);
    expect(samples.slice(150, 170).some(Boolean)).toBe(false);
  });

  test('--mute is linear between offsets', () => {
    const args = ['nmo', '--velocity=5000', '--mute=100:200,300:600'];
    const headers = [0, -200, 400].map((offset) => ({ 21: 1, 37: offset }));
    expect(run(args, gathers(headers, ones)).map(({ samples }) => 4 * samples.findIndex(Boolean))).toEqual([
      200, 400, 600,
    ]);
    expectError(usp(['nmo', '-Nshots.sgy', '--velocity=2000', '--mute=300:0,100:5']), 2, 'offsets rising');
  });

  test.each(['sgy', 'usp'])('--statics applies them once, and --inverse takes them off, in %s', (type) => {
    ok(['convert', `-Oearly.${type}`], gathers(SHOTS.map((header) => ({ ...header, 99: 4, 101: 6 }))));
    ok([...NMO, '--statics', `-Nearly.${type}`, `-Oonce.${type}`]);
    const traces = (name) => (type === 'usp' ? readUsp : readSegy)(read(`${name}.${type}`)).traces;
    const words = (name) => traces(name).map((each) => each.words ?? { ToStAp: each.at(103), InStUn: each.at(99) });
    expectFlat(traces('once'));
    expect(words('once')[5]).toMatchObject({ ToStAp: 10 });
    expect(ok(['stack', '--statics', `-Nonce.${type}`, `-Ostack.${type}`]).stderr).toMatch('applied already');
    expectFlat(traces('stack'));
    ok([...NMO, '--statics', '--inverse', `-Nonce.${type}`, `-Oback.${type}`]);
    expect(words('back')[5]).toMatchObject({ ToStAp: 0, InStUn: 4 });
    expect(traces('back')[5].samples[104]).toBeCloseTo(traces('early')[5].samples[104], 2);
    expectFlat(run([...STACK, '--statics', `-Nback.${type}`, '--format=segy']));
  });

  test('says when there are no statics or no offsets', () => {
    expect(ok([...NMO, '--statics', '-Nshots.sgy']).stderr).toMatch('hold no statics');
    expect(ok(NMO, gathers([{ 21: 1, 37: 0 }])).stderr).toMatch('offsets (DstSgn) are all 0');
  });

  test('a delay that comes late on a pipe has its own velocities', () => {
    const headers = Array.from({ length: 4500 }, (_, n) => ({ 21: 1, 37: 300, 109: n < 4499 ? 0 : 600 }));
    writeFileSync(path('deep.csv'), 'cdp,time_ms,vrms\n1,0,1500\n1,2000,3500\n');
    const late = gathers(headers.slice(-1), { su: true, value: (_, s) => s });
    const early = gathers(headers.slice(0, 1), { su: true });
    const { stdout } = ok(['nmo', '--velocity=deep.csv'], Buffer.concat([...Array(4499).fill(early), late]));
    const [{ samples }] = readSu(stdout.subarray(-late.length));
    expect(600 + 4 * samples[200]).toBeCloseTo(Math.hypot(1400, 300 / 2.9), 1);
  });

  test('shards and threads give the single run’s traces', () => {
    const args = [...NMO, '-Nshots.sgy'];
    for (const part of [1, 2]) ok([...args, `--shard=${part}/2`, '--threads=2', `-Oflat${part}.sgy`]);
    const [joined, whole] = [['gather', 'flat1.sgy', 'flat2.sgy'], args].map((each) => readSegy(ok(each).stdout));
    expect(joined.traceBytes.equals(whole.traceBytes)).toBe(true);
  });

  test('leaves auxiliary traces as they are', () => {
    const input = gathers([{ 29: 4, 37: 0 }, ...SHOTS], ones);
    expect(run([...NMO, '--mute=0:200'], input)[0].samples).toEqual(Array(250).fill(1));
  });
});

describe('stack', () => {
  const FOLDS = [1, 1, 2, 2, 3, 3, 4, 4, 4, 4, 4, 4, 3, 3, 2, 2, 1, 1];

  test('makes a line from shots, with each CDP’s number, place and fold', () => {
    expect(ok([...STACK, '-Nshots.sgy', '-Ostack.sgy']).stderr).not.toMatch('warning');
    const { traces, at } = readSegy(read('stack.sgy'));
    expectFlat(traces);
    expect(traces.map(({ at }) => [at(21), at(33), at(37), at(181)])).toEqual(
      FOLDS.map((fold, n) => [n + 1, fold, 0, 4825 + 25 * n]),
    );
    expect(at(3229)).toBe(4);
    expect(run(['stack'], ok([...NMO, '-Nshots.sgy']).stdout).map(({ samples }) => samples)).toEqual(
      traces.map(({ samples }) => samples),
    );
  });

  test.each(['sgy', 'su', 'usp'])('is one line to the next command, in %s', (type) => {
    ok([...STACK, '-Nshots.sgy', `-Oline.${type}`]);
    expect(scan(`line.${type}`)).toMatchObject({ records: 1, traces: 18 });
    const depths = run(['depth', `-Nline.${type}`, '--velocity=2000', '--output-interval=4', '--format=segy']);
    expectFlat(depths);
  });

  test('takes SU traces that are sorted by offset for a line, on a pipe too', () => {
    const headers = Array.from({ length: 1200 }, (_, n) => ({
      9: 1 + (n % 600) + (n > 599 ? 1 : 0),
      21: 1 + (n % 600),
      37: n > 599 ? 50 : 0,
    }));
    const traces = readSu(ok(['stack'], gathers(headers, { su: true, samples: 1000, ...ones })).stdout);
    expect([traces.length, traces[0].at(33)]).toEqual([600, 2]);
  });

  test('divides by the traces that are live at each sample, and leaves out the dead and the auxiliary', () => {
    const headers = [1, 1, 2, 4, 3, 1].map((code, n) => ({ 21: 7, 29: code, 37: n }));
    const rows = [
      [0, 0, 2],
      [0, 4, 4],
      [9, 9, 9],
      [9, 9, 9],
      [9, 9, 9],
      [0, 2, 6],
    ];
    const { stdout, stderr } = ok(['stack'], gathers(headers, { samples: 3, value: (n, s) => rows[n][s] }));
    expect(readSegy(stdout).traces.map(({ at, samples }) => [at(33), samples])).toEqual([[3, [0, 3, 4]]]);
    expect(stderr).toMatch('3 dead or auxiliary traces');
  });

  test('lays traces with their own delays on one axis', () => {
    const traces = run(STACK, gathers(SHOTS.map((header) => ({ ...header, 109: [100, 20, 50][header[9] % 3] }))));
    expect([traces[0].at(109), traces[0].samples.length]).toEqual([20, 270]);
    expectFlat(traces, () => 20);
  });

  test('--agc and --bandpass come before the sum', () => {
    const wave = (hertz, s) => Math.cos(2 * Math.PI * hertz * 0.004 * s);
    const input = gathers(SHOTS.slice(0, 1), { value: (_, s) => 7 * wave(25, s) + 30 * wave(100, s) });
    const [{ samples }] = run(['stack', '--bandpass=5,10,50,70', '--agc=400'], input);
    for (const s of [120, 123, 125]) expect(samples[s]).toBeCloseTo(Math.SQRT2 * wave(25, s), 1);
    expectError(usp(['stack', '--bandpass=60,10'], input), 2, 'four rising frequencies');
    expectError(usp(['stack', '--agc=0.5'], input), 2, 'in ms');
  });

  describe('in 3D', () => {
    const bins = [10, 12, 14].flatMap((li) => [1, 2, 3, 4].map((di) => [li, di])).filter(([li, di]) => li + di !== 14);
    const headers = [100, 300, 200].flatMap((offset) =>
      bins
        .map(([li, di]) => ({ 37: offset, 71: -10, 181: 60001 + 125 * di, 185: 70000 + 250 * li, 189: li, 193: di }))
        .reverse(),
    );
    const whole = [10, 12, 14].flatMap((li) => [1, 2, 3, 4].map((di) => [li, di]));

    test('makes a whole cube, with dead traces in its holes', () => {
      const traces = run(['stack', '--velocity=2200'], gathers(headers));
      expect(traces.map(({ at }) => [at(189), at(193), at(29), at(33), at(181) / -at(71)])).toEqual(
        whole.map(([li, di]) => [
          li,
          di,
          ...(li === 12 && di === 2 ? [2, 0] : li === 10 && di === 4 ? [2, 0] : [1, 3]),
          6000.1 + 12.5 * di,
        ]),
      );
      expect(traces[0].samples[200]).toBeCloseTo(1, 2);
      for (const type of ['su', 'usp']) {
        ok(['stack', `-Ocube.${type}`], gathers(headers));
        expect(scan(`cube.${type}`)).toMatchObject({ records: 3, traces: 12 });
      }
    });

    test.each([
      ['a cube', headers, 'sgy'],
      ['a line', SHOTS, 'sgy'],
      ['a line', SHOTS, 'usp'],
    ])('shards of %s give the single run’s traces', (_, all, type) => {
      writeFileSync(path('all.sgy'), gathers(all));
      const args = ['stack', '-Nall.sgy', '--velocity=2200'];
      ok([...args, `-Owhole.${type}`]);
      for (const part of [1, 2, 3]) ok([...args, `--shard=${part}/3`, `-O${part}.${type}`]);
      ok(['gather', ...[3, 1, 2].map((part) => `${part}.${type}`), `-Ojoined.${type}`]);
      const bytes = (name) => (type === 'usp' ? readUsp : readSegy)(read(`${name}.${type}`)).traceBytes;
      expect(bytes('joined').equals(bytes('whole'))).toBe(true);
    });
  });

  test('gives the same bytes on any number of threads, for a fold that takes many pieces', () => {
    const trace = (n) => gathers([{ 21: 1 + (n % 2), 37: 7 * n }], { su: true, value: (_, s) => Math.sin(n * s + 1) });
    const some = Array.from({ length: 60 }, (_, n) => trace(n));
    writeFileSync(path('many.su'), Buffer.concat(Array(60).fill(some).flat()));
    const [one, three] = [1, 3].map((threads) => ok([...STACK, '-Nmany.su', `--threads=${threads}`]).stdout);
    expect(three.equals(one)).toBe(true);
    const [wanted] = readSu(ok(STACK, Buffer.concat(some)).stdout);
    expect(readSu(one)[0].at(33)).toBe(1800);
    readSu(one)[0].samples.forEach((value, s) => expect(value).toBeCloseTo(wanted.samples[s], 6));
  });

  test('names what it lacks', () => {
    expectError(usp(['stack'], gathers([{ 37: 1 }, { 37: 2 }])), 1, 'no CDP numbers', 'maip2');
    expectError(usp(['stack'], gathers([{ 21: 1, 29: 2, 37: 0 }])), 1, 'all its traces are dead');
    expect(ok(['stack', '-Nshots.sgy', '--stretch-mute=2']).stderr).toMatch('no effect without --velocity');
  });
});
