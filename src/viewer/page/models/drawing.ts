// What the mouse and the keys do to a model: the tool, the shape being drawn, and what is chosen.
import { useRef, useState } from 'preact/hooks';
import { dropFloatNoise } from '../../../core/numbers';
import type { ModelFeature, ModelGeoJson } from '../../../formats/models/geojson-write';
import { clamp } from '../../../geophysics/models/model';
import { newModelFault } from '../../shared/faults';
import type { ModelJob, Session } from '../../shared/protocol';
import { useKeys } from '../controls';
import { useEdits, useKept, type Edits } from '../edits';
import { nearestPoint, type Frame } from '../frame';
import { ARROWS, type Drag, type PlotPoint } from '../plot';
import { cornersOf, isHorizon, nearestSide, newFeature, pathsOf, shapeAround, withCornerAdded } from './shapes';
import { withCornerAt, withoutCorner, type Corner } from './shapes';

export type Tool = 'edit' | 'horizon' | 'polygon';

/** In pixels. */
const REACH = 9;
const NEAR_MISS = 3 * REACH;

interface Choice {
  shape: number;
  corner?: Corner;
  /** The last click chose nothing new, so it may have been meant for a point. */
  missed?: boolean;
}

export interface Drawing {
  edits: Edits<ModelGeoJson>;
  tool: Tool;
  sketch: PlotPoint[];
  /** The sketch has points enough for its shape. */
  enough: boolean;
  shape: number;
  feature?: ModelFeature;
  corner?: Corner;
  take(tool: Tool): void;
  finish(): void;
  choose(shape: number): void;
  changeShape(to: ModelFeature): string | undefined;
  removeShape(): void;
  raise(): void;
  gestures: {
    onClick(place: PlotPoint, frame: Frame): void;
    onDoubleClick(place: PlotPoint, frame: Frame): void;
    onGrab(place: PlotPoint, frame: Frame): Drag | undefined;
    onKey(event: KeyboardEvent, frame: Frame, cursor: PlotPoint): boolean;
  };
}

/** To a round number that is finer than a pixel; and onto the grid's edge when near it, so that no sliver is left. */
function settled(place: PlotPoint, frame: Frame, { grid }: ModelGeoJson): PlotPoint {
  const settle = (value: number, scale: number, start: number = 0, count: number = 1, step: number = 1): number => {
    const unit = 10 ** Math.floor(Math.log10(1 / scale));
    const edge = [start, start + (count - 1) * step].find((each) => Math.abs(each - value) * scale < REACH / 2);
    return dropFloatNoise(edge ?? Math.round(value / unit) * unit);
  };
  const { startx, nx, dx, startz, nz, dz } = grid ?? {};
  return [settle(place[0], frame.scaleX, startx, nx, dx), settle(place[1], frame.scaleY, startz, nz, dz)];
}

function withSketch(model: ModelGeoJson, horizon: boolean, sketch: PlotPoint[]): ModelGeoJson {
  const { features, units } = model;
  const water = units === 'ft' ? 4900 : 1500;
  const fastest = Math.max(water, ...features.map(({ properties }) => properties.velocity ?? 0));
  const count = features.filter((each) => isHorizon(each) === horizon).length;
  const name = `${horizon ? 'Horizon' : 'Polygon'} ${count + 1}`;
  const feature = newFeature(horizon, sketch, { name, velocity: Math.round(fastest + water / 3) });
  return { ...model, features: [...features, feature] };
}

function outlineNear(features: ModelFeature[], place: PlotPoint, frame: Frame): number | undefined {
  const distances = features.map((each) => nearestSide(each, place, frame).distance);
  const least = Math.min(...distances);
  return least < REACH ? distances.lastIndexOf(least) : undefined;
}

function cornerNear(
  feature: ModelFeature | undefined,
  place: PlotPoint,
  frame: Frame,
  reach: number,
): Corner | undefined {
  return feature && cornersOf(feature)[nearestPoint(frame, place, pathsOf(feature).flat(), reach)];
}

function clicked(features: ModelFeature[], chosen: number, place: PlotPoint, frame: Frame): Choice {
  const outline = outlineNear(features, place, frame);
  const corner = cornerNear(features[chosen], place, frame, NEAR_MISS);
  if (corner && (outline ?? chosen) === chosen) return { shape: chosen, corner };
  const shape = outline ?? shapeAround(features, place);
  return shape < 0 || shape === chosen ? { shape: chosen, missed: true } : { shape };
}

const changedShape = (from: ModelGeoJson, to: ModelGeoJson): number =>
  to.features.findIndex((each, nth) => JSON.stringify(each) !== JSON.stringify(from.features[nth]));

export function useDrawing(session: Session, job: ModelJob): Drawing {
  const [{ tool, sketch }, setPen] = useKept<{ tool: Tool; sketch: PlotPoint[] }>(`sketch ${session.id}`, {
    tool: job.saved.features.length === 0 ? 'horizon' : 'edit',
    sketch: [],
  });
  const [choice, setChoice] = useState<Choice>({ shape: -1 });
  /** What was chosen before each of the last two clicks, which may turn out to be a double click. */
  const earlier = useRef<number[]>([]);
  const dropPoint = (): void => setPen({ tool, sketch: sketch.slice(0, -1) });
  const edits = useEdits(session, job.saved, {
    faultOf: newModelFault,
    undoUnfinished: sketch.length > 0 ? dropPoint : undefined,
    show(from, to) {
      const changed = changedShape(from, to);
      if (changed !== choice.shape) setChoice({ shape: changed });
    },
  });
  const model = edits.content;
  const { features } = model;
  const { shape } = choice;
  // Undoing may take away what was chosen.
  const feature: ModelFeature | undefined = features[shape];
  const held = choice.corner;
  const corner = feature && held && pathsOf(feature)[held.path]?.[held.point] ? held : undefined;
  const enough = sketch.length >= (tool === 'horizon' ? 2 : 3);

  const withShape = (to: ModelFeature, at: number = shape): ModelGeoJson => ({
    ...model,
    features: features.with(at, to),
  });
  const changeShape = (to: ModelFeature): string | undefined => edits.change(withShape(to));
  const choose = (to: number): void => setChoice({ shape: to });
  const take = (to: Tool): void => setPen({ tool: to, sketch: to === tool ? sketch : [] });
  const finish = (): void => {
    if (!enough || edits.change(withSketch(model, tool === 'horizon', sketch))) return;
    choose(features.length);
    take('edit');
  };
  const removeShape = (): void => {
    if (feature && !edits.change({ ...model, features: features.toSpliced(shape, 1) })) choose(-1);
  };
  const remove = (): void => {
    if (tool !== 'edit') return dropPoint();
    if (choice.missed) return edits.say('No point is chosen. To remove the whole shape, use Delete shape.');
    if (!corner) return removeShape();
    const fewer = withoutCorner(feature, corner);
    if (fewer && !changeShape(fewer)) setChoice({ shape, corner: { ...corner, point: Math.max(0, corner.point - 1) } });
  };
  /** A later polygon lies over an earlier one. */
  const raise = (): void => {
    edits.change({ ...model, features: [...features.toSpliced(shape, 1), feature] });
    choose(features.length - 1);
  };
  const stepShape = (by: number) => (): void => choose(clamp(shape + by, 0, features.length - 1));
  const stepCorner = (by: number) => (): void => {
    const all = feature ? cornersOf(feature) : [];
    const at = all.findIndex(({ path, point }) => path === corner?.path && point === corner.point);
    setChoice({ shape, corner: all.at((at + by) % all.length) });
  };
  useKeys({
    ...{ e: () => take('edit'), h: () => take('horizon'), p: () => take('polygon'), f: finish },
    ...{ Delete: remove, Backspace: remove, ',': stepCorner(-1), '.': stepCorner(1) },
    ...{ PageUp: stepShape(-1), PageDown: stepShape(1), ArrowUp: stepShape(-1), ArrowDown: stepShape(1) },
    Escape: () => (tool === 'edit' ? choose(corner ? shape : -1) : take('edit')),
  });

  const addCorner = (to: number, place: PlotPoint, frame: Frame): void => {
    if (!features[to] || cornerNear(features[to], place, frame, REACH / 2)) return;
    const [longer, added] = withCornerAdded(features[to], settled(place, frame, model), frame);
    if (!edits.change(withShape(longer, to))) setChoice({ shape: to, corner: added });
  };
  const gestures: Drawing['gestures'] = {
    onClick(place, frame) {
      earlier.current = [...earlier.current.slice(-1), shape];
      if (tool === 'edit') return setChoice(clicked(features, shape, place, frame));
      const again = nearestPoint(frame, place, sketch, REACH / 2);
      if (again < 0) setPen({ tool, sketch: [...sketch, settled(place, frame, model)] });
      else if (again === 0 && tool === 'polygon') finish();
    },
    onDoubleClick(place, frame) {
      if (tool !== 'edit') return finish();
      addCorner(outlineNear(features, place, frame) ?? earlier.current[0], place, frame);
    },
    onGrab(place, frame) {
      const grabbed = tool === 'edit' && cornerNear(feature, place, frame, REACH);
      if (!grabbed) return undefined;
      setChoice({ shape, corner: grabbed });
      const move = (to: PlotPoint): void =>
        edits.drag(withShape(withCornerAt(feature, grabbed, settled(to, frame, model))));
      return { move, end: edits.drop };
    },
    onKey({ key }, frame, cursor) {
      if (key === 'a') addCorner(shape, cursor, frame);
      if (!corner || !(key in ARROWS)) return key === 'a';
      const { dx = 1, dz = 1 } = model.grid ?? {};
      const [x, z] = pathsOf(feature)[corner.path][corner.point];
      changeShape(
        withCornerAt(feature, corner, [x + ARROWS[key][0] * dx, z + ARROWS[key][1] * dz].map(dropFloatNoise)),
      );
      return true;
    },
  };
  return {
    edits,
    tool,
    sketch,
    enough,
    shape,
    feature,
    corner,
    take,
    finish,
    choose,
    changeShape,
    removeShape,
    raise,
    gestures,
  };
}
