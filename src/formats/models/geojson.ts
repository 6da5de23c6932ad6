// A model as GeoJSON (RFC 7946), with x and depth as its coordinates: lines are horizons, and polygons lie over the layers.
import type { LengthUnit } from '../../core/axis';
import type { CardParser, Deck } from '../../core/deck';
import { UspError } from '../../core/errors';
import type { Messages } from '../../core/host';
import type { GridNumbers, ModelDrawing } from '../../geophysics/models/drawing';
import { joined, overturnOf, reversed } from '../../geophysics/models/layers';
import { extentOf, isClosed, type Box, type Contour, type Polygon } from '../../geophysics/models/model';
import { FeatureProperties, isRecord, numberFrom, quoted, type Refuse } from './geojson-properties';

interface GeoJsonSettings {
  messages: Messages;
  /** The depths are known to be negative numbers. */
  upward?: boolean;
}

interface Shapes {
  lines: Contour[];
  polygons: Polygon[];
}

/** Collections within collections, which the standard advises against. */
const MAX_NESTING = 8;

const COMMENT = /^\s*(#|\/\/)/;

export function parseJson(deck: Deck): unknown {
  // A file that is typed by hand may have comment lines, and no JSON value starts like one.
  const text = deck.lines.map(({ raw }) => (COMMENT.test(raw) ? '' : raw)).join('\n');
  try {
    return JSON.parse(text);
  } catch (cause) {
    const { message } = cause as Error;
    const position = /end of (JSON|data)/i.test(message) ? Infinity : Number(/position (\d+)/.exec(message)?.[1]);
    const where = Number.isNaN(position) ? deck.name : `${deck.name}:${text.slice(0, position).split('\n').length}`;
    const why =
      position >= text.trimEnd().length
        ? 'it ends too soon, so it seems cut short'
        : message.replace(/( in JSON)? at position.*| is not valid JSON$/s, '');
    throw new UspError(`it is not valid JSON: ${why.replace(/\s+/g, ' ')}`, {
      where,
      cause,
      hint: 'Save it again as GeoJSON.',
    });
  }
}

function listOf(value: unknown, what: string, refuse: Refuse): unknown[] {
  return Array.isArray(value) ? value : refuse(`${what} must be a list, not ${quoted(value)}`);
}

/** A third coordinate, which a GIS may add, is left out. */
function contourOf(positions: unknown, refuse: Refuse): Contour {
  const list = listOf(positions, 'its coordinates', refuse);
  const points = new Float64Array(2 * list.length);
  list.forEach((position, nth) => {
    if (!Array.isArray(position) || position.length < 2)
      refuse(`each point must be [x, depth], not ${quoted(position)}`);
    points[2 * nth] = numberFrom(position[0], 'x', refuse);
    points[2 * nth + 1] = numberFrom(position[1], 'a depth', refuse);
  });
  return points;
}

function polygonOf(rings: unknown, refuse: Refuse): Polygon {
  return listOf(rings, "a polygon's rings", refuse).map((positions) => {
    const ring = contourOf(positions, refuse);
    const { left, right } = extentOf([ring]);
    if (ring.length < (isClosed(ring) ? 8 : 6)) refuse('a polygon needs at least three corners');
    if (left === right) refuse(`a polygon has no width: all its points are at x ${left}`);
    return ring;
  });
}

function shapesOf(geometry: unknown, refuse: Refuse, depth: number = 0): Shapes {
  const { type, coordinates, geometries } = isRecord(geometry) ? geometry : ({} as Record<string, unknown>);
  const parts = (): unknown[] =>
    String(type).startsWith('Multi') ? listOf(coordinates, 'its coordinates', refuse) : [coordinates];
  if (type === 'LineString' || type === 'MultiLineString')
    return {
      lines: parts()
        .map((part) => contourOf(part, refuse))
        .filter(({ length }) => length > 0),
      polygons: [],
    };
  if (type === 'Polygon' || type === 'MultiPolygon')
    return {
      lines: [],
      polygons: parts()
        .map((part) => polygonOf(part, refuse))
        .filter(({ length }) => length > 0),
    };
  if (geometry === null || type === 'Point' || type === 'MultiPoint') return { lines: [], polygons: [] };
  if (type !== 'GeometryCollection' || depth === MAX_NESTING)
    refuse(`its geometry must be a line or a polygon, not ${quoted(type ?? geometry)}`);
  const all = listOf(geometries, 'its geometries', refuse).map((each) => shapesOf(each, refuse, depth + 1));
  return { lines: all.flatMap(({ lines }) => lines), polygons: all.flatMap(({ polygons }) => polygons) };
}

/** The pieces of a faulted horizon are joined from left to right. */
function horizonOf(lines: readonly Contour[], refuse: Refuse): Contour {
  const rightward = lines.map((line) => (line[line.length - 2] < line[0] ? reversed(line) : line));
  const horizon = joined(rightward.sort((a, b) => a[0] - b[0]));
  const turn = 2 * overturnOf(horizon);
  if (turn >= 0)
    refuse(
      `the line turns back at x ${horizon[turn]}, z ${horizon[turn + 1]}`,
      'A horizon has one depth at each x. Draw a body that overhangs as a polygon.',
    );
  if (horizon[0] === horizon[horizon.length - 2]) refuse('a horizon needs at least two points that differ in x');
  return horizon;
}

function featuresOf(root: Record<string, unknown>, refuse: Refuse): unknown[] {
  if (root.type === 'FeatureCollection') return listOf(root.features, 'its features', refuse);
  if (root.type === 'Feature') return [root];
  if ('coordinates' in root || 'geometries' in root) return [{ geometry: root }];
  return refuse('it is JSON, but not GeoJSON', 'A model is a FeatureCollection of lines and polygons.');
}

function numbersIn<Key extends string>(
  value: unknown,
  what: string,
  keys: readonly Key[],
  refuse: Refuse,
): Partial<Record<Key, number>> {
  if (!isRecord(value)) refuse(`"${what}" must be an object with ${keys.join(', ')}`);
  const entries = Object.entries(value)
    .filter(([, number]) => number !== null)
    .map(([typed, number]) => {
      const key = keys.find((each) => each === typed.toLowerCase());
      if (!key) refuse(`"${what}" has no member "${typed}"`, `It takes ${keys.join(', ')}.`);
      return [key, numberFrom(number, `${what}.${typed}`, refuse)];
    });
  return Object.fromEntries(entries);
}

/** What usp adds to the collection, so that one file can hold a whole job. */
function ownMembers(
  { grid, borders, units }: Record<string, unknown>,
  refuse: Refuse,
): { grid?: GridNumbers; borders?: Box; lengthUnit?: LengthUnit } {
  const box = borders ? (numbersIn(borders, 'borders', ['left', 'right', 'top', 'bottom'], refuse) as Box) : undefined;
  if (box && !(box.left < box.right && box.top < box.bottom))
    refuse('"borders" needs a left below its right, and a top below its bottom');
  const unit = typeof units === 'string' ? units.toLowerCase() : '';
  const lengthUnit = /^(m|metres|meters)$/.test(unit) ? 'm' : /^(f|ft|feet)$/.test(unit) ? 'ft' : undefined;
  if (units && !lengthUnit) refuse(`"units" must be m or ft, not ${quoted(units)}`, 'Leave it out for any other unit.');
  return {
    grid: grid ? numbersIn(grid, 'grid', ['startx', 'nx', 'dx', 'startz', 'nz', 'dz', 'vmax'], refuse) : undefined,
    borders: box,
    lengthUnit,
  };
}

function parse(deck: Deck, { messages, upward = false }: GeoJsonSettings): ModelDrawing {
  const refusalAt =
    (where: string): Refuse =>
    (what, hint) => {
      throw new UspError(what, { where, hint });
    };
  const refuseFile: Refuse = refusalAt(deck.name);
  const json = parseJson(deck);
  const root = isRecord(json) ? json : {};
  const name = typeof root.name === 'string' ? root.name : '';
  const drawing: ModelDrawing = { name, horizons: [], bodies: [], ...ownMembers(root, refuseFile) };
  const shapeless: string[] = [];
  featuresOf(root, refuseFile).forEach((feature, nth) => {
    let label = `feature ${nth + 1}`;
    const refuse: Refuse = (what, hint) => refusalAt(`${deck.name}: ${label}`)(what, hint);
    if (!isRecord(feature)) refuse(`it must be an object, not ${quoted(feature)}`);
    const properties = new FeatureProperties(feature.properties, refuse);
    if (properties.name) label += ` (${properties.name.slice(0, 60)})`;
    const { lines, polygons } = shapesOf(feature.geometry, refuse);
    const drawn = { label, name: properties.name, velocity: properties.velocity(upward) };
    for (const typed of properties.doubtful)
      messages.warn(
        `${deck.name}: the property "${typed}" is not read; a velocity is given by velocity, dvdx, dvdz, x0 and z0, or by x1, z1, v1 to x3, z3, v3`,
      );
    if (lines.length > 0) drawing.horizons.push({ ...drawn, shape: horizonOf(lines, refuse) });
    if (polygons.length > 0) drawing.bodies.push({ ...drawn, shape: polygons });
    if (lines.length + polygons.length === 0 && drawn.velocity) shapeless.push(label);
  });
  if (drawing.horizons.length + drawing.bodies.length === 0)
    refuseFile('it holds no line and no polygon', 'Draw horizons as lines, and bodies as polygons.');
  if (shapeless.length > 0) {
    const others = shapeless.length > 1 ? `, as are ${shapeless.length - 1} more` : '';
    messages.warn(`${deck.name}: ${shapeless[0]} has a velocity but no line or polygon, so it is left out${others}`);
  }
  return drawing;
}

export const geoJsonModelParser: CardParser<ModelDrawing, GeoJsonSettings> = {
  name: 'geojson',
  describe: 'A 2D model drawn as lines and polygons, with their velocities',
  family: 'model',
  detect: (deck) =>
    /^\s*[{[]/.test(deck.lines.find(({ text }) => text !== '' && !COMMENT.test(text))?.text ?? '') ? 0.95 : 0,
  parse,
};
