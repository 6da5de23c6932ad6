// Gives traces that have line numbers their coordinates, from ties.
import type { LineHeader } from '../../core/codec';
import type { Context } from '../../core/context';
import { UsageError } from '../../core/errors';
import { toWorld, type Affine } from '../../core/grid';
import { significant } from '../../core/numbers';
import type { TraceWord } from '../../core/words';
import { copyTraces, withRequest } from '../../services/copy-traces';
import type { HeaderChange } from '../../services/map-traces';
import type { Survey } from '../../services/survey';
import { Batch } from '../../streams/batch';
import type { TraceReader } from '../../streams/reader';
import type { Destination } from '../../streams/trace-context';

const CENTRE: readonly TraceWord[] = ['CDPBCX', 'CDPBCY'];
const SOURCE: readonly TraceWord[] = ['SrPtXC', 'SrPtYC'];
const RECEIVER: readonly TraceWord[] = ['RcPtXC', 'RcPtYC'];
const MIDPOINT: readonly TraceWord[] = ['SrRcMX', 'SrRcMY'];

const toCentimetre = (value: number): number => Math.round(100 * value) / 100;

/** Many stacks repeat their positions in other words, where old ones would contradict the new. */
function pairsInUse(input: TraceReader): (readonly TraceWord[])[] {
  const { bytes, stride, count } = input.parts.firstHeaders;
  const first = new Batch(stride, count, bytes);
  const inUse = (word: TraceWord): boolean =>
    Array.from({ length: count }, (_, index) => input.word(word)(first, index)).some(Boolean);
  return [SOURCE, RECEIVER, MIDPOINT].filter((pair) => pair.some(inUse));
}

/** The cell sizes, where the line header states them. */
function withCells(header: LineHeader, { xPerDi, yPerDi, xPerLi, yPerLi }: Affine): LineHeader {
  const [ILClIn, CLClIn] = [Math.hypot(xPerDi, yPerDi), Math.hypot(xPerLi, yPerLi)].map((size) => significant(size, 5));
  return header.words.ILClIn || header.words.CLClIn
    ? { ...header, words: { ...header.words, ILClIn, CLClIn } }
    : header;
}

export async function tieTraces(
  survey: Survey,
  world: Affine,
  crs: string | undefined,
  destination: Destination,
  context: Context,
): Promise<void> {
  const { input, isCube, footprint } = survey;
  const pairs = [CENTRE, ...(isCube ? pairsInUse(input) : [])];
  const words: HeaderChange = (output) => {
    const centred = output.stores(CENTRE[0]) || output.codec.samplesOnly;
    if (!centred && !isCube)
      throw new UsageError(`${output.codec.name} has no place for the bin centres of gathers`, {
        hint: 'Write SEG-Y or USP, or give them one with @{map} CDPBCX=BYTE and CDPBCY=BYTE.',
      });
    const setters = (centred ? pairs : [SOURCE, RECEIVER]).map((pair) => pair.map((word) => output.word(word)));
    return (made, index, { place: { li, di } }) => {
      const [x, y] = Number.isNaN(li) ? [0, 0] : toWorld(world, li, di).map(toCentimetre);
      for (const [setX, setY] of setters) {
        setX(made, index, x);
        setY(made, index, y);
      }
    };
  };
  // A pipe shows only its first places, so the next lines stand for the rest.
  const coordinates = footprint.places.flatMap(({ li, di }) =>
    [toWorld(world, li, di), toWorld(world, li + 1, di + 1)].flat(),
  );
  const sets = pairs.flat();
  const output = withRequest(destination, { scaled: { coordinates: coordinates.map(toCentimetre) }, rounds: sets });
  const header = (before: LineHeader): LineHeader => withCells(before, world);
  await copyTraces(input, output, { words, sets, header, crs, coordinateUnit: 'length' }, context);
}
