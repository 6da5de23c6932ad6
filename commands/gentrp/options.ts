import type { Options, Values } from '../../src/command/options';
import { fileOptions, reportOption, traceOptions } from '../../src/command/shared-options';

const { min, max } = traceOptions.interval;

export const options = {
  ...fileOptions,
  inputInterval: {
    type: 'number',
    legacy: ['i'],
    min: 0,
    max,
    value: 'STEP',
    describe: "The input's sample interval, in ms or depth units",
    defaultText: "the header's",
  },
  outputInterval: {
    type: 'number',
    legacy: ['s'],
    min,
    max,
    required: true,
    value: 'STEP',
    describe: "The output's sample interval, in the same units",
  },
  spline: { type: 'flag', legacy: ['C'], describe: 'Interpolate with a cubic spline' },
  linear: { type: 'flag', legacy: ['L'], describe: 'Interpolate linearly' },
  sinc: { type: 'flag', legacy: ['S'], describe: 'Interpolate with a windowed sinc' },
  kernel: {
    type: 'text',
    value: 'NAME',
    describe: "The interpolator by name: spline, linear, sinc or a plugin's",
    defaultText: 'sinc',
  },
  noPrefilter: {
    type: 'flag',
    legacy: ['noprefilter'],
    describe: 'Leave out the anti-alias filter when going to a longer interval',
  },
  ...reportOption,
  ...traceOptions,
} as const satisfies Options;

export type GentrpParameters = Values<typeof options>;
