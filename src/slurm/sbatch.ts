// The calls to sbatch, made or only printed.
import { resolve } from 'node:path';
import { numberRuns } from '../core/numbers';
import type { SlurmJob } from './job';
import { slurmArguments, type SubmitParameters } from './options';
import { hereDocument, joinScript, scriptWord, scriptWords, shardScript } from './scripts';
import type { JobArray } from './slurm';

const SHARD_SCRIPT = 'shard.sh';

const JOIN_SCRIPT = 'join.sh';

export const scriptsOf = (job: SlurmJob): [name: string, text: string][] => [
  [SHARD_SCRIPT, shardScript(job)],
  [JOIN_SCRIPT, joinScript(job)],
];

export const joinName = (name: string): string => `${name}-join`;

function common({ folder }: SlurmJob, name: string, log: string): string[] {
  return [
    '--parsable',
    `--job-name=${name}`,
    `--chdir=${resolve(folder.path)}`,
    `--output=${folder.logPattern(log)}`,
    // A requeued job would otherwise wipe out the log of its first try.
    '--open-mode=append',
  ];
}

/** Slurm's limit on running tasks holds for each array, so with one the arrays take turns after `previous`. */
export function arrayCall(
  job: SlurmJob,
  given: SubmitParameters,
  { offset, indexes }: JobArray,
  previous?: string,
): string[] {
  const { maxRunning } = given;
  return [
    ...common(job, job.name, job.folder.shardLogName(offset, '%a', '%A')),
    `--array=${numberRuns(indexes).join(',')}${maxRunning ? `%${maxRunning}` : ''}`,
    ...(maxRunning && previous ? [`--dependency=afterany:${previous}`] : []),
    ...slurmArguments(given).shards,
    resolve(job.folder.file(SHARD_SCRIPT)),
    ...(offset ? [String(offset)] : []),
  ];
}

/** `earlier` arrays may have a failed task that a `fresh` one makes up for; gather sees to it that none is missing. */
export function joinCall(
  job: SlurmJob,
  given: SubmitParameters,
  fresh: readonly string[],
  earlier: readonly string[],
): string[] {
  const conditions = [...fresh.map((id) => `afterok:${id}`), ...earlier.map((id) => `afterany:${id}`)];
  return [
    ...common(job, joinName(job.name), job.folder.joinLogName('%j')),
    // By default a job whose dependency has failed stays in the queue for ever.
    ...(conditions.length > 0 ? [`--dependency=${conditions.join(',')}`, '--kill-on-invalid-dep=yes'] : []),
    ...slurmArguments(given).join,
    resolve(job.folder.file(JOIN_SCRIPT)),
  ];
}

/** A shell script that would do the submitting. */
export function dryRunText(job: SlurmJob, given: SubmitParameters, arrays: readonly JobArray[]): string {
  // No argument can hold a NUL, so these cannot be taken for the user's text.
  const ids = arrays.map((_, nth) => `\0${nth + 1}\0`);
  const line = (args: string[]): string => `sbatch ${scriptWords(args)}`.replace(/\0(\d+)\0/g, `'"\${array$1%;*}"'`);
  return [
    `#!/bin/sh\nset -e\nmkdir -p ${scriptWord(job.folder.path)}\n`,
    ...scriptsOf(job).map(([name, text]) => hereDocument(job.folder.file(name), text)),
    ...arrays.map((array, nth) => `array${nth + 1}=$(${line(arrayCall(job, given, array, ids[nth - 1]))})`),
    `${line(joinCall(job, given, ids, []))}\n`,
  ].join('\n');
}
