// Chooses a job's shell, and the text that this shell is given.
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Deck } from '../../src/cards/deck';
import { fileError, UspError } from '../../src/errors';
import type { Messages } from '../../src/host';
import { forCopy } from '../../src/jobs/csh/copy';
import { PRELUDE } from '../../src/jobs/csh/prelude';
import { translateCsh } from '../../src/jobs/csh/translate';
import { dialectOf, guessDialect, interpreterOf, programName, type Dialect } from '../../src/jobs/dialect';
import { mendJob, textOf } from '../../src/jobs/mend';
import { findProgram } from '../../src/jobs/search-path';
import { shellQuote } from '../../src/text';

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
export function shellArguments({ program, flags, text, prelude = '' }: Launch, job: string, scratch: string): string[] {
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
