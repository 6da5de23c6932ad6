import { progressText } from '../../src/cli/terminal';
import { round } from '../../src/core/numbers';
import { csvLine } from '../../src/core/text';

test('halves round away from zero', () => {
  expect([0.5, -0.5, 2.5, -2.5, -0.4].map(round)).toEqual([1, -1, 3, -3, 0]);
});

test('text stays text in a CSV', () => {
  expect(csvLine([-1, '=1+1', 'a,"b"', undefined])).toBe(`-1,'=1+1,"a,""b""",\n`);
});

test('progress gives percent, rate and time left', () => {
  expect(progressText('reading', 250e6, 1e9, 25)).toBe('reading  25%  10 MB/s  1 min 15 s left');
});
