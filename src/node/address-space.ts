// V8 aborts the process when it cannot reserve addresses, so what needs many of them asks first.
import { readFileSync } from 'node:fs';
import { attempt } from './sinks';

const numberIn = (file: string, pattern: RegExp): number =>
  Number(attempt(() => pattern.exec(readFileSync(`/proc/self/${file}`, 'latin1'))?.[1]));

/** `ulimit -v` in bytes; Infinity where there is none. Only Linux tells of it. */
export const addressLimit = (): number => numberIn('limits', /^Max address space\s+(\d+)/m) || Infinity;

export const spareAddressSpace = (): number => addressLimit() - 1024 * (numberIn('status', /^VmSize:\s+(\d+)/m) || 0);
