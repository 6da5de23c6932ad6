// --plot: the stacking chart, the fold, the water depth and the statics, one above the other.
import type { IndexGrid } from '../../src/marine/grid';
import type { Shot } from '../../src/marine/track';
import { plural, Range } from '../../src/numbers';
import type { PlotAxis } from '../../src/plot/axis';
import type { Page } from '../../src/plot/page';
import type { Frame, Panel } from '../../src/plot/panel';
import { bandStyle, profilePanel, type Spread } from '../../src/plot/profiles';
import { foldPanel, SOURCE, stackingChart, tracesOf } from '../../src/plot/stacking-chart';
import { ALERT, element } from '../../src/plot/svg';
import { formatNumber, formatRange, withUnit } from '../../src/plot/wording';
import { titleOf } from '../plot/picture';
import { shotsShown, waterBetween, wordAlong } from './along-line';
import type { LineJob } from './job';
import { recordAxis, type RecordAxis } from './record-axis';
import type { LineTally } from './stamper';

const [WATER, STATICS] = ['#2166ac', '#8c5a2b'];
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
  const diAt = (place: number): number => firstDi + (place - grid.midpointOf(firstDi)) / diInterval;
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
    line.given.waterAt === 'midpoint'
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
  const [water, statics] = [ranges.get('WDepDP'), ranges.get('ToStUn')];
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
