// Reads the log and the navigation into rows in one projection and one unit, and holds a file's header to its records.
import { METRES, type LengthUnit } from '../../core/axis';
import { latin1Bytes, latin1Text, newBytes } from '../../core/bytes';
import type { Context } from '../../core/context';
import { UsageError, UspError } from '../../core/errors';
import { plural, Range } from '../../core/numbers';
import { surest } from '../../core/registry';
import { decodeText, looksLikeText } from '../../core/text-encoding';
import { projectedCrs, projectorFor, utmCodeAt, type ProjectedCrs } from '../../formats/navigation/crs';
import type { Navigation, NavigationFile, PositionRow } from '../../formats/navigation/format';
import type { CableStore } from '../../geophysics/marine/navigation';
import { median } from '../../geophysics/marine/smooth-line';
import type { Source } from '../../streams/source';
import { textLines } from '../../streams/text';
import { FROM_HEADERS, type DeliveryKey, type LineInputs, type Maip2Parameters } from './settings';

export interface DeliveredFile {
  name: string;
  /** Those that have a position have it as x and y. */
  rows: PositionRow[];
  /** Shot points fired by a source that was not chosen. */
  otherPoints?: ReadonlySet<number>;
}

export interface Delivery {
  log?: DeliveredFile;
  nav?: DeliveredFile;
  /** The log or the navigation, whichever gives the positions. */
  positions?: DeliveredFile;
  cables: CableStore;
  /** The lowest and highest group numbers, if there are receiver records. */
  groups?: { first: number; last: number };
  streamers?: Navigation['streamers'];
  /** As an EPSG code. */
  crs?: string;
  /** Where the files say. */
  unit?: LengthUnit;
}

const HEAD_BYTES = 8192;
const PIECE_BYTES = 80 * 2 ** 13;
const CARD = 80;

/** Whole lines, a piece at a time. The usual file is read as bytes, which is several times quicker than as text. */
async function* linePieces(source: Source, head: Uint8Array): AsyncGenerator<Uint8Array> {
  // A copy of a tape has cards of 80 characters and no line ends.
  const unbroken = !head.includes(10) && !head.includes(13);
  if (head.includes(0) || (!unbroken && !head.includes(10))) {
    for await (const lines of textLines(source)) yield latin1Bytes(`${lines.join('\n')}\n`);
    return;
  }
  const piece = newBytes(PIECE_BYTES);
  for (let offset = 0, held = 0, more = true; more;) {
    const length = await source.fill(piece.subarray(held), piece.length - held, offset);
    offset += length;
    held += length;
    more = held === piece.length;
    const end = (more && !unbroken && piece.lastIndexOf(10) + 1) || held;
    yield unbroken
      ? latin1Bytes(latin1Text(piece, 0, end).replace(new RegExp(`[^]{${CARD}}`, 'g'), '$&\n'))
      : piece.subarray(0, end);
    piece.copyWithin(0, end, held);
    held -= end;
  }
}

async function* withProgress(source: Source, head: Uint8Array, context: Context): AsyncGenerator<Uint8Array> {
  const progress = context.progress('reading the navigation', await source.size());
  let bytes = 0;
  for await (const piece of linePieces(source, head)) {
    yield piece;
    bytes += piece.length;
    progress(bytes);
  }
}

type Opened = DeliveredFile & Navigation;

async function readFile(
  source: Source,
  key: DeliveryKey,
  given: Maip2Parameters,
  cables: CableStore,
  context: Context,
): Promise<Opened> {
  const { name } = source;
  const head = await source.read(0, HEAD_BYTES);
  const lines = looksLikeText(head) ? decodeText(head).split('\n') : [];
  const formats = context.registry.all('navigation');
  const format = surest(formats, (each) => Number(each.detect(lines))) ?? formats[0];
  const isLog = key === 'shots';
  if (isLog && !format.holdsRecords)
    throw new UsageError(`it is ${format.describe}, which has no record numbers`, {
      where: name,
      hint: 'Give it with @{nav}.',
    });
  const columnsKey = isLog ? 'shotsColumns' : 'navColumns';
  const { line, streamer, sourceRecords } = given;
  const request = {
    isLog,
    columnsKey,
    columns: given[columnsKey],
    line,
    source: given.source,
    streamer,
    sourceRecords,
    cables,
  };
  const file: NavigationFile = {
    name,
    lines: () => textLines(source),
    pieces: () => withProgress(source, head, context),
  };
  const navigation = await format.read(file, request, context);
  if (!navigation.used?.includes('columns')) context.warnUnused([columnsKey], `on ${format.describe}`);
  return { ...navigation, name };
}

const onGrid = ({ x, y }: PositionRow): boolean => x !== undefined && y !== undefined && (x !== 0 || y !== 0);
const onGlobe = ({ latitude, longitude }: PositionRow): boolean =>
  latitude !== undefined && longitude !== undefined && (latitude !== 0 || longitude !== 0);

/** Hundredths of a second of arc are 0.3 m, and the datums of one place differ by 50 m and more. */
const AGREEMENT = 10;

/** Gives every row that has latitude and longitude its x and y, and says which system they are in. */
async function project(
  { name, rows, crs: code }: Opened,
  typed: ProjectedCrs | undefined,
  context: Context,
): Promise<ProjectedCrs | undefined> {
  const globe = rows.filter(onGlobe);
  const stated = code === undefined || code === 'unknown' ? undefined : await projectedCrs(code);
  const crs = typed ?? stated;
  const unplaced = globe.filter((row) => !onGrid(row));
  const projector = crs && globe.length > 0 ? await projectorFor(crs) : undefined;
  const { latitude = 0, longitude = 0 } = globe[0] ?? {};
  if (!projector && unplaced.length > 0 && !rows.some(onGrid)) {
    throw new UsageError(
      `its positions are latitude and longitude, and ${crs ? `the projection of ${crs.code} is not built in` : 'it names no projection'}`,
      {
        where: name,
        hint: `Give @{crs} ${utmCodeAt(latitude, longitude)} for the line's UTM zone on WGS 84, or a PROJ string such as '+proj=tmerc +lon_0=${Math.round(longitude)} +ellps=WGS84'.`,
      },
    );
  }
  const both = globe.filter(onGrid).slice(0, 50);
  const misfit = median(
    both.map((row) => {
      const { x = NaN, y = NaN } = projector?.(row.latitude ?? 0, row.longitude ?? 0) ?? {};
      return Math.hypot(x - (row.x ?? 0), y - (row.y ?? 0));
    }),
  );
  if (misfit > AGREEMENT) {
    const who = typed ? `@{crs} ${typed.code ?? typed.definition}` : `its header, which gives ${stated?.code},`;
    context.warn(
      `${name}: ${who} disagrees with the records: their latitudes and longitudes fall ${Math.round(misfit)} from their eastings and northings, ` +
        `which are used as they are; ${typed ? 'check it' : 'name the true system with @{crs}'}`,
    );
    return typed;
  }
  if (typed?.code && stated && typed.code !== stated.code && Number.isNaN(misfit))
    context.warn(
      `${name}: its header gives ${stated.code}, not @{crs} ${typed.code}; eastings and northings are used as they are`,
    );
  for (const row of projector ? unplaced : []) {
    const { x = NaN, y = NaN } = projector?.(row.latitude ?? 0, row.longitude ?? 0) ?? {};
    if (!(Math.abs(x) + Math.abs(y) < 1e9))
      throw new UspError(`latitude ${row.latitude}, longitude ${row.longitude} lies outside the projection`, {
        where: `${name}:${row.line}`,
        hint: 'Check @{crs}.',
      });
    Object.assign(row, { x, y });
  }
  // A UTM zone reaches 334 km from its middle, and a survey may stray into the next.
  if (crs?.definition?.startsWith('+proj=utm') && unplaced.length > 0 && Math.abs((unplaced[0].x ?? 0) - 5e5) > 1e6)
    context.warn(
      `${name}: the line lies far outside the zone of ${crs.code ?? crs.definition}, so its distances are stretched; ${utmCodeAt(latitude, longitude)} holds it`,
    );
  if (!crs && code === 'unknown')
    context.note(`${name}: its header does not settle the coordinate system; @{crs} names it for the output's header`);
  return crs;
}

function groupRange({ name, rows, groups }: Opened, context: Context): Delivery['groups'] {
  const numbers = new Range();
  const counts = new Range();
  for (const { cable } of rows) {
    if (!cable) continue;
    numbers.add(cable.firstGroup);
    numbers.add(cable.lastGroup);
    counts.add(cable.groups);
  }
  if (numbers.empty) return undefined;
  const stated = groups?.stated ?? 0;
  if (stated > 0 && stated !== counts.max && stated !== groups?.firstShot)
    context.warn(
      `${name}: its header says ${plural(stated, 'group')} a shot, but the records have ${counts.max}; the records are believed`,
    );
  return { first: numbers.min, last: numbers.max };
}

function scaleDepths({ rows, depthUnits }: Opened, unit: LengthUnit): void {
  for (const key of ['waterDepth', 'sourceDepth'] as const) {
    const factor = METRES[depthUnits?.[key] ?? unit] / METRES[unit];
    // An echo sounder that has lost the bottom reads 0.
    for (const row of rows)
      row[key] = row[key] === 0 && key === 'waterDepth' ? undefined : row[key] && Math.abs(row[key]) * factor;
  }
}

export async function readNavigation(
  inputs: LineInputs,
  given: Maip2Parameters,
  cables: CableStore,
  context: Context,
): Promise<Delivery> {
  const typedCrs = given.crs === undefined ? undefined : await projectedCrs(given.crs);
  const read = async (key: DeliveryKey, path?: string): Promise<Opened | undefined> =>
    path === undefined ? undefined : readFile(await inputs.source(path), key, given, cables, context);
  const log = await read('shots', given.shots === FROM_HEADERS ? undefined : given.shots);
  const nav = await read('nav', given.nav);
  const choices = ['source', 'streamer', 'sourceRecords', 'line'] as const;
  const idle = choices.filter((choice) => ![log, nav].some((file) => file?.used?.includes(choice)));
  context.warnUnused(idle, 'as the table names none');
  const positions = nav ?? (log?.rows.some((row) => onGrid(row) || onGlobe(row)) ? log : undefined);
  const crs = positions ? await project(positions, typedCrs, context) : typedCrs;
  if (nav && !nav.rows.some(onGrid))
    throw new UspError('none of its shots has a position', { where: nav.name, hint: 'Check the file.' });
  const far = positions?.rows.find(({ x = 0, y = 0 }) => Math.abs(x) + Math.abs(y) > 1e9);
  if (far)
    throw new UspError(`${far.x}, ${far.y} is not a place on a map`, { where: `${positions?.name}:${far.line}` });
  // Both 0 is how a logger writes "no fix", except on a local grid that starts there.
  const local = positions?.rows.some((row) => onGrid(row) && Math.hypot(row.x ?? 0, row.y ?? 0) < 1000);
  for (const row of positions?.rows ?? []) if (!onGrid(row) && !local) row.x = undefined;

  const onMap = positions !== undefined || given.origin !== undefined;
  const unit = positions?.mapUnit ?? (onMap ? crs?.unit : undefined);
  if (unit === 'ft' && given.metric)
    throw new UsageError('its positions are in feet, but @{metric} is given', {
      where: positions?.name,
      hint: 'Leave @{metric} out, and give all lengths in feet.',
    });
  if (unit === 'm' && !given.metric) context.resolve({ metric: true });
  for (const file of [log, nav]) if (file) scaleDepths(file, unit ?? (given.metric ? 'm' : 'ft'));
  if (crs?.code) context.resolve({ crs: crs.code });
  return {
    log,
    nav,
    positions,
    cables,
    unit,
    crs: crs?.code,
    streamers: nav?.streamers,
    groups: nav && groupRange(nav, context),
  };
}
