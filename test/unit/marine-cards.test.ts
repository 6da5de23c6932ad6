import fc from 'fast-check';
import { Deck } from '../../src/core/deck';
import { CardError } from '../../src/core/errors';
import { MARINE_PARSERS } from '../../src/formats/cards/marine/plugin';
import { moovCard, pairCard, watrCard } from '../support/marine';

const PLAIN = {
  dstn: (sets) => sets.map(({ record, knots }) => [record, ...knots.flatMap(({ at, value }) => [at, value])]),
  cabl: (sets) => PLAIN.dstn(sets),
  watr: (knots) => knots.map(({ at, value }) => [at, value]),
  moov: (moves) =>
    moves.map((move) => [move.firstRecord, move.lastRecord, move.sourceId, move.moveup, move.sourceDepth]),
  fldh: (lines) => lines,
};

function parse(kind, lines, warnings = []) {
  const deck = new Deck('cards', lines.join('\n'));
  const result = MARINE_PARSERS[kind].parse(deck, { warn: (text) => warnings.push(text), note: () => {} });
  deck.check();
  return PLAIN[kind](result);
}

/** As `unexpand -a` would. */
const tabbed = (line) => line.replace(/.{8}/g, (stop) => stop.replace(/ {2,}$/, '\t'));

const FORMS: Record<string, (lines: string[]) => string[]> = {
  'as they are': (lines) => lines,
  'in lower case': (lines) => lines.map((line) => line.toLowerCase()),
  'under a title, among comments': (lines) => ['Line 12, shot 1994', '', ...lines.flatMap((line) => ['# next', line])],
  'with remarks': (lines) => lines.map((line) => `${line} ! checked, 2 times`),
  padded: (lines) => lines.map((line) => line.padEnd(90)),
  indented: (lines) => lines.map((line) => `   ${line}`),
  numbered: (lines) => lines.map((line, n) => line.padEnd(80) + String(10 * n + 10).padStart(8, '0')),
  'with tabs for runs of blanks': (lines) => lines.map(tabbed),
  ...Object.fromEntries(
    [' ', '   ', '\t', ',', ', ', ';'].map((mark) => [
      `parted by ${JSON.stringify(mark)}`,
      (lines) => lines.map((line) => line.replace(/ +/g, mark)),
    ]),
  ),
};

const length = (min) => fc.integer({ min: min * 10, max: 99999 }).map((tenths) => tenths / 10);
const rising = (max, maxLength) =>
  fc
    .uniqueArray(fc.integer({ min: 2, max }), { minLength: 1, maxLength })
    .map((values) => values.sort((a, b) => a - b));
const inFours = (pairs) => Array.from({ length: Math.ceil(pairs.length / 4) }, (_, n) => pairs.slice(4 * n, 4 * n + 4));
const pairsAt = (places, min) => fc.tuple(...places.map((at) => fc.tuple(fc.constant(at), length(min))));

describe.each(Object.entries(FORMS))('cards %s', (_, form) => {
  test('DSTN', () => {
    const set = (record) =>
      rising(9999, 45)
        .chain((traces) => pairsAt([1, ...traces], -9999))
        .map((pairs) => ({ record, pairs }));
    fc.assert(
      fc.property(
        rising(9999, 3).chain((records) => fc.tuple(...[...records, undefined].map(set))),
        (sets) => {
          const lines = sets.flatMap(({ record, pairs }) =>
            inFours(pairs).map((four, n) => pairCard(`${(n % 9) + 1}DSTN`, four, record)),
          );
          expect(parse('dstn', form(lines))).toEqual(
            sets.map(({ record, pairs }) => [record ?? Infinity, ...pairs.flat()]),
          );
        },
      ),
    );
  });

  test('WATR', () =>
    fc.assert(
      fc.property(
        rising(9999, 9).chain((points) => pairsAt(points, 0)),
        (pairs) => {
          expect(parse('watr', form(inFours(pairs.toReversed()).map(watrCard)))).toEqual(pairs);
        },
      ),
    ));

  test('MOOV', () => {
    const number = fc.integer({ min: 1, max: 4999 });
    fc.assert(
      fc.property(
        number,
        number,
        number,
        length(0),
        length(0),
        fc.integer({ min: 2, max: 5 }),
        (first, more, id, moveup, depth, count) => {
          const values = [first, first + more, id, moveup, depth].map((value, n) => (n < count ? value : undefined));
          expect(parse('moov', form([moovCard(values[0], values[1], values[2], values[3], values[4])]))).toEqual([
            values,
          ]);
        },
      ),
    );
  });
});

test('full fields touch, and job and sequence numbers are ignored', () => {
  expect(parse('moov', ['1MOOV100011000220001'.padEnd(68) + '1234567 0010'])).toEqual([
    [10001, 10002, 20001, undefined, undefined],
  ]);
  expect(parse('watr', ['1WATR10001     1.5D210002       160'.padEnd(72) + '00000010'])).toEqual([
    [10001, 150],
    [10002, 160],
  ]);
  expect(
    parse('cabl', [
      pairCard(
        '1CABL',
        [
          [1, 5],
          [9, 6],
        ],
        12345,
        '7654321',
      ),
    ]),
  ).toEqual([[12345, 1, 5, 9, 6]]);
  expect(parse('dstn', ['1DSTN 1 100 48 200 JOB12 7'])).toEqual([[7, 1, 100, 48, 200]]);
});

test('a blank MOOV field shows in columns and between delimiters; between blanks it is in doubt', () => {
  for (const card of [
    moovCard(6, 6, '', 50),
    tabbed(moovCard(6, 6, '', 50)),
    '1MOOV,6,6,,50',
    '1MOOV\t6\t6\t\t50',
    '1MOOV;6;6;;50,0',
    '1MOOV 6 6 0 50',
  ])
    expect(parse('moov', [card])).toEqual([[6, 6, undefined, 50, undefined]]);
  const warnings = [];
  expect(parse('moov', ['1MOOV 6 6 50'], warnings)[0][2]).toBe(50);
  expect(warnings).toEqual([expect.stringMatching(/cards:1: .*taken as the source ID/)]);
});

test('a set may give its record number on one card only', () => {
  const lines = [
    pairCard('1DSTN', [[1, 10]]),
    pairCard('2DSTN', [[9, 90]], 5),
    pairCard('1DSTN', [[1, 20]], 8),
    pairCard('2DSTN', [[9, 99]]),
  ];
  expect(parse('dstn', lines)).toEqual([
    [5, 1, 10, 9, 90],
    [8, 1, 20, 9, 99],
  ]);
});

test('field history keeps blank lines and comment marks, and reports what it changes', () => {
  const warnings = [];
  const lines = ['1FLDHCREW 12', '', '# 2 GUNS', 'Sjøvær', 'x'.repeat(36), 'END'.padEnd(72) + '00000060', '', ' '];
  expect(parse('fldh', lines, warnings)).toEqual(['CREW 12', '', '# 2 GUNS', 'Sjovaer', 'x'.repeat(36), 'END']);
  expect(warnings.join('\n')).toMatch(/:1: .*1FLDH.*\n.*:4: .*ASCII.*\n.*:5: .*more than 35/);
});

const ends = [
  [1, 100],
  [9, 300],
];
test.each([
  ['dstn', [pairCard('1DSTM', ends)], /1:1: this is not a DSTN card/],
  ['dstn', ['DSNT 1 100 9 300', pairCard('1DSTN', ends)], /1:1: this is not a DSTN card/],
  ['dstn', [watrCard(ends)], /no DSTN cards, only WATR/],
  ['dstn', [pairCard('1DSTN', ends), pairCard('1DSTN', ends)], /1:76: every set but the last/],
  ['dstn', [pairCard('1DSTN', [[1, 100]]), pairCard('3DSTN', [[9, 300]])], /2:1: card 3 follows card 1/],
  [
    'dstn',
    [
      pairCard('1DSTN', [
        [1, 100],
        [9, ''],
      ]),
    ],
    /1:25: trace 9 has no distance/,
  ],
  ['dstn', [pairCard('1DSTN', ends).padEnd(74) + '120'], /not inside columns 76-80/],
  ['dstn', [pairCard('1DSTN', ends).padEnd(78) + '120'], /not inside columns 76-80/],
  ['cabl', [pairCard('1CABL', ends, 4), pairCard('1CABL', ends, 4)], /2:76: record 4 already has a set/],
  ['cabl', [pairCard('1CABL', [[1, -5]])], /1:19: cable depth -5 is negative/],
  [
    'watr',
    [
      watrCard([
        [101, '50,5'],
        [102, '60,5'],
      ]),
    ],
    /decimal mark or a separator/,
  ],
  [
    'watr',
    [
      watrCard([
        [101, 50],
        [101, 60],
      ]),
    ],
    /already has depth 50/,
  ],
  ['watr', [watrCard([[101, 'NaN']])], /"NaN" is not a number/],
  ['moov', [moovCard(5, '')], /last record number is missing/],
  ['moov', [moovCard(5, 4, -1)], /1:15: last record 4 is before.*\n.*1:19: source ID -1/],
  ['fldh', ['x'.repeat(76)], /1:36: .*split it/],
])('%s %j is a fault', (kind, lines, message) => expect(() => parse(kind, lines)).toThrow(message));

test('any text gives a result or card faults', () => {
  const piece = fc.constantFrom(
    '1DSTN',
    '2CABL',
    '1WATR',
    '1MOOV',
    '\n',
    ' ',
    '     ',
    ' '.repeat(30),
    '\t',
    ',',
    ';',
    '1',
    '48',
    '-2.5',
    '1e999',
    'x',
    '#',
  );
  fc.assert(
    fc.property(
      fc.constantFrom(...Object.keys(PLAIN)),
      fc.array(piece, { maxLength: 25, size: 'max' }),
      (kind, pieces) => {
        try {
          parse(kind, [`1${kind}${pieces.join('')}`]);
        } catch (error) {
          if (!(error instanceof CardError)) throw error;
        }
      },
    ),
    { numRuns: 5000 },
  );
});
