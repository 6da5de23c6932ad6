// One table goes to the pick, surface, log and navigation readers, and all must agree with what was written.
import fc from 'fast-check';
import { silentHost } from '../../src/core/host';
import { decodeText } from '../../src/core/text-encoding';
import { parseShotTable } from '../../src/formats/navigation/shot-table';
import { read as readPicks } from '../support/pick-text';
import { ROOT } from '../support/run';

const { readSurface } = jest.requireActual(`${ROOT}/dist/core.js`);

const shots = (text, isLog = true) =>
  parseShotTable(text.split('\n'), { name: 'table', columnsKey: 'columns', isLog }, silentHost);

const STYLES = [
  [',', '.', ''],
  [',', '.', ','],
  [',', ',', ''],
  [';', ',', ''],
  [';', ',', '.'],
  [';', '.', "'"],
  ['\t', '.', ''],
  ['\t', ',', ' '],
  ['|', '.', ','],
  [' ', '.', ''],
  ['   ', ',', ''],
];
const ENCODINGS = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeff${text}`),
  (text) => Buffer.from(text, 'latin1'),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
];
/** The spelling, the unit that it is read in, and how many of those it is. */
const UNITS = [
  ['m', 'm', 1],
  ['metres', 'm', 1],
  ['ft', 'ft', 1],
  ['Feet', 'ft', 1],
  ['km', 'm', 1000],
] as const;

const tables = fc.record({
  style: fc.constantFrom(...STYLES),
  encode: fc.constantFrom(...ENCODINGS),
  unit: fc.constantFrom(...UNITS),
  unitAs: fc.constantFrom(' (@)', '[@]', '_@', 'row'),
  end: fc.constantFrom('\n', '\r\n'),
  title: fc.constantFrom('', '# Målt på Snøhvit\n', 'Survey of the north flank\n\n'),
  depths: fc.array(fc.integer({ min: 100, max: 4999 }), { minLength: 4, maxLength: 4 }),
});

test('every reader finds the same numbers, units and places', () =>
  fc.assert(
    fc.asyncProperty(tables, async ({ style, encode, unit, unitAs, end, title, depths: whole }) => {
      const [separator, decimal, thousands] = style;
      const [spelt, lengthUnit, factor] = unit;
      const depths = whole.map((depth) => depth + 0.25);
      const places = depths.map((_, n) => [450000.5 + 25 * (n % 2), 6470000.75 + 25 * (n >> 1)]);
      const cell = (number) => {
        const [digits, fraction] = String(+number.toFixed(5)).split('.');
        const text = digits.replace(/\B(?=(\d{3})+$)/g, thousands) + (fraction ? decimal + fraction : '');
        return text.includes(separator) ? `"${text}"` : text;
      };
      const ground = lengthUnit === 'm' ? 'm' : 'ft';
      const named = (name, of) => (unitAs === 'row' ? name : name + unitAs.replace('@', of));
      const header = ['FFID', 'SP', 'Inline', 'Xline', named('X', ground), named('Y', ground), named('Depth', spelt)];
      const lines = (more, moreUnit, value) => [
        [...header, ...more],
        ...(unitAs === 'row' ? [['', '', '', '', ground, ground, spelt, ...moreUnit]] : []),
        ...depths.map((depth, n) =>
          [n + 1, 101 + n, 10 + (n >> 1), 20 + (n % 2), ...places[n], depth / factor, ...value].map(cell),
        ),
      ];
      const file = (rows) =>
        encode((title + rows.map((row) => `${row.join(separator)}\n`).join('')).replaceAll('\n', end));
      const bytes = file(lines([named('Vint', `${ground}/s`)], [`${ground}/s`], [1500.5]));

      const picks = readPicks(bytes);
      expect([picks.domain, picks.lengthUnit]).toEqual(['depth', lengthUnit]);
      expect(picks.functions.map(({ li, di, x, y, times }) => [li, di, x, y, ...times])).toEqual(
        depths.map((depth, n) => [10 + (n >> 1), 20 + (n % 2), ...places[n], depth]),
      );

      for (const isLog of [true, false]) {
        const { rows, mapUnit, depthUnits } = shots(decodeText(bytes), isLog);
        expect([mapUnit, depthUnits?.waterDepth]).toEqual([ground, lengthUnit]);
        expect(rows.map(({ record, point, x, y, waterDepth }) => [record, point, x, y, waterDepth])).toEqual(
          depths.map((depth, n) => [n + 1, 101 + n, ...places[n], depth]),
        );
      }

      // A table that names a velocity is taken for picks.
      const { values, grid, domain, unit: surfaceUnit, groundUnit } = await readSurface(file(lines([], [], [])));
      expect([[...values], domain, surfaceUnit, groundUnit]).toEqual([depths, 'depth', lengthUnit, ground]);
      expect([grid.li.first, grid.di.first]).toEqual([10, 20]);
      const { x0, y0, xPerDi, yPerLi } = grid.world;
      expect(x0 + 20 * xPerDi).toBeCloseTo(places[0][0], 3);
      expect(y0 + 10 * yPerLi).toBeCloseTo(places[0][1], 3);
    }),
    { seed: 20, numRuns: 40 },
  ));

describe('a table of points', () => {
  const CORNERS = [0, 1, 2, 3].map((n) => [450000 + 25 * (n % 2), 6470000 + 25 * (n >> 1), 1700 + 10 * n]);
  const table = (head, row, tail = '') =>
    `${head}\n${CORNERS.map(([x, y, z], n) => `${row(x, y, z, n + 1)}\n`).join('')}${tail}`;

  test.each([
    ['an ID first', table('ID,Easting,Northing,Seabed', (x, y, z, n) => [n, x, y, z])],
    ['a quality first', table('Grade,x,y,Depth top Reek (m)', (x, y, z, n) => [n, x, y, z])],
    ["R's row names", table('"x" "y" "z"', (x, y, z, n) => `"${n}" ${x} ${y} ${z}`)],
    ["R's row names and a column called horizon", table('"","x","y","horizon"', (x, y, z, n) => [`"${n}"`, x, y, z])],
    ['the northing first', table('N,E,Z', (x, y, z) => [y, x, z])],
    ['seconds in a row of units', table('x,y,twt\nm,m,s', (x, y, z) => [x, y, z / 1000])],
    ['one-way times', table('x,y,OWT (ms)', (x, y, z) => [x, y, z / 2])],
    ['kilometres', table('x (km),y (km),Top Reek (km)', (x, y, z) => [x / 1000, y / 1000, z / 1000])],
    ['marks of thousands', table('x,y,z', (x, y, z) => [x, y, z].map((each) => `"${each.toLocaleString('en')}"`))],
    ['a remark of two lines', table('x,y,z,remark', (x, y, z) => [x, y, z, '"good\npick"'])],
    ['a # in a remark', table('x,y,remark,z', (x, y, z) => [x, y, 'see # 3', z])],
    ['names between blanks above commas', table('# y x z', (x, y, z) => [y, x, z])],
    ['tabs and blanks mixed', table('', (x, y, z) => `${x}\t${y}\t${z}.0 0.5`)],
    ['decimal commas between blanks', table('', (x, y, z) => `${x},0 ${y},0 ${z},0`)],
    ['a horizon called C', table('', (x, y, z) => `C\t${x}\t${y}\t${z}`)],
    ["RMS's end mark", table('', (x, y, z) => `${x} ${y} ${z}`, '999.000000 999.000000 999.000000\n')],
    [
      "Petrel's header",
      table(
        '# Unit in X and Y direction: m\nVERSION 1\nBEGIN HEADER\nX\nY\nZ\nFLOAT,A\nSTRING,Well\nEND HEADER',
        (x, y, z, n) => `${x} ${y} ${z} 0.5 "A ${n}"`,
      ),
    ],
  ])('with %s', async (_, text) => {
    const { values, grid } = await readSurface(text);
    expect([...values]).toEqual([1700, 1710, 1720, 1730]);
    expect(grid.world.x0 + grid.di.first * grid.world.xPerDi).toBeCloseTo(450000, 3);
  });

  test("with OpendTect's names before its line numbers", async () => {
    const { values, grid } = await readSurface(
      '# "Inline"\t"Crossline"\t"Z"\n"top"\t110\t1042\t871\n"top"\t110\t1044\t872\n',
    );
    expect([grid.li.first, grid.di.first, ...values]).toEqual([110, 1042, 871, 872]);
  });

  test('has no value where a 16-bit grid had none', async () =>
    expect([...(await readSurface('il,xl,z\n1,1,1700\n1,2,-32768\n1,3,1702\n')).values]).toEqual([1700, NaN, 1702]));

  test('keeps three decimals beside whole numbers', async () =>
    expect([...(await readSurface('il,xl,z\n1,1,648.125\n1,2,650\n')).values]).toEqual([648.125, 650]));
});

test('a log without its shot points does not take its depths for them', () =>
  expect(() => shots('FFID,Water depth (m)\n1,1200\n2,1201')).toThrow('no columns of record and shot point'));

test('a mark that may be for thousands is refused by a surface and a log alike', async () => {
  const text = 'ffid,sp,x,y,depth\n1,101,452000,6471000,"1,250"\n2,102,452025,6471000,980\n';
  await expect(readSurface(text)).rejects.toThrow('"1,250" may have a decimal mark or a mark of thousands');
  expect(() => shots(text)).toThrow('water depth "1,250" may have a decimal mark or a mark of thousands');
});

test.each([
  'FFID #,Shot #,Remarks,Gun depth (ft below sea level)\n1,101,gun # 3 down,6.5\n2,102,,6.5',
  'FFIDNO;SPNO;Gun depth ft\n1;101;6,500\n2;102;6,500',
  'FFID\t\tSP\t\tGun depth (ft)\n1\t101\t\t6.5\n2\t102\t\t6.5',
  'FFID SP X Y Gun depth (ft) Remarks\n1 101 450000 6470000 6.5 start of line\n2 102 450025 6470000 6.5',
  'FFID,SP,Gun depth,Remarks\n,,ft,\n1,101,6.5,"\n2,102,6.5,calm',
])('a log reads as %j', (text) => {
  const { rows, depthUnits } = shots(text);
  expect(rows).toMatchObject([1, 2].map((record) => ({ record, point: 100 + record, sourceDepth: 6.5 })));
  expect(depthUnits?.sourceDepth).toBe('ft');
});
