// Every kind of card and pick file gives the same result however it was typed and saved.
import { Deck } from '../../src/core/deck';
import { decodeText } from '../../src/core/text-encoding';
import { MARINE_PARSERS } from '../../src/formats/cards/marine/plugin';
import { sourceOfBytes } from '../../src/streams/source';
import { headText } from '../../src/streams/text';
import { moovCard, pairCard, watrCard } from '../support/marine';
import { read, SAVED_FORMS, TYPED_FORMS } from '../support/pick-text';

const FORMS = Object.entries({
  clean: (lines) => `${lines.join('\n')}\n`,
  ...SAVED_FORMS,
  ...TYPED_FORMS,
  "Fortran's exponents": (lines) =>
    lines
      .join('\n')
      .replace(/ 1500\b/, '1.5D3')
      .replace(/\b1500\b/, '1.5D3'),
});

const numbers = (text) => text.split(' ').map(Number);
const FIRST = numbers('0 1500 457 1828 986 2117 1535 2195 2115 2320 2755 2559 3461 2823 4203 2970');
const SECOND = numbers('100 1480 2000 2400');
const rowsOf = (place, values) => values.flatMap((time, i) => (i % 2 ? [] : [[...place, time, values[i + 1]]]));
const ROWS = [...rowsOf([1, 75], FIRST), ...rowsOf([1, 300], SECOND)];
const aligned = (cells) => cells.map((cell) => String(cell).padStart(10)).join('');

const PICKS = {
  tdfn: [
    '0TDFN    1   75',
    '1TDFN   0 1500 457 1828 986 21171535 21952115 23202755 25593461 2823',
    '9TDFN4203 2970   0    0   0    0   0    0   0    0   0    0   0    0',
    '0TDFN    1  300',
    '9TDFN 100 14802000 2400',
  ],
  handvel: [
    'HANDVEL 75      ',
    '0        1500   457     1828    986     2117    1535    2195    ',
    '2115    2320    2755    2559    3461    2823    4203    2970    ',
    'HANDVEL      300',
    '     100    1480    2000    2400',
  ],
  par: [
    'cdp=75,300 \\',
    'tnmo=0,0.457,.986,1.535,2.115,2.755,3.461,4.203 \\',
    'vnmo=1500,1828,2117,2195,2320,2559,2823,2970 \\',
    'tnmo=0.1,2 vnmo=1480,2400',
  ],
  'table with commas': ['inline,xline,time,velocity', ...ROWS.map((row) => row.join(','))],
  'table with semicolons': ['CDP;TWT;Vrms', ...ROWS.map((row) => row.slice(1).join(';'))],
  'table with blanks': [['IL', 'XL', 'T', 'V'], ...ROWS].map(aligned),
  'table with no header': ROWS.map((row) => aligned(row.slice(1))),
};

describe.each(Object.entries(PICKS))('%s', (kind, lines) => {
  test.each(FORMS)('with %s', (_, form) => {
    expect(read(form(lines))).toMatchObject({
      format: kind.split(' ')[0],
      gamma: false,
      rows: [
        [1, 75, ...FIRST],
        [1, 300, ...SECOND],
      ],
    });
  });
});

test.each(FORMS)('a 1MC3D card with %s', (_, form) => {
  const card = '1MC3D1    0  00 1878 2505 1977 3279    2    4 1500    00 12.5   25';
  expect(read(form([card, ...PICKS.tdfn])).grid).toEqual({
    ...{ minLi: 1878, maxLi: 2505, minDi: 1977, maxDi: 3279, liStep: 2, diStep: 4 },
    ...{ radius: 1500, cellY: 12.5, cellX: 25 },
  });
});

const pairs = (text) => text.split(', ').map(numbers);
const knots = (text) => pairs(text).map(([at, value]) => ({ at, value }));
const MARINE = {
  dstn: [
    [pairCard('1DSTN', pairs('1 1500, 24 862.5, 25 800, 48 200'), 12), pairCard('1DSTN', pairs('1 1400, 48 100'))],
    [
      { record: 12, knots: knots('1 1500, 24 862.5, 25 800, 48 200') },
      { record: Infinity, knots: knots('1 1400, 48 100') },
    ],
  ],
  cabl: [[pairCard('1CABL', pairs('1 1500, 48 7.5'))], [{ record: Infinity, knots: knots('1 1500, 48 7.5') }]],
  watr: [
    [watrCard(pairs('101 1500, 110 90.5, 120 95, 130 99')), watrCard(pairs('140 120'))],
    knots('101 1500, 110 90.5, 120 95, 130 99, 140 120'),
  ],
  moov: [
    [moovCard(1, 4, 101, 1500, 6.5), moovCard(6, 9)],
    [
      { firstRecord: 1, lastRecord: 4, sourceId: 101, moveup: 1500, sourceDepth: 6.5 },
      { firstRecord: 6, lastRecord: 9, sourceId: undefined, moveup: undefined, sourceDepth: undefined },
    ],
  ],
};

function readMarine(kind, text) {
  const deck = new Deck('cards', decodeText(Buffer.from(text)));
  const result = MARINE_PARSERS[kind].parse(deck, { warn() {}, note() {} });
  deck.check();
  return result;
}

describe.each(Object.entries(MARINE))('%s cards', (kind, [lines, wanted]) => {
  // The record number's field ends in column 80, so a sequence number lies past that.
  const full = lines.map((line) => (kind === 'dstn' || kind === 'cabl' ? line.padEnd(80) : line));
  test.each(FORMS)('with %s', (_, form) => expect(readMarine(kind, form(full))).toMatchObject(wanted));
});

// Field history is free text, so a title, a comment or another case is a different history.
test.each(Object.entries(SAVED_FORMS))('field history with %s', (_, form) => {
  const lines = ['CREW 12', '', '# 2 GUNS, 1.5D3 PSI'];
  expect(readMarine('fldh', form(lines))).toEqual(lines);
});

test('the head by which a long text is judged stays UTF-8 wherever it is cut', async () => {
  for (const pad of ['', ' ', '  ']) {
    const text = `${pad}Höhe\n${`${'€'.repeat(100)}\n`.repeat(400)}`;
    const head = await headText(sourceOfBytes('long.txt', Buffer.from(text)));
    expect(head).toBe(text.split('\n').slice(0, 218).join('\n'));
  }
  expect(await headText(sourceOfBytes('line.txt', Buffer.alloc(70_000, 'x')))).toHaveLength(65_536);
});
