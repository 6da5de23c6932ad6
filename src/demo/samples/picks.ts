// Stacking velocities picked over a fast anticline, with a slow gas pocket on its flank.
import { bell, deckText, field, inGroupsOf, seededRandom } from './shapes';

const GRID = { firstLine: 101, lastLine: 181, firstCdp: 201, lastCdp: 321, cell: 50, radius: 1200 };
/** A function is picked somewhere in each of these blocks. */
const BLOCKS = { lines: 6, cdps: 8 };
const PICK_TIMES = [0, 300, 600, 950, 1300, 1700, 2150, 2700, 3300, 4000];
const PAIRS_A_CARD = 7;

/** RMS velocity in m/s; x and y run from 0 to 1 over the survey, and time is in ms. */
function velocityAt(x: number, y: number, time: number): number {
  const compaction = 2500 * (1 - Math.exp(-((time / 2900) ** 1.35)));
  const [along, across] = [0.85 * (x - 0.6) + 0.5 * (y - 0.55), 0.85 * (y - 0.55) - 0.5 * (x - 0.6)];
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
  const cards = inGroupsOf(PAIRS_A_CARD, pairs).map(
    (group, i, all) => `${i === all.length - 1 ? 9 : i + 1}TDFN${group.join('')}`,
  );
  return [`0TDFN${field(line, 5)}${field(cdp, 5)}`, ...cards];
}

export function picksDeck(): string {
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
