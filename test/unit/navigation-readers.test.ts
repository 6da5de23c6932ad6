import fc from 'fast-check';
import { utf8Bytes } from '../../src/core/bytes';
import { silentHost } from '../../src/core/host';
import { headerCrs } from '../../src/formats/navigation/crs';
import { P190Reader } from '../../src/formats/navigation/p190';
import { parseShotTable } from '../../src/formats/navigation/shot-table';
import { CableStore } from '../../src/geophysics/marine/navigation';
import { matchRecords } from '../../src/geophysics/marine/record-match';

const log = (text) =>
  parseShotTable(text.split('\n'), { name: 'log', columnsKey: 'columns', isLog: true }, silentHost).rows;

test.each([
  '1\t101\n2\t-1\n3\t103',
  'Line 12, 1994\nrecord shot point remarks\n1 101 start, calm\n2 no shot\n3 103',
  'Shot log of record and SP\n\nSP,Remarks,FFID\n101,"a, b",1\n,6" hose,2\n103,,3\nEnd of line',
  '# File no. | SP\n1|101\n2|NS\n3|103',
  '1;101;ok\n2;misfire;\n3;103;ok',
  '1 101 12:00:01\n2 -1 12:00:11\n3 103 12:00:21',
])('a log reads as %j', (text) =>
  expect(log(text).map(({ record, point }) => [record, point])).toEqual([
    [1, 101],
    [2, undefined],
    [3, 103],
  ]),
);

test('a heading may have full-width brackets', () =>
  expect(log('FFID,SP,Gun depth（m）\n1,101,6')).toMatchObject([{ sourceDepth: 6 }]));

test('angles come in degrees, with minutes, or packed', () =>
  expect(
    log("rec;sp;lat;lon\n1;1;61,5;-2,25\n2;2;61°30'N;2 15 00 W\n3;3;613000.00N;0021500.00W").map((row) => [
      row.latitude,
      row.longitude,
    ]),
  ).toEqual(Array(3).fill([61.5, -2.25])));

test('a counter that wraps is followed, wherever it starts', () =>
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 990 }),
      fc.integer({ min: 1, max: 2500 }),
      fc.boolean(),
      (first, count, fromZero) => {
        const inLog = Array.from({ length: count }, (_, n) => first + n);
        const onTape = inLog.map((record) => (fromZero ? record % 1000 : ((record - 1) % 999) + 1));
        expect(matchRecords(onTape, inLog).rows.map(([row]) => row)).toEqual(inLog.map((_, n) => n));
      },
    ),
    { numRuns: 25, seed: 1990 },
  ));

test("a P1/90's groups keep every digit", () => {
  const tenths = fc.integer({ min: -999999, max: 9999999 });
  fc.assert(
    fc.property(tenths, tenths, (x, y) => {
      const store = new CableStore();
      const reader = new P190Reader('nav', {}, store);
      const position = [x, y].map((value) => (value / 10).toFixed(1).padStart(9)).join('');
      reader.read(
        utf8Bytes(`SA              11      7${' '.repeat(21)}      1.0      2.0\r\nR   5${position}12.5\r\nEOF`),
      );
      const stored = new Int32Array(3);
      store.read(reader.finish().rows[0].cable!, stored);
      expect([...stored]).toEqual([100 * x - 1000, 100 * y - 2000, 12500]);
    }),
    { numRuns: 40, seed: 1990 },
  );
});

test.each([
  ['WGS-84', '16 N', undefined, 'EPSG:32616'],
  ['ED50        INT 1924', '31X', undefined, 'EPSG:23031'],
  ['WGS 84', '50S', undefined, undefined],
  ['WGS 84', '50S', -20, 'EPSG:32750'],
  ['LOCAL       WGS-84', '31 N', undefined, undefined],
])('the header of %s, zone %s', (datum, zone, latitude, code) =>
  expect(
    headerCrs(
      new Map([
        ['1500', datum],
        ['1800', 'UTM'],
        ['1900', zone],
      ]),
      latitude,
    )?.code,
  ).toBe(code),
);
