// The small scripts that give the old programs' names to usp.
import { createHash, randomUUID } from 'node:crypto';
import {
  accessSync,
  constants,
  existsSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { errorCode, fileError, UspError } from '../core/errors';
import type { Registry } from '../core/registry';
import { shellQuote } from '../core/text';
import { selfCommand } from '../node/self';

export const pathFolders = (): string[] => (process.env.PATH ?? '').split(delimiter).filter(Boolean);

export function isRunnable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The first of these programs that is there. Each is a path, or a name to look for on PATH. */
export function findProgram(...programs: string[]): string | undefined {
  const endings = process.platform === 'win32' ? ['.exe', ''] : [''];
  return programs
    .flatMap((program) =>
      /[/\\]/.test(program) ? [resolve(program)] : pathFolders().map((folder) => resolve(folder, program)),
    )
    .flatMap((path) => endings.map((ending) => path + ending))
    .find(isRunnable);
}

export const SHIM_KINDS = ['sh', 'cmd'] as const;
export type ShimKind = (typeof SHIM_KINDS)[number];

const MARK = /^(?:#|rem) Made by usp shims, which replaces it unless it is edited\. (\w+)\r?\n/m;

const digest = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 12);

function signed(first: string, comment: string, lines: readonly string[], newline: string): string {
  const text = (all: readonly string[]): string => all.map((line) => line + newline).join('');
  const mark = `${comment} Made by usp shims, which replaces it unless it is edited. ${digest(text([first, ...lines]))}`;
  return text([first, mark, ...lines]);
}

/** Whether the text is a shim, just as it was written. */
function isShim(text: string): boolean {
  return MARK.exec(text)?.[1] === digest(text.replace(MARK, ''));
}

/** Between quotes, and with delayed expansion off, only % is special to cmd. A Windows path holds no quote. */
const cmdQuote = (word: string): string => (/^[\w-]+$/.test(word) ? word : `"${word.replaceAll('%', '%%')}"`);

function cmdLines(words: readonly string[]): string[] {
  const call = `${words.map(cmdQuote).join(' ')} %*`;
  if (/^[ -~]*$/.test(call)) return [call, 'exit /b %errorlevel%'];
  // cmd reads each line in the console's code page. chcp would swallow piped traces, hence <nul.
  return [
    `for /f "tokens=2 delims=:." %%p in ('chcp ^<nul') do set usp_page=%%p`,
    'chcp 65001 <nul >nul',
    call,
    'set usp_status=%errorlevel%',
    'chcp %usp_page% <nul >nul',
    'exit /b %usp_status%',
  ];
}

/** A script that runs `words`, followed by its own arguments. */
export function shimText(kind: ShimKind, words: readonly string[]): string {
  return kind === 'sh'
    ? signed('#!/bin/sh', '#', [`exec ${words.map(shellQuote).join(' ')} "$@"`], '\n')
    : signed('@echo off', 'rem', ['setlocal DisableDelayedExpansion', ...cmdLines(words)], '\r\n');
}

// Puts shims into a folder, and never over anyone else's file.

/** No shim is this long, so a longer file need not be read. */
const LARGEST_BYTES = 2 ** 16;

/** The words that each name stands for. */
export type Shims = Map<string, string[]>;

/** A plugin's command brings its plugin along; no other shim loads one. */
export function legacyShims(registry: Registry): Shims {
  const commands = registry.all('command').filter(({ legacyName }) => legacyName);
  return new Map(
    commands.map(({ name }) => {
      const plugin = registry.sourceOf('command', name);
      return [name, [...selfCommand(), ...(plugin ? ['--plugin', plugin] : []), name]];
    }),
  );
}

function makeFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw fileError(error, 'create it', folder);
    throw new UspError('it is a file, not a folder', { where: folder, hint: 'Name a folder.' });
  }
}

/** By renaming, so that a job which is running the old shim never meets half of the new one. */
function replace(path: string, text: string): void {
  const temporary = `${path}.${randomUUID()}.tmp`;
  try {
    writeFileSync(temporary, text, { mode: 0o777, flag: 'wx' });
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** Says whether the name now starts usp. */
function install(path: string, text: string): boolean {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  if (stats?.isSymbolicLink())
    return existsSync(path) && realpathSync(path) === realpathSync(selfCommand().at(-1) as string);
  const before = stats?.isFile() && stats.size <= LARGEST_BYTES ? readFileSync(path, 'utf8') : '';
  if (stats && !isShim(before)) return false;
  if (before !== text || !(stats && stats.mode & 0o100)) replace(path, text);
  return true;
}

/** Gives the names that work now, and the files that were in the way of the others. */
export function installShims(folder: string, shims: Shims, kind: ShimKind): { installed: string[]; foreign: string[] } {
  makeFolder(folder);
  const result = { installed: [] as string[], foreign: [] as string[] };
  for (const [name, words] of shims) {
    const path = join(folder, kind === 'cmd' ? `${name}.cmd` : name);
    try {
      if (install(path, shimText(kind, words))) result.installed.push(name);
      else result.foreign.push(path);
    } catch (error) {
      throw fileError(error, 'write it', path);
    }
  }
  return result;
}
