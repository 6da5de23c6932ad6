export interface ErrorDetails {
  /** A file, with its line or trace where there is one. */
  where?: string;
  /** What the user can do about it. */
  hint?: string;
}

/** A fault in the data or its surroundings; printed without a stack trace. */
export class UspError extends Error {
  readonly exitCode: number = 1;
  readonly where?: string;
  readonly hint?: string;

  constructor(message: string, { where, hint }: ErrorDetails = {}) {
    super(where === undefined ? message : `${where}: ${message}`);
    this.where = where;
    this.hint = hint;
  }
}

/** The call itself is wrong. */
export class UsageError extends UspError {
  override readonly exitCode: number = 2;
}

/** The program downstream has gone (`| head`), which is not worth a message. */
export class ClosedPipe extends Error {}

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
  constructor(readonly faults: readonly CardFault[]) {
    super(faults.map((fault) => `${fault.file}:${fault.line}:${fault.column}: ${fault.message}`).join('\n'));
  }
}

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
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
  return new UspError(`cannot ${action}: ${what}`, { where: name, hint });
}
