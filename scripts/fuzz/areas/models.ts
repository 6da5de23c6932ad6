// Drawn models and arrays, and smooth on every kind of field.
import { readFileSync, writeFileSync } from 'node:fs';
import type { Area, Target } from '../area';
import { usp } from '../product';

const line = (properties: object, ...coordinates: number[][]): object => ({
  type: 'Feature',
  properties,
  geometry: { type: 'LineString', coordinates },
});

const box = (left: number, top: number, size: number): number[][] =>
  [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
    [0, 0],
  ].map(([x, z]) => [left + x * size, top + z * size]);

const FEATURES = [
  line({ name: 'Water', velocity: 1500 }, [0, 0], [4000, 0]),
  line({ velocity: 1800, dvdz: 0.5, z0: 300 }, [0, 300], [2000, 400], [4000, 350]),
  line({ x1: 0, z1: 1000, v1: 2500, x2: 0, z2: 2000, v2: 3000 }, [0, 1000], [4000, 1200]),
  {
    type: 'Feature',
    properties: { name: 'Salt', velocity: [[0, 0, 4480]] },
    geometry: {
      type: 'MultiPolygon',
      coordinates: [[box(1000, 600, 900), box(1200, 800, 200)], [box(3000, 900, 400)]],
    },
  },
];

async function writeSeeds(): Promise<void> {
  const members = '"type": "FeatureCollection",\n"units": "m",\n"grid": { "vmax": 4000 }';
  writeFileSync(
    'drawn.geojson',
    `{\n${members},\n"features": [\n${FEATURES.map((each) => JSON.stringify(each)).join(',\n')}\n]\n}\n`,
  );
  writeFileSync('layers.unif2', '0 0\n4000 0\n1 -99999\n0 1000.\n500. 1100.\n4000. 1050.\n1. -99999\n');
  writeFileSync('layers.txt', '0 9 500 0 9 250 0\nVELO 2\n1 0 0 1500\n2 0 0 2000 0 2000 3000\n');
  for (const name of ['salt', 'cube'])
    for (const format of ['npy', 'rsf']) await usp.run('convert', [`-N${name}.usp`, `-O${name}.${format}`]);
  await usp.run('convert', ['-Nsalt.usp', '-Osalt.f32', '--format=raw']);
  const edited = (from: string, to: string, edit: (text: string) => string): void =>
    writeFileSync(to, edit(readFileSync(from, 'latin1')), 'latin1');
  edited('cube.npy', 'fortran.npy', (text) => text.replace('False', 'True '));
  for (const name of ['cube.rsf', 'salt.rsf']) edited(name, name, (text) => text.replace(/ +\n\f/, '\n\f'));
  edited('salt.rsf', 'apart.rsf', (text) => text.replace(/in="stdin"[^]*/, 'in="salt.f32"\n'));
}

const SMOOTH = 'smooth -Nin -Oout.usp --horizontal=900 --vertical=700';

const ARRAY_LINES = [
  'convert -Nin -Oout.usp',
  'convert -Nin -Oout.sgy --salvage',
  'convert -Nin -Oout.rsf',
  'convert -Nin -Oout.npy',
  'scan -Nin -Oout.txt',
  'mapextract -Nin -Oout.csv -val2000 --match=ge --interval=4',
  'mxcvel -Nin -Msalt.mxc -Csalt.txt -Oout.usp --interval=500',
  `${SMOOTH} --dx=100 --dy=100 --interval=100 --keep-water`,
];

const upTo = (end: number): number[] => Array.from({ length: end }, (_, offset) => offset);

const targets: readonly Target[] = [
  {
    name: 'GeoJSON model',
    kind: 'text',
    seeds: ['drawn.geojson'],
    lines: ['-Oout', '-Oout -Nsalt.usp', '-Oout --plot=out.svg', '-Oout -Clayers.txt --negative-down'].map(
      (rest) => `mxcvel -Min --nx=9 --dx=500 --nz=9 --dz=250 ${rest}`,
    ),
  },
  {
    name: 'unif2',
    kind: 'text',
    seeds: ['layers.unif2'],
    lines: ['mxcvel -Min -Clayers.txt -Oout', 'mxcvel -Min -Clayers.txt -Oout -Nsalt.usp'],
  },
  {
    name: 'npy',
    kind: 'bytes',
    seeds: ['salt.npy', 'cube.npy', 'fortran.npy'],
    lines: ARRAY_LINES,
    hot: () => upTo(76),
  },
  { name: 'RSF', kind: 'bytes', seeds: ['cube.rsf', 'salt.rsf'], lines: ARRAY_LINES, hot: () => upTo(400) },
  { name: 'RSF header', kind: 'text', seeds: ['apart.rsf'], lines: ARRAY_LINES },
  {
    name: 'raw',
    kind: 'bytes',
    seeds: ['salt.f32'],
    lines: ARRAY_LINES.map((each) => `${each} --input-format=raw --samples=11`),
  },
  {
    name: 'to arrays',
    kind: 'bytes',
    seeds: ['cube.usp', 'cube.sgy', 'salt.sgy', 'cube.su', 'salt.usp'],
    lines: [SMOOTH, `${SMOOTH} --keep=4478`, 'convert -Nin -Oout.rsf', 'convert -Nin -Oout.npy'],
  },
];

export default { writeSeeds, targets } satisfies Area;
