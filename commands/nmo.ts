import { moveoutOptions } from '../src/cli/moveout-options';
import { withHelp } from '../src/cli/options';
import { defineCommand } from '../src/cli/run';
import { fileOptions, reportOption, shardOption, threadsOption, traceOptions } from '../src/cli/shared-options';
import { openVelocity, velocityOptions } from '../src/cli/velocity-options';
import { applyMoveout, NMO_PARAMETERS } from '../src/programs/nmo/nmo';

export default defineCommand({
  name: 'nmo',
  summary: 'Apply normal moveout, or remove it',
  description:
    'Moves each sample to its zero-offset time, along the hyperbola of the RMS velocity at its place, and mutes what that ' +
    'stretches too far. The traces may be in any order.',
  examples: [
    ['usp nmo -Ngathers.sgy --velocity picks.csv -Oflat.sgy', 'Flatten the gathers'],
    ['usp nmo -Nflat.sgy --velocity picks.csv --inverse -Ogathers.sgy', 'Put the moveout back'],
  ],
  options: withHelp(NMO_PARAMETERS, {
    ...fileOptions,
    ...velocityOptions,
    inverse: { group: 'Moveout', describe: 'Remove the correction, to give the recorded times again' },
    ...moveoutOptions,
    ...threadsOption,
    ...shardOption,
    ...reportOption,
    ...traceOptions,
  }),

  async run(given, run) {
    const velocities = await openVelocity(given, run);
    await applyMoveout(await run.openTraces(given.input), velocities, run.output(given.output), given, run);
  },
});
