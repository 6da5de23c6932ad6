// Surfaces in every format that is read, and the commands that take them.
import { readFileSync, writeFileSync } from 'node:fs';
import type { Area, Target } from '../area';
import { usp } from '../product';

const LINES = [
  'convert -Nin -Oout.tif',
  'convert -Nin -Oout.zmap --negative-down',
  'convert -Nin -Oout.geojson',
  'convert -Nin -Oout.sgy',
  'scan -Nin -Oout.txt',
  'plot -Nin -Oout.svg',
  'depth -Nin --velocity=located.usp -Oout.csv',
  'mapextract -Nlocated.usp --along=in --window=400 -Oout.csv',
];

const TYPES = ['tif', 'gri', 'irap', 'zmap', 'charisma', 'xyz', 'csv'];
const TIES = ['1,1,456000,6780000', '1,2,456020,6780015', '2,1,455985,6780020'].map((tie) => `--tie=${tie}`);

async function writeSeeds(): Promise<void> {
  writeFileSync('corners.csv', 'il,xl,time,vel\n1,1,0,1500\n1,1,2000,3000\n5,6,0,1500\n5,6,2000,2400\n');
  const grid = '-minli1 -maxli5 -mindi1 -maxdi6 -cellx25 -celly25 -tol500 -e2000 -dt100'.split(' ');
  await usp.run('vi3d', ['-Ncorners.csv', '-Olocated.usp', ...grid, ...TIES]);
  for (const type of TYPES)
    await usp.run('mapextract', ['-Nlocated.usp', '-val2000', '--match=cross', `-Osurface.${type}`, ...TIES]);
  const rows = readFileSync('surface.csv', 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => row.split(','));
  const openWorks = rows.map((row) => ` ${row.join('  ')}\n`).join('');
  writeFileSync(
    'surface.ijxyz',
    `@File_Version: 4\n#Horizon_name____-> Top\n#Horizon_data_domain__-> TIME\n${openWorks}EOB\n`,
  );
  const opendTect = rows.map(([il, xl, x, y, z]) => `"Top"\t${[x, y, il, xl, z].join('\t')}\t1e30\n`).join('');
  writeFileSync('surface.dat', `# 1: X\n# 2: Y\n# 3: Inline\n# 4: Crossline\n# 5: Z\n# - - -\n${opendTect}`);
}

const target = (name: string, types: string[], headerBytes?: number): Target => ({
  name,
  kind: headerBytes ? 'bytes' : 'text',
  seeds: types.map((type) => `surface.${type}`),
  lines: LINES,
  hot: () => Array.from({ length: (headerBytes ?? 0) / 2 }, (_, nth) => 2 * nth),
});

const surfaces: Area = {
  writeSeeds,
  targets: [
    target('geotiff', ['tif'], 420),
    target('irap-binary', ['gri'], 104),
    target('grid-text', ['irap', 'zmap']),
    target('points', ['charisma', 'xyz', 'csv', 'ijxyz', 'dat']),
  ],
};

export default surfaces;
