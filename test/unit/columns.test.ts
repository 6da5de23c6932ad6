import fc from 'fast-check';
import { setColumn, WHOLE_FIELDS } from '../../src/core/columns';
import { Range } from '../../src/core/numbers';
import { Batch } from '../../src/streams/batch';
import { writtenSegyLayout } from '../support/layouts';

const COUNT = 4;
const WORDS = ['PrRcNm', 'RecNum', 'TrcNum', 'DstUsg', 'FoldNm', 'RecInd', 'SrcLoc', 'SrPtXC'] as const;

test('a column is stored as its word would store it, trace by trace, or is left to that word', () => {
  const value = fc.oneof(
    { weight: 12, arbitrary: fc.integer({ min: -30000, max: 30000 }) },
    fc.constantFrom(0, 12.5, -0.25, 40000, 2 ** 31, NaN),
  );
  const values = fc.array(value, { minLength: COUNT, maxLength: COUNT });
  const held = fc.array(fc.constantFrom(0, 0, 0, 7, -7), { minLength: COUNT, maxLength: COUNT });
  const stored = new Set();
  const property = fc.property(fc.constantFrom(...WORDS), fc.boolean(), held, values, (word, little, before, after) => {
    const layout = writtenSegyLayout({
      order: little ? 'little' : 'big',
      addedSpareWords: ['RecInd', 'SrcLoc'],
      scalars: { coordinates: { scalar: -10, finest: false, replaced: [], missed() {} } },
    });
    const { set } = layout.places.get(word);
    const [quick, plain] = [0, 1].map(() => {
      const batch = new Batch(layout.stride, COUNT);
      batch.bytes.fill(0);
      before.forEach((each, i) => set(batch, i, each));
      before.forEach((_, i) => layout.settle(batch, i));
      return batch;
    });
    const fits = after.map((each, i) => set(plain, i, each));
    const range = new Range();
    const backwards = Float64Array.from(after).reverse();
    if (setColumn(WHOLE_FIELDS.get(set), quick, 0, COUNT, backwards, Int32Array.of(3, 2, 1, 0), range)) {
      stored.add(word);
      expect(fits).toEqual(after.map(() => 'exact'));
      expect([range.min, range.max]).toEqual([Math.min(...after), Math.max(...after)]);
    } else expect(after.map((each, i) => set(quick, i, each))).toEqual(fits);
    expect(Buffer.compare(quick.bytes, plain.bytes)).toBe(0);
    quick.release();
    plain.release();
  });
  fc.assert(property, { seed: 11, numRuns: 1000 });
  expect([...stored].sort()).toEqual([...WORDS].sort());
});
