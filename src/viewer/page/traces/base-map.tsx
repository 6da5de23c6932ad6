// Where the cut lies. A click goes to the line or record there.
import type { VNode } from 'preact';
import type { LengthUnit } from '../../../core/axis';
import { indexAt, lastIndex } from '../../../core/grid';
import { MUTED } from '../../../plot/svg';
import type { CutData, FileOutline } from '../../shared/protocol';
import { nearestPoint, type Frame } from '../frame';
import { CHOSEN, drawDot, strokeLine, type Pen } from '../pen';
import { groundAxes, planOf } from '../plan';
import { Plot, type PlotPoint } from '../plot';

/** The cursor's trace. */
export type Spot = Record<'li' | 'di' | 'x' | 'y', number>;

interface Props {
  survey: FileOutline;
  unit?: LengthUnit;
  data?: CutData;
  /** The lines that were last looked at. */
  lines: { inline: number; crossline: number };
  spot?: Spot;
  onLines(li: number, di: number): void;
  onRecord(record: number): void;
}

const SPOT = { radius: 4, fill: 'white', edge: CHOSEN, width: 2 };

export function BaseMap({ survey, unit, data, lines, spot, onLines, onRecord }: Props): VNode {
  const { grid, stations } = survey;
  const columns = Array.from(data?.places?.li ?? [], (_, column) => column);
  if (grid && grid.li.count > 1) {
    const { axes, corners, placeOf, linesAt } = planOf(grid, unit);
    const draw = (pen: Pen, frame: Frame): void => {
      strokeLine(pen, frame, corners, { colour: data?.cut.kind === 'slice' ? CHOSEN : MUTED, closed: true });
      pen.fillStyle = '#5ec96222';
      pen.fill();
      const guide = { colour: MUTED, width: 1, dash: [4, 3] };
      const inline = [grid.di.first, lastIndex(grid.di)].map((di) => placeOf(lines.inline, di));
      const crossline = [grid.li.first, lastIndex(grid.li)].map((li) => placeOf(li, lines.crossline));
      strokeLine(pen, frame, inline, guide);
      strokeLine(pen, frame, crossline, guide);
      const { li = [], di = [] } = data?.places ?? {};
      const shown = columns.map((column) => placeOf(li[column], di[column]));
      strokeLine(pen, frame, shown, { colour: CHOSEN, width: 2.5 });
      drawDot(pen, frame, placeOf(indexAt(grid.li, 0), indexAt(grid.di, 0)), { radius: 2.5, fill: MUTED });
      if (spot) drawDot(pen, frame, placeOf(spot.li, spot.di), SPOT);
    };
    const onClick = (place: PlotPoint): void => onLines(...linesAt(place));
    return <Plot name="Base map" {...axes} ruled shows={[data, lines, spot?.li, spot?.di]} {...{ draw, onClick }} />;
  }
  if (stations.length === 0) return <p class="empty">The traces have no coordinates.</p>;
  const points = stations.map(([, x, y]) => [x, y]);
  const draw = (pen: Pen, frame: Frame): void => {
    for (const point of points) drawDot(pen, frame, point, { radius: 1, edge: '#9aa5b1' });
    const { x = [], y = [] } = data?.places ?? {};
    for (const column of columns) drawDot(pen, frame, [x[column], y[column]], { radius: 1.2, edge: CHOSEN });
    if (spot) drawDot(pen, frame, [spot.x, spot.y], SPOT);
  };
  return (
    <Plot
      name="Base map"
      {...groundAxes(points, unit)}
      ruled
      shows={[data, spot?.x, spot?.y]}
      draw={draw}
      onClick={(place, frame) => onRecord(stations[nearestPoint(frame, place, points)][0])}
    />
  );
}
