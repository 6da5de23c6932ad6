import fc from 'fast-check';
import { UspError } from '../../src/core/errors';
import { read, write } from '../support/pick-text';

const lines = (text) => text.replaceAll(' / ', '\n');
const FLAT = [
  [1, 100, 0, 1480, 500, 1600.5, 1250, 2000],
  [1, 1200, 0, 1490],
];
const CUBE = FLAT.map(([, ...rest]) => [7, ...rest]);
/** The rows of FLAT, each made by a function of its CDP, time and velocity. */
const table = (header, row) =>
  [header, row(100, 0, 1480), row(100, 500, 1600.5), row(100, 1250, 2000), row(1200, 0, 1490)].join('\n');
const comma = (value) => String(value).replace('.', ',');
const local = (locale) => (value) => value.toLocaleString(locale);

describe('tables', () => {
  test.each([
    ['decimal commas', table('CMP;Zeit;TWT [s];Vstack', (c, t, v) => `${c};x;${comma(t / 1000)};${comma(v)}`)],
    ['decimal commas between blanks', table('', (c, t, v) => `${c} ${comma((t / 1000).toFixed(3))} ${comma(v)}`)],
    ['decimal commas between tabs', table('cdp\tt\tv', (...row) => row.map(comma).join('\t'))],
    ['quoted decimal commas', table('"cdp","time","vel"', (...row) => row.map((x) => `"${comma(x)}"`).join(','))],
    ['thousands commas', table('cdp,time,vel', (...row) => row.map((x) => `"${local('en')(x)}"`).join(','))],
    ['thousands points', table('cdp;time;vel', (...row) => row.map(local('de')).join(';'))],
    ['thousands blanks', table('cdp;time;vel', (...row) => row.map(local('fr')).join(';'))],
    ['blanks after commas', table('CDP No., Time (ms), Velocity (m/s)', (...row) => row.join(', '))],
    ['another order', table('Vnmo,T0,CDP', (c, t, v) => `${v},${t},${c}`)],
    ['other columns', table('x,y,cdp,name,time,vrms,note', (c, t, v) => `1.5,2.5,${c},"Top, ""A""",${t},${v},`)],
    ['an unnamed index', table(',cdp,time,vel', (...row) => `9,${row}`)],
    ['an unnamed index and tabs', table('\tcdp\ttime\tvel', (...row) => [9, ...row].join('\t'))],
    ['aligning tabs', table('cdp\ttime\t\tvel', (c, t, v) => `${c}\t\t${t}\t${v}`)],
    ['names of several words', table('CDP number Two way time (ms) RMS velocity (m/s)', (...row) => row.join(' '))],
    ['a commented header', table('# picked by us\n# cdp  vel  time', (c, t, v) => `${c} ${v} ${t}`)],
    [
      'a line of units and a rule',
      table('CDP  Time  Vel\n      s    m/s\n--- --- ---', (c, t, v) => `${c} ${t / 1000} ${v}`),
    ],
    ['a title that has numbers', table('Line 12 1994\n97 functions', (...row) => row.join(' '))],
    ['a title that names columns', table('Time and velocity of line 7\n\ncdp,time,vel', (...row) => `${row}`)],
    ['a padded title and empty rows', table('sep=;\nLine 7;;\n;;\ncdp;time;vel', (...row) => `${row.join(';')};\n;;`)],
    ['bars', table('| cdp | time | vel |\n|---|---|---|', (...row) => `| ${row.join(' | ')} |`)],
    ['the CDP only where it changes', table('cdp;time;vel', (c, t, v) => `${t ? '' : c};${t};${v}`)],
    ['a repeated header', table('cdp,time,vel', (...row) => `${row}\ncdp,time,vel`)],
    ['indexes with decimals', table('', (...row) => row.map((x) => x.toExponential(6)).join(' '))],
    ['indexes with three decimals', table('', (...row) => row.map((x) => x.toFixed(3)).join(' '))],
    ['one-way times and km/s', table('cdp,OWT (s),V (km/s)', (c, t, v) => `${c},${t / 2000},${v / 1000}`)],
  ])('with %s', (_, text) => expect(read(text)).toMatchObject({ rows: FLAT, twoDimensional: true }));

  test.each([
    'Inline,Crossline,Time,Velocity',
    'INLINE_3D,CROSSLINE_3D,TWT_ms,Vrms_m_s',
    'in-line,x-line,TimeMs,RmsVelocity',
    'Line,Trace,Z (ms),Stacking velocity [m/s]',
    'LI,DI,t,v',
    '',
  ])('the header "%s" gives lines', (header) => {
    expect(read(table(header, (...row) => `7,${row}`))).toMatchObject({ rows: CUBE, twoDimensional: false });
  });

  test('the header says what the values are', () => {
    expect(read('cdp,depth (ft),Vint (ft/s)\n1,20,5000')).toMatchObject({
      ...{ rows: [[1, 1, 20, 5000]], type: 'int', domain: 'depth', lengthUnit: 'ft' },
    });
    expect(read('cdp,time,gamma\n1,100,0.98')).toMatchObject({ rows: [[1, 1, 100, 980]], gamma: true });
    expect(read('time,velocity\n100,1500').rows).toEqual([[1, 1, 100, 1500]]);
  });

  test('of several velocities and axes, RMS and time are read unless others are asked for', () => {
    const text = 'cdp,depth,time,vint,vrms\n1,750,1000,1700,1500';
    expect(read(text)).toMatchObject({ rows: [[1, 1, 1000, 1500]], said: expect.stringContaining('not from "vint"') });
    expect(read(text, { type: 'int', domain: 'depth' }).rows).toEqual([[1, 1, 750, 1700]]);
  });

  test('rows in any order are sorted, with a warning', () => {
    const { rows, said } = read(lines('100 1250 2000 / 1200 0 1490 / 100 0 1480 / 100 500 1600.5 / 100 0 1480'));
    expect(rows).toEqual(FLAT);
    expect(said).toMatch(/warning: picks:3: the function at LI 1, DI 100 is not in order/);
  });

  test.each([
    'x,il,-,xl,vel,time',
    'il=2,xl=4,time=6,vel=5',
    '2,4,6,5',
    'inline=B, crossline=d, twt=F, velocity=e',
    'b,d,f,e',
  ])('--columns %s', (columns) => {
    const text = table('a,b,c,d,e,f (ms)', (c, t, v) => `0.5,7,0.5,${c},${v},${t}`);
    expect(read(text, { columns }).rows).toEqual(CUBE);
  });

  test('--columns keeps the unit that the header gives', () => {
    expect(read('a,Time (ms),Vint\n5,20,1500', { columns: 'cdp,time,vel' })).toMatchObject({
      rows: [[1, 5, 20, 1500]],
      type: 'int',
    });
  });

  test.each([
    ['cdp,time,vel', /names 3 columns, but the file has 4/],
    ['cdp=1,time=2,vel=9', /no column 9/],
    ['cdp=1,time=2,vel=2', /column 2 is given two meanings/],
    ['cdp=1,time=2,speed=3', /"speed" is not one of/],
    ['cdp,x,y,time', /no column for the velocity/],
    ['cdp,time,vel,vel', /two columns for the velocity/],
  ])('--columns %s is refused', (columns, message) => expect(() => read('1 2 300 1500', { columns })).toThrow(message));
});

describe('HANDVEL', () => {
  const picks = '0 1480 500 1600.5 / 1250 2000 0 0';
  test.each([
    ['a job deck around it', `*CALL DEFINE / ** picks / HANDVEL100 / ${picks} / HANDVEL 1200 / 0,1490 / END`],
    ['seconds', 'HANDVEL 100 / 0 1480 .5 1600.5 1.25 2000 / HANDVEL 1200 / 0 1490'],
    ['a title that starts with the tag', `HANDVEL picks of line 7 / HANDVEL 100 / ${picks} / HANDVEL 1200 / 0 1490`],
    [
      'full fields that touch',
      'HANDVEL 100 / 0       1480.000500.00001600.500    12502000.000 / HANDVEL 1200 / 0 1490',
    ],
  ])('with %s', (_, text) => expect(read(lines(text)).rows).toEqual(FLAT));

  test('two numbers are line numbers, and more need --columns', () => {
    expect(read(lines(`VFUNC 7 100 / ${picks} / VFUNC 7 1200 / 0 1490`)).rows).toEqual(CUBE);
    const text = lines(`HANDVEL 100 4.5 6.5 / ${picks} / HANDVEL 1200 4.6 6.6 / 0 1490`);
    expect(() => read(text)).toThrow(/1:9: these 3 numbers could be .*`columns`/);
    expect(read(text, { columns: 'cdp,x,y' }).rows).toEqual(FLAT);
  });
});

describe('SU lists', () => {
  test.each([
    [
      'a script around them',
      '#!/bin/sh / sunmo <in.su cdp=100,1200 smute=1.5 \\ / tnmo=0,.5,1.25 vnmo=1480,1600.5,2000 \\ / tnmo=0 vnmo=1490 2>log | sustack >out.su',
    ],
    ['a cdp= for each', 'cdp=100 / tnmo=0,.5,1.25 / vnmo=1480,1600.5,2000 / cdp=1200 / vnmo=1490 / tnmo=0'],
    [
      'wrapped, quoted and spaced lists',
      'cdp = 100, 1200 / tnmo="0, .5, / 1.25" vnmo=1480,\\ / 1600.5,2000 tnmo=0 vnmo=1490',
    ],
    ['milliseconds', 'tnmo=0,500,1250 vnmo=1480,1600.5,2000 tnmo=0 vnmo=1490 cdp=100,1200'],
  ])('with %s', (_, text) => expect(read(lines(text)).rows).toEqual(FLAT));

  test('one velocity needs no time and no CDP', () => expect(read('vnmo=1500').rows).toEqual([[1, 1, 0, 1500]]));
});

describe('time units', () => {
  test.each([
    ['1 0.5 1500 / 1 4 2000', {}, [500, 4000], /reach 4, so they are taken as seconds/],
    ['1 50 1500 / 1 400 2000', {}, [50, 400], /taken as milliseconds/],
    ['1 5 1500 / 1 20 2000', { timeUnit: 'ms' }, [5, 20], /no header[^\n]*$/],
    ['1 5 1500 / 1 60 2000', { timeUnit: 's' }, [5000, 60000], /no header[^\n]*$/],
    ['1 5 1500 / 1 20 2000', { domain: 'depth' }, [5, 20], /no header[^\n]*$/],
    ['cdp,time_ms,v / 1,5,1500 / 1,20,2000', {}, [5, 20], /warning: .*says that its times are milliseconds/],
    ['0TDFN 1 1 / 9TDFN 5 1500 20 2000', {}, [5, 20], /^$/],
    ['0TDFN 1 1 / 9TDFN 0.5 1500 2 2000', {}, [500, 2000], /taken as seconds/],
    ['0TDFN 1 1 / 9TDFN 1 1500 2 2000', { timeUnit: 's' }, [1000, 2000], /^$/],
  ])('%s %j', (text, settings, times, said) => {
    expect(read(lines(text), settings)).toMatchObject({ functions: [{ times }], said: expect.stringMatching(said) });
  });
});

test.each([
  [
    'cdp,time,vel / 1,5OO,1500 / 1.5,600,-1 / 1,700, / 1,800,NaN',
    /2:3: time "5OO".*\n.*3:1: CDP 1.5.*\n.*3:9: velocity -1.*\n.*4:7: the velocity is missing\n.*5:7: /,
  ],
  ['1 5OO 1500 / 1 600 1600 / 1 700 1700', /1:3: time "5OO"/],
  ['l00 500 1500 / 100 600 1600 / 100 700 1700', /1:1: CDP "l00"/],
  ['cdp\ttime\tvel / 1\t500\t1500 / 1\tx\t1600', /3:9: time "x"/],
  ['cdp,time,vel / #N/A,500,1500 / 1,600,1600', /2:1: CDP "#N\/A"/],
  ['cdp,time,vel / 1,500,1500 / 1,500,1600', /3:3: time 500 already has velocity 1500 \(function at LI 1, DI 1\)/],
  ['cdp time vel / 1 500 1500 / 600 1600 / 1 700 1700', /3:1: this row has 2 cells where the table has 3/],
  [
    'cdp,time,vel / 1,0,5,1500,5 / 1,1,5,1600,5',
    /1:1: this header names 3 columns, but the rows have 5; if numbers hold commas/,
  ],
  ['cdp;time;vel / 1;1,250;1,500', /2:3: the mark in time 1,250 may be for decimals or for thousands/],
  ['cdp,zeit,geschw / 1,500,1500', /1:1: no column's name is known as the time, nor as the velocity/],
  ['vel zeit cdp / 1500 500 1', /no column's name is known as the time/],
  ['1 2 3 500 1500', /5 columns and no header/],
  ['cdp,depth (m),vel (ft/s) / 1,500,5000', /depths are in m and its velocities in ft\/s/],
  ['1 0.5 1500 / 1 2 1600 / 2 500 1500 / 2 2000 1600', /seconds and milliseconds seem to be mixed.*DI 1 ends at 2,/],
  [
    'HANDVEL 1 / 500 1500 400 1600 700 / HANDVEL / 1 1500',
    /2:10: time 400 is not after 500.*\n.*2:19: time 700 has no velocity.*\n.*3:1: the CDP number is missing/,
  ],
  ['HANDVEL 1 / HANDVEL 2 / 100 1500', /1:1: the function has no picks/],
  ['100 1500 / HANDVEL 2 / 100 1500', /1:1: these picks have no HANDVEL line/],
  ['HANDVL 1 / 100 1500 / HANDVEL 2 / 100 1500', /2:1: these picks have no HANDVEL line/],
  ['HANDVEL 1 / 100 1500 / HANDVL 2 / 100 1500', /^picks:3:1: this is neither[^\n]*$/],
  ['HANDVEL 1 / 100 1500 / HANDVEL 2 3 / 100 1500', /3:1: the first function's place is one number, but this is 2/],
  ['HANDVEL 1 / 100,5 1500,5', /2:4: this comma may be a decimal mark or a separator/],
  ['0TDFN 1 1 / 9TDFN 0,0 1500,5', /2:8: this comma may be a decimal mark or a separator/],
  ['0TDFN 1 1 / 1TDFN 0 1500', /2:1: the function stops here without a 9TDFN card/],
  ['cdp=1,2 tnmo=0,1 vnmo=1500,1600', /1:1: cdp= gives 2 CDPs for 1 function/],
  ['cdp=1 tnmo=0,1,2 / vnmo=1500,1600', /2:1: this vnmo= has 2 values, but its tnmo=, on line 1, has 3/],
  ['cdp=1,2 tnmo=0 vnmo=1500 tmno=0 vnmo=1600', /1:33: there are 1 tnmo= lists and 2 vnmo= lists/],
  ['cdp=1 tnmo=0,1,.5 vnmo=$v,1600,1700', /1:24: velocity "\$v" is not a number/],
  ['cdp=1 tnmo=0,1,.5 vnmo=1500,1600,1700', /1:16: time 0.5 is not after 1/],
  ['cdp,time,vel', /no velocity picks/],
  ['# nothing', /empty, or holds only comments/],
])('%s is a fault', (text, message) => expect(() => read(lines(text))).toThrow(message));

describe('writing', () => {
  const one = (times, velocities, li = 1, di = 5) => [{ li, di, times, velocities }];

  test('each format has its own layout', () => {
    const functions = one([0, 457, 1535], [1500, 1828, 12195]);
    const flat = { twoDimensional: true, dis: [5] };
    expect(write('tdfn', functions)).toBe(
      `0TDFN    1    5\n9TDFN   0 1500 457 1828153512195${'   0    0'.repeat(4)}\n`,
    );
    expect(write('handvel', functions, flat)).toBe('HANDVEL 5\n0       1500    457     1828    1535    12195\n');
    expect(write('par', functions, flat)).toBe('cdp=5\ntnmo=0,0.457,1.535\nvnmo=1500,1828,12195\n');
    expect(write('table', one([0], [1500]), { type: 'int', domain: 'depth', lengthUnit: 'm' })).toBe(
      'inline,crossline,depth_m,vint_m_s\n1,5,0,1500\n',
    );
  });

  test('rounding is reported', () => {
    const said = [];
    expect(read(write('tdfn', one([40.5], [1474.11]), {}, said), { timeUnit: 'ms' }).rows).toEqual([[1, 5, 41, 1474]]);
    expect(said).toEqual([expect.stringMatching(/warning: .*whole numbers.*time 40.5, to 41/)]);
  });

  test.each([
    ['tdfn', one([9999.5], [1500]), /LI 1, DI 5: time 9999.5 does not fit its 4 columns/],
    ['tdfn', one([0], [99999.6]), /velocity 99999.6 does not fit its 5 columns/],
    ['tdfn', one([0], [1500], 1, 100000), /DI 100000 does not fit/],
    ['tdfn', one([0], [1500], -10000), /LI -10000 does not fit/],
    ['tdfn', one([100.1, 100.4], [1500, 1600]), /100.1 and 100.4 both round to 100/],
    ['tdfn', one([0], [1.48]), /1.48 would be rounded to 1/],
    ['handvel', one([0], [1500], 1, 12345678), /DI 12345678 does not fit/],
    ['par', [...one([0], [1500]), ...one([0], [1500], 2)], /LI 1 and LI 2/],
  ])('%s refuses %j', (format, functions, message) => expect(() => write(format, functions)).toThrow(message));

  const hundredths = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((value) => value / 100);
  // A file that reaches further above 0 than below it is read as elevations.
  const reachesDown = (functions) => {
    const times = functions.flatMap((picked) => picked.times);
    return Math.max(...times) >= -Math.min(...times);
  };
  const functionsOf = (li, time, velocity) =>
    fc
      .uniqueArray(
        fc
          .tuple(
            li,
            fc.integer({ min: -9999, max: 99999 }),
            fc.uniqueArray(fc.tuple(time, velocity), { minLength: 1, maxLength: 70, selector: ([t]) => t }),
          )
          .map(([li, di, picks]) => {
            picks.sort((a, b) => a[0] - b[0]);
            return { li, di, times: picks.map(([t]) => t), velocities: picks.map(([, v]) => v) };
          }),
        { minLength: 1, maxLength: 4, selector: ({ di }) => di },
      )
      .filter(reachesDown);
  const anyLine = fc.integer({ min: -9999, max: 99999 });

  test.each([
    ['tdfn', functionsOf(anyLine, fc.integer({ min: -999, max: 9999 }), fc.integer({ min: 300, max: 99999 })), 'ms'],
    ['handvel', functionsOf(anyLine, hundredths(-99, 9999), hundredths(300, 9999)), 'ms'],
    ['par', functionsOf(fc.constant(1), hundredths(-99, 20000), hundredths(300, 30000)), 's'],
    [
      'table',
      functionsOf(
        anyLine,
        fc.integer({ min: -1e5, max: 2e7 }).map((t) => t / 1000),
        hundredths(300, 30000),
      ),
      undefined,
    ],
  ])('%s reads back as it was written', (format, arbitrary, timeUnit) => {
    fc.assert(
      fc.property(arbitrary, (functions) => {
        expect(read(write(format, functions), { timeUnit }).functions).toEqual(functions);
      }),
      { numRuns: 300 },
    );
  });

  test('TDFN keeps the gamma mark and the 1MC3D card, and a table all that is known of its values', () => {
    const facts = { gamma: true, grid: { minLi: -5, maxLi: 99999, maxDi: 7, radius: 1200, cellX: 12.5, cellY: 6.125 } };
    expect(read(write('tdfn', one([0], [980]), facts))).toMatchObject(facts);
    for (const known of [{ gamma: true }, { type: 'avg', lengthUnit: 'ft' }, { type: 'int', domain: 'depth' }])
      expect(read(write('table', one([100], [980]), known))).toMatchObject(known);
  });
});

test('any text gives picks or a clear error', () => {
  const pieces =
    'HANDVEL|0TDFN|9TDFN|1MC3D|cdp=|tnmo=|vnmo=|cdp|time|vel|\n|\n| |        |\t|,|;|"|#|1|250|1500|-2.5|1,500|1e999|x';
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces.split('|')), { maxLength: 30, size: 'max' }), (chosen) => {
      try {
        expect(read(chosen.join('')).rows.flat().every(Number.isFinite)).toBe(true);
      } catch (error) {
        if (!(error instanceof UspError) || /parser gives/.test(error.message)) throw error;
      }
    }),
    { numRuns: 4000 },
  );
});
