// maip2 with a P1/90, against the same line laid out by flags plus one reading of that file.
import { closeSync, openSync, writeSync } from 'node:fs';
import type { Cases } from '../compare';
import { race, usp } from '../measure';
import { writeSegy } from '../segy-file';

const GROUPS = 636;
const FIRST_POINT = 1001;

/** A line that winds gently, with a feather that comes and goes. */
function writeNavigation(path: string, shots: number): void {
  const fd = openSync(path, 'w');
  const position = (x: number, y: number): string => x.toFixed(1).padStart(9) + y.toFixed(1).padStart(9);
  for (let shot = 0; shot < shots; shot++) {
    const x = 300_000 + 25 * shot;
    const y = 6_000_000 + 2000 * Math.sin(shot / 1500);
    const feather = 0.15 * Math.sin(shot / 400);
    const cards = [
      `SBENCH          11 ${String(FIRST_POINT + shot).padStart(6)}${' '.repeat(21)}${position(x, y)} 850.5`.padEnd(80),
    ];
    for (let first = 0; first < GROUPS; first += 3) {
      const three = [first, first + 1, first + 2].map((group) => {
        const distance = 150 + 12.5 * group;
        return `${String(group + 1).padStart(4)}${position(x - distance * Math.cos(feather), y - distance * Math.sin(feather))} 9.1`;
      });
      cards.push(`R${three.join('')}1`);
    }
    writeSync(fd, `${cards.join('\n')}\n`);
  }
  closeSync(fd);
}

const cases: Cases = {
  navigation({ scale, turns }) {
    const records = Math.max(20, Math.round(10_000 * scale));
    writeNavigation('line.p190', records);
    writeSegy('unplaced.sgy', {
      records,
      traces: GROUPS,
      samples: 250,
      header: (record, trace) => ({ 9: record + 1, 13: trace + 1, 17: FIRST_POINT + record }),
      value: (trace, sample) => trace - sample,
    });
    const line = 'maip2 -Nunplaced.sgy -metric -nohist';
    const nominal = usp(`${line} -recint12.5 -srcint25 -dist1150 -dist28087.5 -sp1${FIRST_POINT}`, 'out.sgy');
    const [own, plain, reading] = race(
      [usp(`${line} --nav=line.p190`, 'out.sgy'), nominal, { words: ['wc', '-l', 'line.p190'] }],
      Math.min(turns, 3),
    );
    const against = 'a nominal run and wc -l of the P1/90';
    const theirs = { theirSeconds: plain.seconds + reading.seconds, theirMegabytes: plain.megabytes };
    return [{ work: `maip2 --nav, ${records} shots of ${GROUPS} groups`, ...own, against, ...theirs, target: 1.5 }];
  },
};

export default cases;
