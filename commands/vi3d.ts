import { defineCommand, type Options, type Values } from '../src/cli/options';
import { pictureFor, plotOption } from '../src/cli/picture';
import { warnUnused } from '../src/cli/run';
import { fileOptions, pickOptions, reportOption, shardOption, traceOptions } from '../src/cli/shared-options';
import { createJob } from '../src/geophysics/gridding/gridder';
import { crossValidate } from '../src/programs/vi3d/cross-validate';
import { createCube, fillCube } from '../src/programs/vi3d/cube';
import { readInput } from '../src/programs/vi3d/input';
import { chooseGrid, chooseWeighting } from '../src/programs/vi3d/settings';

const [GRID, WEIGHTS, CARDS, NUMBERING] = ['The output grid', 'Weighting', 'Card input', 'Numbering'];
const ON_CARD = 'the 1MC3D card';

const index = { type: 'integer', min: -(2 ** 31), max: 2 ** 31 - 1, value: 'N' } as const;
const limit = { ...index, group: GRID, defaultText: ON_CARD } as const;
const step = { ...index, min: 0, group: GRID, defaultText: `${ON_CARD}, else 1` } as const;
const cell = { type: 'number', min: 1e-6, max: 1e9, value: 'SIZE', group: GRID, defaultText: ON_CARD } as const;

export const vi3dOptions = {
  input: { ...fileOptions.input, describe: 'Velocity functions, as cards or traces' },
  output: fileOptions.output,

  minLi: { ...limit, legacy: ['minli'], describe: 'First LI (in-line)' },
  maxLi: { ...limit, legacy: ['maxli'], describe: 'Last LI' },
  minDi: { ...limit, legacy: ['mindi'], describe: 'First DI (cross-line or CDP)' },
  maxDi: { ...limit, legacy: ['maxdi'], describe: 'Last DI' },
  liStep: { ...step, legacy: ['dli'], describe: 'LIs from one output record to the next' },
  diStep: { ...step, legacy: ['ddi'], describe: 'DIs from one output trace to the next' },
  cellX: { ...cell, legacy: ['cellx'], describe: 'Distance from one DI to the next, in metres or feet' },
  cellY: { ...cell, legacy: ['celly'], describe: 'Distance from one LI to the next' },
  cellPerStep: { type: 'flag', group: GRID, describe: '-cellx and -celly span a whole -ddi and -dli step' },

  radius: {
    type: 'number',
    legacy: ['tol'],
    above: 0,
    min: 1e-100,
    max: 1e100,
    keywords: ['auto'],
    value: 'DISTANCE',
    group: WEIGHTS,
    describe: 'Radius within which controls count; auto works one out',
    defaultText: ON_CARD,
  },
  minControls: {
    type: 'integer',
    legacy: ['num'],
    min: 1,
    default: 5,
    value: 'N',
    group: WEIGHTS,
    describe: 'Where the radius holds no control, it grows until it holds this many',
  },
  exponent: {
    type: 'number',
    legacy: ['exp'],
    min: -1e6,
    max: 1e6,
    value: 'P',
    group: WEIGHTS,
    describe: 'Power of the inverse distance',
    defaultText: '1',
  },
  cosine: { type: 'flag', legacy: ['C'], group: WEIGHTS, describe: 'Weight with a cosine bell; wins over -exp' },
  kernel: {
    type: 'text',
    value: 'NAME',
    group: WEIGHTS,
    describe: "inverse, cosine, shepard, or a plugin's weighting",
    defaultText: 'inverse',
  },
  velocityScale: {
    type: 'number',
    legacy: ['vs'],
    above: 0,
    max: 1e9,
    default: 100,
    value: 'PERCENT',
    group: WEIGHTS,
    describe: 'Scale the velocities',
  },

  tdfn: { type: 'flag', legacy: ['tdfn'], group: CARDS, describe: 'The input is cards; they are recognised anyway' },
  length: {
    type: 'number',
    legacy: ['e'],
    above: 0,
    value: 'TIME',
    group: CARDS,
    describe: "Trace length: the last sample's time or depth plus one interval",
  },
  outputInterval: {
    type: 'number',
    legacy: ['dt'],
    min: 0.001,
    max: 2e6,
    value: 'STEP',
    group: CARDS,
    describe: 'Sample interval, in ms or depth units',
  },
  ...pickOptions,

  firstRecordNumber: { ...index, legacy: ['rec1'], group: NUMBERING, describe: 'First RecNum', defaultText: 'the LI' },
  recordStep: { ...index, legacy: ['drec'], group: NUMBERING, describe: 'RecNum step after -rec1', defaultText: '1' },
  firstTraceNumber: { ...index, legacy: ['trc1'], group: NUMBERING, describe: 'First TrcNum', defaultText: 'the DI' },
  traceStep: { ...index, legacy: ['dtrc'], group: NUMBERING, describe: 'TrcNum step after -trc1', defaultText: '1' },

  crossValidate: {
    type: 'flag',
    describe: 'Write no traces, but list how far each control is from what the others predict, worst first',
  },
  threads: {
    type: 'integer',
    min: 1,
    max: 256,
    value: 'N',
    incidental: true,
    describe: 'Threads that compute',
    defaultText: 'the cores allowed, or fewer for a small job',
  },
  reference: { type: 'flag', describe: 'Use the plain float64 kernel, which is slow, to check the fast one' },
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
} as const satisfies Options;

export type Vi3dParameters = Values<typeof vi3dOptions>;

export default defineCommand({
  name: 'vi3d',
  legacyName: true,
  summary: 'Interpolate scattered velocity functions to a regular cube',
  description:
    'Gives each cell of an LI and DI grid the distance-weighted mean of the velocity functions within -tol of it. ' +
    'The functions are cards or traces, and a flag wins over the 1MC3D card. ' +
    'The output has a record for each LI and a trace for each DI.',
  examples: [
    ['usp vi3d -Npicks.tdfn -Ovel.usp -tdfn -e4004 -dt4', 'Grid cards down to 4000 ms, as their 1MC3D card says'],
    [
      'usp vi3d -Ncoarse.sgy -Ofine.sgy -minli1 -maxli380 -mindi1 -maxdi2160 -cellx12.5 -celly40 -tol auto',
      'Take a coarse cube to the processing grid',
    ],
    ['usp vi3d -Npicks.tdfn --cross-validate', 'Look for a mistyped pick, and compare radii and weightings'],
  ],
  options: vi3dOptions,

  async run(given, run) {
    const picture = await pictureFor(given, run);
    if (!picture) warnUnused(run, ['slice'], 'without --plot');
    const input = await readInput(given, run);
    try {
      const grid = chooseGrid(given, input, run);
      const weighting = chooseWeighting(given, input, grid, run);
      const job = createJob(input.controls, grid, weighting);
      const cube = given.crossValidate ? undefined : await createCube(given, input, grid, run);
      // Drawn first, so that a wrong --slice wastes no work.
      await picture?.save((await import('../src/programs/vi3d/picture')).controlsPage(job, input, cube, given, run));
      await (cube ? fillCube(cube, job, given, run) : crossValidate(job, input.header, given, run));
    } finally {
      input.close();
    }
  },
});
