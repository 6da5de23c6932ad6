import { fstatSync, readFileSync, statSync } from 'node:fs';

function parentIgnoresHangUp(): boolean {
  try {
    return /^SigIgn:.*[13579bdf]$/m.test(readFileSync(`/proc/${process.ppid}/status`, 'latin1'));
  } catch {
    return false;
  }
}

/**
 * Whether this run is meant to outlive its terminal. Node forgets at its start that nohup had SIGHUP ignored, so this
 * goes by nohup's other traces: the shell's note of it, a parent that ignores the signal, or messages that go to a file.
 */
export function outlivesTerminal(): boolean {
  if (/(^|\/)nohup$/.test(process.env._ ?? '') || parentIgnoresHangUp()) return true;

  const messages = fstatSync(2);
  return (
    messages.isFile() ||
    (messages.isCharacterDevice() && messages.rdev === statSync('/dev/null', { throwIfNoEntry: false })?.rdev)
  );
}
