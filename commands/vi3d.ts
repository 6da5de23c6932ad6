import { withHelp } from '../src/cli/options';
import { pictureFor, plotOption } from '../src/cli/picture';
import { defineCommand, type Run } from '../src/cli/run';
import {
  fileOptions,
  pickOptions,
  reportOption,
  shardOption,
  threadsOption,
  traceOptions,
} from '../src/cli/shared-options';
import { surfaceMeaningOptions } from '../src/cli/surface-options';
import type { NamedPicks } from '../src/core/picks';
import { VI3D_PARAMETERS } from '../src/programs/vi3d/parameters';
import { gridVelocities } from '../src/programs/vi3d/vi3d';
import { readPickSource } from '../src/streams/picks';
import type { TraceReader } from '../src/streams/reader';
import { openSurface } from '../src/streams/surfaces';
import { isTextSource } from '../src/streams/text';

const GRID = 'The output grid';
const WEIGHTS = 'Weighting';
const SAMPLES = "The output's samples";
const CARDS = 'Card input';
const NUMBERING = 'Numbering';
const ON_CARD = 'the 1MC3D card';

const index = { value: 'N' } as const;
const limit = { ...index, group: GRID, defaultText: `${ON_CARD}, else the controls' extent` } as const;
const step = { ...index, group: GRID, defaultText: `${ON_CARD}, else 1` } as const;
const cell = { value: 'SIZE', group: GRID, defaultText: `${ON_CARD}, else from the coordinates` } as const;
const kind = { group: SAMPLES } as const;

const options = withHelp(VI3D_PARAMETERS, {
  input: { ...fileOptions.input, describe: 'Velocity functions, as cards or traces' },
  output: fileOptions.output,

  like: {
    type: 'path',
    value: 'FILE',
    group: GRID,
    describe: 'Match the traces of this file: their order, line numbers, coordinates and sampling',
  },
  minLi: { ...limit, legacy: ['minli'], describe: 'First LI (in-line)' },
  maxLi: { ...limit, legacy: ['maxli'], describe: 'Last LI' },
  minDi: { ...limit, legacy: ['mindi'], describe: 'First DI (cross-line or CDP)' },
  maxDi: { ...limit, legacy: ['maxdi'], describe: 'Last DI' },
  liStep: { ...step, legacy: ['dli'], describe: 'LIs from one output record to the next' },
  diStep: { ...step, legacy: ['ddi'], describe: 'DIs from one output trace to the next' },
  cellX: { ...cell, legacy: ['cellx'], describe: 'Distance from one DI to the next, in metres or feet' },
  cellY: { ...cell, legacy: ['celly'], describe: 'Distance from one LI to the next' },
  cellPerStep: { group: GRID, describe: '-cellx and -celly span a whole -ddi and -dli step' },
  tie: { value: 'IL,XL,X,Y', group: GRID, describe: 'A cell and its coordinates; three or more place the grid' },
  crs: {
    value: 'EPSG:CODE',
    group: GRID,
    describe: "The output's coordinate system; picks in degrees are projected into it, and nothing else is moved",
    defaultText: 'that of --like, or of the input',
  },

  radius: {
    legacy: ['tol'],
    value: 'DISTANCE',
    group: WEIGHTS,
    describe: 'Radius within which controls count; auto works one out',
    defaultText: ON_CARD,
  },
  minControls: {
    legacy: ['num'],
    value: 'N',
    group: WEIGHTS,
    describe: 'Where the radius holds no control, it grows until it holds this many',
  },
  exponent: {
    legacy: ['exp'],
    value: 'P',
    group: WEIGHTS,
    describe: 'Power of the inverse distance',
    defaultText: '1',
  },
  cosine: { legacy: ['C'], group: WEIGHTS, describe: 'Weight with a cosine bell; wins over -exp' },
  kernel: {
    value: 'NAME',
    group: WEIGHTS,
    describe: "inverse, cosine, shepard, linear, kriging, or a plugin's kernel",
    defaultText: 'inverse',
  },
  noise: {
    value: 'PERCENT',
    group: WEIGHTS,
    describe: 'Error of the controls, which kriging then smooths; auto works it out',
    defaultText: '0',
  },
  align: { group: WEIGHTS, describe: 'Follow the layers by warping neighbouring functions onto each other' },
  horizon: {
    type: 'paths',
    value: 'FILE',
    group: WEIGHTS,
    describe: 'A surface to interpolate along',
  },
  uncertainty: {
    type: 'path',
    value: 'FILE',
    incidental: true,
    group: WEIGHTS,
    describe: 'Also write the standard error of kriging, on the same traces',
  },
  velocityScale: { legacy: ['vs'], value: 'PERCENT', group: WEIGHTS, describe: 'Scale the velocities' },

  length: {
    legacy: ['e'],
    value: 'TIME',
    group: SAMPLES,
    describe: "Trace length: the last sample's time or depth plus one interval",
    defaultText: 'that of --like, else down to the last pick',
  },
  outputInterval: {
    legacy: ['dt'],
    value: 'STEP',
    group: SAMPLES,
    describe: 'Sample interval, in ms or depth units',
    defaultText: 'that of --like, else 4 in time and 10 in depth',
  },
  inputType: { ...kind, legacy: ['vin'], describe: 'Type of the controls', defaultText: 'what they say, else rms' },
  outputType: { ...kind, legacy: ['vout'], describe: 'Type of the output', defaultText: "the controls'" },
  inputDomain: { ...kind, legacy: ['sin'], describe: 'Axis of the controls', defaultText: 'what they say, else time' },
  outputDomain: { ...kind, legacy: ['sout'], describe: 'Axis of the output', defaultText: "the controls'" },
  dix: {
    ...kind,
    describe: "How interval velocities are found: by Dix's formula, or by a smooth inversion for noisy picks",
    defaultText: 'plain',
  },
  clip: { ...kind, value: 'MIN,MAX', describe: 'Bounds for the interval velocities, and so for the result' },
  lengthUnit: {
    ...kind,
    describe: 'Unit in which the output is labelled; no value is scaled',
    defaultText: 'what the input says',
  },

  tdfn: { type: 'flag', legacy: ['tdfn'], group: CARDS, describe: 'The input is cards; they are recognised anyway' },
  ...pickOptions,
  ...surfaceMeaningOptions,

  firstRecordNumber: { ...index, legacy: ['rec1'], group: NUMBERING, describe: 'First RecNum', defaultText: 'the LI' },
  recordStep: { ...index, legacy: ['drec'], group: NUMBERING, describe: 'RecNum step after -rec1', defaultText: '1' },
  firstTraceNumber: { ...index, legacy: ['trc1'], group: NUMBERING, describe: 'First TrcNum', defaultText: 'the DI' },
  traceStep: { ...index, legacy: ['dtrc'], group: NUMBERING, describe: 'TrcNum step after -trc1', defaultText: '1' },

  crossValidate: {
    describe: 'Write no traces, but list how far each control is from what the others predict, worst first',
  },
  ...threadsOption,
  reference: { describe: 'Use the plain float64 kernel, which is slow, to check the fast one' },
  ...shardOption,
  ...plotOption,
  slice: {
    type: 'number',
    value: 'Z',
    incidental: true,
    describe: 'Time or depth of the slice that --plot draws',
    defaultText: 'half way down',
  },
  ...reportOption,
  ...traceOptions,
});

/** --cross-validate is often added to a whole command line, and its cube must not be replaced by a table. */
function tablePath(output: string | undefined, run: Run): string | undefined {
  if (output === undefined || output === '-' || /\.(csv|txt)$/i.test(output)) return output;
  run.note(`${output} is left alone: with --cross-validate, -O takes only a .csv or .txt name`);
  return undefined;
}

export default defineCommand({
  name: 'vi3d',
  legacyName: true,
  summary: 'Interpolate scattered velocity functions to a regular cube',
  description:
    'Gives each cell of an LI and DI grid the distance-weighted mean of the velocity functions within -tol of it. ' +
    'Kriging and linear interpolation need no radius. The functions are picks or traces. ' +
    'The grid is that of --like, or of the flags and the 1MC3D card, or else it spans the functions. ' +
    'The output may be of another velocity type, and in depth.',
  examples: [
    ['usp vi3d -Npicks.tdfn -Ovel.usp -tdfn -e4004 -dt4', 'Grid cards down to 4000 ms, as their 1MC3D card says'],
    [
      'usp vi3d -Ncoarse.sgy -Ofine.sgy -minli1 -maxli380 -mindi1 -maxdi2160 -cellx12.5 -celly40 -tol auto',
      'Take a coarse cube to the processing grid',
    ],
    [
      'usp vi3d -Npicks.csv -Odepth.sgy --like stack.sgy --kernel kriging --output-type int --output-domain depth',
      'Make interval velocities in depth, trace for trace with a stack',
    ],
    ['usp vi3d -Npicks.tdfn --cross-validate', 'Look for a mistyped pick, and compare radii and weightings'],
  ],
  options,

  async run(given, run) {
    const open = async (): Promise<TraceReader | NamedPicks> => {
      const source = await run.files.open(given.input);
      if (!given.tdfn && !(await isTextSource(source))) return run.openTraces(source);
      return readPickSource(source, given, run, { type: given.inputType, domain: given.inputDomain });
    };
    const horizons = given.horizon.map((path) => async () => {
      const source = await run.files.open(path);
      return { name: source.name, surface: await openSurface(source, run) };
    });
    const output = run.output(given.crossValidate ? tablePath(given.output, run) : given.output);
    await gridVelocities(open, output, given, run, {
      like: given.like === undefined ? undefined : run.traces(given.like),
      horizons,
      uncertainty: given.uncertainty === undefined ? undefined : run.output(given.uncertainty),
      picture: await pictureFor(given, run),
    });
  },
});
