import type { Options, Values } from '../../src/command/options';
import { pickOptions } from '../../src/command/pick-input';
import { fileOptions, reportOption, traceOptions } from '../../src/command/shared-options';
import { MAX_SAMPLES } from '../../src/limits';
import { DOMAINS, VELOCITY_TYPES } from '../../src/velocity/layers';

const [CONVERSION, SAMPLING] = ['Conversion', 'Sampling'];
const type = { type: 'text', choices: VELOCITY_TYPES, group: CONVERSION } as const;
const domain = { type: 'text', choices: DOMAINS, group: CONVERSION } as const;

export const options = {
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
