// The picture of a line: its stacking chart, fold, water depth and statics.
import { thinned } from '../../core/grid';
import { plural, Range } from '../../core/numbers';
import type { TraceWord } from '../../core/words';
import { interpolate } from '../../geophysics/marine/cable';
import type { IndexGrid } from '../../geophysics/marine/indexes';
import { ShotWords } from '../../geophysics/marine/shot-words';
import type { Shot } from '../../geophysics/marine/track';
import type { PlotAxis } from '../../plot/axis';
import { titleOf } from '../../plot/labels';
import type { Page } from '../../plot/page';
import type { Frame, Panel } from '../../plot/panel';
import {
  bandStyle,
  foldPanel,
  profilePanel,
  SOURCE,
  stackingChart,
  tracesOf,
  type Spread,
} from '../../plot/stacking-chart';
import { ALERT, element, formatNumber, formatRange, withUnit } from '../../plot/svg';
import { recordsOf } from './cards';
import type { LineJob } from './job';
import { recordNumbers } from './shot-records';
import type { LineTally } from './stamper';

// The values that a picture follows along the line, from the same words that the traces were given.

/** More would share rows of pixels. */
const MOST_SHOTS = 600;

/** This run's shots, evenly thinned. */
function shotsShown({ line, share }: LineJob, { counts }: LineTally): Shot[] {
  const kept = { first: share?.first ?? 0, step: 1, count: counts.records };
  return thinned(kept, MOST_SHOTS).map((nth) => line.track.shot(nth));
}

/** A word's range over each shot's channels; shots that leave the word alone are left out. */
function wordAlong(job: LineJob, word: TraceWord, shots: readonly Shot[], placeOf: (shot: Shot) => number): Spread[] {
  const words = new ShotWords(job.line, job.choice);
  const spreads = shots.flatMap((shot) => {
    const range = new Range();
    words
      .fill(shot)
      .get(word)
      ?.forEach((value) => range.add(value));
    return range.empty ? [] : [{ at: placeOf(shot), min: range.min, max: range.max }];
  });
  return spreads.sort((a, b) => a.at - b.at);
}

/** The WATR cards' own curve between two source points. */
function waterBetween({ line }: LineJob, { min, max }: { min: number; max: number }): Spread[] {
  const knots = line.given.waterDepths;
  if (!knots) return [];
  const places = [min, ...knots.map(({ at }) => at).filter((at) => at > min && at < max), max];
  return [...new Set(places)].map((at) => ({ at, min: interpolate(knots, at), max: interpolate(knots, at) }));
}

// The input's records as a picture's axis: set out by position, and labelled with the numbers that the cards use.

const DROPS_NAMED = 4;

interface RecordAxis {
  axis: PlotAxis;
  rowOf(shot: Shot): number;
  /** On the axis. */
  dropped: { first: number; last: number }[];
  droppedNames: string;
}

function recordAxis({ line: { track }, records }: LineJob, shots: readonly Shot[]): RecordAxis {
  const head = shots[0];
  const tail = shots[shots.length - 1];
  const numbers = recordNumbers(records.input);
  // Numbers that count up are the axis itself, so that its ticks fall on round ones.
  const counting = !numbers || numbers.every((number, position) => number === numbers[0] + position);
  const valueOf = (position: number): number => position + (counting ? (numbers?.[0] ?? 1) : 1);

  // A shard has the drops that follow its own shots, and the first shard also those before the line.
  const drops = track.drops.filter(({ after }) => Math.max(after, 1) >= head.number && after <= tail.number);
  const dropped = drops.map(({ after, count }) => {
    const first = valueOf(after === 0 ? 0 : track.shot(after - 1).index + 1);
    return { first, last: first + count - 1 };
  });
  const from = Math.min(valueOf(head.index), dropped[0]?.first ?? Infinity);
  const to = Math.max(valueOf(tail.index), dropped.at(-1)?.last ?? -Infinity);
  const margin = 0.7 + 0.01 * (to - from);
  const numberAt = (value: number): number | undefined =>
    value < from || value > to ? undefined : counting ? value : numbers[value - 1];
  const more = drops.slice(DROPS_NAMED).reduce((sum, { count }) => sum + count, 0);
  const names = drops.slice(0, DROPS_NAMED).map(recordsOf).join(', ');
  return {
    axis: {
      label: numbers ? 'Input record' : 'Record, by position',
      from: from - margin,
      to: to + margin,
      whole: true,
      numberAt,
    },
    rowOf: ({ index }) => valueOf(index),
    dropped,
    droppedNames: more > 0 ? `${names} and ${plural(more, 'other')}` : names,
  };
}

const WATER = '#2166ac';
const STATICS = '#8c5a2b';
const DROPPED = { fill: ALERT, 'fill-opacity': 0.35 };

interface Line {
  job: LineJob;
  tally: LineTally;
  shots: Shot[];
  records: RecordAxis;
  unit: string;
}

const waterPanel = (spreads: Spread[], x: PlotAxis, unit: string): Panel[] =>
  spreads.length === 0
    ? []
    : [profilePanel({ name: 'water', label: withUnit('Water', unit), spreads, colour: WATER, downward: true }, x)];

const staticsPanel = (spreads: Spread[], x: PlotAxis): Panel[] =>
  spreads.length === 0 ? [] : [profilePanel({ name: 'statics', label: 'Static (ms)', spreads, colour: STATICS }, x)];

/** A bar across the panel for each run of dropped records, never too thin to see. */
function withDrops(panel: Panel, { dropped }: RecordAxis, along: 'x' | 'y'): Panel {
  const draw = (frame: Frame): string[] => {
    const { x, y, width, height } = frame;
    const placeOf = along === 'x' ? frame.xOf : frame.yOf;
    const bars = dropped.map(({ first, last }) => {
      const size = Math.max(2, placeOf(last + 0.5) - placeOf(first - 0.5));
      const start = placeOf((first + last) / 2) - size / 2;
      const box = along === 'x' ? { x: start, y, width: size, height } : { x, y: start, width, height: size };
      return element('rect', { class: 'dropped', ...box, ...DROPPED });
    });
    return [...(panel.draw?.(frame) ?? []), ...bars];
  };
  return { ...panel, draw };
}

/** Everything is set against the DI, so that a place on the line is one vertical through all the panels. */
function indexedPanels({ job, tally: { fold }, shots, records, unit }: Line, grid: IndexGrid): Panel[] {
  const { line } = job;
  const { labels } = line.track;
  const { firstDi, diInterval } = grid.settings;
  const diAt = (place: number): number => firstDi + (grid.direction * (place - grid.midpointOf(firstDi))) / diInterval;
  const pointAt = (di: number): number => labels.advanced(labels.first, grid.midpointOf(di));
  const underSource = ({ place }: Shot): number => diAt(place);

  const reach = new Range();
  for (const shot of shots)
    [underSource(shot), ...tracesOf(line, grid, shot).map(({ di }) => di)].forEach((di) => reach.add(di));
  for (const di of [fold.indexes.min, fold.indexes.max]) if (Number.isFinite(di)) reach.add(di);
  const margin = 1 + 0.01 * (reach.max - reach.min);
  const x = { label: '', from: reach.min - margin, to: reach.max + margin, whole: true };
  const top = { label: 'Source point', from: pointAt(x.from), to: pointAt(x.to), whole: true };

  const [min, max] = [pointAt(reach.min), pointAt(reach.max)].sort((a, b) => a - b);
  const diOf = (point: number): number => diAt(((point - labels.first) / labels.increment) * labels.spacing);
  const water =
    line.given.waterAt === 'midpoint' && !line.given.soundings
      ? waterBetween(job, { min, max }).map((spread) => ({ ...spread, at: diOf(spread.at) }))
      : wordAlong(job, 'WDepDP', shots, underSource);
  const panels = [
    withDrops(
      {
        ...stackingChart({ line, grid, shots, rowOf: records.rowOf, sourceOf: underSource, unit }, x, records.axis),
        top,
      },
      records,
      'y',
    ),
    foldPanel(fold, x),
    ...waterPanel(water, x, unit),
    ...staticsPanel(wordAlong(job, 'ToStUn', shots, underSource), x),
  ];
  panels[panels.length - 1].x = { ...x, label: 'Depth point index (DI)' };
  return panels;
}

/** With -noindx a record has no place on the line, and its water depth goes by the label that it already has. */
function unindexedPanels({ job, tally, shots, records, unit }: Line): Panel[] {
  const x = records.axis;
  const offsets = wordAlong(job, 'DstSgn', shots, records.rowOf);
  const byRecord = [
    ...(offsets.length > 0
      ? [profilePanel({ name: 'offsets', label: withUnit('Offset', unit), spreads: offsets, colour: '#5b3f8c' }, x)]
      : []),
    ...staticsPanel(wordAlong(job, 'ToStUn', shots, records.rowOf), x),
  ];
  const points = tally.labels.empty ? { min: 0, max: 0 } : tally.labels;
  const pointAxis = { label: 'Source point', from: points.min - 0.5, to: points.max + 0.5, whole: true };
  const water = waterPanel(waterBetween(job, points), pointAxis, unit);
  if (byRecord.length === 0 && (water.length === 0 || records.dropped.length > 0))
    byRecord.push({ x, notice: 'No distances or statics were given' });
  const panels = [...byRecord.map((panel) => withDrops(panel, records, 'x')), ...water];
  return panels.map((panel) => ({ ...panel, height: 400 / Math.max(2, panels.length) }));
}

function facts({ job, tally, unit }: Line): Page['facts'] {
  const { counts, fold, ranges } = tally;
  const { grid } = job.line;
  const water = ranges.get('WDepDP');
  const statics = ranges.get('ToStUn');
  return [
    `${plural(counts.records, 'record')}, ${plural(counts.traces, 'trace')}`,
    counts.deadTraces > 0 && `${counts.deadTraces} dead`,
    grid ? `a DI every ${formatNumber(grid.settings.diInterval)} ${unit}` : 'not indexed',
    grid && `fold up to ${fold.peak}`,
    fold.empty > 0 && plural(fold.empty, 'empty DI'),
    water ? `water depth ${formatRange(water, unit)}` : 'no water depths',
    statics && !statics.empty ? `statics ${formatRange(statics, 'ms')}` : 'no statics',
  ];
}

export function geometryPage(job: LineJob, tally: LineTally): Page {
  const shots = shotsShown(job, tally);
  const line = { job, tally, shots, records: recordAxis(job, shots), unit: job.metric ? 'm' : 'ft' };
  const { grid } = job.line;
  const { droppedNames } = line.records;
  return {
    title: titleOf(job.records.input.name, grid ? 'stacking chart and fold' : 'values along the line'),
    facts: facts(line),
    panels: grid ? indexedPanels(line, grid) : unindexedPanels(line),
    legend: [
      grid && { label: 'Source', shape: 'dot', style: SOURCE },
      tally.ranges.has('WDepDP') && {
        label: `Water depth at the ${job.line.given.waterAt}`,
        shape: 'line',
        style: bandStyle(WATER),
      },
      tally.ranges.has('ToStUn') && { label: "Range of a record's statics", shape: 'area', style: bandStyle(STATICS) },
      droppedNames !== '' && { label: `Dropped: ${droppedNames}`, shape: 'area', style: DROPPED },
    ],
  };
}
