// velan's speed beside suvelan's, and the error of its picks on ray-traced lines.
import { readFileSync } from 'node:fs';
import { MarineLine, type MarineSettings } from '../../../src/demo/samples/marine-line';
import { compare, rival, type Cases } from '../compare';
import { pickError, writeLine } from '../marine-lines';
import { once, python, seismicUnix, usp } from '../measure';

/** With the error that each must stay under, in per cent. */
const LINES: readonly (readonly [string, Partial<MarineSettings>, number])[] = [
  ['no multiples', { multiples: 0 }, 1],
  ['multiples and peg-legs', {}, 1],
  ['multiples, and three times the noise', { noise: 3 }, 1.5],
];

const GROUNDS: readonly Partial<MarineSettings>[] = [
  { waterDepth: [250, 340] },
  { waterDepth: [600, 470], frequency: 18, phase: 60, nearOffset: 200, gradient: 0.8, topVelocity: 1750 },
  { waterDepth: [380, 480], frequency: 35, interval: 2, sampleCount: 1800, seaBedReflectivity: 0.45, gradient: 0.35 },
  { waterDepth: [420, 280], phase: 90, spreading: 1, seaBedReflectivity: 0.2, topVelocity: 1560 },
];

const cases: Cases = {
  velan({ scale, turns }) {
    const size = { shots: Math.ceil(700 * scale), channels: 120, sampleCount: scale < 0.1 ? 300 : 1500 };
    writeLine('shots.sgy', new MarineLine({ ...size, depth: 8000, layers: 90, gradient: 0.4 }));
    const work = 'velan, 150 velocities on every CDP';
    const ours = usp('velan -Nshots.sgy --every=1 --vmin=1400 --vmax=5125 --dv=25 --spectra=/dev/null', 'picks.csv');
    if (rival.program) return compare(work, ours, [], Math.min(turns, 3));
    once(usp('sort -Nshots.sgy --by=cdp,offset', 'sorted.su'));
    const [against, peer] = seismicUnix(
      'suvelan nv=150 fv=1400 dv=25 dtratio=1 < sorted.su | wc -c',
      'peer.txt',
      python('semblance.py', 'sorted.su /dev/null 1400 25 150 1'),
    );
    // The peer takes minutes, so each runs once. It is given sorted traces, and picks nothing.
    return [{ work, ...once(ours), against, theirSeconds: once(peer).seconds, target: 0.25 }];
  },

  picking({ scale }) {
    const seed = Number(process.env.USP_BENCH_SEED ?? 1);
    const grounds = GROUNDS.slice(0, Math.ceil(GROUNDS.length * scale));
    return LINES.map(([name, changes, floor], kind) => {
      const errors = grounds.map((ground, nth) => {
        const line = new MarineLine({
          shots: Math.max(60, Math.ceil(240 * scale)),
          seed: 100 * seed + 10 * kind + nth,
          ...ground,
          ...changes,
        });
        writeLine('line.sgy', line);
        once(usp(`velan -Nline.sgy${scale < 0.1 ? ' --every=100' : ''}`, 'picks.csv'));
        return pickError(line, readFileSync('picks.csv', 'utf8'));
      });
      const work = `velan's worst line of ${errors.length}: ${name}`;
      return {
        work,
        unit: '%',
        seconds: Math.max(...errors),
        against: 'the limit',
        theirSeconds: floor,
        target: scale < 0.1 ? undefined : 1,
      };
    });
  },
};

export default cases;
