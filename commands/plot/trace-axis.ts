// Chooses what to set a section's traces out by.
import { numberWord } from '../../src/codecs/words';
import type { TraceReader } from '../../src/io/reader';
import type { PlotAxis } from '../../src/plot/axis';
import type { LabelledAxis } from '../../src/plot/quantities';
import { axisAlong, isMonotonic, stepOf } from '../../src/plot/sheet';
import { withUnit } from '../../src/plot/wording';
import type { TraceLabel } from './cut';
import { LINE_NAMES } from './drawing';

export interface TraceAxis {
  axis: PlotAxis;
  /** One for each trace. */
  places: number[];
}

type Word = Exclude<keyof TraceLabel, 'dead'>;

/** A dead trace may have lost its header, and is then put in step with the live ones beside it. */
export function placesBy(word: Word, labels: readonly TraceLabel[]): number[] | undefined {
  const known = labels.flatMap((label, nth) => (label.dead && label[word] === 0 ? [] : [{ nth, at: label[word] }]));
  if (known.length < Math.min(2, labels.length)) return undefined;
  if (labels.length === 1) return known[0].at === 0 ? undefined : [known[0].at];
  let next = 1;
  const places = labels.map((_, nth) => {
    if (nth > known[next].nth && next < known.length - 1) next++;
    const [before, after] = [known[next - 1], known[next]];
    return before.at + ((after.at - before.at) * (nth - before.nth)) / (after.nth - before.nth);
  });
  return places.every(Number.isFinite) && isMonotonic(places) ? places : undefined;
}

/** Places that leave most of the axis empty, or crowd traces out of sight, show less than trace numbers would. */
function spreadsWell(places: readonly number[]): boolean {
  const step = stepOf(places);
  const crowded = places.some((place, nth) => (places[nth + 1] - place) / step < 0.25);
  return !crowded && (places[places.length - 1] - places[0]) / step < 4 * places.length;
}

export function traceAxis(
  { geometry, header }: TraceReader,
  labels: readonly TraceLabel[],
  { domain }: LabelledAxis,
  unit: string | undefined,
): TraceAxis {
  const by = (word: Word, label: string, whole: boolean = true): TraceAxis | undefined => {
    const places = placesBy(word, labels);
    return places && spreadsWell(places) ? { places, axis: axisAlong(label, places, whole) } : undefined;
  };
  const positions = labels.map(({ position }) => position);
  const numbered = { places: positions, axis: axisAlong('Trace', positions, true) };
  if (geometry === 'cube') return by('DphInd', LINE_NAMES.DphInd) ?? by('LinInd', LINE_NAMES.LinInd) ?? numbered;
  if (labels.length === 1) return numbered;

  // Time data from other programs often has a Dx1000 of 1000 that measures nothing.
  const spacing = domain === 'depth' ? numberWord(header.words, 'Dx1000') / 1000 : 0;
  const distances = positions.map((position) => (position - 1) * spacing);
  const offsets = new Set(labels.filter(({ dead }) => !dead).map(({ DstSgn }) => DstSgn));
  if (offsets.size > 1) return by('DstSgn', withUnit('Offset', unit)) ?? numbered;
  if (spacing <= 0) return by('DphInd', 'CDP') ?? numbered;
  const measured = { places: distances, axis: axisAlong(withUnit('Distance', unit), distances) };
  return by('CDPBCX', withUnit('X', unit), false) ?? measured;
}
