import fc from 'fast-check';
import { Deck } from '../../src/core/deck';
import { UspError } from '../../src/core/errors';
import { mxcParser } from '../../src/formats/cards/model/mxc';
import { velocityCardParser } from '../../src/formats/cards/model/velocity-cards';
import { cardText, mxcText, rectangle, type Outline } from '../support/models';

const GRID = { startX: 0, nx: 101, dx: 10, startZ: 0, nz: 51, dz: 10 };

function readModel(text, grid = GRID) {
  const [deck, said] = [new Deck('m', text), []];
  const model = mxcParser.parse(deck, { grid, messages: { warn: (m) => said.push(m), note: (m) => said.push(m) } });
  deck.check();
  return { ...model, regions: model.regions.map((points) => [...points]), said };
}

function readCards(text) {
  const deck = new Deck('c', text);
  const { grid, maxVelocity, velocities } = velocityCardParser.parse(deck, undefined);
  deck.check();
  return { grid, maxVelocity, velocities: velocities.map(({ region, velocity }) => ({ region, velocity })) };
}

const eachLine = (change) => (text) => text.trimEnd().split('\n').map(change).join('\n');
const closed = (outline) => [...outline, outline[0]].flat();

const VARIANTS: [string, (text: string) => string][] = [
  ['lower case', (text) => text.replace(/HDR|VELO|STARTX/g, (tag) => tag.toLowerCase())],
  ['padded lines', eachLine((line) => line.padEnd(100))],
  ['trimmed lines', eachLine((line) => line.trim())],
  ['single blanks', eachLine((line) => line.trim().replace(/ +/g, ' '))],
  ['tabs', eachLine((line) => line.trim().replace(/ +/g, '\t'))],
  ['commas', eachLine((line) => line.trim().replace(/ +/g, ','))],
  ['commas and blanks', eachLine((line) => line.trim().replace(/ +/g, ', '))],
  [
    'wide columns',
    eachLine((line) =>
      line
        .trim()
        .split(/ +/)
        .map((word) => word.padStart(13))
        .join(''),
    ),
  ],
  ["the manual's indentation", eachLine((line) => `     ${line}`)],
  [
    'a title, comments and blank lines',
    (text) => `2019 salt model, line 7\n\n${text.replaceAll('\n', '\n# note 1\n\n')}`,
  ],
  ['remarks', eachLine((line) => `${line}  ! checked`)],
  [
    'sequence numbers at 73',
    eachLine((line, i) => (line.length > 72 ? line : line.padEnd(72) + String(i + 1).padStart(8, '0'))),
  ],
  [
    'short sequence numbers that end at 80',
    eachLine((line, i) => (line.length > 72 ? line : line.padEnd(72) + String(100 * i + 100).padStart(8))),
  ],
  ['sequence numbers past 82', eachLine((line, i) => line.padEnd(84) + String(10 * i + 10))],
  ['lettered sequence numbers', eachLine((line, i) => `${line.padEnd(83)}SALT${String(i).padStart(4, '0')}`)],
  ["Fortran's D", (text) => text.replace(/(?<= )1000\.00(?!\d)/g, '  1.0D3').replace(/ {3}1500/g, '  1.5D3')],
];

describe('mxc files', () => {
  const regions: Outline[] = [
    rectangle(0, 0, 1000, 500),
    [
      [100, 400.25],
      [500.5, 50],
      [900, 400],
    ],
  ];
  const clean = mxcText({ regions, name: 'SALT' });
  const expected = {
    name: 'SALT',
    borders: { left: 0, right: 1000, top: 0, bottom: 500 },
    regions: regions.map(closed),
    said: [],
  };

  test.each(VARIANTS)('with %s', (_, change) => expect(readModel(change(clean))).toMatchObject(expected));

  test.each([' HDR', '   HDR'])('"%s" with a name that touches the count, and either direction', (tag) => {
    for (const direction of [1, -1])
      expect(readModel(mxcText({ regions, tag, direction, name: '2D SALT' }))).toMatchObject({
        ...expected,
        name: '2D SALT',
        direction,
      });
  });

  test('any coordinates come back, also where their fields touch', () => {
    const coordinate = (least, most) => fc.integer({ min: least, max: most }).map((value) => value / 100);
    const point = fc.tuple(coordinate(-999999, 9999999), coordinate(-99999999, 999999999));
    fc.assert(
      fc.property(fc.array(point, { minLength: 1, maxLength: 12 }), (some) => {
        const outline = [[-9999, 0], [99999, 5], ...some] as Outline;
        const text = mxcText({
          regions: [outline],
          borders: [-10000, 100000, -1000000, 10000000],
          border: (b) => `${b}.`,
        });
        expect(readModel(text).regions).toEqual([closed(outline)]);
      }),
    );
  });

  test('a blank field is 0, and a point at x = -1.0 is not an end card', () => {
    const blanks = [
      'HDR 2 0 -1 1000 0 500 1',
      ['', '', '1000.00', '', '1000.00', '500.00'].map((word, i) => word.padStart(i ? 10 : 8)).join(''),
      '-1.0 500.0',
      '0 0',
      '-1.0',
    ];
    expect(readModel(blanks.join('\n')).regions).toEqual([[0, 0, 1000, 0, 1000, 500, -1, 500, 0, 0]]);
  });

  const scaled = (factor) => (value) => String(Math.round(value * factor));
  test.each([
    ['points', { point: scaled(100) }, /two in the points\)/],
    ['borders', { border: scaled(1000) }, /\(three on the HDR/],
    ['both', { point: scaled(100), border: scaled(1000) }, /two in the points and three/],
  ])('implied decimals in the %s', (_, how, note) => {
    expect(readModel(mxcText({ regions, name: 'SALT', ...how }))).toMatchObject({
      ...expected,
      said: [expect.stringMatching(note)],
    });
  });

  test('whole numbers stay whole under a tiny grid, in a small body, and beside one stray point', () => {
    const whole = { point: String, border: String };
    const read = (outline, grid = GRID) => readModel(mxcText({ regions: [outline], ...whole }), grid);
    const [full, small] = [rectangle(0, 0, 1000, 500), rectangle(400, 200, 405, 204)];
    expect(read(full, { ...GRID, dx: 0.01, dz: 0.01 })).toMatchObject({ regions: [closed(full)], said: [] });
    expect(read(small)).toMatchObject({ regions: [closed(small)], said: [] });
    const stray = [...rectangle(10, 10, 1000, 500), [50000, 250]];
    expect(read(stray)).toMatchObject({
      regions: [closed(stray)],
      said: [expect.stringMatching(/m:2: region 1 goes beyond/)],
    });
  });

  test('0.1 stands for a border at 0, except in kilometres', () => {
    expect(readModel(mxcText({ regions: [rectangle(0.1, 0.1, 1000, 500)] })).regions).toEqual([
      closed(rectangle(0, 0, 1000, 500)),
    ]);
    const body = rectangle(0.1, 0.1, 10, 5);
    expect(readModel(mxcText({ regions: [body], borders: [0, 10, 0, 5] })).regions).toEqual([closed(body)]);
  });

  test.each([
    ['no HDR', clean.replace('HDR', 'HRD'), /m:1:4: an mxc file starts with a HDR card/],
    ['a slip in the HDR', clean.replace('1000.000', '1OOO.000'), /m:1:29: xmax "1OOO.000" is not a number/],
    ['decimal commas', clean.replaceAll('.', ','), /m:1:22: "0,000" has a comma/],
    ['a lost end card', clean.replace('-1.0\n', ''), /m:1:61: .* 2 regions, but the file has 1 set/],
    ['a file cut short', clean.slice(0, -26), /m:5:3: region 2 neither closes nor ends/],
    ['half a point', clean.replace('    0.00      0.00\n', '    0.00\n'), /m:3:5: this x has no z/],
    [
      'NaN and a huge number',
      clean.replace('500.50', '   NaN').replace('1000.00 ', '  1e300 '),
      /m:2:24: 1e300 is too large.*\nm:5:26: x "NaN"/,
    ],
    ['borders in the wrong order', mxcText({ regions, borders: [0, 1000, 500, 0] }), /zmax must be above zmin/],
    [
      'an overturned horizon',
      mxcText({
        horizons: [
          [
            [0, 9],
            [600, 9],
            [500, 20],
            [1000, 20],
          ],
        ],
      }),
      /horizon 1 turns back at x 500, z 20/,
    ],
  ])('%s is a fault', (_, text, message) => expect(() => readModel(text)).toThrow(message));

  test('short and crossing horizons are named', () => {
    const { said } = readModel(
      mxcText({
        horizons: [
          [
            [900, 100],
            [0, 100],
          ],
          [
            [0, 200],
            [500, 50],
            [1000, 200],
          ],
        ],
      }),
    );
    expect(said).toEqual([
      expect.stringMatching(/horizon 1 stops short/),
      expect.stringMatching(/horizon 2 is above horizon 1 at x 500/),
    ]);
  });
});

describe('mxcvel cards', () => {
  const rows = [
    [1, 0, 0, 1500],
    [3, 0, 100, 2000, 0, 600, 2500, 1000, 100, 2000],
    [2, 0, 0, 0],
  ];
  const clean = cardText([-25, 101, 12.5, 0, 51, 10, 4500], rows, 3);
  const expected = {
    grid: { startX: -25, nx: 101, dx: 12.5, startZ: 0, nz: 51, dz: 10 },
    maxVelocity: 4500,
    velocities: [
      { region: 1, velocity: { x: 0, z: 0, velocity: 1500, perX: 0, perZ: 0 } },
      { region: 3, velocity: { x: 0, z: 100, velocity: 2000, perX: expect.closeTo(0, 12), perZ: 1 } },
      { region: 2, velocity: undefined },
    ],
  };

  test.each([
    ...VARIANTS,
    ["a C shell's backslashes", (text) => `\\\n${text.replaceAll('\n', '\\\n')}`],
    ['the lines of the job around them', (text) => `-mxcvel.crd"\\\n${text}"\n`],
    ['no STARTX and VELO cards', (text) => text.replace(/.*(STARTX|VELO).*\n/g, '')],
  ])('with %s', (_, change) => expect(readCards(change(clean))).toEqual(expected));

  test.each([0, 1, 5, 8])('touching and blank fields, indented by %i', (indent) => {
    const text = cardText(
      ['', 101, '12.5000000', '-100.00000', 51, 10],
      [[1, '', '1000.00', '2000.00', '', '2000.00', '3000.00']],
    );
    expect(readCards(text.replace(/^/gm, ' '.repeat(indent)))).toEqual({
      grid: { startX: 0, nx: 101, dx: 12.5, startZ: -100, nz: 51, dz: 10 },
      maxVelocity: Infinity,
      velocities: [{ region: 1, velocity: { x: 0, z: 1000, velocity: 2000, perX: 0, perZ: 1 } }],
    });
  });

  test('values in columns of any other width are read in order', () => {
    const size = fc.oneof(fc.integer({ min: 1, max: 99 }), fc.integer({ min: 100, max: 20000 }));
    const place = fc.oneof(fc.constant(0), size);
    const grid = fc.tuple(place, size, size, place, size, size, place);
    const row = fc
      .tuple(place, place, size, place, size, size)
      .map(([x, z, v, x2, down, v2]) => [1, x, z, v, x2, z + down, v2]);
    fc.assert(
      fc.property(grid, row, fc.constantFrom(4, 7), (values, points, count) => {
        const text = cardText(values, [points.slice(0, count)]);
        for (let width = 7; width <= 20; width++)
          for (const pad of ['padStart', 'padEnd']) {
            const spaced = text.replace(/ *(\S+)/g, (_, word) => word[pad](width));
            expect([spaced, readCards(spaced)]).toEqual([spaced, readCards(text)]);
          }
      }),
      { numRuns: 300 },
    );
  });

  test('all faults come in one run', () => {
    const text = cardText(
      [0, 0, -5, 0, 51, '', -1],
      [
        [1, 0, 0, '15OO'],
        [2, 0, 0, -9],
        [3, 1500],
        [4, 0, 0, 1],
        [4, 0, 0, 1],
        [5, 0, 0, 1, 0, 1, 2, 0, 2, 9],
      ],
      7,
    );
    const places = [
      '2:20: nx must',
      '2:29: dx must',
      '2:51: dz is missing',
      '2:69: vmax',
      '3:7: the VELO card counts 7',
      '4:25: v1 "15OO"',
      '5:27: velocity -9',
      '6:11: 1500 is in the place',
      '8:7: region 4 already',
      '9:14: the three points',
    ];
    expect(() => readCards(text)).toThrow(new RegExp(`^${places.map((place) => `c:${place}.*`).join('\n')}$`));
  });

  test.each([
    ['0 101 12,5 0 51 10', /c:1:7: "12,5" has a comma/],
    ['0 1000000 1 0 1000000 1', /too large/],
    ['0 10 1 0 2000000000 1', /nz must be from 1 to 2000000/],
    ['0 10.5 1 0 10 1', /nx 10.5 is not a whole number/],
    ['STARTX\nstartx nx dx startz nz dz vmax\nVELO nv', /c:2:1: the grid card still holds the names/],
    ['VELO\n1 0 0 1500', /there is no grid card/],
    ['', /there is no grid card/],
    [' HDR 2 0 0 1000 0 500 1', /it is an mxc model/],
  ])('%j is refused', (text, message) => expect(() => readCards(text)).toThrow(message));
});

test('a damaged file gives a result or a message, never a crash', () => {
  const files = [
    [readModel, mxcText({ regions: [rectangle(0, 0, 1000, 500)] })],
    [
      readModel,
      mxcText({
        horizons: [
          [
            [0, 9],
            [1000, 20],
          ],
          [
            [0, 90],
            [1000, 200],
          ],
        ],
      }),
    ],
    [readCards, cardText([0, 101, 10, 0, 51, 10, 0], [[1, 0, 0, 1500, 0, 100, 1600]], 1)],
  ] as const;
  const edit = fc.tuple(
    fc.nat(),
    fc.nat(12),
    fc.constantFrom('', ' ', '\n', '-', '.', '9', 'e99', ',', '\t', '\n-1.0\n', 'HDR', 'VELO'),
  );
  fc.assert(
    fc.property(fc.constantFrom(...files), fc.array(edit, { maxLength: 4 }), ([read, clean], edits) => {
      const text = edits.reduce(
        (t, [at, cut, put]) => t.slice(0, at % t.length) + put + t.slice((at % t.length) + cut),
        clean,
      );
      try {
        read(text);
      } catch (error) {
        expect(error).toBeInstanceOf(UspError);
      }
    }),
    { numRuns: 2000 },
  );
});
