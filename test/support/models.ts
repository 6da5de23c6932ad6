// Writes mxc files and mxcvel cards in their columns, and works out a field the slow, plain way.

export type Outline = [number, number][];

export const rectangle = (left, top, right, bottom): Outline => [
  [left, top],
  [right, top],
  [right, bottom],
  [left, bottom],
];

const right = (value, width) => String(value).padStart(width);

/** `tag` is ' HDR' as the manual draws it, or '   HDR' as its Fortran format has it. Regions are closed here. */
export function mxcText({
  borders = [0, 1000, 0, 500],
  horizons = [] as Outline[],
  regions = [] as Outline[],
  tag = '   HDR',
  name = 'MODEL 1',
  direction = 1,
  border = (value) => value.toFixed(3),
  point = (value) => value.toFixed(2),
}) {
  const counts = [
    right(2, 5),
    right(horizons.length, 5),
    ...borders.map((b) => right(border(b), 10)),
    right(regions.length, 5),
  ];
  const lines = [`${tag}${counts.join('')}${name.padEnd(7)}     1    1${right(direction, 3)}`];
  for (const outline of [...horizons, ...regions.map((corners) => [...corners, corners[0]])]) {
    const values = outline.flat();
    for (let at = 0; at < values.length; at += 8)
      lines.push(
        values
          .slice(at, at + 8)
          .map((value, i) => right(point(value), i ? 10 : 8))
          .join(''),
      );
    lines.push('-1.0');
  }
  return `${lines.join('\n')}\n`;
}

/** `grid` is startx, nx, dx, startz, nz, dz, vmax; each velocity row is a region number and its points. */
export function cardText(grid: (number | string)[], velocities: (number | string)[][], count: number | string = 'nv') {
  return [
    '    STARTX    NXGRID    DXGRID    STARTZ    NZGRID    DZGRID      VMAX',
    grid.map((value) => right(value, 10)).join(''),
    `VELO${right(count, 3)}     X1     Z1     V1     X2     Z2     V2     X3     Z3     V3`,
    ...velocities.map((row) => row.map((value) => right(value, 7)).join('')),
    '',
  ].join('\n');
}

/** The even-odd rule, with a ray to the right, where the product scans downward. */
function isInside(outline: Outline, x, z) {
  let inside = false;
  outline.forEach(([x1, z1], i) => {
    const [x2, z2] = outline[(i + 1) % outline.length];
    if (z1 > z !== z2 > z && x < x1 + ((z - z1) * (x2 - x1)) / (z2 - z1)) inside = !inside;
  });
  return inside;
}

/** The index of the last outline that holds a point nudged down and, far less, to the right; or −1. */
export function ownerOf(outlines: Outline[], x, z, [, xmax, , zmax]: number[]) {
  const [nudgedX, nudgedZ] = [x === xmax ? x - 1e-9 : x + 1e-9, z === zmax ? z - 1e-5 : z + 1e-5];
  return outlines.findLastIndex((outline) => isInside(outline, nudgedX, nudgedZ));
}
