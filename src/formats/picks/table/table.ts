// A table of picks, one to a row.
import type { Deck } from '../../../core/deck';
import {
  PICKS_FAMILY,
  type LineParser,
  type PickHeader,
  type PickParser,
  type Picks,
  type PickSettings,
  type PickWriter,
  type VelocityFunction,
} from '../../../core/picks';
import { LEAST_VELOCITY } from '../../../core/velocity-rule';
import { Table } from '../../table/table';
import { PICK_HEADINGS } from '../column-names';
import { placeColumns } from '../places';
import { scaled } from '../values';
import { chooseColumns, type TableColumns } from './columns';
import { PickRows } from './rows';

/** Brings one-way times, kilometres and plain ratios to the units that all other formats use. */
function rescale(
  deck: Deck,
  functions: VelocityFunction[],
  { time, velocity }: TableColumns,
  settings: PickSettings,
): void {
  const scale = (member: 'times' | 'velocities', factor: number, what: string): void => {
    settings.note(`${deck.name}: ${what}, so they are multiplied by ${factor}`);
    for (const picked of functions) picked[member] = picked[member].map((value) => scaled(value, factor));
  };
  const small = functions.every(({ velocities }) => velocities.every((value) => value < LEAST_VELOCITY));
  if (time.oneWay) scale('times', 2, 'the times are one-way');
  if (time.kilo) scale('times', 1000, 'the depths are in km');
  if (velocity.kilo && small) scale('velocities', 1000, 'the velocities are in km/s');
  else if (velocity.kilo) settings.warn(`${deck.name}: the velocities are too high for km/s, and are taken as m/s`);
  if (velocity.gamma && small) scale('velocities', 1000, 'the gammas are plain ratios');
}

interface TableQuirks {
  /** It is not said which of several likely columns was taken. */
  quietChoice?: boolean;
  /** A row whose velocity is a null is ignored, and not a fault. */
  nullsAreGaps?: boolean;
}

export function startTable(deck: Deck, settings: PickSettings, quirks: TableQuirks = {}): LineParser {
  const table =
    Table.find(deck, PICK_HEADINGS) ?? deck.fail('it holds no rows of numbers', 'Check that it is the whole file.');
  const columns =
    chooseColumns(deck, table.shape, settings, quirks.quietChoice ?? false) ?? deck.fail('its columns are not known');
  if (settings.lineName !== undefined && !columns.line)
    deck.fail(
      'no column names its lines, so @{lineName} has nothing to choose from',
      'Name that column linename in @{columns}.',
    );
  const { time, velocity } = columns;
  time.timeUnit = settings.timeUnit ?? time.timeUnit;
  if (time.lengthUnit && velocity.lengthUnit && time.lengthUnit !== velocity.lengthUnit)
    deck.fail(
      `its depths are in ${time.lengthUnit} and its velocities in ${velocity.lengthUnit}/s`,
      'Give both in one unit.',
    );
  const rows = new PickRows(table, columns, settings, quirks.nullsAreGaps ?? false);
  return {
    add: (lines) => rows.add(lines),
    end() {
      const { functions, oneLine } = rows.end();
      if (!deck.faulty) rescale(deck, functions, columns, settings);
      const unnumbered = !columns.di && columns.x !== undefined;
      return {
        functions,
        twoDimensional: unnumbered || (!columns.li && oneLine),
        ...(unnumbered && { unnumbered }),
        ...(columns.x?.measure === 'angle' ? { degrees: true } : columns.x?.lengthUnit && { degrees: false }),
        gamma: velocity.gamma ?? false,
        type: velocity.type,
        domain: time.domain,
        timeUnit: time.timeUnit ?? 'unknown',
        lengthUnit: velocity.lengthUnit ?? time.lengthUnit,
      };
    },
  };
}

export function parseWhole(deck: Deck, parser: LineParser): Picks {
  parser.add(deck.lines.map(({ raw }) => raw));
  return parser.end();
}

/** The column names say all that is known of the values, in words that the parser reads back. */
function writePickTable(header: PickHeader): PickWriter {
  const { format, gamma, type, domain, lengthUnit } = header;
  const columns = placeColumns(header);
  const mark = format === 'tsv' ? '\t' : ',';
  const names = [
    ...columns.names,
    domain !== 'depth' ? 'time_ms' : lengthUnit ? `depth_${lengthUnit}` : 'depth',
    gamma ? 'gamma' : (type ? `v${type}` : 'velocity') + (lengthUnit ? `_${lengthUnit}_s` : ''),
    ...(header.graded ? ['quality'] : []),
  ];
  return {
    start: `${names.join(mark)}\n`,
    add(picked) {
      const { times, velocities } = picked;
      const place = columns.of(picked).join(mark);
      const known = picked.qualities?.map((value) => (Number.isFinite(value) ? value : ''));
      const quality = (pick: number): string => (header.graded ? `${mark}${known?.[pick] ?? ''}` : '');
      return times.map((time, pick) => `${place}${mark}${time}${mark}${velocities[pick]}${quality(pick)}\n`).join('');
    },
  };
}

export const tableParser: PickParser = {
  name: 'table',
  describe: 'tables of in-line, cross-line (or CDP), time and velocity',
  family: PICKS_FAMILY,
  aliases: ['csv', 'tsv'],
  extensions: ['.csv', '.tsv'],
  takesColumns: true,
  takesLineName: true,
  holdsCoordinates: true,
  onePerPlace: true,
  states: ['gamma', 'type', 'domain', 'lengthUnit'],
  // Nearly any format has rows of numbers, so every parser that knows a mark of its own wins.
  detect: (deck) => (Table.find(deck, PICK_HEADINGS) ? 0.05 : 0),
  parse: (deck, settings) => parseWhole(deck, startTable(deck, settings)),
  start: startTable,
  createWriter: writePickTable,
};
