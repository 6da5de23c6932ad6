// How soon the viewer draws, in a real browser, on a regular cube of 5 GB and on 1 GB of shots.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Cases } from '../compare';
import type { PickingTimes } from '../picking-session';
import { writeSegy } from '../segy-file';
import type { ViewTimes } from '../view-session';

/** A browser is driven asynchronously, so that is done by a process of its own. */
function inBrowser<Times>(script: string, file: string, turns: number): Times {
  const words = [createRequire(__filename).resolve('tsx/cli'), join(__dirname, '..', script), file, String(turns)];
  return JSON.parse(execFileSync(process.execPath, words, { encoding: 'utf8' })) as Times;
}

const cases: Cases = {
  view({ scale, turns }) {
    writeSegy('cube.sgy', {
      records: Math.ceil(890 * scale),
      traces: 900,
      samples: 1500,
      ibm: true,
      header: (line, trace) => ({
        181: 400_000 + 25 * trace,
        185: 6_000_000 + 25 * line,
        189: line + 1,
        193: trace + 1,
      }),
      value: (trace, sample) => 1000 * Math.sin(0.3 * sample + trace / 40),
    });
    const { first, next, slice, megabytes } = inBrowser<ViewTimes>('view-session.ts', 'cube.sgy', turns);
    const limit = { megabytes, against: 'its limit', target: 1 };
    return [
      { work: 'view, from the command to the first picture', seconds: first, theirSeconds: 2, ...limit },
      { work: 'view, the next in-line', seconds: next, theirSeconds: 0.15, ...limit },
      { work: 'view, a time slice', seconds: slice, megabytes, against: 'the next in-line', theirSeconds: next },
    ];
  },

  gathers({ scale, turns }) {
    const shots = Math.max(60, Math.ceil(1400 * scale));
    // Every shot is the same, as only the size matters.
    writeSegy('shots.sgy', {
      records: shots,
      traces: 120,
      samples: 1500,
      header: (shot, channel) => ({ 21: 2 * shot + channel + 1, 37: 100 + 25 * channel }),
      value: (trace, sample) => Math.sin(0.5 * Math.sqrt(Math.abs(sample ** 2 - (12 + 3 * (trace % 120)) ** 2))),
    });
    const cdps = Array.from({ length: 12 }, (_, nth) => Math.round(((nth + 2) * shots) / 7));
    const rows = cdps.flatMap((cdp) =>
      [1, 2, 3, 4, 5].map((second) => `${cdp},${1000 * second},${1500 + 300 * second}`),
    );
    writeFileSync('picks.csv', `cdp,time_ms,vrms\n${rows.join('\n')}\n`);
    const { drag, next } = inBrowser<PickingTimes>('picking-session.ts', 'shots.sgy', turns);
    return [
      { work: 'view --gathers, a step of a drag', seconds: drag, against: 'its limit', theirSeconds: 0.05, target: 1 },
      { work: 'view --gathers, the next place', seconds: next, against: 'its limit', theirSeconds: 0.5, target: 1 },
    ];
  },
};

export default cases;
