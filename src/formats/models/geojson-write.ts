// Any model that has been read, as GeoJSON that gives the same field.
import type { LengthUnit } from '../../core/axis';
import { defined } from '../../core/numbers';
import { meanDepth, type GridNumbers, type LaidOutModel } from '../../geophysics/models/drawing';
import {
  extentOf,
  isClosed,
  polygonsOf,
  ringsOf,
  type Box,
  type Contour,
  type Gradient,
  type Outline,
} from '../../geophysics/models/model';

export interface ModelFeature {
  type: 'Feature';
  /** v = velocity + dvdx (x − x0) + dvdz (z − z0). A line has the velocity of the layer below it. */
  properties: { name?: string; velocity?: number; dvdx?: number; dvdz?: number; x0?: number; z0?: number };
  geometry:
    | { type: 'LineString'; coordinates: number[][] }
    | { type: 'Polygon'; coordinates: number[][][] }
    | { type: 'MultiPolygon'; coordinates: number[][][][] };
}

export interface ModelGeoJson {
  type: 'FeatureCollection';
  name?: string;
  units?: LengthUnit;
  grid?: GridNumbers;
  /** Where the model is cut off, if that is not simply where its features end. */
  borders?: Box;
  features: ModelFeature[];
}

const positionsOf = (points: Contour): number[][] =>
  Array.from({ length: points.length / 2 }, (_, nth) => [points[2 * nth], points[2 * nth + 1]]);

function closedRing(ring: Contour): number[][] {
  return isClosed(ring) ? positionsOf(ring) : [...positionsOf(ring), [ring[0], ring[1]]];
}

function areaOf(outline: Outline): ModelFeature['geometry'] {
  const coordinates = polygonsOf(outline).map((rings) => rings.map(closedRing));
  return coordinates.length === 1
    ? { type: 'Polygon', coordinates: coordinates[0] }
    : { type: 'MultiPolygon', coordinates };
}

function velocityProperties({ velocity, x, z, perX, perZ }: Gradient): ModelFeature['properties'] {
  return defined({
    velocity,
    dvdx: perX || undefined,
    dvdz: perZ || undefined,
    x0: (perX && x) || undefined,
    z0: (perZ && z) || undefined,
  });
}

export function geoJsonOf(laidOut: LaidOutModel): ModelGeoJson {
  const { outlines, bounds, borders, grid, maxVelocity, names = [] } = laidOut;
  const velocities = new Map(laidOut.regions.map(({ number, velocity }) => [number - 1, velocityProperties(velocity)]));
  const feature = (geometry: ModelFeature['geometry'], nth: number): ModelFeature => ({
    type: 'Feature',
    properties: { ...defined({ name: names[nth] }), ...velocities.get(nth) },
    geometry,
  });
  // Lines are read in order of depth, so layers in any other order must go as polygons.
  const inOrder = bounds.every((bound, nth) => nth === 0 || meanDepth(bounds[nth - 1]) <= meanDepth(bound));
  const layers = inOrder ? Math.max(0, bounds.length - 1) : 0;
  const lines = layers === 0 ? [] : bounds.slice(0, laidOut.openBase ? -1 : undefined);
  const features = [
    ...lines.map((line, nth) =>
      feature({ type: 'LineString', coordinates: positionsOf(line) }, nth < layers ? nth : -1),
    ),
    ...outlines.slice(layers).map((outline, nth) => feature(areaOf(outline), layers + nth)),
  ];
  const extent = extentOf(outlines.flatMap(ringsOf));
  const sides = ['left', 'right', 'top', 'bottom'] as const;
  const filled = sides.every((side) => extent[side] === borders[side]) && (layers === 0 || grid.startZ >= borders.top);
  const { startX: startx, nx, dx, startZ: startz, nz, dz } = grid;
  return defined({
    type: 'FeatureCollection',
    name: laidOut.model.name || undefined,
    units: laidOut.lengthUnit,
    grid: defined({ startx, nx, dx, startz, nz, dz, vmax: maxVelocity === Infinity ? undefined : maxVelocity }),
    borders: laidOut.looseBorders || filled ? undefined : borders,
    features,
  });
}

/** A line for each feature, as GDAL writes it, so that a change to one shows as one. */
export function geoJsonText({ features, ...members }: ModelGeoJson): string {
  const head = Object.entries(defined(members)).map(([key, value]) => `"${key}": ${JSON.stringify(value)},\n`);
  return `{\n${head.join('')}"features": [\n${features.map((each) => JSON.stringify(each)).join(',\n')}\n]\n}\n`;
}
