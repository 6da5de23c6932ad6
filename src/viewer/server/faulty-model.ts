// Opens a GeoJSON model that mxcvel refuses, so that it can be mended on the page.
import type { Deck } from '../../core/deck';
import { significant } from '../../core/numbers';
import { parseJson } from '../../formats/models/geojson';
import type { ModelFeature, ModelGeoJson } from '../../formats/models/geojson-write';
import type { GridNumbers } from '../../geophysics/models/drawing';
import { extentOf } from '../../geophysics/models/model';
import { modelFaults } from '../shared/faults';

const isPath = (points: unknown): points is number[][] =>
  Array.isArray(points) &&
  points.length > 1 &&
  points.every((point) => Array.isArray(point) && point.length === 2 && point.every(Number.isFinite));

const isRing = (points: unknown): boolean => isPath(points) && String(points[0]) === String(points.at(-1));

function isDrawable(feature: ModelFeature | null): boolean {
  const geometry = feature?.geometry;
  if (!feature?.properties || !Array.isArray(geometry?.coordinates)) return false;
  if (geometry.type === 'LineString') return isPath(geometry.coordinates);
  if (geometry.type === 'Polygon') return geometry.coordinates.every(isRing);
  return geometry.type === 'MultiPolygon' && geometry.coordinates.flat().every(isRing);
}

export function isDrawableModel(json: unknown): json is ModelGeoJson {
  const model = json as ModelGeoJson | null;
  return model?.type === 'FeatureCollection' && Array.isArray(model.features) && model.features.every(isDrawable);
}

function rightward(feature: ModelFeature): ModelFeature {
  const { type, coordinates } = feature.geometry;
  if (type !== 'LineString' || coordinates[0][0] <= coordinates[coordinates.length - 1][0]) return feature;
  return { ...feature, geometry: { type, coordinates: coordinates.toReversed() } };
}

/** A round spacing that gives some hundreds of cells. */
export const roundStep = (span: number): number => significant(span / 400, 1) || 1;

/** Undefined unless the page can draw all of it, and can say what is wrong. */
export function faultyModel(
  deck: Deck,
  fallback: GridNumbers | undefined,
  given: GridNumbers,
): ModelGeoJson | undefined {
  const model = parseJson(deck);
  if (!isDrawableModel(model) || model.features.length === 0) return undefined;
  const points = model.features.map(({ geometry }) => Float64Array.from(geometry.coordinates.flat(3)));
  const { left, right, bottom } = extentOf(points);
  const { startx = left, startz = 0, ...stated } = { ...fallback, ...model.grid, ...given };
  const { dx = roundStep(right - startx), dz = roundStep(bottom - startz) } = stated;
  const [nx, nz] = [(right - startx) / dx, (bottom - startz) / dz].map((steps) => Math.ceil(steps) + 1);
  const grid = { startx, nx, dx, startz, nz, dz, ...stated };
  const opened = { ...model, grid, features: model.features.map(rightward) };
  const { shapes, field } = modelFaults(opened);
  return shapes.length + field.length > 0 ? opened : undefined;
}
