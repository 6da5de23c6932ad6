// What the server and the page say to each other.
import type { Description } from '../../core/axis';
import type { BinGrid, LineRange } from '../../core/grid';
import type { Picks, VelocityFunction } from '../../core/picks';
import type { Surface } from '../../core/surface';
import type { ModelGeoJson } from '../../formats/models/geojson-write';
import type { Gather, Mutes, TimeAxis } from '../../geophysics/stacking/moveout';

/** Any number of reports of progress, then the result or a fault. */
export type Answer<Result> = { stage: string; share: number } | { result: Result } | { fault: string };

/** `all` is the whole file, trace after trace. */
export const CUT_KINDS = ['record', 'all', 'inline', 'crossline', 'slice'] as const;
export type CutKind = (typeof CUT_KINDS)[number];

export interface Cut {
  kind: CutKind;
  /** A record's position from 1, a line's number, or a slice's time or depth. */
  at: number;
}

/** The part of a cut that is on screen, and the most columns and rows that are worth sending. */
export interface CutWindow {
  left?: number;
  right?: number;
  top?: number;
  bottom?: number;
  columns: number;
  rows: number;
}

/** Values on a lattice, column after column; NaN where there is none. */
export interface Raster {
  across: LineRange;
  down: LineRange;
  values: Float32Array;
}

/** A section has traces across and samples down. A slice has cross-lines across and in-lines down. */
export interface CutData extends Raster {
  cut: Cut;
  /** The whole cut, of which this may be a thinned part. */
  whole: { across: LineRange; down: LineRange };
  /** From 0, or −1: one for each column of a section, and one for each value of a slice. */
  traces: Float64Array;
  /** For each column of a section. */
  places?: Record<'li' | 'di' | 'x' | 'y' | 'offset' | 'record' | 'start', Float64Array>;
  /** The second file at the same places as `values`. */
  overlay?: Float32Array;
  /** Each horizon's time or depth, laid out like `traces`. */
  horizons: Float32Array[];
}

export interface FileOutline {
  /** Where each cell holds one trace. */
  grid?: BinGrid;
  records: number;
  /** For the base map of a file without a grid: record, x and y of an even choice of traces. */
  stations: [record: number, x: number, y: number][];
  opening: Cut;
}

export interface HeaderRow {
  usp?: string;
  segy?: string;
  /** The SEG-Y or SU bytes, from 1. */
  bytes?: string;
  value: number;
  /** What the bytes hold, where a scalar or a code makes that differ. */
  stored?: number;
}

interface ViewedFile extends Description {
  name: string;
}

export interface TracesJob extends ViewedFile {
  /** Such as "segy, 414 traces of 75 samples". */
  facts: string;
  /** The text header and the history. */
  text: string[];
  /** The word whose runs are the records. */
  recordKey?: string;
  surface?: Pick<Surface, 'unnumbered'>;
  overlay?: ViewedFile;
  horizons: string[];
}

export type ParameterValues = Record<string, string | number | boolean | string[] | undefined>;

/** Each parameter's flag, for messages and for the command that the page shows. */
export type FlagNames = Record<string, string>;

export type Curve = Pick<VelocityFunction, 'times' | 'velocities'>;
export type FunctionPlace = Pick<VelocityFunction, 'li' | 'di' | 'x' | 'y'>;

/** The functions that have been changed, by their order in the input. Added ones follow those, and have a place. */
export type PickEdits = Record<number, Curve & { off?: boolean; place?: FunctionPlace }>;

/** The gather that is nearest to a place, among its neighbours on the line. Lengths are in the picks' unit. */
export interface GatherData {
  name: string;
  /** It does not have the numbers that were asked for. */
  elsewhere: boolean;
  axis: TimeAxis;
  mutes: Mutes;
  /** After an AGC. */
  gathers: Gather[];
  numbers: { name: string; values: number[] };
  own: number;
  /** Semblance, with velocities across. */
  spectrum: Raster;
}

/** What velan's code finds at the gather that is nearest to a place. */
export interface PlacePicks {
  place: FunctionPlace;
  curve?: Curve;
  doubt?: string;
}

export interface PicksJob {
  name: string;
  picks: Picks;
  parameters: ParameterValues;
  /** A plugin's kernel cannot be loaded by the page, so the server grids with it. */
  kernels: { name: string; describe: string; role: string; usesExponent: boolean; plugin: boolean }[];
  /** The first words of the vi3d command, which name the saved file. */
  command: string;
  flags: FlagNames;
  saved: PickEdits;
  /** The file of traces that the picks are judged on. */
  gathers?: string;
}

export interface ModelJob {
  name: string;
  command: string;
  flags: FlagNames;
  saved: ModelGeoJson;
  /** The section behind the model, whose column c lies at x = origin + c × scale. */
  section?: { cut: Cut; origin: number; scale: number };
}

export interface SaveOutcome {
  /** Of the output, as it now is. */
  version: string;
  /** Nothing was written, as the output is not the version that the page grew from. */
  stale?: boolean;
  warning?: string;
}

/** The output, read from disk. */
export interface SavedWork<Content> {
  content: Content;
  version: string;
}

export interface Session {
  /** Tells this run's drafts from those of an earlier one on the same port. */
  id: string;
  output?: string;
  /** The version of the output that this run saved last, which the job's `saved` holds; empty if it has saved none. */
  written: string;
  /** The version of the output that is on disk; empty if there is none. */
  version: string;
  /** Those of the run, and one for each input that has changed since it was opened. */
  warnings: string[];
  traces?: TracesJob;
  picks?: PicksJob;
  model?: ModelJob;
}
