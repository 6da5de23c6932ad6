import type { Options } from '../src/cli/options';
import { defineCommand } from '../src/cli/run';
import { fileOptions, reportOption, threadsOption, traceOptions } from '../src/cli/shared-options';
import { resampleTraces } from '../src/programs/gentrp/gentrp';

const { min, max } = traceOptions.interval;

const options = {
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
  linear: {
    type: 'flag',
    legacy: ['L'],
    describe: 'Interpolate linearly, with no filter; interval velocities keep their travel times',
  },
  sinc: { type: 'flag', legacy: ['S'], describe: 'Interpolate with a windowed sinc' },
  kernel: {
    type: 'text',
    value: 'NAME',
    describe: "The interpolator by name: spline, linear, sinc or a plugin's",
    defaultText: 'linear for a file marked as velocities, else sinc',
  },
  noPrefilter: {
    type: 'flag',
    legacy: ['noprefilter'],
    describe: 'Leave out the anti-alias filter, and the blocking of interval velocities',
  },
  ...threadsOption,
  ...reportOption,
  ...traceOptions,
} as const satisfies Options;

export default defineCommand({
  name: 'gentrp',
  legacyName: true,
  summary: 'Resample traces to another interval',
  description:
    'Interpolates each trace with a cubic spline, straight lines or a windowed sinc, from its first sample to its last. ' +
    'Going to a longer interval, the spline and the sinc first filter out the frequencies that would alias. ' +
    'Interval velocities are blocked instead, which keeps their travel times.',
  examples: [
    ['usp gentrp -Ncoarse.usp -Ofine.usp -i64 -s8 -C', 'A velocity cube from 64 ms to 8 ms, with a spline'],
    ['usp gentrp -Nshots.sgy -Oshots-8ms.sgy -s8', 'Seismic data to 8 ms, with the anti-alias filter'],
  ],
  options,

  async run(given, run) {
    await resampleTraces(run.traces(given.input), run.output(given.output), given, run);
  },
});
