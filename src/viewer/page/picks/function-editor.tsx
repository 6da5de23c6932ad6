// One function's curves beside its neighbours' prediction, and its picks as a table.
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { VelocityKind } from '../../../core/axis';
import { indexAt, lastIndex } from '../../../core/grid';
import { dropFloatNoise } from '../../../core/numbers';
import { clamp } from '../../../geophysics/models/model';
import { Conversion, TYPE_NAMES } from '../../../geophysics/velocity/conversion';
import { spectrumScale } from '../../../plot/colours';
import { INK } from '../../../plot/svg';
import type { Curve, GatherData, Raster } from '../../shared/protocol';
import { NumberBox, useKeys } from '../controls';
import { MessageList } from '../edits';
import { nearestPoint, type Frame } from '../frame';
import { CHOSEN, drawDot, strokeLine, type Pen } from '../pen';
import { ARROWS, Plot, type Drag, type PlotPoint } from '../plot';
import { drawPainted, finiteRange, paint, type Painted } from '../raster';
import { timesShown } from './gather-plots';

interface Props {
  curve: Curve;
  /** Which function this is. */
  subject: number;
  kind: VelocityKind;
  labels: { velocity: string; level: string };
  prediction?: Raster;
  /** Their spectrum lies under the curves. */
  gathers?: GatherData;
  /** The time of the pick that is chosen at first. */
  worst?: number;
  level: number;
  alerts: (string | undefined)[];
  notes: string[];
  /** Gives the reason, if it refuses the curve. */
  onChange(to: Curve): string | undefined;
  onDrag(to: Curve): void;
  onDrop(): void;
  onLevel(level: number): void;
  onPoint(place: PlotPoint | undefined): void;
}

const PICKED = '#1f5fa8';
const DERIVED = '#d95f02';
const REACH = 10;

function predictedAt({ down, values }: Raster, time: number): number {
  const at = clamp((time - down.first) / down.step, 0, down.count - 1);
  return values[Math.floor(at)] + (at % 1) * (values[Math.ceil(at)] - values[Math.floor(at)]);
}

/** Each velocity holds from the pick above down to its own. */
const stairs = ({ times, velocities }: Curve): PlotPoint[] =>
  times.flatMap((time, pick): PlotPoint[] => [
    [velocities[pick], times[pick - 1] ?? Math.min(0, time)],
    [velocities[pick], time],
  ]);

const corners = ({ times, velocities }: Curve): PlotPoint[] => times.map((time, pick) => [velocities[pick], time]);

/** Interval velocities by Dix's formula, or RMS ones from interval picks. They stop at an impossible layer. */
function derivedFrom(curve: Curve, kind: VelocityKind): { velocities: number[]; fault?: string } {
  const conversion = new Conversion(kind, { ...kind, type: kind.type === 'int' ? 'rms' : 'int' });
  const fault = conversion.load(curve.times, curve.velocities);
  if (!fault) return { velocities: conversion.picks().velocities };
  const shorter = { times: curve.times.slice(0, -1), velocities: curve.velocities.slice(0, -1) };
  return { velocities: shorter.times.length > 0 ? derivedFrom(shorter, kind).velocities : [], fault };
}

const paintedSpectrum = ({ spectrum }: GatherData): Painted =>
  paint(spectrum, spectrumScale(spectrum.values, spectrum.down.count));

export function FunctionEditor(props: Props): VNode {
  const { curve, kind, prediction, subject, gathers } = props;
  const spectrum = useMemo(() => gathers && paintedSpectrum(gathers), [gathers]);
  const { times, velocities } = curve;
  const [held, setHeld] = useState<{ subject: number; pick: number }>();
  const [frozen, setFrozen] = useState<Frame>();
  const wanted = held?.subject === subject ? held.pick : times.indexOf(props.worst ?? NaN);
  const pick = clamp(wanted, 0, times.length - 1);
  const choose = (to: number, time: number = times[to]): void => {
    setHeld({ subject, pick: to });
    props.onLevel(time);
  };

  // Every format holds whole numbers; only kilometres need fractions.
  const rounder = (most: number) => (value: number) =>
    most > 50 ? Math.round(value) : Math.round(value * 1000) / 1000;
  const roundVelocity = rounder(Math.max(...velocities));
  const roundTime = rounder(kind.domain === 'time' ? Infinity : Math.max(...times) || Infinity);
  const fits = (at: number, time: number): boolean =>
    time > (times[at - 1] ?? -Infinity) && time < (times[at + 1] ?? Infinity);
  const withPick = (at: number, time: number, velocity: number): Curve => ({
    times: times.with(at, fits(at, time) ? time : times[at]),
    velocities: velocities.with(at, velocity > 0 ? velocity : velocities[at]),
  });
  const setVelocity = (at: number, velocity: number): string | undefined => {
    setHeld({ subject, pick: at });
    return props.onChange({ times, velocities: velocities.with(at, velocity) });
  };
  const add = ([velocity, exact]: PlotPoint): void => {
    const time = roundTime(Math.max(0, exact));
    if (times.includes(time) || !(roundVelocity(velocity) > 0)) return;
    const at = times.filter((each) => each < time).length;
    props.onChange({
      times: times.toSpliced(at, 0, time),
      velocities: velocities.toSpliced(at, 0, roundVelocity(velocity)),
    });
    choose(at, time);
  };
  const addBelow = (): void => {
    const next = times[pick + 1] ?? times[pick] + 2 * (times[pick] - (times[pick - 1] ?? 0) || 100);
    add([(velocities[pick] + (velocities[pick + 1] ?? velocities[pick])) / 2, (times[pick] + next) / 2]);
  };
  const remove = (): void => {
    if (times.length > 1)
      props.onChange({ times: times.toSpliced(pick, 1), velocities: velocities.toSpliced(pick, 1) });
    setHeld({ subject, pick });
  };
  const mend = (): unknown => prediction && setVelocity(pick, roundVelocity(predictedAt(prediction, times[pick])));
  useKeys({ Delete: remove, Backspace: remove, m: mend, a: addBelow });

  const layered = kind.type === 'int';
  const derived = derivedFrom(curve, kind);
  const expected = prediction && times.map((time) => predictedAt(prediction, time));
  const expectedDerived = expected ? derivedFrom({ times, velocities: expected }, kind).velocities : [];
  const derivedLine = (values: number[]): PlotPoint[] =>
    (layered ? corners : stairs)({ times: times.slice(0, values.length), velocities: values });
  const points = corners(curve);
  const range = finiteRange([...velocities, ...(expected ?? []), ...derived.velocities, ...expectedDerived]);
  // One wild interval velocity must not squeeze the picks into a corner.
  const most = Math.min(range.max, 2 * Math.max(...velocities));
  const margin = 0.06 * (most - range.min) || most / 10;
  const end = Math.max(times[times.length - 1], prediction ? lastIndex(prediction.down) : 0) || 1;
  const home = {
    left: range.min - margin,
    right: most + margin,
    top: Math.min(0, times[0]) - end / 60,
    bottom: end * 1.02,
    ...(gathers && { left: Math.min(range.min - margin, gathers.spectrum.across.first), ...timesShown(gathers) }),
  };

  const draw = (pen: Pen, frame: Frame): void => {
    if (spectrum) drawPainted(pen, frame, spectrum, { smooth: true });
    const level = [frame.box.left, frame.box.right].map((x) => [x, props.level]);
    strokeLine(pen, frame, level, { colour: CHOSEN, width: 1, dash: [2, 3] });
    strokeLine(pen, frame, derivedLine(expectedDerived), { colour: DERIVED, width: 1, dash: [5, 3] });
    strokeLine(pen, frame, derivedLine(derived.velocities), { colour: DERIVED });
    const others = Array.from(prediction?.values ?? [], (value, row) => [
      value,
      prediction ? indexAt(prediction.down, row) : 0,
    ]);
    strokeLine(pen, frame, others, { colour: INK, width: 1.25, dash: [5, 3] });
    strokeLine(pen, frame, layered ? stairs(curve) : points, { colour: PICKED, width: 2, halo: spectrum && 'white' });
    for (const point of points) drawDot(pen, frame, point, { fill: 'white', edge: PICKED, width: 1.5, radius: 3.5 });
    drawDot(pen, frame, points[pick], { radius: 5, fill: CHOSEN, edge: 'white' });
  };
  const onGrab = (place: PlotPoint, frame: Frame): Drag | undefined => {
    const at = nearestPoint(frame, place, points, REACH);
    if (at < 0) return undefined;
    choose(at);
    setFrozen(frame);
    return {
      move([velocity, time]) {
        // A drag that is meant to go sideways keeps its time.
        const slipped = frame.distance([0, place[1]], [0, time]) < REACH / 2;
        const between = clamp(roundTime(time), (times[at - 1] ?? -1) + 1, (times[at + 1] ?? Infinity) - 1);
        props.onDrag(withPick(at, slipped ? times[at] : between, roundVelocity(velocity)));
      },
      end() {
        props.onDrop();
        setFrozen(undefined);
      },
    };
  };
  const onKey = ({ key }: KeyboardEvent, _: Frame, cursor: PlotPoint): boolean => {
    const [across, down] = ARROWS[key] ?? [0, 0];
    if (down) choose(clamp(pick + down, 0, times.length - 1));
    if (across) setVelocity(pick, dropFloatNoise(velocities[pick] + across * (velocities[pick] > 50 ? 10 : 0.01)));
    if (key === 'Enter') add(cursor);
    return key in ARROWS || key === 'Enter';
  };

  const names = [kind.type, layered ? ('rms' as const) : ('int' as const)].map((type) =>
    TYPE_NAMES[type].replace(/^./, (first) => first.toUpperCase()),
  );
  const whole = (value: number | undefined): number | string => (value === undefined ? '–' : roundVelocity(value));
  return (
    <>
      <MessageList alerts={[derived.fault, ...props.alerts]} notes={props.notes} />
      <div class="side-by-side">
        <Plot
          name="Velocity curves"
          main
          across={{ label: props.labels.velocity }}
          down={{ label: props.labels.level }}
          home={frozen?.box ?? home}
          ruled
          shows={[times, velocities, prediction, pick, props.level, spectrum]}
          {...{ subject, draw, onGrab, onKey }}
          onPoint={props.onPoint}
          onClick={([, time]) => props.onLevel(time)}
          onDoubleClick={(place, frame) => nearestPoint(frame, place, points, REACH) < 0 && add(place)}
        />
        <div class="pick-table">
          <div class="scroll">
            <table aria-label="Picks">
              <thead>
                <tr>
                  <th>{props.labels.level}</th>
                  <th>{names[0]}</th>
                  <th title="What the other functions predict">Others</th>
                  <th>{names[1]}</th>
                </tr>
              </thead>
              <tbody>
                {times.map((time, at) => (
                  <tr key={`${subject} ${at}`} aria-selected={at === pick} onClick={() => choose(at)}>
                    <td>
                      <NumberBox
                        name={`Time of pick ${at + 1}`}
                        value={time}
                        onFocus={() => choose(at)}
                        onChange={(to) =>
                          fits(at, to)
                            ? props.onChange(withPick(at, to, velocities[at]))
                            : `A pick stays between its neighbours, ${times[at - 1] ?? 'the top'} and ${times[at + 1] ?? 'the end'}.`
                        }
                      />
                    </td>
                    <td>
                      <NumberBox
                        name={`Velocity of pick ${at + 1}`}
                        value={velocities[at]}
                        onFocus={() => choose(at)}
                        onChange={(to) => setVelocity(at, to)}
                      />
                    </td>
                    <td class="muted">{whole(expected?.[at])}</td>
                    <td class="muted">{whole(derived.velocities[at])}</td>
                  </tr>
                ))}
              </tbody>
            </table>
          </div>
          <div class="buttons">
            <button title="Add a pick below the chosen one (a)" onClick={addBelow}>
              Add
            </button>
            <button title="Delete the chosen pick (Delete)" disabled={times.length < 2} onClick={remove}>
              Delete
            </button>
            <button
              title="Give the chosen pick the velocity that the others predict (m)"
              disabled={!prediction}
              onClick={mend}
            >
              Match others
            </button>
          </div>
        </div>
      </div>
      <div class="legend">
        {[PICKED, DERIVED].map((borderColor, nth) => (
          <span>
            <i class="key" style={{ borderColor }} /> {names[nth]}
          </span>
        ))}
        <span>
          <i class="key dashed" /> As the others predict
        </span>
      </div>
    </>
  );
}
