// The trace header values of one shot, a column for each word.
import type { TraceWord } from '../../core/words';
import { interpolate, nearest, type Knot } from './cable';
import type { IndexGrid } from './indexes';
import type { MarineLine } from './line';
import type { LineMap } from './line-map';
import type { Shot } from './track';

export interface WordChoice {
  /** PrRcNm and PrTrNm become the new record and trace numbers. */
  renumber: boolean;
  coordinates: boolean;
  /** What positions on the map, and measured depths, are multiplied by before they are rounded: 1, 10 or 100. */
  mapScale?: number;
  depthScale?: number;
  /** The output has a place for the CDP's x and y. */
  binCentres?: boolean;
}

/** Finer than any navigation, and it keeps a third of a metre from asking for the finest SEG-Y scalar. */
export const thousandths = (length: number): number => nearest(length * 1000) / 1000;

const BLANK = 32;
const KEPT_LABELS = 4096;

export class ShotWords {
  /** By channel, for the last shot that was filled in. A word that the shot leaves alone is absent. */
  readonly columns = new Map<TraceWord, Float64Array>();
  /** The trace header can hold statics to less than a millisecond. */
  fineStatics: boolean = false;
  readonly #arrays = new Map<TraceWord, Float64Array>();
  /** Pairs of a DI and its label. */
  readonly #labels: Float64Array = new Float64Array(2 * KEPT_LABELS).fill(NaN);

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
        if (line.given.map) this.#positions(shot, line.given.map, line.grid);
        else if (this.choice.coordinates) this.#placesAlong(shot, line.grid, distances);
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
    const signed = this.#column('DstSgn');
    const size = this.#column('DstUsg');
    for (let c = 0; c < signed.length; c++) {
      signed[c] = nearest(distances[c]);
      size[c] = Math.abs(signed[c]);
    }
  }

  #numbers({ number, place, point }: Shot): void {
    const { label, letter } = this.line.track.labels.ofSource(place);
    const traces = this.#column('TrcNum');
    for (let c = 0; c < traces.length; c++) traces[c] = c + 1;
    const records = this.#column('RecNum').fill(number);
    if (this.choice.renumber) this.columns.set('PrRcNm', records).set('PrTrNm', traces);
    this.#column('SoPtNm').fill(point ?? label);
    this.#column('SoPtAl').fill(point === undefined ? letter : BLANK);
  }

  #indexes(shot: Shot, grid: IndexGrid, distances: Float64Array): void {
    const { line } = this;
    const { place } = shot;
    const midpoints = line.midpoints(shot);
    const groups = this.#column('RecInd');
    const depthPoints = this.#column('DphInd');
    const labels = this.#column('SrcPnt');
    for (let c = 0; c < line.channels; c++) {
      groups[c] = grid.groupIndex(line.navigated ? 2 * midpoints[c] - place : line.receiver(place, distances[c]));
      depthPoints[c] = grid.depthIndex(midpoints[c]);
      labels[c] = this.#labelIn(grid, depthPoints[c]);
    }
    this.columns.set('SGRDat', this.#column('SrcLoc').fill(grid.sourceLocation(place)));
  }

  /** A DI is met again by every shot that covers it. */
  #labelIn(grid: IndexGrid, depthIndex: number): number {
    const known = this.#labels;
    const at = 2 * (depthIndex & (KEPT_LABELS - 1));
    if (known[at] !== depthIndex) {
      known[at] = depthIndex;
      known[at + 1] = grid.labelIn(depthIndex);
    }
    return known[at + 1];
  }

  #placesAlong({ place }: Shot, grid: IndexGrid, distances: Float64Array): void {
    const { line } = this;
    this.#column('SrPtXC').fill(thousandths(place - grid.rearmost));
    const receivers = this.#column('RcPtXC');
    for (let c = 0; c < line.channels; c++)
      receivers[c] = thousandths(line.receiver(place, distances[c]) - grid.rearmost);
    this.columns.set('RcPtYC', this.#column('SrPtYC'));
  }

  #positions(shot: Shot, map: LineMap, grid: IndexGrid): void {
    const { mapScale: scale = 1, binCentres } = this.choice;
    const { source, x, y } = map.layout(shot);
    this.#column('SrPtXC').fill(nearest(source.x * scale) / scale);
    this.#column('SrPtYC').fill(nearest(source.y * scale) / scale);
    const groupX = this.#column('RcPtXC');
    const groupY = this.#column('RcPtYC');
    for (let c = 0; c < x.length; c++) {
      groupX[c] = nearest(x[c] * scale) / scale;
      groupY[c] = nearest(y[c] * scale) / scale;
    }
    if (!binCentres) return;
    const depthPoints = this.#column('DphInd');
    const centreX = this.#column('CDPBCX');
    const centreY = this.#column('CDPBCY');
    for (let c = 0; c < x.length; c++) {
      const centre = map.pointAt(grid.midpointOf(depthPoints[c]));
      centreX[c] = nearest(centre.x * scale) / scale;
      centreY[c] = nearest(centre.y * scale) / scale;
    }
  }

  #measured(depth: number): number {
    const { depthScale = 1 } = this.choice;
    return nearest(depth * depthScale) / depthScale;
  }

  #water(shot: Shot, distances: Float64Array): void {
    const { line } = this;
    const { place } = shot;
    const { soundings } = line.given;
    if (soundings) return this.#soundings(shot, soundings);
    const { sourcePoint } = line.track.labels.ofSource(place);
    const atSource = line.waterDepth(sourcePoint);
    if (atSource === undefined) return;
    const depths = this.#column('WDepDP').fill(nearest(atSource));
    if (line.given.waterAt === 'source') return;
    const exact = line.track.labels.advanced(line.track.labels.first, place);
    for (let c = 0; c < line.channels; c++) depths[c] = nearest(line.waterDepth(exact, distances[c]) ?? 0);
  }

  #soundings(shot: Shot, soundings: readonly Knot[]): void {
    const depths = this.#column('WDepDP').fill(this.#measured(shot.waterDepth ?? interpolate(soundings, shot.place)));
    if (this.line.given.waterAt === 'source') return;
    const midpoints = this.line.midpoints(shot);
    for (let c = 0; c < depths.length; c++) depths[c] = this.#measured(interpolate(soundings, midpoints[c]));
  }

  #statics(shot: Shot): void {
    const { line } = this;
    const depths = line.cableDepths(shot);
    const sourcePart = line.sourceStatic(shot);
    if (shot.sourceDepth !== undefined)
      this.#column('ShtDep').fill(line.track.logged ? this.#measured(shot.sourceDepth) : shot.sourceDepth);
    if (sourcePart !== undefined) this.#column('InStUn').fill(this.fineStatics ? sourcePart : nearest(sourcePart));
    else if (!depths) return;
    const totals = this.#column('ToStUn').fill(nearest(sourcePart ?? 0));
    this.columns.set('StaCor', totals);
    if (!depths) return;
    const stored = this.#column('CabDep');
    const cablePart = this.#column('RcStUn');
    const scale = line.given.cableDepths ? 1 : (this.choice.depthScale ?? 1);
    for (let c = 0; c < line.channels; c++) {
      const delay = line.delay(depths[c]);
      stored[c] = nearest(depths[c] * scale) / scale;
      cablePart[c] = this.fineStatics ? delay : nearest(delay);
      totals[c] = nearest((sourcePart ?? 0) + delay);
    }
  }
}
