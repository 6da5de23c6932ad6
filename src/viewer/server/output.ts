// The one file that the viewer writes, and the commands that read it.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { extname } from 'node:path';
import type { Run } from '../../cli/run';
import { Deck } from '../../core/deck';
import { UsageError } from '../../core/errors';
import { flagOf } from '../../core/parameters';
import { shellQuote } from '../../core/text';
import { decodeText } from '../../core/text-encoding';
import { Files } from '../../node/files';
import { AtomicFile } from '../../node/sinks';
import type { FlagNames, SavedWork, SaveOutcome } from '../shared/protocol';

/** Changes whenever the file does, whoever writes it. Empty unless it is an ordinary file. */
export function versionOf(path: string | undefined): string {
  const stats = path === undefined ? undefined : statSync(path, { bigint: true, throwIfNoEntry: false });
  return stats?.isFile() ? [stats.ino, stats.size, stats.mtimeNs].join('-') : '';
}

export class Output {
  /** The version that this run saved last. */
  written: string = '';
  /** Saves land in the order in which they were asked for. */
  #turn: Promise<unknown> = Promise.resolve();

  constructor(
    readonly path: string | undefined,
    private readonly inputs: readonly string[],
  ) {}

  /** Finds out now, and not after an hour's edits, that the file cannot be written or is an input. */
  async check(run: Run): Promise<void> {
    const { path } = this;
    if (path === undefined) return;
    const sink = await run.files.create(path, 'text');
    run.files.abort();
    if (!(sink instanceof AtomicFile)) throw notAFile(path);
    if (existsSync(path)) run.note(`${path} exists, and the page will offer to carry on with it`);
  }

  get version(): string {
    return versionOf(this.path);
  }

  get #named(): string {
    if (this.path !== undefined) return this.path;
    throw new UsageError('no output was named', { hint: 'Start usp view again with @{output} FILE.' });
  }

  read<Content>(open: (deck: Deck) => Content): SavedWork<Content> {
    const { version } = this;
    if (!version) throw new UsageError('it is no longer there', { where: this.#named });
    return { version, content: open(new Deck(this.#named, decodeText(readFileSync(this.#named)))) };
  }

  /** `basis` is the version that the page's content grew from, so that it never replaces work that it has not seen. */
  save(text: string, basis: string | null): Promise<SaveOutcome> {
    const saving = this.#turn.then(() => this.#write(text, basis ?? this.written));
    this.#turn = saving.catch(() => {});
    return saving;
  }

  async #write(text: string, basis: string): Promise<SaveOutcome> {
    const path = this.#named;
    const { version } = this;
    if (version !== '' && version !== basis) return { version, stale: true };
    const files = new Files();
    files.protect(this.inputs, [path]);
    try {
      await files.write(path, text);
      await files.commit();
      this.written = this.version;
      return { version: this.written };
    } finally {
      files.close();
    }
  }
}

const notAFile = (where: string): UsageError =>
  new UsageError('@{output} must name an ordinary file, since each save replaces it', { where });

export function flagsOf(command: string, { registry }: Run): FlagNames {
  const { options } = registry.get('command', command);
  return Object.fromEntries(Object.entries(options).map(([key, option]) => [key, flagOf(key, option)]));
}

/** Such as `usp vi3d -N mended.tdfn -O mended-field.sgy`, with this run's plugins. */
export function commandStart(command: string, inputFlag: string, saved: string, { registry }: Run): string {
  const path = saved.startsWith('-') ? `./${saved}` : saved;
  const field = `${path.slice(0, path.length - extname(path).length)}-field.sgy`;
  const plugins = registry.pluginFiles.flatMap((file) => ['--plugin', file]);
  return ['usp', command, ...plugins, inputFlag, path, '-O', field].map(shellQuote).join(' ');
}
