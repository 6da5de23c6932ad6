// Velocity picks as other packages write them, and picks placed by x and y. `in` is the damaged file.
import { writeFileSync } from 'node:fs';
import type { Area, Target } from '../area';

const FUNCTIONS = [101, 111, 121, 131].map((cdp, nth) => ({
  cdp,
  x: 450000.5 + 250 * nth,
  y: 6400000 + 400 * (nth % 2),
  picks: [0, 800, 2000].map((time) => [time + 10 * nth, 1500 + time / 2 + 20 * nth]),
}));

const right = (width: number, ...values: (number | string)[]): string =>
  values.map((value) => String(value).padStart(width)).join('');

const SEEDS: Readonly<Record<string, string[]>> = {
  ProMAX: [
    'DESC=line\nPKEYNAME=CDP\nSKEYNAME=TIME\nZKEYNAME=VEL',
    ...FUNCTIONS.flatMap(({ cdp, picks }) => [`CDP= ${cdp}.0`, ...picks.map(([t, v]) => `  TIME= ${t} VEL=${v}.00`)]),
  ],
  'Q-file': [
    'C_SU_SETID,Q\nC_SU_NAMES\nC_SU_ID,cdp,tnmo,vnmo,tnmo,vnmo',
    ...FUNCTIONS.map(({ cdp, picks }) => `Q,${cdp},${picks.join()}`),
  ],
  VELF: FUNCTIONS.flatMap(({ cdp, x, y, picks }) => [
    `SPNT ${right(10, cdp, '', x, y, 'A-1')}`,
    `VELF ${right(10, cdp)}     ${right(5, ...picks.flat())}`,
  ]),
  OpendTect: [
    'Velocity functions\nCDP-X CDP-Y Time(ms) Vrms Vint Vavg Depth(m)',
    ...FUNCTIONS.flatMap(({ x, y, picks }) => picks.map(([t, v]) => [x, y, t, v, v, v, (t * v) / 2000].join('\t'))),
  ],
};

async function writeSeeds(): Promise<void> {
  for (const [name, lines] of Object.entries(SEEDS)) writeFileSync(`${name}.picks`, `${lines.join('\n')}\n`);
}

const GRID = '-e2400 -dt200 -mindi101 -maxdi131 -minli1 -maxli3 -cellx25 -celly25';

const targets: readonly Target[] = Object.keys(SEEDS).map((name) => ({
  name,
  kind: 'text',
  seeds: [`${name}.picks`],
  lines: [
    `vi3d -Nin -Oout ${GRID} --kernel=kriging --align`,
    `vi3d -Nin -Oout ${GRID} --kernel=linear -voutint -soutdepth --dix=smooth`,
    `vi3d -Nin -Oout.csv ${GRID} --cross-validate`,
    'vomit -Nin -Oout -voutint --clip=1400,6000',
    'vomit -Nin -Oout.csv --cdps-per-line=20',
    'scan -Nin -Oout.txt',
    'plot -Nin -Oout.svg',
  ],
}));

export default { writeSeeds, targets } satisfies Area;
