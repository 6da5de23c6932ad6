import fc from 'fast-check';
import { describeHeader } from '../../src/core/description';
import { ENCODINGS } from '../../src/core/fields';
import { mapHeader, sampleNumbers } from '../../src/formats/surfaces/trace-map';
import { columnsOf } from '../../src/geophysics/horizons/columns';
import { PROPERTIES } from '../../src/geophysics/horizons/plugin';
import { floatBand } from '../../src/kernels/search';
import { TraceSearch } from '../../src/programs/mapextract/search';
import { Batch } from '../../src/streams/batch';
import { get, put } from '../support/traces';

const property = (name) => PROPERTIES.find((each) => each.name === name)!;
const find = (name, samples, value, { within = 0, reverse = false } = {}) =>
  property(name).find(Float32Array.from(samples), { value, within, reverse });

const isMap = (header) => describeHeader(header).quantity.kind === 'map';

describe('the properties', () => {
  const trace = [1500, 2000, 4478, 4478, 3000, 3500];

  test.each([
    ['eq', 4478, {}, 2],
    ['eq', 4478, { reverse: true }, 3],
    ['eq', 2990, {}, -1],
    ['eq', 2990, { within: 10 }, 4],
    ['eq', 2990, { within: 9.99 }, -1],
    ['ge', 2000, {}, 1],
    ['ge', 4000, { reverse: true }, 3],
    ['le', 2999, { reverse: true }, 1],
    ['le', 1499, {}, -1],
    ['cross', 1625, {}, 0.25],
    ['cross', 3100, { reverse: true }, 4.2],
    ['cross', 1500, {}, 0],
    ['cross', 5000, {}, -1],
  ])('%s %d %j', (name, value, options, index) => expect(find(name, trace, value, options)).toBeCloseTo(index, 12));

  test('NaN matches nothing, and nothing crosses over it', () => {
    for (const name of ['eq', 'ge', 'le']) expect(find(name, [NaN, 5], 5)).toBe(1);
    expect(find('cross', [1, NaN, 9, 1], 5)).toBe(2.5);
  });

  test('an infinite sample makes no crossing', () => {
    expect(find('cross', [-Infinity, 9], 5)).toBe(-1);
    expect(find('cross', [1, Infinity, 4, 6], 5)).toBe(2.5);
  });
});

test('a band rounded to float32 holds the same floats', () => {
  fc.assert(
    fc.property(fc.double({ noNaN: true }), fc.float({ noNaN: true }), (edge, other) => {
      const { low, high } = floatBand(edge, edge);
      for (const float of [other, Math.fround(edge), low, high]) {
        expect([float >= low, float <= high]).toEqual([float >= edge, float <= edge]);
      }
    }),
  );
});

describe.each([
  ['ieee', 'f32', 'big'],
  ['ieee', 'f32', 'little'],
  ['ibm', 'ibm', 'big'],
  ['int16', 'i16', 'little'],
] as const)('the SIMD search on %s (%s) %s-endian', (encoding, type, order) => {
  const whole = fc.integer({ min: -60, max: 60 });
  const odd = fc.oneof(fc.constantFrom(NaN, Infinity, -Infinity, -0, 1e-45), fc.float());
  const sample = type === 'f32' ? fc.oneof({ arbitrary: whole, weight: 8 }, odd) : whole;
  const search = fc.record({
    value: fc.oneof(whole, fc.constantFrom(0.5, 1000, -1000)),
    within: fc.constantFrom(0, 0, 0.1, 0.5, 1 - 1e-12, 3),
    reverse: fc.boolean(),
  });
  // Samples that match nothing put the first match in any block of the kernel, or in the overlap of its last two.
  const filler = fc.array(fc.integer({ min: 70, max: 900 }), { maxLength: 200, size: 'max' });
  const telling = fc.array(sample, { minLength: 1, maxLength: 90, size: 'max' });
  const traces = fc.oneof(
    telling,
    fc.tuple(filler, telling, filler).map((parts) => parts.flat()),
  );

  test.each(PROPERTIES.map(({ name }) => name))(
    'agrees with the plain %s, and measures a trace with no match',
    (name) => {
      fc.assert(
        fc.property(traces, search, (samples, wanted) => {
          const [sampleOffset, bytes, little] = [6, ENCODINGS[encoding].bytes, order === 'little'];
          const stride = sampleOffset + bytes * samples.length;
          const batch = new Batch(stride, 3);
          // The neighbours would spoil the range if the kernel strayed into them.
          batch.bytes.fill(0x7e);
          const at = (i) => stride + sampleOffset + bytes * i;
          samples.forEach((value, i) => put(batch.bytes, at(i), type, value, little));
          const stored = Float32Array.from(samples, (_, i) => get(batch.bytes, at(i), type, little));
          const layout = { order, stride, sampleOffset, sampleCount: samples.length, encoding: ENCODINGS[encoding] };
          const fast = new TraceSearch({ ...layout, fields: [], places: new Map() }, property(name), wanted);
          const direct = fast.canSearchInPlace(batch);
          const found = fast.find(batch, 1, direct);
          fast.release();
          batch.release();

          expect(direct).toBe(encoding === 'ieee');
          expect(found).toBe(property(name).find(stored, wanted));
          const numbers = stored.filter((value) => !Number.isNaN(value));
          if (found < 0)
            expect([fast.range.min + 0, fast.range.max + 0]).toEqual([
              Math.min(...numbers) + 0,
              Math.max(...numbers) + 0,
            ]);
        }),
        { numRuns: 300 },
      );
    },
  );
});

describe("a map's sample axis", () => {
  const line = (numbers) => numbers.flatMap((DphInd, position) => (DphInd ? [{ position, LinInd: 7, DphInd }] : []));
  const cube = { sampleCount: 9, interval: 4, start: 0, words: {}, history: [] };
  const headerOf = (numbers, MnDpIn, MxDpIn) => {
    const header = mapHeader(cube, { traces: 2, samples: 3, columns: columnsOf(line(numbers), 3), mask: -1 });
    return { ...header, words: { ...header.words, MnDpIn, MxDpIn } };
  };

  test('gives back line numbers that step evenly, up or down, past a dead trace', () => {
    expect(sampleNumbers(headerOf([0, 14, 18], 10, 18), 'DphInd')).toEqual({ first: 10, step: 4 });
    expect(sampleNumbers(headerOf([18, 14, 10], 10, 18), 'DphInd')).toEqual({ first: 18, step: -4 });
    expect(sampleNumbers(headerOf([1, 2, 9], 1, 9), 'DphInd')).toBeUndefined();
  });

  test('a map is told from its cube', () => {
    expect([isMap(headerOf([1, 2, 3], 1, 3)), isMap(cube)]).toEqual([true, false]);
    expect(isMap({ ...cube, history: ['mapextract', ' -val1 -emask0'] })).toBe(true);
  });
});
