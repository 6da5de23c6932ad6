import { spawnSync } from 'node:child_process';
import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { shimText } from '../../src/legacy/shims';
import { expectError, USP, workspace } from '../support/run';
import { buildUsp, readUsp } from '../support/traces';

const { usp, ok, sh, path } = workspace();
const read = (name) => readFileSync(path(name), 'utf8');
writeFileSync(path('in put.usp'), buildUsp());

test('the old names are installed, and pass on arguments, pipes and status', () => {
  expect(ok(['shims', 'new/bin']).stderr).toMatch(/not on PATH[^]*export PATH=/);
  const names = readdirSync(path('new/bin'));
  const five = ['maip2', 'vi3d', 'mxcvel', 'mapextract', 'miror'];
  expect(names).toEqual(expect.arrayContaining([...five, 'gentrp', 'catpat', 'startjob']));
  expect(names.filter((name) => /^(usp|convert|shims|demo)$|\.tmp$/.test(name))).toEqual([]);
  const result = sh('PATH="$PWD/new/bin"; miror "-Nin put.usp" -n2 | miror -n2 -md1', 'sh');
  expect(readUsp(result.stdout).line.NumTrc).toBe(6);
  expectError(sh('new/bin/miror -x'), 2, 'usp miror: unknown flag -x');
});

test('its own shims are renewed; other files, edited shims and links are left alone', () => {
  ok(['shims', 'mixed']);
  const fresh = read('mixed/miror');
  writeFileSync(path('mixed/miror'), shimText('sh', ['/moved/node', 'miror']));
  writeFileSync(path('mixed/vi3d'), 'mine');
  appendFileSync(path('mixed/maip2'), '# my note\n');
  sh('cd mixed; rm mxcvel gentrp catpat; ln -s ../nowhere mxcvel; mkdir gentrp');
  symlinkSync(USP, path('mixed/catpat'));

  expectError(usp(['shims', 'mixed']), 1, ': mixed/gentrp, mixed/maip2, mixed/mxcvel, mixed/vi3d\n');
  expect([read('mixed/miror'), read('mixed/vi3d')]).toEqual([fresh, 'mine']);
  expect(read('mixed/maip2')).toMatch('my note');
  expect(existsSync(path('nowhere'))).toBe(false);
});

test('a link to usp goes by its name, if that is an old one', () => {
  mkdirSync(path('links'));
  for (const name of ['miror', 'convert']) symlinkSync(USP, path(`links/${name}`));
  expect(readUsp(sh('links/miror -n2 < "in put.usp"').stdout).line.NumTrc).toBe(5);
  expect(sh('links/convert --help').text).toMatch(/Usage: usp [^c]/);
});

test("a plugin's command is installed with its plugin, whatever its path holds", () => {
  const plugin = `it's a "$plugin" \`here\`.js`;
  const command = `{ name: 'greet', legacyName: true, summary: '', description: '', examples: [], options: {},
    run: (_, run) => run.files.write(undefined, 'hello') }`;
  writeFileSync(path(plugin), `module.exports = (registry) => registry.add('command', ${command});`);
  ok(['--plugin', plugin, 'shims', 'more']);
  expect(spawnSync(path('more/greet'), { encoding: 'utf8' }).stdout).toBe('hello');
  expect(read('more/miror')).not.toMatch('plugin');
});

describe('for Windows', () => {
  test('they are .cmd files, which it knows again', () => {
    for (let runs = 0; runs < 2; runs++) ok(['shims', '--kind=cmd', 'windows']);
    expect(read('windows/vi3d.cmd')).toMatch(/^@echo off\r\n[^]*usp\.js" vi3d %\*\r\n/);
  });

  test('paths are quoted for cmd, and read as UTF-8 when they need it', () => {
    const lines = (path) => shimText('cmd', [path, 'vi3d']).split('\r\n').slice(2);
    expect(lines('C:\\R&D 100%!\\usp.exe')).toEqual([
      'setlocal DisableDelayedExpansion',
      '"C:\\R&D 100%%!\\usp.exe" vi3d %*',
      'exit /b %errorlevel%',
      '',
    ]);
    expect(lines('C:\\Zoë\\usp.exe').join('\n')).toMatch(/chcp 65001.*\n"C:\\Zoë.*\n.*\nchcp %usp_page%/);
  });
});

test('wrong calls', () => {
  expectError(usp(['shims']), 2, 'DIR is required');
  expectError(usp(['shims', 'in put.usp']), 1, 'it is a file, not a folder');
});
