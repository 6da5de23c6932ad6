// What a command says about its output, and what follows from that for the codec and for the warnings.
import type { Description } from '../core/axis';
import type { LineHeader, WriteRequest } from '../core/codec';
import { describeHeader, withDescription } from '../core/description';
import type { BinGrid } from '../core/grid';
import type { LineWord, TraceWord } from '../core/words';
import type { ScaledValues } from './file-scalars';
import type { TraceReader } from './reader';
import { sortingOf } from './sort-evidence';

/** What a command says about its output. */
export interface OutputPlan extends Partial<Description> {
  /** The description's members overrule it. Give the counts that are known; a format with equal records needs `tracesPerRecord`. */
  header: LineHeader;
  /** `copied`: traces come from `adopt`. `recomputed`: headers from `carry`, new samples. `new`: from `blank`. */
  content: WriteRequest['content'];
  /** The input: it gives the default format, and the traces or headers unless they are new. */
  from?: TraceReader;
  /** The trace words that the command sets on every trace, which are therefore not converted. */
  sets?: readonly TraceWord[];
  /** Words that wrap around instead of overflowing. */
  wraps?: readonly TraceWord[];
  /** Words whose fractions the output may round without a warning, such as statics. */
  rounds?: readonly TraceWord[];
  /** Words that hold what the user gave, so that a format with no place for them warns. */
  supplied?: readonly (TraceWord | LineWord)[];
  /** Line header words that the command worked out, although the input may have the same value. They never warn. */
  derived?: readonly LineWord[];
  /**
   * For the one scalar that SEG-Y and SU give a whole file: values that stand for all that the command will set,
   * which are the largest and those with the most decimals. A shard gives those of the whole job.
   */
  scaled?: ScaledValues;
  /** Where the traces lie, for a header that describes them. Its coordinates need not be listed in `scaled`. */
  grid?: BinGrid;
  /** Every trace starts where the axis does. By default each keeps its own delay, unless the domain changes. */
  sameStart?: boolean;
  /** Traces dropped from the start of each record, which numbers that go by position must not count. */
  droppedTraces?: number;
  /** By default the input's. */
  geometry?: WriteRequest['geometry'];
  /** The records' length differs from the input's. By default, whether the user has said what it is. */
  recordsChanged?: boolean;
  /** It has only some of the traces of the file that `from` is a part of. */
  cut?: boolean;
  /** By default what the input states, if the records are still its own. */
  sortedBy?: WriteRequest['sortedBy'];
  /** Line header words will be given to `close`; a pipe is then spooled. */
  lateWords?: boolean;
  /** For the disk check and the progress line, when the header's counts do not give it. */
  expectedTraces?: number;
  /** The traces that earlier shards write, so that sequence numbers run on. */
  firstTrace?: number;
}

/** The line header with the plan's description in its words. */
export function plannedHeader(plan: OutputPlan, sameFormat: boolean): LineHeader {
  // Another format's readers go by the interval alone, so it must not be a rounded one.
  const stated = describeHeader(plan.header).axis;
  const error = Math.abs((stated.step ?? 0) - plan.header.interval);
  const rounded = !sameFormat && error > 0 && error <= 0.5;
  const axis = plan.axis ?? (rounded ? stated : undefined);
  return withDescription(plan.header, { ...plan, axis, crs: plan.crs ?? plan.grid?.crs });
}

export function inputOf({ from, header, cut = false }: OutputPlan): WriteRequest['input'] {
  if (!from) return undefined;
  const { recordCount, tracesPerRecord } = from.header;
  const fewer = (now: number | undefined, before: number | undefined): boolean => (now ?? Infinity) < (before ?? 0);
  return {
    description: from,
    encoding: from.layout.encoding,
    sorting: from.geometry === 'cube' ? 'stacked' : sortingOf(from.layout, from.parts.firstHeaders),
    cut:
      cut ||
      fewer(header.recordCount, recordCount) ||
      (recordCount === 1 && fewer(header.tracesPerRecord, tracesPerRecord)),
  };
}

export function sortedByOf({ sortedBy, from, content }: OutputPlan): WriteRequest['sortedBy'] {
  const key = content !== 'new' && from?.rule.stated ? from.parts.opened.sortedBy : undefined;
  return sortedBy ?? (key === undefined ? undefined : { key, evident: false });
}

/** Ranges and counts, which the traces themselves still give. */
const SUMMARY = /^(Mn|Mx|Min|Max|OrN)/;
/** What a command states anew when it says what its samples are. */
const DESCRIPTIVE: readonly string[] = ['T_Unit', 'VelTyp', 'UnitFl', 'HrzNul', 'ILClIn', 'CLClIn', 'Dy1000'];

/** Whether a line header word holds what the input or the user supplied, so that its loss is worth a warning. */
export function isSupplied(plan: OutputPlan, header: LineHeader, name: string): boolean {
  const word = name as LineWord;
  if (plan.supplied?.includes(word)) return true;
  if (plan.content === 'new' || plan.derived?.includes(word) || SUMMARY.test(word)) return false;
  if ((plan.quantity ?? plan.axis) && DESCRIPTIVE.includes(word)) return false;
  return header.words[word] === plan.from?.header.words[word];
}
