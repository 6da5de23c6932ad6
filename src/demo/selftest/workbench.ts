// Runs usp on small files that are written and read without its own codecs.
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { fileError } from '../../core/errors';
import { outlivesTerminal } from '../../node/hang-up';
import { selfCommand } from '../../node/self';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
const TIME_LIMIT_MS = 120_000;

/** A temporary folder in which this same usp is started as a job script would start it. */
export class Workbench {
  readonly #folder: string;
  #running?: ChildProcess;

  constructor(private readonly plugins: readonly string[]) {
    try {
      this.#folder = mkdtempSync(join(tmpdir(), 'usp-selftest-'));
    } catch (error) {
      throw fileError(error, 'make a folder there (TMPDIR chooses the place)', tmpdir());
    }
    // A program that calls the API has its own ideas about signals, and a listener would keep them from ending it.
    for (const signal of SIGNALS)
      if (process.listenerCount(signal) > 0 && !(signal === 'SIGHUP' && outlivesTerminal()))
        process.prependOnceListener(signal, this.remove);
  }

  write(name: string, content: string | Buffer): void {
    writeFileSync(join(this.#folder, name), content);
  }

  read(name: string): Buffer {
    return readFileSync(join(this.#folder, name));
  }

  /** Resolves to its standard output. */
  async usp(line: string, input?: Buffer): Promise<Buffer> {
    const [program, ...words] = [...selfCommand(), ...line.split(' ')];
    const env = { ...process.env, USP_PLUGINS: this.plugins.join(delimiter) };
    const child = spawn(program, words, { cwd: this.#folder, env, timeout: TIME_LIMIT_MS });
    this.#running = child;
    // If it stops reading, its exit code says why.
    child.stdin.on('error', () => {}).end(input);
    const [output, messages] = await Promise.all([buffer(child.stdout), buffer(child.stderr), once(child, 'close')]);
    if (child.exitCode === 0) return output;
    throw new Error(`usp ${line} ended with ${child.signalCode ?? child.exitCode}\n${messages}`.trim());
  }

  readonly remove = (): void => {
    for (const signal of SIGNALS) process.off(signal, this.remove);
    this.#running?.kill('SIGKILL');
    rmSync(this.#folder, { recursive: true, force: true, maxRetries: 3 });
  };
}

// Traces at fixed byte offsets. The codecs are among the things being checked, so they are not used here.

export interface PlainTrace {
  header: Buffer;
  samples: number[];
}

/** Offsets from 0 in a SEG-Y or SU trace header; all are 32-bit. */
export const SEGY_WORDS = { record: 8, channel: 12, shotPoint: 16, cdp: 20, offset: 36 } as const;
/** The same in a USP trace header; all are 16-bit. */
export const USP_WORDS = { DphInd: 242 } as const;

type SuTrace = Partial<Record<keyof typeof SEGY_WORDS, number>> & { samples: readonly number[] };

/** Little-endian, at 4 ms. */
export function suFile(traces: readonly SuTrace[]): Buffer {
  const encode = ({ samples, ...words }: SuTrace): Buffer => {
    const trace = Buffer.alloc(240 + 4 * samples.length);
    for (const [word, value] of Object.entries(words))
      trace.writeInt32LE(value, SEGY_WORDS[word as keyof typeof SEGY_WORDS]);
    trace.writeUInt16LE(samples.length, 114);
    trace.writeUInt16LE(4000, 116);
    samples.forEach((value, i) => trace.writeFloatLE(value, 240 + 4 * i));
    return trace;
  };
  return Buffer.concat(traces.map(encode));
}

function split(
  body: Buffer,
  headerBytes: number,
  sampleCount: number,
  float: 'readFloatBE' | 'readFloatLE',
): PlainTrace[] {
  const stride = headerBytes + 4 * sampleCount;
  if (body.length % stride !== 0) throw new Error('the output does not hold a whole number of traces');
  return Array.from({ length: body.length / stride }, (_, trace) => ({
    header: body.subarray(trace * stride, trace * stride + headerBytes),
    samples: Array.from({ length: sampleCount }, (_, i) => body[float](trace * stride + headerBytes + 4 * i)),
  }));
}

export const readSu = (file: Buffer): PlainTrace[] => split(file, 240, file.readUInt16LE(114), 'readFloatLE');

export const readSegy = (file: Buffer): PlainTrace[] =>
  split(file.subarray(3600), 240, file.readUInt16BE(3220), 'readFloatBE');

/** The line header and each trace follow a four-byte count. */
export function readUsp(file: Buffer): PlainTrace[] {
  const traces = split(file.subarray(4 + file.readInt32BE(0)), 4 + 256, file.readInt32BE(4 + 60), 'readFloatBE');
  return traces.map(({ header, samples }) => ({ header: header.subarray(4), samples }));
}

/** The error that a few float32 operations may leave, as a fraction of the value. */
export const FLOAT32_SLACK = 2e-6;

export function expectValues(
  what: string,
  found: readonly number[],
  expected: readonly number[],
  slack: number = 0,
): void {
  if (found.length !== expected.length)
    throw new Error(`${what}: ${found.length} values instead of ${expected.length}`);
  const wrong = expected.findIndex((value, i) => !(Math.abs(found[i] - value) <= slack * Math.abs(value)));
  if (wrong >= 0) throw new Error(`${what}: value ${wrong + 1} is ${found[wrong]} instead of ${expected[wrong]}`);
}

export function expectTrue(holds: boolean, otherwise: string): void {
  if (!holds) throw new Error(otherwise);
}
