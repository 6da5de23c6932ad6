import type { Report } from '../core/context';
import { Deck } from '../core/deck';
import { UsageError, UspError } from '../core/errors';
import { MAX_SAMPLES } from '../core/limits';
import { checkValues, type Arguments, type ParameterTable } from '../core/parameters';
import { geoJsonOf, type ModelGeoJson } from '../formats/models/geojson-write';
import { extremesOf, fitGradient, type VelocityPoint } from '../geophysics/models/gradient';
import { extentOf, type ModelGrid } from '../geophysics/models/model';
import { GRID_PARAMETERS } from '../programs/mxcvel/grid';
import {
  layerTableOf,
  lengthUnitOf,
  MXCVEL_PARAMETERS,
  readModel,
  type BackdropFacts,
  type ModelInputs,
  type MxcvelParameters,
} from '../programs/mxcvel/inputs';
import { fillLayers, layerSettings } from '../programs/mxcvel/layers';
import { fillModel } from '../programs/mxcvel/mxcvel';
import { readLayerModel } from '../services/layers/model';
import type { TraceResult } from './arrays';
import {
  call,
  isBytesOrText,
  type Call,
  type CallSettings,
  type InOut,
  type Outcome,
  type TextInput,
  type TraceInput,
} from './call';
import { mapsFrom, type NamedMaps } from './layers';

/** A velocity model, with x to the right and z downward. */
export interface ModelObject {
  grid: ModelGrid;
  /** A later region covers an earlier one. */
  regions: readonly {
    /** [x, z] pairs, or x and z in turn. It closes by itself. */
    outline: readonly (readonly number[])[] | ArrayLike<number>;
    /** A constant, or up to three points that give a gradient. It may be left out where there is a backdrop. */
    velocity?: number | readonly VelocityPoint[];
  }[];
  /** Higher velocities are clipped to it. */
  maxVelocity?: number;
}

const PLACE = { type: 'number' } as const;
const STEP = { type: 'number', above: 0 } as const;
const COUNT = { type: 'integer', min: 1 } as const;
const MODEL_NUMBERS = {
  startX: { ...PLACE, default: 0 },
  nx: { ...COUNT, required: true },
  dx: { ...STEP, required: true },
  startZ: { ...PLACE, default: 0 },
  nz: { ...COUNT, max: MAX_SAMPLES, required: true },
  dz: { ...STEP, required: true },
  maxVelocity: STEP,
} as const satisfies ParameterTable;

function modelFrom(name: string, model: ModelObject, backdrop: boolean): ModelInputs {
  const { maxVelocity = Infinity, ...grid } = checkValues(MODEL_NUMBERS, {
    ...model?.grid,
    maxVelocity: model?.maxVelocity,
  });
  const refuse = (what: string): never => {
    throw new UspError(what, { where: name });
  };
  if (!(model.regions?.length > 0)) refuse('it has no regions');
  const outlines = model.regions.map(({ outline = [] }, nth) => {
    const points = Float64Array.from(Array.from(outline as ArrayLike<number>).flat());
    const sound = points.length >= 6 && points.length % 2 === 0 && points.every(Number.isFinite);
    return sound
      ? points
      : refuse(`the outline of region ${nth + 1} needs three or more points, each a finite x and z`);
  });
  const regions = model.regions.flatMap(({ velocity: given }, nth) => {
    const number = nth + 1;
    if (given === undefined)
      return backdrop ? [] : refuse(`region ${number} has no velocity; give it one, or give a backdrop as @{input}`);
    const points = typeof given === 'number' ? [{ x: 0, z: 0, velocity: given }] : given;
    const velocity = points.length >= 1 && points.length <= 3 ? fitGradient(points) : undefined;
    if (!velocity) return refuse(`the velocity of region ${number} needs one to three points that agree`);
    const [slowest, fastest] = extremesOf(velocity, outlines[nth]).map((point) => Math.fround(point.velocity));
    if (!(slowest > 0 && fastest < Infinity))
      refuse(`the velocity of region ${number} must be finite and above 0 throughout`);
    return [{ number, velocity, outline: outlines[nth] }];
  });
  const borders = extentOf(outlines);
  return {
    name,
    grid,
    maxVelocity,
    borders,
    regions,
    outlines,
    bounds: [],
    model: { name: '', borders, direction: 1, horizons: [], regions: outlines },
  };
}

export type MxcvelOptions = Arguments<typeof MXCVEL_PARAMETERS> &
  InOut & {
    /** The grid and velocity cards, which a model in mxc or unif2 form needs. */
    cards?: TextInput;
    /** A velocity field to use as a backdrop. */
    input?: TraceInput;
    /** For a table of layers: the maps that it names, and traces whose places the result is to match. */
    maps?: NamedMaps;
    like?: TraceInput;
  };

/** GeoJSON as `JSON.parse` gives it. */
export interface GeoJsonObject {
  type: string;
}

const isGeoJson = (model: unknown): model is GeoJsonObject => typeof (model as GeoJsonObject)?.type === 'string';

async function opened(run: Call<unknown>, model: ModelObject | GeoJsonObject | TextInput): Promise<Deck | ModelObject> {
  if (isBytesOrText(model)) return run.deck('model', model);
  return isGeoJson(model) ? run.deck('model', JSON.stringify(model)) : model;
}

async function inputsOf(
  run: Call<MxcvelParameters>,
  model: Deck | ModelObject,
  cards: TextInput | undefined,
  backdrop: BackdropFacts,
): Promise<ModelInputs> {
  if (model instanceof Deck) {
    const cardDeck = cards === undefined ? undefined : await run.deck('cards', cards);
    return readModel(cardDeck, model, backdrop, run, run.given);
  }
  if (cards !== undefined) throw new UsageError('a model that is an object of regions takes no @{cards}');
  run.warnUnused(
    [...Object.keys(GRID_PARAMETERS), 'negativeDown', 'surfaceUnit', 'keepSign'],
    'on a model that is an object of regions',
  );
  const { units = 'f', sampling } = run.given;
  return { ...modelFrom('model', model, Boolean(backdrop)), sampling, lengthUnit: lengthUnitOf(units) };
}

/**
 * Fills a model's regions with their velocities. The model is an object of regions, GeoJSON, mxc or unif2 with `cards`,
 * or a table of layers with its `maps`.
 * @example
 * const grid = { startX: 0, nx: 1, dx: 10, startZ: 0, nz: 3, dz: 50 };
 * const velocity = [{ x: 0, z: 0, velocity: 1500 }, { x: 0, z: 100, velocity: 2000 }];
 * const field = await mxcvel({ grid, regions: [{ outline: [0, 0, 10, 0, 10, 100, 0, 100], velocity }] }, { units: 'm' });
 * field.data; // 1500, 1750, 2000
 * @example
 * const geometry = { type: 'LineString', coordinates: [[0, 0], [100, 0]] };
 * const drawing = { type: 'Feature', properties: { velocity: 1500, dvdz: 0.5 }, geometry };
 * const layer = await mxcvel(drawing, { nx: 1, dx: 10, nz: 3, dz: 100 });
 * layer.data; // 1500, 1550, 1600
 * @example
 * const maps = { seabed: 'inline,crossline,depth_m\n1,1,100\n1,2,200\n' };
 * const cube = await mxcvel('name,top,velocity\nWater,0,1500\nRock,seabed,2500\n', { maps, nz: 3, dz: 100 });
 * cube.data; // 1500, 2500, 2500, 1500, 1500, 2500
 */
export function mxcvel<const Given extends MxcvelOptions = MxcvelOptions>(
  model: ModelObject | GeoJsonObject | TextInput,
  options?: Given,
  settings: CallSettings = {},
): Promise<Outcome<Given, TraceResult>> {
  const { cards, input, maps, like, ...parameters }: MxcvelOptions = options ?? {};
  return call('mxcvel', MXCVEL_PARAMETERS, parameters, settings, async (run) => {
    const backdrop = input && (await run.traces('input', input));
    const found = await opened(run, model);
    const has = { cards: cards !== undefined, like: like !== undefined };
    const table = layerTableOf(found instanceof Deck ? found : undefined, has, run);
    if (table) {
      const layers = await readLayerModel(table, mapsFrom(maps, run), layerSettings(run.given), run);
      return fillLayers(
        layers,
        { backdrop, like: like && (await run.traces('like', like)) },
        run.output,
        run.given,
        run,
      );
    }
    if (maps) throw new UsageError('maps go only with a table of layers');
    const inputs = await inputsOf(run, found, cards, backdrop?.axis ?? false);
    await fillModel(inputs, backdrop, run.output, run);
  });
}

/**
 * Any model that `mxcvel` reads, as GeoJSON that holds its grid and velocities too, and that gives the same field.
 * @example
 * const { geojson } = await modelToGeoJson('0 0\n100 0\n1 -99999', { cards: '0 5 25 0 5 25 0\nVELO\n1 0 0 1500' });
 * geojson.features[0].properties.velocity; // 1500
 */
export function modelToGeoJson(
  model: ModelObject | GeoJsonObject | TextInput,
  options: Omit<MxcvelOptions, 'input' | 'maps' | 'like' | 'sampling' | 'surfaceUnit' | 'keepSign' | keyof InOut> = {},
  settings: CallSettings = {},
): Promise<{ geojson: ModelGeoJson; report: Report }> {
  const { cards, ...parameters }: MxcvelOptions = options;
  return call('mxcvel', MXCVEL_PARAMETERS, parameters, settings, async (run) => ({
    geojson: geoJsonOf(await inputsOf(run, await opened(run, model), cards, 'possible')),
  }));
}
