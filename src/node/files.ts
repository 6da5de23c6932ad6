// Every file that one run opens. Its outputs appear together at the end, and none may be one of its inputs.
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fstatSync,
  open,
  readlinkSync,
  realpathSync,
  statSync,
  type BigIntStats,
  type Stats,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { errorCode, fileError, UsageError, UspError } from '../core/errors';
import type { Sink } from '../streams/sink';
import { Source } from '../streams/source';
import { fileAccess, readSome } from './descriptors';
import { gunzip, isGzip } from './gzip';
import { AtomicFile, attempt, StreamSink } from './sinks';

const STANDARD_INPUT = [undefined, '-', '/dev/stdin', '/dev/fd/0'];
const STANDARD_OUTPUT = [undefined, '-', '/dev/stdout', '/dev/fd/1'];

/** Opening a FIFO waits for its other end, so it must not block the signal handlers. */
const openFile = promisify(open);

/** Inode numbers on NTFS and Lustre pass 2⁵³, where two of them could round to one ordinary number. */
const identity = (stats: BigIntStats | undefined): string | undefined =>
  stats?.isFile() && stats.ino !== 0n ? `${stats.dev}:${stats.ino}` : undefined;

async function isTerminal(fd: number, stats: Stats): Promise<boolean> {
  return stats.isCharacterDevice() && (await import('node:tty')).isatty(fd);
}

/** The file that a path leads to through symbolic links, whether or not it exists yet. */
function finalTarget(path: string): string {
  let target = path;
  for (let links = 0; links < 64; links++) {
    target = join(realpathSync.native(dirname(target)), basename(target));
    try {
      target = resolve(dirname(target), readlinkSync(target));
    } catch (error) {
      if (['EINVAL', 'ENOENT', 'UNKNOWN'].includes(errorCode(error) ?? '')) break;
      throw error;
    }
  }
  return target;
}

export class Files {
  /** In the order opened. */
  readonly sources: Source[] = [];
  readonly #descriptors: number[] = [];
  readonly #sinks: Sink[] = [];
  readonly #read = new Map<string, string>();
  readonly #written = new Map<string, string>();
  #standardInputTaken: boolean = false;
  #named: readonly string[] = [];
  #outputs: readonly string[] = [];

  /** `flushes`: a file is on the disk before it replaces an earlier one. */
  constructor(private readonly flushes: boolean = true) {}

  /** The names of the files that would have been written, had the run succeeded. */
  get pending(): string[] {
    return this.#sinks.filter((sink) => sink instanceof AtomicFile).map(({ name }) => name);
  }

  /** Takes the paths on the command line, as some inputs are never opened here: plugins, and cards that a flag overrides. */
  protect(paths: readonly string[], outputs: readonly string[]): void {
    // Node has already put U+FFFD in place of the bytes that it could not read, so the true name is lost.
    const garbled = [...paths, ...outputs].find((path) => path.includes('\ufffd') && !existsSync(path));
    if (garbled)
      throw new UsageError('the name is not UTF-8', {
        where: garbled,
        hint: 'Rename the file, or redirect it with < or >.',
      });
    this.#named = paths;
    this.#outputs = outputs;
  }

  /** No path, or `-`, is standard input. gzip is unpacked on the way. */
  async open(path: string | undefined): Promise<Source> {
    const standard = STANDARD_INPUT.includes(path);
    const name = standard ? 'standard input' : (path as string);
    if (standard && this.#standardInputTaken)
      throw new UsageError('standard input is named twice', { hint: 'Give a file for one of them.' });
    this.#standardInputTaken ||= standard;
    try {
      const fd = standard ? 0 : await openFile(name, 'r');
      if (!standard) this.#descriptors.push(fd);
      const stats = fstatSync(fd);
      if (stats.isDirectory())
        throw new UspError('it is a folder, not a file', { where: name, hint: 'Name a file inside it.' });
      if (await isTerminal(fd, stats)) {
        throw new UsageError('there is no input', {
          hint: 'Name a file with -N, or pipe the data in. -h shows an example.',
        });
      }
      this.#claim(this.#read, identity(fstatSync(fd, { bigint: true })), name);
      const raw =
        stats.isFile() && stats.size > 0 && !standard
          ? new Source(name, { ...fileAccess(fd), size: stats.size })
          : await stream(name, fd, stats);
      const source = (await isGzip(raw)) ? await gunzip(raw) : raw;
      source.beside = async (other) => {
        const places = [resolve(standard ? '.' : dirname(name), other), resolve(other)];
        const found = places.find((each) => attempt(() => statSync(each))?.isFile());
        return found === undefined ? undefined : this.open(found);
      };
      this.sources.push(source);
      return source;
    } catch (error) {
      throw fileError(error, 'open it', name);
    }
  }

  /** No path, or `-`, is standard output, which may be a terminal only for text. */
  async create(path: string | undefined, content: 'binary' | 'text' = 'binary'): Promise<Sink> {
    const standard = STANDARD_OUTPUT.includes(path);
    const name = standard ? 'standard output' : (path as string);
    try {
      const sink = standard ? await this.#stream(name, 1, content) : await this.#file(name, content);
      this.#sinks.push(sink);
      return sink;
    } catch (error) {
      throw fileError(error, 'create it', name);
    }
  }

  /** Writes a whole small output: a report, a picture, a table. */
  async write(path: string | undefined, content: string | Uint8Array): Promise<void> {
    const text = typeof content === 'string';
    await (await this.create(path, text ? 'text' : 'binary')).write(text ? Buffer.from(content) : content);
  }

  /** Ends one pipe before the run does, for a reader that will not turn to the next until then. A file is left to wait. */
  async endPipe(name: string): Promise<void> {
    const sink = this.#sinks.find((each) => each.name === name && each.isPipe);
    if (!sink) return;
    await sink.finish();
    sink.commit();
    this.#sinks.splice(this.#sinks.indexOf(sink), 1);
  }

  /** All the files appear, or none does. */
  async commit(): Promise<void> {
    for (const sink of this.#sinks) await sink.finish();
    const files = this.#sinks.filter((sink) => sink instanceof AtomicFile);
    const placed: AtomicFile[] = [];
    try {
      for (const file of files.slice(0, -1)) {
        file.commitForNow();
        placed.push(file);
      }
      files.at(-1)?.commit();
    } catch (error) {
      for (const file of placed) file.undo();
      throw error;
    }
    for (const file of placed) file.forgetEarlier();
    for (const sink of this.#sinks.splice(0)) if (!(sink instanceof AtomicFile)) sink.commit();
  }

  /** Takes back any output that has not been committed. */
  abort(): void {
    for (const sink of this.#sinks.splice(0)) sink.abort();
  }

  close(): void {
    this.abort();
    for (const source of this.sources) source.close();
    for (const fd of this.#descriptors.splice(0)) closeSync(fd);
  }

  async #file(name: string, content: 'binary' | 'text'): Promise<Sink> {
    const existing = statSync(name, { bigint: true, throwIfNoEntry: false });
    if (existing?.isDirectory() || /[/\\]$/.test(name)) {
      throw new UspError('it is a folder, not a file', { where: name, hint: 'Name a file inside it.' });
    }
    if (existing && (!existing.isFile() || /^\/(dev\/(fd\/|stderr$)|proc\/)/.test(name))) {
      return this.#stream(name, await openFile(name, 'a'), content);
    }
    if (existing) accessSync(name, constants.W_OK);
    const target = finalTarget(name);
    this.#claim(this.#written, identity(existing) ?? target, name);
    this.#refuseIfNamed(identity(existing), name);
    return new AtomicFile(name, target, existing, this.flushes);
  }

  async #stream(name: string, fd: number, content: 'binary' | 'text'): Promise<Sink> {
    const stats = fstatSync(fd);
    if (content === 'binary' && (await isTerminal(fd, stats))) {
      throw new UsageError('the output is binary and would go to the terminal', {
        hint: 'Name a file with -O, or pipe it on.',
      });
    }
    this.#claim(this.#written, identity(fstatSync(fd, { bigint: true })) ?? (fd === 1 ? name : undefined), name);
    return new StreamSink(name, fd, stats, content);
  }

  #refuseIfNamed(file: string | undefined, name: string): void {
    if (file === undefined) return;
    const same = this.#named.filter((path) => identity(attempt(() => statSync(path, { bigint: true }))) === file);
    // A command's further outputs are among the named paths, each once.
    const other = same.find((path) => path !== name) ?? same[this.#outputs.includes(name) ? 0 : 1];
    if (other === undefined) return;
    throw new UsageError(`the output ${name} is the same file as ${other}, which the command line also names`, {
      hint: 'Write to another name; an input is never overwritten.',
    });
  }

  #claim(use: Map<string, string>, file: string | undefined, name: string): void {
    if (file === undefined) return;
    const [input, output] = use === this.#read ? [name, this.#written.get(file)] : [this.#read.get(file), name];
    if (input !== undefined && output !== undefined) {
      const what =
        input === output
          ? `${input} is both an input and an output`
          : `the output ${output} is the same file as the input ${input}`;
      throw new UsageError(what, { hint: 'Write to another name; an input is never overwritten.' });
    }
    if (use === this.#written && use.has(file)) {
      throw new UsageError(`two outputs go to ${name}`, { hint: 'Give each its own file.' });
    }
    use.set(file, name);
  }
}

/** `< file` can seek like any file, unless an earlier program has already read part of it. */
async function stream(name: string, fd: number, stats: Stats): Promise<Source> {
  let held = Buffer.alloc(stats.isFile() ? 4096 : 0);
  if (stats.isFile()) {
    held = held.subarray(0, await readSome(fd, held, 0, held.length, null));
    const file = new Source(name, { ...fileAccess(fd), size: stats.size });
    if (stats.size > 0 && held.equals(await file.read(0, 4096))) return file;
  }
  return new Source(name, async (into, at, length) => {
    if (held.length === 0) return readSome(fd, into, at, length, null);
    const bytes = held.copy(into, at, 0, Math.min(length, held.length));
    held = held.subarray(bytes);
    return bytes;
  });
}
