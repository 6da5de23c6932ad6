// The picture of a line on the map: its track, cables and midpoints, and its feather, fold and shot spacing.
import { spreadOver, thinned } from '../../core/grid';
import { plural, Range } from '../../core/numbers';
import type { IndexGrid } from '../../geophysics/marine/indexes';
import type { LineMap } from '../../geophysics/marine/line-map';
import type { MapPoint } from '../../geophysics/marine/smooth-line';
import type { Shot } from '../../geophysics/marine/track';
import { titleOf } from '../../plot/labels';
import type { Page } from '../../plot/page';
import type { Frame, Panel } from '../../plot/panel';
import { foldPanel, profilePanel, SOURCE, type Spread } from '../../plot/stacking-chart';
import { element, formatNumber, INK, pathThrough, textWidth, withUnit, type Attributes } from '../../plot/svg';
import type { LineJob } from './job';
import { extentOf, midpointOf, shotsOnMap, shotSpacings, spreadOf, type ShotOnMap } from './map-listing';
import type { LineTally } from './stamper';

const TRACK = { fill: 'none', stroke: SOURCE.fill, 'stroke-width': 2 };
const CABLE = { fill: 'none', stroke: '#2166ac', 'stroke-width': 1.1 };
const MIDPOINTS = { fill: 'none', stroke: '#8fc9b4', 'stroke-width': 2.5, 'stroke-linecap': 'round' };
const CDP_LINE = { fill: 'none', stroke: INK, 'stroke-width': 1.2, 'stroke-dasharray': '5 3' };
const CABLES_SHOWN = 12;
/** A page's panels are this wide, less the labels of their left axis. */
const PANEL_WIDTH = 916;

function mapPanel(shots: readonly ShotOnMap[], cdps: readonly MapPoint[], unit: string): Panel {
  const { x, y } = extentOf(shots);
  const width =
    PANEL_WIDTH - Math.max(...[y.min, y.max].map((value) => textWidth(formatNumber(Math.round(value), 10))));
  const height = Math.max(200, Math.min(440, (1.1 * width * (y.max - y.min)) / (x.max - x.min || 1)));
  // One scale both ways, or the feather would not be the angle that it looks.
  const perPixel = 1.08 * Math.max((x.max - x.min) / width, (y.max - y.min) / height, 0.01);
  const middle = { x: (x.min + x.max) / 2, y: (y.min + y.max) / 2 };
  const draw = (frame: Frame): string[] => {
    const path = (name: string, lines: readonly (readonly MapPoint[])[], style: Attributes): string => {
      const d = lines.map((points) => pathThrough(points.map((point) => [frame.xOf(point.x), frame.yOf(point.y)])));
      return element('path', {
        class: name,
        d: d.map((each) => (each.includes('L') ? each : `${each}h0.1`)).join(''),
        ...style,
      });
    };
    const some = spreadOver(shots.length, CABLES_SHOWN).map((nth) => shots[nth]);
    return [
      path(
        'midpoints',
        shots.map(({ source, groups }) => groups.map((group) => midpointOf(source, group))),
        MIDPOINTS,
      ),
      path(
        'cables',
        some.map(({ groups }) => groups),
        CABLE,
      ),
      path('cdp-line', [cdps], CDP_LINE),
      path('track', [shots.map(({ source }) => source)], TRACK),
      ...some.map(({ source }) =>
        element('circle', { class: 'source', cx: frame.xOf(source.x), cy: frame.yOf(source.y), r: 3, ...SOURCE }),
      ),
    ];
  };
  return {
    x: {
      label: withUnit('Easting', unit),
      from: middle.x - (perPixel * width) / 2,
      to: middle.x + (perPixel * width) / 2,
    },
    y: {
      label: withUnit('Northing', unit),
      from: middle.y + (perPixel * height) / 2,
      to: middle.y - (perPixel * height) / 2,
    },
    height,
    gridLines: true,
    draw,
  };
}

export function mapPage(job: LineJob, tally: LineTally): Page {
  const map = job.line.given.map as LineMap;
  const grid = job.line.grid as IndexGrid;
  const { counts, fold } = tally;
  const unit = job.metric ? 'm' : 'ft';
  const shots = shotsOnMap(job, tally, map);
  const spacings = shotSpacings(job, tally, map);
  const along = (shot: Shot, value: number): Spread => ({ at: grid.depthIndex(shot.place), min: value, max: value });
  const profile = (name: string, label: string, colour: string, spreads: Spread[]): Panel[] =>
    spreads.length > 0 ? [profilePanel({ name, label, colour, spreads: spreads.sort((a, b) => a.at - b.at) }, x)] : [];

  const binned = tally.ranges.get('DphInd') ?? new Range();
  const reach = new Range();
  for (const di of [binned.min, binned.max, ...shots.map(({ shot }) => grid.depthIndex(shot.place))]) reach.add(di);
  const margin = 1 + 0.01 * (reach.max - reach.min);
  const x = { label: '', from: reach.min - margin, to: reach.max + margin, whole: true };
  const cdps = thinned({ first: binned.min, step: 1, count: binned.max - binned.min + 1 }, 400).map((di) => {
    const centre = map.pointAt(grid.midpointOf(di));
    return { x: centre.x, y: centre.y };
  });
  const tenths = (value: number): number => Number(value.toFixed(1));
  const panels = [
    mapPanel(shots, cdps, unit),
    ...profile(
      'feather',
      'Feather (°)',
      CABLE.stroke,
      shots.map(({ shot, feather }) => along(shot, tenths(feather))),
    ),
    ...profile(
      'spacing',
      withUnit('Shot spacing', unit),
      SOURCE.fill,
      spacings.map(({ shot, spacing }) => along(shot, tenths(spacing))),
    ),
    foldPanel(fold, { ...x, label: 'Depth point index (DI)' }),
  ];
  return {
    title: titleOf(job.records.input.name, 'track, cables and midpoints'),
    facts: [
      `${plural(counts.records, 'record')}, ${plural(counts.traces, 'trace')}`,
      counts.deadTraces > 0 && `${counts.deadTraces} dead`,
      `a DI every ${formatNumber(grid.settings.diInterval)} ${unit}`,
      `fold up to ${fold.peak}`,
      `feather ${spreadOf(
        shots.map(({ feather }) => feather),
        '°',
      )}`,
      job.crs,
    ],
    panels,
    legend: [
      { label: "Source's track", shape: 'line', style: TRACK },
      { label: 'Cables of some shots', shape: 'line', style: CABLE },
      { label: 'Midpoints', shape: 'line', style: MIDPOINTS },
      { label: 'CDP line', shape: 'line', style: CDP_LINE },
    ],
  };
}
