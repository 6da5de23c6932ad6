// How soon the viewer draws, in a real browser, on a regular cube of 5 GB.
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Cases } from '../compare';
import { writeSegy } from '../segy-file';
import type { ViewTimes } from '../view-session';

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
    // A browser is driven asynchronously, so that is done by a process of its own.
    const words = [
      createRequire(__filename).resolve('tsx/cli'),
      join(__dirname, '../view-session.ts'),
      'cube.sgy',
      String(turns),
    ];
    const { first, next, slice, megabytes } = JSON.parse(
      execFileSync(process.execPath, words, { encoding: 'utf8' }),
    ) as ViewTimes;
    const limit = { megabytes, against: 'its limit', target: 1 };
    return [
      { work: 'view, from the command to the first picture', seconds: first, theirSeconds: 2, ...limit },
      { work: 'view, the next in-line', seconds: next, theirSeconds: 0.15, ...limit },
      { work: 'view, a time slice', seconds: slice, megabytes, against: 'the next in-line', theirSeconds: next },
    ];
  },
};

export default cases;
