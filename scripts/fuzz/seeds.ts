// The sound inputs that are then damaged: our own samples, cut down so that a run takes milliseconds.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { TEMPLATES } from '../../src/legacy/templates';
import { CSH_JOB } from './jobs';
import { ROOT, usp } from './product';

const sample = (name: string): Buffer => readFileSync(join(ROOT, 'samples', name));

export const GEOMETRY: string = '-metric -recint25 -srcint25 -sp1101';
export const SMALL_GRID: string = '-minli101 -maxli131 -mindi201 -maxdi241 -dli10 -ddi10 -e4000 -dt500';

/** Three shots of six channels of twelve samples. */
function fewShots(): Buffer {
  const whole = sample('shots.sgy');
  const [channels, stride] = [whole.readInt16BE(3212), 240 + 4 * whole.readInt16BE(3220)];
  whole.writeInt16BE(12, 3220);
  const traces = Array.from({ length: 18 }, (_, trace) => {
    const start = 3600 + (Math.floor(trace / 6) * channels + (trace % 6)) * stride;
    whole.writeInt16BE(12, start + 114);
    return whole.subarray(start, start + 240 + 4 * 12);
  });
  return Buffer.concat([whole.subarray(0, 3600), ...traces]);
}

const TEXTS: Readonly<Record<string, string>> = {
  'dstn.txt':
    '1DSTN    1       150    6       275'.padEnd(79) + '2\n1DSTN    1       175    3       225    6       300\n',
  'cabl.txt': ['1CABL    1         8    6        10'.padEnd(79) + '1', '1CABL 1 9 6 11 3'].join('\n'),
  'moov.txt': '1MOOV    1    2  101        25         6\n1MOOV    3    3  104\n',
  'fldh.txt': 'SHOT IN CALM WEATHER\n\nGUN 3 MISFIRED\n',
  'line.csv': 'CDP;Time (s);Vrms\n101;0,0;1500\n101;1,2;"2100,5"\n131;0,4;1620\n131;2,0;2700\n',
  'sh.job': TEMPLATES.mxcvel,
  'csh.job': CSH_JOB,
};

/** Writes the seeds into the current folder. */
export async function writeSeeds(): Promise<void> {
  for (const [name, text] of Object.entries(TEXTS)) writeFileSync(name, text);
  writeFileSync('raw.sgy', fewShots());
  writeFileSync('watr.txt', sample('watr.cards'));
  writeFileSync('salt.mxc', sample('salt.mxc'));
  writeFileSync(
    'salt.txt',
    String(sample('salt.cards')).replace(/ 641 +25(.*) 401 +12.5/, '  17      1000$1  11       500'),
  );
  writeFileSync('picks.tdfn', `${String(sample('picks.tdfn')).split('\n').slice(0, 13).join('\n')}\n`);
  const lines = [
    `maip2 -Nraw.sgy -Oline.sgy ${GEOMETRY} -DSTNdstn.txt --coords`,
    'miror -Nline.sgy -Opadded.sgy -n2',
    'miror -Nline.sgy -Opadded.usp -n2',
    'convert -Nline.sgy -Oline.su',
    'convert -Nline.sgy -Olittle.usp --byte-order=little',
    `vi3d -Npicks.tdfn -Ocube.usp ${SMALL_GRID}`,
    'convert -Ncube.usp -Ocube.sgy',
    'convert -Ncube.usp -Ocube.su --byte-order=big',
    'vomit -Npicks.tdfn -Ocube.csv -fotable',
    'vomit -Nline.csv -Oline.handvel -fohandvel',
    'vomit -Nline.csv -Oline.par -fopar',
    'mxcvel -Msalt.mxc -Csalt.txt -Osalt.usp',
    'convert -Nsalt.usp -Osalt.sgy',
    'convert -Nsalt.usp -Osalt.su',
  ];
  for (const [name, ...words] of lines.map((line) => line.split(' '))) await usp.run(name, words);
  writeFileSync('padded.gz', gzipSync(readFileSync('padded.usp')));
  writeFileSync('salt.gz', gzipSync(readFileSync('salt.usp')));
}
