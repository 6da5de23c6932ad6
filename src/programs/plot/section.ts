// A record or a line, with time or depth downward, and what its traces are set out by.
import type { Context } from '../../core/context';
import { plural } from '../../core/numbers';
import { numberWord } from '../../core/words';
import { tiedWorld } from '../../geophysics/ground';
import type { PlotAxis } from '../../plot/axis';
import { fieldLabel, labelledAxis, LINE_NAMES, type LabelledAxis } from '../../plot/labels';
import type { Overlay } from '../../plot/layers';
import {
  axisAlong,
  isMonotonic,
  rowsOf,
  sheetOf,
  stepOf,
  valueOrNaN,
  type Section,
  type Sheet,
} from '../../plot/sheet';
import { styleOf } from '../../plot/style';
import { formatNumber, withUnit } from '../../plot/svg';
import { Survey } from '../../services/survey';
import type { TraceReader } from '../../streams/reader';
import { readCut, type Cut, type TraceLabel } from './cut';
import { described, plotOptionsOf, type Drawing, type PlotParameters } from './drawing';
import { horizonLine, layered, meetLayers, overlayStyle, type LayerInputs } from './overlays';

interface TraceAxis {
  axis: PlotAxis;
  /** One for each trace. */
  places: number[];
}

type Word = Exclude<keyof TraceLabel, 'dead' | 'ends' | 'trace' | 'place'>;

/** A dead trace may have lost its header, and is then put in step with the live ones beside it. */
export function placesBy(word: Word, labels: readonly TraceLabel[]): number[] | undefined {
  const known = labels.flatMap((label, nth) => (label.dead && label[word] === 0 ? [] : [{ nth, at: label[word] }]));
  if (known.length < Math.min(2, labels.length)) return undefined;
  if (labels.length === 1) return known[0].at === 0 ? undefined : [known[0].at];
  let next = 1;
  const places = labels.map((_, nth) => {
    if (nth > known[next].nth && next < known.length - 1) next++;
    const before = known[next - 1];
    const after = known[next];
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

function traceAxis(
  { isCube, input: { header } }: Survey,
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
  // vi3d puts a 2D line on in-line 1.
  const alone = (header.recordCount === 1 || header.words.MxLnIn === 1) && shared(labels, 'li') === 1;
  if (isCube) return by('di', alone ? 'CDP' : LINE_NAMES.DphInd) ?? by('li', LINE_NAMES.LinInd) ?? numbered;
  if (labels.length === 1) return numbered;

  // Time data from other programs often has a Dx1000 of 1000 that measures nothing.
  const spacing = domain === 'depth' ? numberWord(header.words, 'Dx1000') / 1000 : 0;
  const distances = positions.map((position) => (position - 1) * spacing);
  const offsets = new Set(labels.filter(({ dead }) => !dead).map(({ offset }) => offset));
  if (offsets.size > 1) return by('offset', withUnit('Offset', unit)) ?? numbered;
  if (spacing <= 0) return by('di', 'CDP') ?? numbered;
  const measured = { places: distances, axis: axisAlong(withUnit('Distance', unit), distances) };
  return by('x', withUnit('X', unit), false) ?? measured;
}

/** The value that all the live traces share, unless it is 0. */
function shared(labels: readonly TraceLabel[], word: Word): number | undefined {
  const values = new Set(labels.filter(({ dead }) => !dead).map((label) => label[word]));
  return (values.size === 1 && [...values][0]) || undefined;
}

function describe({ isCube, numbering, input: { header } }: Survey, { choice, section: { labels } }: Cut): string {
  const crossline = numbering === 'lines' ? 'cross-line' : 'CDP';
  if ('key' in choice) return `${choice.key === 'li' ? 'in-line' : crossline} ${choice.number}`;
  const [number, point, li, di] = (['recordNumber', 'sourcePoint', 'li', 'di'] as const).map((word) =>
    shared(labels, word),
  );
  if (isCube && (li ?? di)) return li ? `in-line ${li}` : `cross-line ${di}`;
  const position = choice.record + 1;
  const names = [
    number && ![position, point, li, di].includes(number) && `numbered ${number}`,
    li && `in-line ${li}`,
    di ? `${crossline} ${di}` : point && `source point ${point}`,
  ].filter(Boolean);
  if (names.length > 0) return `record ${position} (${names.join(', ')})`;
  return header.recordCount === 1 ? 'section' : `record ${position}`;
}

function describeShape({ count, sampleCount }: Section<unknown>, { domain, step, unit }: LabelledAxis): string {
  const spacing = domain ? ` at ${formatNumber(step, 7)} ${unit ?? ''}` : '';
  return `${plural(count, 'trace')} of ${plural(sampleCount, 'sample')}${spacing}`.trim();
}

async function overlaySheet(overlay: Overlay, under: Sheet, labels: readonly TraceLabel[]): Promise<Sheet> {
  const rows = rowsOf(under);
  const copy = await overlay(rows);
  const values = new Float32Array(labels.length * rows.count).fill(NaN);
  labels.forEach(({ trace, place }, column) => copy(trace, place, values, column * rows.count));
  return sheetOf(
    under,
    values.map((value) => valueOrNaN(value)),
  );
}

export async function drawSection(
  input: TraceReader,
  given: PlotParameters,
  context: Context,
  inputs: LayerInputs,
): Promise<Drawing> {
  const bare = !inputs.overlay && inputs.horizons.length === 0;
  if (bare) context.warnUnused(['tie'], 'on a section');
  const survey = new Survey(input, bare ? { storedAngles: true } : { tied: tiedWorld(given.tie, context) });
  const cut = await readCut(survey, given);
  const { section } = cut;
  const known = described(input, given);
  const samples = labelledAxis(known);
  const { axis: x, places } = traceAxis(survey, section.labels, samples, known.lengthUnit);
  const sheet = section.sheet(places, samples.start, samples.step);
  const { range, count } = section;
  const { overlay, horizons } = await meetLayers(survey, known, inputs, context);
  const over =
    overlay && overlayStyle(await overlaySheet(overlay.at, sheet, section.labels), overlay.reader, given, context);
  const lines = horizons.map((horizon, nth) =>
    horizonLine(
      horizon,
      nth,
      sheet,
      section.labels.map(({ place }) => horizon.at(place)),
      context,
    ),
  );
  const under = styleOf(
    { sheet, range, gather: !survey.isCube, quantity: (values) => fieldLabel(known, values) },
    { ...plotOptionsOf(given), underField: over?.isField },
  );
  const style = layered(under, over, lines);
  const y = axisAlong(withUnit(samples.name, samples.unit), sheet.y, !samples.domain || sheet.y.length === 1);
  return {
    page: {
      facts: [describeShape(section, samples), ...style.facts, section.thinning],
      panels: [{ ...style, x, y }],
      legend: style.legend,
    },
    what: describe(survey, cut),
    view: style.view,
    range,
    traces: count,
  };
}
