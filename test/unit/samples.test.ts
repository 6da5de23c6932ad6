import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SAMPLES } from '../../src/demo/samples/samples';
import { ROOT } from '../support/run';
import { readSegy } from '../support/traces';

const stored = (name) => readFileSync(join(ROOT, 'samples', name));

describe('samples/ is up to date (npm run samples rewrites it)', () => {
  test.each(SAMPLES.map(({ name, make }) => [name, make] as const))('%s', (name, make) => {
    const made = make();
    if (typeof made === 'string') return expect(stored(name).toString()).toBe(made);
    const [fresh, old] = [made, stored(name)].map(readSegy);
    const headers = (bytes, { traces }) =>
      Buffer.concat([bytes.subarray(0, 3600), ...traces.map((trace) => trace.bytes.subarray(0, 240))]);
    expect(headers(made, fresh).equals(headers(stored(name), old))).toBe(true);
    // Math.sin and Math.exp may differ in their last bit between versions of Node.
    const differs = (trace, n) =>
      trace.samples.some((value, i) => !(Math.abs(value - old.traces[n].samples[i]) < 1e-3));
    expect(fresh.traces.findIndex(differs)).toBe(-1);
  });
});

test('the shots are small and raw, and their sea bed lies where the water cards put it', () => {
  const bytes = stored('shots.sgy');
  const { traces } = readSegy(bytes);
  expect(bytes.length).toBeLessThan(1.5e6);
  expect([9, 13].map((byte) => traces.at(-1)!.at(byte))).toEqual([16, 48]);
  expect(traces.some(({ at }) => [17, 21, 37, 73, 81].some((byte) => at(byte) !== 0))).toBe(false);
  // The near trace of shot 15 has its midpoint 25 m beyond shot point 113.
  const depth = Number(/113 +([\d.]+)/.exec(stored('watr.cards').toString())![1]);
  const { samples } = traces[14 * 48];
  const peak = samples.indexOf(Math.max(...samples.slice(50)));
  expect(Math.abs(4 * peak - Math.hypot(2 * depth, 150) / 1.48)).toBeLessThan(6);
});
