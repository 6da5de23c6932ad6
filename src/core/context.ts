import type { Range } from './numbers';

/** Where the layers below a command send what the user should know. */
export interface Messages {
  /** Something may be wrong. Each distinct text is shown once. */
  warn(message: string): void;
  /** A choice was made on the user's behalf. */
  note(message: string): void;
}

/** Takes the bytes done so far. */
export type Progress = (bytes: number) => void;

/** The terminal, or whatever stands in for it when usp runs as a library. */
export interface Host extends Messages {
  /** A listing for people, such as a histogram; never mixed with the data. */
  list(text: string): void;
  /** Starts a stage of long work, which replaces the one before it. */
  progress(label: string, totalBytes?: number): Progress;
}

export const silentHost: Host = { warn() {}, note() {}, list() {}, progress: () => () => {} };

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

/** The listing of `-V`. */
export function formatReport({ parameters, outputs, counts, ranges }: Report): string {
  const rows = [
    ...Object.entries(parameters).map(([key, value]) => [
      key,
      String(value).includes('\n') ? '(cards)' : String(value),
    ]),
    ...Object.entries(counts).map(([key, count]) => [key, String(count)]),
    ...Object.entries(ranges).map(([key, { min, max }]) => [key, `${min} to ${max}`]),
    ...outputs.map(({ name, format, traces, samples }) => [
      'wrote',
      `${name}: ${format}, ${traces} traces of ${samples} samples`,
    ]),
  ];
  const width = Math.max(...rows.map(([key]) => key.length));
  return rows.map(([key, value]) => `  ${key.padEnd(width)}  ${value}`).join('\n');
}
