// Follows a submission to its end, by its jobs as Slurm sees them.
import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Run } from '../cli/run';
import { UspError, type ErrorDetails } from '../core/errors';
import { numberList, plural } from '../core/numbers';
import type { ShardFolder, Submission } from './folder';
import type { SlurmJob } from './job';
import { joinName } from './sbatch';
import { isActive, type QueuedJob, type Slurm } from './slurm';

export interface Task {
  part: number | 'join';
  /** The number of its array, or the join's own. */
  job: string;
  log: string;
  /** Absent once Slurm has forgotten it. */
  queued?: QueuedJob;
}

export interface Tasks {
  /** The latest try of each shard. */
  shards: (Task & { part: number })[];
  join?: Task;
}

export async function tasksOf({ name, arrays, join }: Submission, folder: ShardFolder, slurm: Slurm): Promise<Tasks> {
  const queue = await slurm.queue([...arrays.map(({ id }) => id), ...(join ? [join] : [])]);
  // A job under another name has been renamed, unless Slurm has given its number to one that works elsewhere.
  const renamed = [...queue].filter(([id, job]) => job.name !== (id === join ? joinName(name) : name));
  const numberOf = (id: string): string => id.split('_')[0];
  const folders =
    renamed.length > 0 ? await slurm.folders([...new Set(renamed.map(([id]) => numberOf(id)))]) : undefined;
  const foreign = new Set([...(folders ?? [])].filter(([, path]) => !folder.isAt(path)).map(([id]) => id));
  const ours = (id: string): QueuedJob | undefined => (foreign.has(numberOf(id)) ? undefined : queue.get(id));
  const tries = arrays.flatMap(({ id, offset, indexes }) =>
    indexes.map((index) => ({
      part: offset + index,
      job: id,
      log: folder.shardLogName(offset, index, id),
      queued: ours(`${id}_${index}`),
    })),
  );
  return {
    shards: [...new Map(tries.map((task) => [task.part, task])).values()].sort((a, b) => a.part - b.part),
    join: join ? { part: 'join', job: join, log: folder.joinLogName(join), queued: ours(join) } : undefined,
  };
}

/** Each question loads the controller, so they come less often as the job goes on. */
const PAUSE_MS = { least: 500, most: 30_000, shareOfAge: 0.1 };
/** Enough to outlast a restart of the controller, as squeue itself tries for a while. */
const MOST_SILENCES = 10;
const SHOWN = { logs: 5, logLines: 6, warnings: 10 };

class JobFailure extends UspError {
  constructor(
    message: string,
    details: ErrorDetails,
    override readonly exitCode: number,
  ) {
    super(message, details);
  }
}

/** Slurm's word comes first, as a shared disk may be slow to show a new file. */
function succeeded({ part, queued }: Task, folder: ShardFolder): boolean {
  if (queued) return queued.state === 'COMPLETED';
  return part === 'join' ? folder.status(part) === 0 : existsSync(folder.file(folder.shardName(part)));
}

const hasFailed = (task: Task, folder: ShardFolder): boolean => !isActive(task.queued) && !succeeded(task, folder);

function progressLine({ shards, join }: Tasks, job: SlurmJob): string {
  const waiting = shards.filter(({ queued }) => queued?.state === 'PENDING');
  const running = shards.filter(({ queued }) => isActive(queued)).length - waiting.length;
  const failed = shards.filter((task) => hasFailed(task, job.folder)).length;
  const done = job.shards - waiting.length - running - failed;
  const reason = (done === job.shards ? join : waiting[0])?.queued?.reason;
  const why = reason && reason !== 'None' ? ` (${reason})` : '';
  const joining = done === job.shards && isActive(join?.queued) && join.queued.state;
  return [
    `${done} of ${plural(job.shards, 'shard')} done`,
    running > 0 && `${running} running`,
    waiting.length > 0 && `${waiting.length} waiting${why}`,
    failed > 0 && `${failed} failed`,
    joining && (joining === 'PENDING' ? `the join is waiting${why}` : 'joining'),
  ]
    .filter(Boolean)
    .join(', ');
}

function failure(failed: readonly Task[], { folder, shards }: SlurmJob): JobFailure {
  const lines = failed.slice(0, SHOWN.logs).map(({ part, queued, log }) => {
    const status = folder.status(part);
    const how = [queued?.state, status && `exit status ${status}`].filter(Boolean).join(', ') || 'no longer queued';
    const where = folder.read(log) === undefined ? `there is no log ${folder.file(log)}` : `see ${folder.file(log)}`;
    return `${part === 'join' ? 'the join' : `shard ${part} of ${shards}`} failed (${how}); ${where}`;
  });
  const others = failed.slice(SHOWN.logs).map(({ part }) => Number(part));
  if (others.length > 0) lines.push(`so did ${numberList(others)}`);
  const ending = (folder.read(failed[0].log) ?? '').split('\n').filter(Boolean).slice(-SHOWN.logLines);
  const [first, ...rest] = lines;
  return new JobFailure(
    [first, ...ending.map((line) => `  ${line}`), ...rest].join('\n  '),
    { hint: 'Once the cause is mended, submit the same command again; finished shards are kept.' },
    Math.max(1, ...failed.map(({ part }) => folder.status(part) ?? 1)),
  );
}

/** Nobody reads the logs of a job that has succeeded. */
function passOnWarnings(tasks: readonly Task[], folder: ShardFolder, run: Run): void {
  const found = tasks.flatMap(({ log }) => [...(folder.read(log) ?? '').matchAll(/^usp \S+: warning: (.*)$/gm)]);
  const warnings = [...new Set(found.map(([, text]) => text))];
  for (const text of warnings.slice(0, SHOWN.warnings)) run.warn(text);
  if (warnings.length > SHOWN.warnings) run.warn(`the logs in ${folder.path} hold more warnings`);
}

export async function waitFor(submission: Submission, job: SlurmJob, slurm: Slurm, run: Run): Promise<void> {
  const { folder } = job;
  const started = Date.now();
  let shown = '';
  let silences = 0;
  for (;;) {
    await sleep(Math.min(PAUSE_MS.most, Math.max(PAUSE_MS.least, PAUSE_MS.shareOfAge * (Date.now() - started))));
    const tasks = await tasksOf(submission, folder, slurm).catch((error: Error) => {
      if (++silences < MOST_SILENCES) return undefined;
      throw new UspError(error.message, { hint: 'The job goes on; the same command with --wait takes it up again.' });
    });
    if (!tasks) continue;
    silences = 0;
    const line = progressLine(tasks, job);
    if (line !== shown) run.list(`usp submit: ${line}`);
    shown = line;
    // The other shards are left to finish, so that the next try has less to do.
    if (tasks.shards.some(({ queued }) => isActive(queued))) continue;

    const join = tasks.join as Task;
    const failed = tasks.shards.filter((task) => hasFailed(task, folder));
    if (failed.length > 0 && !succeeded(join, folder)) {
      if (join.queued?.state === 'PENDING') await slurm.cancel(join.job);
      throw failure(failed, job);
    }
    if (isActive(join.queued)) continue;
    if (!succeeded(join, folder)) throw failure([join], job);
    passOnWarnings([...tasks.shards, join], folder, run);
    return run.list(`usp submit: wrote ${job.output}${job.clean ? '' : `; its shards are still in ${folder.path}`}`);
  }
}
