import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { CSH_ARGUMENTS, CSH_JOBS, SYNOPSIS } from '../support/csh-jobs';
import { mxcText, rectangle } from '../support/models';
import { expectError, USP, workspace } from '../support/run';
import { readUsp } from '../support/traces';

const { usp, sh, path, env, dir } = workspace();
mkdirSync(path('tmp'));
Object.assign(env, { XDG_CACHE_HOME: path('cache'), TMPDIR: path('tmp') });

function start(job, ...args) {
  writeFileSync(path('a.job'), job);
  return usp(['startjob', 'a.job', ...args], 'typed in\n');
}

describe("mxcvel's synopsis", () => {
  beforeAll(() => writeFileSync(path('one.mxc'), mxcText({ regions: [rectangle(0, 0, 1000, 500)] })));
  const forSh = `#!/bin/sh\n# Modèle\nbase=2500\n${SYNOPSIS}`;
  const forCsh = `#!/bin/csh -f\nset base = 2500\n${SYNOPSIS}`;
  const backslashed = (job) => job.replace(/^( +STARTX| +[01] |VELO).*/gm, '$&\\');

  test.each([
    ['sh', forSh],
    ['csh', forCsh],
    ['csh, by way of sh', forCsh, '--shell=sh'],
    ['csh, with no #! line', forCsh.replace(/.*\n/, '')],
    ['csh, with a backslash on every card', backslashed(forCsh)],
    ['sh, with those backslashes', backslashed(forSh)],
    ['a ksh that is not there', forSh.replace('/bin/sh', '/old/bin/pdksh')],
    ["the manual's indentation", forSh.replace(/^/gm, '     ')],
    ['CRLF, a byte-order mark and Ctrl-Z', `\ufeff${forSh.replaceAll('\n', '\r\n')}\x1a`],
    ['CR alone', forCsh.replaceAll('\n', '\r')],
    ['UTF-16', Buffer.from(`\ufeff${forSh}`, 'utf16le')],
    ['Latin-1', Buffer.from(forSh, 'latin1')],
    ['lines padded to 80 columns', forSh.replace(/.+/g, (line) => line.padEnd(80))],
    ['a blank line after each line', `\n${forCsh.replaceAll('\n', '\n\n')}`],
    ['no last newline', forCsh.replace(/\n#\.\.\..*\n/, '')],
  ])('%s', (_, job, ...args) => {
    rmSync(path('field.usp'), { force: true });
    expect(start(job, ...args).status).toBe(0);
    expect(readUsp(readFileSync(path('field.usp'))).traces[1].samples).toEqual([1500, 2000, 2500]);
  });
});

test.each(['\n', '\r\n'])('a job keeps its name, arguments, input and status, with %j', (newline) => {
  const job = ['#!/bin/sh -e', 'echo "$0" "$@"', 'cat', 'sh -c "exit 7"', 'echo never', ''].join(newline);
  expect(start(job, '--', 'a b', '-V')).toMatchObject({ text: 'a.job a b -V\ntyped in\n', status: 7, stderr: '' });
});

test("a program's fault is the job's, and a job killed by a signal gives 128 and its number", () => {
  expectError(start('mapextract -Na.usp'), 2, 'usp mapextract: -val is required');
  expect(start('kill -KILL $$').status).toBe(137);
});

test('a backslash before a blank line and a new command ends the command, as it does in sh', () => {
  expect(start('echo a \\\n\necho b\n').text).toBe('a\nb\n');
});

test('a job in another language is run by the program that it names', () => {
  expect(start('#!/usr/bin/env node\r\nconsole.log(process.argv[2])\r\n', 'hello').text).toBe('hello\n');
});

test('a step left in the background still finds the programs', () => {
  expect(start('(while kill -0 $PPID 2>/dev/null; do sleep 0.1; done; catpat miror) &').text).toMatch('miror -N');
});

test('with no cache folder, the names go into a temporary one', () => {
  writeFileSync(path('a.job'), 'command -v vi3d\n');
  expect(sh('XDG_CACHE_HOME="$PWD/a.job" usp startjob a.job').text).toMatch(/tmp\/usp-job-\w+\/bin\/vi3d\n$/);
  expect(readdirSync(path('tmp'))).toEqual([]);
});

test.each(['SIGTERM', 'SIGINT', 'SIGHUP'] as const)("%s reaches the job's programs", async (signal) => {
  const step = `process.once('${signal}', () => { console.log('stopped'); process.kill(process.pid, '${signal}'); });
    console.log('ready'); setTimeout(() => {}, 60000);`;
  writeFileSync(path('step.js'), step);
  writeFileSync(path('a.job'), 'node step.js\r\necho never\r\n');
  const job = spawn(process.execPath, [USP, 'startjob', 'a.job'], { cwd: dir, env });
  let text = '';
  job.stdout.on('data', (bytes) => (text += bytes) === 'ready\n' && job.kill(signal));
  expect(await once(job, 'close')).toEqual([null, signal]);
  expect(text).toBe('ready\nstopped\n');
  expect(readdirSync(path('tmp'))).toEqual([]);
});

describe('sh in place of csh', () => {
  test.each(CSH_JOBS)('%s', (_, script, text, status) => {
    writeFileSync(path('csh.job'), `#!/bin/csh -f\n${script}\n`);
    expect(usp(['startjob', '--shell=sh', 'csh.job', ...CSH_ARGUMENTS])).toMatchObject({ text, status });
  });

  test('is chosen when no C shell is installed, and stops at an unknown variable', () => {
    mkdirSync(path('bare'));
    symlinkSync(sh('command -v bash').text.trim(), path('bare/bash'));
    writeFileSync(path('a.job'), '#!/old/bin/csh\nfalse | true\necho $status\necho $unknown\necho never\n');
    const result = sh(`PATH="$PWD/bare" "${process.execPath}" "${USP}" startjob a.job`);
    expect(result.text).toBe('1\n');
    expect(result.status).not.toBe(0);
    expect(result.stderr).toMatch(/no C shell is installed[^]*line 4: unknown/);
  });

  test('refuses what it cannot translate, before anything runs', () => {
    const result = start('#!/bin/csh\necho started\nsource site.csh\necho $a:gs/x/y/\n', '--shell=sh');
    expectError(result, 1, /a.job:3:1: .* source/, /a.job:4:1: .* \$a:g/, 'tcsh');
    expect(result.text).toBe('');
    expectError(start('#!/bin/csh\nforeach a (1)\n', '--shell=sh'), 1, 'lacks an end');
  });
});

test('wrong calls', () => {
  expectError(usp(['startjob']), 2, 'FILE is required');
  expectError(usp(['startjob', 'absent.job']), 1, 'no such file');
  expectError(start('\n'), 1, 'the job is empty');
  expectError(start(Buffer.alloc(100)), 1, 'not a text file');
  expectError(start('#!/old/bin/no-such-language\n1\n'), 1, 'no-such-language, which is not installed');
});
