import { defineCommand } from '../src/cli/run';

export default defineCommand({
  name: 'selftest',
  summary: 'Check that this install computes the right values',
  description:
    'Runs each program on a little generated data and compares its headers and samples with values worked out from ' +
    'the formulas. It takes a few seconds, works in a folder under TMPDIR that it removes, and exits with 0 if ' +
    'every check passes and 1 if not.',
  examples: [['usp selftest', 'Try a new install, or gate a CI job']],
  options: {},

  async run(_, run) {
    await (await import('../src/demo/selftest/selftest')).runSelftest(run);
  },
});
