import type { PickHeader, PickWriter } from '../picks/picks';

/** The column names say all that is known of the values, in words that the parser reads back. */
export function writePickTable({ format, twoDimensional, gamma, type, domain, lengthUnit }: PickHeader): PickWriter {
  const mark = format === 'tsv' ? '\t' : ',';
  const names = [
    ...(twoDimensional ? ['cdp'] : ['inline', 'crossline']),
    domain !== 'depth' ? 'time_ms' : lengthUnit ? `depth_${lengthUnit}` : 'depth',
    gamma ? 'gamma' : (type ? `v${type}` : 'velocity') + (lengthUnit ? `_${lengthUnit}_s` : ''),
  ];
  return {
    start: `${names.join(mark)}\n`,
    add({ li, di, times, velocities }) {
      const place = twoDimensional ? di : li + mark + di;
      return times.map((time, pick) => `${place}${mark}${time}${mark}${velocities[pick]}\n`).join('');
    },
  };
}
