// Runs a job's shell in the foreground, and passes signals on to all that it has started.
import { spawn, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { constants } from 'node:os';
import { isatty } from 'node:tty';
import { fileError } from '../core/errors';

import { outlivesTerminal } from '../node/hang-up';

/** A batch system sends USR1 and USR2 as warnings that time is nearly up. */
const SIGNALS = ['SIGINT', 'SIGQUIT', 'SIGTERM', 'SIGHUP', 'SIGUSR1', 'SIGUSR2'] as const;
/** Node would take USR1 as a call for its debugger, and dump its core on QUIT. */
const FATAL: readonly string[] = ['SIGINT', 'SIGTERM', 'SIGHUP'];
const FROM_KEYBOARD: readonly string[] = ['SIGINT', 'SIGQUIT'];

function parentOf(pid: string): number {
  try {
    return Number(
      readFileSync(`/proc/${pid}/stat`, 'latin1')
        .replace(/^[^]*\) /, '')
        .split(' ')[1],
    );
  } catch {
    return 0;
  }
}

/** Each process with its parent. */
function processes(): number[][] {
  if (existsSync('/proc/self/stat'))
    return readdirSync('/proc').flatMap((name) => (/^\d+$/.test(name) ? [[Number(name), parentOf(name)]] : []));
  const listing = spawnSync('ps', ['-A', '-o', 'pid=', '-o', 'ppid='], { encoding: 'utf8' }).stdout ?? '';
  return listing.split('\n').map((line) => line.trim().split(/\s+/).map(Number));
}

/** A shell that dies of a signal leaves its programs running. A process group would cut them off from the terminal. */
function signalFamily(shell: number, signal: NodeJS.Signals): void {
  const family = [shell];
  const all = signal.startsWith('SIGUSR') ? [] : processes();
  for (const member of family) for (const [pid, parent] of all) if (parent === member) family.push(pid);
  for (const pid of family) {
    try {
      process.kill(pid, signal);
    } catch {
      // It has just ended.
    }
  }
}

/** Puts a handler in place of any others, and gives the function that puts those back. */
function takeOver(signal: NodeJS.Signals, handler: () => void): () => void {
  const others = process.rawListeners(signal) as (() => void)[];
  process.on(signal, handler);
  for (const other of others) process.off(signal, other);
  return () => {
    for (const other of others) process.on(signal, other);
    process.off(signal, handler);
  };
}

export interface Ending {
  /** As a shell gives it: 128 plus the signal's number, if one killed the job. */
  status: number;
  /** A signal to this process that killed the job, and that this process should now die of too. */
  interruption?: NodeJS.Signals;
}

export async function supervise(program: string, words: readonly string[], env: NodeJS.ProcessEnv): Promise<Ending> {
  const received = new Set<NodeJS.Signals>();
  const onTerminal = [0, 1, 2].some((fd) => isatty(fd));
  const restorers = SIGNALS.filter((signal) => signal in constants.signals).map((signal) =>
    takeOver(signal, () => {
      if (signal === 'SIGHUP' && outlivesTerminal()) return;
      received.add(signal);
      // The terminal has sent it to the whole job already.
      if (job.pid && !(onTerminal && FROM_KEYBOARD.includes(signal))) signalFamily(job.pid, signal);
    }),
  );
  const job = spawn(program, words, { stdio: 'inherit', env });
  try {
    const [code, signal] = await new Promise<[number | null, NodeJS.Signals | null]>((resolve, reject) =>
      job.once('exit', (...ending) => resolve(ending)).once('error', reject),
    );
    if (!signal) return { status: code ?? 1 };
    return {
      status: 128 + constants.signals[signal],
      interruption: received.has(signal) && FATAL.includes(signal) ? signal : undefined,
    };
  } catch (error) {
    throw fileError(error, 'start it', program);
  } finally {
    for (const restore of restorers) restore();
  }
}
