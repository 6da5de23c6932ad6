// The picture of one cut, with the second file and the horizons over it.
import type { ComponentChildren, VNode } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import { indexAt, type BinGrid } from '../../../core/grid';
import { RAMPS, type ColourScale } from '../../../plot/colours';
import { balanced } from '../../../plot/gain';
import { crossedCells, horizonColour } from '../../../plot/horizon-marks';
import { labelledAxis } from '../../../plot/labels';
import { withUnit } from '../../../plot/svg';
import type { CutData, CutWindow, TracesJob } from '../../shared/protocol';
import { boxOfCells, type Frame } from '../frame';
import { drawDot, strokeLine, CHOSEN, type Pen } from '../pen';
import { planOf, type PlanAxes } from '../plan';
import { Plot, type PlotPoint } from '../plot';
import { cellNear, drawPainted, drawWiggles, paint, finiteRange, type Painted, type RasterCell } from '../raster';
import { fieldScale, isField, waveScale, type Display, type TraceView } from './display';

export interface Layers {
  /** Of the second file, from 0 to 1. */
  opacity: number;
  /** Horizons, by their position. */
  hidden: readonly number[];
}

interface Props {
  job: TracesJob;
  grid?: BinGrid;
  data?: CutData;
  view: TraceView;
  display: Display;
  layers: Layers;
  /** The trace whose header is shown. */
  marked?: number;
  zoomed: boolean;
  onWindow(window: CutWindow): void;
  onPoint(cell: RasterCell | undefined): void;
  onChoose(cell: RasterCell): void;
  children: ComponentChildren;
}

/** Every cell of a slice costs a read of its own. */
const SLICE_CELLS = 500;
const BLANK_ON_GREY = '#fbe3c8';

function sectionAxes(job: TracesJob, grid: BinGrid | undefined, data: CutData | undefined): PlanAxes {
  const { name, unit } = labelledAxis(job);
  const kind = data?.cut.kind;
  const along = grid?.li.count === 1 ? 'CDP' : 'Cross-line';
  return {
    across: { label: kind === 'inline' ? along : kind === 'crossline' ? 'In-line' : 'Trace', whole: true },
    down: { label: withUnit(name, unit) },
    home: data ? boxOfCells(data.whole.across, data.whole.down) : { left: 0, right: 1, top: 0, bottom: 1 },
    equalScales: false,
  };
}

/** The cells of a slice beside which a horizon passes through it. */
function crossings({ across, down, cut }: CutData, depths: Float32Array, colour: string): Painted {
  const values = crossedCells(depths, down.count, cut.at);
  return paint({ across, down, values }, { label: '', ramp: () => colour, min: 0, max: 1 });
}

const blankOnGrey = (): string => BLANK_ON_GREY;

/** Left clear, a cell with no trace would pass for a white amplitude. */
function holesIn({ across, down, values }: CutData): Painted {
  const holes = values.map((value) => (Number.isNaN(value) ? 0 : NaN));
  return paint({ across, down, values: holes }, { label: '', ramp: blankOnGrey, min: 0, max: 1 });
}

export function CutPlot(props: Props): VNode {
  const { job, grid, data, view, display, layers, marked } = props;
  const plan = grid && data?.cut.kind === 'slice' ? planOf(grid, job.lengthUnit) : undefined;
  const world = plan && grid?.world;

  const balance = view === 'velocity' || plan ? 'none' : display.balance;
  const shown = useMemo(
    () => data && { ...data, values: balanced(data.values, data.down, balance) },
    [data, view, display.balance],
  );
  // The colours hold still while the user zooms and pans, and steps with the picture zoomed.
  const scaled = useRef<{ key: string; scales: ColourScale[] }>();
  const scales = useMemo(() => {
    const key = JSON.stringify([data?.cut.kind, view, display]);
    if (!shown || (props.zoomed && scaled.current?.key === key)) return scaled.current?.scales ?? [];
    const own =
      view === 'velocity' ? fieldScale(shown.values, job, display) : waveScale(shown.values, { ...display, balance });
    const over = data?.overlay;
    const second =
      over && job.overlay && isField(over, job.overlay)
        ? fieldScale(over, job.overlay)
        : over && { ...waveScale(over, { ...display, balance: 'none' }), ramp: RAMPS.polarity };
    // Two fields in the same colours could not be told apart.
    const first = second?.ramp === own.ramp ? { ...own, ramp: RAMPS.grey } : own;
    scaled.current = { key, scales: second ? [first, second] : [first] };
    return scaled.current.scales;
  }, [shown, view, display]);
  const images = useMemo(() => {
    if (!data || !shown) return undefined;
    return {
      own: view === 'wiggle' ? undefined : paint(shown, scales[0]),
      holes: plan && view === 'grey' ? holesIn(data) : undefined,
      second: data.overlay && paint({ ...data, values: data.overlay }, scales[1]),
      horizons: data.horizons.map((depths, nth) => ({
        colour: horizonColour(nth),
        line: plan ? [] : Array.from(depths, (depth, column) => [indexAt(data.across, column), depth]),
        cells: plan && !job.surface ? crossings(data, depths, horizonColour(nth)) : undefined,
      })),
    };
  }, [shown, scales]);

  const draw = (pen: Pen, frame: Frame): void => {
    if (!data || !shown || !images) return;
    if (view === 'grey' && !plan) {
      const { left, right, top, bottom } = boxOfCells(data.across, data.down);
      const [x, y] = frame.pixelOf(left, top);
      pen.fillStyle = BLANK_ON_GREY;
      pen.fillRect(x, y, (right - left) * frame.scaleX, (bottom - top) * frame.scaleY);
    }
    if (images.own) drawPainted(pen, frame, images.own, { world, smooth: view === 'grey' });
    if (images.holes) drawPainted(pen, frame, images.holes, { world });
    if (images.second) drawPainted(pen, frame, images.second, { world, opacity: layers.opacity });
    if (view === 'wiggle') drawWiggles(pen, frame, shown, scales[0].max);
    images.horizons.forEach(({ colour, line, cells }, nth) => {
      if (layers.hidden.includes(nth)) return;
      if (cells) drawPainted(pen, frame, cells, { world });
      else strokeLine(pen, frame, line, { colour, width: 2, halo: '#0008' });
      const lone = line.filter(
        ([, z], at) => !Number.isNaN(z) && [at - 1, at + 1].every((next) => Number.isNaN(line[next]?.[1] ?? NaN)),
      );
      for (const point of lone) drawDot(pen, frame, point, { radius: 3, fill: colour });
    });
    const column = plan || marked === undefined ? -1 : data.traces.indexOf(marked);
    const ends = [frame.box.top, frame.box.bottom].map((y) => [indexAt(data.across, column), y]);
    if (column >= 0) strokeLine(pen, frame, ends, { colour: CHOSEN, width: 1, dash: [5, 4] });
  };

  const onFrame = ({ box, pixels }: Frame, zoomed: boolean): void => {
    const { left, right, top, bottom } = box;
    if (!plan) {
      // In steps, so that a colour bar's coming or going asks for nothing new.
      const size = { columns: 400 * Math.ceil(pixels.width / 400), rows: 400 * Math.ceil(pixels.height / 200) };
      return props.onWindow({ ...size, ...(zoomed && box) });
    }
    const lines = [left, right].flatMap((x) => [top, bottom].map((y) => plan.linesAt([x, y])));
    const li = finiteRange(lines.map(([each]) => each));
    const di = finiteRange(lines.map(([, each]) => each));
    const part = { left: di.min, right: di.max, top: li.min, bottom: li.max };
    props.onWindow({ columns: SLICE_CELLS, rows: SLICE_CELLS, ...(zoomed && part) });
  };
  const cellAt = (place: PlotPoint): RasterCell | undefined =>
    data && cellNear(data, plan ? plan.linesAt(place).reverse() : place);

  return (
    <Plot
      name="Traces"
      main
      {...(plan?.axes ?? sectionAxes(job, grid, data))}
      {...(job.surface?.unnumbered && !world && { across: { label: 'Column' }, down: { label: 'Row' } })}
      subject={data?.cut.kind}
      colours={view === 'wiggle' ? scales.slice(1) : scales}
      shows={[images, layers, marked, job.axis.domain]}
      {...{ draw, onFrame }}
      onPoint={(place) => props.onPoint(place && cellAt(place))}
      onClick={(place) => {
        const cell = cellAt(place);
        if (cell) props.onChoose(cell);
      }}
    >
      {props.children}
    </Plot>
  );
}
