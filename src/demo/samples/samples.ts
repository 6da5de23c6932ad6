// The sample files: velocity picks, a salt model, and the list of them all.
import { inGroups } from '../../core/text';
import { FEATHERED_SAMPLES } from './feathered';
import { FOLDED_SAMPLES } from './folded';
import { saltGeoJson } from './salt-geojson';
import { SALT_SURFACE_SAMPLES } from './salt-surfaces';
import { stackFile, stackPicks, waterBottom } from './stack';
import type { Sample } from './sample';
import { bell, deckText, field, seededRandom, smoothed, type ShapePoint } from './shapes';
import { distanceCards, shotsFile, waterCards } from './shots';
import { WELL_SAMPLES } from './wells';

// Stacking velocities picked over a fast anticline, with a slow gas pocket on its flank.

const GRID = { firstLine: 101, lastLine: 181, firstCdp: 201, lastCdp: 321, cell: 50, radius: 1200 };
/** A function is picked somewhere in each of these blocks. */
const BLOCKS = { lines: 6, cdps: 8 };
const PICK_TIMES = [0, 300, 600, 950, 1300, 1700, 2150, 2700, 3300, 4000];
const PAIRS_A_CARD = 7;

/** RMS velocity in m/s; x and y run from 0 to 1 over the survey, and time is in ms. */
function velocityAt(x: number, y: number, time: number): number {
  const compaction = 2500 * (1 - Math.exp(-((time / 2900) ** 1.35)));
  const along = 0.85 * (x - 0.6) + 0.5 * (y - 0.55);
  const across = 0.85 * (y - 0.55) - 0.5 * (x - 0.6);
  const anticline = 0.3 * bell(along, 0.36) * bell(across, 0.24);
  const gas = 0.24 * bell(Math.hypot(x - 0.22, (y - 0.68) / 1.5), 0.14) * bell(time - 1700, 1300);
  return 1480 + compaction * (1 + 0.1 * (x - 0.5) + anticline - gas);
}

function functionCards(line: number, cdp: number, random: () => number): string[] {
  const x = (cdp - GRID.firstCdp) / (GRID.lastCdp - GRID.firstCdp);
  const y = (line - GRID.firstLine) / (GRID.lastLine - GRID.firstLine);
  const pairs = PICK_TIMES.map((nominal, i) => {
    const inner = i > 0 && i < PICK_TIMES.length - 1;
    const time = nominal + (inner ? 4 * Math.round(30 * (random() - 0.5)) : 0);
    const pickingError = i > 0 ? 0.008 * (random() - 0.5) : 0;
    return field(time, 4) + field(velocityAt(x, y, time) * (1 + pickingError), 5);
  });
  const cards = inGroups(pairs, PAIRS_A_CARD).map(
    (group, i, all) => `${i === all.length - 1 ? 9 : i + 1}TDFN${group.join('')}`,
  );
  return [`0TDFN${field(line, 5)}${field(cdp, 5)}`, ...cards];
}

function picksDeck(): string {
  const { firstLine, lastLine, firstCdp, lastCdp, cell, radius } = GRID;
  const random = seededRandom(1859);
  const inBlock = (block: number, blocks: number, first: number, last: number): number =>
    Math.round(first + ((block + 0.1 + 0.8 * random()) / blocks) * (last - first));
  const limits = [firstLine, lastLine, firstCdp, lastCdp, 1, 1, radius].map((value) => field(value, 5)).join('');
  const cards = [`${'1MC3D'.padEnd(15)}${limits}${field(cell, 11)}${field(cell, 5)}`];
  for (let row = 0; row < BLOCKS.lines; row++) {
    for (let column = 0; column < BLOCKS.cdps; column++) {
      const line = inBlock(row, BLOCKS.lines, firstLine, lastLine);
      cards.push(...functionCards(line, inBlock(column, BLOCKS.cdps, firstCdp, lastCdp), random));
    }
  }
  return deckText(cards);
}

// Sediments dragged up around an overhanging salt dome. Metres and m/s.

const MODEL = { width: 16000, depth: 5000, dx: 25, dz: 12.5 };
const POINT_SPACING = 200;
const DOME_AXIS = 8100;
const WATER_VELOCITY = 1500;
const SALT_VELOCITY = 4478;

/** Each layer's top (its depth at the axis without the dome, its dip and its uplift), and its velocity at two depths. */
// prettier-ignore
const LAYERS = [
  { depth:  360, dip: 0.012, uplift:   70, width: 2600, upper: [ 300, 1650], lower: [1000, 1950] },
  { depth:  950, dip: 0.018, uplift:  330, width: 2800, upper: [ 700, 2080], lower: [1700, 2400] },
  { depth: 1650, dip: 0.026, uplift:  560, width: 2700, upper: [1200, 2520], lower: [2500, 2900] },
  { depth: 2400, dip: 0.030, uplift:  800, width: 2300, upper: [1800, 3000], lower: [3300, 3350] },
  { depth: 3200, dip: 0.028, uplift: 1000, width: 2000, upper: [2400, 3400], lower: [4200, 3750] },
  { depth: 4100, dip: 0.020, uplift: 1150, width: 1900, upper: [3200, 3830], lower: [5000, 4100] },
] as const;

/** Clockwise, from the left foot over the top to the right foot. */
// prettier-ignore
const DOME: readonly ShapePoint[] = [
  [ 5700, 5000], [ 6900, 4650], [ 7400, 3800], [ 7450, 2900], [6900, 2380], [5800, 2200], [5350, 1850], [5900, 1380],
  [ 7000, 1020], [ 8100,  880], [ 9200, 1080], [10300, 1300], [11300, 1620], [11500, 1950], [10500, 2150], [9400, 2400],
  [ 8850, 3000], [ 8900, 3900], [ 9400, 4680], [10700, 5000],
];

function horizon({ depth, dip, uplift, width }: (typeof LAYERS)[number]): ShapePoint[] {
  return Array.from({ length: MODEL.width / POINT_SPACING + 1 }, (_, i) => {
    const x = i * POINT_SPACING;
    const distance = x - DOME_AXIS;
    // The layers sag where the salt has flowed out from under them.
    const sag = 0.22 * uplift * bell(Math.abs(distance) - 4300, 1900);
    const folds = 0.012 * depth * Math.sin(x / 900 + depth / 700);
    return [x, depth + dip * distance - uplift * bell(distance, width) + sag + folds];
  });
}

function contourCards(points: readonly ShapePoint[]): string[] {
  const card = (group: ShapePoint[]): string =>
    group
      .flat()
      .map((value, i) => field(value, i ? 10 : 8, 2))
      .join('');
  return [...inGroups(points, 4).map(card), '-1.0'];
}

function saltModel(): string {
  const border = (z: number): ShapePoint[] => [0, MODEL.width].map((x) => [x, z]);
  const horizons = LAYERS.map(horizon);
  const bounds = [border(0), ...horizons, border(MODEL.depth)];
  const layers = bounds.slice(1).map((base, i) => [...bounds[i], ...base.toReversed()]);
  // The salt comes last, so it covers the layers.
  const regions = [...layers, smoothed(DOME, 2)].map((outline) => [...outline, outline[0]]);
  const borders = [0, MODEL.width, 0, MODEL.depth].map((value) => field(value, 10, 3)).join('');
  const header = `   HDR    2${field(horizons.length, 5)}${borders}${field(regions.length, 5)}SALTDOM     1    1  1`;
  return deckText([header, ...[...horizons, ...regions].flatMap(contourCards)]);
}

function saltCards(): string {
  const { width, depth, dx, dz } = MODEL;
  const row = (cells: readonly (number | string)[], columns: number): string =>
    cells.map((cell) => String(cell).padStart(columns)).join('');
  const velocities = [
    [0, 0, WATER_VELOCITY],
    ...LAYERS.map(({ upper, lower }) => [0, ...upper, 0, ...lower]),
    [0, 0, SALT_VELOCITY],
  ];
  return deckText([
    row(['STARTX', 'NXGRID', 'DXGRID', 'STARTZ', 'NZGRID', 'DZGRID', 'VMAX'], 10),
    row([0, width / dx + 1, dx, 0, depth / dz + 1, dz, 0], 10),
    `VELO${field(velocities.length, 3)}${row(['X1', 'Z1', 'V1', 'X2', 'Z2', 'V2', 'X3', 'Z3', 'V3'], 7)}`,
    ...velocities.map((points, region) => row([region + 1, ...points], 7)),
  ]);
}

// The samples are made by code, so that any install can write them.

export const SAMPLES: readonly Sample[] = [
  { name: 'shots.sgy', what: 'raw marine shots, with no geometry', make: shotsFile },
  { name: 'dstn.cards', what: 'their source-to-receiver distances', make: distanceCards },
  { name: 'watr.cards', what: 'water depths along the line', make: waterCards },
  { name: 'picks.tdfn', what: 'stacking velocities, picked here and there in a 3D survey', make: picksDeck },
  { name: 'salt.mxc', what: 'the outlines of a salt dome and the sediments around it', make: saltModel },
  { name: 'salt.cards', what: 'their velocities, and a grid', make: saltCards },
  { name: 'salt.geojson', what: 'the same model as GeoJSON', make: () => saltGeoJson(saltModel(), saltCards()) },
  { name: 'stack.sgy', what: 'a small 3D stack that lies on the ground', make: stackFile },
  { name: 'stack-picks.csv', what: 'its stacking velocities, placed by x and y', make: stackPicks },
  { name: 'water-bottom.csv', what: 'its water bottom', make: waterBottom },
  ...FEATHERED_SAMPLES,
  ...SALT_SURFACE_SAMPLES,
  ...FOLDED_SAMPLES,
  ...WELL_SAMPLES,
];
