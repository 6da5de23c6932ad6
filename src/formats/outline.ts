// An area on the ground, from the polygons of a GeoJSON file (RFC 7946).
import type { Deck } from '../core/deck';
import { epsgCodeIn } from '../core/description';
import { UspError } from '../core/errors';
import type { Footprint } from '../core/grid';
import { parseJson } from './models/geojson';
import { isRecord } from './models/geojson-properties';

type Ring = readonly (readonly number[])[];

export interface Outline {
  /** Its corners. */
  footprint: Footprint;
  /** An edge is inside, and a hole is not. */
  holds(x: number, y: number): boolean;
}

/** Collections within collections, which the standard advises against. */
const MAX_NESTING = 8;
/** In ground units: far less than any header or map tells apart. */
const ON_EDGE = 1e-6;

const listIn = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

const isRing = (ring: unknown): ring is Ring =>
  listIn(ring).length >= 3 &&
  listIn(ring).every((point) => [0, 1].every((axis) => Number.isFinite(listIn(point)[axis])));

/** Each is a list of rings. A line that ends where it began is an outline too. */
function polygonsIn(node: unknown, depth: number = 0): unknown[][] {
  if (!isRecord(node) || depth > MAX_NESTING) return [];
  const { type, features, geometries, geometry } = node;
  const coordinates = listIn(node.coordinates);
  if (type === 'Polygon') return [coordinates];
  if (type === 'MultiPolygon') return coordinates.map(listIn);
  const lines = type === 'LineString' ? [coordinates] : type === 'MultiLineString' ? coordinates : [];
  return [
    ...lines.filter((line) => isRing(line) && line[0].join() === line.at(-1)?.join()).map((line) => [line]),
    ...[geometry, ...listIn(features), ...listIn(geometries)].flatMap((part) => polygonsIn(part, depth + 1)),
  ];
}

/** By the even-odd rule. */
function encloses(rings: readonly Ring[], x: number, y: number): boolean {
  let inside = false;
  for (const ring of rings) {
    for (let nth = 0, from = ring[ring.length - 1]; nth < ring.length; from = ring[nth++]) {
      const to = ring[nth];
      if (y < Math.min(from[1], to[1]) - ON_EDGE || y > Math.max(from[1], to[1]) + ON_EDGE) continue;
      const dx = to[0] - from[0];
      const dy = to[1] - from[1];
      const side = dx * (y - from[1]) - dy * (x - from[0]);
      const beside = Math.abs(2 * x - from[0] - to[0]) <= Math.abs(dx) + 2 * ON_EDGE;
      if (beside && Math.abs(side) <= ON_EDGE * Math.hypot(dx, dy)) return true;
      if (from[1] > y !== to[1] > y && side > 0 === dy > 0) inside = !inside;
    }
  }
  return inside;
}

export function readOutline(deck: Deck): Outline {
  const { name } = deck;
  const json = parseJson(deck);
  const polygons = polygonsIn(json);
  if (polygons.length === 0)
    throw new UspError('it holds no polygon', {
      where: name,
      hint: 'Save an outline as GeoJSON, with its line closed.',
    });
  if (!polygons.every((rings): rings is Ring[] => rings.every(isRing)))
    throw new UspError('a polygon needs at least three corners, each [x, y]', { where: name, hint: 'Save it again.' });
  const system = isRecord(json) && isRecord(json.crs) && isRecord(json.crs.properties) ? json.crs.properties.name : '';
  const code = epsgCodeIn(String(system).replace(/^urn:ogc:def:crs:/i, ''));
  const places = polygons.flat(2).map(([x, y]) => ({ li: NaN, di: NaN, x, y }));
  return {
    footprint: { name, numbering: 'none', places, crs: code ? `EPSG:${code}` : undefined },
    holds: (x, y) => !Number.isNaN(x + y) && polygons.some((rings) => encloses(rings, x, y)),
  };
}
