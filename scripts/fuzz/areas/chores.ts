// window and calc: their traces, outlines, ranges and expressions.
import { writeFileSync } from 'node:fs';
import type { Area } from '../area';
import { usp } from '../product';

const TIES = ['1,1,1000,2000', '1,2,1020,2015', '2,1,985,2020'].map((tie) => `--tie=${tie}`);

async function writeSeeds(): Promise<void> {
  writeFileSync('plain.csv', 'il,xl,time,vel\n1,1,0,1500\n1,1,2000,3000\n5,6,0,1500\n5,6,2000,2400\n');
  const grid = '-minli1 -maxli5 -mindi1 -maxdi6 -cellx25 -celly25 -tol500 -e2000 -dt100'.split(' ');
  for (const type of ['usp', 'sgy']) await usp.run('vi3d', ['-Nplain.csv', `-Ofield.${type}`, ...grid, ...TIES]);
  await usp.run('mapextract', ['-Nfield.usp', '-val2000', '--match=cross', '-Olevel.csv', ...TIES]);
  const corners = '[[960, 1990], [1100, 2050], [1000, 2150], [960, 1990]]';
  writeFileSync(
    'outline.geojson',
    `{"type": "Feature",\n"geometry": {"type": "Polygon",\n"coordinates": [${corners}]}}\n`,
  );
}

const LINES = [
  'window -Nin --inline=2:4 --crossline=::2 --z=200:1500:200 -Oout.sgy',
  'window -Nin --records=2: --where=x>1000&&inline!=3 -Oout.usp',
  'calc -Nin --with=top=level.csv --value=z>top?a*1.05:clamp(a,0,2e3) -Oout.usp',
  'calc -Nfield.usp --with=b=in --with=v=plain.csv --value=(a-b)/v --output-type=amplitude -Oout.su',
  'calc -Nin --set=offset=25*crossline --set=cdpx=x/8 --kill=inline%2==0 -Oout.sgy',
  `convert -Nin ${TIES.join(' ')} -Oout.sgy`,
  'plot -Nfield.usp --overlay=in --horizon=level.csv --view=grey --agc --gain=6 -Oout.svg',
  'plot -Nin --overlay=field.sgy --horizon=level.csv --slice=900 -Oout.svg',
];

const chores: Area = {
  writeSeeds,
  targets: [
    { name: 'chores', kind: 'bytes', seeds: ['field.sgy', 'field.usp'], lines: LINES },
    { name: 'chore-flags', kind: 'flags', seeds: ['field.sgy', 'level.csv'], lines: LINES },
    {
      name: 'outline',
      kind: 'text',
      seeds: ['outline.geojson'],
      lines: ['window -Nfield.sgy --polygon=in -Oout.usp', 'window -Nlevel.csv --polygon=in -Oout.csv'],
    },
  ],
};

export default chores;
