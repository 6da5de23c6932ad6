import type { Options } from '../cli/options';
import { reportOption } from '../cli/shared-options';
import { UsageError } from '../core/errors';
import { longName, type Values } from '../core/parameters';

const group = 'Slurm options, for the shards and the join';
const text = { type: 'text', group } as const;

/** Each is handed to sbatch under the same name. */
const slurmOptions = {
  partition: { ...text, legacy: ['p'], value: 'NAME', describe: 'Partition' },
  account: { ...text, legacy: ['A'], value: 'NAME', describe: 'Account to charge' },
  qos: { ...text, legacy: ['q'], value: 'NAME', describe: 'Quality of service' },
  time: { ...text, legacy: ['t'], value: 'LIMIT', describe: 'Time limit of each shard, and of the join' },
  cpusPerTask: { type: 'integer', min: 1, group, legacy: ['c'], value: 'N', describe: 'Processors for each' },
  mem: { ...text, value: 'SIZE', describe: 'Memory for each' },
  memPerCpu: { ...text, value: 'SIZE', describe: 'Memory for each processor' },
  constraint: { ...text, legacy: ['C'], value: 'FEATURES', describe: 'Features that the nodes must have' },
  reservation: { ...text, value: 'NAME', describe: 'Reservation' },
  nodelist: { ...text, legacy: ['w'], value: 'NODE', describe: 'The node to run on' },
  exclude: { ...text, legacy: ['x'], value: 'NODES', describe: 'Nodes to keep off' },
  exclusive: { type: 'flag', group, describe: 'Share no node with other jobs' },
  mailUser: { ...text, value: 'ADDRESS', describe: 'Who gets mail' },
  mailType: { ...text, value: 'EVENTS', describe: 'When to send it' },
} as const satisfies Options;

export const submitOptions = {
  shards: { type: 'integer', min: 1, max: 10_000, required: true, value: 'N', describe: 'How many parts to make' },
  wait: { type: 'flag', describe: "Show progress until the job ends, and return the job's status" },
  dryRun: { type: 'flag', describe: 'Print the scripts and the sbatch calls, and submit nothing' },
  maxRunning: { type: 'integer', min: 1, value: 'N', describe: 'Run at most this many shards at once' },
  shardFolder: {
    type: 'path',
    value: 'FOLDER',
    describe: 'Where the shards and logs go',
    defaultText: "the output's name with .shards",
  },
  clean: { type: 'flag', describe: 'Remove the shards once they are joined' },
  ...reportOption,
  ...slurmOptions,
  jobName: { ...text, legacy: ['J'], value: 'NAME', describe: 'Job name', defaultText: "usp- and the command's name" },
  sbatch: { type: 'texts', group, value: 'OPTION', describe: 'Any other, as one word: --sbatch=--nice=100' },
  joinSbatch: {
    type: 'texts',
    group,
    value: 'OPTION',
    describe: 'The same for the join alone; it wins over the others',
  },
  command: {
    type: 'texts',
    positional: true,
    required: true,
    value: '-- COMMAND',
    describe: 'After --, the program and its flags, with -N and -O',
  },
} as const satisfies Options;

export type SubmitParameters = Values<typeof submitOptions>;

/** The shards and the join are tied together, and followed, by these. `--quiet` would hide the job's number. */
const OURS = 'array dependency error output chdir job-name wait wrap test-only kill-on-invalid-dep quiet'.split(' ');
/** The same by their letters, which may follow others that take no value. */
const OUR_LETTERS = /^-[HOsv]*[adeoDJQW]/;
/** sbatch takes only one of these. */
const MEMORY = ['mem', 'mem-per-cpu', 'mem-per-gpu'];

/** sbatch takes any start of a long option's name that no other shares. */
function optionAmong(word: string, names: readonly string[]): string | undefined {
  const typed = /^--([^=]+)/.exec(word)?.[1];
  return typed === undefined ? undefined : names.find((name) => name.startsWith(typed));
}

function withOneMemory(words: readonly string[]): readonly string[] {
  const kinds = new Set(words.flatMap((word) => optionAmong(word, MEMORY) ?? []));
  if (kinds.size <= 1) return words;
  throw new UsageError(`sbatch takes only one of ${[...kinds].map((kind) => `--${kind}`).join(' and ')}`, {
    hint: 'Keep one.',
  });
}

function checked(flag: string, words: readonly string[]): readonly string[] {
  for (const word of words) {
    if (!/^--?[a-z]/i.test(word))
      throw new UsageError(`${flag} takes an sbatch option as one word, not "${word}"`, { hint: `${flag}=--nice=100` });
    if (OUR_LETTERS.test(word) || optionAmong(word, OURS))
      throw new UsageError(`${flag} cannot pass ${word}, which usp submit controls`, {
        hint: '-h lists its own flags.',
      });
  }
  return words;
}

export function slurmArguments(given: SubmitParameters): { shards: string[]; join: string[] } {
  if (/\p{Cc}|^\s|\s$/u.test(given.jobName ?? ''))
    throw new UsageError('-J cannot hold a control character, or start or end with a blank');
  const named = (Object.keys(slurmOptions) as (keyof typeof slurmOptions)[]).flatMap((key) => {
    const value = given[key];
    return value === undefined || value === false ? [] : [`--${longName(key)}${value === true ? '' : `=${value}`}`];
  });
  const shards = [...withOneMemory([...named, ...checked('--sbatch', given.sbatch)])];
  const own = withOneMemory(checked('--join-sbatch', given.joinSbatch));
  const isMemory = (word: string): boolean => optionAmong(word, MEMORY) !== undefined;
  return { shards, join: [...shards.filter((word) => !(isMemory(word) && own.some(isMemory))), ...own] };
}
