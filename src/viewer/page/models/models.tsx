// The Models job: draw horizons and polygons, give them velocities, and see the field that mxcvel makes of them.
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { plural } from '../../../core/numbers';
import type { ModelGeoJson } from '../../../formats/models/geojson-write';
import { RAMPS } from '../../../plot/colours';
import { ALERT, withUnit } from '../../../plot/svg';
import { modelFaults } from '../../shared/faults';
import type { FilledModel } from '../../shared/filling';
import type { ModelJob, Session } from '../../shared/protocol';
import { compute, useComputed } from '../computed';
import { Buttons, Panel, Readout, sampleText, shortName, Slider, Waiting, type ReadoutItem } from '../controls';
import { CommandLine, MessageList } from '../edits';
import { boxOfCells, centreOf, scaledAbout, type Frame } from '../frame';
import { CHOSEN, drawDot, strokeLine, type Pen } from '../pen';
import { Plot, type PlotPoint } from '../plot';
import { cellNear, drawPainted, paint, finiteRange } from '../raster';
import { useBackdrop } from './backdrop';
import { useDrawing, type Drawing, type Tool } from './drawing';
import { GridForm, ShapeForm, ShapeList } from './forms';
import { isHorizon, pathsOf } from './shapes';

const TOOLS = [
  ['edit', 'Edit', 'Choose shapes and move their points (e)'],
  ['horizon', 'Draw horizon', 'A line, with the layer below it (h)'],
  ['polygon', 'Draw polygon', 'A body that lies over the layers (p)'],
] as const;

const HINTS: Readonly<Record<Tool, string>> = {
  edit: 'Click a shape to choose it. Drag its points, or double-click to add one.',
  horizon: 'Click along the horizon, and double-click to finish. Its ends run on level to the sides.',
  polygon: 'Click at each corner, and double-click to finish.',
};
const gapColour = (): string => ALERT;
/** Keeps the colour bar's room, so that the picture does not move when the first shape is drawn. */
const NO_FIELD = { label: '', ramp: (): string => 'white', min: NaN, max: NaN };

function drawShapes(pen: Pen, frame: Frame, drawing: Drawing, pointed: PlotPoint | undefined): void {
  const { edits, tool, sketch, feature, corner } = drawing;
  const { features } = edits.content;
  features.forEach((each) => {
    const style =
      each === feature ? { colour: CHOSEN, width: 2, halo: 'white' } : { colour: '#000b', width: 1, halo: '#fff7' };
    for (const path of pathsOf(each)) strokeLine(pen, frame, path, { ...style, closed: !isHorizon(each) });
  });
  const handles = tool !== 'edit' ? sketch : feature ? pathsOf(feature).flat() : [];
  strokeLine(pen, frame, pointed ? [...sketch, pointed] : sketch, { colour: CHOSEN, halo: 'white' });
  for (const point of handles)
    drawDot(pen, frame, point, { radius: handles.length > 80 ? 2 : 3.5, fill: 'white', edge: CHOSEN });
  if (feature && corner)
    drawDot(pen, frame, pathsOf(feature)[corner.path][corner.point], { radius: 5, fill: CHOSEN, edge: 'white' });
}

/** Pales all that lies beyond the model's borders. */
function veilHeld(pen: Pen, frame: Frame, { borders: { left, right, top, bottom }, heldSamples }: FilledModel): void {
  if (heldSamples === 0) return;
  const [[x1, y1], [x2, y2]] = [frame.pixelOf(left, top), frame.pixelOf(right, bottom)];
  const { x, y, width, height } = frame.pixels;
  pen.beginPath();
  pen.rect(x, y, width, height);
  pen.rect(x1, y1, x2 - x1, y2 - y1);
  pen.fillStyle = '#fff9';
  pen.fill('evenodd');
}

const assumptionsOf = ({ traces }: Session): string[] =>
  traces && !traces.axis.domain
    ? [`${traces.name} does not say whether it is in time or depth, and is taken as depth.`]
    : [];

function Coverage({ filled: { gapSamples, heldSamples } }: { filled: FilledModel }): VNode {
  const findings = [
    gapSamples > 0 && `Gaps: ${plural(gapSamples, 'sample')}`,
    heldSamples > 0 && `Held from the model's edge: ${plural(heldSamples, 'sample')}`,
  ];
  return (
    <span class="muted" aria-label="Gaps">
      {gapSamples > 0 && <i class="swatch" style={{ background: ALERT }} />}{' '}
      {findings.filter(Boolean).join('. ') || 'No gaps'}
    </span>
  );
}

function SidePanels({ drawing }: { drawing: Drawing }): VNode {
  const { edits, shape, feature, corner, choose, changeShape, raise, removeShape } = drawing;
  const model = edits.content;
  const { features } = model;
  return (
    <aside>
      <Panel title="Shapes">
        <ShapeList features={features} chosen={shape} onChoose={choose} />
      </Panel>
      {feature && (
        <ShapeForm
          key={shape}
          {...{ feature, corner }}
          onChange={changeShape}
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
  );
}

export function Models({ session, job }: { session: Session; job: ModelJob }): VNode {
  const drawing = useDrawing(session, job);
  const { edits, tool, sketch, enough, shape, corner, take, finish } = drawing;
  const model = edits.content;
  const { units } = model;
  const { startx = 0, nx = 1, dx = 1, startz = 0, nz = 1, dz = 1 } = model.grid ?? {};
  const [pointed, setPointed] = useState<PlotPoint>();
  const [opacity, setOpacity] = useState(job.section ? 0.5 : 1);
  const backdrop = useBackdrop(job.section, session.traces);
  const { result, fault, waiting } = useComputed(model, async (drawn: ModelGeoJson) =>
    drawn.features.length > 0 ? compute<FilledModel>({ model: drawn, flags: job.flags }) : undefined,
  );
  const filled = fault ? undefined : result;
  // mxcvel stops at the first fault, and the page lists them all.
  const faults = useMemo(() => {
    const found = fault ? modelFaults(model) : undefined;
    return found && found.shapes.length + found.field.length > 0 ? [...found.shapes, ...found.field] : [fault];
  }, [fault, model]);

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
    if (filled) veilHeld(pen, frame, filled);
    drawShapes(pen, frame, drawing, pointed);
  };

  const cell = pointed && filled && cellNear(filled.field, pointed);
  const behind = pointed && backdrop.raster && cellNear(backdrop.raster, pointed);
  const readings: ReadoutItem[] | undefined = pointed && [
    ['x', cell?.x ?? Math.round(pointed[0]), units],
    ['z', cell?.y ?? Math.round(pointed[1]), units],
    [
      'Velocity',
      cell && sampleText(cell.value),
      [units && `${units}/s`, cell && filled.gaps[cell.index] && 'in a gap'].filter(Boolean).join(' '),
    ],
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
        {filled && <Coverage filled={filled} />}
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
          shows={[model, images, backdrop.image, opacity, shape, corner, tool, sketch, sketch.length > 0 && pointed]}
          draw={draw}
          {...drawing.gestures}
          onFrame={backdrop.onFrame}
          onPoint={setPointed}
        >
          <Waiting asked={backdrop.asked} />
        </Plot>
        <MessageList
          alerts={[...faults, ...(filled?.warnings ?? [])]}
          notes={[...assumptionsOf(session), HINTS[tool]]}
        />
      </main>
      <SidePanels drawing={drawing} />
      <CommandLine command={job.command} caption={edits.caption} />
      <Readout readings={readings} idle="" />
    </div>
  );
}
