// Interpreted surfaces around a salt pillow, as IRAP grids, and the table of layers that names them. Metres and m/s.
import { inGroups } from '../../core/text';
import type { Sample } from './sample';
import { bell, deckText } from './shapes';

const GRID = { west: 450000, south: 6470000, columns: 61, rows: 41, cell: 100 };
const NO_VALUE = '9999900';

/** x and y are in km from the south-west corner. NaN leaves a hole. */
function irap(valueAt: (x: number, y: number) => number): () => string {
  const { west, south, columns, rows, cell } = GRID;
  return () => {
    const values = Array.from({ length: columns * rows }, (_, node) => {
      const value = valueAt(((node % columns) * cell) / 1000, (Math.floor(node / columns) * cell) / 1000);
      return Number.isNaN(value) ? NO_VALUE : value.toFixed(0);
    });
    return deckText([
      `-996 ${rows} ${cell} ${cell}`,
      `${west} ${west + (columns - 1) * cell} ${south} ${south + (rows - 1) * cell}`,
      `${columns} 0 ${west} ${south}`,
      '0 0 0 0 0 0 0',
      ...inGroups(values, 6).map((group) => group.join(' ')),
    ]);
  };
}

/** 0 at the crest of the salt, and 1 at its rim. */
const radius = (x: number, y: number): number => Math.hypot((x - 3.3) / 1.7, (y - 2) / 1.2);

const seabed = (x: number, y: number): number => 220 + 45 * x + 15 * y - 50 * bell(radius(x, y), 0.9);

/** It sinks to the west, where the chalk has cut it off. */
const sand = (x: number, y: number): number => 1330 - 95 * x + 20 * y - 380 * bell(radius(x, y), 1);

/** A gas cloud hides it in the south-east. */
const chalk = (x: number, y: number): number =>
  Math.hypot(x - 5, y - 0.9) < 0.35 ? NaN : 1150 + 130 * x + 25 * y - 520 * bell(radius(x, y), 1.1);

const salt =
  (side: number) =>
  (x: number, y: number): number =>
    radius(x, y) > 1 ? NaN : 1950 + 60 * (x - 3.3) + side * (1 - radius(x, y) ** 2);

const table = (): string =>
  deckText([
    'name,top (m),base (m),velocity,dvdz,z0',
    'Water,0,,1480,,',
    'Shale,seabed.irap,,1700,0.45,top',
    'Sand,sand.irap,,2500,0.3,top',
    'Chalk,chalk.irap,,chalk-v0.irap,0.5,',
    'Salt,salt-top.irap,salt-base.irap,4480,,',
  ]);

export const SALT_SURFACE_SAMPLES: readonly Sample[] = [
  { name: 'layers.csv', what: 'a 3D salt model, as a table of layers', make: table },
  { name: 'seabed.irap', what: 'its sea bed', make: irap(seabed) },
  { name: 'sand.irap', what: 'the top of its sand', make: irap(sand) },
  { name: 'chalk.irap', what: 'the top of its chalk', make: irap(chalk) },
  { name: 'chalk-v0.irap', what: "the chalk's velocity", make: irap((x, y) => 2300 + 40 * x - 30 * y) },
  { name: 'salt-top.irap', what: 'the top of its salt', make: irap(salt(-850)) },
  { name: 'salt-base.irap', what: 'the base of its salt', make: irap(salt(420)) },
];
