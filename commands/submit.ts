import { defineCommand } from '../src/cli/run';
import { submitOptions } from '../src/slurm/options';

export default defineCommand({
  name: 'submit',
  summary: 'Spread a job over a Slurm cluster',
  description:
    'Submits the command after -- as an array of shards, and a join that waits for them. ' +
    'Its input and output must be files on a disk that the nodes share. ' +
    'Submitting it again redoes only the shards that are missing or stale.',
  examples: [
    [
      'usp submit --shards 40 -p seismic -t 30 --wait -- vi3d -Npicks.tdfn -Ovel.sgy -e8004 -dt4',
      'Forty shards of at most 30 minutes each',
    ],
    ['usp submit --shards 8 --dry-run -- miror -Nshots.sgy -Opadded.sgy -n5', 'See the scripts first'],
  ],
  options: submitOptions,

  async run(given, run) {
    const { submit } = await import('../src/slurm/submit');
    await submit(given, run);
  },
});
