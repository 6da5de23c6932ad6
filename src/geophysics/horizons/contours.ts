// Contour lines by marching squares. d3-contour outlines areas, so the parts that follow an edge or a hole are cut out.
import { tickStep } from 'd3-array';
import { contours } from 'd3-contour';
import { dropFloatNoise, Range } from '../../core/numbers';
import type { Raster, Vector } from './raster';

type Nodes = Pick<Raster, 'columns' | 'rows' | 'valueAt'>;

/** Cells along the side of a tile. d3-contour's time grows with the square of the rings that it finds at once. */
const TILE = 64;

/** A round interval that gives about ten contours. */
export const usualInterval = ({ min, max }: Range): number => (max > min ? tickStep(min, max, 10) : 1);

/** The multiples of the interval that a contour can follow. */
export function contourLevels({ min, max }: Range, interval: number): number[] {
  const first = Math.floor(min / interval) + 1;
  const count = max > min ? Math.floor(max / interval) - first + 1 : 0;
  return Array.from({ length: count }, (_, nth) => dropFloatNoise((first + nth) * interval) + 0);
}

interface Tile {
  column: number;
  row: number;
  columns: number;
  rows: number;
  range: Range;
}

function valuesOf({ valueAt }: Nodes, { column, row, columns, rows }: Tile): number[] {
  const values: number[] = [];
  for (let j = 0; j < rows; j++) for (let i = 0; i < columns; i++) values.push(valueAt(column + i, row + j));
  return values;
}

/** Neighbours share a row or column of nodes, so that every cell lies in one tile. */
function tilesOf(nodes: Nodes): Tile[] {
  const tiles: Tile[] = [];
  for (let row = 0; row < nodes.rows - 1; row += TILE) {
    for (let column = 0; column < nodes.columns - 1; column += TILE) {
      const columns = Math.min(TILE + 1, nodes.columns - column);
      const tile = { column, row, columns, rows: Math.min(TILE + 1, nodes.rows - row), range: new Range() };
      for (const value of valuesOf(nodes, tile)) tile.range.add(value);
      tiles.push(tile);
    }
  }
  return tiles;
}

/** Gives a function for the lines at one level, in columns and rows from 0. A closed line ends where it starts. */
export function contourTracer(nodes: Nodes): (level: number) => Vector[][] {
  const tiles = tilesOf(nodes);
  // A crossing is named by the middle of its cell's side, counted in half cells.
  const width = 2 * nodes.columns;

  const crossingAt = (side: number, level: number): Vector => {
    const column = (side % width) / 2;
    const row = Math.floor(side / width) / 2;
    const from = nodes.valueAt(Math.floor(column), Math.floor(row));
    const share = (level - from) / (nodes.valueAt(Math.ceil(column), Math.ceil(row)) - from);
    return column % 1 ? [Math.floor(column) + share, row] : [column, Math.floor(row) + share];
  };

  /** From each crossing to the next. All rings run the same way round, so pieces join across tiles. */
  const linksAt = (level: number): Map<number, number> => {
    const links = new Map<number, number>();
    for (const tile of tiles.filter(({ range }) => range.min < level && level <= range.max)) {
      const sideAt = ([x, y]: number[]): number | undefined => {
        if (x < 0.5 || y < 0.5 || x > tile.columns - 0.5 || y > tile.rows - 0.5) return undefined;
        const side = (2 * (tile.row + y) - 1) * width + 2 * (tile.column + x) - 1;
        return Number.isNaN(crossingAt(side, level)[0] + crossingAt(side, level)[1]) ? undefined : side;
      };
      const areas = contours().size([tile.columns, tile.rows]).smooth(false).contour(valuesOf(nodes, tile), level);
      for (const ring of areas.coordinates.flat()) {
        const sides = ring.map(sideAt);
        sides.forEach((from, nth) => {
          const to = sides[nth + 1];
          if (from !== undefined && to !== undefined) links.set(from, to);
        });
      }
    }
    return links;
  };

  return (level) => {
    const links = linksAt(level);
    const reached = new Set(links.values());
    const starts = [...links.keys()];
    return [...starts.filter((side) => !reached.has(side)), ...starts].flatMap((start) => {
      if (!links.has(start)) return [];
      const line: Vector[] = [];
      for (let side: number | undefined = start; side !== undefined;) {
        const point = crossingAt(side, level);
        // A node that lies on the level is the crossing of several sides.
        if (point[0] !== line.at(-1)?.[0] || point[1] !== line.at(-1)?.[1]) line.push(point);
        const next = links.get(side);
        links.delete(side);
        side = next;
      }
      return line.length > 1 ? [line] : [];
    });
  };
}
