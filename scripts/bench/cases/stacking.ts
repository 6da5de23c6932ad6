// sort and stack against Seismic Unix's programs for the same jobs.
import { writeFileSync } from 'node:fs';
import { compare, type Cases } from '../compare';
import { once, python, seismicUnix, usp } from '../measure';
import { writeSegy } from '../segy-file';

const PICKS = { times: [0, 2000, 6000], velocities: [1500, 2200, 3400] };

/** 700 shots of 120 channels of 1500 samples, 0.5 GB, which make CDPs of 60 traces. They are quiet where the mutes fall. */
function writeShots(scale: number): void {
  const fade = (sample: number): number => Math.sin((Math.PI * sample) / 1499) ** 24;
  writeSegy('shots.sgy', {
    records: Math.ceil(700 * scale),
    traces: 120,
    samples: 1500,
    header: (shot, channel) => ({ 9: shot + 1, 13: channel + 1, 21: 120 + 2 * shot - channel, 37: 100 + 12 * channel }),
    value: (channel, sample) => 1e-3 + fade(sample) * Math.sin(0.5 * sample + channel / 40),
  });
  once(usp('convert -Nshots.sgy', 'shots.su'));
}

const cases: Cases = {
  sort({ scale, turns }) {
    writeShots(scale);
    const peer = seismicUnix(
      'susort cdp offset < shots.su',
      'peer.su',
      python('stack.py', 'sort shots.su peer.su', 'peer.su'),
    );
    const ours = usp('sort -Nshots.su --by=cdp,offset --no-flush', 'out.su');
    return compare('sort --by cdp,offset', ours, [[...peer, 1]], turns, 'samples out.su peer.su');
  },

  stack({ scale, turns }) {
    writeShots(scale);
    const { times, velocities } = PICKS;
    const rows = times.map((time, nth) => `1,${time},${velocities[nth]}\n`);
    writeFileSync('picks.csv', `cdp,time_ms,vrms\n${rows.join('')}`);
    const sunmo = `sunmo tnmo=${times.map((time) => time / 1000).join()} vnmo=${velocities.join()} sscale=0`;
    const peer = seismicUnix(
      `trap 'rm sorted.su' EXIT; susort cdp offset < shots.su > sorted.su; ${sunmo} < sorted.su | sustack`,
      'peer.su',
      python('stack.py', `stack shots.su peer.su ${times.join()} ${velocities.join()}`, 'peer.su'),
    );
    const ours = usp('stack -Nshots.su --velocity picks.csv', 'out.su');
    return compare('stack --velocity, from shots', ours, [[...peer, 0.5]], turns, 'waves out.su peer.su 0.01');
  },
};

export default cases;
