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
