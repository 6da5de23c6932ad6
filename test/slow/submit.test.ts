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

describe('with stand-ins for sbatch, squeue and scancel', () => {
  const write = (name, text) => writeFileSync(path(name), text, { mode: 0o755 });
  const calls = () => readFileSync(path('sbatch-calls'), 'utf8').split('\n').filter(Boolean);
  let output = 0;
  const submit = (...flags) => usp(['submit', '--shards=2', ...flags, '--', ...jobs.miror, `-Oq${output}.usp`]);
  /** The first submission's array is job 1, and its join job 2. */
  const queue = (first, second, name = 'usp-miror') =>
    write('queue', `1_1|${first}|None|${name}\n1_2|${second}|None|${name}\n2|PENDING|Dependency|usp-miror-join\n`);

  beforeEach(() => {
    output++;
    for (const name of ['sbatch-calls', 'queue', 'folders', 'cancelled']) write(name, '');
    write('count', '0');
    write('tools/sbatch', '#!/bin/sh\necho "$@" >> sbatch-calls; n=$(($(cat count) + 1)); echo $n > count; echo $n');
    write('tools/squeue', '#!/bin/sh\ncase "$*" in *%Z*) cat folders ;; *) cat queue ;; esac');
    write('tools/scancel', '#!/bin/sh\necho "$@" >> cancelled');
  });

  test('new options for shards that are waiting name the way to cancel', () => {
    submit('-c64');
    queue('PENDING', 'PENDING');
    expect(submit('-c64')).toMatchObject({ status: 0, stderr: expect.stringMatching(/note: this job is already/) });
    expectError(submit('-c1'), 1, '--cpus-per-task=64', 'scancel 1 ');
    expect(calls()).toHaveLength(2);
  });

  test('new options go to a shard that has failed, and to the join', () => {
    submit('--mem=1G');
    queue('OUT_OF_MEMORY', 'RUNNING');
    expect(submit('--mem=8G')).toMatchObject({ status: 0, stderr: expect.stringMatching(/warning.*scancel 1 /) });
    expect(calls().slice(2)).toEqual([
      expect.stringMatching('--array=1 --mem=8G'),
      expect.stringMatching(/--mem=8G .*join.sh/),
    ]);
  });

  test("a refusal is given in sbatch's words", () => {
    write('tools/sbatch', '#!/bin/sh\necho "sbatch: error: Requested node configuration is not available" >&2; exit 1');
    const result = submit('--mem=64G');
    expectError(result, 1, 'node configuration is not available');
    expect(result.stderr).not.toMatch('not set up');
  });

  test.each([
    ['pre-empted', 'COMPLETING', 'usp-miror'],
    ['renamed', 'PENDING', 'other'],
  ])('a %s shard is not queued twice', (_, state, name) => {
    submit();
    queue(state, 'RUNNING', name);
    write('folders', `1_1|${path(`q${output}.usp.shards`)}\n`);
    expect(submit().status).toBe(0);
    expect(calls()).toHaveLength(2);
  });

  test("another's job that has been given the same number is left alone", () => {
    submit();
    write('queue', '1_1|RUNNING|None|theirs\n2|PENDING|None|theirs\n');
    write('folders', '1_1|/\n2|/\n');
    expect(submit().stderr).toMatch('submitted shards 1-2');
    expect(readFileSync(path('cancelled'), 'utf8')).toBe('');
  });

  test.each([['--sbatch=--quiet'], ['--sbatch=-vQ'], ['--sbatch=--job=x'], ['--mem=1G', '--mem-per-cpu=1G']])(
    '%s is refused before anything is queued',
    (...flags) => {
      expectError(submit(...flags), 2, /usp submit controls|only one of/);
      expect(calls()).toEqual([]);
    },
  );

  test("the join's own memory replaces the shards'", () => {
    submit('--mem=4G', '--join-sbatch=--mem-per-cpu=1G');
    expect(calls().map((call) => call.match(/--mem\S*/g))).toEqual([['--mem=4G'], ['--mem-per-cpu=1G']]);
  });
});
