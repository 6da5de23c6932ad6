// The cards of a text header by which a person loads the file. They are written anew by every run.
import type { Description, Quantity } from '../../../core/axis';
import type { Layout, WriteRequest } from '../../../core/codec';
import { NUMBER_TYPES } from '../../../core/fields';
import { cellAt, lastIndex, toWorld, type BinGrid, type LineRange } from '../../../core/grid';
import { plural, significant } from '../../../core/numbers';
import type { TraceWord } from '../../../core/words';

const TITLE = 'How to load this file, written by usp. Bytes count from 1.';
// prettier-ignore
const LABELS = ['Samples', 'Format', 'Axis', 'In-lines', 'Cross-lines', 'CDPs', 'Bytes', 'Coordinates', 'CRS', 'Corner'] as const;
const LABEL_WIDTH = 14;

const lead = (label: (typeof LABELS)[number]): string => `${`${label} `.padEnd(LABEL_WIDTH, '.')} `;

/** `body` is a card without its number. */
export const isLoadingCard = (body: string): boolean =>
  body.startsWith(TITLE) || LABELS.some((label) => body.startsWith(lead(label)));

const VELOCITY_NAMES = { rms: 'RMS velocity', avg: 'average velocity', int: 'interval velocity' };

function quantityText(quantity: Quantity): string {
  if (quantity.kind === 'velocity') {
    const name = quantity.type ? VELOCITY_NAMES[quantity.type] : 'velocity (type not stated)';
    return quantity.unit ? `${name} in ${quantity.unit}` : `${name}, unit not stated`;
  }
  if (quantity.kind === 'map') {
    const unit = quantity.unit ? ` in ${quantity.unit}` : '';
    return `a map of ${quantity.attribute ? 'values along a horizon' : (quantity.domain ?? 'time or depth')}${unit}; ${quantity.noValue} means no value`;
  }
  if (quantity.kind === 'gamma') return 'gamma, a ratio of velocities, times 1000';
  return quantity.kind === 'amplitude' ? 'amplitude' : 'as in the input, which does not say what they are';
}

function formatText({ encoding: { name, bytes }, order }: Layout): string {
  const kind = name === 'ibm' ? 'IBM floats' : name.startsWith('ieee') ? 'IEEE floats' : 'integers';
  return `${bytes}-byte ${name.startsWith('uint') ? 'unsigned ' : ''}${kind}, ${order}-endian`;
}

function axisTexts({ axis: { count, start, step, domain, unit }, quantity }: Description): string[] {
  if (quantity.kind === 'map') return [`${plural(count, 'sample')}, one for each cell along a line`];
  const measure = (value: number): string => `${significant(value, 9)}${unit ? ` ${unit}` : ''}`;
  const what = domain ? `${domain}${unit ? '' : ' (unit not stated)'}` : 'time (ms) or depth, not stated';
  return [
    `${what}, step ${step ? measure(step) : 'not stated'}`,
    `${plural(count, 'sample')} a trace; the first trace starts at ${measure(start)}`,
  ];
}

const rangeText = (range: LineRange): string => `${range.first} to ${lastIndex(range)}, step ${range.step}`;

function byteTexts({ places }: Layout, rows: readonly (readonly [TraceWord, string])[][]): string[] {
  const text = ([word, name]: readonly [TraceWord, string]): string[] => {
    const field = places.get(word)?.fields.at(0);
    if (!field) return [];
    const float = field.type === 'ibm' ? ' (IBM)' : field.type === 'f32' ? ' (IEEE)' : '';
    return [`${name} ${field.offset + 1}-${field.offset + NUMBER_TYPES[field.type].bytes}${float}`];
  };
  return rows.map((row) => row.flatMap(text).join(', ')).filter(Boolean);
}

/** The four corners of a survey, or the two ends of a line. */
function cornerTexts(grid: BinGrid, numbered: boolean, decimals: number): string[] {
  const ends = (range: LineRange): number[] => [...new Set([range.first, lastIndex(range)])];
  return ends(grid.li).flatMap((li) =>
    ends(grid.di).flatMap((di) => {
      const cell = cellAt(grid, li, di);
      const [x, y] = grid.world ? toWorld(grid.world, li, di) : [grid.path?.x[cell], grid.path?.y[cell]];
      if (x === undefined || y === undefined || !Number.isFinite(x + y)) return [];
      return [`${numbered ? `IL ${li}, XL ${di}` : `CDP ${di}`}: x ${x.toFixed(decimals)}, y ${y.toFixed(decimals)}`];
    }),
  );
}

export function loadingCards(
  description: Description,
  layout: Layout,
  { geometry, content }: Pick<WriteRequest, 'geometry' | 'content'>,
  grid: BinGrid | undefined,
): string[] {
  const { quantity, lengthUnit, coordinateUnit, crs = grid?.crs } = description;
  const numbered = geometry !== 'line';
  const stacked = geometry === 'cube' || content === 'new';
  // prettier-ignore
  const bytes = byteTexts(layout, [
    numbered ? [['LinInd', 'in-line'], ['DphInd', 'cross-line']] : [['DphInd', 'CDP'], ['SoPtNm', 'shot point']],
    stacked ? [] : [['PrRcNm', 'field record'], ['PrTrNm', 'channel'], ['DstSgn', 'offset']],
    [['CDPBCX', 'CDP x'], ['CDPBCY', 'CDP y']],
    content === 'new' ? [] : [['SrPtXC', 'source x'], ['SrPtYC', 'y'], ['RcPtXC', 'receiver x'], ['RcPtYC', 'y']],
  ]);
  const unit = coordinateUnit === 'dms' ? 'DDDMMSS' : (coordinateUnit ?? lengthUnit);
  const rows: [(typeof LABELS)[number], (string | false | undefined)[]][] = [
    ['Samples', [quantityText(quantity)]],
    ['Format', [formatText(layout)]],
    ['Axis', axisTexts(description)],
    ['In-lines', [numbered && grid && rangeText(grid.li)]],
    [numbered ? 'Cross-lines' : 'CDPs', [grid && rangeText(grid.di)]],
    ['Bytes', bytes],
    ['Coordinates', [`${unit ? `in ${unit}` : 'unit not stated'}, with the scalar in bytes 71-72`]],
    ['CRS', [crs]],
    ['Corner', grid ? cornerTexts(grid, numbered, coordinateUnit === 'degrees' ? 5 : 2) : []],
  ];
  return [TITLE, ...rows.flatMap(([label, texts]) => texts.flatMap((text) => (text ? [lead(label) + text] : [])))];
}
