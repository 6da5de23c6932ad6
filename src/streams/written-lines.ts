// The lines and corners of an output, found from its traces as they are written.
import type { Layout, Place, Traces, WriteRequest } from '../core/codec';
import { GridSurvey, type BinGrid } from '../core/grid';
import { DEAD, type TraceWord } from '../core/words';

export class WrittenLines {
  readonly #survey: GridSurvey = new GridSurvey();
  readonly #read: Record<'li' | 'di' | 'x' | 'y' | 'status', Place['get']>;
  #numbered: boolean = false;

  constructor({ places }: Layout, geometry: WriteRequest['geometry']) {
    const word = (name: TraceWord): Place['get'] => places.get(name)?.get ?? (() => 0);
    // Only a cube has one place for each cell.
    const coordinate = (name: TraceWord): Place['get'] => (geometry === 'cube' ? word(name) : () => 0);
    this.#read = {
      li: geometry === 'line' ? () => 1 : word('LinInd'),
      di: word('DphInd'),
      x: coordinate('CDPBCX'),
      y: coordinate('CDPBCY'),
      status: word('StaCor'),
    };
  }

  add(traces: Traces, first: number, end: number): void {
    const { li, di, x, y, status } = this.#read;
    for (let i = first; i < end; i++) {
      const line = li(traces, i);
      const column = di(traces, i);
      // Padding may have no numbers.
      if ((line === 0 || column === 0) && status(traces, i) === DEAD) continue;
      this.#numbered ||= column !== 0;
      this.#survey.add(line, column, x(traces, i), y(traces, i));
    }
  }

  get grid(): BinGrid | undefined {
    return this.#numbered ? this.#survey.grid() : undefined;
  }
}
