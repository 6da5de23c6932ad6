import { defineCommand, type Options, type Values } from '../src/cli/options';
import { fileOptions, pickOptions, reportOption, traceOptions } from '../src/cli/shared-options';
import { UspError } from '../src/core/errors';
import { MAX_SAMPLES } from '../src/core/limits';
import { DOMAINS, VELOCITY_TYPES } from '../src/geophysics/velocity/layers';
import { fromPicks } from '../src/programs/vomit/from-picks';
import { fromTraces } from '../src/programs/vomit/from-traces';
import { inputFormat } from '../src/programs/vomit/plan';
import { isTextSource, readDeck } from '../src/streams/text';

const [CONVERSION, SAMPLING] = ['Conversion', 'Sampling'];
const type = { type: 'text', choices: VELOCITY_TYPES, group: CONVERSION } as const;
const domain = { type: 'text', choices: DOMAINS, group: CONVERSION } as const;

const options = {
  input: { ...fileOptions.input, describe: 'Velocity functions, as picks or traces' },
  output: { ...fileOptions.output, describe: 'The converted functions' },
  from: {
    type: 'text',
    legacy: ['fi'],
    value: 'FORMAT',
    describe: "Input format: vds3d, handvel, par, table, usp, segy, su, or a plugin's",
    defaultText: 'found from the content',
  },
  to: {
    type: 'text',
    legacy: ['fo'],
    value: 'FORMAT',
    describe: 'Output format, from the same list',
    defaultText: "by the extension, else the input's; usp for picks with -osi",
  },

  inputType: { ...type, legacy: ['vin'], describe: 'Type of the input', defaultText: 'what it says, else rms' },
  outputType: { ...type, legacy: ['vout'], describe: 'Type of the output', defaultText: "the input's" },
  inputDomain: { ...domain, legacy: ['sin'], describe: 'Axis of the input', defaultText: 'what it says, else time' },
  outputDomain: { ...domain, legacy: ['sout'], describe: 'Axis of the output', defaultText: "the input's" },
  lengthUnit: {
    type: 'text',
    choices: ['m', 'ft'],
    group: CONVERSION,
    describe: 'Unit in which the output is labelled; no value is scaled',
    defaultText: 'what the input says or suggests',
  },

  outputInterval: {
    type: 'number',
    legacy: ['osi'],
    min: 0.001,
    max: 2e6,
    value: 'STEP',
    group: SAMPLING,
    describe: 'Output sample interval, in ms or depth units',
    defaultText: "the input's samples or picks",
  },
  outputSamples: {
    type: 'integer',
    legacy: ['nsamp'],
    min: 1,
    max: MAX_SAMPLES,
    value: 'N',
    group: SAMPLING,
    describe: 'Samples in each output function',
    defaultText: "enough to reach the input's end",
  },

  ...pickOptions,
  ...reportOption,
  ...traceOptions,
} as const satisfies Options;

export type VomitParameters = Values<typeof options>;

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
    const format = inputFormat(given, run);
    const source = await run.files.open(given.input);
    const text = await isTextSource(source);
    if (text && format?.codec) {
      throw new UspError(`it is a text file, not ${format.codec.name} traces`, {
        where: source.name,
        hint: 'Leave out -fi to have the format found; lists of tnmo= and vnmo= are -fi par.',
      });
    }
    if (text || format?.parser) await fromPicks(await readDeck(source), format?.parser && format, given, run);
    else await fromTraces(await run.openTraces(source, format?.codec?.name), given, run);
  },
});
