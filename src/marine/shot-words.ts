// The trace header values of one shot, a column for each word.
import type { TraceWord } from '../codecs/words';
import type { IndexGrid } from './grid';
import type { MarineLine } from './line';
import { nearest } from './profile';
import type { Shot } from './track';

export interface WordChoice {
  /** PrRcNm and PrTrNm become the new record and trace numbers. */
  renumber: boolean;
  coordinates: boolean;
}

/** Finer than any navigation, and it keeps a third of a metre from asking for the finest SEG-Y scalar. */
const thousandths = (length: number): number => nearest(length * 1000) / 1000;

export class ShotWords {
  /** By channel, for the last shot that was filled in. A word that the shot leaves alone is absent. */
  readonly columns = new Map<TraceWord, Float64Array>();
  readonly #arrays = new Map<TraceWord, Float64Array>();

  constructor(
    private readonly line: MarineLine,
    private readonly choice: WordChoice,
  ) {}

  fill(shot: Shot): ReadonlyMap<TraceWord, Float64Array> {
    const { line } = this;
    const distances = line.distances(shot);
    this.columns.clear();
    if (distances) {
      this.#distances(distances);
      if (line.grid) {
        this.#numbers(shot);
        this.#indexes(shot, line.grid, distances);
        this.#water(shot, distances);
      }
    }
    this.#statics(shot);
    return this.columns;
  }

  #column(word: TraceWord): Float64Array {
    const values = this.#arrays.get(word) ?? new Float64Array(this.line.channels);
    this.#arrays.set(word, values);
    this.columns.set(word, values);
    return values;
  }

  #distances(distances: Float64Array): void {
    const [signed, size] = [this.#column('DstSgn'), this.#column('DstUsg')];
    for (let c = 0; c < signed.length; c++) size[c] = Math.abs((signed[c] = nearest(distances[c])));
  }

  #numbers({ number, place }: Shot): void {
    const { label, letter } = this.line.track.labels.ofSource(place);
    const traces = this.#column('TrcNum');
    for (let c = 0; c < traces.length; c++) traces[c] = c + 1;
    const records = this.#column('RecNum').fill(number);
    if (this.choice.renumber) this.columns.set('PrRcNm', records).set('PrTrNm', traces);
    this.#column('SoPtNm').fill(label);
    this.#column('SoPtAl').fill(letter);
  }

  #indexes({ place }: Shot, grid: IndexGrid, distances: Float64Array): void {
    const { line } = this;
    const [groups, depthPoints, labels] = [this.#column('RecInd'), this.#column('DphInd'), this.#column('SrcPnt')];
    for (let c = 0; c < line.channels; c++) {
      groups[c] = grid.groupIndex(line.receiver(place, distances[c]));
      depthPoints[c] = grid.depthIndex(line.midpoint(place, distances[c]));
      labels[c] = grid.labelIn(depthPoints[c]);
    }
    this.columns.set('SGRDat', this.#column('SrcLoc').fill(grid.sourceLocation(place)));
    if (!this.choice.coordinates) return;
    this.#column('SrPtXC').fill(thousandths(place - grid.rearmost));
    const receivers = this.#column('RcPtXC');
    for (let c = 0; c < line.channels; c++)
      receivers[c] = thousandths(line.receiver(place, distances[c]) - grid.rearmost);
  }

  #water({ place }: Shot, distances: Float64Array): void {
    const { line } = this;
    const { sourcePoint } = line.track.labels.ofSource(place);
    const atSource = line.waterDepth(sourcePoint);
    if (atSource === undefined) return;
    const depths = this.#column('WDepDP').fill(nearest(atSource));
    if (line.given.waterAt === 'source') return;
    const exact = line.track.labels.advanced(line.track.labels.first, place);
    for (let c = 0; c < line.channels; c++) depths[c] = nearest(line.waterDepth(exact, distances[c]) ?? 0);
  }

  #statics(shot: Shot): void {
    const { line } = this;
    const [depths, sourcePart] = [line.cableDepths(shot), line.sourceStatic(shot)];
    if (shot.sourceDepth !== undefined) this.#column('ShtDep').fill(shot.sourceDepth);
    if (sourcePart !== undefined) this.#column('InStUn').fill(nearest(sourcePart));
    else if (!depths) return;
    const totals = this.#column('ToStUn').fill(nearest(sourcePart ?? 0));
    this.columns.set('StaCor', totals);
    if (!depths) return;
    const [stored, cablePart] = [this.#column('CabDep'), this.#column('RcStUn')];
    for (let c = 0; c < line.channels; c++) {
      stored[c] = nearest(depths[c]);
      cablePart[c] = nearest(line.delay(depths[c]));
      totals[c] = nearest((sourcePart ?? 0) + line.delay(depths[c]));
    }
  }
}
