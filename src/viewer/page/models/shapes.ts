// The model's features as lists of points that can be moved, added and deleted.
import type { ModelFeature } from '../../../formats/models/geojson-write';
import type { Frame } from '../frame';

/** A horizon's one line, or a polygon's rings without their closing points. */
export type Paths = number[][][];

export interface Corner {
  path: number;
  point: number;
}

export const isHorizon = ({ geometry }: ModelFeature): boolean => geometry.type === 'LineString';

export function pathsOf({ geometry }: ModelFeature): Paths {
  if (geometry.type === 'LineString') return [geometry.coordinates];
  const rings = geometry.type === 'Polygon' ? geometry.coordinates : geometry.coordinates.flat();
  return rings.map((ring) => ring.slice(0, -1));
}

/** There must be as many paths as before. */
function withPaths(feature: ModelFeature, paths: Paths): ModelFeature {
  const { geometry } = feature;
  const rings = paths.map((path) => [...path, path[0]]);
  if (geometry.type === 'LineString') return { ...feature, geometry: { ...geometry, coordinates: paths[0] } };
  if (geometry.type === 'Polygon') return { ...feature, geometry: { ...geometry, coordinates: rings } };
  const coordinates = geometry.coordinates.map(({ length }) => rings.splice(0, length));
  return { ...feature, geometry: { ...geometry, coordinates } };
}

export function newFeature(horizon: boolean, points: number[][], properties: ModelFeature['properties']): ModelFeature {
  const geometry: ModelFeature['geometry'] = horizon
    ? { type: 'LineString', coordinates: points[0][0] > points[points.length - 1][0] ? points.toReversed() : points }
    : { type: 'Polygon', coordinates: [[...points, points[0]]] };
  return { type: 'Feature', properties, geometry };
}

export const cornersOf = (feature: ModelFeature): Corner[] =>
  pathsOf(feature).flatMap((points, path) => points.map((_, point) => ({ path, point })));

/** A horizon's point stops at its neighbours, since a horizon cannot overhang. */
export function withCornerAt(feature: ModelFeature, { path, point }: Corner, [x, z]: readonly number[]): ModelFeature {
  const paths = pathsOf(feature);
  const points = paths[path];
  const least = points[point - 1]?.[0] ?? -Infinity;
  const most = points[point + 1]?.[0] ?? Infinity;
  const kept = isHorizon(feature) ? Math.min(most, Math.max(least, x)) : x;
  return withPaths(feature, paths.with(path, points.with(point, [kept, z])));
}

/** Undefined when the shape needs all the points that it has. */
export function withoutCorner(feature: ModelFeature, { path, point }: Corner): ModelFeature | undefined {
  const paths = pathsOf(feature);
  if (paths[path].length <= (isHorizon(feature) ? 2 : 3)) return undefined;
  return withPaths(feature, paths.with(path, paths[path].toSpliced(point, 1)));
}

/** The side that is nearest a place, named by its first corner, and its distance in pixels. */
export function nearestSide(
  feature: ModelFeature,
  place: readonly number[],
  frame: Frame,
): Corner & { distance: number } {
  const [x, y] = frame.pixelOf(place[0], place[1]);
  let nearest = { path: 0, point: 0, distance: Infinity };
  pathsOf(feature).forEach((points, path) => {
    const pixels = points.map(([across, down]) => frame.pixelOf(across, down));
    for (let point = 0; point < pixels.length - (isHorizon(feature) ? 1 : 0); point++) {
      const [x1, y1] = pixels[point];
      const [x2, y2] = pixels[(point + 1) % pixels.length];
      const along = ((x - x1) * (x2 - x1) + (y - y1) * (y2 - y1)) / ((x2 - x1) ** 2 + (y2 - y1) ** 2) || 0;
      const share = Math.min(1, Math.max(0, along));
      const distance = Math.hypot(x1 + share * (x2 - x1) - x, y1 + share * (y2 - y1) - y);
      if (distance < nearest.distance) nearest = { path, point, distance };
    }
  });
  return nearest;
}

/** The depths at which a vertical line meets a shape. A horizon runs on level beyond its ends. */
function depthsAt(feature: ModelFeature, x: number): number[] {
  return pathsOf(feature).flatMap((points) => {
    const [first, last] = [points[0], points[points.length - 1]];
    if (isHorizon(feature) && (x < first[0] || x >= last[0])) return (x < first[0] ? first : last)[1];
    const path = isHorizon(feature) ? points : [...points, first];
    return path.slice(1).flatMap(([x2, z2], at) => {
      const [x1, z1] = path[at];
      return x1 <= x === x2 <= x ? [] : z1 + ((z2 - z1) * (x - x1)) / (x2 - x1);
    });
  });
}

/** The uppermost polygon around a place, or else the horizon next above it; or −1. */
export function shapeAround(features: readonly ModelFeature[], [x, z]: readonly number[]): number {
  const above = features.map((each) => depthsAt(each, x).filter((depth) => depth <= z));
  const body = features.findLastIndex((each, nth) => !isHorizon(each) && above[nth].length % 2 === 1);
  const tops = features.map((each, nth) => Math.max(...(isHorizon(each) ? above[nth] : [])));
  const nearest = Math.max(...tops);
  return body >= 0 || nearest === -Infinity ? body : tops.lastIndexOf(nearest);
}

/** A new corner goes into the nearest side of a polygon, and into a horizon by its x. */
export function withCornerAdded(feature: ModelFeature, place: number[], frame: Frame): [ModelFeature, Corner] {
  const paths = pathsOf(feature);
  const { path, point: before } = nearestSide(feature, place, frame);
  const point = isHorizon(feature) ? paths[0].filter(([x]) => x <= place[0]).length : before + 1;
  return [withPaths(feature, paths.with(path, paths[path].toSpliced(point, 0, place))), { path, point }];
}
