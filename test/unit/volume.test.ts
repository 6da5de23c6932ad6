import fc from 'fast-check';
import { silentHost } from '../../src/core/host';
import { Registry } from '../../src/core/registry';
import codecs from '../../src/formats/traces/plugin';
import { paceOf, Volume } from '../../src/services/volume';
import { openTraces } from '../../src/streams/open-traces';
import { sourceOfBytes } from '../../src/streams/source';
import { buildSegy } from '../support/traces';

const registry = new Registry();
codecs(registry);
const pace = paceOf(() => {}, 1);

const numbers = (first, step, count) => Array.from({ length: count }, (_, nth) => first + nth * step);
const cellsOf = (lines, columns) => lines.flatMap((li) => columns.map((di) => [li, di]));
/** Each sample says where it lies. */
const valueAt = (li, di, sample) => 1e4 * li + 10 * di + sample;

async function volumeOf(cells: number[][]) {
  const bytes = buildSegy({
    traces: cells.length,
    samples: 3,
    header: (trace) => ({ 189: cells[trace][0], 193: cells[trace][1] }),
    value: (trace, sample) => valueAt(cells[trace][0], cells[trace][1], sample),
  });
  return new Volume(
    await openTraces(sourceOfBytes('cube.sgy', bytes), registry.all('codec'), { map: new Map() }, silentHost),
  );
}

/** Reads the last two samples of these cells, and compares them with the list that the file was made from. */
async function expectBox(volume, cells, li, di) {
  const values = new Float32Array(li.count * di.count * 2);
  await volume.read({ li, di, z: { first: 4, step: 4, count: 2 } }, values, pace);
  const held = new Set(cells.map(String));
  const wanted = cellsOf(numbers(li.first, li.step, li.count), numbers(di.first, di.step, di.count));
  expect([...values]).toEqual(
    wanted.flatMap(([l, d]) => [1, 2].map((sample) => (held.has(`${l},${d}`) ? valueAt(l, d, sample) : NaN))),
  );
}

async function tracesOf(volume, key, number) {
  const traces = [];
  for await (const { first, end } of volume.line({ key, number }, pace)) traces.push(...numbers(first, 1, end - first));
  return traces;
}

const LI = { first: 10, step: 2, count: 4 };
const DI = { first: 21, step: 1, count: 5 };
const FULL = cellsOf(numbers(10, 2, 4), numbers(21, 1, 5));

test.each([
  ['in-line order', FULL, true],
  ['cross-line order', cellsOf(numbers(21, 1, 5), numbers(10, 2, 4)).map(([di, li]) => [li, di]), true],
  ['falling in-lines', cellsOf(numbers(16, -2, 4), numbers(21, 1, 5)), true],
  ['falling cross-lines', cellsOf(numbers(10, 2, 4), numbers(25, -1, 5)), true],
  ['ragged lines', FULL.filter((_, nth) => ![0, 7, 8, 19].includes(nth)), false],
])('a cube with %s gives any box and any line', async (_, cells, presumed) => {
  const volume = await volumeOf(cells);
  const having = (word, number) => [...cells.keys()].filter((trace) => cells[trace][word] === number);
  for (const li of [10, 11, 12, 16]) expect(await tracesOf(volume, 'li', li)).toEqual(having(0, li));
  for (const di of [21, 23, 25, 26]) expect(await tracesOf(volume, 'di', di)).toEqual(having(1, di));
  expect(await volume.index(pace)).toMatchObject({ presumed, grid: { li: LI, di: DI } });
  await expectBox(volume, cells, LI, DI);
  await expectBox(volume, cells, { first: 14, step: 2, count: 3 }, { first: 19, step: 2, count: 4 });
});

test('traces in any order give the same box', () =>
  fc.assert(
    fc.asyncProperty(fc.shuffledSubarray(FULL, { minLength: FULL.length }), async (cells) =>
      expectBox(await volumeOf(cells), cells, LI, DI),
    ),
    { seed: 1, numRuns: 30 },
  ));

test('a cube that only seems regular is indexed in full when a trace is out of place', async () => {
  const cells = cellsOf(numbers(1, 1, 40), numbers(1, 1, 40));
  [cells[41], cells[82]] = [cells[82], cells[41]];
  const volume = await volumeOf(cells);
  expect((await volume.index(pace)).presumed).toBe(true);
  await expectBox(volume, cells, { first: 1, step: 1, count: 4 }, { first: 1, step: 1, count: 4 });
  expect((await volume.index(pace)).presumed).toBe(false);
});

test('a line of a regular cube takes a few headers of each record', async () => {
  const volume = await volumeOf(cellsOf(numbers(1, 1, 20), numbers(1, 1, 300)));
  const reads = jest.spyOn(volume.reader.parts.store, 'readSync');
  expect(await tracesOf(volume, 'di', 7)).toEqual(numbers(6, 300, 20));
  expect(reads.mock.calls.length).toBeLessThan(8 * 20);
});
