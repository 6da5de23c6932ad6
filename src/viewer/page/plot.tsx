// A canvas with axes that zooms and pans, by mouse or by keyboard.
import type { ComponentChildren, JSX, RefObject, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { clamp, type Box } from '../../geophysics/models/model';
import type { ColourScale } from '../../plot/colours';
import { useKept } from './edits';
import { centreOf, Frame, scaledAbout, withEqualScales } from './frame';
import { BAR_ROOM, drawAxes, drawColourBar, type AxisName, type Pen } from './pen';

export type PlotPoint = [x: number, y: number];

export interface Drag {
  move(place: PlotPoint): void;
  end(): void;
}

interface PlotProps {
  /** For a screen reader. */
  name: string;
  across: AxisName;
  down: AxisName;
  /** What is shown until the user zooms. */
  home: Box;
  /** A change of this forgets the zoom. */
  subject?: unknown;
  equalScales?: boolean;
  ruled?: boolean;
  /** It has the keyboard when the page opens. */
  main?: boolean;
  colours?: readonly ColourScale[];
  draw(pen: Pen, frame: Frame): void;
  /** All that `draw` depends on. */
  shows: readonly unknown[];
  onFrame?(frame: Frame, zoomed: boolean): void;
  onPoint?(place: PlotPoint | undefined, frame: Frame): void;
  onClick?(place: PlotPoint, frame: Frame): void;
  onDoubleClick?(place: PlotPoint, frame: Frame): void;
  /** Takes hold of something at a place; otherwise a drag pans. */
  onGrab?(place: PlotPoint, frame: Frame): Drag | undefined;
  /** Says whether it has used the key. */
  onKey?(event: KeyboardEvent, frame: Frame, cursor: PlotPoint): boolean;
  children?: ComponentChildren;
}

export const ARROWS: Readonly<Record<string, PlotPoint>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

const TOP = 40;
const CURSOR_PIXELS = 8;
/** A press that moves less than this is a click. */
const SLOP = 3;
const MOST_ZOOM = 1e7;

/** The size of the canvas's parent. */
function useSize(canvas: RefObject<HTMLCanvasElement>): number[] {
  const [size, setSize] = useState([0, 0]);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setSize([Math.floor(contentRect.width), Math.floor(contentRect.height)]),
    );
    observer.observe(canvas.current?.parentElement as Element);
    return () => observer.disconnect();
  }, []);

  return size;
}

function frameFor({ home, colours = [], equalScales }: PlotProps, box: Box, width: number, height: number): Frame {
  const left = Math.max(Math.abs(home.top), Math.abs(home.bottom)) >= 1e5 ? 76 : 60;
  const room = width - left - (colours.length > 0 ? BAR_ROOM * colours.length + 4 : 20);
  const pixels = { x: left, y: TOP, width: Math.max(1, room), height: Math.max(1, height - TOP - 10) };
  return new Frame(equalScales ? withEqualScales(box, pixels) : box, pixels);
}

function drawPlot(pen: Pen, frame: Frame, props: PlotProps, width: number, height: number): void {
  const { pixels } = frame;
  pen.canvas.width = Math.round(width * devicePixelRatio);
  pen.canvas.height = Math.round(height * devicePixelRatio);
  pen.scale(devicePixelRatio, devicePixelRatio);
  drawAxes(pen, frame, props.across, props.down, props.ruled ?? false);
  props.colours?.forEach((scale, nth) =>
    drawColourBar(pen, scale, pixels.x + pixels.width + 12 + nth * BAR_ROOM, TOP, pixels.height),
  );
  pen.save();
  pen.beginPath();
  pen.rect(pixels.x, pixels.y, pixels.width, pixels.height);
  pen.clip();
  props.draw(pen, frame);
  pen.restore();
}

/** What the mouse and the keyboard both act on. */
interface Viewport {
  frame: Frame;
  zoomed: boolean;
  setZoom(box: Box | undefined): void;
  zoomBy(about: PlotPoint, byX: number, byY: number): void;
  /** The keyboard's, in pixels. */
  cursor?: PlotPoint;
  setCursor(pixel: PlotPoint | undefined): void;
  /** The nearest pixel within the axes. */
  kept(pixel: PlotPoint): PlotPoint;
  inside(pixel: PlotPoint): boolean;
}

function useViewport(props: PlotProps, width: number, height: number): Viewport {
  const { home, subject } = props;
  const [held, setHeld] = useKept<{ box: Box; subject: unknown } | null>(`zoom ${props.name} ${location.search}`, null);
  const [cursor, setCursor] = useState<PlotPoint>();
  const zoom = held && held.subject === subject ? held.box : undefined;
  const setZoom = (box: Box | undefined): void => setHeld(box ? { box, subject } : null);
  const frame = frameFor(props, zoom ?? home, width, height);
  const { pixels } = frame;
  const kept = ([x, y]: PlotPoint): PlotPoint => [
    clamp(x, pixels.x, pixels.x + pixels.width),
    clamp(y, TOP, TOP + pixels.height),
  ];
  const inside = (pixel: PlotPoint): boolean => String(kept(pixel)) === String(pixel);

  const zoomBy = (about: PlotPoint, byX: number, byY: number): void => {
    const box = scaledAbout(frame.box, about, byX, byY);
    const shareX = (box.right - box.left) / (home.right - home.left);
    const shareY = (box.bottom - box.top) / (home.bottom - home.top);
    if (Math.min(shareX, shareY) > 1 / MOST_ZOOM) setZoom(Math.min(shareX, shareY) > 3 ? undefined : box);
  };

  return { frame, zoomed: zoom !== undefined, setZoom, zoomBy, cursor, setCursor, kept, inside };
}

function pixelOf({ clientX, clientY, currentTarget }: MouseEvent): PlotPoint {
  const { x, y } = (currentTarget as Element).getBoundingClientRect();
  return [clientX - x, clientY - y];
}

function useMouse(props: PlotProps, viewport: Viewport): JSX.DOMAttributes<HTMLCanvasElement> {
  const { frame, setZoom, zoomBy, setCursor, kept, inside } = viewport;
  const { equalScales } = props;
  const press = useRef<{ from: PlotPoint; frame: Frame; drag?: Drag; moved: boolean }>();

  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    const [x, y] = pixelOf(event);
    const turn = (event.deltaY || event.deltaX) * (event.deltaMode === 0 ? 1 : 30);
    const by = Math.exp(clamp(turn, -150, 150) / 500);
    // Over an axis, the wheel zooms that axis alone.
    zoomBy(
      frame.valueAt(...kept([x, y])),
      x < frame.pixels.x && !equalScales ? 1 : by,
      y < TOP && !equalScales ? 1 : by,
    );
  };

  const onPointerDown = (event: PointerEvent): void => {
    const from = pixelOf(event);
    if (event.button !== 0) return;
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    setCursor(undefined);
    press.current = { from, frame, drag: props.onGrab?.(frame.valueAt(...from), frame), moved: false };
  };

  const onPointerMove = (event: PointerEvent): void => {
    const pixel = pixelOf(event);
    const pressed = press.current;
    props.onPoint?.(inside(pixel) ? frame.valueAt(...pixel) : undefined, frame);
    if (!pressed) return;
    const byX = pixel[0] - pressed.from[0];
    const byY = pixel[1] - pressed.from[1];
    pressed.moved ||= Math.hypot(byX, byY) >= SLOP;
    if (!pressed.moved) return;
    if (pressed.drag) pressed.drag.move(pressed.frame.valueAt(...kept(pixel)));
    else setZoom(pressed.frame.panned(byX, byY));
  };

  const onPointerUp = (): void => {
    const pressed = press.current;
    press.current = undefined;
    if (pressed?.drag) pressed.drag.end();
    else if (pressed && !pressed.moved && inside(pressed.from)) props.onClick?.(frame.valueAt(...pressed.from), frame);
  };

  return {
    ...{ onWheel, onPointerDown, onPointerMove, onPointerUp, onPointerCancel: onPointerUp },
    onPointerLeave: () => props.onPoint?.(undefined, frame),
    onDblClick: (event) => inside(pixelOf(event)) && props.onDoubleClick?.(frame.valueAt(...pixelOf(event)), frame),
  };
}

function keyHandler(props: PlotProps, viewport: Viewport): (event: KeyboardEvent) => void {
  const { frame, zoomed, setZoom, zoomBy, cursor, setCursor, kept, inside } = viewport;
  const { width, height } = frame.pixels;
  /** The cursor pushes the view along when it meets the edge. */
  const moveCursor = ([x, y]: PlotPoint, [byX, byY]: PlotPoint): void => {
    const wanted: PlotPoint = [x + CURSOR_PIXELS * byX, y + CURSOR_PIXELS * byY];
    if (zoomed && !inside(wanted)) setZoom(frame.panned(-CURSOR_PIXELS * byX, -CURSOR_PIXELS * byY));
    setCursor(kept(wanted));
    props.onPoint?.(frame.valueAt(...(zoomed ? wanted : kept(wanted))), frame);
  };

  return (event: KeyboardEvent): void => {
    const { key, shiftKey, ctrlKey, metaKey, altKey } = event;
    const pixel = cursor ?? frame.pixelOf(...centreOf(frame.box));
    const place = frame.valueAt(...pixel);
    if (altKey || metaKey || (ctrlKey && !(key in ARROWS))) return;
    if (key in ARROWS && ctrlKey) setZoom(frame.panned((-ARROWS[key][0] * width) / 5, (-ARROWS[key][1] * height) / 5));
    else if (key in ARROWS && shiftKey) moveCursor(pixel, ARROWS[key]);
    else if (key === '+' || key === '=') zoomBy(place, 2 / 3, 2 / 3);
    else if (key === '-') zoomBy(place, 1.5, 1.5);
    else if (key === '0') setZoom(undefined);
    else if (props.onKey?.(event, frame, place)) setCursor(cursor);
    else if (key === 'Enter') props.onClick?.(place, frame);
    else return;
    event.preventDefault();
    event.stopPropagation();
  };
}

export function Plot(props: PlotProps): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [width, height] = useSize(canvas);
  const viewport = useViewport(props, width, height);
  const mouse = useMouse(props, viewport);
  const { frame, zoomed, cursor, setCursor, setZoom } = viewport;
  const framing = JSON.stringify(frame);

  useLayoutEffect(() => {
    if (props.main) canvas.current?.focus();
  }, []);
  useLayoutEffect(() => {
    if (width > 0) props.onFrame?.(frame, zoomed);
  }, [framing, props.subject]);
  useLayoutEffect(() => {
    const pen = canvas.current?.getContext('2d');
    if (pen && width > 0) drawPlot(pen, frame, props, width, height);
  }, [framing, ...props.shows]);

  return (
    <div class="plot">
      <canvas
        ref={canvas}
        role="application"
        aria-label={props.name}
        tabIndex={0}
        data-frame={framing}
        style={{ width, height }}
        {...mouse}
        onKeyDown={keyHandler(props, viewport)}
        onBlur={() => setCursor(undefined)}
      />
      {cursor && <div class="cursor" style={{ left: cursor[0], top: cursor[1] }} />}
      {zoomed && (
        <button class="whole" title="Show all of it (0)" onClick={() => setZoom(undefined)}>
          Fit
        </button>
      )}
      {props.children}
    </div>
  );
}
