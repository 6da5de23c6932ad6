import { defineCommand } from '../src/cli/options';
import { UspError } from '../src/core/errors';
import { printable } from '../src/core/text';
import { VERSION } from '../src/core/version';
import { isStandalone } from '../src/node/self';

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
    const [{ CHECKS }, { Workbench }] = await Promise.all([
      import('../src/demo/selftest/checks'),
      import('../src/demo/selftest/workbench'),
    ]);
    const nameWidth = Math.max(...CHECKS.map(({ name }) => name.length));
    const screen = await run.files.create(undefined, 'text');
    // A reader that has gone must not turn a failure into a quiet exit 0.
    const say = (text: string): Promise<void> => screen.write(Buffer.from(`${printable(text)}\n`)).catch(() => {});
    const kind = isStandalone() ? 'standalone' : 'package';
    const bench = new Workbench(run.registry.pluginFiles);
    let failed = 0;
    try {
      await say(`usp ${VERSION} (${kind}), Node ${process.versions.node}, ${process.platform}-${process.arch}`);
      for (const { name, check } of CHECKS) {
        const line = (verdict: string, text: string): Promise<void> =>
          say(`${verdict.padEnd(4)}  ${name.padEnd(nameWidth)}  ${text.replaceAll('\n', '\n      ')}`);
        try {
          await line('ok', await check(bench));
        } catch (error) {
          failed++;
          await line('FAIL', (error as Error).message);
        }
      }
    } finally {
      bench.remove();
    }
    run.report.counts = { passed: CHECKS.length - failed, failed };
    await say(`${CHECKS.length - failed} passed, ${failed} failed`);
    if (failed === 0) return;
    // A failed run would empty a file that `>` opened, and here that file is the evidence.
    await run.files.commit().catch(() => {});
    throw new UspError(`${failed} of ${CHECKS.length} checks failed`, {
      hint: 'Do not process data with this install until the cause is found.',
    });
  },
});
