// The contract of a file format of navigation, or of an observer's log.
import type { LengthUnit } from '../../core/axis';
import type { Messages } from '../../core/host';
import type { CableStore, CableSummary, ShotFacts } from '../../geophysics/marine/navigation';

declare module '../../core/registry' {
  interface PluginKinds {
    navigation: NavigationFormat;
  }
}

/** One shot, or one record that is no shot. */
export interface PositionRow extends ShotFacts {
  /** In its file. */
  line: number;
  record?: number;
  /** Undefined for a record that is no shot. */
  point?: number;
  x?: number;
  y?: number;
  /** Degrees north and east. */
  latitude?: number;
  longitude?: number;
  cable?: CableSummary;
}

/** What the user chose, of a file that holds several. */
export interface NavChoice {
  line?: string;
  source?: string;
  streamer?: string;
  /** The letter of the P1/90 point records that stand for the source. */
  sourceRecords?: string;
}

export interface NavigationRequest extends NavChoice {
  /** A log must have record numbers, and navigation positions. */
  isLog: boolean;
  /** The user's names for the columns, and the parameter that gives them. */
  columns?: string;
  columnsKey: string;
  /** Takes the groups' positions, and gives each row its `cable`. */
  cables: CableStore;
}

/** A file is read once, in one of the two ways. */
export interface NavigationFile {
  /** For messages. */
  name: string;
  /** Decoded, some hundreds at a time, and without their ends. */
  lines(): AsyncIterable<string[]>;
  /** Whole lines as bytes, which is quicker. Each piece is overwritten by the next. */
  pieces(): AsyncIterable<Uint8Array>;
}

/** What a file of navigation holds. All but the rows is given only where the file says it. */
export interface Navigation {
  rows: PositionRow[];
  /** The parts of the request that had a say. The user is warned of any other that was given. */
  used?: readonly (keyof NavChoice | 'columns')[];
  /** Of x and y. */
  mapUnit?: LengthUnit;
  depthUnits?: Partial<Record<'waterDepth' | 'sourceDepth', LengthUnit>>;
  /** As `EPSG:32631`, or `unknown` where the file's header should have said and does not. */
  crs?: string;
  /** Shot points fired by a source that was not chosen. */
  otherPoints?: ReadonlySet<number>;
  /** The groups in a shot, by the file's header; and those of all streamers in its first shot. */
  groups?: { stated: number; firstShot: number };
  /** The lowest and highest group numbers of each streamer, in the order of their names. */
  streamers?: readonly { first: number; last: number; chosen: boolean }[];
}

/** A file format of navigation, or of a log. */
export interface NavigationFormat {
  name: string;
  describe: string;
  /** It has record numbers, and so can be a log. */
  holdsRecords?: boolean;
  /** How sure it is that the input is its own, from 0 to 1. `head` holds the first lines of a text, and else none. */
  detect(head: readonly string[]): number;
  read(file: NavigationFile, request: NavigationRequest, messages: Messages): Promise<Navigation>;
}
