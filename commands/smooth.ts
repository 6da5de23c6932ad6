import { withHelp } from '../src/cli/options';
import { defineCommand } from '../src/cli/run';
import { fileOptions, reportOption, traceOptions } from '../src/cli/shared-options';
import { SMOOTH_PARAMETERS, smoothField } from '../src/programs/smooth/smooth';

const FOUND = 'from the coordinates, else the line header';

export default defineCommand({
  name: 'smooth',
  summary: 'Smooth a 2D or 3D velocity field, so that travel times and depths are kept',
  description:
    'Applies a Gaussian along every axis: to slowness in depth, and to velocity in time. ' +
    'Interval velocities then keep the time and the depth of whatever lies below a smoothed contrast. ' +
    'The water, or a given velocity such as that of salt, can be kept unchanged and out of its neighbours. ' +
    'A wide Gaussian takes no longer than a narrow one.',
  examples: [
    ['usp smooth -Nmodel.sgy -Ostart.sgy --horizontal 300 --vertical 100', 'A smooth starting model'],
    [
      'usp smooth -Nsalt.usp -Osmooth.usp --horizontal 300 --vertical 100 --keep-water --keep 4478',
      'The sediments alone',
    ],
  ],
  options: {
    ...fileOptions,
    ...withHelp(SMOOTH_PARAMETERS, {
      horizontal: {
        value: 'DISTANCE',
        describe: "The Gaussian's standard deviation across the traces and the lines",
        defaultText: '0',
      },
      vertical: {
        value: 'DISTANCE',
        describe: 'Its standard deviation down the traces, in depth units or ms',
        defaultText: '0',
      },
      keepWater: { describe: 'Leave the water at the top of each trace unchanged and unmixed' },
      keep: { value: 'V|LOW:HIGH', describe: 'Leave this velocity, or this range of them, unchanged and unmixed' },
      dx: { value: 'DISTANCE', describe: 'Distance from trace to trace', defaultText: FOUND },
      dy: { value: 'DISTANCE', describe: "Distance from one of a cube's lines to the next", defaultText: FOUND },
    }),
    ...reportOption,
    ...traceOptions,
  },

  async run(given, run) {
    await smoothField(run.traces(given.input), run.output(given.output), given, run);
  },
});
