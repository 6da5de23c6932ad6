// The Models job: opens any model as GeoJSON, or starts a new one, and saves it.
import type { Run } from '../../cli/run';
import type { Context } from '../../core/context';
import { Deck } from '../../core/deck';
import { UsageError, UspError } from '../../core/errors';
import { indexAt, lastIndex } from '../../core/grid';
import { defined, significant } from '../../core/numbers';
import { argumentWords } from '../../core/parameters';
import { geoJsonModelParser, parseJson } from '../../formats/models/geojson';
import { geoJsonOf, type ModelGeoJson } from '../../formats/models/geojson-write';
import { drawingExtent, type GridNumbers } from '../../geophysics/models/drawing';
import { lengthUnitOf, readModel, type MxcvelParameters } from '../../programs/mxcvel/inputs';
import { silentHost } from '../../core/host';
import { quietContext } from '../shared/computation';
import { modelText, newModelFault } from '../shared/faults';
import type { Cut, ModelJob } from '../shared/protocol';
import { readCut, type Scene } from './cuts';
import { faultyModel, isDrawableModel, roundStep } from './faulty-model';
import { commandStart, flagsOf, type Output } from './output';
import { RequestWork } from './request-work';
import { surveyOf, type OpenJob } from './traces';

const BLANK = { startx: 0, nx: 401, dx: 25, startz: 0, nz: 401, dz: 10 };

/**
 * Traces lie at their own x where they have no y, as mxcvel writes them. Otherwise the first is at 0, and they are as
 * far apart as their coordinates or the header say, or else as `--dx`.
 */
async function placeSection(
  scene: Scene,
  opening: Cut | undefined,
  given: GridNumbers,
  run: Run,
): Promise<{ section: ModelJob['section']; grid: GridNumbers }> {
  const { reader } = scene.volume;
  const { opening: cut } = await surveyOf(scene.volume, opening, new RequestWork());
  if (cut.kind === 'slice') throw new UsageError('a model is drawn over a section, not over a @{slice}');
  const { whole, across, places } = await readCut(scene, cut, { columns: 200, rows: 1 }, new RequestWork());
  const { x = [], y = [] } = places ?? {};
  const present = Array.from(x, (_, column) => column).filter((column) => !Number.isNaN(x[column]));
  const [first, last = first] = [present[0], present.at(-1)];
  const length = present
    .slice(1)
    .reduce((sum, column, nth) => sum + Math.hypot(x[column] - x[present[nth]], y[column] - y[present[nth]]), 0);
  const measured = (length * whole.across.step) / ((last - first) * across.step);
  const known = significant(measured || Number(reader.header.words.Dx1000) / 1000 || 0, 6);
  const dx = known || given.dx || significant(whole.down.step, 6);
  if (!known && !given.dx)
    run.note(`${reader.name} does not say how far apart its traces are, so ${dx} is taken; @{dx} gives it`);
  if (reader.axis.domain === 'time')
    run.warn(`${reader.name} is in time, and a model is in depth; its times are drawn as depths`);
  const scale = dx / whole.across.step;
  const onAxis = present.every((column) => y[column] === 0) && x[last] > x[first];
  const origin = onAxis ? x[first] - scale * indexAt(across, first) : (given.startx ?? 0) - scale * whole.across.first;
  const startx = significant(origin + scale * whole.across.first, 10);
  const { first: startz, step: dz } = whole.down;
  const counted = (span: number, step: number): number => Math.max(1, Math.floor(span / step + 1e-6) + 1);
  const nx = counted(origin + scale * lastIndex(whole.across) - (given.startx ?? startx), given.dx ?? dx);
  const nz = counted(lastIndex(whole.down) - (given.startz ?? startz), given.dz ?? dz);
  return { section: { cut, origin, scale }, grid: { startx, nx, dx, startz, nz, dz } };
}

/** A drawing from a GIS has no grid, so it gets a round one of some hundreds of cells each way. */
function gridFor(deck: Deck, sectionGrid: GridNumbers | undefined): GridNumbers {
  const drawing = geoJsonModelParser.parse(deck, { messages: silentHost });
  if (drawing.grid?.dx && drawing.grid.dz) return {};
  const { left, right, top, bottom } = drawingExtent(drawing);
  return sectionGrid ?? { dx: roundStep(right - left), dz: roundStep(Math.max(bottom, 0) - Math.min(top, 0)) };
}

/** A model that was drawn over a section keeps the x at which that began. */
function startOf(deck: Deck | undefined): GridNumbers {
  const startx = deck && geoJsonModelParser.detect(deck) ? (parseJson(deck) as ModelGeoJson).grid?.startx : undefined;
  return typeof startx === 'number' ? { startx } : {};
}

export interface ModelSources {
  deck?: Deck;
  cards?: Deck;
  scene?: Scene;
  opening?: Cut;
}

export async function openModelJob(
  { deck, cards, scene, opening }: ModelSources,
  given: Partial<MxcvelParameters>,
  output: Output,
  run: Run,
): Promise<OpenJob<ModelJob>> {
  const { startx, nx, dx, startz, nz, dz, vmax, units, negativeDown } = given;
  const numbers = defined({ startx, nx, dx, startz, nz, dz, vmax });
  const placed = scene && (await placeSection(scene, opening, { ...startOf(deck), ...numbers }, run));
  const flags = flagsOf('mxcvel', run);
  const quiet = (): Context => quietContext('mxcvel', {}, {}, run.registry, flags);
  const open = (
    model: Deck,
    cardDeck: Deck | undefined,
    stated: Partial<MxcvelParameters>,
    context: Context,
  ): ModelGeoJson => {
    const drawn = !cardDeck && geoJsonModelParser.detect(model);
    try {
      const fallback = drawn ? gridFor(model, placed?.grid) : {};
      // Read as if over a backdrop, so that a shape without a velocity is left for the page to mend.
      return geoJsonOf(readModel(cardDeck, model, 'possible', context, { ...fallback, ...stated }));
    } catch (error) {
      const faulty =
        drawn && !stated.negativeDown && error instanceof UspError && faultyModel(model, placed?.grid, numbers);
      if (faulty) return faulty;
      throw error;
    }
  };
  const blank = (): ModelGeoJson => {
    const grid = { ...BLANK, ...placed?.grid, ...numbers } as typeof BLANK;
    const lengthUnit = units ? lengthUnitOf(units) : scene?.volume.reader.lengthUnit;
    const coordinates = [0, grid.nx - 1 || 1].map((trace) => [grid.startx + trace * grid.dx, grid.startz]);
    const properties = { name: 'Surface', velocity: lengthUnit === 'ft' ? 4900 : 1500 };
    const surface = { type: 'Feature', properties, geometry: { type: 'LineString', coordinates } } as const;
    return { type: 'FeatureCollection', units: lengthUnit, grid, features: [surface] };
  };
  const name = deck?.name ?? output.path ?? '';
  const saved = deck ? open(deck, cards, { ...numbers, units, negativeDown }, run) : blank();
  // With nowhere to save, the command reads the input.
  const { options } = run.registry.get('command', 'mxcvel');
  const reading = output.path === undefined ? { ...saved.grid, cardFile: cards?.name, units, negativeDown } : {};
  const command = [
    commandStart('mxcvel', '-M', output.path ?? name, run),
    ...argumentWords(options, reading, () => true),
  ];
  const job: ModelJob = {
    name,
    command: command.join(' '),
    flags,
    saved,
    section: placed?.section,
  };
  const routes: OpenJob<ModelJob>['routes'] = {
    'GET /saved': () => output.read((model) => open(model, undefined, {}, quiet())),
    'POST /save': async ({ body, query }) => {
      if (!isDrawableModel(body)) throw new UsageError('this is not a GeoJSON model');
      const fault = newModelFault(body, saved);
      if (fault) throw new UspError(fault);
      const text = modelText(body);
      readModel(undefined, new Deck('the model', text), 'possible', quiet());
      const outcome = await output.save(text, query.get('basis'));
      if (!outcome.stale) job.saved = body;
      return outcome;
    },
  };
  return { job, routes };
}
