import { readFileSync, writeFileSync } from 'node:fs';
import { moovCard, pairCard } from '../support/marine';
import { data, describeWithData, expectError, workspace } from '../support/run';
import { buildSegy, readSegy, readUsp } from '../support/traces';

const { ok, usp, path } = workspace();
const write = (name, content) => writeFileSync(path(name), content);
const words = (line) => `maip2 -nohist ${line}`.split(' ');
const G = '-metric -recint25 -srcint25';
const range = (count, first = 0) => Array.from({ length: count }, (_, n) => first + n);
const scaled = (value, scalar) => (scalar < 0 ? value / -scalar : value * (scalar || 1));
const xy = (trace, byte) => [byte, byte + 4].map((each) => scaled(trace.at(each, 'i32'), trace.at(71, 'i16')));

function run(line, input) {
  const { stdout, stderr } = ok(words(`${line} --report=report.json`), input);
  const { traces, text } = readSegy(stdout);
  const report = JSON.parse(readFileSync(path('report.json'), 'utf8'));
  return { traces, text, stderr, report, column: (byte, type?) => traces.map((trace) => trace.at(byte, type)) };
}
const listed = (headers, more = {}) => buildSegy({ traces: headers.length, header: (n) => headers[n], ...more });
const shots = (records, channels, more = {}, extra: (record, channel) => object = () => ({})) =>
  listed(
    records.flatMap((record) => channels.map((channel) => ({ 9: record, 13: channel, ...extra(record, channel) }))),
    more,
  );

describe('the numbers that traces carry', () => {
  test('auxiliary traces stay out of the spread and the fold', () => {
    const input = listed(
      [1, 2].flatMap((r) => [
        { 9: r, 13: 1, 29: 4 },
        { 9: r, 13: 2, 29: 9 },
        ...range(6, 1).map((c) => ({ 9: r, 13: c, 29: 1 })),
      ]),
    );
    const { column, report } = run(`${G} -dist1100 -dist2225`, input);
    expect(column(37).slice(8)).toEqual([0, 0, 100, 125, 150, 175, 200, 225]);
    expect([report.counts.maximumFold, report.counts.auxiliaryTraces, report.warnings]).toEqual([2, 4, []]);
    const { traces } = readUsp(ok(words(`${G} -dist1100 -dist2225 --format=usp`), input).stdout);
    expect(traces.slice(0, 3).map(({ words }) => [words.StaCor, words.DstSgn])).toEqual([
      [30000, 0],
      [30000, 0],
      [0, 100],
    ]);
  });

  test.each([
    [[1, 2, 4, 5], '-dist1100 -dist2200', [100, 125, 175, 200]],
    [[2, 3, 4, 5], '-dist1100 -dist2200', [125, 150, 175, 200]],
    [[1, 3, 2, 4], '-dist1100 -dist2175', [100, 150, 125, 175]],
    [[4, 3, 2, 1], '-dist1100 -dist2175', [100, 125, 150, 175]],
    [[1, 2, 4, 5], '-DSTNfour', [100, 125, 175, 200]],
  ])('channels %j with %s', (channels, flags, offsets) => {
    write(
      'four',
      pairCard('1DSTN', [
        [1, 100],
        [2, 125],
        [3, 175],
        [4, 200],
      ]),
    );
    const { column, stderr } = run(`${G} ${flags}`, shots([1, 2], channels));
    expect([column(37), stderr]).toEqual([[...offsets, ...offsets], '']);
  });

  test('shots of one trace move up', () =>
    expect(run(`${G} -dist120 -dist220`, shots(range(5, 1), [1])).column(21)).toEqual([1, 3, 5, 7, 9]));

  test('shot points that jump get a warning, whose remedy works', () => {
    const input = shots([101, 102, 103, 106, 107], [1, 2], {}, (record) => ({ 17: record + 900 }));
    expect(run(`${G} -dist1100 -dist2125 -sp11001`, input).stderr).toMatch(/jump from 1003 to 1006.*--shots headers/);
    const { column, stderr } = run(`${G} -dist1100 -dist2125 --shots=headers`, input);
    expect([column(21), stderr]).toEqual([[2, 1, 4, 3, 6, 5, 12, 11, 14, 13], '']);
  });

  test('statics honour the time scalar, and --coords replaces angles under one scalar', () => {
    const input = shots([1, 2], [1, 2], {}, () => ({ 71: -100, 77: 500, 85: 500, 89: 2, 215: -10 }));
    const { column, traces } = run(
      '-metric -recint25 -srcint12.5 -dist1100 -dist2125 -cdep115 -cdep215 --coords',
      input,
    );
    expect([101, 89].map((byte) => column(byte, 'i16')[3])).toEqual([101, 1]);
    expect(new Set(column(71, 'i16')).size).toBe(1);
    expect([xy(traces[3], 73), xy(traces[3], 81)]).toEqual([
      [137.5, 0],
      [12.5, 0],
    ]);
  });

  test('a thousands mark is named, and a corrected misfire gets no note', () => {
    write('watr', '1WATR;101;1.194;116;1.255\n');
    expectError(usp(words(`${G} -dist1100 -dist2125 -WATRwatr`), shots([1], [1, 2])), 1, /thousands mark/);
    write('moov', `${moovCard(1, 2, 101)}\n${moovCard(4, 4, 104)}\n`);
    expect(run(`${G} -dist1100 -dist2125 -MOOVmoov`, shots(range(4, 1), [1, 2])).stderr).not.toMatch(/misfire|warning/);
  });
});

describe('a log', () => {
  const LOG =
    'Line 7; 1994\nFFID;Shot point;Water depth (m);Delay (ms);Remarks\n998;20;100,5;0;\n999;no shot;;;"test; noise"\n1000;17;101;200;\n1001;17;102;200;again\n';
  test('places falling, skipped and repeated points across a wrap, on a map', () => {
    write('log', LOG);
    const { column, traces, report } = run(
      `${G} -dist1100 -dist2125 --shots=log --origin=1000,5000 --azimuth=180 --reverse-cdps`,
      shots([998, 999, 1, 2], [1, 2]),
    );
    expect([17, 21, 25].map((byte) => column(byte, 'i32'))).toEqual([
      [20, 20, 17, 17, 17, 17],
      [7, 8, 1, 2, 1, 2],
      [1, 1, 1, 1, 2, 2],
    ]);
    expect([73, 81, 181].map((byte) => xy(traces[2], byte))).toEqual([
      [1000, 4925],
      [1000, 5025],
      [1000, 4975],
    ]);
    expect([scaled(traces[0].at(61), traces[0].at(69)), column(109, 'i16')[2], report.warnings]).toEqual([
      100.5,
      200,
      [],
    ]);
  });

  test('lists the records that it lacks', () => {
    write('log', '1 10\n4 13\n');
    const line = `${G} -dist1100 -dist2125 --shots=log`;
    expectError(usp(words(line), shots(range(5, 1), [1, 2])), 1, /records 2-3, 5/);
    expect(run(`${line} --missing=interpolate`, shots(range(5, 1), [1, 2])).column(17)).toEqual(
      range(5, 10).flatMap((p) => [p, p]),
    );
  });

  test('takes latitude and longitude into the projection', () => {
    // On the central meridian, a northing is 0.9996 of the meridian arc: 110,574.4 m for the first degree.
    write('log', 'record,sp,lat,lon\n1,1,1.0,3.0\n2,2,1.0002,3.0\n');
    const { traces, text } = run('-dist1100 -dist2125 --shots=log --crs=EPSG:32631', shots([1, 2], [1, 2]));
    expect(xy(traces[0], 73)[0]).toBe(500000);
    expect(xy(traces[0], 73)[1]).toBeCloseTo(110530.16, 1);
    expect(text).toMatch('32631');
  });
});

test('an outside plugin adds a format of navigation', () => {
  write(
    'fixes.cjs',
    `module.exports = (registry) => registry.add('navigation', {
      name: 'fixes',
      describe: 'a list of fixes',
      detect: (head) => Number(head[0] === 'FIXES'),
      async read(file) {
        const rows = [];
        for await (const lines of file.lines())
          for (const text of lines.filter((each) => each.includes('@'))) {
            const [point, y, x] = text.split(/[@/]/).map(Number);
            rows.push({ line: rows.length + 2, point, x, y });
          }
        return { rows, mapUnit: 'm', crs: 'EPSG:32631' };
      },
    });`,
  );
  write('fixes', 'FIXES\n101@6000000/400000\n102@6000000/400025\n');
  const line = '--plugin=fixes.cjs -dist1100 -dist2125';
  const { traces, text } = run(`${line} --nav=fixes -sp1101`, shots([1, 2], [1, 2]));
  expect([xy(traces[2], 73), xy(traces[2], 81)]).toEqual([
    [400025, 6000000],
    [399925, 6000000],
  ]);
  expect(text).toMatch('32631');
  expectError(
    usp(words(`${line} --shots=fixes`), shots([1], [1, 2])),
    2,
    /a list of fixes, which has no record numbers/,
  );
});

describe('navigation', () => {
  // A quarter of a radian of a circle, with a cable of 12 groups that is feathered by 0.15 radians.
  const RADIUS = 6000;
  const POINTS = range(60);
  const CHANNELS = range(12, 1);
  const onCircle = (along) => [400000 + RADIUS * Math.sin(along / RADIUS), 6000000 + RADIUS * Math.cos(along / RADIUS)];
  const offsetOf = (channel) => 75 + 25 * channel;
  const groupOf = (point, channel) => {
    const [x, y] = onCircle(25 * point);
    const angle = (25 * point) / RADIUS + 0.15;
    return [x - offsetOf(channel) * Math.cos(angle), y + offsetOf(channel) * Math.sin(angle)];
  };
  const cell = (values) => values.map((value) => value.toFixed(1).padStart(9)).join('');
  const p190 = ({ points = POINTS, line = 'A', streamer = '1', shift = (() => 0) as (point) => number } = {}) =>
    points
      .flatMap((point) => [
        `S${line.padEnd(15)}11 ${String(101 + point).padStart(6)}${' '.repeat(21)}${cell(onCircle(25 * point).map((v) => v + shift(point)))} 300.5\n`,
        ...[0, 3, 6, 9].map(
          (first) =>
            `R${CHANNELS.slice(first, first + 3)
              .map((c) => `${String(c).padStart(4)}${cell(groupOf(point, c))} 7.5`)
              .join('')}${streamer}\n`,
        ),
      ])
      .join('');
  const ricker = (seconds) => (1 - 2 * (95 * seconds) ** 2) * Math.exp(-((95 * seconds) ** 2));
  // A flat reflector whose top steps down by 40 ms where the midpoints pass x = 400,600.
  const topAt = (x) => (x < 400600 ? 0.4 : 0.44);
  const synthetic = (late = 0, wavelet = ricker) =>
    shots(
      POINTS.map((p) => p + 1),
      CHANNELS,
      {
        samples: 140,
        value: (n, s) => {
          const offset = offsetOf((n % 12) + 1);
          const x = (onCircle(25 * Math.floor(n / 12))[0] + groupOf(Math.floor(n / 12), (n % 12) + 1)[0]) / 2;
          return (
            0.3 * wavelet(0.004 * s - (offset + late) / 1480) + ricker(0.004 * s - Math.hypot(topAt(x), offset / 1500))
          );
        },
      },
    );
  const input = synthetic();
  const NAV = '-metric --nav=nav -sp1101';
  beforeAll(() => write('nav', p190()));

  test('a feathered line on a bend stacks flat, at the right place', () => {
    const { traces, stderr } = run(`${NAV} --crs=EPSG:32631`, input);
    expect(stderr).toBe('');
    const gathers = new Map();
    traces.forEach((trace, n) => {
      const group = groupOf(Math.floor(n / 12), (n % 12) + 1);
      expect(Math.hypot(...xy(trace, 81).map((value, i) => value - group[i]))).toBeLessThan(0.08);
      expect([trace.at(37), scaled(trace.at(41), trace.at(69))]).toEqual([offsetOf((n % 12) + 1), -7.5]);
      gathers.set(trace.at(21), [...(gathers.get(trace.at(21)) ?? []), trace]);
    });
    expect(gathers.size).toBeGreaterThan(120);
    for (const [cdp, gather] of gathers) {
      const [x, y] = xy(gather[0], 181);
      const next = gathers.get(cdp + 1);
      if (next) expect(Math.hypot(xy(next[0], 181)[0] - x, xy(next[0], 181)[1] - y)).toBeCloseTo(12.5, 1);
      expect(gather.map((trace) => trace.at(25, 'i32'))).toEqual(range(gather.length, 1));
      if (Math.abs(x - 400600) < 12.5) continue;
      const corrected = gather.map(
        (trace) => trace.samples[Math.round(Math.hypot(topAt(x), trace.at(37) / 1500) / 0.004)],
      );
      expect(Math.min(...corrected)).toBeGreaterThan(0.85);
    }
  });

  test('with sources alone the cable follows the track', () => {
    write(
      'track',
      `sp x y\n${range(80, -20)
        .map((p) => `${101 + p} ${onCircle(25 * p).join(' ')}`)
        .join('\n')}\n`,
    );
    const { traces } = run('-metric --nav=track -sp1101 -dist1100 -dist2375', input);
    const misses = traces.map((trace, n) => {
      const [x, y] = onCircle(25 * Math.floor(n / 12) - offsetOf((n % 12) + 1));
      return Math.hypot(xy(trace, 81)[0] - x, xy(trace, 81)[1] - y);
    });
    expect(Math.max(...misses)).toBeLessThan(0.1);
  });

  test('shards join to the single run', () => {
    write('in.sgy', input);
    const line = `${NAV} -Nin.sgy --reverse-cdps --max-crossline=8`;
    for (const part of [1, 2]) ok(words(`${line} --shard=${part}/2 -O${part}.sgy`));
    const single = readSegy(ok(words(line)).stdout);
    expect(readSegy(ok(['gather', '-N1.sgy', '-N2.sgy']).stdout).traceBytes.equals(single.traceBytes)).toBe(true);
    // Midpoints lie 1.87 m further to the side for each channel, and the CDP line runs through their middle.
    expect(single.traces.slice(360, 372).map((trace) => trace.at(29, 'i16') === 2)).toEqual(
      CHANNELS.map((c) => c < 3 || c > 10),
    );
  });

  test('names what is missing, doubled or wild', () => {
    const line = '-metric --nav=bad -sp1101';
    write('bad', p190({ points: POINTS.filter((p) => p !== 4 && p !== 40) }));
    expectError(usp(words(line), input), 1, /records 5, 41/);
    const filled = run(`${line} --missing=interpolate`, input).traces[4 * 12 + 11];
    expect(Math.hypot(...xy(filled, 81).map((value, i) => value - groupOf(4, 12)[i]))).toBeLessThan(0.2);
    write('bad', p190() + p190({ line: 'B' }));
    expectError(usp(words(line), input), 2, /2 lines: A, B/, '--line');
    write('bad', p190({ points: range(30) }) + p190({ points: range(30, 30), streamer: '2' }));
    expectError(usp(words(line), input), 2, /2 streamers: 1, 2/);
    write('bad', p190({ shift: (p) => (p === 20 ? 100 : 0) }));
    expect(run(line, input).stderr).toMatch(/jumps by 14\d between shot points 120 and 121/);
  });

  test('--check-offsets finds a wrong near offset and a reversed cable', () => {
    const check = (line, traces) => run(`${line} --check-offsets`, traces).report.results.offsetCheck;
    const causal = (seconds) => (seconds > 0 ? Math.sin(190 * seconds) * Math.exp(-50 * seconds) : 0);
    expect(check(NAV, input)).toMatchObject({ fits: true, reversed: false });
    expect(Math.abs(check(NAV, synthetic(40)).distanceError - 40)).toBeLessThan(1);
    expect(Math.abs(check(NAV, synthetic(-30, causal)).distanceError + 30)).toBeLessThan(4);
    expect(check(`${NAV} --reverse-channels`, input)).toMatchObject({ fits: false, reversed: true });
  });
});

describeWithData('real deliveries', () => {
  test('the east coast log, with record numbers that wrap on tape', () => {
    const file = data('navigation/eastcoast-shots.txt');
    const rows = readFileSync(file, 'utf8')
      .trim()
      .split('\n')
      .map((row) => row.split('\t').map(Number));
    const { column } = run(
      `${G} -dist1100 -dist2125 --shots=${file}`,
      shots(
        rows.map(([record]) => record % 1000),
        [1, 2],
        { samples: 1 },
      ),
    );
    expect(column(21)).toEqual(
      rows.flatMap(([, point]) => (point < 0 ? [] : [2, 1].map((di) => di + 2 * (6087 - point)))),
    );
  });

  test('the Langseth P1/90', () => {
    const { traces, column, stderr, text } = run(
      `--nav=${data('navigation/langseth.p190')} -sp191010`,
      shots([1, 2], range(468, 1), { samples: 1 }),
    );
    expect([xy(traces[0], 73), xy(traces[467], 81)]).toEqual([
      [63711.9, 3600409.1],
      [63760.3, 3600252.9],
    ]);
    expect([Math.min(...column(37).slice(0, 468)), Math.max(...column(37).slice(0, 468))]).toEqual([164, 7990]);
    expect(stderr).toMatch(/636 groups[^]*out of order/);
    expect(text).toMatch('32619');
  });

  test("the Viking shots fit their contractor's offsets", () => {
    const input = readFileSync(data('segy/viking-raw.sgy'));
    expect(run(`${G} -dist13237 -dist2262 --check-offsets`, input).report.results.offsetCheck.fits).toBe(true);
  });
});

describe('deliveries that are not plain', () => {
  const field = (values) => values.map((value) => value.toFixed(1).padStart(9)).join('');
  const point = (kind, number, place) =>
    `${kind}${'L'.padEnd(15)}11 ${String(number).padStart(6)}${' '.repeat(21)}${field(place)}\n`;
  const receiver = (group, place, streamer = 1) =>
    `${`R${String(group).padStart(4)}${field(place)} 8.0`.padEnd(79)}${streamer}\n`;
  const records = (count, channels) => shots(range(count, 1), range(channels, 1), {}, (record) => ({ 17: record }));

  test.each([
    [4, 1.5],
    [3, -0.3],
    [20, 0.5],
  ])('%i shots whose cable swings by %f degrees a shot are binned along their midpoints', (count, swing) => {
    const lines = range(count).flatMap((n) => {
      const angle = (n * swing * Math.PI) / 180;
      const groupAt = (far) => [456000 + far * Math.sin(angle), 6780000 + 25 * n - far * Math.cos(angle)];
      return [
        point('S', n + 1, [456000, 6780000 + 25 * n]),
        ...range(48).map((c) => receiver(c + 1, groupAt(200 + 125 * c))),
      ];
    });
    write('swing', lines.join(''));
    const cdps = run('-metric --nav=swing', records(count, 48)).column(21);
    // Midpoints lie 62.5 apart along the cable, and the boat adds 25 a shot.
    expect(Math.abs(Math.max(...cdps) - Math.min(...cdps) - (47 + (25 * (count - 1)) / 62.5))).toBeLessThanOrEqual(1);
    expect(cdps[0] - cdps[47]).toBeGreaterThanOrEqual(46);
    expect(cdps.at(-48)).toBeGreaterThanOrEqual(cdps[0]);
  });

  const spread = (groupOf) =>
    range(5)
      .flatMap((n) => [
        point('S', n + 1, [456000 + 25 * n, 6780000]),
        ...range(12).map((c) => {
          const streamer = 1 + Math.floor(c / 3);
          return receiver(groupOf(c), [455900 + 25 * (n - (c % 3)), 6779750 + 100 * streamer], streamer);
        }),
      ])
      .join('');

  test.each([
    ['through all streamers', (c) => c + 1, ' --missing=drop'],
    ['through all streamers', (c) => c + 1, ' --missing=interpolate'],
    ['from 1 on each', (c) => 1 + (c % 3), ''],
  ])('one of four streamers, with groups numbered %s', (_, groupOf, flag) => {
    write('four', spread(groupOf));
    const line = `-metric --nav=four --streamer=3${flag}`;
    const { traces, stderr } = run(line, records(5, 12));
    const live = traces.slice(0, 12).filter((trace) => trace.at(29, 'i16') !== 2);
    expect(live.map((trace) => [trace.at(13), ...xy(trace, 81)])).toEqual(
      range(3).map((c) => [7 + c, 455900 - 25 * c, 6780050]),
    );
    expect(stderr).toMatch('channels 7 to 9 of 12');
    const inUsp = readUsp(ok(words(`${line} --format=usp`), records(5, 12)).stdout).traces;
    expect(inUsp.map(({ words }) => words.StaCor !== 30000)).toEqual(
      range(60).map((n) => Math.floor((n % 12) / 3) === 2),
    );
  });

  test('a streamer that cannot be found among the channels is refused', () => {
    write(
      'four',
      spread((c) => 1 + (c % 3)),
    );
    expectError(usp(words('--nav=four --streamer=3 --missing=drop'), records(5, 9)), 1, 'usp window --traces');
  });

  test("the antenna's positions are named, and a flag uses them", () => {
    write(
      'antenna',
      range(4)
        .map((n) => point('A', n + 1, [456000 + 25 * n, 6780000]))
        .join(''),
    );
    const line = '-metric --nav=antenna -dist1100 -dist2125';
    expectError(usp(words(line), records(4, 2)), 1, 'only A (antenna)', '--source-records A');
    const { traces } = run(`${line} --source-records=A`, records(4, 2));
    expect([xy(traces[3], 73), xy(traces[3], 81)]).toEqual([
      [456025, 6780000],
      [455900, 6780000],
    ]);
  });
});
