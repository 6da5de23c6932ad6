// Ray-traced lines as files, and how far picks lie from their true velocities.
import { closeSync, openSync, writeSync } from 'node:fs';
import { bisectLeft, range } from 'd3-array';
import { marineSegy, type MarineLine } from '../../src/demo/samples/marine-line';

export function writeLine(path: string, line: MarineLine): void {
  const fd = openSync(path, 'w');
  for (const bytes of marineSegy(line)) writeSync(fd, bytes);
  closeSync(fd);
}

/** The RMS error in per cent, from the sea bed to 3.2 s, with the picks of a table joined by straight lines. */
export function pickError(line: MarineLine, table: string): number {
  const rows = table
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => row.split(',').map(Number));
  const errors = [...new Set(rows.map(([cdp]) => cdp))].flatMap((cdp) => {
    const [picked, velocities] = [3, 4].map((column) => rows.filter((row) => row[0] === cdp).map((row) => row[column]));
    const x = line.xOfCdp(cdp);
    const times = range(line.reflectors(x)[0].time, 3200, 20);
    return line.rmsAt(x, times).map((truth, nth) => {
      const next = bisectLeft(picked, times[nth]);
      const [above, below] = [Math.max(0, next - 1), Math.min(next, picked.length - 1)];
      const share = above === below ? 0 : (times[nth] - picked[above]) / (picked[below] - picked[above]);
      return (velocities[above] + share * (velocities[below] - velocities[above])) / truth - 1;
    });
  });
  return 100 * Math.sqrt(errors.reduce((sum, error) => sum + error ** 2, 0) / errors.length);
}
