// Velocity picks: the curves of the functions and of their layers, beside a map of where they lie.
import { bisectRight, quantile } from 'd3-array';
import type { Context } from '../../core/context';
import { UsageError } from '../../core/errors';
import { spreadOver } from '../../core/grid';
import { plural, rangeOf, significant } from '../../core/numbers';
import { isLocated, placeIn, type NamedPicks, type Picks, type VelocityFunction } from '../../core/picks';
import { kindOf, TYPE_NAMES } from '../../geophysics/velocity/conversion';
import { withIntervals, type LayeredFunction } from '../../geophysics/velocity/intervals';
import { axisOver, type PlotAxis } from '../../plot/axis';
import { RAMPS, type ColourScale } from '../../plot/colours';
import { velocityLabel, verticalLabel } from '../../plot/labels';
import { drawControlDots } from '../../plot/marks';
import type { Frame, Panel } from '../../plot/panel';
import { ALERT, element, formatRange, pathThrough, withUnit, type Attributes, type Point } from '../../plot/svg';
import type { Drawing, PlotParameters } from './drawing';

const PICKED = { fill: 'none', stroke: '#2166ac', 'stroke-width': 1.5 };
const LAYERS = { fill: 'none', stroke: '#e08214', 'stroke-width': 1.2 };
const IMPOSSIBLE = { fill: ALERT, stroke: 'white', 'stroke-width': 0.8 };
const CHOSEN = { fill: 'none', stroke: PICKED.stroke, 'stroke-width': 2 };

/** More curves than this would only fill the panel with colour. */
const MOST_CURVES = 200;
const MOST_MARKS = 2000;

const some = <Item>(items: readonly Item[], most: number): Item[] =>
  spreadOver(items.length, most).map((nth) => items[nth]);

function chosenFunctions({ name, picks }: NamedPicks, given: PlotParameters): [VelocityFunction[], what: string] {
  const { functions } = picks;
  const { record, inline, crossline } = given;
  if (record !== undefined) {
    if (record <= functions.length) return [[functions[record - 1]], placeIn(picks, functions[record - 1])];
    throw new UsageError(`it holds only ${plural(functions.length, 'function')}`, {
      where: name,
      hint: `Give @{record} from 1 to ${functions.length}.`,
    });
  }
  const line = inline ?? crossline;
  if (line === undefined) return [functions, 'velocity picks'];
  const key = inline === undefined ? 'di' : 'li';
  const what = `${key === 'li' ? 'in-line' : picks.twoDimensional ? 'CDP' : 'cross-line'} ${line}`;
  const chosen = picks.unnumbered ? [] : functions.filter((picked) => picked[key] === line);
  if (chosen.length > 0) return [chosen, `picks at ${what}`];
  const nearest = functions.reduce((a, b) => (Math.abs(b[key] - line) < Math.abs(a[key] - line) ? b : a));
  throw new UsageError(`it has no function at ${what}`, {
    where: name,
    hint: picks.unnumbered ? 'It has no line numbers; choose with @{record}.' : `The nearest is at ${nearest[key]}.`,
  });
}

/** Linear between picks, or the layer's own where the picks are layers; held beyond both ends. */
function valueAt({ times, velocities }: VelocityFunction, at: number, layers: boolean): number {
  const next = Math.min(bisectRight(times, at), times.length - 1);
  if (at > times[next]) return velocities[next];
  if (layers || next === 0) return velocities[times[next - 1] === at ? next - 1 : next];
  const share = (at - times[next - 1]) / (times[next] - times[next - 1]);
  return velocities[next - 1] + share * (velocities[next] - velocities[next - 1]);
}

function drawCurves(
  shown: readonly LayeredFunction[],
  impossible: readonly Point[],
  stepsOnly: boolean,
  frame: Frame,
): string[] {
  const opacity = Math.max(0.15, shown.length ** -0.35);
  const at = (velocity: number, time: number): Point => [frame.xOf(velocity), frame.yOf(time)];
  const path = (name: string, points: Point[], style: Attributes): string =>
    element('path', { class: name, d: pathThrough(points), ...style, opacity });
  const dot = (name: string, [cx, cy]: Point, r: number, style: Attributes): string =>
    element('circle', { class: name, cx, cy, r, ...style });
  const steps = ({ picked: { times }, intervals }: LayeredFunction): Point[] =>
    intervals.flatMap((velocity, pick) =>
      times[pick] > 0 || times.length === 1
        ? [at(velocity, Math.max(0, times[pick - 1] ?? 0)), at(velocity, times[pick])]
        : [],
    );
  const picks = ({ picked }: LayeredFunction): Point[] =>
    picked.times.map((time, pick) => at(picked.velocities[pick], time));
  return [
    ...shown.map((each) => path('layers', steps(each), LAYERS)),
    ...(stepsOnly ? [] : shown).map((each) => path('picked', picks(each), PICKED)),
    ...shown
      .filter(({ picked }) => picked.times.length === 1 || (shown.length <= 3 && picked.times.length <= 60))
      .flatMap(picks)
      .map((point) => dot('pick', point, 2.5, { fill: (stepsOnly ? LAYERS : PICKED).stroke })),
    ...some(impossible, MOST_MARKS).map((point) => dot('impossible', at(...point), 4, IMPOSSIBLE)),
  ];
}

/** A 2D line without coordinates has no map, so its picks are shown along it. */
function linePanel({ functions }: Picks, vertical: PlotAxis, colours: ColourScale): Panel {
  const shown = some(functions, MOST_MARKS);
  const places = {
    x: shown.flatMap(({ di, times }) => times.map(() => di)),
    y: shown.flatMap(({ times }) => times),
    values: shown.flatMap(({ velocities }) => velocities),
  };
  const x = { ...axisOver('CDP', rangeOf(places.x), true), whole: true };
  return { x, y: vertical, colours, gridLines: true, draw: (frame) => drawControlDots(places, colours, frame, false) };
}

function mapPanel(picks: Picks, chosen: readonly VelocityFunction[], values: number[], colours: ColourScale): Panel {
  const located = isLocated(picks.functions);
  const placeOf = ({ li, di, x, y }: VelocityFunction): Point => (located ? [Number(x), Number(y)] : [di, li]);
  const [x, y] = [0, 1].map((axis) => picks.functions.map((picked) => placeOf(picked)[axis]));
  const rings = chosen === picks.functions ? [] : some(chosen, MOST_MARKS).map(placeOf);
  return {
    x: { ...axisOver(located ? 'Easting' : 'Cross-line', rangeOf(x), true), whole: !located },
    y: { ...axisOver(located ? 'Northing' : 'In-line', rangeOf(y), false), whole: !located },
    colours,
    gridLines: true,
    trueShape: located,
    draw: (frame) => [
      ...drawControlDots({ x, y, values }, colours, frame, false),
      ...rings.map(([east, north]) =>
        element('circle', { class: 'chosen', cx: frame.xOf(east), cy: frame.yOf(north), r: 7.5, ...CHOSEN }),
      ),
    ],
  };
}

export function drawPicks(file: NamedPicks, given: PlotParameters, context: Context): Drawing {
  context.warnUnused(['view', 'clip', 'tie', 'horizonName'], 'on velocity picks');
  const { picks } = file;
  const { functions, gamma } = picks;
  const { type, domain } = kindOf(picks);
  const [chosen, what] = chosenFunctions(file, given);
  const curves = [...withIntervals(picks, some(chosen, MOST_CURVES))];
  const impossible: Point[] = [];
  for (const { picked, intervals } of withIntervals(picks, chosen))
    intervals.forEach(
      (velocity, pick) => Number.isNaN(velocity) && impossible.push([picked.velocities[pick], picked.times[pick]]),
    );
  const stepsOnly = type === 'int' && !gamma;
  const range = rangeOf(chosen.flatMap(({ velocities }) => velocities));
  const intervals = curves.flatMap((each) => each.intervals);

  const lengthUnit = given.units ?? picks.lengthUnit;
  const quantity = { kind: gamma ? 'gamma' : 'velocity' } as const;
  const value = velocityLabel({ quantity, lengthUnit }, range);
  const down = verticalLabel(domain, lengthUnit);
  const depths = rangeOf(functions.flatMap(({ times }) => [0, times[0], times[times.length - 1]]));
  const margin = 0.02 * (depths.max - depths.min) || 1;
  const y = { label: withUnit(down.name, down.unit), from: depths.min - margin, to: depths.max + margin };
  // One wild layer must not squeeze all the curves against the edge.
  const fastest = Math.min(rangeOf(intervals).max, 1.2 * (quantile(intervals, 0.99) ?? Infinity));
  const x = axisOver(
    withUnit(value.name, value.unit),
    rangeOf([range.min, range.max, ...[rangeOf(intervals).min, fastest].filter(Number.isFinite)]),
    true,
  );

  const alongLine = picks.twoDimensional && !isLocated(functions);
  if (alongLine) context.warnUnused(['slice'], 'on a 2D line without coordinates');
  const level = given.slice ?? significant((quantile(functions, 0.5, ({ times }) => times.at(-1)) ?? 0) / 2, 1);
  const values = functions.flatMap((picked) => (alongLine ? picked.velocities : valueAt(picked, level, stepsOnly)));
  const { min, max } = rangeOf(values);
  const coloured = alongLine ? value.name : `${value.name} at ${[level, down.unit].join(' ').trim()}`;
  const colours = {
    label: withUnit(coloured, value.unit),
    ramp: RAMPS.field,
    min: given.min ?? min,
    max: given.max ?? max,
  };
  if (!alongLine) context.resolve({ slice: level });
  context.report.counts.impossibleLayers = impossible.length;

  const curvePanel: Panel = {
    x: { ...x, from: Math.max(0, x.from) },
    y,
    gridLines: true,
    draw: (frame) => drawCurves(curves, impossible, stepsOnly, frame),
    beside: alongLine ? linePanel(picks, y, colours) : mapPanel(picks, chosen, values, colours),
  };
  const pickCount = chosen.reduce((sum, { times }) => sum + times.length, 0);
  const name = gamma ? 'Gamma' : `${TYPE_NAMES[type].replace(/^./, (first) => first.toUpperCase())} velocity`;
  return {
    page: {
      facts: [
        `${plural(chosen.length, 'function')}, ${plural(pickCount, 'pick')}`,
        formatRange(range, value.unit),
        !gamma && !picks.type && `taken as ${TYPE_NAMES[type]} velocity`,
        impossible.length > 0 && plural(impossible.length, 'impossible layer'),
        chosen.length > MOST_CURVES && `${MOST_CURVES} of the curves are drawn`,
      ],
      panels: [curvePanel],
      legend: [
        { label: `${name}, as picked`, shape: 'line', style: stepsOnly ? LAYERS : PICKED },
        !gamma && !stepsOnly && { label: 'Interval velocity', shape: 'line', style: LAYERS },
        impossible.length > 0 && { label: 'Pick that no interval velocity can give', shape: 'dot', style: IMPOSSIBLE },
        !alongLine && chosen !== functions && { label: 'Functions drawn', shape: 'dot', style: CHOSEN },
      ],
    },
    what,
    view: 'velocity',
    range,
    traces: chosen.length,
  };
}
