// The picture of a tie: its misties against depth, and the blind ones on a map.
import { group, max } from 'd3-array';
import { interpolateRdBu } from 'd3-scale-chromatic';
import { rangeOf } from '../core/numbers';
import { headlineOf, usedIn, type Stage, type Tie, type TiePoint } from '../services/misties';
import { axisOver } from './axis';
import { colourOf, type ColourScale } from './colours';
import { titleOf } from './labels';
import type { Page } from './page';
import type { Frame, Panel } from './panel';
import { ALERT, element, INK, line, MUTED, pathThrough, text, textWidth, withUnit, type Attributes } from './svg';

const STYLES: Record<Stage | 'wrong', Attributes> = {
  before: { fill: 'white', stroke: MUTED },
  after: { fill: '#e69f00' },
  blind: { fill: '#0072b2' },
  wrong: { fill: 'none', stroke: ALERT, 'stroke-width': 1.8 },
};
const LABELS = { before: 'Before', after: 'After', blind: 'Blind', wrong: 'Wrong, and left out' };
const HEIGHT = 460;

/** A point that was tested has all its numbers. */
type Tested = TiePoint & Required<Pick<TiePoint, 'x' | 'y' | 'depth'>>;

const mistieOf = (point: TiePoint, stage: Stage): number => point[stage]?.depth ?? NaN;

function againstDepth(used: Tested[], wrong: Tested[], stages: Stage[], unit: string): Panel {
  const marks = [
    ...stages.flatMap((stage) =>
      used.map((point) => ({ kind: stage, mistie: mistieOf(point, stage), depth: point.depth })),
    ),
    ...wrong.map((point) => ({ kind: 'wrong' as const, mistie: mistieOf(point, 'before'), depth: point.depth })),
  ];
  const r = used.length > 200 ? 1.8 : 3;
  return {
    x: axisOver(withUnit('Too deep by', unit), rangeOf([0, ...marks.map(({ mistie }) => mistie)]), true),
    y: axisOver(withUnit('Depth', unit), rangeOf(marks.map(({ depth }) => depth)), true),
    height: HEIGHT,
    gridLines: true,
    draw: (frame) => [
      line([frame.xOf(0), frame.y], [frame.xOf(0), frame.y + frame.height]),
      ...marks.map(({ kind, mistie, depth }) =>
        element('circle', { class: kind, cx: frame.xOf(mistie), cy: frame.yOf(depth), r, ...STYLES[kind] }),
      ),
    ],
  };
}

/** Each at its well's deepest point, unless it would cover another. */
function wellNames(wells: Tested[][], frame: Frame): string[] {
  const taken: { left: number; right: number; y: number }[] = [];
  return wells.flatMap((points) => {
    const { well, x, y: north } = points[points.length - 1];
    const width = textWidth(well, 11);
    const left = Math.max(frame.x + 3, Math.min(frame.xOf(x) - width / 2, frame.x + frame.width - width - 3));
    const box = { left, right: left + width, y: frame.yOf(north) - 13 };
    if (taken.some((other) => Math.abs(other.y - box.y) < 12 && other.left < box.right && box.left < other.right))
      return [];
    taken.push(box);
    return text(well, left, box.y, { 'font-size': 11 });
  });
}

function onMap(used: Tested[], stage: Stage, unit: string): Panel {
  const most = max(used, (point) => Math.abs(mistieOf(point, stage))) || 1;
  const colours: ColourScale = {
    label: withUnit(`${LABELS[stage]}: too deep by`, unit),
    ramp: (share) => interpolateRdBu(1 - share),
    min: -Math.ceil(most),
    max: Math.ceil(most),
  };
  const downward = used.toSorted((a, b) => a.depth - b.depth);
  const wells = [...group(downward, ({ well }) => well).values()];
  return {
    x: axisOver('Easting', rangeOf(used.map(({ x }) => x)), true),
    y: axisOver('Northing', rangeOf(used.map(({ y }) => y)), false),
    height: HEIGHT,
    trueShape: true,
    colours,
    draw: (frame) => [
      ...wells.map((points) =>
        element('path', {
          d: pathThrough(points.map(({ x, y }) => [frame.xOf(x), frame.yOf(y)])),
          fill: 'none',
          stroke: '#b8c2cc',
        }),
      ),
      ...downward.map((point) => {
        const fill = colourOf(colours, mistieOf(point, stage));
        return element('circle', {
          class: 'control',
          cx: frame.xOf(point.x),
          cy: frame.yOf(point.y),
          r: 5,
          fill,
          stroke: INK,
          'stroke-width': 0.5,
        });
      }),
      ...wellNames(wells, frame),
    ],
  };
}

export function mistiePage(name: string, tie: Tie): Page {
  const [used, wrong] = ['used', 'wrong'].map(
    (wanted) => tie.points.filter(({ status }) => status === wanted) as Tested[],
  );
  const stages: Stage[] = used[0].blind ? ['before', 'after', 'blind'] : ['before', 'after'];
  const kinds = [...stages, ...(wrong.length > 0 ? (['wrong'] as const) : [])];
  return {
    title: titleOf(name, 'misties at the wells'),
    facts: [headlineOf(tie), usedIn(tie)],
    panels: [
      {
        ...againstDepth(used, wrong, stages, tie.lengthUnit),
        beside: onMap(used, used[0].blind ? 'blind' : 'before', tie.lengthUnit),
      },
    ],
    legend: kinds.map((kind) => ({ label: LABELS[kind], shape: 'dot', style: STYLES[kind] })),
  };
}
