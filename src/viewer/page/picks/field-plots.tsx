// The controls on a base map, and the slice and section that are gridded from them.
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { interpolateYlOrRd } from 'd3-scale-chromatic';
import { lastIndex, nearestIn, placeOfCell, type Place } from '../../../core/grid';
import { colourOf, type ColourScale } from '../../../plot/colours';
import { MUTED } from '../../../plot/svg';
import { misfitSize, type GriddedPicks } from '../../shared/gridding';
import { Buttons, NumberField, Panel, sampleText, valueUnit, type ReadoutItem } from '../controls';
import { boxOfCells, nearestPoint, type Frame } from '../frame';
import { CHOSEN, drawDot, strokeLine, type Pen } from '../pen';
import { planOf } from '../plan';
import { Plot, type PlotPoint } from '../plot';
import { cellNear, drawPainted, paint, finiteRange } from '../raster';
import { fieldScale } from '../traces/display';

export interface FieldProps {
  gridded: GriddedPicks;
  /** The time or depth axis. */
  level: { name: string; unit?: string; label: string };
  inline: boolean;
  onChoose(control: number): void;
  onRead(readings: ReadoutItem[] | undefined): void;
}

const REACH = 14;
const GUIDE = { colour: CHOSEN, width: 1, dash: [4, 3], halo: '#fff8' };

export function misfitScale({ controls }: GriddedPicks): ColourScale {
  const { max } = finiteRange(controls.map(({ misfit }) => misfitSize(misfit)));
  return { label: 'Misfit', ramp: interpolateYlOrRd, min: 0, max: Math.max(max, 1e-3) };
}

const lineNames = ({ grid }: GriddedPicks): string[] => ['In-line', grid.li.count > 1 ? 'Cross-line' : 'CDP'];

/** A 2D line has no map, so its controls are drawn by CDP and misfit. */
export function ControlMap({
  gridded,
  onChoose,
  onAdd,
}: FieldProps & { onAdd?(at: Place, near: number): void }): VNode {
  const { grid, controls, chosen, description } = gridded;
  const plan = planOf(grid, description.lengthUnit);
  const scale = misfitScale(gridded);
  const flat = grid.li.count === 1;
  const sizes = controls.map(({ misfit }) => misfitSize(misfit));
  const points = controls.map(({ li, di }, nth) => (flat ? [di, Math.max(0, sizes[nth])] : plan.placeOf(li, di)));
  const home = { ...plan.axes.home, top: 1.08 * scale.max, bottom: -0.06 * scale.max };
  const radius = controls.length > 400 ? 2.5 : 4.5;
  const draw = (pen: Pen, frame: Frame): void => {
    if (!flat) strokeLine(pen, frame, plan.corners, { colour: MUTED, width: 1, closed: true });
    for (const nth of [...sizes.keys()].sort((a, b) => sizes[a] - sizes[b])) {
      const style = sizes[nth] < 0 ? { edge: '#9aa5b1' } : { fill: colourOf(scale, sizes[nth]), width: 0.7 };
      drawDot(pen, frame, points[nth], { radius, ...style });
    }
    drawDot(pen, frame, points[chosen], { radius: radius + 3.5, edge: CHOSEN, width: 2 });
  };
  const onClick = (place: PlotPoint, frame: Frame): void => {
    // Along a line only the CDP says which function is meant.
    const spots = flat && onAdd ? points.map(([di]) => [di, place[1]]) : points;
    const nearest = nearestPoint(frame, place, spots);
    const [li, di] = flat ? [grid.li.first, place[0]] : plan.linesAt(place);
    const [row, column] = [nearestIn(grid.li, li), nearestIn(grid.di, di)];
    if (!onAdd || row < 0 || column < 0 || frame.distance(place, spots[nearest]) <= radius + 1) onChoose(nearest);
    else onAdd(placeOfCell(grid, row * grid.di.count + column), nearest);
  };
  return (
    <Plot
      name="Base map"
      {...plan.axes}
      {...(flat ? { home, down: { label: 'Misfit' }, equalScales: false } : { colours: [scale] })}
      ruled
      shows={[controls, chosen]}
      {...{ draw, onClick }}
    />
  );
}

function SlicePlot({ gridded, level, inline, onChoose, onRead }: FieldProps): VNode {
  const { grid, slice, controls, chosen, description, line } = gridded;
  const plan = planOf(grid, description.lengthUnit);
  const scale = useMemo(() => fieldScale(slice.values, description), [slice]);
  const image = useMemo(() => paint(slice, scale), [slice]);
  const points = controls.map(({ li, di }) => plan.placeOf(li, di));
  const draw = (pen: Pen, frame: Frame): void => {
    drawPainted(pen, frame, image, { world: grid.world });
    const along = inline ? grid.di : grid.li;
    const ends = [along.first, lastIndex(along)].map((at) =>
      inline ? plan.placeOf(line, at) : plan.placeOf(at, line),
    );
    strokeLine(pen, frame, ends, GUIDE);
    if (points.length <= 2000)
      points.forEach(
        (point, nth) => controls[nth].misfit && drawDot(pen, frame, point, { radius: 1.5, fill: 'white', width: 0.5 }),
      );
    drawDot(pen, frame, points[chosen], { radius: 5, edge: CHOSEN, width: 2 });
  };
  const onPoint = (place: PlotPoint | undefined): void => {
    const cell = place && cellNear(slice, plan.linesAt(place).reverse());
    const [li, di] = lineNames(gridded);
    onRead(
      cell && [
        [li, cell.y],
        [di, cell.x],
        [level.name, gridded.level, level.unit],
        ['Velocity', sampleText(cell.value), valueUnit(gridded.description)],
      ],
    );
  };
  const onClick = (place: PlotPoint, frame: Frame): void => onChoose(nearestPoint(frame, place, points));
  return <Plot name="Slice" {...plan.axes} colours={[scale]} shows={[gridded]} {...{ draw, onPoint, onClick }} />;
}

function SectionPlot(props: FieldProps & { onLevel(level: number): void }): VNode {
  const { gridded, level, inline } = props;
  const { section, controls, chosen, description, line } = gridded;
  const scale = useMemo(() => fieldScale(section.values, description), [section]);
  const image = useMemo(() => paint(section, scale), [section]);
  const [across, other] = inline ? lineNames(gridded).reverse() : lineNames(gridded);
  const along = controls.map(({ li, di }) => (inline ? di : li));
  const onLine = controls.map(({ li, di }, nth) => (Math.round(inline ? li : di) === line ? along[nth] : NaN));
  const draw = (pen: Pen, frame: Frame): void => {
    const { left, right, top, bottom } = frame.box;
    drawPainted(pen, frame, image);
    for (const at of onLine) drawDot(pen, frame, [at, top], { radius: 3, fill: 'white' });
    strokeLine(
      pen,
      frame,
      [top, bottom].map((y) => [along[chosen], y]),
      GUIDE,
    );
    if (gridded.grid.li.count > 1)
      strokeLine(
        pen,
        frame,
        [left, right].map((x) => [x, gridded.level]),
        GUIDE,
      );
  };
  const onPoint = (place: PlotPoint | undefined): void => {
    const cell = place && cellNear(section, place);
    props.onRead(
      cell && [
        [other, gridded.grid.li.count > 1 ? line : undefined],
        [across, cell.x],
        [level.name, cell.y, level.unit],
        ['Velocity', sampleText(cell.value), valueUnit(gridded.description)],
      ],
    );
  };
  const onClick = ([x, y]: PlotPoint, frame: Frame): void => {
    const control = nearestPoint(
      frame,
      [x, 0],
      onLine.map((at) => [at, 0]),
      REACH,
    );
    if (control >= 0) props.onChoose(control);
    props.onLevel(y);
  };
  return (
    <Plot
      name="Section"
      across={{ label: across, whole: true }}
      down={{ label: level.label }}
      home={boxOfCells(section.across, section.down)}
      subject={inline}
      colours={[scale]}
      shows={[gridded]}
      {...{ draw, onPoint, onClick }}
    />
  );
}

const DIRECTIONS = [
  ['inline', 'In-line'],
  ['crossline', 'Cross-line'],
] as const;

interface PanelsProps extends FieldProps {
  onLevel(level: number): void;
  onAlong(along: (typeof DIRECTIONS)[number][0]): void;
}

export function FieldPanels({ onAlong, ...field }: PanelsProps): VNode {
  const { gridded, level, inline, onLevel } = field;
  const flat = gridded.grid.li.count === 1;
  const along = inline ? 'inline' : 'crossline';
  return (
    <div class="stack">
      {!flat && (
        <Panel
          title="Slice"
          tools={<NumberField name={level.name} unit={level.unit} value={gridded.level} onChange={onLevel} />}
        >
          <SlicePlot {...field} />
        </Panel>
      )}
      <Panel
        title={flat ? 'Section' : `${inline ? 'In-line' : 'Cross-line'} ${gridded.line}`}
        tools={!flat && <Buttons name="Section" value={along} choices={DIRECTIONS} onChange={onAlong} />}
      >
        <SectionPlot {...field} />
      </Panel>
    </div>
  );
}
