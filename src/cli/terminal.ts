// The one place that prints messages and errors.
import { fstatSync } from 'node:fs';
import type { ChalkInstance } from 'chalk';
import type { Ora } from 'ora';
import { CardError, UspError, type CardFault } from '../core/errors';
import type { Host, Progress } from '../core/host';
import { formatBytes, numberList } from '../core/numbers';
import { kindOfMessage, MOST_OF_A_KIND, printable } from '../core/text';
import { writeFullySync } from '../node/descriptors';
import { attempt } from '../node/sinks';

/** Work that ends sooner than this shows nothing, and never loads the spinner. */
const QUIET_MS = 400;
const REDRAW_MS = 100;

function duration(seconds: number): string {
  const whole = Math.ceil(seconds);
  if (whole < 60) return `${whole} s`;
  return whole < 3600
    ? `${Math.floor(whole / 60)} min ${whole % 60} s`
    : `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
}

export function progressText(label: string, done: number, total: number | undefined, seconds: number): string {
  const rate = done / Math.max(seconds, 1e-3);
  const speed = `${(rate / 1e6).toFixed(rate < 1e7 ? 1 : 0)} MB/s`;
  if (!total || done === 0) return `${label}  ${formatBytes(done)}  ${speed}`;
  return `${label}  ${Math.min(100, Math.floor((100 * done) / total))}%  ${speed}  ${duration(Math.max(0, total - done) / rate)} left`;
}

/** The one progress line of a terminal. */
export class ProgressLine {
  #spinner?: Ora;
  #loading: boolean = false;
  #stopped: boolean = false;
  #drawn: number = Date.now() + QUIET_MS;

  constructor(private readonly colour: boolean) {}

  stage(label: string, total: number | undefined): (done: number) => void {
    const started = Date.now();
    return (done) => {
      const now = Date.now();
      if (now - this.#drawn < REDRAW_MS) return;
      this.#drawn = now;
      const text = progressText(label, done, total, (now - started) / 1000);
      if (this.#spinner) this.#spinner.text = text;
      else void this.#start(text);
    };
  }

  /** Clears the line for a message; the next frame draws it again. */
  clear(): void {
    this.#spinner?.clear();
  }

  stop(): void {
    this.#stopped = true;
    this.#spinner?.stop();
  }

  async #start(text: string): Promise<void> {
    if (this.#loading) return;
    this.#loading = true;
    const { default: ora } = await import('ora');
    // Standard input may be the data, and a hidden cursor would outlive a kill.
    const options = { text, color: this.colour && ('cyan' as const), discardStdin: false, hideCursor: false };
    if (!this.#stopped) this.#spinner = ora(options).start();
  }
}

type Colour = 'red' | 'yellow' | 'cyan';

const SHOWN_COLUMNS = 120;

export class Terminal implements Host {
  /** What each message starts with: `usp vi3d`. */
  prefix: string = 'usp';

  private constructor(
    private readonly chalk?: ChalkInstance,
    private readonly line?: ProgressLine,
  ) {}

  static async open(): Promise<Terminal> {
    // On Windows a process may have no standard error at all.
    const interactive =
      attempt(() => fstatSync(2).isCharacterDevice()) &&
      (await import('node:tty')).isatty(2) &&
      process.env.TERM !== 'dumb';
    if (!interactive) return new Terminal();
    const colour = !process.env.NO_COLOR;
    return new Terminal(colour ? new (await import('chalk')).Chalk({ level: 1 }) : undefined, new ProgressLine(colour));
  }

  warn(message: string): void {
    this.#print(`${this.prefix}: ${this.#paint('yellow', 'warning:')} ${printable(message)}`);
  }

  note(message: string): void {
    this.#print(`${this.prefix}: ${this.#paint('cyan', 'note:')} ${printable(message)}`);
  }

  list(text: string): void {
    this.#print(printable(text));
  }

  progress(label: string, totalBytes?: number): Progress {
    return this.line?.stage(`${this.prefix}: ${label}`, totalBytes) ?? (() => {});
  }

  error(error: unknown): void {
    this.close();
    if (error instanceof CardError) return this.#cardFaults(error.faults);
    const known = error instanceof UspError;
    const message = known ? error.message : `internal error: ${error instanceof Error ? error.message : String(error)}`;
    const hint = known
      ? error.hint
      : 'This is a fault in usp or a plugin. Please report it; USP_DEBUG=1 shows where it arose.';
    this.#print(
      `${this.#paint('red', `${this.prefix}:`)} ${printable(message)}${hint ? `\n  ${printable(hint)}` : ''}`,
    );
    if (process.env.USP_DEBUG && error instanceof Error) this.#print(error.stack ?? '');
  }

  close(): void {
    this.line?.stop();
  }

  #cardFaults(faults: readonly CardFault[]): void {
    const kinds = new Map<string, CardFault[]>();
    for (const fault of faults) {
      const kind = `${fault.file} ${kindOfMessage(fault.message)}`;
      const alike = kinds.get(kind) ?? [];
      kinds.set(kind, alike);
      if (alike.push(fault) <= MOST_OF_A_KIND) this.#print(this.#cardFault(fault));
    }
    for (const alike of kinds.values()) {
      const rest = alike.slice(MOST_OF_A_KIND);
      if (rest.length === 0) continue;
      const where = `${rest.length === 1 ? 'line' : 'lines'} ${numberList([...new Set(rest.map(({ line }) => line))])}`;
      this.#print(
        `${this.prefix}: ${printable(`${rest[0].file}: ${rest.length} more like "${alike[0].message}", on ${where}`)}`,
      );
    }
  }

  #cardFault({ file, line, column, width, text, message }: CardFault): string {
    const skipped = Math.max(0, column - SHOWN_COLUMNS + 20);
    const caret =
      ' '.repeat(column - 1 - skipped) +
      this.#paint('red', '^'.repeat(Math.min(width, SHOWN_COLUMNS - (column - 1 - skipped))));
    const what = printable(`${file}:${line}:${column}: ${message}`);
    return `${this.#paint('red', `${this.prefix}:`)} ${what}\n  ${printable(text.slice(skipped, skipped + SHOWN_COLUMNS))}\n  ${caret}`;
  }

  #paint(colour: Colour, text: string): string {
    return this.chalk ? this.chalk[colour](text) : text;
  }

  #print(text: string): void {
    this.line?.clear();
    try {
      writeFullySync(2, Buffer.from(`${text}\n`));
    } catch {
      // With standard error closed there is nowhere left to say anything.
    }
  }
}
