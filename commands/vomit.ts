import { withHelp } from '../src/cli/options';
import { defineCommand } from '../src/cli/run';
import { fileOptions, pickOptions, reportOption, traceOptions } from '../src/cli/shared-options';
import { VOMIT_PARAMETERS } from '../src/programs/vomit/plan';
import { convertVelocities } from '../src/programs/vomit/vomit';

const CONVERSION = 'Conversion';
const SAMPLING = 'Sampling';
const type = { group: CONVERSION } as const;
const domain = { group: CONVERSION } as const;

const options = withHelp(VOMIT_PARAMETERS, {
  input: { ...fileOptions.input, describe: 'Velocity functions, as picks or traces' },
  output: { ...fileOptions.output, describe: 'The converted functions' },
  from: {
    legacy: ['fi'],
    value: 'FORMAT',
    describe: "Input format: vds3d, handvel, par, table, promax, qfile, velf, opendtect, usp, segy, su, or a plugin's",
    defaultText: 'found from the content',
  },
  to: {
    legacy: ['fo'],
    value: 'FORMAT',
    describe: 'Output format, from the same list',
    defaultText: "by the extension, else the input's; usp for picks with -osi",
  },

  inputType: {
    ...type,
    legacy: ['vin'],
    describe: 'Type of the input',
    defaultText: 'what it says, else rms in time and int in depth',
  },
  outputType: { ...type, legacy: ['vout'], describe: 'Type of the output', defaultText: "the input's" },
  inputDomain: { ...domain, legacy: ['sin'], describe: 'Axis of the input', defaultText: 'what it says, else time' },
  outputDomain: { ...domain, legacy: ['sout'], describe: 'Axis of the output', defaultText: "the input's" },
  dix: {
    group: CONVERSION,
    describe: "How interval velocities are found: by Dix's formula, or by a smooth inversion for noisy picks",
    defaultText: 'plain',
  },
  clip: { value: 'MIN,MAX', group: CONVERSION, describe: 'Bounds for the interval velocities, and so for the result' },
  lengthUnit: {
    group: CONVERSION,
    describe: 'Unit in which the output is labelled; no value is scaled',
    defaultText: 'what the input says or suggests',
  },

  outputInterval: {
    legacy: ['osi'],
    value: 'STEP',
    group: SAMPLING,
    describe: 'Output sample interval, in ms or depth units',
    defaultText: "the input's samples or picks",
  },
  outputSamples: {
    legacy: ['nsamp'],
    value: 'N',
    group: SAMPLING,
    describe: 'Samples in each output function',
    defaultText: "enough to reach the input's end",
  },

  ...pickOptions,
  ...reportOption,
  ...traceOptions,
});

export default defineCommand({
  name: 'vomit',
  legacyName: true,
  summary: 'Convert velocity functions between formats, types and domains',
  description:
    'Reads velocity functions as picks or traces and writes them as either. ' +
    "On the way it can convert among RMS, average and interval velocity, and between two-way time and depth, by Dix's " +
    'layers of constant velocity. It takes a subset of the flags of the FreeUSP program.',
  examples: [
    ['usp vomit -Npicks.tdfn -fivds3d -fousp -osi4 -nsamp1001 -Opicks.usp', 'A trace for each function'],
    ['usp vomit -Npicks.handvel -Opicks.csv -vout int', 'Dix interval velocities, as a table'],
    ['usp vomit -Nrms.sgy -Ovint.sgy -vout int -sout depth -osi10 -nsamp501', 'An RMS cube to a depth model'],
  ],
  options,

  async run(given, run) {
    await convertVelocities(() => run.files.open(given.input), run.output(given.output), given, run);
  },
});
