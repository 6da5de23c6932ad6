import { withHelp } from '../src/cli/options';
import { pictureFor, plotOption } from '../src/cli/picture';
import { defineCommand, type Run } from '../src/cli/run';
import { fileOptions, reportOption, shardOption, traceOptions } from '../src/cli/shared-options';
import { surfaceMeaningOptions } from '../src/cli/surface-options';
import { Deck } from '../src/core/deck';
import { UsageError } from '../src/core/errors';
import { decodeText } from '../src/core/text-encoding';
import { summarizeCards } from '../src/node/digest';
import { GRID_PARAMETERS } from '../src/programs/mxcvel/grid';
import { layerTableOf, MXCVEL_PARAMETERS, readModel } from '../src/programs/mxcvel/inputs';
import { fillLayers, layerSettings } from '../src/programs/mxcvel/layers';
import { fillModel } from '../src/programs/mxcvel/mxcvel';
import { mapsBeside, readLayerModel } from '../src/services/layers/model';
import { readDeck } from '../src/streams/text';

function openCards(
  { cards, cardFile }: { cards?: string; cardFile?: string },
  run: Run,
): Deck | Promise<Deck> | undefined {
  if (cards !== undefined && cardFile !== undefined)
    throw new UsageError('the cards are given twice, by -mxcvel.crd and by -C', { hint: 'Keep one.' });
  if (cards !== undefined) return new Deck('mxcvel.crd', decodeText(Buffer.from(cards)));
  return cardFile === undefined ? undefined : run.openDeck(cardFile);
}

const GRID = 'Grid';
const gridOptions = withHelp(GRID_PARAMETERS, {
  startx: { value: 'X', group: GRID, describe: 'x of the first trace', defaultText: "the grid card's, else 0" },
  nx: { value: 'N', group: GRID, describe: 'Traces', defaultText: "the grid card's, else to the model's right edge" },
  dx: { value: 'STEP', group: GRID, describe: 'Spacing of the traces', defaultText: "the grid card's" },
  startz: { value: 'Z', group: GRID, describe: 'Depth of the first sample', defaultText: "the grid card's, else 0" },
  nz: {
    value: 'N',
    group: GRID,
    describe: 'Samples in a trace',
    defaultText: "the grid card's, else to the bottom of the model or backdrop",
  },
  dz: { value: 'STEP', group: GRID, describe: 'Spacing of the samples', defaultText: "the grid card's" },
  vmax: {
    value: 'V',
    group: GRID,
    describe: 'Higher velocities are set to this; 0 is off',
    defaultText: "the grid card's, else 0",
  },
});

export default defineCommand({
  name: 'mxcvel',
  legacyName: true,
  summary: 'Build a velocity field from a drawn section or from surfaces, or lay one over an existing field',
  description:
    'Fills the regions of a model with constant or linear velocities and writes them as one record of depth traces. ' +
    'A GeoJSON model holds its own velocities, and takes its grid from flags. An mxc or unif2 model needs cards. ' +
    'The first card gives the grid (startx nx dx startz nz dz vmax). After a VELO card, each card gives a region number ' +
    'and one to three points (x z v). A table of layers, whose cells may name maps, gives a cube. With -N, whatever the regions leave uncovered comes from that field.',
  examples: [
    ['usp mxcvel -Msalt.mxc -Csalt.cards -Um -Osalt.usp', 'A model in metres, with its cards in a file'],
    ['usp mxcvel -Msalt.geojson --dx 25 --dz 12.5 -Um -Osalt.sgy', 'A drawn model, with no cards'],
    ['usp mxcvel -Nsediment.sgy -Mdome.mxc -Cdome.cards -Um -Oflooded.sgy', 'A salt body over an existing field'],
    ['usp mxcvel -Mlayers.csv --like stack.sgy --dz 10 -Omodel.sgy', 'A cube from interpreted surfaces'],
  ],
  options: {
    input: {
      ...fileOptions.input,
      describe: 'Velocity field to use as a backdrop; - is standard input',
      defaultText: 'none',
    },
    output: fileOptions.output,
    model: {
      type: 'path',
      legacy: ['M'],
      value: 'FILE',
      required: true,
      describe: 'A section as mxc, GeoJSON or unif2; or a table of layers, for 3D',
    },
    cardFile: { type: 'path', legacy: ['C'], value: 'FILE', describe: 'The grid and velocity cards, in a file' },
    cards: {
      type: 'text',
      legacy: ['mxcvel.crd'],
      value: 'CARDS',
      describe: 'The same cards, embedded between quotes',
    },
    msts: {
      type: 'integer',
      legacy: ['F'],
      min: 0,
      max: 1,
      default: 0,
      value: '0|1',
      describe: '1 says that MSTS or MOD2D wrote the mxc file; it is read in the same way',
    },
    units: {
      ...MXCVEL_PARAMETERS.units,
      legacy: ['U'],
      value: 'f|m',
      describe: 'Feet or metres, for the header; no value is converted',
      defaultText: "f; for GeoJSON, the file's own or none",
    },
    negativeDown: {
      ...MXCVEL_PARAMETERS.negativeDown,
      describe: 'The GeoJSON or unif2 model has depths as negative numbers',
      defaultText: 'if it lies wholly above 0',
    },
    like: {
      type: 'path',
      value: 'FILE',
      group: GRID,
      describe: 'For a table of layers: a cube or a line whose traces the output is to match',
      defaultText: "the backdrop, else the first surface's nodes",
    },
    ...gridOptions,
    sampling: {
      ...MXCVEL_PARAMETERS.sampling,
      group: GRID,
      describe: 'A sample is the velocity at its depth, or the mean over the step above it, which keeps travel times',
      defaultText: 'point',
    },
    ...surfaceMeaningOptions,
    ...shardOption,
    ...plotOption,
    ...reportOption,
    ...traceOptions,
  },

  async run(given, run) {
    const picture = await pictureFor(given, run);
    const cards = await openCards(given, run);
    const source = await run.files.open(given.model);
    const model = await readDeck(source);
    const table = layerTableOf(model, { cards: cards !== undefined, like: given.like !== undefined }, run);
    const backdrop = given.input === undefined ? undefined : await run.openTraces(given.input);
    if (table) {
      run.warnUnused(['msts'], 'on a table of layers');
      const like = given.like === undefined ? undefined : await run.openTraces(given.like);
      const layers = await readLayerModel(table, mapsBeside(source), layerSettings(given), run);
      return fillLayers(layers, { backdrop, like }, run.output(given.output), given, run, picture);
    }
    const inputs = readModel(cards, model, backdrop?.axis ?? false, run, given);
    if (given.cards !== undefined) run.resolve({ cards: await summarizeCards(inputs) });
    if (given.msts === 1) run.note('-F1: an MSTS file is read like any other mxc file');
    await fillModel(inputs, backdrop, run.output(given.output), run, picture);
  },
});
