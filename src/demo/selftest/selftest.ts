import type { Run } from '../../cli/run';
import { UspError } from '../../core/errors';
import { printable } from '../../core/text';
import { VERSION } from '../../core/version';
import { isStandalone } from '../../node/self';
import { CHECKS } from './checks';
import { Workbench } from './workbench';

export async function runSelftest(run: Run): Promise<void> {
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
}
