// The Models job: draw horizons and polygons, give them velocities, and see the field that mxcvel makes of them.
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { dropFloatNoise, plural } from '../../../core/numbers';
import type { ModelFeature, ModelGeoJson } from '../../../formats/models/geojson-write';
import { clamp } from '../../../geophysics/models/model';
import { RAMPS } from '../../../plot/colours';
import { ALERT, withUnit } from '../../../plot/svg';
import type { FilledModel } from '../../shared/filling';
import type { ModelJob, Session } from '../../shared/protocol';
import { compute, useComputed } from '../computed';
import {
  Buttons,
  Panel,
  Readout,
  sampleText,
  shortName,
  Slider,
  useKeys,
  Waiting,
  type ReadoutItem,
} from '../controls';
import { CommandLine, MessageList, useEdits } from '../edits';
import { boxOfCells, centreOf, nearestPoint, scaledAbout, type Frame } from '../frame';
import { CHOSEN, drawDot, strokeLine, type Pen } from '../pen';
import { ARROWS, Plot, type Drag, type PlotPoint } from '../plot';
import { cellNear, drawPainted, paint, finiteRange } from '../raster';
import { useBackdrop } from './backdrop';
import { GridForm, ShapeForm, ShapeList } from './forms';
import { cornersOf, isHorizon, nearestSide, newFeature, pathsOf, withCornerAdded, withCornerAt } from './shapes';
import { withoutCorner, type Corner } from './shapes';

const TOOLS = [
  ['edit', 'Edit', 'Choose shapes and move their points (e)'],
  ['horizon', 'Draw horizon', 'A line, with the layer below it (h)'],
  ['polygon', 'Draw polygon', 'A body that lies over the layers (p)'],
] as const;
type Tool = (typeof TOOLS)[number][0];

const HINTS: Readonly<Record<Tool, string>> = {
  edit: 'Click a shape to choose it. Drag its points, or double-click to add one.',
  horizon: 'Click along the horizon, and double-click to finish. Its ends run on level to the sides.',
  polygon: 'Click at each corner, and double-click to finish.',
};
const REACH = 9;
const gapColour = (): string => ALERT;
/** Keeps the colour bar's room, so that the picture does not move when the first shape is drawn. */
const NO_FIELD = { label: '', ramp: (): string => 'white', min: NaN, max: NaN };

export function Models({ session, job }: { session: Session; job: ModelJob }): VNode {
  const edits = useEdits(session, job.saved);
  const model = edits.content;
  const { features, units } = model;
  const { startx = 0, nx = 1, dx = 1, startz = 0, nz = 1, dz = 1 } = model.grid ?? {};
  const [tool, setTool] = useState<Tool>(features.length === 0 ? 'horizon' : 'edit');
  const [sketch, setSketch] = useState<PlotPoint[]>([]);
  const [choice, setChoice] = useState<{ shape: number; corner?: Corner }>({ shape: -1 });
  const [pointed, setPointed] = useState<PlotPoint>();
  const [opacity, setOpacity] = useState(job.section ? 0.5 : 1);
  const backdrop = useBackdrop(job.section, session.traces);
  const { result, fault, waiting } = useComputed(model, async (drawn: ModelGeoJson) =>
    drawn.features.length > 0 ? compute<FilledModel>({ model: drawn, flags: job.flags }) : undefined,
  );
  const filled = fault ? undefined : result;

  // Undoing may take away what was chosen.
  const feature: ModelFeature | undefined = features[choice.shape];
  const corner =
    feature && choice.corner && pathsOf(feature)[choice.corner.path]?.[choice.corner.point] && choice.corner;
  const withShape = (to: ModelFeature): ModelGeoJson => ({ ...model, features: features.with(choice.shape, to) });
  const right = dropFloatNoise(startx + (nx - 1) * dx);
  const bottom = dropFloatNoise(startz + (nz - 1) * dz);

  /** To a round number that is finer than a pixel; and onto the grid's edge when near it, so that no sliver is left. */
  const settled = (place: PlotPoint, frame: Frame): PlotPoint => {
    const settle = (value: number, scale: number, edges: number[]): number => {
      const unit = 10 ** Math.floor(Math.log10(1 / scale));
      const edge = edges.find((each) => Math.abs(each - value) * scale < REACH / 2);
      return edge ?? dropFloatNoise(Math.round(value / unit) * unit);
    };
    return [settle(place[0], frame.scaleX, [startx, right]), settle(place[1], frame.scaleY, [startz, bottom])];
  };
  const take = (to: Tool): void => {
    setTool(to);
    setSketch([]);
  };
  const enough = sketch.length >= (tool === 'horizon' ? 2 : 3);
  const finish = (): void => {
    if (!enough) return;
    const horizon = tool === 'horizon';
    const water = units === 'ft' ? 4900 : 1500;
    const velocity = Math.round(
      Math.max(water, ...features.map(({ properties }) => properties.velocity ?? 0)) + water / 3,
    );
    const count = features.filter((each) => isHorizon(each) === horizon).length;
    const name = `${horizon ? 'Horizon' : 'Polygon'} ${count + 1}`;
    edits.change({ ...model, features: [...features, newFeature(horizon, sketch, { name, velocity })] });
    setChoice({ shape: features.length });
    take('edit');
  };
  const removeShape = (): void => {
    if (feature) edits.change({ ...model, features: features.toSpliced(choice.shape, 1) });
    setChoice({ shape: -1 });
  };
  const remove = (): void => {
    if (tool !== 'edit') return setSketch(sketch.slice(0, -1));
    if (!corner) return removeShape();
    const fewer = withoutCorner(feature, corner);
    if (fewer) edits.change(withShape(fewer));
    if (fewer) setChoice({ ...choice, corner: { ...corner, point: Math.max(0, corner.point - 1) } });
  };
  /** A later polygon lies over an earlier one. */
  const raise = (): void => {
    edits.change({ ...model, features: [...features.toSpliced(choice.shape, 1), feature] });
    setChoice({ shape: features.length - 1 });
  };
  const stepShape = (by: number) => (): void => setChoice({ shape: clamp(choice.shape + by, 0, features.length - 1) });
  const stepCorner = (by: number) => (): void => {
    const all = feature ? cornersOf(feature) : [];
    const at = all.findIndex(({ path, point }) => path === corner?.path && point === corner.point);
    setChoice({ ...choice, corner: all.at((at + by) % all.length) });
  };
  useKeys({
    ...{ e: () => take('edit'), h: () => take('horizon'), p: () => take('polygon'), f: finish },
    ...{ Delete: remove, Backspace: remove, ',': stepCorner(-1), '.': stepCorner(1) },
    ...{ PageUp: stepShape(-1), PageDown: stepShape(1), ArrowUp: stepShape(-1), ArrowDown: stepShape(1) },
    Escape: () => (tool === 'edit' ? setChoice({ shape: corner ? choice.shape : -1 }) : take('edit')),
  });

  const addCorner = (place: PlotPoint, frame: Frame): void => {
    if (!feature || nearestPoint(frame, place, pathsOf(feature).flat(), REACH / 2) >= 0) return;
    const [longer, added] = withCornerAdded(feature, settled(place, frame), frame);
    edits.change(withShape(longer));
    setChoice({ ...choice, corner: added });
  };
  const onClick = (place: PlotPoint, frame: Frame): void => {
    if (tool === 'edit') {
      const distances = features.map((each) => nearestSide(each, place, frame).distance);
      const least = Math.min(...distances);
      // A miss keeps the shape, since it may be the first half of a double click.
      return setChoice({ shape: least < REACH ? distances.lastIndexOf(least) : choice.shape });
    }
    const again = nearestPoint(frame, place, sketch, REACH / 2);
    if (again < 0) setSketch([...sketch, settled(place, frame)]);
    else if (again === 0 && tool === 'polygon') finish();
  };
  const onGrab = (place: PlotPoint, frame: Frame): Drag | undefined => {
    const at = feature && tool === 'edit' ? nearestPoint(frame, place, pathsOf(feature).flat(), REACH) : -1;
    if (at < 0) return undefined;
    const grabbed = cornersOf(feature)[at];
    setChoice({ ...choice, corner: grabbed });
    return { move: (to) => edits.drag(withShape(withCornerAt(feature, grabbed, settled(to, frame)))), end: edits.drop };
  };
  const onKey = ({ key }: KeyboardEvent, frame: Frame, cursor: PlotPoint): boolean => {
    if (key === 'a') addCorner(cursor, frame);
    if (!corner || !(key in ARROWS)) return key === 'a';
    const [x, z] = pathsOf(feature)[corner.path][corner.point];
    const moved = [x + ARROWS[key][0] * dx, z + ARROWS[key][1] * dz].map(dropFloatNoise);
    edits.change(withShape(withCornerAt(feature, corner, moved)));
    return true;
  };

  const images = useMemo(() => {
    if (!filled) return undefined;
    const { field, gaps } = filled;
    const { min, max } = finiteRange(field.values);
    const scale = { label: withUnit('Velocity', units && `${units}/s`), ramp: RAMPS.field, min, max };
    const marks = { ...field, values: field.values.map((_, at) => (gaps[at] ? 0 : NaN)) };
    return { scale, field: paint(field, scale), gaps: paint(marks, { ...scale, ramp: gapColour }) };
  }, [filled]);
  const cells = boxOfCells({ first: startx, step: dx, count: nx }, { first: startz, step: dz, count: nz });
  const draw = (pen: Pen, frame: Frame): void => {
    if (backdrop.image) drawPainted(pen, frame, backdrop.image, { smooth: true });
    if (images) drawPainted(pen, frame, images.field, { opacity });
    if (images) drawPainted(pen, frame, images.gaps, { opacity: 0.75 * opacity });
    features.forEach((each) => {
      const style =
        each === feature ? { colour: CHOSEN, width: 2, halo: 'white' } : { colour: '#000b', width: 1, halo: '#fff7' };
      for (const path of pathsOf(each)) strokeLine(pen, frame, path, { ...style, closed: !isHorizon(each) });
    });
    const handles = tool !== 'edit' ? sketch : feature ? pathsOf(feature).flat() : [];
    strokeLine(pen, frame, pointed ? [...sketch, pointed] : sketch, { colour: CHOSEN, halo: 'white' });
    for (const point of handles)
      drawDot(pen, frame, point, { radius: handles.length > 80 ? 2 : 3.5, fill: 'white', edge: CHOSEN });
    if (corner)
      drawDot(pen, frame, pathsOf(feature)[corner.path][corner.point], { radius: 5, fill: CHOSEN, edge: 'white' });
  };

  const cell = pointed && filled && cellNear(filled.field, pointed);
  const behind = pointed && backdrop.raster && cellNear(backdrop.raster, pointed);
  const readings: ReadoutItem[] | undefined = pointed && [
    ['x', cell?.x ?? Math.round(pointed[0]), units],
    ['z', cell?.y ?? Math.round(pointed[1]), units],
    ['Velocity', cell && sampleText(cell.value), cell && filled.gaps[cell.index] ? 'in a gap' : undefined],
    [shortName(session.traces?.name), behind && sampleText(behind.value)],
  ];
  return (
    <div class="job models" aria-busy={waiting || backdrop.asked.waiting}>
      <div class="toolbar">
        <Buttons name="Tool" value={tool} choices={TOOLS} onChange={take} />
        {tool !== 'edit' && (
          <button title="Finish the drawing (f)" disabled={!enough} onClick={finish}>
            Finish
          </button>
        )}
        {job.section && (
          <label class="field">
            <span>Section</span>
            <Slider name="Opacity of the field" value={opacity} min={0} max={1} step={0.05} onChange={setOpacity} />
            <span>Field</span>
          </label>
        )}
        {filled && (
          <span class="muted" aria-label="Gaps">
            {filled.gapSamples > 0 && <i class="swatch" style={{ background: ALERT }} />}{' '}
            {filled.gapSamples > 0 ? `Gaps: ${plural(filled.gapSamples, 'sample')}` : 'No gaps'}
          </span>
        )}
        <div class="spacer" />
        {edits.bar}
      </div>
      <main class="panel">
        <Plot
          name="Model"
          main
          across={{ label: withUnit('x', units) }}
          down={{ label: withUnit('Depth', units) }}
          home={scaledAbout(cells, centreOf(cells), 1.02, 1.04)}
          ruled
          colours={[images?.scale ?? NO_FIELD]}
          shows={[model, images, backdrop.image, opacity, choice, tool, sketch, sketch.length > 0 && pointed]}
          {...{ draw, onClick, onGrab, onKey }}
          onFrame={backdrop.onFrame}
          onPoint={setPointed}
          onDoubleClick={(place, frame) => (tool === 'edit' ? addCorner(place, frame) : finish())}
        >
          <Waiting asked={backdrop.asked} />
        </Plot>
        <MessageList alerts={[fault, ...(filled?.warnings ?? [])]} notes={[HINTS[tool]]} />
      </main>
      <aside>
        <Panel title="Shapes">
          <ShapeList features={features} chosen={choice.shape} onChoose={(shape) => setChoice({ shape })} />
        </Panel>
        {feature && (
          <ShapeForm
            key={choice.shape}
            {...{ feature, corner }}
            onChange={(to) => edits.change(withShape(to))}
            tools={
              <div class="buttons">
                {!isHorizon(feature) && (
                  <button title="Lay it over the other polygons" onClick={raise}>
                    To front
                  </button>
                )}
                <button onClick={removeShape}>Delete shape</button>
              </div>
            }
          />
        )}
        <GridForm model={model} onChange={edits.change} />
      </aside>
      <CommandLine command={job.command} caption={edits.caption} />
      <Readout readings={readings} idle="" />
    </div>
  );
}
