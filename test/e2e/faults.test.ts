import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  linkSync,
  lstatSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { IDLE } from '../support/idle';
import { expectError, workspace } from '../support/run';
import { buildSegy, buildUsp, readUsp } from '../support/traces';

const { ok, usp, sh, path, dir, env } = workspace();
const SMALL = buildUsp();
const LARGE = buildUsp({ records: 10, samples: 50000 });
const temporaries = () => readdirSync(dir).filter((name) => name.endsWith('.tmp'));
const text = (name) => readFileSync(path(name), 'latin1');

beforeEach(() => {
  for (const name of readdirSync(dir)) rmSync(path(name), { recursive: true });
  writeFileSync(path('small.usp'), SMALL);
  writeFileSync(path('large.usp'), LARGE);
  writeFileSync(path('out.usp'), 'earlier');
});

test.each(['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGXCPU', 'SIGUSR2', 'SIGKILL'] as const)(
  '%s leaves the earlier output',
  async (signal) => {
    const child = spawn('sh', ['-c', 'ulimit -c 0; exec usp miror -n2 -Oout.usp'], { cwd: dir, env });
    child.stdin.on('error', () => {}).write(LARGE.subarray(0, -1000));
    while (!temporaries().some((name) => statSync(path(name)).size > 0)) await sleep(10);
    child.kill(signal);
    expect(await once(child, 'exit')).toEqual([null, signal]);
    expect(text('out.usp')).toBe('earlier');
    expect(temporaries()).toHaveLength(signal === 'SIGKILL' ? 1 : 0);
  },
);

test('a write that fails, or a pipe that ends early, leaves the earlier output', () => {
  expectError(sh('ulimit -f 1000; usp convert -Nlarge.usp -Oout.usp'), 1, 'out.usp: cannot write it');
  expectError(sh('head -c 5000000 large.usp | usp miror -Oout.usp'), 1, 'ends inside trace 25');
  expectError(sh('head -c 5408028 large.usp | usp miror -Oout.usp --report run.json'), 1, 'promises 30 traces');
  expect([text('out.usp'), readdirSync(dir).length]).toEqual(['earlier', 3]);
});

test('a full disk is named', () => {
  expectError(
    usp(['convert', '-Nlarge.usp', process.platform === 'linux' ? '-O/dev/full' : '-O/']),
    1,
    /disk is full|is a folder/,
  );
});

test('a failure upstream fails the next program too, even in a format with no count', () => {
  const result = sh(
    'head -c 5408028 large.usp | usp convert --format su | usp convert -Oout.usp; exit ${PIPESTATUS[2]}',
  );
  expectError(result, 1, 'ends inside trace');
  expect(text('out.usp')).toBe('earlier');
});

test('a failed run leaves nothing in a file that the shell opened', () => {
  expect(sh('head -c 5000000 large.usp | usp convert --format segy > half.sgy').status).toBe(1);
  expect(text('half.sgy')).toBe('');
});

test('an output that cannot fit the disk is refused before writing', () => {
  writeFileSync(path('promise.usp'), buildUsp({ records: 10, samples: 50000, line: { NumRec: 2e9 } }));
  expectError(sh('cat promise.usp | usp convert -Oout.usp'), 1, 'the output needs 1.2 PB');
  expect(temporaries()).toEqual([]);
});

test('the input is never the output, by any route', () => {
  symlinkSync('small.usp', path('soft.usp'));
  linkSync(path('small.usp'), path('hard.usp'));
  for (const rest of [
    '-Nsmall.usp -Osmall.usp',
    '-Nsmall.usp -Osoft.usp',
    '-Nsoft.usp -Ohard.usp',
    '-Osmall.usp < small.usp',
    '-Nsmall.usp >> small.usp',
    '-Nsmall.usp -Oout.usp --report small.usp',
  ]) {
    expectError(sh(`usp miror ${rest}`), 2, 'never overwritten');
  }
  expectError(sh('usp miror -Nsmall.usp -Oout.usp --report ./out.usp'), 2, 'two outputs');
  expect(readFileSync(path('small.usp'))).toEqual(SMALL);
});

test("a link's target is written, and a replaced file keeps its mode", () => {
  chmodSync(path('out.usp'), 0o640);
  symlinkSync('out.usp', path('link.usp'));
  symlinkSync('new.usp', path('dangling.usp'));
  for (const name of ['link.usp', 'dangling.usp']) {
    ok(['convert', '-Nsmall.usp', '-O', name]);
    expect(lstatSync(path(name)).isSymbolicLink()).toBe(true);
  }
  for (const name of ['out.usp', 'new.usp']) expect(readUsp(readFileSync(path(name))).traces).toHaveLength(6);
  expect(statSync(path('out.usp')).mode & 0o777).toBe(0o640);
});

test('FIFOs and devices are written straight through, and read', () => {
  const result = sh(
    'mkfifo fifo; usp convert -Nlarge.usp -Ofifo & usp convert -Nfifo -Oout.usp && wait $! && usp convert -Nsmall.usp -O/dev/null',
  );
  expect(result.status).toBe(0);
  expect([statSync(path('fifo')).isFIFO(), statSync('/dev/null').isCharacterDevice()]).toEqual([true, true]);
  expect(readFileSync(path('out.usp')).subarray(-6e6).equals(LARGE.subarray(-6e6))).toBe(true);
});

test('slow and non-blocking pipes work', () => {
  // Node makes a pipe non-blocking when it opens it as a stream, and a kill keeps it from undoing that.
  const unblock = (stream) => `node -e 'process.${stream}; process.kill(process.pid, 9)' 2>/dev/null`;
  const feed =
    '(head -c 3 large.usp; idle; head -c 2000 large.usp | tail -c +4; idle; touch fed; tail -c +2001 large.usp)';
  const reader = '(until [ -e fed ]; do sleep 0.01; done; idle; cat > out.usp)';
  const result = sh(
    `${IDLE} ${feed} | (${unblock('stdin')}; ${unblock('stdout')}; noted usp convert --byte-order big) | ${reader}`,
  );
  expect(result.status).toBe(0);
  expect(readFileSync(path('out.usp')).subarray(-6e6).equals(LARGE.subarray(-6e6))).toBe(true);
});

test('a closed pipe ends quietly', () => {
  expect(sh('usp miror -Nlarge.usp | head -c 10 > /dev/null')).toMatchObject({ status: 0, stderr: '' });
});

test('a long SEG-Y pipe gets true USP counts on a pipe', () => {
  const { line, traces } = readUsp(
    ok(['convert', '--format', 'usp'], buildSegy({ traces: 30, samples: 50000 })).stdout,
  );
  expect([line.NumRec, line.NumTrc, traces.length]).toEqual([10, 3, 30]);
});

test('a missing folder is named', () => {
  expectError(
    usp(['convert', '-Nsmall.usp', '-Onowhere/out.usp']),
    1,
    'nowhere/out.usp: cannot create it: no such file or folder',
  );
});
