import type { Description } from './axis';
import type { BinGrid } from './grid';
import type { Host, Messages } from './host';
import type { Bytes, RandomAccess } from './platform';
import type { LineWords, TraceWord } from './words';

export type ByteOrder = 'big' | 'little';

/** Whole traces in a file's own bytes. The buffer is reused, so copy what must outlive the batch. */
export interface Traces {
  bytes: Bytes;
  view: DataView;
  /** Bytes from one trace to the next. */
  stride: number;
  count: number;
}

export type NumberType = 'i16' | 'u16' | 'i32' | 'u32' | 'f32' | 'f64' | 'ibm' | 'char';

/** A physical place in a trace header. Fields of one name mean the same in every format, and are copied as they are. */
export interface HeaderField {
  name: string;
  /** From the start of the trace. */
  offset: number;
  type: NumberType;
  /** `line`: the same on every trace. `sequence`: counts the traces. `support`: serves other fields. */
  role?: 'line' | 'sequence' | 'support';
}

/** What became of a value: `lost` has no place here, and `covered` took the place of a foreign one. */
export type Fit = 'exact' | 'rounded' | 'overflow' | 'lost' | 'covered';

/** Where a header word lives. */
export interface WordPlace {
  /** The fields that it reads; none for a word that can only be written. */
  fields: readonly HeaderField[];
  get(traces: Traces, index: number): number;
  set(traces: Traces, index: number, value: number): Fit;
}

export interface SampleEncoding {
  name: string;
  bytes: number;
  read(view: DataView, offset: number, little: boolean): number;
}

export interface Layout {
  order: ByteOrder;
  stride: number;
  /** Everything in a trace before this is header. */
  sampleOffset: number;
  sampleCount: number;
  encoding: SampleEncoding;
  fields: readonly HeaderField[];
  /** Written in this order, which matters where two words share a field. */
  places: ReadonlyMap<TraceWord, WordPlace>;
}

export interface LineHeader {
  sampleCount: number;
  /** Milliseconds, or depth units; 0 when the file does not say. */
  interval: number;
  /** Time or depth of the first sample. */
  start: number;
  /** Set only when all records are known to be this long. */
  tracesPerRecord?: number;
  recordCount?: number;
  words: LineWords;
  /** Oldest entry first; see history.ts. */
  history: string[];
}

/** Looks into an input without using it up. */
export interface Probe {
  name: string;
  /** Short at the end of the input, and at the end of a pipe's look-ahead. */
  read(offset: number, length: number): Promise<Bytes>;
  /** Undefined for a pipe that does not end soon. */
  size(): Promise<number | undefined>;
  /** The first `headerBytes` of up to `count` traces. */
  headers(offset: number, stride: number, headerBytes: number, count: number): Promise<Traces>;
  /** Whether it can be read in any order; `spool` makes it so. */
  readonly seekable: boolean;
  spool(host: Host): Promise<void>;
  readSync(into: Bytes, at: number, length: number, offset: number): number;
  /** Short only at the end. It uses a pipe up, which must be asked for its bytes in order. */
  fill(into: Bytes, length: number, offset: number): Promise<number>;
  /** Opens a file that this one names, if it is there. */
  beside?(path: string): Promise<Probe | undefined>;
}

/** `--map`: a word's byte (from 1) and type. */
export type WordMap = ReadonlyMap<string, { byte: number; type?: NumberType }>;

/** The user's word, which comes before anything in the file. */
export interface Overrides {
  order?: ByteOrder;
  encoding?: SampleEncoding;
  sampleCount?: number;
  interval?: number;
  domain?: Description['axis']['domain'];
  /** Of an array, counted as its format counts axes. */
  sampleAxis?: number;
  tracesPerRecord?: number;
  salvage?: boolean;
  map: WordMap;
}

/** A trace that does not start where, or is not as long as, the layout says. */
export interface LengthFault {
  /** From 0. */
  trace: number;
  foundBytes: number;
}

/** Is shown every trace in order, and notices when the traces and the layout part ways. */
export interface LengthCheck {
  next(traces: Traces, index: number, trace: number): LengthFault | undefined;
  /** A doubt that the following trace would have settled. */
  pending?(): LengthFault | undefined;
}

export interface RecordKey {
  name: string;
  describe: string;
  place: WordPlace;
}

export interface Opened {
  layout: Layout;
  header: LineHeader;
  /** The file's own header, up to the first trace. */
  headerBytes: Bytes;
  /** For a file that is not traces in a row: the bytes that the layout describes, read in place of its own. */
  traceBytes?: ((RandomAccess & { size: number }) | ((into: Bytes, at: number, length: number) => Promise<number>)) & {
    close?(): void;
  };
  /** Bytes after the last trace. */
  trailerBytes?: number;
  /** The count of traces that the header promises. */
  promisedTraces?: number;
  /** What may mark the records, best first, when the header does not give their length. */
  recordKeys?: readonly RecordKey[];
  /** The word or byte that the file itself says it is sorted by. */
  sortedBy?: string;
  /** A record length to prefer if a key bears it out. */
  recordLengthHint?: number;
  /** The user has overruled the sample count or interval, so the stored ones must not be copied. */
  corrected?: boolean;
  /** Its UnitFl of 0 may mean feet, or that nobody set it. */
  unitInDoubt?: boolean;
  /** Where each trace has a start of its own. */
  startOf?(traces: Traces, index: number): number;
  /** Places that the file itself gives for its words, which a copy of it keeps. */
  namedBytes?: WordMap;
  /** What the file's header holds that no line header word carries into another format. */
  uncarried?: readonly string[];
  lengthCheck(): LengthCheck;
}

/** The power of ten that all traces of an output share, for coordinates or for depths. */
export interface FileScalar {
  scalar: number;
  /** No finer one would hold the values, so they are rounded to it. */
  finest: boolean;
  /** Words whose values in the input need not survive. */
  replaced: readonly TraceWord[];
  /** Called when a trace has to have another scalar. */
  missed(): void;
}

export interface WriteRequest {
  header: LineHeader;
  /** What the header's words say, for a format that has its own way to say it. */
  description?: Description;
  /** The user's choice. */
  order?: ByteOrder;
  toPipe: boolean;
  map: WordMap;
  /** The input, when it has this same format. */
  template?: Opened;
  /** `copied`: headers and samples come from the input. `recomputed`: only the headers do. `new`: neither. */
  content: 'copied' | 'recomputed' | 'new';
  /** The records are not the template's, so what it says of their length is out of date. */
  recordsChanged: boolean;
  /** The word or byte whose runs are the records, after a sort. It need not be stated where a reader finds it anyway. */
  sortedBy?: { key: string; evident: boolean };
  /** Words that will be given values. */
  words: ReadonlySet<TraceWord>;
  /** Traces have line numbers; in a `cube` they also have no offsets. */
  geometry: 'line' | 'prestack3d' | 'cube';
  scalars?: { coordinates?: FileScalar; depths?: FileScalar };
  /** The command sets coordinates that are lengths, whatever the input's were. */
  setsLengths?: boolean;
  /** The input in any format: what it was, how it is sorted, and whether the output has only some of its records. */
  input?: {
    description: Description;
    sorting: 'recorded' | 'cdp' | 'stacked';
    cut: boolean;
    encoding?: SampleEncoding;
  };
}

export interface WriteMessages extends Messages {
  /** Line header words that hold a value and have no place; they join the trace words in one warning. */
  unplaced(words: readonly string[]): void;
}

export interface Created {
  layout: Layout;
  /** Sets the fields of role `line`, but not the start; absent when the template's are still right. */
  stamp?(traces: Traces, index: number): void;
  /** Present where each trace has a start of its own. It warns of one that it cannot hold. */
  setStart?(traces: Traces, index: number, start: number): void;
  /** Its header tells of the lines and corners, so `encodeHeader` wants a grid. */
  describesGrid?: boolean;
  /** Gives a zeroed trace header its starting values. */
  initialize?(traces: Traces, index: number): void;
  /** May be called again with the final words and counts, and must then give as many bytes. */
  encodeHeader(header: LineHeader, traceCount: number | undefined, grid?: BinGrid): Bytes;
  /** Turns written traces into the file's bytes, which stay valid until the next call. */
  pack?(parts: readonly Uint8Array[]): Uint8Array;
  /** Asked after the first traces are packed: the header needs them all, so a pipe is spooled. */
  headerIsLate?(): boolean;
  /** Called once all is written, with the output's name. */
  finish?(name: string): void;
}

export interface Codec {
  name: string;
  describe: string;
  /** With the dot, in lower case. */
  extensions: readonly string[];
  /** All records have one length, and the header gives the counts. */
  equalRecords: boolean;
  keepsHistory: boolean;
  /** `--map` can move its words. */
  movableWords: boolean;
  /** It holds samples alone, so the header words that it drops are not worth a warning. */
  samplesOnly?: boolean;
  /** Its trace headers hold coordinates as whole numbers, with no scalar. */
  wholeCoordinates?: boolean;
  /** Its files are in the byte order of the machine that wrote them, so USP_SU_BYTE_ORDER sets the usual one. */
  nativeOrder?: boolean;
  /** It can hold traces that are headers alone. */
  emptyTraces?: boolean;
  /** It rounds the spacing of the traces to this many decimals. */
  spacingDecimals?: number;
  /** The lines of its text header as they stand, where it has more than a history. */
  textHeader?(headerBytes: Opened['headerBytes']): string[];
  /** How sure it is that the input is its own, from 0 to 1. */
  detect(probe: Probe, overrides: Overrides): Promise<number>;
  open(probe: Probe, overrides: Overrides, host: Host): Promise<Opened>;
  create(request: WriteRequest, messages: WriteMessages): Created;
}
