import { UspError } from '../../errors';
import type { Messages } from '../../host';
import { dropFloatNoise } from '../../numbers';
import type { PickHeader, PickWriter } from '../picks/picks';

export function writePar({ name, domain, dis }: PickHeader, messages: Messages): PickWriter {
  const refuse = (why: string): UspError =>
    new UspError(`SU lists ${why}`, { where: name, hint: 'Write a table instead (-fo table).' });
  if (domain === 'depth') throw refuse('hold times, not depths');
  const cdps: number[] = [];
  let line: number | undefined;
  // SU takes its keys in any order, so the CDPs of a stream can come last.
  return {
    start: dis && `cdp=${dis.join(',')}\n`,
    add({ li, di, times, velocities }) {
      if (li !== (line ??= li)) throw refuse(`hold one line, but there are functions on LI ${line} and LI ${li}`);
      cdps.push(di);
      return `tnmo=${times.map((time) => dropFloatNoise(time / 1000)).join(',')}\nvnmo=${velocities.join(',')}\n`;
    },
    end() {
      if (line !== 1)
        messages.warn(`SU lists have no place for the LI, which is ${line}; the DI is written as the CDP`);
      return dis ? '' : `cdp=${cdps.join(',')}\n`;
    },
  };
}
