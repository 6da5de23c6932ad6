// Runs an old job script, with the old programs' names on its PATH.
import { createHash } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { basename, delimiter, join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { Run } from '../cli/run';
import type { Deck } from '../core/deck';
import { fileError, UspError } from '../core/errors';
import type { Messages } from '../core/host';
import type { Registry } from '../core/registry';
import { shellQuote } from '../core/text';
import { selfCommand } from '../node/self';
import { forCopy, PRELUDE, translateCsh } from './csh/translate';
import { dialectOf, guessDialect, interpreterOf, mendJob, programName, textOf, type Dialect } from './job-text';
import { findProgram, installShims, isRunnable, legacyShims, pathFolders, type Shims } from './shims';
import { supervise, type Ending } from './supervise';

// The job's PATH, with a folder of shims at its head.

/** Gives the folder, unless it is read-only, forbids programs, or cannot be named on PATH. */
function tryFolder(place: () => string, shims: Shims): string | undefined {
  try {
    const folder = place();
    if (folder.includes(delimiter)) return undefined;
    return installShims(folder, shims, 'sh').foreign.length === 0 && isRunnable(join(folder, 'usp'))
      ? folder
      : undefined;
  } catch {
    return undefined;
  }
}

/** In the user's cache if it can be, since what a job puts in the background still needs them after it has ended. */
function shimFolder(registry: Registry, scratch: string): string {
  const shims = legacyShims(registry).set('usp', selfCommand());
  const digest = createHash('sha256')
    .update(JSON.stringify([...shims]))
    .digest('hex');
  const cached = (): string =>
    resolve(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'usp', `shims-${digest.slice(0, 12)}`);
  const folder = tryFolder(cached, shims) ?? tryFolder(() => join(scratch, 'bin'), shims);
  if (folder) return folder;
  throw new UspError("there is nowhere to put the old programs' names", {
    hint: 'Set XDG_CACHE_HOME to a folder that you can write to and run programs from.',
  });
}

function jobEnvironment(job: string, registry: Registry, scratch: string): NodeJS.ProcessEnv {
  const folder = shimFolder(registry, scratch);
  const { pluginFiles } = registry;
  return {
    ...process.env,
    PATH: [folder, ...pathFolders()].join(delimiter),
    USP_JOB: job,
    USP_SHIMS: folder,
    ...(pluginFiles.length > 0 && { USP_PLUGINS: pluginFiles.join(delimiter) }),
  };
}

// Chooses a job's shell, and the text that this shell is given.

export interface Launch {
  program: string;
  flags: string[];
  text: string;
  /** For a Bourne shell to run first. */
  prelude?: string;
}

/** Old jobs were written for ksh as often as for sh, and bash reads more of that than dash does. */
const BOURNE_SHELLS = ['bash', 'sh', '/bin/sh'];
const STAND_INS: Record<Dialect, string[]> = { sh: BOURNE_SHELLS, csh: ['tcsh', 'csh', ...BOURNE_SHELLS], other: [] };

function findShell(candidates: readonly string[], job: string): string {
  const program = findProgram(...candidates);
  if (program) return program;
  throw new UspError(`it is to be run by ${candidates[0]}, which is not installed`, {
    where: job,
    hint: 'Install that, or name a shell with --shell. On Windows, use WSL or Git Bash.',
  });
}

export function planJob(deck: Deck, chosen: string | undefined, messages: Messages): Launch {
  const lines = deck.lines.map(({ raw }) => raw);
  const head = interpreterOf(lines);
  const named = head ? [head.program, programName(head.program)] : [];
  const guess = head ? dialectOf(head.program) : guessDialect(lines);
  const program = findShell(chosen === undefined ? [...named, ...STAND_INS[guess]] : [chosen], deck.name);
  const shell = dialectOf(program);
  const flags = head?.flags ?? [];

  if (shell === 'other') return { program, flags, text: textOf(lines) };
  if (shell === 'csh') {
    const own = head && guess === 'csh' ? flags : ['-f'];
    return { program, flags: own, text: forCopy(mendJob(lines, 'csh'), head?.line) };
  }
  if (guess !== 'csh') {
    if (head && chosen === undefined && programName(program) !== named[1])
      messages.note(`${named[1]} is not installed, so ${programName(program)} runs the job`);
    return { program, flags, text: mendJob(lines, 'sh') };
  }
  const text = translateCsh(mendJob(lines, 'csh'), deck);
  if (chosen === undefined) messages.note(`no C shell is installed, so ${programName(program)} stands in for it`);
  // The other flags, -f above all, mean something else to sh.
  const shared = [...flags.join('')].filter((letter) => 'exv'.includes(letter)).map((letter) => `set -${letter}\n`);
  return { program, flags: [], text, prelude: PRELUDE + shared.join('') };
}

const holds = (path: string, text: string): boolean =>
  !/^(-|\/dev\/)/.test(path) && statSync(path).isFile() && readFileSync(path).equals(Buffer.from(text));

/** A job that needed no change runs from its own file, and any other from a copy in `scratch`. */
function shellArguments({ program, flags, text, prelude = '' }: Launch, job: string, scratch: string): string[] {
  if (prelude === '' && holds(job, text)) return [...flags, job];
  const copy = join(scratch, `job-${basename(job).slice(-50)}`);
  try {
    writeFileSync(copy, text);
  } catch (error) {
    throw fileError(error, 'write it', copy);
  }
  // Read with a dot, the job keeps its own name in $0.
  const options = flags.filter((flag) => !/^--?$/.test(flag));
  return dialectOf(program) === 'sh' ? [...options, '-c', `${prelude}. ${shellQuote(copy)}`, job] : [...flags, copy];
}

function makeScratch(): string {
  try {
    return mkdtempSync(join(resolve(tmpdir()), 'usp-job-'));
  } catch (error) {
    throw fileError(error, 'make a temporary folder there', tmpdir());
  }
}

export async function startJob(values: { job: string; arguments: string[]; shell?: string }, run: Run): Promise<void> {
  const deck = await run.openDeck(values.job);
  if (deck.lines.every(({ text }) => text === ''))
    throw new UspError('the job is empty', { where: deck.name, hint: 'usp catpat NAME prints a template.' });
  const plan = planJob(deck, values.shell, run);
  const scratch = makeScratch();
  let ending: Ending;
  try {
    const words = [...shellArguments(plan, values.job, scratch), ...values.arguments];
    ending = await supervise(plan.program, words, jobEnvironment(values.job, run.registry, scratch));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  run.exitCode = ending.status;
  if (ending.interruption === undefined) return;
  // A calling script stops on Ctrl-C only if its command died of it; the wait lets the signal arrive.
  process.kill(process.pid, ending.interruption);
  await setTimeout(1000);
}
