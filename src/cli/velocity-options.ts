// Options of the commands that take --velocity.
import { parseNumber } from '../core/numbers';
import { readVelocities, Velocities, VELOCITY_PARAMETERS, type VelocityParameters } from '../services/velocities';
import { withHelp } from './options';
import type { Run } from './run';
import { pickOptions } from './shared-options';

const group = 'Velocities';

export const velocityOptions = withHelp(VELOCITY_PARAMETERS, {
  velocity: {
    type: 'path',
    orNumber: true,
    required: true,
    value: 'FILE|NUMBER',
    group,
    describe: 'A cube, a line, picks in any format, a table of layers, or one velocity',
  },
  velocityType: {
    group,
    describe: 'Type of the velocities',
    defaultText: 'what the file says, else rms in time and int in depth',
  },
  velocityDomain: { group, describe: 'Axis of the velocities', defaultText: 'what the file says, else time' },
  velocityUnit: {
    group,
    describe: 'They are in this unit a second',
    defaultText: 'what the file says or its values suggest',
  },
  matchBy: {
    group,
    describe: 'How the two inputs are laid on each other',
    defaultText: 'line numbers, unless the coordinates contradict them',
  },
  dix: {
    group,
    describe: "How interval velocities are found: by Dix's formula, or by a smooth inversion for noisy picks",
    defaultText: 'plain',
  },
  clip: { value: 'MIN,MAX', group, describe: 'Bounds for the interval velocities' },
  ...pickOptions,
});

export async function openVelocity(given: VelocityParameters & { velocity: string }, run: Run): Promise<Velocities> {
  const number = parseNumber(given.velocity);
  return Velocities.open(
    number ?? (await readVelocities(await run.files.open(given.velocity), given, run)),
    given,
    run,
  );
}
