// The folder on the shared disk that holds a job's shards, logs and scripts.
import { mkdirSync, readdirSync, readFileSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import { fileError, UsageError } from '../core/errors';
import { attempt } from '../node/sinks';
import type { JobArray } from './slurm';

interface SubmittedArray extends JobArray {
  id: string;
  /** The user's options for Slurm. */
  options?: string[];
}

/** What was last handed to Slurm, so that submitting again does not repeat work that is still in the queue. */
export interface Submission {
  key: string;
  /** The job name. With the working folder, it tells our jobs from later ones that have the same numbers. */
  name: string;
  cluster?: string;
  arrays: SubmittedArray[];
  join?: string;
  joinOptions?: string[];
}

const SUBMISSION = 'submission.json';
/** A shard, its exit status, or what a killed run left of it. */
const SHARD_FILE = /^\.?shard-(\d+)\.(status|[0-9a-f]{12}\.[\w.-]+)$/;

export class ShardFolder {
  /** Never starts with a dash. */
  readonly path: string;

  /** `key` stands in each shard's name, so a shard of other flags or inputs is never taken for a current one. */
  constructor(
    path: string,
    readonly key: string,
    private readonly extension: string,
  ) {
    this.path = (!isAbsolute(path) && path.startsWith('-') ? './' : '') + path.replace(/(?<=.)\/+$/, '');
    if (resolve(path).includes('\\'))
      throw new UsageError('Slurm cannot name logs in a path that holds a backslash', {
        where: resolve(path),
        hint: 'Put the shards elsewhere with --shard-folder.',
      });
  }

  file(name: string): string {
    return `${this.path}/${name}`;
  }

  /** Whether a path leads here. */
  isAt(path: string): boolean {
    return attempt(() => realpathSync(path) === realpathSync(this.path)) ?? false;
  }

  shardName(part: number | string): string {
    return `shard-${part}.${this.key}${this.extension}`;
  }

  statusName(part: number | string): string {
    return part === 'join' ? 'join.status' : `shard-${part}.status`;
  }

  /** Takes Slurm's `%a` and `%A` too. */
  shardLogName(offset: number, index: number | string, id: string): string {
    return `shard-${offset ? `${offset}+` : ''}${index}.${id}.log`;
  }

  joinLogName(id: string): string {
    return `join.${id}.log`;
  }

  /** sbatch's --output for a name pattern. Slurm reads `%` anywhere in the path. */
  logPattern(pattern: string): string {
    return `${resolve(this.path).replaceAll('%', '%%')}/${pattern}`;
  }

  read(name: string): string | undefined {
    try {
      return readFileSync(this.file(name), 'utf8');
    } catch {
      return undefined;
    }
  }

  write(name: string, text: string): void {
    try {
      mkdirSync(this.path, { recursive: true });
      writeFileSync(this.file(`.${name}.tmp`), text);
      renameSync(this.file(`.${name}.tmp`), this.file(name));
    } catch (error) {
      throw fileError(error, 'write it', this.file(name));
    }
  }

  /** What a script's program returned; nothing if the script itself was killed. */
  status(part: number | 'join'): number | undefined {
    const text = this.read(this.statusName(part))?.trim() ?? '';
    return /^\d+$/.test(text) ? Number(text) : undefined;
  }

  lastSubmission(): Submission | undefined {
    try {
      const found = JSON.parse(this.read(SUBMISSION) ?? '') as Submission;
      const ids = [...found.arrays.map(({ id }) => id), found.join ?? '0'];
      return ids.every((id) => /^\d+$/.test(id)) && found.arrays.every(({ indexes }) => Array.isArray(indexes))
        ? found
        : undefined;
    } catch {
      return undefined;
    }
  }

  record(submission: Submission): void {
    this.write(SUBMISSION, `${JSON.stringify(submission)}\n`);
  }

  /** Removes stale and half-made shards, but for those of `busy` tasks. Other people's files are left alone. */
  clear(current: ReadonlySet<number>, busy: ReadonlySet<number>): void {
    try {
      for (const name of readdirSync(this.path)) {
        const part = Number(SHARD_FILE.exec(name)?.[1]);
        const kept = busy.has(part) || (current.has(part) && name === this.shardName(part));
        if ((part && !kept) || name === this.statusName('join')) rmSync(this.file(name), { force: true });
      }
    } catch (error) {
      throw fileError(error, 'clear out its stale shards', this.path);
    }
  }
}
