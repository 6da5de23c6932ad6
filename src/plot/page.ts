// Lays out a picture: its title, a stack of panels with their axes, and a legend.
import { max, sum } from 'd3-array';
import { ticksOf, widest } from './axis';
import { colourBarsWidth, drawPanel, type Panel } from './panel';
import { element, escape, FONT_SIZE, INK, line, MUTED, shorten, text, textWidth, wrap, type Attributes } from './svg';

export interface Key {
  label: string;
  shape: 'area' | 'line' | 'dot';
  /** Those of the marks that it explains. */
  style: Attributes;
}

const SWATCH = 22;
const ROW_HEIGHT = 22;

const widthOf = ({ label }: Key): number => SWATCH + 7 + textWidth(label) + 12;

function swatch({ shape, style }: Key, x: number, y: number): string {
  if (shape === 'line') return line([x, y], [x + SWATCH, y], style);
  if (shape === 'dot') return element('circle', { cx: x + SWATCH - 6, cy: y, r: 4, ...style });
  return element('rect', { x, y: y - 6.5, width: SWATCH, height: 13, ...style });
}

const legendHeight = (keys: readonly Key[], width: number): number => ROW_HEIGHT * wrap(keys, width, widthOf).length;

function drawLegend(keys: readonly Key[], left: number, top: number, width: number): string {
  const marks = wrap(keys, width, widthOf).flatMap((row, nth) => {
    const y = top + ROW_HEIGHT * (nth + 0.5);
    let next = left;
    return row.flatMap((key) => {
      const x = next;
      next += widthOf(key);
      return [swatch(key, x, y), text(key.label, x + SWATCH + 7, y)];
    });
  });
  return element('g', { class: 'legend' }, marks);
}

export interface Page {
  title: string;
  /** Short phrases, for the lines under the title. */
  facts: readonly (string | false | undefined)[];
  panels: readonly Panel[];
  legend?: readonly (Key | false | undefined)[];
  /** A map's width over its height on the ground. */
  aspect?: number;
  /** In pixels; what is left out follows from the panels. */
  width?: number;
  height?: number;
}

/** Pixels to a unit of the drawing, so that text is still sharp in print. */
const ZOOM = 1.5;
const WIDTH = 1000;
const NARROWEST = 680;
const PANEL_HEIGHT = 480;
const MAP_HEIGHT = 540;
const MARGIN = 20;
const TITLE_SIZE = 19;
const LINE_HEIGHT = 19;
const AXIS_HEIGHT = 46;
/** Of a row's width, for a panel that has another beside it. */
const LEFT_SHARE = 0.4;
const SEPARATOR = '  ·  ';

const rowOf = (panel: Panel): Panel[] => [panel, ...(panel.beside ? rowOf(panel.beside) : [])];

/** Room for the axes to the left of the panels and the colour bars to their right. */
function sideMargins(panels: readonly Panel[]): [left: number, right: number] {
  const labels = max(panels, ({ y, height = PANEL_HEIGHT }) => (y ? widest(ticksOf(y, 2 * height, 'left')) : 0));
  const bars = max(
    panels.map((panel) => rowOf(panel).at(-1) as Panel),
    (panel) => colourBarsWidth(panel, panel.height ?? PANEL_HEIGHT) || 14,
  );
  return [Math.ceil(MARGIN + 30 + (labels ?? 0)), Math.ceil(MARGIN + (bars ?? 0))];
}

/** The panels' width, and their heights before any stretching. */
function panelSizes(page: Page, margins: number): [width: number, heights: number[]] {
  const room = (page.width ? page.width / ZOOM : WIDTH) - margins;
  if (!page.aspect) return [room, page.panels.map(({ height = PANEL_HEIGHT }) => height)];
  const height = Math.round(Math.min(MAP_HEIGHT, room / page.aspect));
  return [page.width ? room : Math.max(NARROWEST - margins, Math.round(height * page.aspect)), [height]];
}

function heading({ title, facts }: Page, left: number, width: number): [marks: string[], bottom: number] {
  const phrases = facts.filter((fact) => typeof fact === 'string');
  const lines = wrap(phrases, width + textWidth(SEPARATOR), (fact) => textWidth(fact + SEPARATOR));
  const style = { class: 'title', 'font-size': TITLE_SIZE, 'font-weight': 600 };
  const marks = [
    text(shorten(title, width, TITLE_SIZE), left, MARGIN + 8, style),
    ...lines.map((row, nth) =>
      text(shorten(row.join(SEPARATOR), width), left, MARGIN + 32 + nth * LINE_HEIGHT, { class: 'facts', fill: MUTED }),
    ),
  ];
  return [marks, MARGIN + 34 + lines.length * LINE_HEIGHT];
}

export function drawPage(page: Page): string {
  const { panels } = page;
  const keys = (page.legend ?? []).filter((key) => typeof key === 'object');
  const [left, right] = sideMargins(panels);
  const [panelWidth, heights] = panelSizes(page, left + right);
  const width = left + panelWidth + right;
  const textRoom = width - left - MARGIN;
  const [marks, top] = heading(page, left, textRoom);

  const above = panels.map((panel) => (panel.top ? AXIS_HEIGHT : 0));
  const below = panels.map(({ x }) => (x.label ? AXIS_HEIGHT + 6 : 16));
  const fixed = top + sum(above) + sum(below) + legendHeight(keys, textRoom) + MARGIN / 2;
  const stretch = page.height ? Math.max(60, page.height / ZOOM - fixed) / sum(heights) : 1;
  let y = top;
  panels.forEach((panel, nth) => {
    const box = { x: left, y: y + above[nth], width: panelWidth, height: heights[nth] * stretch };
    let taken = 0;
    rowOf(panel).forEach((each, column) => {
      const labelAt = (column > 0 ? left + taken : 0) + MARGIN + 8;
      if (column > 0) taken += sideMargins([each])[0] - (each.y?.label === '' ? 30 : 0);
      const width = each.beside ? (each.share ?? LEFT_SHARE) * panelWidth : panelWidth - taken;
      const id = `panel-${nth + 1}${column > 0 ? 'abcdef'[column] : ''}`;
      marks.push(drawPanel(each, { ...box, x: left + taken, width }, id, labelAt));
      taken += width;
    });
    y = box.y + box.height + below[nth];
  });
  if (keys.length > 0) marks.push(drawLegend(keys, left, y, textRoom));

  const size = { width: Math.round(ZOOM * width), height: Math.round(ZOOM * (fixed + stretch * sum(heights))) };
  const root = {
    xmlns: 'http://www.w3.org/2000/svg',
    'xmlns:xlink': 'http://www.w3.org/1999/xlink',
    'xml:space': 'preserve',
    ...size,
    viewBox: `0 0 ${size.width / ZOOM} ${size.height / ZOOM}`,
    'font-family': "'Source Sans 3', 'Segoe UI', Helvetica, Arial, sans-serif",
    'font-size': FONT_SIZE,
    fill: INK,
  };
  const paper = element('rect', { width: '100%', height: '100%', fill: 'white' });
  return `${element('svg', root, [element('title', {}, escape(page.title)), paper, ...marks])}\n`;
}

/** Where a program's picture goes. */
export interface Picture {
  save(page: Page): Promise<void>;
}
