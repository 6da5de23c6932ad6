// Messages below the command line name a parameter as @{radius}, or with a value as @{radius=500}. Whoever runs the
// program spells those out: as flags on a command line, and as they are in code.

/** Gives undefined for a name that is not one of its parameters. */
export type Speller = (key: string, value?: string) => string | undefined;

export const asParameter: Speller = (key, value) => (value === undefined ? `\`${key}\`` : `\`${key}: ${value}\``);

export function spellOut(text: string, speller: Speller): string {
  return text.replace(/@\{(\w+)(?:=([^{}]*))?\}/g, (mark, key: string, value?: string) => speller(key, value) ?? mark);
}

/** Each keeps its meaning from release to release. */
export type ErrorCode = 'USP_DATA' | 'USP_USAGE' | 'USP_CARDS' | 'USP_FILE' | 'USP_ABORTED' | 'USP_CLOSED_PIPE';

export interface ErrorDetails {
  /** A file, with its line or trace where there is one. */
  where?: string;
  /** What the user can do about it. */
  hint?: string;
  /** The error that led to this one. */
  cause?: unknown;
  code?: ErrorCode;
}

/** A fault in the data or its surroundings; printed without a stack trace. */
export class UspError extends Error {
  override readonly name: string = 'UspError';
  readonly code: ErrorCode;
  readonly exitCode: number = 1;
  where?: string;
  hint?: string;
  /** Still to be spelt out. */
  #texts: (string | undefined)[];

  constructor(message: string, { where, hint, cause, code = 'USP_DATA' }: ErrorDetails = {}) {
    super(message, { cause });
    this.code = code;
    this.#texts = [message, where, hint];
    this.#show(asParameter);
  }

  /** Rewrites the hint, in which parameters are still marks. */
  amendHint(change: (hint: string) => string): void {
    const [what, where, hint] = this.#texts;
    this.#texts = [what, where, hint && change(hint)];
    this.#show(asParameter);
  }

  /** Settles how parameters are named. */
  spellOut(speller: Speller): void {
    this.#texts = this.#show(speller);
  }

  #show(speller: Speller): (string | undefined)[] {
    const [what = '', where, hint] = this.#texts.map((text) => text && spellOut(text, speller));
    Object.assign(this, { message: where === undefined ? what : `${where}: ${what}`, where, hint });
    return [what, where, hint];
  }
}

/** The call itself is wrong. */
export class UsageError extends UspError {
  override readonly name: string = 'UsageError';
  override readonly code: ErrorCode = 'USP_USAGE';
  override readonly exitCode: number = 2;
}

/** The run's AbortSignal has fired; its reason is the cause. */
export class AbortError extends UspError {
  override readonly name: string = 'AbortError';

  constructor(cause: unknown) {
    super('the run was stopped', { cause, code: 'USP_ABORTED' });
  }
}

/** The program downstream has gone (`| head`), which is not worth a message. */
export class ClosedPipe extends UspError {
  override readonly name: string = 'ClosedPipe';

  constructor(cause: unknown) {
    super('the reader of the output has gone', { cause, code: 'USP_CLOSED_PIPE' });
  }
}

export interface CardFault {
  file: string;
  /** Line and column count from 1. */
  line: number;
  column: number;
  width: number;
  text: string;
  message: string;
}

/** Every fault found in a text input, so that one run shows them all. */
export class CardError extends UspError {
  override readonly name: string = 'CardError';
  override readonly code: ErrorCode = 'USP_CARDS';
  faults: readonly CardFault[];
  #faults: readonly CardFault[];

  constructor(faults: readonly CardFault[]) {
    super(faults.map((fault) => `${fault.file}:${fault.line}:${fault.column}: ${fault.message}`).join('\n'));
    this.#faults = faults;
    this.faults = spelled(faults, asParameter);
  }

  override spellOut(speller: Speller): void {
    super.spellOut(speller);
    this.#faults = spelled(this.#faults, speller);
    this.faults = this.#faults;
  }
}

const spelled = (faults: readonly CardFault[], speller: Speller): CardFault[] =>
  faults.map((fault) => ({ ...fault, message: spellOut(fault.message, speller) }));

/** An operating system's code, such as ENOENT. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof UspError ? undefined : (error as { code?: string } | undefined)?.code;
}

const SYSTEM_FAULTS: Record<string, [what: string, hint?: string]> = {
  ENOENT: ['no such file or folder', 'Check the name and the current folder.'],
  ENOTDIR: ['part of the path is not a folder', 'Check the name.'],
  EISDIR: ['it is a folder, not a file', 'Name a file inside it.'],
  EACCES: ['permission denied', 'Check its permissions, or choose another place.'],
  EPERM: ['permission denied', 'Check its permissions, or choose another place.'],
  EROFS: ['the file system is read-only', 'Choose another place.'],
  ENOSPC: ['the disk is full', 'Free some space or choose another disk.'],
  EDQUOT: ['the disk quota is used up', 'Free some space or choose another disk.'],
  EFBIG: ['the file has reached the size limit', 'Raise the limit (ulimit -f) or choose another disk.'],
  ELOOP: ['its symbolic links form a loop', 'Check the link.'],
  ENAMETOOLONG: ['the name is too long', 'Choose a shorter one.'],
  EIO: ['the device reported an input/output error', 'Check the disk or the mount.'],
};

/** Puts an operating system's error in the user's terms; anything else is passed back as it is. */
export function fileError(error: unknown, action: string, name: string): unknown {
  const code = errorCode(error);
  if (code === undefined) return error;
  const [what, hint] = SYSTEM_FAULTS[code] ?? [(error as Error).message];
  return new UspError(`cannot ${action}: ${what}`, { where: name, hint, cause: error, code: 'USP_FILE' });
}
