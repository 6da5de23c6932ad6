// Tables of tops, checkshots and paths, and the commands that take them.
import { writeFileSync } from 'node:fs';
import { wellRows, wellTable, writeModel } from '../../bench/wells-data';
import type { Area } from '../area';

const TIE = 'tie -Nwell-model.sgy --velocity-domain=depth --velocity-type=int';

function writeSeeds(): Promise<void> {
  writeModel('well-model.sgy', 4, 50);
  const rows = wellRows(3, [900, 2100]);
  const tops = rows.map(([well, x, y, depth, time]) => [well, depth > 1000 ? 'Base' : 'Top', x, y, -depth, time]);
  writeFileSync('tops.csv', wellTable(tops, 'well,top,x,y,tvdss,twt'));
  const padded = (cells: readonly unknown[]): string => `  ${cells.map((cell) => String(cell).padEnd(10)).join(' ')}\n`;
  const header =
    padded(['Well name', 'Surface', 'Easting', 'Northing', 'TVDSS', 'TWT']) +
    padded(Array<string>(6).fill('-'.repeat(10)));
  writeFileSync('tops.dat', tops.map((row) => `\nWell ${row[0]}\n${header}${padded(row)}`).join(''));
  const levels = '1000  970  0.525\n2000  1900  0.905\n';
  writeFileSync('checkshot.asc', `Wellname : W1\n\nDepth  Depth  Time\nMD RKB  TVD MSL  OWT\nm  m  s\n\n${levels}`);
  const head = '# WELL NAME: W1\n# WELL DATUM (KB): 30 (m)\nMD X Y TVD\n';
  writeFileSync('path.txt', `${head}0 402000 6002000 0\n1000 402000 6002000 1000\n2100 402300 6002200 2020\n`);
  writeFileSync('log.blk', 'Depth (m)  Vp (m/s)\n0  1500\n200  2000\n1000  2600\n2000  3100\n');
  const corners = [400_000, 405_000].flatMap((x) => [6_000_000, 6_005_000].map((y) => [x, y, 1700]));
  writeFileSync('base.csv', wellTable(corners, 'x,y,time_ms'));
  return Promise.resolve();
}

const wells: Area = {
  writeSeeds,
  targets: [
    {
      name: 'wells',
      kind: 'text',
      seeds: ['tops.csv', 'tops.dat', 'checkshot.asc', 'log.blk'],
      lines: [
        `${TIE} --wells=in -Oout.sgy --misties=out.csv --plot=out.svg`,
        `${TIE} --wells=in --well-path=path.txt --exact --uncertainty=out.sgy`,
        `${TIE} --wells=in --well-head=402000,6002000 --rig-floor=30 --vertical-wells -Oout.sgy`,
        'depth -Nbase.csv --velocity=2500 --wells=in --top=Base -Oout.csv',
      ],
    },
    {
      name: 'well-path',
      kind: 'text',
      seeds: ['path.txt'],
      lines: [`${TIE} --wells=checkshot.asc --well-path=in -Oout.sgy`],
    },
  ],
};

export default wells;
