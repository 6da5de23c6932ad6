// SU has no line header, so a map keeps the words that make it one in bytes 213 to 228, which SU leaves unassigned.
import type { LineHeader, Traces } from '../../core/codec';
import { describeHeader } from '../../core/description';
import { defined } from '../../core/numbers';
import { numberWord, type LineWords } from '../../core/words';

const START = 212;
/** "uMAP". */
const MARK = 0x754d4150;
/** By the code of the line number that the samples stand for; 0 is samples that only count. */
const RANGES = [undefined, ['MnDpIn', 'MxDpIn'], ['MnLnIn', 'MxLnIn']] as const;

export const MAP_WORDS: readonly string[] = [
  'HrzNul',
  'PltDir',
  'UnitFl',
  'EPSGCd',
  ...RANGES.flatMap((each) => each ?? []),
];

type Samples = Pick<LineHeader, 'start' | 'interval' | 'sampleCount'>;

function endsOf({ start, interval, sampleCount }: Samples, falling: boolean): number[] {
  const span = interval * (sampleCount - 1);
  return falling ? [start - span, start] : [start, start + span];
}

/** Undefined unless the header is a map's. The bytes are big-endian in either order of file. */
export function mapStamper(header: LineHeader): ((traces: Traces, index: number) => void) | undefined {
  if (describeHeader(header).quantity.kind !== 'map') return undefined;
  const { words } = header;
  const falling = numberWord(words, 'PltDir') === 1;
  const ends = endsOf(header, falling);
  const range = RANGES.findIndex((names) => names?.every((name, end) => words[name] === ends[end]));
  const unit = words.UnitFl === undefined ? 0 : numberWord(words, 'UnitFl') + 1;
  const codes = [numberWord(words, 'SmpKnd'), Number(falling), unit, Math.max(0, range)];
  return ({ view, stride }, index) => {
    const at = index * stride + START;
    view.setUint32(at, MARK);
    codes.forEach((code, nth) => view.setUint8(at + 4 + nth, code));
    view.setFloat32(at + 8, numberWord(words, 'HrzNul'));
    view.setInt32(at + 12, numberWord(words, 'EPSGCd'));
  };
}

/** None for traces that are no map. */
export function mapWords({ view }: Traces, samples: Samples): LineWords {
  if (view.getUint32(START) !== MARK) return {};
  const [kind, falling, unit, range] = [4, 5, 6, 7].map((at) => view.getUint8(START + at));
  const ends = endsOf(samples, falling === 1);
  return defined({
    SmpKnd: kind,
    HrzNul: view.getFloat32(START + 8),
    PltDir: falling || undefined,
    UnitFl: unit ? unit - 1 : undefined,
    EPSGCd: view.getInt32(START + 12) || undefined,
    ...Object.fromEntries(RANGES[range]?.map((name, end) => [name, ends[end]]) ?? []),
  });
}

/** For a trace that was a map's, and is no longer. */
export function unmarkMap({ view, stride }: Traces, index: number): void {
  const at = index * stride + START;
  if (view.getUint32(at) === MARK) for (let word = 0; word < 4; word++) view.setUint32(at + 4 * word, 0);
}
