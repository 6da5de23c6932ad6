// The batch scripts. Running one twice does no harm, as an output appears whole or not at all; so Slurm may requeue it.
import { resolve } from 'node:path';
import { numberRuns } from '../core/number-list';
import { shellQuote } from '../core/text';
import type { ShardFolder } from './folder';
import type { SlurmJob } from './job';
import { slurmArguments, type SubmitParameters } from './options';
import type { JobArray } from './slurm';

export interface ScriptPlan {
  folder: ShardFolder;
  shards: number;
  /** Where the job was submitted, for its relative paths. */
  workingFolder: string;
  /** The words that start usp with its plugins. */
  usp: readonly string[];
  program: string;
  programArguments: readonly string[];
  joinArguments: readonly string[];
  /** Remove the shards once they are joined. */
  clean: boolean;
}

/**
 * One word of a script. sbatch refuses a script with a DOS line end, and takes lines such as `#PBS` for options,
 * so an empty pair of quotes parts those characters.
 */
export function scriptWord(word: string): string {
  return shellQuote(word).replace(/\r(?=\n)|\n(?=#)/g, "$&''");
}

export const scriptWords = (words: readonly string[]): string => words.map(scriptWord).join(' ');

function script(title: string, plan: ScriptPlan, work: readonly string[], statusName: string): string {
  return [
    '#!/bin/sh',
    `# ${title}`,
    `cd ${scriptWord(plan.workingFolder)} || exit 1`,
    'unset USP_PLUGINS',
    '# When cancelled, wait for usp to remove its half-made output.',
    'trap : TERM',
    ...work,
    'status=$?',
    `echo $status > ${scriptWord(plan.folder.path)}/${statusName}`,
    'exit $status',
    '',
  ].join('\n');
}

/** Its one argument is the array's offset. */
export function shardScript(plan: ScriptPlan): string {
  const { folder, shards } = plan;
  const own = `--shard=$k/${shards} --output=${scriptWord(folder.path)}/${folder.shardName('$k')}`;
  const work = [
    'k=$((SLURM_ARRAY_TASK_ID + ${1:-0}))',
    `${scriptWords([...plan.usp, plan.program])} ${own} ${scriptWords(plan.programArguments)}`,
  ];
  return script(`One of ${shards} shards.`, plan, work, folder.statusName('$k'));
}

export function joinScript(plan: ScriptPlan): string {
  const { folder } = plan;
  const shards = `${scriptWord(folder.path)}/${folder.shardName('*')}`;
  const join = `${scriptWords([...plan.usp, 'gather', ...plan.joinArguments])} ${shards}`;
  const work = [plan.clean ? `${join} && rm -f ${shards}` : join];
  return script(`Joins the ${plan.shards} shards.`, plan, work, folder.statusName('join'));
}

/** The lines of a shell script that write `text` to a file. */
export function hereDocument(path: string, text: string): string {
  let end = 'END';
  while (text.split('\n').includes(end)) end += '_';
  return `cat > ${scriptWord(path)} <<'${end}'\n${text}${end}\n`;
}

// The calls to sbatch, made or only printed.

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
