import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, workspace } from '../support/run';
import { buildSegy, readUsp, sampleAt } from '../support/traces';

const { ok, path } = workspace();

test('the command in docs/contributing.md works', () => {
  const [, source] = /```ts\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/contributing.md'), 'utf8'))!;
  const input = `${source.replace('export default', 'const gain =')}\nexport default (registry) => registry.add('command', gain);`;
  const flags = ['--bundle', '--loader=ts', '--platform=node', `--outfile=${path('gain.js')}`];
  const built = spawnSync(join(ROOT, 'node_modules/.bin/esbuild'), flags, { cwd: join(ROOT, 'commands'), input });
  expect(built.status).toBe(0);
  const shots = buildSegy({ format: 1, traces: 5 });
  const { traces, history } = readUsp(ok(['--plugin=gain.js', 'gain', '-g2', '--format=usp'], shots).stdout);
  expect(traces[4].samples[3]).toBe(2 * sampleAt(4, 3));
  expect(history).toContain('gain');
});
