// Contours as GeoJSON lines, in the map's own coordinates.
import { UsageError } from '../../core/errors';
import type { Messages } from '../../core/host';
import { defined } from '../../core/numbers';
import { liveValues, type Surface, type SurfaceFormat, type SurfaceSettings } from '../../core/surface';
import { nodeAt, rasterOf } from '../../geophysics/horizons/raster';
import { coordinateText } from './text';

const MOST_LEVELS = 2000;

async function* write(
  surface: Surface,
  messages: Messages,
  { contourInterval }: SurfaceSettings,
): AsyncGenerator<string> {
  const { contourLevels, contourTracer, usualInterval } = await import('../../geophysics/horizons/contours');
  const raster = rasterOf(surface);
  const { range } = liveValues(surface);
  const interval = contourInterval ?? usualInterval(range);
  if ((range.max - range.min) / interval > MOST_LEVELS) {
    throw new UsageError(`@{contourInterval=${interval}} gives over ${MOST_LEVELS} levels`, {
      hint: `The values run from ${range.min} to ${range.max}.`,
    });
  }
  const { crs } = surface.grid;
  if (!crs)
    messages.note('the contours name no coordinate system, so a GIS will take them for degrees; @{crs} gives one');
  // RFC 7946 knows only degrees, but GDAL still honours the older member.
  const system = crs && { type: 'name', properties: { name: `urn:ogc:def:crs:${crs.replace(':', '::')}` } };
  yield `{"type":"FeatureCollection",${system ? `"crs":${JSON.stringify(system)},` : ''}"features":[`;
  const linesAt = contourTracer(raster);
  let count = 0;
  for (const z of contourLevels(range, interval)) {
    const properties = JSON.stringify(defined({ z, unit: (surface.attribute ?? surface).unit }));
    for (const line of linesAt(z)) {
      const points = line.map(([column, row]) => `[${nodeAt(raster, column, row).map(coordinateText).join()}]`);
      const geometry = `{"type":"LineString","coordinates":[${points.join()}]}`;
      yield `${count++ > 0 ? ',' : ''}\n{"type":"Feature","properties":${properties},"geometry":${geometry}}`;
    }
  }
  yield '\n]}\n';
  if (count === 0)
    messages.warn(
      `no contour crosses the map${range.max > range.min ? '; try a smaller @{contourInterval}' : ', as it is flat or empty'}`,
    );
  else if (contourInterval === undefined)
    messages.note(`the contours are ${interval} apart; @{contourInterval} changes that`);
}

export const geojsonFormat: SurfaceFormat = {
  name: 'geojson',
  describe: 'Contour lines as GeoJSON, written only',
  extensions: ['.geojson'],
  keepsCrs: true,
  contours: true,
  write,
};
