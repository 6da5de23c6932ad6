// Where an input trace lies.
import { DEAD } from '../core/words';
import type { Batch } from './batch';
import type { TraceReader, WordReader } from './reader';

export interface CellReader {
  LinInd: WordReader;
  DphInd: WordReader;
  /** The record's number, or its position when it has none. */
  record: WordReader;
  x: WordReader;
  y: WordReader;
  live(batch: Batch, index: number): boolean;
}

export function cellReader(input: TraceReader): CellReader {
  const [number, status] = [input.word('RecNum'), input.word('StaCor')];
  const pair = (name: 'SrPt' | 'RcPt'): WordReader[] => [input.word(`${name}XC`), input.word(`${name}YC`)];
  const [centre, source, receiver] = [[input.word('CDPBCX'), input.word('CDPBCY')], pair('SrPt'), pair('RcPt')];
  const given = (point: WordReader[], batch: Batch, index: number): boolean =>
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
