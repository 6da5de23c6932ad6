// Tables of layers, and the maps that they name.
import { writeFileSync } from 'node:fs';
import type { Area, Target } from '../area';
import { usp } from '../product';

const irap = (...values: number[]): string =>
  `-996 2 100 100\n1000 1200 2000 2100\n3 0 1000 2000\n0 0 0 0 0 0 0\n${values.join(' ')}\n`;

const TABLE = `name,top (m),base,velocity,dvdz,z0
Water,0,,1480,,
Shale,bed.irap,,1700,0.35,top
Chalk,600,,v0.irap,0.6,100
Salt,bed.irap,700,4480,,
`;

async function writeSeeds(): Promise<void> {
  writeFileSync('bed.irap', irap(100, 150, 9999900, 120, 400, 800));
  writeFileSync('v0.irap', irap(2500, 2600, 2700, 2550, 2650, 2750));
  writeFileSync('cake.csv', TABLE);
  writeFileSync(
    'cake-time.csv',
    TABLE.replace('(m)', '(ms)')
      .replaceAll(',', ';')
      .replace(/0\.(\d)/g, '0,$1'),
  );
  writeFileSync('cake-of-in.csv', TABLE.replace('v0.irap', 'in').replace('Shale,bed.irap', 'Shale,in'));
  await usp.run('mxcvel', ['-Mcake.csv', '--dz=100', '--nz=11', '-Ocake.sgy']);
}

const linesFor = (table: string): string[] => [
  `mxcvel -M${table} --dz=100 --nz=11 -Oout.sgy --plot=out.svg`,
  `mxcvel -M${table} --like=cake.sgy --sampling=mean -Oout.usp`,
  `mxcvel -M${table} -Ncake.sgy -Oout.su --vmax=4000`,
  `depth -Nbed.irap --velocity=${table} -Oout.csv`,
  `depth -Ncake.sgy --velocity=${table} -Oout.usp --output-interval=20 --length=1000`,
];

const targets: readonly Target[] = [
  { name: 'layers', kind: 'text', seeds: ['cake.csv', 'cake-time.csv'], lines: linesFor('in') },
  { name: 'map of a layer', kind: 'text', seeds: ['v0.irap'], lines: linesFor('cake-of-in.csv') },
  {
    name: 'grid of layers',
    kind: 'bytes',
    seeds: ['cake.sgy'],
    lines: ['mxcvel -Mcake.csv --like=in -Oout --plot=out.svg', 'mxcvel -Mcake-time.csv -Nin -Oout'],
  },
];

export default { writeSeeds, targets } satisfies Area;
