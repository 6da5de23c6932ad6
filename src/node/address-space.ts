// V8 aborts the process when it cannot reserve addresses, so what needs many of them asks first.
import { readFileSync } from 'node:fs';
import { attempt } from './sinks';

/** The bytes that `ulimit -v` still allows; Infinity where there is no limit, or only Linux would tell of it. */
export function spareAddressSpace(): number {
  const numberIn = (file: string, pattern: RegExp): number =>
    Number(attempt(() => pattern.exec(readFileSync(`/proc/self/${file}`, 'latin1'))?.[1]));
  const limit = numberIn('limits', /^Max address space\s+(\d+)/m);
  return Number.isNaN(limit) ? Infinity : limit - 1024 * (numberIn('status', /^VmSize:\s+(\d+)/m) || 0);
}
