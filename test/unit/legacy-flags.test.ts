import fc from 'fast-check';
import { translate } from '../../src/cli/legacy';
import { createRegistry } from '../../src/cli/plugins';
import { UsageError } from '../../src/core/errors';
import { longName } from '../../src/core/parameters';

const number = (name) => ({ type: 'number', legacy: [name], describe: name }) as const;
const OPTIONS = {
  input: { type: 'path', legacy: ['N'], describe: 'input' },
  cosine: { type: 'flag', legacy: ['C'], describe: 'cosine' },
  cable: { type: 'path', legacy: ['CABL'], describe: 'cable' },
  ...Object.fromEntries(['sp1', 'dist1', 'z0', 'e', 'exp', 'dt', 'dtrc', 'n'].map((name) => [name, number(name)])),
} as const;

test.each([
  ['-Nin', '--input=in'],
  ['-N in', '--input=in'],
  ['--input in', '--input=in'],
  ['-sp1101', '--sp1=101'],
  ['-dist1-3237', '--dist1=-3237'],
  ['-dist1 -3237', '--dist1=-3237'],
  ['--dist1=-3237', '--dist1=-3237'],
  ['-z0 0.0', '--z0=0.0'],
  ['-e8008 -exp1.5', '--e=8008 --exp=1.5'],
  ['-dt64 -dtrc2', '--dt=64 --dtrc=2'],
  ['-n5 -N5', '--n=5 --input=5'],
  ['-C -CABLcards', '--cosine --cable=cards'],
])('%s', (typed, long) => {
  expect(translate(typed.split(' '), OPTIONS).flags).toEqual(long.split(' '));
});

test('a slip is an unknown flag, not a shorter flag with an odd value', () => {
  expect(() => translate(['-epx1.5'], OPTIONS)).toThrow('unknown flag -epx1.5');
  expect(() => translate(['-Cx'], OPTIONS)).toThrow('unknown flag');
});

describe.each(
  createRegistry()
    .all('command')
    .map(({ name, options }) => [name, options] as const),
)('%s', (_, options) => {
  const flagged = Object.entries(options).filter(([, option]) => !option.positional);

  test('any spelling of any flags gives the same long form, and other words only a usage error', () => {
    const use = fc.record({ pick: fc.nat(), value: fc.integer({ min: -99999, max: 99999 }), style: fc.nat(3) });
    fc.assert(
      fc.property(fc.array(use, { maxLength: flagged.length }), (uses) => {
        const pairs = uses.map(({ pick, value, style }) => {
          const [key, option] = flagged[pick % flagged.length];
          const long = `--${longName(key)}`;
          const legacy = option.legacy ? `-${option.legacy[pick % option.legacy.length]}` : undefined;
          if (option.type === 'flag') return [[(style < 2 && legacy) || long], long];
          const typed =
            legacy && style < 2
              ? [[legacy + value], [legacy, `${value}`]][style]
              : [[`${long}=${value}`], [long, `${value}`]][style % 2];
          return [typed, `${long}=${value}`];
        });
        expect(
          translate(
            pairs.flatMap(([typed]) => typed),
            options,
          ).flags,
        ).toEqual(pairs.map(([, long]) => long));
      }),
    );
    fc.assert(
      fc.property(fc.array(fc.string().map((word) => `-${word}`)), (words) => {
        try {
          translate(words, options);
        } catch (error) {
          expect(error).toBeInstanceOf(UsageError);
        }
      }),
    );
  });
});
