// Gives the portable layers Node's own bytes, scratch files and event loop.
import { closeSync, openSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileError } from '../core/errors';
import { platform } from '../core/platform';
import { fileAccess, uniqueSuffix, writeFullySync } from './descriptors';

declare module '../core/platform' {
  interface PlatformTypes {
    bytes: Buffer;
  }
}

// Few runs need the module, and all would pay for loading it.
const tmpdir = (): string => process.getBuiltinModule('node:os').tmpdir();

function explained<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw fileError(error, 'keep a temporary copy there (TMPDIR chooses the folder)', tmpdir());
  }
}

/** A file in TMPDIR that has no name, so that not even a kill leaves it behind. */
function namelessFile(): number {
  const path = join(tmpdir(), `usp-${uniqueSuffix()}.tmp`);
  const fd = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return fd;
}

export function useNode(): void {
  platform.view = (buffer, offset, length) => Buffer.from(buffer, offset, length);
  platform.pause = () => new Promise(setImmediate);
  platform.scratch = (fd = explained(namelessFile)) => ({
    ...fileAccess(fd),
    handle: fd,
    write: (bytes, position) => explained(() => writeFullySync(fd, bytes, position)),
    close: () => closeSync(fd),
  });
}
