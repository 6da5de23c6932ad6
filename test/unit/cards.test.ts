import fc from 'fast-check';
import { Deck } from '../../src/core/deck';
import { decodeText } from '../../src/core/text-encoding';
import { readCard } from '../../src/formats/cards/columns';

const fields = [
  { name: 'record', from: 6, to: 10, whole: true },
  { name: 'label', from: 11, to: 15, whole: true },
  { name: 'moveup', from: 16, to: 25 },
];

function read(text) {
  const deck = new Deck('cards', text);
  const cells = readCard(deck, deck.cards[0], { fields });
  deck.check();
  return cells.map(({ value }) => value);
}

test.each([
  ['1MOOV    2  101      37.5', [2, 101, 37.5]],
  ['1MOOV    2           37.5', [2, undefined, 37.5]],
  ['1MOOV1234512345     1.5D3', [12345, 12345, 1500]],
  ['1MOOV2    101  37.5', [2, 101, 37.5]],
  ['1MOOV 2 101 37.5', [2, 101, 37.5]],
  ['1MOOV,2,101,37.5', [2, 101, 37.5]],
  ['1MOOV\t2\t101\t37.5', [2, 101, 37.5]],
  ['1MOOV 123456 7', [123456, 7, undefined]],
  ['1MOOV    2  101      37.5 # misfire', [2, 101, 37.5]],
  [`${'1MOOV    2  101'.padEnd(72)}00000010`, [2, 101, undefined]],
  [`${'1MOOV 2 101'.padEnd(72)}00000010`, [2, 101, undefined]],
  [`${'1MOOV 2 101'.padEnd(78)}10`, [2, 101, undefined]],
  [['1MOOV', '2', '101', '50'].map((word) => word.padEnd(25)).join(''), [2, 101, 50]],
])('%s', (text, values) => {
  expect(read(text)).toEqual(values);
});

test('faults give line and column, all at once', () => {
  expect(() => read('# title\n1MOOV  2.5  1O1')).toThrow(
    'cards:2:8: record 2.5 is not a whole number\ncards:2:13: label "1O1" is not a number',
  );
  expect(() => read('1MOOV 1 2 3 4')).toThrow('cards:1:13: the values are not in their columns');
});

test('values read the same in their columns as separated by a blank', () => {
  const value = fc.integer({ min: 0, max: 99999 });
  fc.assert(
    fc.property(fc.tuple(value, value, value), (values) => {
      expect(read(`1MOOV${values.map((each, n) => String(each).padStart(n < 2 ? 5 : 10)).join('')}`)).toEqual(values);
      expect(read(`1MOOV ${values.join(' ')}`)).toEqual(values);
    }),
    { numRuns: 500 },
  );
});

test.each([
  ['CRLF', Buffer.from('Ål 1\r\n2\r\n')],
  ['CR', Buffer.from('Ål 1\r2\r')],
  ['a byte-order mark', Buffer.from('\ufeffÅl 1\n2\n')],
  ['Latin-1', Buffer.from('Ål 1\n2\n', 'latin1')],
  ['UTF-16', Buffer.from('\ufeffÅl 1\r\n2\r\n', 'utf16le')],
  ['UTF-16 with no mark, big-endian', Buffer.from('Ål 1\n2\n', 'utf16le').swap16()],
  ['Ctrl-Z', Buffer.from('Ål 1\n2\n\x1a')],
])('text with %s', (_, bytes) => {
  expect(decodeText(bytes)).toBe('Ål 1\n2\n');
});
