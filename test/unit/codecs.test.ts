import fc from 'fast-check';
import { readFileSync, writeFileSync } from 'node:fs';
import convert from '../../commands/convert';
import { createRegistry } from '../../src/cli/plugins';
import { execute } from '../../src/cli/run';
import { ENCODINGS, viewOf } from '../../src/core/fields';
import { lineEntries, runEntries, runLines } from '../../src/core/history';
import { silentHost } from '../../src/core/host';
import { inArena } from '../../src/kernels/wasm';
import { Batch } from '../../src/streams/batch';
import { sampleCopy } from '../../src/streams/samples';
import { writtenSegyLayout } from '../support/layouts';
import { workspace } from '../support/run';
import { buildUsp, fromIbm, get, readUsp } from '../support/traces';

const { path } = workspace();

test('USP survives any chain of formats and byte orders', async () => {
  const short = fc.integer({ min: 1, max: 32000 });
  const step = fc.record({ format: fc.constantFrom('usp', 'segy', 'su'), byteOrder: fc.constantFrom('big', 'little') });
  const file = fc.record({
    records: fc.integer({ min: 1, max: 4 }),
    traces: fc.integer({ min: 2, max: 6 }),
    samples: fc.oneof(fc.integer({ min: 1, max: 40 }), fc.constantFrom(257, 514)),
    interval: fc.integer({ min: 1, max: 200 }),
    little: fc.boolean(),
  });
  const words = fc.record({
    SoPtNm: short,
    WDepDP: short,
    ShtDep: short,
    FoldNm: short,
    InStUn: short,
    SrPtXC: fc.integer(),
    RcPtYC: fc.integer(),
  });
  await fc.assert(
    fc.asyncProperty(
      file,
      words,
      fc.array(fc.float({ noNaN: true }), { minLength: 1 }),
      fc.array(step, { maxLength: 3 }),
      async (shape, given, values, steps) => {
        const header = (r, t) => ({
          ...given,
          RecNum: r + 1,
          TrcNum: t + 1,
          PrRcNm: r + 1,
          PrTrNm: t + 1,
          DstSgn: -50 * (t + 1),
          DstUsg: 50 * (t + 1),
        });
        const original = buildUsp({ ...shape, header, value: (n, s) => values[(n + s) % values.length] });
        writeFileSync(path('0'), original);
        for (const [n, settings] of [...steps, { format: 'usp' }].entries()) {
          await execute(
            convert,
            { input: path(`${n}`), output: path(`${n + 1}`), ...settings },
            createRegistry(),
            silentHost,
          );
        }
        const [before, after] = [readUsp(original), readUsp(readFileSync(path(`${steps.length + 1}`)))];
        expect(after.line).toMatchObject({
          NumRec: shape.records,
          NumTrc: shape.traces,
          NumSmp: shape.samples,
          SmpInt: shape.interval,
        });
        expect(after.traces.map(({ words, samples }) => [words, samples])).toEqual(
          before.traces.map(({ words, samples }) => [words, samples]),
        );
      },
    ),
  );
});

test('the SIMD and the plain IBM conversion both equal the definition', () => {
  const [source, target] = [new Batch(400, 1), new Batch(400, 1)];
  const plain = Buffer.alloc(400);
  expect(inArena(source.bytes)).toBe(true);
  const order = fc.constantFrom('big' as const, 'little' as const);
  const word = fc.tuple(fc.nat(255), fc.nat(0xffffff)).map(([top, fraction]) => top * 2 ** 24 + fraction);
  fc.assert(
    fc.property(fc.array(word, { minLength: 1, maxLength: 90, size: 'max' }), order, order, (words, from, to) => {
      words.forEach((bits, s) => source.view.setUint32(1 + 4 * s, bits, from === 'little'));
      const copy = sampleCopy(
        { order: from, encoding: ENCODINGS.ibm, sampleOffset: 1 },
        { order: to, encoding: ENCODINGS.ieee, sampleOffset: 3 },
        words.length,
      );
      const wanted = words.map((bits) => Math.fround(fromIbm(bits)));
      for (const block of [target, { bytes: plain, view: viewOf(plain), stride: 400 }]) {
        expect(copy(source, 0, block, 0)).toBe(wanted.every(Number.isFinite));
        expect(words.map((_, s) => get(block.bytes, 3 + 4 * s, 'f32', to === 'little'))).toEqual(wanted);
      }
    }),
  );
});

test.each([
  ['int8', 'fe', -2],
  ['uint8', 'fe', 254],
  ['uint16', 'fffe', 65534],
  ['int24', 'fffefd', -259],
  ['uint24', 'fffefd', 16776957],
  ['uint32', 'fffffffe', 4294967294],
  ['int64', 'fffffffffffffffe', -2],
  ['uint64', '0000010000000002', 2 ** 40 + 2],
  ['ibm', 'c276a000', -118.625],
])('%s in either byte order', (name, hex, value) => {
  expect(ENCODINGS[name].read(viewOf(Buffer.from(hex, 'hex')), 0, false)).toBe(value);
  expect(ENCODINGS[name].read(viewOf(Buffer.from(hex, 'hex').reverse()), 0, true)).toBe(value);
});

test('a fractional coordinate picks a scalar that keeps it and the words that share it', () => {
  const { places } = writtenSegyLayout();
  const coordinate = fc
    .tuple(fc.integer({ min: -2e7, max: 2e7 }), fc.constantFrom(1, 10, 100))
    .map(([whole, parts]) => whole / parts);
  fc.assert(
    fc.property(fc.tuple(coordinate, coordinate, coordinate), (values) => {
      const bytes = Buffer.alloc(244);
      const trace = { bytes, view: viewOf(bytes), stride: 244, count: 1 };
      (['SrPtXC', 'RcPtYC', 'CDPBCX'] as const).forEach((word, n) => places.get(word).set(trace, 0, values[n]));
      const scalar = Math.abs(bytes.readInt16BE(70)) || 1;
      expect([72, 84, 180].map((at) => bytes.readInt32BE(at) / scalar)).toEqual(values);
    }),
  );
});

test('a command line becomes entries of at most 80 characters, and the same line again', () => {
  fc.assert(
    fc.property(fc.array(fc.stringMatching(/^[!-~]{1,200}$/, { size: 'max' }), { minLength: 1 }), (values) => {
      const line = ['miror', ...values.map((value) => `-N${value}`)].join(' ');
      const [name, ...entries] = runEntries(line);
      for (const entry of entries) expect(entry).toMatch(/^ .{1,79}$/);
      expect(runLines([name, ...entries])).toEqual([line]);
      expect(lineEntries(line)).toEqual([name, ...entries]);
    }),
  );
});
