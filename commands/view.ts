import { withHelp, type Options } from '../src/cli/options';
import { defineCommand } from '../src/cli/run';
import { fileOptions, pickOptions, readOptions } from '../src/cli/shared-options';
import { surfaceMeaningOptions } from '../src/cli/surface-options';
import { velocityOptions } from '../src/cli/velocity-options';
import { MXCVEL_PARAMETERS } from '../src/programs/mxcvel/inputs';
import { VI3D_PARAMETERS } from '../src/programs/vi3d/parameters';

const TRACES = 'Traces';
const PICKS = 'Picks, as in vi3d';
const GATHERS = 'Picking on gathers';
const MODELS = 'Models, as in mxcvel';

const line = { type: 'integer', value: 'N', group: TRACES } as const;
const traceOptions = {
  overlay: { type: 'path', value: 'FILE', group: TRACES, describe: 'A second trace file to lay over the first' },
  horizon: { type: 'paths', value: 'FILE', group: TRACES, describe: 'A surface to draw on every cut' },
  record: { ...line, min: 1, describe: 'Open at the record in this position, from 1' },
  inline: { ...line, describe: 'Open at this in-line' },
  crossline: { ...line, describe: 'Open at this cross-line' },
  slice: { type: 'number', value: 'Z', group: TRACES, describe: 'Open at the slice nearest this time or depth' },
} as const satisfies Options;

const index = { value: 'N', group: PICKS } as const;
const size = { value: 'SIZE', group: PICKS } as const;
const griddingOptions = withHelp(VI3D_PARAMETERS, {
  minLi: { ...index, legacy: ['minli'], describe: 'First LI (in-line)' },
  maxLi: { ...index, legacy: ['maxli'], describe: 'Last LI' },
  minDi: { ...index, legacy: ['mindi'], describe: 'First DI (cross-line or CDP)' },
  maxDi: { ...index, legacy: ['maxdi'], describe: 'Last DI' },
  liStep: { ...index, legacy: ['dli'], describe: 'LIs from one line of the grid to the next' },
  diStep: { ...index, legacy: ['ddi'], describe: 'DIs from one trace of the grid to the next' },
  cellX: { ...size, legacy: ['cellx'], describe: 'Distance from one DI to the next' },
  cellY: { ...size, legacy: ['celly'], describe: 'Distance from one LI to the next' },
  tie: { value: 'IL,XL,X,Y', group: PICKS, describe: 'A cell and its coordinates; three or more place the grid' },
  kernel: { value: 'NAME', group: PICKS, describe: 'The kernel to start with', defaultText: 'inverse' },
  radius: { legacy: ['tol'], value: 'DISTANCE', group: PICKS, describe: 'Radius within which controls count' },
  exponent: { legacy: ['exp'], value: 'P', group: PICKS, describe: 'Power of the inverse distance' },
  length: { legacy: ['e'], value: 'TIME', group: PICKS, describe: 'Trace length' },
  outputInterval: { legacy: ['dt'], value: 'STEP', group: PICKS, describe: 'Sample interval' },
  inputType: { legacy: ['vin'], group: PICKS, describe: 'Type of the picks, if they do not say' },
  inputDomain: { legacy: ['sin'], group: PICKS, describe: 'Axis of the picks, if they do not say' },
});

const modelOptions = withHelp(MXCVEL_PARAMETERS, {
  model: { type: 'path', legacy: ['M'], value: 'FILE', group: MODELS, describe: 'A model: GeoJSON, mxc or unif2' },
  cardFile: {
    type: 'path',
    legacy: ['C'],
    value: 'FILE',
    group: MODELS,
    describe: 'The cards of an mxc or unif2 model',
  },
  units: { legacy: ['U'], value: 'f|m', group: MODELS, describe: 'Feet or metres; no value is converted' },
  negativeDown: { group: MODELS, describe: 'The model has depths as negative numbers' },
  startx: { value: 'X', group: MODELS, describe: 'x of the first trace' },
  nx: { value: 'N', group: MODELS, describe: 'Traces' },
  dx: { value: 'STEP', group: MODELS, describe: 'Spacing of the traces' },
  startz: { value: 'Z', group: MODELS, describe: 'Depth of the first sample' },
  nz: { value: 'N', group: MODELS, describe: 'Samples in a trace' },
  dz: { value: 'STEP', group: MODELS, describe: 'Spacing of the samples' },
  vmax: { value: 'V', group: MODELS, describe: 'Higher velocities are set to this' },
});

export default defineCommand({
  name: 'view',
  summary: 'Look through traces, mend picks or draw a model, in a browser',
  description:
    'Opens a local page on a trace file, a surface, velocity picks or a 2D model, and serves it until Ctrl-C. ' +
    'It listens on loopback only, behind a random token, reads only the files named here and writes only -O. ' +
    'Picks are saved in their own format, and models as GeoJSON.',
  examples: [
    ['usp view -N stack.sgy --overlay velocity.sgy --horizon seabed.irap', 'Velocities and a horizon over a stack'],
    ['usp view -N picks.tdfn -O mended.tdfn', 'Find a bad pick and mend it'],
    ['usp view -N picks.csv --gathers line.sgy -O mended.csv', 'Pick on the gathers'],
    ['usp view -N migrated.sgy -O model.geojson', 'Draw a model over a section'],
    ['usp view -M salt.mxc -C salt.cards -U m -O salt.geojson', 'Edit a digitized model'],
  ],
  options: {
    input: { ...fileOptions.input, describe: 'Traces, a surface, velocity picks or a model' },
    output: { ...fileOptions.output, describe: 'Where the page saves picks or a model', defaultText: 'none' },
    port: {
      type: 'integer',
      min: 0,
      max: 65535,
      value: 'N',
      describe: 'The port on 127.0.0.1',
      defaultText: 'a free one',
    },
    noOpen: { type: 'flag', describe: 'Print the address, but open no browser' },
    ...traceOptions,
    gathers: {
      type: 'path',
      value: 'FILE',
      group: GATHERS,
      describe: 'Traces, in any order, to judge and make the picks on; alone, it starts from automatic picks',
    },
    matchBy: { ...velocityOptions.matchBy, group: GATHERS },
    ...griddingOptions,
    ...pickOptions,
    ...modelOptions,
    ...surfaceMeaningOptions,
    ...readOptions,
  },

  async run(given, run) {
    const { view } = await import('../src/viewer/server/view');
    const only = (...tables: object[]): string[] => tables.flatMap((table) => Object.keys(table));
    const flags = {
      traces: only(traceOptions),
      reading: only(readOptions),
      picks: only(griddingOptions, pickOptions),
      model: only(modelOptions),
    };
    await view(given, flags, run);
  },
});
