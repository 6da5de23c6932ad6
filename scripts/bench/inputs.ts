// The benchmark's data, written into the current folder. `scale` multiplies the count of traces.
import { writeFileSync } from 'node:fs';
import { inGroups } from '../../src/core/text';
import { deckText, field, seededRandom } from '../../src/demo/samples/shapes';
import { once, usp } from './measure';
import { writeSegy } from './segy-file';

const asUsp = (name: string): void => void once(usp(`convert -N${name}.sgy`, `${name}.usp`));

/** 700 shots of 240 channels of 1500 IBM samples. */
export function writeShots(name: string, scale: number): void {
  writeSegy(`${name}.sgy`, {
    records: Math.ceil(700 * scale),
    traces: 240,
    samples: 1500,
    ibm: true,
    header: (shot, channel) => ({ 9: shot + 1, 13: channel + 1 }),
    value: (channel, sample) => (1000 * Math.sin(0.3 * sample + channel)) / (1 + sample / 100),
  });
}

/** 400 lines of 420 traces of 1500 whole numbers, so that no search for a fraction can stop early. */
export function writeCube(name: string, scale: number): void {
  writeSegy(`${name}.sgy`, {
    records: Math.ceil(400 * scale),
    traces: 420,
    samples: 1500,
    header: (line, trace) => ({ 189: line + 1, 193: trace + 1 }),
    value: (trace, sample) => 1500 + trace + sample,
  });
}

function scatter(count: number, lines: number, columns: number): [li: number, di: number][] {
  const random = seededRandom(count);
  const cells = new Set<number>();
  while (cells.size < count) cells.add(Math.floor(random() * lines * columns));
  return [...cells].map((cell) => [1 + Math.floor(cell / columns), 1 + (cell % columns)]);
}

/** Twelve picks a function, each function at times of its own. */
export function writePicks(name: string, count: number, lines: number): void {
  const random = seededRandom(7);
  const cards = scatter(count, lines, 600).flatMap(([li, di]) => {
    const pairs = Array.from({ length: 12 }, (_, pick) => {
      return field(pick && 170 * pick + 150 * random(), 4) + field(1500 + 200 * pick + 150 * random(), 5);
    });
    const [first, last] = inGroups(pairs, 7);
    return [`0TDFN${field(li, 5)}${field(di, 5)}`, `1TDFN${first.join('')}`, `9TDFN${last.join('')}`];
  });
  writeFileSync(`${name}.tdfn`, deckText(cards));
  once(usp(`vomit -N${name}.tdfn -fousp -osi4 -nsamp500`, `${name}.usp`));
}

/** Controls as traces of 500 samples, scattered over 600 × 600 cells. */
export function writeControls(name: string, count: number): void {
  const cells = scatter(count, 600, 600);
  writeSegy(`${name}.sgy`, {
    records: count / 100,
    traces: 100,
    samples: 500,
    header: (record, trace) => ({ 189: cells[100 * record + trace][0], 193: cells[100 * record + trace][1] }),
    value: (trace, sample) => 1500 + 4 * sample + 50 * Math.sin(trace + sample / 30),
  });
}

export function writeBoth(write: (name: string, scale: number) => void, name: string, scale: number): void {
  write(name, scale);
  asUsp(name);
}
