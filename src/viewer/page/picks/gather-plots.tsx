// The chosen function's gather, corrected with it, and the stack of the gathers beside it.
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { LengthUnit } from '../../../core/axis';
import { Moveout, movedOut } from '../../../geophysics/stacking/moveout';
import { Conversion } from '../../../geophysics/velocity/conversion';
import { withUnit } from '../../../plot/svg';
import type { Curve, GatherData, Raster } from '../../shared/protocol';
import type { Asked } from '../ask';
import { Panel, sampleText, Waiting, type ReadoutItem } from '../controls';
import { MessageList } from '../edits';
import { boxOfCells, type Frame } from '../frame';
import { CHOSEN, strokeLine, type Pen } from '../pen';
import { Plot, type PlotPoint } from '../plot';
import { cellNear, drawPainted, paint } from '../raster';
import { FIRST_DISPLAY, waveScale } from '../traces/display';

interface Props {
  curve: Curve;
  level: number;
  unit?: LengthUnit;
  onLevel(level: number): void;
  onRead(readings: ReadoutItem[] | undefined): void;
}

const RMS_IN_TIME = { type: 'rms', domain: 'time' } as const;

/** The mean of the samples that are not muted. */
function stackInto(stack: Float32Array, traces: Float32Array): void {
  const folds = new Uint16Array(stack.length);
  for (let first = 0; first < traces.length; first += stack.length) {
    for (let j = 0; j < stack.length; j++) {
      stack[j] += traces[first + j];
      if (traces[first + j] !== 0) folds[j]++;
    }
  }
  for (let j = 0; j < stack.length; j++) stack[j] /= folds[j] || 1;
}

function corrected({ axis, gathers, own }: GatherData, moveout: Moveout, curve: Curve): [Raster, Raster] {
  const conversion = new Conversion(RMS_IN_TIME, RMS_IN_TIME);
  const velocities = new Float32Array(axis.count);
  conversion.load(curve.times, curve.velocities);
  conversion.sample({ start: axis.start, interval: axis.step }, velocities);
  moveout.load(velocities, axis.start);
  const moved = gathers.map((gather) => movedOut(gather, moveout, axis));
  const stack = new Float32Array(gathers.length * axis.count);
  moved.forEach((traces, nth) => stackInto(stack.subarray(nth * axis.count, (nth + 1) * axis.count), traces));
  const rasterOf = (values: Float32Array): Raster => ({
    across: { first: 0, step: 1, count: values.length / axis.count },
    down: { first: axis.start, step: axis.step, count: axis.count },
    values,
  });
  return [rasterOf(moved[own]), rasterOf(stack)];
}

interface TracesProps extends Props {
  name: string;
  raster: Raster;
  /** The clip stays until this changes, so that a better stack looks stronger. */
  data: GatherData;
  across: { name: string; unit?: string; values: readonly number[] };
}

function TracesPlot({ name, raster, data, across, level, onLevel, onRead }: TracesProps): VNode {
  const scale = useMemo(() => waveScale(raster.values, FIRST_DISPLAY), [data]);
  const image = useMemo(() => paint(raster, scale), [raster]);
  const draw = (pen: Pen, frame: Frame): void => {
    drawPainted(pen, frame, image, { smooth: true });
    const ends = [frame.box.left, frame.box.right].map((x) => [x, level]);
    strokeLine(pen, frame, ends, { colour: CHOSEN, width: 1, dash: [2, 3] });
  };
  const onPoint = (place: PlotPoint | undefined): void => {
    const cell = place && cellNear(raster, place);
    onRead(
      cell && [
        [across.name, across.values[cell.column], across.unit],
        ['Time', cell.y, 'ms'],
        ['Amplitude after AGC', sampleText(cell.value)],
      ],
    );
  };
  return (
    <Plot
      across={{ label: withUnit(across.name, across.unit), whole: true, numberAt: (nth) => across.values[nth] }}
      down={{ label: 'Time (ms)' }}
      home={{ ...boxOfCells(raster.across, raster.down), ...timesShown(data) }}
      shows={[image, level]}
      onClick={([, time]) => onLevel(time)}
      {...{ name, draw, onPoint }}
    />
  );
}

/** The curves have the same, so that an event lies level with its pick. */
export function timesShown({ axis: { start, step, count } }: GatherData): { top: number; bottom: number } {
  const end = start + step * (count - 1);
  return { top: Math.min(0, start) - end / 60, bottom: end * 1.02 };
}

function BothPlots(props: Props & { data: GatherData }): VNode {
  const { data, curve, unit } = props;
  const { axis, mutes, gathers, own, numbers } = data;
  const moveout = useMemo(() => new Moveout({ axis, velocity: axis, mutes }), []);
  const [gather, stack] = useMemo(() => corrected(data, moveout, curve), [data, curve.times, curve.velocities]);
  const offsets = { name: 'Offset', unit, values: Array.from(gathers[own].offsets, Math.abs).map(Math.round) };
  return (
    <>
      <TracesPlot {...props} name="Corrected gather" raster={gather} across={offsets} />
      <TracesPlot {...props} name="Stack" raster={stack} across={numbers} />
    </>
  );
}

export function GatherPanel({ asked, ...props }: Props & { asked: Asked<GatherData> }): VNode {
  // The last place's gather under this place's function would be a false picture.
  const data = asked.waiting ? undefined : asked.result;
  const fold = data?.gathers[data.own].offsets.length;
  return (
    <Panel title={data ? `Gather at ${data.name}, and the stack around it` : 'Gather'}>
      <MessageList
        name="Gather messages"
        alerts={[data?.elsewhere ? `There is no gather at this function's place; ${data.name} is the nearest.` : '']}
        notes={['An event that curves up needs a higher velocity, and one that curves down a lower one.']}
      />
      <div class="gather-plots">
        {data && <BothPlots {...props} data={data} />}
        <Waiting asked={asked} />
      </div>
      <div class="legend">{data && `Fold ${fold}, corrected with this function, after AGC`}</div>
    </Panel>
  );
}
