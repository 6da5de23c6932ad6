// A horizon that is sampled more coarsely in one part has regular gaps on its grid, which are no holes.
import type { Messages } from '../../core/host';
import type { Surface } from '../../core/surface';

/** In nodes. */
const WIDEST_GAP = 16;
/** Of the live nodes. The holes of a patchy horizon seldom fall in a pattern, and cover far less than this when they do. */
const LEAST_SHARE = 0.02;

/** A cell of a coarser lattice: its first node, and its size in nodes. */
type CoarseCell = readonly [row: number, column: number, height: number, width: number];

type NodeValue = (row: number, column: number) => number;

/** The first cells of blocks of two by two that have a value at every corner, and nowhere else. */
function coarseBlocks(at: NodeValue, rows: number, columns: number): CoarseCell[] {
  const live = (row: number, column: number): boolean => !Number.isNaN(at(row, column));
  const gap = (row: number, column: number, down: number, across: number): number => {
    for (let step = 1; step <= WIDEST_GAP; step++) if (live(row + step * down, column + step * across)) return step;
    return 0;
  };
  const isBlock = ([row, column, height, width]: CoarseCell): boolean => {
    for (let i = 0; i <= 2 * height; i++)
      for (let j = 0; j <= 2 * width; j++)
        if (live(row + i, column + j) !== (i % height === 0 && j % width === 0)) return false;
    return true;
  };
  const blocks: CoarseCell[] = [];
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      if (!live(row, column)) continue;
      const height = gap(row, column, 1, 0);
      const width = gap(row, column, 0, 1);
      if (height * width > 1 && isBlock([row, column, height, width])) blocks.push([row, column, height, width]);
    }
  }
  return blocks;
}

/** The surface with its coarser parts filled in bilinearly. Holes stay holes. */
export function bridged(surface: Surface, where: string, messages: Messages): Surface {
  const { grid, values, mesh } = surface;
  if (mesh || !values.includes(NaN)) return surface;
  const [rows, columns] = [grid.li.count, grid.di.count];
  const at: NodeValue = (row, column) =>
    row >= 0 && row < rows && column >= 0 && column < columns ? values[row * columns + column] : NaN;
  const blocks = coarseBlocks(at, rows, columns);
  const area = blocks.reduce((sum, [, , height, width]) => sum + height * width, 0);
  if (area === 0 || area <= LEAST_SHARE * values.reduce((live, value) => live + Number(!Number.isNaN(value)), 0))
    return surface;

  const filled = values.slice();
  const fill = ([row, column, height, width]: CoarseCell): void => {
    const along = (line: number, j: number): number =>
      at(line, column) + (j / width) * (at(line, column + width) - at(line, column));
    if (Number.isNaN(along(row, 0) + along(row + height, 0))) return;
    for (let i = 0; i <= height; i++) {
      for (let j = 0; j <= width; j++) {
        const node = (row + i) * columns + column + j;
        if (Number.isNaN(filled[node]))
          filled[node] = along(row, j) + (i / height) * (along(row + height, j) - along(row, j));
      }
    }
  };
  // The cells around a block are filled too, since those beside the finer part have further nodes on an edge.
  for (const [row, column, height, width] of blocks)
    for (let i = -1; i <= 2; i++)
      for (let j = -1; j <= 2; j++) fill([row + i * height, column + j * width, height, width]);
  messages.note(`part of ${where} is sampled more coarsely, and is interpolated between its points`);
  return { ...surface, values: filled };
}
