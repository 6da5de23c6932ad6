export interface Target {
  name: string;
  /** What is damaged; `flags` damages the command line itself. */
  kind: 'bytes' | 'text' | 'flags';
  seeds: readonly string[];
  lines: readonly string[];
  /** Offsets of the header words that steer the reader, and where each trace header starts. */
  hot?(bytes: Buffer): number[];
}

/** The default export of each file in areas/. */
export interface Area {
  /** Writes the seeds into the current folder, where those of the areas before it are already. */
  writeSeeds(): Promise<void>;
  targets: readonly Target[];
}
