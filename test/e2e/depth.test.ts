// Expected depths come from z = Σ v Δt / 2, worked in the tests, and from the contractor's own depth image of Volve.
import { readFileSync, writeFileSync } from 'node:fs';
import { data, describeWithData, expectError, workspace } from '../support/run';
import { csvRows } from '../support/surveys';
import { buildSegy, buildUsp, readSegy, readSu, readUsp } from '../support/traces';

const { ok, usp, path, scan } = workspace();
const write = (name, content) => writeFileSync(path(name), content);
const words = (line) => ['depth', ...line.split(' ')];

function depth(line, ...more) {
  const { stderr } = ok([...words(line), ...more, '-Oout.sgy', '--report=run.json']);
  const report = JSON.parse(readFileSync(path('run.json'), 'utf8'));
  return { stderr, report, ...readSegy(readFileSync(path('out.sgy'))) };
}
const points = (line) => csvRows(ok([...words(line), '--format=csv']).text);

/** A rotated survey of 25 m bins. */
const ground = (il, xl) => ({
  71: -100,
  181: 45600000 + 2000 * xl - 1500 * il,
  185: 678000000 + 1500 * xl + 2000 * il,
});

/** Each sample holds its own time, so an output sample tells which time it came from. */
const clock = (places, { samples = 251, binary = { 3255: 1 } } = {}) =>
  buildSegy({
    traces: places.length,
    samples,
    binary,
    header: (n) => places[n],
    value: (n, sample) => (places[n][109] ?? 0) + 4 * sample,
  });

const cells = (lines, columns) => lines.flatMap((il) => columns.map((xl) => [il, xl]));
const binned = (list) => list.map(([il, xl]) => ({ 189: il, 193: xl, ...ground(il, xl) }));

/** Interval velocities in time, constant down each trace. */
const speedAt = (il, xl) => 2000 + 10 * il + 20 * xl;
const cube = (list, header = binned(list)) =>
  buildSegy({
    traces: list.length,
    samples: 11,
    interval: 20000,
    header: (n) => header[n],
    value: (n) => speedAt(...(list[n] as [0, 0])),
  });
const IN_TIME = '--velocity-type=int --velocity-domain=time';
const COARSE = cells([1, 5, 9], [1, 5, 9, 13]);

/** The velocity that took a clock's trace to 600 m. */
const speedOf = ({ samples }) => (2000 * 600) / samples[60];
const TO_600 = '--output-interval=10 --length=610';

beforeAll(() => {
  write('one.sgy', clock([{ 21: 1 }, { 21: 2 }]));
  write('stack.sgy', clock(binned(cells([1, 2, 7], [1, 4, 12]))));
  write('cube.sgy', cube(COARSE));
});

describe('the velocities', () => {
  // 2000 m/s for 400 ms, which is 400 m, and then 3000 m/s to 1000 ms, which is 1300 m.
  const rms = Math.sqrt((2000 ** 2 * 400 + 3000 ** 2 * 600) / 1000);
  const timeAt = (z) => (z <= 400 ? z : 400 + (z - 400) / 1.5);

  test.each([
    ['interval in time', 'time_ms,vint', [400, 2000, 1000, 3000]],
    ['RMS in time', 'time_ms,vrms', [400, 2000, 1000, rms]],
    ['average in time', 'time_ms,vavg', [400, 2000, 1000, 2600]],
    ['interval in depth', 'depth_m,vint', [400, 2000, 1300, 3000]],
    ['average in depth', 'depth_m,vavg', [400, 2000, 1300, 2600]],
    ['RMS in depth', 'depth_m,vrms', [400, 2000, 1300, rms]],
    ['in feet', 'time_ms,vint_ft_s', [400, 2000 / 0.3048, 1000, 3000 / 0.3048]],
    ['in feet that are not named', 'time_ms,vint', [400, 2000 / 0.3048, 1000, 3000 / 0.3048]],
    ['in depth and feet', 'depth_ft,vint', [400, 2000, 1300, 3000].map((value) => value / 0.3048)],
  ])('may be %s', (_, names, [a, b, c, d]) => {
    write('picks.csv', `cdp,${names}\n7,${a},${b}\n7,${c},${d}\n`);
    const { traces, stderr } = depth('-None.sgy --velocity=picks.csv --output-interval=2');
    for (const z of [100, 300, 500, 1200]) expect(Math.abs(traces[1].samples[z / 2] - timeAt(z))).toBeLessThan(0.01);
    expect(stderr).not.toMatch(/warning/);
  });

  test('may be a number, and the defaults then keep every sample', () => {
    const { traces, at, stderr } = depth('-None.sgy --velocity=2000');
    expect([at(3217), traces[0].samples]).toEqual([4000, Array.from({ length: 251 }, (_, sample) => 4 * sample)]);
    expect(scan('out.sgy')).toMatchObject({ axis: { domain: 'depth', unit: 'm' } });
    expect(stderr).toMatch(/one.sgy is taken to be in time; --output-domain time/);
  });

  test('set the default step by the slowest layer, and the length by the deepest trace', () => {
    const { report } = depth(`-Nstack.sgy --velocity=cube.sgy ${IN_TIME}`);
    // 2030 m/s spans 4.06 m in a sample, and 2350 m/s reaches 1175 m in 1000 ms.
    expect(report.parameters).toMatchObject({ outputInterval: 4, length: 1180 });
  });

  test('of a coarse cube are linear between its traces, in any order on disk and around holes', () => {
    const wanted = cells([1, 2, 7], [1, 4, 12]).map(([il, xl]) => expect.closeTo(speedAt(il, xl), 0));
    const shuffled = [...COARSE.slice(5), ...COARSE.slice(0, 5).reverse()];
    for (const list of [COARSE, COARSE.toReversed(), shuffled, COARSE.filter(([il, xl]) => il !== 9 || xl !== 1)]) {
      write('any.sgy', cube(list));
      const { traces, stderr } = depth(`-Nstack.sgy --velocity=any.sgy ${IN_TIME} ${TO_600}`);
      const whole = list.length === COARSE.length;
      expect(traces.map(speedOf).slice(0, whole ? 9 : 6)).toEqual(wanted.slice(0, whole ? 9 : 6));
      expect(stderr).toMatch(/stack.sgy meets any.sgy by line numbers/);
    }
  });

  test('that are a few scattered traces are gridded as picks are', () => {
    write(
      'few.sgy',
      cube([
        [1, 1],
        [1, 13],
        [9, 1],
        [9, 13],
        [4, 6],
      ]),
    );
    const { traces } = depth(`-Nstack.sgy --velocity=few.sgy ${IN_TIME} ${TO_600}`);
    expect(traces.map(speedOf)).toEqual(traces.map(({ at }) => expect.closeTo(speedAt(at(189), at(193)), 0)));
    write(
      'few.sgy',
      cube(
        [
          [0, 1],
          [0, 9],
          [0, 10],
        ],
        [{ 21: 1 }, { 21: 9 }, { 21: 10 }],
      ),
    );
    expect(speedOf(depth(`-None.sgy --velocity=few.sgy ${IN_TIME} ${TO_600}`).traces[1])).toBeCloseTo(speedAt(0, 2), 0);
  });

  test('of picks are gridded linearly, by line numbers or by x and y', () => {
    const corners = cells([1, 9], [1, 13]);
    const places = {
      'il,xl': (il, xl) => [il, xl],
      'x,y': (il, xl) => [181, 185].map((byte) => ground(il, xl)[byte] / 100),
    };
    for (const [names, place] of Object.entries(places)) {
      write(
        'picks.csv',
        [`${names},time_ms,vrms`, ...corners.map(([il, xl]) => [...place(il, xl), 1000, speedAt(il, xl)])].join('\n'),
      );
      const { traces } = depth(`-Nstack.sgy --velocity=picks.csv ${TO_600}`);
      expect(traces.map(speedOf)).toEqual(traces.map(({ at }) => expect.closeTo(speedAt(at(189), at(193)), 0)));
    }
  });

  test('along a crooked line go from one pick to the next', () => {
    const bend = (n) => [500000 + 100 * n, 6000000 + [0, 30, 0, 30, 0][n]];
    const speeds = [2000, 3000, 2200, 2600, 2400];
    write('picks.csv', ['x,y,time_ms,vrms', ...speeds.map((speed, n) => [...bend(n), 1000, speed])].join('\n'));
    write('line.sgy', clock([0, 1, 2, 3].map((n) => ({ 181: bend(n)[0] + 50, 185: 6000015 }))));
    const { traces } = depth(`-Nline.sgy --velocity=picks.csv ${TO_600}`);
    expect(traces.map(speedOf)).toEqual([2500, 2600, 2400, 2500].map((speed) => expect.closeTo(speed, 0)));
  });

  test.each([
    [
      'interval velocities of no known domain',
      '--velocity=cube.sgy --velocity-type=int',
      2,
      /may be in time or in depth/,
    ],
    ['km/s', '--velocity=1.5', 2, /not km\/s/],
    ['no velocity', '--velocity=0', 2, /velocity of only 0/],
    ['a layer that no velocity gives', '--velocity=steep.csv', 1, /no possible interval velocity[^]*--velocity-type/],
    ['amplitudes', '--velocity=signed.sgy', 1, /sample 1 is -1/],
  ])('are refused for %s', (_, flags, status, message) => {
    write('steep.csv', 'cdp,time_ms,vrms\n1,500,3000\n1,600,1500\n');
    write('signed.sgy', buildSegy({ value: (_trace, sample) => sample - 1 }));
    expectError(usp(words(`-Nstack.sgy ${flags} -Oout.sgy`)), status, message);
  });
});

describe('where the inputs meet', () => {
  const job = `--velocity=cube.sgy ${IN_TIME} ${TO_600}`;

  test('a crooked line with only x and y finds its own place in a cube, and keeps its headers', () => {
    const path2d = [
      [2, 2],
      [3.5, 4],
      [3, 8.25],
      [8, 11],
    ];
    const header = path2d.map(([il, xl], n) => ({ 21: n + 1, 17: 70 + n, ...ground(il, xl) }));
    write('line.sgy', clock(header));
    const { traces, stderr } = depth(`-Nline.sgy ${job} --crs=EPSG:23031`);
    expect(traces.map(speedOf)).toEqual(path2d.map(([il, xl]) => expect.closeTo(speedAt(il, xl), 0)));
    for (const byte of [17, 21, 71, 181, 185])
      expect(traces.map(({ at }) => at(byte))).toEqual(header.map((each) => each[byte]));
    expect(stderr).toMatch(/by x and y/);
    ok(words(`-Nout.sgy ${job} -Oback.sgy`));
    expect(scan('back.sgy')).toMatchObject({ crs: 'EPSG:23031', axis: { domain: 'time' } });
  });

  test('a survey that is numbered otherwise goes by its coordinates, unless the user says not', () => {
    write(
      'other.sgy',
      clock(cells([1, 2], [1, 2]).map(([il, xl]) => ({ 189: il, 193: xl, ...ground(il + 6, xl + 10) }))),
    );
    expect(speedOf(depth(`-Nother.sgy ${job}`).traces[0])).toBeCloseTo(speedAt(7, 11), 0);
    expect(speedOf(depth(`-Nother.sgy ${job} --match-by=numbers`).traces[0])).toBeCloseTo(speedAt(1, 1), 0);
  });

  test('a little beyond the edge is held and counted, and far beyond it is a warning', () => {
    write('wide.sgy', clock(binned(cells([1, 5], [13, 15]))));
    const near = depth(`-Nwide.sgy ${job}`);
    expect(speedOf(near.traces[3])).toBeCloseTo(speedAt(5, 13), 0);
    expect([near.report.counts.held, near.report.warnings]).toEqual([2, []]);
    write('wide.sgy', clock(binned(cells([1, 5], [13, 90]))));
    expect(depth(`-Nwide.sgy ${job}`).stderr).toMatch(/warning: 2 traces lie far outside cube.sgy/);
  });

  test('inputs that do not meet are refused with both extents, from a pipe too', () => {
    const far = clock(binned(cells([501, 502], [700, 701])));
    write('far.sgy', far);
    for (const result of [usp(words(`-Nfar.sgy ${job} -Oout.sgy`)), usp(words(`${job} -Oout.sgy`), far)])
      expectError(
        result,
        1,
        /do not meet/,
        /in-lines 501 to 502, cross-lines 700 to 701, x 46/,
        /cube.sgy has in-lines 1 to 9/,
      );
  });

  test('two coordinate systems are refused', () => {
    write('line.sgy', clock([2, 3].map((n) => ({ 21: n, ...ground(n, n) }))));
    ok(['convert', '-Ncube.sgy', '--crs=EPSG:32631', '-Owgs.sgy']);
    expectError(
      usp(words(`-Nline.sgy --crs=EPSG:23031 --velocity=wgs.sgy ${IN_TIME} -Oout.sgy`)),
      1,
      /EPSG:32631.*EPSG:23031/,
    );
  });
});

describe('traces', () => {
  test('of gathers keep their own delays, and dead ones stay dead', () => {
    write(
      'gathers.sgy',
      clock([100, 300, 200, 0].map((delay, n) => ({ 21: 1 + (n >> 1), 37: 50 * n, 109: delay, 29: n < 3 ? 1 : 2 }))),
    );
    const { traces } = depth('-Ngathers.sgy --velocity=2000');
    expect(traces.map(({ at, samples }) => [at(109), at(29), samples.length, samples[50], samples[100]])).toEqual([
      [0, 1, 326, 200, 400],
      [0, 1, 326, 0, 400],
      [0, 1, 326, 200, 400],
      [0, 2, 326, 0, 0],
    ]);
  });

  test('lose what would alias, and keep the rest', () => {
    // At 2000 m/s and 16 m, the Nyquist frequency is 31 Hz.
    const wave = (hertz, ms) => Math.cos((2 * Math.PI * hertz * ms) / 1000);
    write('waves.sgy', buildSegy({ traces: 2, samples: 1000, value: (n, sample) => wave([20, 45][n], 4 * sample) }));
    const [kept, aliased] = depth('-Nwaves.sgy --velocity=2000 --output-interval=16').traces;
    for (let sample = 50; sample < 200; sample++) {
      expect(Math.abs(kept.samples[sample] - wave(20, 16 * sample))).toBeLessThan(3e-3);
      expect(Math.abs(aliased.samples[sample])).toBeLessThan(2e-3);
    }
  });

  test('come back from depth as they were', () => {
    const ricker = (ms) => (1 - 2 * (0.08 * ms) ** 2) * Math.exp(-((0.08 * ms) ** 2));
    const value = (n, sample) => ricker(4 * sample - 300 - 7 * n) - ricker(4 * sample - 810);
    write('events.sgy', buildSegy({ samples: 251, value, header: (n) => ({ 21: n + 1 }) }));
    write('picks.csv', 'cdp,time_ms,vrms\n1,200,1500\n1,600,1900\n1,1000,2600\n6,150,1500\n6,1000,2200\n');
    ok(words('-Nevents.sgy --velocity=picks.csv -Odeep.usp'));
    const { traces } = depth('-Ndeep.usp --velocity=picks.csv --output-interval=4 --length=1004');
    traces.forEach(({ samples }, n) =>
      samples.forEach((x, sample) => expect(Math.abs(x - value(n, sample))).toBeLessThan(0.01)),
    );
  });

  test('of interval velocity keep their travel times, however coarse the step', () => {
    // Beds of 2000 and 4000 m/s, 10 ms each: 30 m in every 20 ms.
    const line = { T_Unit: 1, VelTyp: 2 };
    write(
      'beds.usp',
      buildUsp({
        records: 1,
        traces: 1,
        samples: 101,
        interval: 10,
        line,
        value: (_, sample) => (sample % 2 ? 2000 : 4000),
      }),
    );
    const [{ samples }] = depth('-Nbeds.usp --velocity=beds.usp --velocity-domain=time --output-interval=25').traces;
    const time = samples.slice(1, 61).reduce((sum, speed) => sum + (2000 * 25) / speed, 0);
    expect([samples.length, time]).toEqual([61, expect.closeTo(1000, 3)]);
    // 10 m at 2000 m/s and 15 at 4000 take 17.5 ms.
    expect(samples[1]).toBeCloseTo(50000 / 17.5, 2);
  });

  test('of RMS velocity are read off, and stay RMS', () => {
    write(
      'rms.usp',
      buildUsp({
        records: 1,
        traces: 1,
        samples: 11,
        interval: 100,
        line: { T_Unit: 1 },
        value: (_, sample) => 1500 + 100 * sample,
      }),
    );
    expect(depth('-Nrms.usp --velocity=4000 --output-interval=100').traces[0].samples.slice(0, 4)).toEqual([
      1500, 1550, 1600, 1650,
    ]);
    expect(readSegy(readFileSync(path('out.sgy'))).text).toMatch(/RMS velocity/);
  });

  test('that are in the wanted domain already are refused', () => {
    ok(words('-None.sgy --velocity=2000 -Odeep.su'));
    expectError(usp(words('-Ndeep.su --velocity=2000 --output-domain=depth -Oout.su')), 2, /in depth already/);
    expect(readSu(ok(words('-Ndeep.su --velocity=2000')).stdout)[1].samples[100]).toBe(400);
  });
});

describe('a datum', () => {
  beforeAll(() => write('model.csv', 'cdp,depth_m,vint\n1,3000,3000\n'));

  test.each([
    ['velocities in time hang from it', '--velocity=3000', (z) => (z + 120) / 1.5],
    [
      'a replacement velocity fills the space above them',
      '--velocity=3000 --replacement-velocity=2000',
      (z) => 120 + z / (z < 0 ? 1 : 1.5),
    ],
    [
      'and above a model in depth',
      '--velocity=model.csv --replacement-velocity=2000',
      (z) => 120 + z / (z < 0 ? 1 : 1.5),
    ],
  ])('%s', (_, flags, timeAt) => {
    const [{ at, samples }] = depth(`-None.sgy --datum=120 --output-interval=2 ${flags}`).traces;
    expect(at(109)).toBe(-120);
    for (const z of [-60, 300, 900]) expect(samples[(z + 120) / 2]).toBeCloseTo(timeAt(z), 1);
  });

  test('above a model in depth needs a replacement velocity', () =>
    expectError(usp(words('-None.sgy --datum=120 --velocity=model.csv -Oout.sgy')), 2, /--replacement-velocity/));
});

describe('a surface', () => {
  test('by line numbers keeps its holes, and comes back', () => {
    write('top.csv', 'inline,crossline,time_ms\n2,2,500\n2,3,1000\n3,2,800\n');
    expect(points(`-Ntop.csv --velocity=cube.sgy ${IN_TIME}`).map((row) => row.at(-1))).toEqual([515, 1040, 828]);
    ok(words(`-Ntop.csv --velocity=cube.sgy ${IN_TIME} -Otop.usp`));
    expect(points(`-Ntop.usp --velocity=cube.sgy ${IN_TIME}`).map((row) => row.at(-1))).toEqual([500, 1000, 800]);
  });

  test('of scattered points keeps them, in the unit that is asked for', () => {
    write('wells.csv', 'x,y,twt\n1000.5,2000.25,1000\n1733.1,2100.7,500\n1210.9,2977.3,2000\n1500.2,2400.1,1500\n');
    const rows = points('-Nwells.csv --velocity=3048 --velocity-unit=m --length-unit=ft');
    expect(rows.sort()).toEqual([
      [1000.5, 2000.25, 5000],
      [1210.9, 2977.3, 10000],
      [1500.2, 2400.1, 7500],
      [1733.1, 2100.7, 2500],
    ]);
  });

  test('is not made of picks', () => {
    write('picks.csv', 'cdp,time_ms,vrms\n1,200,1500\n1,600,1900\n');
    expectError(usp(words('-Npicks.csv --velocity=2000')), 1, /usp vomit/);
  });
});

describe('however the work is divided', () => {
  const value = (n, sample) => Math.sin(n + 0.3 * sample);
  const many = cells(
    [1, 2, 3, 4, 5, 6, 7, 8, 9],
    [...Array(60).keys()].map((n) => n + 1),
  );
  const inputs = {
    'a cube': (n) => ({ 189: many[n][0], 193: many[n][1] }),
    'one line': (n) => ({ 21: n + 1, ...ground(1 + n / 100, 1 + n / 50) }),
  };

  test.each(Object.entries(inputs))('%s has the same bytes on threads and in shards', (_, header) => {
    write('big.sgy', buildSegy({ traces: many.length, samples: 600, value, header }));
    const job = `-Nbig.sgy --velocity=cube.sgy ${IN_TIME}`;
    const one = depth(`${job} --threads=1`);
    const three = depth(`${job} --threads=3`);
    expect([three.report.counts.threads, three.traceBytes.equals(one.traceBytes)]).toEqual([3, true]);
    for (const part of [1, 2]) ok(words(`${job} --shard=${part}/2 -Opart${part}.usp`));
    ok(['gather', 'part1.usp', 'part2.usp', '-Ojoined.usp']);
    ok(words(`${job} -Owhole.usp`));
    const [joined, whole] = ['joined.usp', 'whole.usp'].map((name) => readUsp(readFileSync(path(name))));
    expect(joined.traceBytes.equals(whole.traceBytes)).toBe(true);
    expect(joined.lineBytes.subarray(0, 1000)).toEqual(whole.lineBytes.subarray(0, 1000));
  });

  test('shards of two velocities are not joined, and a number can be submitted', () => {
    for (const part of [1, 2])
      ok(words(`-Nstack.sgy --velocity=${2000 + part} ${TO_600} --shard=${part}/2 -Opart${part}.usp`));
    expect(usp(['gather', 'part1.usp', 'part2.usp', '-Ojoined.usp']).status).not.toBe(0);
    const { text, stderr } = ok([
      'submit',
      '--shards=2',
      '--dry-run',
      '--',
      ...words('-Nstack.sgy --velocity=2000 -Odeep.sgy'),
    ]);
    expect(text + stderr).toMatch(/--velocity=2000/);
  });
});

describeWithData('Volve', () => {
  const velocity = [`--velocity=${data('segy/volve-velocity.sgy')}`, '--velocity-domain=depth'];
  const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
  const product = (a, b) => mean(a.map((value, at) => value * b[at]));
  const correlation = (a, b) => product(a, b) / Math.sqrt(product(a, a) * product(b, b));
  const image = (name) => readSegy(readFileSync(data(`segy/volve-${name}-line.sgy`))).traces;

  test.each([
    ['time', 'depth', [500, 1500, 2500, 3600], 0.86],
    ['depth', 'time', [550, 1500, 2350, 2900], 0.85],
  ])("the %s line agrees with the contractor's %s image where they cross", (from, to, edges, least) => {
    const { traces, stderr } = depth('--output-interval=4', `-N${data(`segy/volve-${from}-line.sgy`)}`, ...velocity);
    const theirs = image(to);
    for (const crossing of [
      { time: 19, depth: 183 },
      { time: 105, depth: 111 },
      { time: 161, depth: 63 },
    ]) {
      edges.slice(1).forEach((bottom, nth) => {
        const [first, end] = [edges[nth], bottom].map((at) => Math.round(at / 4));
        // Theirs starts at 4.
        const windows = [
          traces[crossing[from] - 1].samples.slice(first, end),
          theirs[crossing[to] - 1].samples.slice(first - 1, end - 1),
        ];
        expect(correlation(windows[0], windows[1])).toBeGreaterThan(least);
      });
    }
    expect(stderr).toMatch(`taken to be in ${from}, as its text header says`);
    expect(stderr).not.toMatch(/warning/);
  });

  test('its model says time and is in depth, so it is not taken at its word', () =>
    expectError(
      usp(['depth', `-N${data('segy/volve-time-line.sgy')}`, velocity[0], '-Oout.sgy']),
      2,
      /--velocity-domain depth/,
    ));

  test.each(
    Object.entries({
      'utsira-top': 873.54,
      'utsira-base': 1070.51,
      'sele-top': 2215.56,
      'ekofisk-top': 2396.5,
      'draupne-top': 2551.11,
      'hugin-top': 2597.72,
      'hugin-base': 2633.7,
    }),
  )('%s lies at %f ms', (name, time) => {
    ok(['depth', `-N${data(`surfaces/volve/${name}.irap`)}`, ...velocity, '--output-domain=time', '-Otime.irap']);
    const rows = csvRows(
      ok(['mapextract', `-N${data('segy/volve-velocity.sgy')}`, '--along=time.irap', '--format=csv']).text,
    );
    expect(rows).toHaveLength(936);
    expect(Math.abs(mean(rows.map((row) => row[4])) - time)).toBeLessThan(0.1);
  });
});
