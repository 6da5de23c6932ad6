// What makes a model or a function impossible. The page asks at each edit, and the server at each save.
import { Deck } from '../../core/deck';
import { UspError } from '../../core/errors';
import { silentHost } from '../../core/host';
import { significant } from '../../core/numbers';
import type { Picks } from '../../core/picks';
import { gradientFault } from '../../formats/cards/model/regions';
import { geoJsonModelParser } from '../../formats/models/geojson';
import { geoJsonText, type ModelFeature, type ModelGeoJson } from '../../formats/models/geojson-write';
import { MAX_VELOCITY, velocityFault } from '../../formats/picks/values';
import type { Drawn, ModelDrawing } from '../../geophysics/models/drawing';
import type { Gradient } from '../../geophysics/models/model';
import { selfCrossingOf } from '../../geophysics/models/self-crossing';
import { layOut } from '../../programs/mxcvel/lay-out';
import type { PickEdits } from './protocol';

export const nameOf = ({ properties }: ModelFeature, nth: number): string => properties.name ?? `Shape ${nth + 1}`;

/** The page keeps a gradient while its velocity is empty, but a file cannot. */
function withoutIdleGradient(feature: ModelFeature): ModelFeature {
  if (feature.properties.velocity !== undefined) return feature;
  const idle = { dvdx: undefined, dvdz: undefined, x0: undefined, z0: undefined };
  return { ...feature, properties: { ...feature.properties, ...idle } };
}

export const modelText = (model: ModelGeoJson): string =>
  geoJsonText({ ...model, features: model.features.map(withoutIdleGradient) });

const drawingOf = (model: ModelGeoJson): ModelDrawing =>
  geoJsonModelParser.parse(new Deck('the model', modelText(model)), { messages: silentHost });

function faultIn(error: unknown, name: string): string {
  if (!(error instanceof UspError)) throw error;
  const what = error.message.slice(error.where === undefined ? 0 : error.where.length + 2);
  return `${name}: ${what}. ${error.hint ?? ''}`.trim();
}

function crossingFaults({ label, shape }: ModelDrawing['bodies'][number]): string[] {
  const crossing = selfCrossingOf(shape);
  if (!crossing) return [];
  return [`${label}: its outline crosses itself at x ${significant(crossing.x, 5)}, z ${significant(crossing.z, 5)}.`];
}

/** The model is laid out with constant velocities, since mxcvel would stop at the first faulty gradient. */
function gradientFaults(drawing: ModelDrawing): string[] {
  const drawn = new Map<Gradient, { label: string; velocity: Gradient }>();
  const constant = <Shape>(part: Drawn<Shape>): Drawn<Shape> => {
    if (!part.velocity) return part;
    const velocity = { velocity: 1, x: 0, z: 0, perX: 0, perZ: 0 };
    drawn.set(velocity, { label: part.label, velocity: part.velocity });
    return { ...part, velocity };
  };
  const { regions } = layOut(
    { ...drawing, horizons: drawing.horizons.map(constant), bodies: drawing.bodies.map(constant) },
    { where: 'the model', numbers: {}, backdrop: 'possible', messages: silentHost },
  );
  return regions.flatMap(({ velocity, outline }) => {
    const part = drawn.get(velocity);
    const fault = part && gradientFault(part.velocity, outline);
    return fault ? [`${part.label}: its gradient ${fault}. A velocity must stay above 0 throughout its region.`] : [];
  });
}

export interface ModelFaults {
  /** Of shapes that mxcvel cannot read, or that cross themselves. */
  shapes: string[];
  /** Of the layers and bodies that the readable shapes make. */
  field: string[];
}

export function modelFaults(model: ModelGeoJson): ModelFaults {
  const { grid, borders } = model;
  const whole: ModelDrawing = { name: '', horizons: [], bodies: [], grid, borders };
  const shapes: string[] = [];
  model.features.forEach((feature, nth) => {
    const label = nameOf(feature, nth);
    const { velocity } = feature.properties;
    // mxcvel would take 0 or −999 for no velocity at all.
    if (typeof velocity === 'number' && velocity <= 0)
      return void shapes.push(`${label}: its velocity is ${velocity}, and must be above 0.`);
    try {
      const { horizons, bodies } = drawingOf({ type: 'FeatureCollection', features: [feature] });
      whole.horizons.push(...horizons.map((each) => ({ ...each, label })));
      whole.bodies.push(...bodies.map((each) => ({ ...each, label })));
    } catch (error) {
      shapes.push(faultIn(error, label));
    }
  });
  shapes.push(...whole.bodies.flatMap(crossingFaults));
  try {
    return { shapes, field: whole.horizons.length + whole.bodies.length > 0 ? gradientFaults(whole) : [] };
  } catch (error) {
    return { shapes, field: [faultIn(error, 'The grid')] };
  }
}

/** A model that came with faults may keep them while it is mended, but may not gain any. */
export function newModelFault(to: ModelGeoJson, from: ModelGeoJson): string | undefined {
  const after = modelFaults(to);
  if (after.shapes.length + after.field.length === 0) return undefined;
  const before = modelFaults(from);
  // A shape that has been mended may bring to light a fault in its gradient.
  if (after.shapes.length < before.shapes.length) return undefined;
  const kind = (['shapes', 'field'] as const).find((each) => after[each].length > before[each].length);
  return kind && after[kind].find((fault) => !before[kind].includes(fault));
}

export function pickFault(edits: PickEdits, { functions }: Picks): string | undefined {
  for (const [nth, { times, velocities }] of Object.entries(edits)) {
    const least = Math.min(0, functions.at(Number(nth))?.times[0] ?? 0);
    if (times[0] < least) return `A pick lies at ${least} or below, not at ${times[0]}.`;
    const wrong = velocities.find(velocityFault);
    if (wrong !== undefined) return `A velocity is above 0 and at most ${MAX_VELOCITY}, not ${wrong}.`;
  }
  return undefined;
}
