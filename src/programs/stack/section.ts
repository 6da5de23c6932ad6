// The stack's line header and trace headers.
import type { Context } from '../../core/context';
import { lastIndex } from '../../core/grid';
import { defined, round } from '../../core/numbers';
import { DEAD, type LineWords, type TraceWord } from '../../core/words';
import type { Survey } from '../../services/survey';
import type { Batch } from '../../streams/batch';
import type { TraceReader } from '../../streams/reader';
import { shareOf } from '../../streams/shards';
import type { Destination } from '../../streams/trace-context';
import type { TraceWriter } from '../../streams/writer';
import type { Cell, Cells } from './cells';
import type { Stacking } from './stack.task';

/** Coordinates are kept to this many parts of a metre or foot, and angles to this many of their unit. */
const PARTS = { length: 100, angle: 10_000 };

export function partsOf({ coordinateUnit = 'length' }: TraceReader, whole: boolean = false): number {
  return whole ? 1 : coordinateUnit === 'degrees' ? PARTS.angle : PARTS.length;
}

/** Every shard gets the whole stack's words, so that their join has the single run's header. */
function lineWords({ input, numbering }: Survey, { grid, greatestFold }: Cells): LineWords {
  const lines = numbering === 'lines' && { MnLnIn: grid.li.first, MxLnIn: lastIndex(grid.li) };
  const ranges = { ...lines, MnDpIn: grid.di.first, MxDpIn: lastIndex(grid.di) };
  // These described the input's traces.
  const stale = { Dx1000: undefined, Dy1000: undefined, SrtTyp: undefined };
  return defined({ ...input.header.words, ...stale, ...ranges, CDPFld: Math.min(greatestFold, 2 ** 15 - 1) });
}

/** Takes the cells of this run's share in order. */
export class Section {
  readonly #setters: Partial<Record<TraceWord, ReturnType<TraceWriter['word']>>>;
  #batch?: Batch;
  #filled: number = 0;
  #cell: number;

  private constructor(
    readonly writer: TraceWriter,
    readonly first: number,
    readonly end: number,
    private readonly cells: Cells,
    words: TraceWord[],
  ) {
    // In SEG-Y and SU a record number would make a line look like one line of a cube.
    const wanted = words.filter((word) => (word !== 'RecNum' && word !== 'TrcNum') || writer.stores(word));
    this.#setters = Object.fromEntries([...wanted, 'StaCor' as const].map((word) => [word, writer.word(word)]));
    this.#cell = first;
  }

  static async open(
    survey: Survey,
    cells: Cells,
    { corrected: axis, moves }: Stacking,
    destination: Destination,
    context: Context,
  ): Promise<Section> {
    const { input, numbering } = survey;
    const { isCube, count, recordLength, greatestCoordinate } = cells;
    const share = shareOf(context.shard, isCube ? count / recordLength : count, isCube ? 'lines' : 'CDPs');
    const [first, end] = [share.first, share.end].map((at) => at * (isCube ? recordLength : 1));
    const sets: TraceWord[] = ['DphInd', 'RecNum', 'TrcNum', 'FoldNm'];
    if (numbering === 'lines') sets.push('LinInd');
    if (greatestCoordinate > 0) sets.push('CDPBCX', 'CDPBCY');
    const writer = await destination.traces({
      from: input,
      content: 'new',
      axis: { ...input.axis, start: axis.start, count: axis.count, ...(moves && { domain: 'time' }) },
      geometry: numbering === 'lines' ? 'cube' : 'line',
      grid: context.shard ? undefined : cells.grid,
      scaled: greatestCoordinate > 0 ? { coordinates: tellingCoordinates(cells) } : undefined,
      sets,
      join: isCube ? 'records' : 'traces',
      firstTrace: first,
      expectedTraces: end - first,
      recordsChanged: true,
      header: {
        ...input.header,
        words: lineWords(survey, cells),
        tracesPerRecord: isCube ? recordLength : end - first,
        recordCount: isCube ? share.end - share.first : 1,
      },
    });
    return new Section(writer, first, end, cells, sets);
  }

  async add({ li, di, x, y, fold }: Cell, samples: Float32Array): Promise<void> {
    const { writer } = this;
    const { isCube } = this.cells;
    const batch = (this.#batch ??= await writer.blank(Math.min(writer.capacity, this.end - this.#cell)));
    const set = this.#setters;
    const at = this.#filled++;
    this.#cell++;
    set.LinInd?.(batch, at, li);
    set.DphInd?.(batch, at, di);
    set.RecNum?.(batch, at, isCube ? li : 1);
    set.TrcNum?.(batch, at, isCube ? di : this.#cell);
    set.FoldNm?.(batch, at, fold);
    set.CDPBCX?.(batch, at, x || 0);
    set.CDPBCY?.(batch, at, y || 0);
    if (fold === 0) set.StaCor?.(batch, at, DEAD);
    writer.setSamples(batch, at, samples);
    if (this.#filled < batch.count) return;
    [this.#batch, this.#filled] = [undefined, 0];
    await writer.write(batch);
  }
}

/** Values that stand for all the stack's coordinates: the largest, and the first that needs each further decimal. */
function tellingCoordinates(cells: Cells): number[] {
  const found = [0];
  let power = 1;
  const fits = (value: number): boolean => !(Math.abs(value * power - round(value * power)) > 1e-4);
  for (const { x, y } of cells.between(0, cells.count)) {
    for (const value of [x, y]) {
      if (Math.abs(value) > found[0]) found[0] = Math.abs(value);
      if (!fits(value) && power < PARTS.angle) found.push(value);
      while (!fits(value) && power < PARTS.angle) power *= 10;
    }
  }
  return found;
}
