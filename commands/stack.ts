import { conditioningOptions, moveoutOptions } from '../src/cli/moveout-options';
import { withHelp } from '../src/cli/options';
import { defineCommand } from '../src/cli/run';
import { fileOptions, reportOption, shardOption, threadsOption, traceOptions } from '../src/cli/shared-options';
import { openVelocity, velocityOptions } from '../src/cli/velocity-options';
import { STACK_PARAMETERS, stackTraces } from '../src/programs/stack/stack';

export default defineCommand({
  name: 'stack',
  summary: 'Sum each CDP or 3D bin, with moveout on the way',
  description:
    'Makes one trace of each CDP or bin, with its numbers, coordinates and fold. Each sample is the mean of the traces ' +
    'that are live there. The traces may be in any order, and dead and auxiliary ones stay out.',
  examples: [
    ['usp stack -Nshots.sgy --velocity picks.csv -Ostack.sgy', 'From shots to a stack, with no sort first'],
    ['usp stack -Nflat.sgy --agc 500 -Ostack.sgy', 'Gathers that have been corrected already'],
  ],
  options: withHelp(STACK_PARAMETERS, {
    ...fileOptions,
    ...velocityOptions,
    velocity: { ...velocityOptions.velocity, required: false, defaultText: 'no moveout' },
    ...moveoutOptions,
    ...conditioningOptions,
    ...threadsOption,
    ...shardOption,
    ...reportOption,
    ...traceOptions,
  }),

  async run(given, run) {
    const { velocity } = given;
    const velocities = velocity === undefined ? undefined : await openVelocity({ ...given, velocity }, run);
    await stackTraces(
      await run.readWhole(await run.files.open(given.input)),
      velocities,
      run.output(given.output),
      given,
      run,
    );
  },
});
