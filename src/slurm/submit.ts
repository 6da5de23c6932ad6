import { setTimeout as sleep } from 'node:timers/promises';
import type { Run } from '../cli/run';
import { UsageError, UspError } from '../core/errors';
import { numberList, plural } from '../core/numbers';
import type { Submission } from './folder';
import { currentShards, prepareSlurmJob, readCommandLine, type SlurmJob } from './job';
import { slurmArguments, type SubmitParameters } from './options';
import { arrayCall, dryRunText, joinCall, scriptsOf } from './sbatch';
import { arraysFor, DEFAULT_ARRAY_LIMIT, isActive, requireSlurm, Slurm } from './slurm';
import { tasksOf, waitFor, type Task } from './wait';

const shardsBut = ({ shards }: SlurmJob, ...sets: ReadonlySet<number>[]): number[] =>
  Array.from({ length: shards }, (_, nth) => nth + 1).filter((part) => !sets.some((set) => set.has(part)));

const named = (parts: readonly number[]): string => `shard${parts.length > 1 ? 's' : ''} ${numberList(parts)}`;

/** COMPLETING is shown both by a task that has ended and by a pre-empted one that will run again. It is usually brief. */
const SETTLING = { tries: 6, pauseMs: 500 };
const isCompleting = ({ queued }: Task): boolean => queued?.state === 'COMPLETING';

/** What the last submission to this folder still has in the queue. */
async function stillQueued(last: Submission | undefined, job: SlurmJob, slurm: Slurm): Promise<Task[]> {
  if (!last) return [];
  let { shards, join } = await tasksOf(last, job.folder, slurm);
  for (let tries = 0; tries < SETTLING.tries && [...shards, ...(join ? [join] : [])].some(isCompleting); tries++) {
    await sleep(SETTLING.pauseMs);
    ({ shards, join } = await tasksOf(last, job.folder, slurm));
  }
  const tasks = [...shards, ...(join ? [join] : [])].filter(({ queued }) => isActive(queued));
  if (last.key === job.folder.key || tasks.length === 0) return tasks;
  // A join with no shard left to wait for would only be cancelled by Slurm in its own time.
  if (tasks.length === 1 && /^Dependency/.test(join?.queued?.reason ?? '') && tasks[0] === join) return tasks;
  throw new UspError(`another job for ${job.output}, with other flags or inputs, is still in the queue`, {
    hint: `Wait for it, or end it: scancel ${[...new Set(tasks.map((task) => task.job))].join(' ')}`,
  });
}

/** All that Slurm is asked for on the user's word. */
function optionsOf(given: SubmitParameters): { shards: string[]; join: string[] } {
  const { shards, join } = slurmArguments(given);
  return { shards: given.maxRunning ? [...shards, `--max-running=${given.maxRunning}`] : shards, join };
}

/** Those that were not recorded count as the same. */
const differ = (recorded: readonly string[] | undefined, now: readonly string[]): boolean =>
  recorded !== undefined && JSON.stringify(recorded.toSorted()) !== JSON.stringify(now.toSorted());

/** Shards in the queue keep the options that they were given. It is an error if new ones would then do nothing. */
function checkOptions(
  last: Submission,
  queued: readonly Task[],
  now: readonly string[],
  submits: boolean,
  run: Run,
): void {
  const arrays = last.arrays.filter(({ id, options }) => differ(options, now) && queued.some(({ job }) => job === id));
  if (arrays.length === 0) return;
  const ids = arrays.map(({ id }) => id);
  const what = `job ${ids.join(', ')} is already in the queue with ${arrays[0].options?.join(' ') || 'no Slurm options'}, which its shards keep`;
  const cancel = `scancel ${ids.join(' ')}`;
  const waiting = queued.some((task) => ids.includes(task.job) && task.queued?.state === 'PENDING');
  const added = now.some((word) => arrays.some(({ options }) => !options?.includes(word)));
  if (waiting && added && !submits)
    throw new UspError(what, { hint: `To change them, run ${cancel} and submit again; finished shards are kept.` });
  run.warn(`${what}; to change them, run ${cancel} and submit again`);
}

async function handOver(
  job: SlurmJob,
  given: SubmitParameters,
  slurm: Slurm,
  last: Submission | undefined,
  run: Run,
): Promise<Submission> {
  const { folder } = job;
  // The queue before the disk, so that a shard which ends in between is seen in one or the other.
  const queued = await stillQueued(last, job, slurm);
  const current = await currentShards(job, run);
  const busy = new Set(queued.flatMap(({ part }) => (part === 'join' ? [] : [part])));
  const wanted = shardsBut(job, current, busy);
  const earlierJoin = queued.find(({ part }) => part === 'join');
  Object.assign(run.report.counts, { kept: current.size, alreadyQueued: busy.size, submitted: wanted.length });
  const options = optionsOf(given);
  if (last) checkOptions(last, queued, options.shards, wanted.length > 0, run);
  const ending = queued.flatMap((task) =>
    isCompleting(task) && task.part !== 'join' && !current.has(task.part) ? [task.part] : [],
  );
  if (ending.length > 0)
    run.note(`Slurm is still ending ${named(ending)}, which it may requeue; if it does not, submit again`);
  // A join that has yet to start is simply replaced by one with the new options.
  const joinStands =
    earlierJoin?.queued?.reason !== 'DependencyNeverSatisfied' &&
    !(
      earlierJoin?.queued?.state === 'PENDING' &&
      options.join.some((word) => last?.joinOptions?.includes(word) === false)
    );
  if (last && earlierJoin && wanted.length === 0 && joinStands) {
    run.note(`this job is already in the queue, and its join is job ${earlierJoin.job}`);
    return last;
  }
  const arrays = wanted.length > 0 ? arraysFor(wanted, await slurm.arrayLimit()) : [];
  if (earlierJoin) await slurm.cancel(earlierJoin.job);
  for (const [name, text] of scriptsOf(job)) folder.write(name, text);
  folder.clear(current, busy);

  // Shards in the queue keep the name that they were given, and are known by it.
  if (last && busy.size > 0) job = { ...job, name: last.name };
  const earlier = (last?.arrays ?? [])
    .map((array) => ({ ...array, indexes: array.indexes.filter((index) => busy.has(array.offset + index)) }))
    .filter(({ id, indexes }) => indexes.length > 0 && queued.some((task) => task.job === id));
  const submission: Submission = { key: folder.key, name: job.name, arrays: [...earlier], joinOptions: options.join };
  const ids = (from: number, to?: number): string[] => submission.arrays.slice(from, to).map(({ id }) => id);
  try {
    for (const array of arrays) {
      const id = await slurm.submit(arrayCall(job, given, array, submission.arrays.at(-1)?.id));
      submission.arrays.push({ ...array, id, options: options.shards });
      folder.record({ ...submission, cluster: slurm.cluster });
    }
    submission.join = await slurm.submit(joinCall(job, given, ids(earlier.length), ids(0, earlier.length)));
    folder.record({ ...submission, cluster: slurm.cluster });
  } catch (error) {
    if (submission.arrays.length > 0)
      run.note(`job ${ids(0).join(', ')} stays in the queue; submitting again adds only what is lacking`);
    throw error;
  }
  const said = [
    current.size > 0 && `${plural(current.size, 'shard')} of ${job.shards} already done`,
    busy.size > 0 && `${busy.size} already in the queue`,
    wanted.length > 0 && `submitted ${named(wanted)} as job ${ids(earlier.length).join(', ')}`,
    `the join is job ${submission.join}`,
    `logs go to ${folder.path}`,
  ];
  run.list(`usp submit: ${said.filter(Boolean).join('; ')}`);
  return submission;
}

export async function submit(given: SubmitParameters, run: Run): Promise<void> {
  if (given.wait && given.dryRun) throw new UsageError('--dry-run leaves nothing to --wait for', { hint: 'Keep one.' });
  slurmArguments(given);
  const line = readCommandLine(given.command, run.registry);
  if (!given.dryRun) requireSlurm();
  const job = await prepareSlurmJob(line, given, run);
  run.report.results.folder = job.folder.path;
  if (given.dryRun) {
    const wanted = shardsBut(job, await currentShards(job, run));
    return run.files.write(undefined, dryRunText(job, given, arraysFor(wanted, DEFAULT_ARRAY_LIMIT)));
  }
  const last = job.folder.lastSubmission();
  const slurm = new Slurm(last?.cluster);
  const submission = await handOver(job, given, slurm, last, run);
  Object.assign(run.report.results, { arrayJobs: submission.arrays.map(({ id }) => id), joinJob: submission.join });
  if (given.wait) await waitFor(submission, job, slurm, run);
}
