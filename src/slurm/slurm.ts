// Slurm's client programs. Nothing here needs an accounting database.
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { errorCode, UspError } from '../core/errors';

/** Slurm's own MaxArraySize of 1001 allows indexes up to this. */
export const DEFAULT_ARRAY_LIMIT = 1000;

export interface JobArray {
  /** A task's shard is its index plus this. */
  offset: number;
  /** Ascending, from 1. */
  indexes: number[];
}

/** The largest index, and so the most tasks, that `scontrol show config` allows; below 1 if arrays are turned off. */
export function arrayLimitIn(configuration: string): number {
  const size = /^MaxArraySize\s*=\s*(\d+)/m.exec(configuration)?.[1];
  const tasks = /^SchedulerParameters\s*=.*\bmax_array_tasks=(\d+)/m.exec(configuration)?.[1];
  return Math.min(size === undefined ? DEFAULT_ARRAY_LIMIT : Number(size) - 1, Number(tasks) || Infinity);
}

/** Takes ascending shard numbers. Those within the limit are their own indexes. */
export function arraysFor(shards: readonly number[], limit: number): JobArray[] {
  const arrays: JobArray[] = [];
  for (const shard of shards) {
    const offset = limit * Math.floor((shard - 1) / limit);
    if (arrays.at(-1)?.offset !== offset) arrays.push({ offset, indexes: [] });
    arrays[arrays.length - 1].indexes.push(shard - offset);
  }
  return arrays;
}

const WITHOUT_SLURM =
  'Without Slurm, run the command with --shard K/N for each K, under GNU parallel or any runner, then usp gather.';

export interface QueuedJob {
  state: string;
  /** Why it is waiting. */
  reason: string;
  name: string;
}

/** Every other state, such as REQUEUED or SUSPENDED, can still lead to a run. */
// prettier-ignore
const ENDED = [
  'COMPLETED', 'FAILED', 'CANCELLED', 'TIMEOUT', 'DEADLINE', 'OUT_OF_MEMORY', 'NODE_FAIL', 'BOOT_FAIL', 'PREEMPTED', 'REVOKED',
];

export const isActive = (job: QueuedJob | undefined): job is QueuedJob =>
  job !== undefined && !ENDED.includes(job.state);

/** A user's defaults that would hide our jobs from squeue, send the logs elsewhere, or change what is submitted. */
const MISLEADING = /^(SQUEUE_|SCANCEL_|SBATCH_(WAIT|ARRAY_INX|ERROR)$)/;

class SlurmError extends UspError {}

const absent = (program: string): UspError =>
  new UspError(`Slurm is not available here: ${program} is not on PATH`, { hint: WITHOUT_SLURM });

/** Asked before anything is written. */
export function requireSlurm(): void {
  const folders = (process.env.PATH ?? '').split(delimiter);
  if (!folders.some((folder) => existsSync(join(folder, 'sbatch')))) throw absent('sbatch');
}

function call(program: string, args: readonly string[]): Promise<string> {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !MISLEADING.test(name)));
  return new Promise((resolve, reject) => {
    execFile(program, args, { env, maxBuffer: 2 ** 28 }, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      if (errorCode(error) === 'ENOENT') return reject(absent(program));
      const said = stderr.trim().replaceAll('\n', '\n  ') || `it ended with ${error.signal ?? error.code}`;
      const hint = /configuration (source|file)|slurm\.conf|contact slurm controller/i.test(said)
        ? `Slurm is not set up here, or is not answering. ${WITHOUT_SLURM}`
        : 'Check the Slurm options against what the site allows.';
      reject(new SlurmError(`${program} failed:\n  ${said}`, { hint }));
    }).stdin?.end();
  });
}

export class Slurm {
  /** Set when sbatch has sent the jobs to another cluster than the local one. */
  constructor(public cluster?: string) {}

  async arrayLimit(): Promise<number> {
    const limit = await call('scontrol', ['show', 'config']).then(arrayLimitIn, () => DEFAULT_ARRAY_LIMIT);
    if (limit < 1) throw new UspError('this Slurm has job arrays turned off (MaxArraySize)', { hint: WITHOUT_SLURM });
    return limit;
  }

  /** Gives the job's number. */
  async submit(args: readonly string[]): Promise<string> {
    const answer = await call('sbatch', args);
    // A site's wrapper may print lines of its own.
    const [, id, cluster] = /^(?:Submitted batch job )?(\d+)(?:;(\S+))?\s*$/m.exec(answer) ?? [];
    if (!id) throw new UspError(`sbatch gave no job number, but said "${answer.trim()}"`, { hint: 'Look at squeue.' });
    this.cluster = cluster;
    return id;
  }

  /** By `123` or `123_4`. Slurm forgets a job some minutes after its end (MinJobAge), and it is then absent. */
  async queue(ids: readonly string[]): Promise<Map<string, QueuedJob>> {
    const listing = await this.#list(ids, '%i|%T|%r|%j');
    const rows = [...listing.matchAll(/^\s*(\d+(?:_\d+)?)\|(\w+)\|([^|\n]*)\|(.*)$/gm)];
    return new Map(rows.map(([, id, state, reason, name]) => [id, { state, reason, name }]));
  }

  /** The working folder of each of these jobs, by its number. */
  async folders(ids: readonly string[]): Promise<Map<string, string>> {
    const listing = await this.#list(ids, '%i|%Z');
    return new Map([...listing.matchAll(/^\s*(\d+)(?:_\d+)?\|(\/.*)$/gm)].map(([, id, folder]) => [id, folder]));
  }

  #list(ids: readonly string[], format: string): Promise<string> {
    const args = ['--noheader', '--array', '--states=all', `--format=${format}`, `--jobs=${ids.join(',')}`];
    return call('squeue', [...this.#where, ...args]).catch((error: unknown) =>
      error instanceof SlurmError && /Invalid job id/i.test(error.message) ? '' : Promise.reject(error),
    );
  }

  /** A job that has ended meanwhile is no fault. */
  async cancel(id: string): Promise<void> {
    await call('scancel', [...this.#where, id]).catch(() => {});
  }

  get #where(): string[] {
    return this.cluster ? [`--clusters=${this.cluster}`] : [];
  }
}
