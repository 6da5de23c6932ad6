// The observer's log, navigation tables and P1/90. `in` is the damaged file.
import { writeFileSync } from 'node:fs';
import { FEATHERED_SAMPLES } from '../../../src/demo/samples/feathered';
import type { Area, Target } from '../area';

const SHOTS = 'maip2 -Nfeathered.sgy -metric';
const SPREAD = '-dist1100 -dist2650';

async function writeSeeds(): Promise<void> {
  for (const { name, make } of FEATHERED_SAMPLES) writeFileSync(name, make());
  const rows = Array.from(
    { length: 30 },
    (_, nth) => `${201 + nth};${1001 + nth};61,${1500 + nth};2,${1800 + 8 * nth};250,5;100\n`,
  );
  writeFileSync('positions.csv', `Record;SP;Latitude;Longitude;Water depth (m);Delay (ms)\n${rows.join('')}`);
}

const targets: readonly Target[] = [
  {
    name: 'log',
    kind: 'text',
    seeds: ['feathered.csv', 'positions.csv'],
    lines: [
      `${SHOTS} -Oout.sgy --shots=in ${SPREAD} -recint50 -srcint50 --crs=EPSG:32631 --reverse-cdps`,
      `${SHOTS} -Oout.usp --shots=in --nav=feathered.p190 --missing=interpolate`,
      `${SHOTS} --nav=in ${SPREAD} --crs=EPSG:32631 --missing=drop --dry-run`,
    ],
  },
  {
    name: 'P190',
    kind: 'text',
    seeds: ['feathered.p190'],
    lines: [
      `${SHOTS} -Oout.sgy --shots=feathered.csv --nav=in --check-offsets`,
      `${SHOTS} -Oout.su --shots=feathered.csv --nav=in --missing=interpolate --max-crossline=20`,
      `${SHOTS} --nav=in -sp11001 --missing=drop --dry-run --plot=out.svg`,
    ],
  },
];

export default { writeSeeds, targets } satisfies Area;
