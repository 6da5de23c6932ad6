// Small marine lines whose reflections lie on known hyperbolas.
import { buildSegy, buildSu } from './traces';

export const ricker = (ms) => (1 - 2 * (0.02 * Math.PI * ms) ** 2) * Math.exp(-((0.02 * Math.PI * ms) ** 2));

export const EVENTS = [
  [400, 1800],
  [800, 2200],
];
export const PICKS = `cdp,time_ms,vrms\n${EVENTS.map((pick) => `1,${pick}`).join('\n')}\n`;

/** Six shots of eight channels, in CDPs 1 to 18 of up to four traces. */
export const SHOTS = Array.from({ length: 48 }, (_, n) => {
  const [shot, channel] = [n >> 3, n & 7];
  const [source, offset] = [5000 + 50 * shot, 50 * channel];
  return {
    9: shot + 1,
    13: channel + 1,
    21: 8 + 2 * shot - channel,
    29: 1,
    37: offset,
    73: source,
    81: source - offset,
  };
});

/** What a trace with this header records. Its statics say by how much it is early. */
export function recorded(header, sample) {
  const time = (header[109] ?? 0) + 4 * sample + (header[99] ?? 0) + (header[101] ?? 0);
  return EVENTS.reduce((sum, [t0, v]) => sum + ricker(time - Math.hypot(t0, (1000 * header[37]) / v)), 0);
}

export const gathers = (headers, { su = false, samples = 250, value = (n, s) => recorded(headers[n], s) } = {}) =>
  (su ? buildSu : buildSegy)({ traces: headers.length, samples, header: (n) => headers[n], value });
