// What the kinds of cut have in common.
import type { TraceReader } from '../../src/io/reader';
import type { Range } from '../../src/numbers';
import type { View, PlotOptions } from '../../src/plot/look';
import type { Page } from '../../src/plot/page';
import { lengthUnit, type LengthUnit, type Stated } from '../../src/plot/quantities';
import type { PlotParameters } from './options';

export interface Drawing {
  page: Omit<Page, 'title'>;
  /** The cut, in words. */
  what: string;
  view: View | 'map';
  range: Range;
  /** In the cut, whether shown or thinned out. */
  traces: number;
}

export const LINE_NAMES = { LinInd: 'In-line', DphInd: 'Cross-line' } as const;

export function plotOptionsOf({ view, clip, min, max }: PlotParameters): PlotOptions {
  return { view: view === 'gray' ? 'grey' : view === 'map' ? undefined : view, clip, min, max };
}

/** A format whose header has fixed words holds 0, which is feet, where another would hold nothing. */
export function unitOf({ header, codec }: TraceReader, stated?: Stated): LengthUnit | undefined {
  return lengthUnit(header, stated, !codec.equalRecords);
}

/** From one DI and from one LI to the next, if the header says. */
export function cellOf({ header: { words } }: TraceReader): [number, number] | undefined {
  const [across, up] = [Number(words.ILClIn), Number(words.CLClIn)];
  return across > 0 && up > 0 && Number.isFinite(across + up) ? [across, up] : undefined;
}
