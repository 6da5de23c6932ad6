// ZMAP+: a north-up grid as text, column by column from the north-west node.
import type { Messages } from '../../core/host';
import { defined, significant } from '../../core/numbers';
import type { Surface, SurfaceFile, SurfaceFormat } from '../../core/surface';
import { chunks } from '../../core/text';
import { nodeAt, northUp, rasterGrid, type RasterShape } from '../../geophysics/horizons/raster';
import { factsIn, meaningOf } from './meaning';
import {
  checkValueCount,
  coordinateText,
  damaged,
  HUGE_NULL,
  notANumber,
  quickNumber,
  valuesFor,
  valueText,
  withPoint,
  wordsOf,
} from './text';

const OPENING = /^\s*@.*,\s*GRID\s*,/i;
const WIDTH = 18;
const PER_LINE = 4;
const NO_VALUE = '0.1000000E+31';

interface Header {
  shape: RasterShape;
  width: number;
  decimals: number;
  nulls: number[];
  /** Columns before the first field of a line. */
  indent: number;
}

/** From the lines between the two that start with @. */
function parseHeader(lines: readonly string[], file: SurfaceFile, line: number): Header {
  const [layout = [], limits = []] = lines.map((text) => text.split(',').map((cell) => quickNumber(cell.trim())));
  const [width, noValue, noValueText, decimals, start] = layout;
  const [rows, columns, west, east, south, north] = limits;
  if (limits.length < 6 || limits.slice(0, 6).some(Number.isNaN))
    throw damaged('its ZMAP+ header does not give rows, columns, xmin, xmax, ymin and ymax', file, line);
  const shape: RasterShape = {
    columns,
    rows,
    origin: [west, south],
    across: [(east - west) / (columns - 1), 0],
    up: [0, (north - south) / (rows - 1)],
  };
  return { shape, width, decimals, nulls: [noValue, noValueText].map(Math.fround), indent: start > 1 ? start - 1 : 0 };
}

/** GDAL gives the null to six digits in the header, and in full among the values. */
function isNull(value: number, { nulls }: Header, byGdal: boolean): boolean {
  const slack = byGdal || Math.abs(value) >= 1e6 ? 5e-6 * Math.abs(value) : 0;
  return Math.abs(value - nulls[0]) <= slack || Math.abs(value - nulls[1]) <= slack;
}

/** GDAL's limits are the cells' edges, unless it was told otherwise. Only the spacing can show that it was. */
function gdalShape(nodes: RasterShape, file: SurfaceFile, messages: Messages): RasterShape {
  const { columns, rows, origin, across, up } = nodes;
  const [width, height] = [across[0] * (1 - 1 / columns), up[1] * (1 - 1 / rows)];
  const isRound = (size: number): boolean => Math.abs(significant(size, 4) / size - 1) < 1e-7;
  const likelihood = (dx: number, dy: number): number =>
    Number(Math.abs(dx / dy - 1) < 1e-5) + Number(isRound(dx) && isRound(dy));
  const onNodes = likelihood(across[0], up[1]) > likelihood(width, height);
  const [dx, dy] = (onNodes ? [across[0], up[1]] : [width, height]).map((size) => significant(size, 6));
  messages.note(
    `GDAL wrote ${file.name}, whose limits are taken for ${onNodes ? 'nodes' : "the cells' edges"}, ${dx} by ${dy} apart; a GeoTIFF leaves no doubt`,
  );
  if (onNodes) return nodes;
  return { ...nodes, origin: [origin[0] + width / 2, origin[1] + height / 2], across: [width, 0], up: [0, height] };
}

/** Values that fill their fields touch. */
function fieldsOf(text: string, { width, indent }: Header): string[] {
  const words = wordsOf(text);
  if (!(width >= 1) || words.every((word) => word.length <= width || !Number.isNaN(quickNumber(word)))) return words;
  return chunks(text.slice(indent).trimEnd(), width).map((field) => field.trim());
}

async function read(file: SurfaceFile, messages: Messages): Promise<Surface> {
  const comments: string[] = [];
  let headerLines: string[] | undefined;
  let header: Header | undefined;
  let values: Float32Array = new Float32Array(0);
  let count = 0;
  let line = 0;
  let pointed = false;
  let byGdal = false;
  for await (const lines of file.lines()) {
    for (const text of lines) {
      line++;
      const mark = text.trimStart()[0];
      if (mark === '!' && !header && comments.length < 100) comments.push(text);
      if (mark === undefined || mark === '!' || (header && /^\s*\+\s*([a-z]|$)/i.test(text))) continue;
      if (!headerLines) headerLines = OPENING.test(text) ? [] : undefined;
      else if (!header && mark !== '@') headerLines.push(text);
      else if (!header) {
        header = parseHeader(headerLines, file, line);
        byGdal = comments.some((comment) => /Created by GDAL/.test(comment));
        if (byGdal) header.shape = gdalShape(header.shape, file, messages);
        values = valuesFor(header.shape, file, 2);
      } else {
        const { rows, columns } = header.shape;
        for (const field of fieldsOf(text, header)) {
          const value = Math.fround(quickNumber(field));
          if (Number.isNaN(value) && !/^nan$/i.test(field)) throw notANumber(field, file, line);
          const live = Math.abs(value) < HUGE_NULL && !isNull(value, header, byGdal);
          pointed ||= live && (field.includes('.') || text.trimEnd().length % header.width !== 0);
          if (count < values.length)
            values[(rows - 1 - (count % rows)) * columns + Math.floor(count / rows)] = live ? value : NaN;
          count++;
        }
      }
    }
  }
  if (!header) throw damaged('its ZMAP+ header is not closed by a line with @', file);
  checkValueCount(count, header.shape, file);
  const { decimals } = header;
  if (!pointed && decimals > 0 && !values.every(Number.isNaN)) {
    messages.note(
      `the values of ${file.name} have no decimal point, so they take the ${decimals} decimals that its header gives`,
    );
    values = values.map((value) => value / 10 ** decimals);
  }
  const said = comments.join('\n');
  const crs = /COORDINATE REFERENCE SYSTEM\s*:.*?\b(EPSG)[:, ]+(\d{4,7})\b/i.exec(said)?.[2];
  const grid = defined({ ...rasterGrid(header.shape), crs: crs && `EPSG:${crs}` });
  return { grid, values, unnumbered: true, ...factsIn(/^! +VALUES: (.*\S)/m.exec(said)?.[1] ?? '') };
}

function* write(surface: Surface, messages: Messages): Generator<string> {
  const raster = northUp(surface, 'ZMAP+ holds no rotation', messages);
  const { columns, rows, origin, valueAt } = raster;
  const [east, north] = nodeAt(raster, columns - 1, rows - 1);
  const limits = [origin[0], east, origin[1], north].map((limit) => withPoint(coordinateText(limit)));
  yield `!\n!     VALUES: ${meaningOf(surface)}\n`;
  if (surface.grid.crs) yield `!     COORDINATE REFERENCE SYSTEM: ${surface.grid.crs}\n`;
  yield `!\n@GRID FILE, GRID, ${PER_LINE}\n${WIDTH}, ${NO_VALUE}, , 7, 1\n`;
  yield `${[rows, columns, ...limits].join(', ')}\n0.0, 0.0, 0.0\n@\n`;
  for (let column = 0; column < columns; column++) {
    let text = '';
    for (let nth = 1; nth <= rows; nth++) {
      const value = valueAt(column, rows - nth);
      const field = Number.isNaN(value) ? NO_VALUE : withPoint(valueText(value));
      text += (field.length < WIDTH ? field : value.toExponential(8)).padStart(WIDTH);
      if (nth % PER_LINE === 0 || nth === rows) text += '\n';
    }
    yield text;
  }
}

export const zmapFormat: SurfaceFormat = {
  name: 'zmap',
  describe: 'ZMAP+ grid, north-up',
  extensions: ['.zmap'],
  keepsCrs: true,
  keepsMeaning: true,
  detect: (_, head) => Number(head.some((line) => OPENING.test(line.slice(0, 400)))),
  read,
  write,
};
