// Where a trace lies.
import type { Layout, WordPlace, Traces } from '../core/codec';
import { GridSurvey, type BinGrid } from '../core/grid';
import { defined } from '../core/numbers';
import type { TraceBatch, TraceStream, WordReader } from '../core/traces';
import { DEAD, type TraceWord } from '../core/words';

interface CellWords<Block> extends Record<'LinInd' | 'DphInd' | 'x' | 'y', (batch: Block, index: number) => number> {
  live(batch: Block, index: number): boolean;
}

export interface CellReader extends CellWords<TraceBatch> {
  /** The record's number, or its position when it has none. */
  record: WordReader;
}

export function cellReader(input: TraceStream): CellReader {
  const number = input.word('RecNum');
  const status = input.word('StaCor');
  const pair = (name: 'SrPt' | 'RcPt'): WordReader[] => [input.word(`${name}XC`), input.word(`${name}YC`)];
  const centre = [input.word('CDPBCX'), input.word('CDPBCY')];
  const source = pair('SrPt');
  const receiver = pair('RcPt');
  const given = (point: WordReader[], batch: TraceBatch, index: number): boolean =>
    point[0](batch, index) !== 0 || point[1](batch, index) !== 0;
  const offset = input.word('DstSgn');

  /** The bin centre, else the midpoint; stacked data often keeps its position as the source's or receiver's alone. */
  const coordinate =
    (axis: number): WordReader =>
    (batch, index) => {
      if (given(centre, batch, index)) return centre[axis](batch, index);
      const both = given(source, batch, index) && given(receiver, batch, index);
      const sum = source[axis](batch, index) + receiver[axis](batch, index);
      return both || (input.geometry !== 'cube' && offset(batch, index) !== 0) ? sum / 2 : sum;
    };

  return {
    LinInd: input.word('LinInd'),
    DphInd: input.word('DphInd'),
    record: (batch, index) => number(batch, index) || batch.record[index] + 1,
    x: coordinate(0),
    y: coordinate(1),
    live: (batch, index) => status(batch, index) !== DEAD,
  };
}

type StatedGrid = Pick<BinGrid, 'cellX' | 'cellY' | 'crs'>;

/** The cell sizes that a stream's header states, and its coordinate system. */
export function statedGrid({ header: { words }, crs }: Pick<TraceStream, 'header' | 'crs'>): StatedGrid {
  const [cellX, cellY] = [words.ILClIn, words.CLClIn].map((size) => (Number(size) > 0 ? Number(size) : undefined));
  return defined({ cellX, cellY, crs });
}

/** Finds a grid from traces, as they are read or written. A 2D line lies on LI 1. */
export class CellSurvey<Block extends Traces = TraceBatch> {
  readonly #survey: GridSurvey = new GridSurvey();
  #numbered: boolean = false;

  constructor(
    private readonly cell: CellWords<Block>,
    private readonly geometry: TraceStream['geometry'],
    private readonly stated: StatedGrid = {},
  ) {}

  add(batch: Block, index: number): void {
    const { cell } = this;
    const li = this.geometry === 'line' ? 1 : cell.LinInd(batch, index);
    const di = cell.DphInd(batch, index);
    // Padding may have no numbers, and would stretch the grid to the origin.
    if ((li === 0 || di === 0) && !cell.live(batch, index)) return;
    this.#numbered ||= di !== 0;
    this.#survey.add(li, di, cell.x(batch, index), cell.y(batch, index));
  }

  grid(): BinGrid | undefined {
    const found = this.#numbered ? this.#survey.grid() : undefined;
    return found && { ...found, ...this.stated };
  }
}

export const inputSurvey = (input: TraceStream): CellSurvey =>
  new CellSurvey(cellReader(input), input.geometry, statedGrid(input));

export function outputSurvey({ places }: Layout, geometry: TraceStream['geometry']): CellSurvey<Traces> {
  const word = (name: TraceWord): WordPlace['get'] => places.get(name)?.get ?? (() => 0);
  // Only a cube has one place for each cell.
  const coordinate = (name: TraceWord): WordPlace['get'] => (geometry === 'cube' ? word(name) : () => 0);
  const status = word('StaCor');
  const cell: CellWords<Traces> = {
    LinInd: word('LinInd'),
    DphInd: word('DphInd'),
    x: coordinate('CDPBCX'),
    y: coordinate('CDPBCY'),
    live: (traces, index) => status(traces, index) !== DEAD,
  };
  return new CellSurvey(cell, geometry);
}
