// Reads the command that is to be submitted, so that a wrong call fails now and not in the queue.
import { existsSync, realpathSync, statSync } from 'node:fs';
import { extname } from 'node:path';
import { translate } from '../cli/legacy';
import type { Options } from '../cli/options';
import { parseArguments, splitPlugins } from '../cli/parse';
import { addPlugin } from '../cli/plugins';
import { Run, type Command } from '../cli/run';
import type { Codec } from '../core/codec';
import { UsageError, UspError } from '../core/errors';
import { silentHost } from '../core/host';
import { argumentWords, checkValues, flagOf, namesOfPaths, pathsOf } from '../core/parameters';
import type { Registry } from '../core/registry';
import { didYouMean } from '../core/text';
import { VERSION } from '../core/version';
import { DIGESTED_BYTES, jobDigest } from '../node/digest';
import { selfCommand } from '../node/self';
import { pickFormatFor, pickShardIn, SHARD_FORMAT } from '../streams/pick-output';
import { findMaps, layerTableIn, mapsBeside } from '../services/layers/model';
import type { TraceReader } from '../streams/reader';
import { shardOf } from '../streams/shards';
import type { Source } from '../streams/source';
import { isTextSource } from '../streams/text';
import { ShardFolder } from './folder';
import type { SubmitParameters } from './options';
import type { ScriptPlan } from './scripts';

export interface CommandLine {
  command: Command;
  values: Record<string, unknown>;
  /** As typed, less the output and its format, which each shard has its own of. */
  words: string[];
}

/** Runs that write no traces. */
const WITHOUT_OUTPUT = ['dryRun', 'crossValidate'];

function shardable(name: string, registry: Registry): Command {
  const commands = registry.all('command').filter(({ options }) => 'shard' in options && 'output' in options);
  const command = commands.find((each) => each.name === name);
  if (command) return command;
  const names = commands.map((each) => each.name);
  throw new UsageError(
    registry.find('command', name) ? `${name} cannot be run in shards` : `there is no command "${name}"`,
    { hint: didYouMean(name, names) ?? `After --, give one of ${names.join(', ')}.` },
  );
}

function withoutOutput(words: readonly string[], options: Options): string[] {
  const flagIn = (group: readonly string[]): string | undefined => translate(group, options).flags[0];
  const kept: string[] = [];
  for (let at = 0, length = 1; at < words.length; at += length) {
    if (words[at] === '--') return [...kept, ...words.slice(at)];
    try {
      length = 1;
      flagIn(words.slice(at, at + 1));
    } catch {
      // The whole line has been read once, so this flag only lacks its value, which is the next word.
      length = 2;
    }
    const group = words.slice(at, at + length);
    if (!/^--(output|format)=/.test(flagIn(group) ?? '')) kept.push(...group);
  }
  return kept;
}

function refuseUnshardable({ name, options }: Command, values: Record<string, unknown>): void {
  for (const [key, option] of Object.entries(options)) {
    if (!values[key]) continue;
    const flag = flagOf(key, option);
    if (key === 'shard') throw new UsageError('usp submit gives each part its own --shard', { hint: 'Leave it out.' });
    if (WITHOUT_OUTPUT.includes(key))
      throw new UsageError(`${name} ${flag} writes no traces to join`, { hint: 'Run that without usp submit.' });
    if (option.incidental && option.type === 'path') {
      throw new UsageError(`every shard would write the same ${flag} file`, {
        hint:
          key === 'uncertainty' || key === 'spectra'
            ? 'Run that without usp submit.'
            : 'Leave it out, and run usp scan or usp plot on the joined file.',
      });
    }
  }
}

export function readCommandLine(typed: readonly string[], registry: Registry): CommandLine {
  const { plugins, words: all } = splitPlugins(typed[0] === 'usp' ? typed.slice(1) : typed);
  for (const plugin of plugins) addPlugin(registry, plugin);
  const [name = '', ...words] = all;
  const command = shardable(name, registry);
  const given = parseArguments(words, command.options);
  if (!given) throw new UsageError('help cannot be submitted', { hint: `Run usp ${name} -h.` });
  const values = checkValues(command.options, given);
  refuseUnshardable(command, values);
  return { command, values, words: withoutOutput(words, command.options) };
}

// The job's files: whether the nodes could use them, the shards' format, and which shards are already made.

export interface SlurmJob extends ScriptPlan {
  output: string;
  name: string;
}

function isStream(path: string): boolean {
  if (path === '-' || /^\/(dev\/(std|fd\/)|proc\/)/.test(path)) return true;
  return existsSync(path) && !statSync(path).isFile() && !statSync(path).isDirectory();
}

function outputOf({ command, values }: CommandLine): string {
  const output = values.output as string | undefined;
  if (output === undefined || isStream(output))
    throw new UsageError('a batch job cannot write to a pipe or a device', { hint: 'Name a file with -O.' });
  if (
    !command.writesPicks &&
    (extname(output).toLowerCase() === '.csv' || String(values.format).toLowerCase() === 'csv')
  )
    throw new UsageError('shards are joined into traces, not a table', { hint: 'Make the table in one run.' });
  return output;
}

/** These may name a table of layers, whose maps are inputs too. */
const LAYER_OPTIONS = ['model', 'velocity'];

/** Every file that the command reads, with its option's key. */
async function openInputs({ command, values }: CommandLine, trial: Run): Promise<[string, Source][]> {
  const inputs: [string, Source][] = [];
  for (const [key, option] of Object.entries(command.options)) {
    if (key === 'output') continue;
    const paths = pathsOf(option, values[key] ?? (option.defaultText?.includes('standard input') ? '-' : []));
    if (paths.some(isStream)) {
      throw new UsageError('a batch job cannot read a pipe or standard input', {
        hint: `Name a file with ${flagOf(key, option)}, on a disk that the nodes share.`,
      });
    }
    for (const path of paths) {
      const source = await trial.files.open(path);
      const table = LAYER_OPTIONS.includes(key) ? await layerTableIn(source, trial) : undefined;
      const maps = table ? (await findMaps(table, mapsBeside(source))).values() : [];
      inputs.push(...[source, ...maps].map((each): [string, Source] => [key, each]));
    }
  }
  return inputs;
}

/** Changes with anything that could change a shard. A file too large to read now counts by when it was last touched. */
async function keyOf(line: CommandLine, inputs: [string, Source][], more: unknown[], run: Run): Promise<string> {
  const words = argumentWords(line.command.options, line.values, (key, option) => {
    return !option.incidental && key !== 'format' && pathsOf(option, line.values[key]).length === 0;
  });
  words.push(...namesOfPaths(line.command.options, line.values));
  for (const [key, source] of inputs) {
    const { mtimeNs, ctimeNs } = statSync(source.name, { bigint: true });
    const large = ((await source.size()) ?? Infinity) > DIGESTED_BYTES;
    words.push(large ? [key, realpathSync(source.name), mtimeNs, ctimeNs].join() : key);
  }
  const sources = inputs.map(([, source]) => source);
  const text = [VERSION, line.command.name, ...more, ...words].join(' ');
  return (await jobDigest(text, sources, run.registry.pluginFiles)).slice(0, 12);
}

/** Shards need a history; failing the output's own format, the one most like it serves. */
function shardCodecFor(codec: Codec, run: Run): Codec {
  const codecs = [codec, ...run.registry.all('codec')].filter(({ keepsHistory }) => keepsHistory);
  return codecs.find(({ equalRecords }) => equalRecords === codec.equalRecords) ?? codecs[0];
}

function joinArguments({ values }: CommandLine, output: string, codec: Codec, input?: TraceReader): string[] {
  const order = values.byteOrder ?? (input?.codec === codec && !codec.keepsHistory ? input.layout.order : undefined);
  const maps = codec.movableWords ? ((values.map ?? []) as string[]) : [];
  return [
    `--output=${output}`,
    `--format=${codec.name}`,
    ...(order ? [`--byte-order=${order}`] : []),
    ...(values.overflow ? [`--overflow=${values.overflow}`] : []),
    ...maps.map((map) => `--map=${map}`),
  ];
}

interface ShardFormat {
  name: string;
  extension: string;
  joinArguments: string[];
}

async function traceShards(
  line: CommandLine,
  output: string,
  inputs: [string, Source][],
  trial: Run,
  run: Run,
): Promise<ShardFormat> {
  const [, source] = inputs.find(([key]) => key === 'input') ?? [];
  const input = source && !(await isTextSource(source)) ? await trial.openTraces(source) : undefined;
  const codec = trial.outputCodec(output, input);
  const shardCodec = shardCodecFor(codec, run);
  if (input?.codec === codec && shardCodec !== codec)
    run.warn(
      `the shards are ${shardCodec.name}, as ${codec.name} has no history; words that only ${codec.name} has are lost`,
    );
  return {
    name: shardCodec.name,
    extension: shardCodec.extensions[0] ?? '.traces',
    joinArguments: joinArguments(line, output, codec, input),
  };
}

function pickShards({ values: { format, cdpsPerLine } }: CommandLine, output: string, trial: Run): ShardFormat {
  const { parser } = pickFormatFor(extname(output).toLowerCase(), format as string | undefined, trial);
  const joinArguments = [
    `--output=${output}`,
    ...(format ? [`--format=${format}`] : []),
    ...(cdpsPerLine && parser.placesByCdp ? [`--cdps-per-line=${cdpsPerLine}`] : []),
  ];
  return { name: SHARD_FORMAT, extension: `.${SHARD_FORMAT}`, joinArguments };
}

export async function prepareSlurmJob(line: CommandLine, given: SubmitParameters, run: Run): Promise<SlurmJob> {
  const output = outputOf(line);
  const trial = new Run(line.command, line.values, run.registry, silentHost);
  try {
    const inputs = await openInputs(line, trial);
    // Taken back below. The join does not know the inputs, so this is what keeps it from overwriting one.
    await trial.files.create(output);
    const shards = line.command.writesPicks
      ? pickShards(line, output, trial)
      : await traceShards(line, output, inputs, trial, run);
    const key = await keyOf(line, inputs, [given.shards, shards.name], run);
    return {
      output,
      name: given.jobName ?? `usp-${line.command.name}`,
      folder: new ShardFolder(given.shardFolder ?? `${output}.shards`, key, shards.extension),
      shards: given.shards,
      workingFolder: process.cwd(),
      usp: [...selfCommand(), ...run.registry.pluginFiles.map((path) => `--plugin=${path}`)],
      program: line.command.name,
      programArguments: [`--format=${shards.name}`, ...line.words],
      joinArguments: shards.joinArguments,
      clean: given.clean,
    };
  } finally {
    trial.files.close();
  }
}

/** The shards that are there under their current names, and are whole. */
export async function currentShards({ folder, shards }: SlurmJob, run: Run): Promise<Set<number>> {
  const current = new Set<number>();
  for (let part = 1; part <= shards; part++) {
    const path = folder.file(folder.shardName(part));
    if (!existsSync(path)) continue;
    // The records are of no interest here, and finding them takes time.
    const trial = new Run(run.command, { tracesPerRecord: 1 }, run.registry, silentHost);
    try {
      const source = await trial.files.open(path);
      const ofPicks = await pickShardIn(source);
      const traces = ofPicks ? undefined : await trial.openTraces(source);
      const shard = traces ? shardOf(traces.header.history) : ofPicks;
      const traceCount = traces ? traces.traceCount : shard?.traces;
      const inPlace = shard?.part === part && shard.parts === shards && !shard.processed;
      if (inPlace && (shard.traces ?? traceCount) === traceCount) current.add(part);
    } catch (error) {
      if (!(error instanceof UspError)) throw error;
    } finally {
      trial.files.close();
    }
  }
  return current;
}
