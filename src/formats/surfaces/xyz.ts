// Rows of x, y and z. They are read as any other table of points.
import { pointsOf, type Surface, type SurfaceFormat, type SurfacePoint } from '../../core/surface';
import { eastward, noCoordinates, nodeAt, rasterOf, squaredAt } from '../../geophysics/horizons/raster';
import { coordinateText, valueText } from './text';

/** GDAL takes the rows for a grid only if they run along its eastings, so those of a north-up grid do. */
function* inRowOrder(surface: Surface): Generator<Pick<SurfacePoint, 'x' | 'y' | 'value'>> {
  const raster = surface.grid.world && !surface.mesh && !surface.places && squaredAt(eastward(rasterOf(surface)), 0);
  if (!raster) return yield* pointsOf(surface);
  for (let row = 0; row < raster.rows; row++) {
    for (let column = 0; column < raster.columns; column++) {
      const [x, y] = nodeAt(raster, column, row);
      const value = raster.valueAt(column, row);
      if (!Number.isNaN(value)) yield { x, y, value };
    }
  }
}

function* write(surface: Surface): Generator<string> {
  for (const { x, y, value } of inRowOrder(surface)) {
    if (Number.isNaN(x)) throw noCoordinates();
    yield `${coordinateText(x)} ${coordinateText(y)} ${valueText(value)}\n`;
  }
}

export const xyzFormat: SurfaceFormat = { name: 'xyz', describe: 'Rows of x, y and z', extensions: ['.xyz'], write };
