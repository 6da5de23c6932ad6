// What a program is handed besides its inputs and parameters: where its messages, progress and findings go.
import { AbortError, spellOut, UspError, type Speller } from './errors';
import { runEntries } from './history';
import type { Host, Messages, Progress } from './host';
import type { Range } from './numbers';
import { argumentWords, type ParameterTable } from './parameters';
import type { Registry } from './registry';
import { kindOfMessage, MOST_OF_A_KIND } from './text';
import { VERSION } from './version';

/** What a run did, for `--report` and for callers in code. Members are only ever added. */
export interface Report {
  command: string;
  version: string;
  /** Every option that had a value, with the defaults and the values that were worked out. */
  parameters: Record<string, unknown>;
  inputs: FileSummary[];
  outputs: FileSummary[];
  counts: Record<string, number>;
  ranges: Record<string, { min: number; max: number }>;
  /** Anything else that a command found. */
  results: Record<string, unknown>;
  warnings: string[];
  notes: string[];
}

export interface FileSummary {
  name: string;
  format: string;
  /** Absent for a pipe that gave no count. */
  traces?: number;
  samples: number;
  interval: number;
}

export function addRanges(report: Report, ranges: Readonly<Record<string, Range>>): void {
  for (const [name, { min, max, empty }] of Object.entries(ranges)) if (!empty) report.ranges[name] = { min, max };
}

/** One of several runs that share a job between them. */
export interface Shard {
  /** From 1. */
  part: number;
  parts: number;
}

export interface Surroundings {
  registry: Registry;
  host: Host;
  /** How messages name parameters. */
  speller: Speller;
  signal?: AbortSignal;
  shard?: Shard;
  verbose?: boolean;
}

/** One run of one program. */
export class Context implements Host {
  readonly registry: Registry;
  readonly report: Report;
  readonly signal?: AbortSignal;
  readonly shard?: Shard;
  readonly verbose: boolean;
  readonly #host: Host;
  readonly #speller: Speller;
  /** The different messages of each kind. */
  readonly #repeats = new Map<string, { level: keyof Messages; texts: Set<string> }>();

  constructor(
    command: string,
    private readonly declared: ParameterTable,
    values: object,
    { registry, host, speller, signal, shard, verbose = false }: Surroundings,
  ) {
    const given = Object.entries(values).filter(
      ([, value]) => value !== undefined && value !== false && String(value) !== '',
    );
    this.report = {
      ...{ command, version: VERSION, parameters: Object.fromEntries(given), inputs: [], outputs: [] },
      ...{ counts: {}, ranges: {}, results: {}, warnings: [], notes: [] },
    };
    this.registry = registry;
    this.signal = signal;
    this.shard = shard;
    this.verbose = verbose;
    this.#host = host;
    this.#speller = speller;
  }

  warn(message: string): void {
    this.#say(message, this.report.warnings, 'warn');
  }

  note(message: string): void {
    this.#say(message, this.report.notes, 'note');
  }

  list(text: string): void {
    this.#host.list(spellOut(text, this.#speller));
  }

  /** All long work reports its progress, so this is also where it hears that it must stop. */
  progress(label: string, totalBytes?: number): Progress {
    const show = this.#host.progress(label, totalBytes);
    return (bytes) => {
      show(bytes);
      this.stopIfAborted();
    };
  }

  /** For text that must be laid out after its parameters are named. */
  spellOut(text: string): string {
    return spellOut(text, this.#speller);
  }

  stopIfAborted(): void {
    if (this.signal?.aborted) throw new AbortError(this.signal.reason);
  }

  /** Records values that were worked out (undefined removes one), for the history and the report. */
  resolve(parameters: Readonly<Record<string, unknown>>): void {
    for (const [key, value] of Object.entries(parameters)) {
      if (value === undefined) delete this.report.parameters[key];
      else this.report.parameters[key] = value;
    }
  }

  /** Warns of those parameters that were given although they cannot apply, and keeps them out of the history. */
  warnUnused(keys: readonly string[], why: string): void {
    const { parameters } = this.report;
    const given = keys.filter(
      (key) => key in parameters && (this.declared[key] as { default?: unknown }).default !== parameters[key],
    );
    if (given.length === 0) return;
    this.warn(`${given.map((key) => `@{${key}}`).join(', ')} ${given.length === 1 ? 'has' : 'have'} no effect ${why}`);
    this.resolve(Object.fromEntries(given.map((key) => [key, undefined])));
  }

  /** This run as a command line, as the history records it. */
  historyEntries(): string[] {
    const words = argumentWords(this.declared, this.report.parameters, (_, { incidental }) => !incidental);
    return runEntries([this.report.command, ...words].join(' '));
  }

  /** Waits for a program, but not past the signal, since it may be stuck on an input that never comes. */
  async attend<Result>(work: () => Promise<Result>): Promise<Result> {
    let stop = (): void => {};
    const stopped = new Promise<never>((_, reject) => {
      stop = () => reject(new AbortError(this.signal?.reason));
    });
    this.signal?.addEventListener('abort', stop);
    try {
      this.stopIfAborted();
      const result = await Promise.race([work(), stopped]);
      this.stopIfAborted();
      return result;
    } catch (error) {
      if (error instanceof UspError) error.spellOut(this.#speller);
      throw error;
    } finally {
      this.signal?.removeEventListener('abort', stop);
      this.#countRepeats();
    }
  }

  #countRepeats(): void {
    for (const { level, texts } of this.#repeats.values()) {
      if (texts.size <= MOST_OF_A_KIND) continue;
      const [first] = texts;
      const text = `${texts.size - MOST_OF_A_KIND} more like this one: ${first}`;
      this.report[level === 'warn' ? 'warnings' : 'notes'].push(text);
      this.#host[level](text);
    }
  }

  #say(message: string, said: string[], kind: keyof Messages): void {
    const text = spellOut(message, this.#speller);
    const repeat = this.#repeats.get(kindOfMessage(text)) ?? { level: kind, texts: new Set() };
    this.#repeats.set(kindOfMessage(text), repeat);
    if (repeat.texts.has(text) || repeat.texts.add(text).size > MOST_OF_A_KIND) return;
    said.push(text);
    this.#host[kind](text);
  }
}

/** Opens an input when the program asks, so that a wrong parameter is refused before a pipe is waited for. */
export type Opener<Input> = () => Promise<Input>;
