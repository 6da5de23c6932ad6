// gentrp and depth against Seismic Unix's programs for the same jobs, which interpolate by a sinc of 8 points.
import { writeFileSync } from 'node:fs';
import { compare, type Cases, type Peer } from '../compare';
import { once, python, seismicUnix, usp, type Contender } from '../measure';
import { writeSegy } from '../segy-file';

/** 200 lines of 400 traces of 1500 samples, 0.5 GB, under 40% of the Nyquist frequency. */
function writeStack(lines: number): void {
  writeSegy('stack.sgy', {
    records: lines,
    traces: 400,
    samples: 1500,
    header: (line, trace) => ({ 189: line + 1, 193: trace + 1 }),
    value: (trace, sample) => Math.sin(0.5 * sample + trace) * Math.sin((Math.PI * sample) / 1499) ** 2,
  });
  once(usp('convert -Nstack.sgy', 'stack.su'));
}

const numpy = (count: number, step: number): Contender =>
  python('sinc.py', `stack.su peer.su ${count} ${step}`, 'peer.su');

const cases: Cases = {
  gentrp({ scale, turns }) {
    writeStack(Math.ceil(200 * scale));
    const peer = seismicUnix('suresamp nt=2999 dt=0.002 < stack.su', 'peer.su', numpy(2999, 0.5));
    return compare(
      'gentrp -s2',
      usp('gentrp -Nstack.su -s2', 'out.su'),
      [[...peer, 1]],
      turns,
      'waves out.su peer.su 0.01',
    );
  },

  depth({ scale, turns }) {
    const lines = Math.ceil(200 * scale);
    writeStack(lines);
    const corners = [1, lines].flatMap((line) => [1, 400].map((trace) => [line, trace]));
    const rows = corners.flatMap(([line, trace]) =>
      Array.from({ length: 12 }, (_, pick) =>
        [
          line,
          trace,
          500 * (pick + 1) - (trace % 7) - (line % 3) * pick,
          1500 + (100 + trace / 20 + line / 10) * pick,
        ].join(),
      ),
    );
    writeFileSync('picks.csv', `il,xl,time_ms,vrms\n${rows.join('\n')}\n`);
    const axis = '--output-interval 3 --length 7500';
    const peer = seismicUnix('suttoz nz=2500 dz=3 v=2500 < stack.su', 'peer.su', numpy(2500, 0.6));
    const against: Peer[] = [[...peer, 1]];
    return [
      ...compare(
        'depth, one velocity',
        usp(`depth -Nstack.su --velocity 2500 ${axis}`, 'out.su'),
        against,
        turns,
        'waves out.su peer.su 0.01',
      ),
      // The peer has one function for all traces.
      ...compare(
        'depth, a function for each trace',
        usp(`depth -Nstack.su --velocity picks.csv ${axis}`, 'out.su'),
        against,
        turns,
      ),
    ];
  },
};

export default cases;
