// The batch scripts. Running one twice does no harm, as an output appears whole or not at all; so Slurm may requeue it.
import { shellQuote } from '../core/text';
import type { ShardFolder } from './folder';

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
