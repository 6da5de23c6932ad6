// Values between points that lie on no grid: in their triangles, or along their line.
import KDBush from 'kdbush';

/** A Delaunay triangulation, laid out as Delaunator does it. */
export interface Mesh {
  /** x and y of each point. */
  coords: Float64Array;
  values: Float32Array;
  triangles: Uint32Array;
  halfedges: Int32Array;
}

/** How far outside the hull, as a share of the nearest edge, rounding may have put a place. */
const HULL_SLACK = 0.005;

/** Traces come in order, so the last triangle is the best place to start from. */
const lastTriangles = new WeakMap<Mesh, number>();

/** Linear in the triangle that holds the place, which is found by walking towards it; NaN outside them all. */
export function valueInMesh(mesh: Mesh, x: number, y: number): number {
  const { coords, values, triangles, halfedges } = mesh;
  const weights = [0, 0, 0];
  let first = lastTriangles.get(mesh) ?? 0;
  for (let steps = 0; steps < triangles.length; steps++) {
    let next = -1;
    let outside = false;
    for (let side = 0; side < 3; side++) {
      const from = 2 * triangles[first + side];
      const to = 2 * triangles[first + ((side + 1) % 3)];
      const dx = coords[to] - coords[from];
      const dy = coords[to + 1] - coords[from + 1];
      // Twice the area that the place makes with this side, which is the weight of the opposite corner.
      const area = dy * (x - coords[from]) - dx * (y - coords[from + 1]);
      weights[(side + 2) % 3] = Math.max(0, area);
      if (area >= -1e-9 * (dx * dx + dy * dy)) continue;
      if (halfedges[first + side] >= 0) next = halfedges[first + side];
      else outside ||= -area > Math.min(HULL_SLACK * (dx * dx + dy * dy), Math.hypot(dx, dy));
    }
    if (outside || next < 0) {
      lastTriangles.set(mesh, first);
      const sum = weights.reduce((total, weight, corner) => total + weight * values[triangles[first + corner]], 0);
      return outside ? NaN : sum / (weights[0] + weights[1] + weights[2]);
    }
    first = next - (next % 3);
  }
  return NaN;
}

interface Path {
  x: Float64Array;
  y: Float64Array;
}

interface PathIndex {
  tree: KDBush;
  /** The cells that have coordinates. */
  cells: number[];
  /** The median distance from one of them to the next. */
  spacing: number;
}

const pathIndexes = new WeakMap<Path, PathIndex>();

function indexPath({ x, y }: Path): PathIndex {
  const cells = [...x.keys()].filter((cell) => !Number.isNaN(x[cell]));
  const tree = new KDBush(cells.length);
  for (const cell of cells) tree.add(x[cell], y[cell]);
  const gaps = cells.slice(1).map((cell, nth) => Math.hypot(x[cell] - x[cells[nth]], y[cell] - y[cells[nth]]));
  return { tree: tree.finish(), cells, spacing: Float64Array.from(gaps).sort()[gaps.length >> 1] ?? 0 };
}

/** A place further from a line than this share of the line's point spacing is not on it. */
const PATH_SLACK = 0.25;
/** Points that lie further apart than this many spacings have a gap between them. */
const LONGEST_STEP = 4;

/** Linear between the two neighbouring points of a 2D line that the place lies between; NaN off the line. */
export function valueOnPath(path: Path, values: Float32Array, x: number, y: number): number {
  const index = pathIndexes.get(path) ?? indexPath(path);
  pathIndexes.set(path, index);
  let nearest = PATH_SLACK * index.spacing;
  let value = NaN;
  for (const nth of index.tree.within(x, y, LONGEST_STEP * index.spacing)) {
    const from = index.cells[nth];
    const to = Number.isNaN(values[from + 1] + path.x[from + 1]) ? from : from + 1;
    const dx = path.x[to] - path.x[from];
    const dy = path.y[to] - path.y[from];
    const along = ((x - path.x[from]) * dx + (y - path.y[from]) * dy) / (dx * dx + dy * dy) || 0;
    const share = Math.min(1, Math.max(0, along));
    const away = Math.hypot(path.x[from] + share * dx - x, path.y[from] + share * dy - y);
    if (away > nearest) continue;
    nearest = away;
    value = values[from] + share * (values[to] - values[from]);
  }
  return value;
}
