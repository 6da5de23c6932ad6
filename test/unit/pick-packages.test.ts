// Picks as other packages write them, and tables that must not be bent to fit.
import fc from 'fast-check';
import { read, SAVED_FORMS, write } from '../support/pick-text';

const lines = (text) => text.replaceAll(' / ', '\n');
const ROWS = [
  [1, 100, 0, 1500, 800, 1900, 2000, 12600],
  [1, 300, 0, 1510, 700, 1950],
];

const FILES = {
  promax: [
    'DESC=line 7',
    'PKEYNAME=CDP',
    'SKEYNAME=TIME',
    'ZKEYNAME=VEL',
    '  CDP=   100.0',
    '     TIME=    0.00   VEL= 1500.00',
    '     TIME=  800.00   VEL= 1900.00',
    '     TIME= 2000.00   VEL=12600.00',
    '  CDP=   300.0',
    '     TIME=    0.00   VEL= 1510.00',
    '     TIME=  700.00   VEL= 1950.00',
  ],
  qfile: [
    'C_SU_SETID,Q',
    'C_SU_NAMES',
    'C_SU_ID,cdp,tnmo,vnmo,anis1,tnmo,vnmo,anis1',
    'Q,100,0,1500,0,0.8,1900,0,2,12600,0',
    'Q,300,0,1510,0,0.7,1950,0',
  ],
  velf: [
    'SPNT        100',
    'VELF        100         0 1500  800 1900 200012600    0    0',
    'SPNT        300',
    'VELF        300         0 1510',
    'VELF                  700 1950',
  ],
};

describe.each(Object.entries(FILES))('%s', (format, text) => {
  test.each(Object.entries(SAVED_FORMS))('is read with %s', (_, save) => {
    expect(read(save(text))).toMatchObject({ format, rows: ROWS, twoDimensional: true });
  });

  test('reads back as it was written', () => {
    const picks = fc.uniqueArray(fc.integer({ min: 50, max: 9999 }), { minLength: 1, maxLength: 14 });
    const functions = fc.array(picks, { minLength: 1, maxLength: 4 }).map((all) =>
      all.map((times, n) => ({
        li: 1,
        di: 7 * n + 1,
        times: times.toSorted((a, b) => a - b),
        velocities: times.map((t) => 1400 + 3 * t),
      })),
    );
    fc.assert(
      fc.property(functions, (given) => {
        expect(read(write(format, given, { twoDimensional: true }), { timeUnit: 'ms' }).functions).toEqual(given);
      }),
    );
  });
});

test("OpendTect's table is placed by x and y, in the type and domain that are asked for", () => {
  const text = lines(
    'Velocities / CDP-X CDP-Y Time(ms) Vrms Vint Vavg Depth(m) / 10.5 20 1000 1000 1000 1000 500 / 10.5 20 2000 5000 7000 4000 4000',
  );
  const place = { x: 10.5, y: 20 };
  expect(read(text)).toMatchObject({
    unnumbered: true,
    type: 'rms',
    functions: [{ ...place, times: [1000, 2000], velocities: [1000, 5000] }],
  });
  const { functions } = read(text, { type: 'int', domain: 'depth' });
  expect(functions).toMatchObject([{ ...place, times: [500, 4000], velocities: [1000, 7000] }]);
});

test('a CDP that counts through a survey gives the in-line and the cross-line', () => {
  const { rows } = read(lines('cdp,time,vel / 1,0,1500 / 188,0,1600 / 189,0,1700'), { cdpsPerLine: 188 });
  expect(rows.map(([li, di]) => `${li} ${di}`)).toEqual(['1 1', '1 188', '2 1']);
});

test.each([
  ['Linename SP Time Vel / A-1 100 0 1500 / A-2 100 50 1800', {}, '1,100,0,1500 2,100,50,1800', /kept apart/],
  ['Linename SP Time Vel / A-1 100 0 1500 / A-2 100 50 1800', { lineName: 'a-2' }, '1,100,50,1800', /^note/],
  ['Line,CDP,Time,Vel / NZ-7,100,0,1500 / NZ-7,100,800,1900', {}, '1,100,0,1500,800,1900', /^note/],
  ['cdp,time,vel,note / 100,0,1500,"water / bottom" / 100,800,1900,', {}, '1,100,0,1500,800,1900', /^note/],
  [
    'cdp,t,v,t,v / 10,0,1500,800,1900 / 12,0,1510,700,1950,900,2000',
    {},
    '1,10,0,1500,800,1900 1,12,0,1510,700,1950,900,2000',
    /^note/,
  ],
  ['cdp twt vel / 10 0 1500 / 10 -1000 2000', {}, '1,10,0,1500,1000,2000', /counted down from 0/],
  ['CDP;Time (ms);Vel (m/s) / 1.000;0;1.500 / 2.000;900;2.100', {}, '1,1000,0,1500 1,2000,900,2100', /^$/],
  ['HANDVEL 100 300 / 0 1500 900 2000', { columns: 'cdp,x' }, '1,100,0,1500,900,2000', /^note/],
])('%s, with %j', (text, given, rows, said) => {
  const picks = read(lines(text), given);
  expect([picks.rows.join(' '), picks.said]).toEqual([rows, expect.stringMatching(said)]);
});

test('a table of x, y, time and velocity has a function at each place', () => {
  const { functions } = read(lines('x,y,time,vel / 10.5,20,0,1500 / 10.5,20,500,1600 / 10.5,30,0,1700'));
  expect(functions).toMatchObject([
    { x: 10.5, y: 20, velocities: [1500, 1600] },
    { x: 10.5, y: 30, velocities: [1700] },
  ]);
});

test.each([
  ['0TDFN,103,203 / 9TDFN,,1480,800,1900,1600,', /time 1600 has no velocity/],
  ['PKEYNAME=CDP / CDP= 5 / TIME= 100 VEL= fast', /3:16: velocity "fast" is not a number/],
  ['PKEYNAME=CDP / TIME= 100 VEL= 1500', /no CDP= above it/],
  ['SPNT        100 / VELF        100        0 1500  800 1900', /must end in columns/],
  ['C_SU_NAMES / C_SU_ID,cdp,offs / Q,1,2', /must include cdp, tnmo and vnmo/],
])('%s is a fault', (text, message) => expect(() => read(lines(text))).toThrow(message));
