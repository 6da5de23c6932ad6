// What can be checked without Slurm; test/cluster has the rest.
import { chmodSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { arrayLimitIn, arraysFor } from '../../src/slurm/slurm';
import { expectSameFile, jobsOn, sample } from '../support/jobs';
import { expectError, workspace } from '../support/run';

const { ok, usp, sh, path, env } = workspace();
const jobs = jobsOn(sample('shots.sgy'), 'cube.usp');

// No real sbatch is within reach of these tests.
mkdirSync(path('tools'));
for (const tool of ['bash', 'sh', 'cat', 'mkdir', 'rm'])
  symlinkSync(sh(`command -v ${tool}`).text.trim(), path(`tools/${tool}`));
env.PATH = path('tools');

test('without Slurm it says so, points to --shard and writes nothing', () => {
  expectError(
    usp(['submit', '--shards=2', '--', ...jobs.miror, '-Oa.usp']),
    1,
    /Slurm is not available/,
    '--shard K/N',
  );
  expect(existsSync(path('a.usp.shards'))).toBe(false);
});

test('--dry-run prints scripts that do the job, with every argument intact', () => {
  const cards = `# it's "$HOME" \`id\`\nEND\n${readFileSync(sample('salt.cards'), 'utf8')}`.replace('END', '#END');
  const job = ['mxcvel', '-M', sample('salt.mxc'), `-mxcvel.crd${cards}`];
  const output = `a "b" $c 'd'.sgy`;
  const { text } = ok([
    'submit',
    '--shards=3',
    '-p',
    'big',
    '--sbatch=--nice=5',
    '--dry-run',
    '--',
    ...job,
    '-O',
    output,
  ]);
  expect(existsSync(path(`${output}.shards`))).toBe(false);

  // Runs each script at once, an array's for each of its three indexes.
  writeFileSync(
    path('tools/sbatch'),
    `#!/bin/sh
     echo "$@" >> calls
     for script; do :; done
     case "$*" in *--array=1-3*) for k in 1 2 3; do SLURM_ARRAY_TASK_ID=$k sh "$script"; done ;; *) sh "$script" ;; esac
     echo '77;cluster'`,
  );
  chmodSync(path('tools/sbatch'), 0o755);
  expect(sh(text, 'sh').status).toBe(0);
  const [array, join] = readFileSync(path('calls'), 'utf8').split('\n');
  expect(array).toMatch(/--array=1-3 --partition=big --nice=5 /);
  expect(join).toMatch(/--dependency=afterok:77 --kill-on-invalid-dep=yes --partition=big/);
  ok([...job, '-Osingle.sgy']);
  expectSameFile(path(output), path('single.sgy'));
});

test.each([
  [['miror', '-Ox.usp'], /cannot read a pipe/],
  [jobs.miror, /cannot write to a pipe/],
  [['scan', '-Nx'], /scan cannot be run in shards/],
  [['mirror'], /miror/],
  [[...jobs.miror, '-Ox.usp', '-q'], /-q/],
  [[...jobs.miror, '-Ox.usp', '--shard=1/2'], /its own --shard/],
  [[...jobs.miror, '-Ox.usp', '--plot=x.png'], /same --plot file/],
  [[...jobs.miror, '-Oback\\slash.usp'], /backslash[^]*--shard-folder/],
])('%j is refused before it reaches the queue', (job, pattern) => {
  expectError(usp(['submit', '--shards=2', '--dry-run', '--', ...job]), 2, pattern);
});

test('arrays keep within MaxArraySize and max_array_tasks', () => {
  const limits = ['', 'MaxArraySize = 5', 'MaxArraySize = 50\nSchedulerParameters = defer,max_array_tasks=7'];
  expect(limits.map(arrayLimitIn)).toEqual([1000, 4, 7]);
  expect(arraysFor([1, 4, 5, 12], 4)).toEqual([
    { offset: 0, indexes: [1, 4] },
    { offset: 4, indexes: [1] },
    { offset: 8, indexes: [4] },
  ]);
});
