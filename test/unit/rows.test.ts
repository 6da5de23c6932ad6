import fc from 'fast-check';
import { silentHost } from '../../src/core/host';
import { RowSorter } from '../../src/core/rows';

async function sorted(rows: number[][], runRows: number) {
  const sorter = new RowSorter(3, 2, runRows);
  for (const row of rows) sorter.add(Float64Array.from(row));
  const table = await sorter.finish(silentHost);
  const value = table.reader();
  return Array.from({ length: table.count }, (_, row) => [0, 1, 2].map((column) => value(row, column)));
}

const plainly = (rows) => [...rows].sort((a, b) => a[0] - b[0] || a[1] - b[1]);

test('rows are sorted stably, however they are cut into runs', async () => {
  const key = fc.integer({ min: -3, max: 3 });
  const property = fc.asyncProperty(
    fc.array(fc.tuple(key, key), { maxLength: 70 }),
    fc.integer({ min: 1, max: 20 }),
    async (keys, runRows) => {
      const rows = keys.map((pair, nth) => [...pair, nth]);
      expect(await sorted(rows, runRows)).toEqual(plainly(rows));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

test('more rows than are held in memory are sorted too', async () => {
  const rows = Array.from({ length: 180_000 }, (_, nth) => [(nth * 7919) % 1000, 0, nth]);
  const wanted = plainly(rows);
  expect((await sorted(rows, 70_000)).findIndex((row, nth) => row[2] !== wanted[nth][2])).toBe(-1);
});
