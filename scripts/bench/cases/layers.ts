// A cube of 600 × 600 × 500 from ten surfaces, against copying as many bytes.
import { writeFileSync } from 'node:fs';
import { compare, type Cases } from '../compare';
import { dd, once, usp } from '../measure';

const COLUMNS = 600;
const LAYERS = 8;

/** Written as IRAP text, and kept as IRAP binary. */
function writeSurface(name: string, rows: number, depthAt: (x: number, y: number) => number): void {
  const lines = Array.from({ length: rows }, (_, row) =>
    Array.from({ length: COLUMNS }, (_, column) => {
      const depth = depthAt(column / COLUMNS, row / rows);
      return Number.isNaN(depth) ? '9999900' : depth.toFixed(2);
    }).join(' '),
  );
  const extent = `450000 ${450000 + 25 * (COLUMNS - 1)} 6470000 ${6470000 + 25 * (rows - 1)}`;
  const header = [`-996 ${rows} 25 25`, extent, `${COLUMNS} 0 450000 6470000`, '0 0 0 0 0 0 0'];
  writeFileSync('surface.irap', `${[...header, ...lines].join('\n')}\n`);
  once(usp('convert -Nsurface.irap', `${name}.gri`));
}

function writeLayers(rows: number): void {
  const table = ['name,top (m),base,velocity,dvdz,z0', 'Water,0,,1480,,'];
  for (let layer = 1; layer <= LAYERS; layer++) {
    writeSurface(`top${layer}`, rows, (x, y) => 520 * layer + 300 * Math.sin(5 * x + layer) * Math.cos(4 * y - layer));
    table.push(`Layer ${layer},top${layer}.gri,,${1500 + 250 * layer},0.4,top`);
  }
  const bulge = (x: number, y: number): number => Math.sqrt(0.1 - (x - 0.5) ** 2 - (y - 0.5) ** 2);
  writeSurface('salt-top', rows, (x, y) => 2500 - 4000 * bulge(x, y));
  writeSurface('salt-base', rows, (x, y) => 2500 + 2000 * bulge(x, y));
  writeFileSync('layers.csv', `${[...table, 'Salt,salt-top.gri,salt-base.gri,4480,,'].join('\n')}\n`);
}

const cases: Cases = {
  layers({ scale, turns }) {
    writeLayers(Math.max(2, Math.ceil(600 * scale)));
    const line = 'mxcvel -Mlayers.csv --dz 10 --nz 500';
    once(usp(line, 'model.sgy'));
    return [
      ...compare('mxcvel, ten surfaces', usp(line, 'out.sgy'), [['dd', dd('model.sgy'), 2]], turns),
      ...compare(
        'mxcvel, ten surfaces, --like',
        usp(`${line} --like model.sgy`, 'out.sgy'),
        [['dd', dd('model.sgy')]],
        turns,
      ),
    ];
  },
};

export default cases;
