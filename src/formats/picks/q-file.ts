// Seismic Unix's Q-files: a row is a function, with its single values first and then a group that repeats.
import type { Card, Deck } from '../../core/deck';
import { parseNumber } from '../../core/numbers';
import {
  PICKS_FAMILY,
  type PickHeader,
  type PickParser,
  type Picks,
  type PickSettings,
  type PickWriter,
  type VelocityFunction,
} from '../../core/picks';
import { missingCell, type CardCell } from '../cards/columns';
import { knownColumns, type PickColumn, type Role } from './column-names';
import { placeColumns } from './places';
import { COMMAS, delimiterOf, splitRow } from '../table/cells';
import { addPairs, requiredNumber } from './values';

const KEYWORD = /^\s*"?C_SU_(\w+)/i;

interface Layout {
  columns: Partial<Record<Role, PickColumn>> & Record<'time' | 'velocity', PickColumn>;
  /** The index of the group's first cell, and how many cells it has. */
  group: number;
  width: number;
}

/** SU's own names, where no table has them. */
const SU_NAMES: Readonly<Record<string, string>> = { tims: 'time', dpth: 'depth', igc: 'inline', igi: 'crossline' };

function layoutOf(deck: Deck, cells: readonly CardCell[]): Layout {
  const names = cells.map(({ text }) => text.toLowerCase());
  const known = knownColumns(names.map((name) => (Object.hasOwn(SU_NAMES, name) ? SU_NAMES[name] : name)));
  const ranked = known.toSorted((a, b) => b.rank - a.rank || b.index - a.index);
  const columns: Partial<Record<Role, PickColumn>> = Object.fromEntries(ranked.map((column) => [column.role, column]));
  const { time, velocity, di, x, y } = columns;
  if (!time || !velocity || !(di ?? (x && y))) {
    deck.fault(cells[0].card, 'these names must include cdp, tnmo and vnmo');
    return deck.fail('its columns are not known');
  }
  const first = Math.min(time.index, velocity.index);
  const again = names.indexOf(names[first], first + 1);
  if (again < 0) return { columns: { ...columns, time, velocity }, group: first, width: names.length - first };
  // The group may start before the time.
  const width = again - first;
  let group = first;
  while (group > 1 && names[group - 1] === names[group - 1 + width]) group--;
  return { columns: { ...columns, time, velocity }, group, width };
}

function readFunction(
  deck: Deck,
  card: Card,
  cells: readonly CardCell[],
  layout: Layout,
  count: number,
): VelocityFunction {
  const { columns, group, width } = layout;
  const cellAt = (index: number): CardCell => cells[index] ?? { ...missingCell(card), card };
  const read = ({ index }: PickColumn, name: string, whole: boolean): number =>
    requiredNumber(deck, cellAt(index), name, whole);
  const { li, di, x, y, time, velocity } = columns;
  const picked: VelocityFunction = {
    li: li && di ? read(li, 'in-line', true) : 1,
    di: di ? read(di, li ? 'cross-line' : 'CDP', true) : count + 1,
    ...(x && y && { x: read(x, 'x', false), y: read(y, 'y', false) }),
    times: [],
    velocities: [],
  };
  for (let shift = 0; group + shift < cells.length; shift += width)
    addPairs(deck, [cellAt(time.index + shift), cellAt(velocity.index + shift)], picked);
  if (picked.times.length === 0 && !deck.faulty) deck.fault(card, 'the function has no picks');
  return picked;
}

function parseQFile(deck: Deck, settings: PickSettings): Picks {
  const functions: VelocityFunction[] = [];
  let delimiter = COMMAS;
  let id = 'q';
  let layout: Layout | undefined;
  let previous: string | undefined;
  let others = 0;
  for (const card of deck.cards) {
    const keyword = KEYWORD.exec(card.text)?.[1].toUpperCase();
    // A spreadsheet may have saved it with another separator.
    if (keyword === 'ID' || keyword === 'SETID') delimiter = delimiterOf(/[,;\t]/.exec(card.raw)?.[0] ?? ',');
    const cells = splitRow(card, delimiter).map((cell) => ({ ...cell, value: parseNumber(cell.text) }));
    if (previous === 'NAMES') layout = layoutOf(deck, cells);
    else if (keyword === 'SETID') id = cells[1]?.text.toLowerCase() ?? id;
    else if (!keyword && previous !== 'FORMS' && cells.length > 0) {
      const own = id === 'any' ? cells[1]?.value !== undefined : cells[0].text.toLowerCase().startsWith(id);
      if (!own) others += Number(cells.filter(({ value }) => value !== undefined).length > 2);
      else if (layout) functions.push(readFunction(deck, card, cells, layout, functions.length));
      else if (cells[1]?.value !== undefined) deck.fault(card, 'this row comes before C_SU_NAMES');
    }
    previous = keyword;
  }
  if (!layout) return deck.fail('it has no C_SU_NAMES', 'Check that it is the whole file.');
  if (others > 0)
    settings.note(`${deck.name}: rows that do not start with ${id.toUpperCase()} are ignored (${others})`);
  const { li, di, time, velocity } = layout.columns;
  return {
    functions,
    twoDimensional: !(li && di),
    ...(!di && { unnumbered: true }),
    gamma: velocity.gamma ?? false,
    type: velocity.type,
    domain: time.domain,
    timeUnit: time.timeUnit ?? 'unknown',
  };
}

function writeQFile(header: PickHeader): PickWriter {
  const { gamma, type, domain } = header;
  const inDepth = domain === 'depth';
  const usual = inDepth ? 'vel' : 'vnmo';
  const velocity = gamma ? 'gamma' : type && (inDepth || type !== 'rms') ? `v${type}` : usual;
  const place = placeColumns({ ...header, degrees: false });
  const pair = [inDepth ? 'depth' : 'tnmo', velocity];
  const names = [...place.names, ...pair, ...pair];
  return {
    start: `C_SU_SETID,Q\nC_SU_FORMS\nC_SU_ID,%.15g\nC_SU_NAMES\nC_SU_ID,${names.join()}\n`,
    add: (picked) =>
      `Q,${[...place.of(picked), ...picked.times.map((time, pick) => `${time},${picked.velocities[pick]}`)].join()}\n`,
  };
}

export const qFileParser: PickParser = {
  name: 'qfile',
  describe: 'SU Q-files (C_SU_NAMES)',
  family: PICKS_FAMILY,
  aliases: ['q-file'],
  extensions: ['.qfile'],
  states: ['gamma', 'type', 'domain'],
  holdsCoordinates: true,
  detect: (deck) => (deck.lines.some(({ text }) => /^\s*"?C_SU_NAMES/i.test(text)) ? 0.95 : 0),
  parse: parseQFile,
  createWriter: writeQFile,
};
