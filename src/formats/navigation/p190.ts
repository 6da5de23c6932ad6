// UKOOA P1/90: header cards, a point record for each source, and the receiver records that follow it.
import { latin1Text } from '../../core/bytes';
import { UsageError, UspError } from '../../core/errors';
import { parseNumber, Range } from '../../core/numbers';
import { FARTHEST_GROUP, NO_VALUE, STORED_UNIT, type CableStore } from '../../geophysics/marine/navigation';
import { headerCrs, headerUnit } from './crs';
import type { NavChoice, Navigation, NavigationFormat, PositionRow } from './format';
import { chooseOne } from './rows';

interface P190 {
  /** Columns 33 on, by the code in columns 2 to 5. */
  header: ReadonlyMap<string, string>;
  rows: PositionRow[];
  /** Shot points fired by a source that was not chosen. */
  otherPoints: ReadonlySet<number>;
  /** The first shot's groups, of all streamers. */
  firstShotGroups: number;
  streamers: Navigation['streamers'];
}

// prettier-ignore
const POINT_KINDS: Readonly<Record<string, string>> = {
  S: 'source', V: 'vessel', A: 'antenna', E: 'echo sounder', T: 'tail buoy', G: 'receiver group', Q: 'bin centre',
  C: 'common midpoint', Z: 'other',
};
const POINT_RECORD = /^[SVTAGQCEZ].{18}[ \d-]{5}\d[ \d.]{9}[NS ][ \d.]{10}[EW ]/;
const BLANK = 32;
const LETTER_R = 82;
const GROUP_COLUMNS = 26;

function looksLikeP190(lines: readonly string[]): boolean {
  return lines.some((line) => /^H\d{4}/.test(line) || (POINT_RECORD.test(line) && line.length >= 46));
}

const SCALES: readonly number[] = [1000, 100, 10, 1, 0.1, 0.01, 0.001, 1e-4, 1e-5];

/** In thousandths. Infinity for a blank field, and NaN for one that is no number. It runs 25 million times on a long line. */
function thousandthsAt(bytes: Uint8Array, from: number, to: number): number {
  let at = from;
  while (at < to && bytes[at] === BLANK) at++;
  if (at >= to) return Infinity;
  const negative = bytes[at] === 45;
  if (negative || bytes[at] === 43) at++;
  const start = at;
  let value = 0;
  let point = -1;
  for (; at < to; at++) {
    const digit = bytes[at] - 48;
    if (digit >= 0 && digit <= 9) value = (value * 10 + digit) | 0;
    else if (digit === -2 && point < 0) point = at;
    else break;
  }
  if (at === start) return NaN;
  const scale = SCALES[point < 0 ? 0 : at - point - 1];
  for (; at < to; at++) if (bytes[at] !== BLANK) return NaN;
  return (negative ? -value : value) * scale;
}

/** Give it the file's lines in order, and then call `finish`. */
export class P190Reader {
  readonly #header = new Map<string, string>();
  readonly #rows: PositionRow[] = [];
  readonly #lines = new Set<string>();
  readonly #sources = new Set<string>();
  readonly #kinds = new Set<string>();
  /** Each one's group numbers. */
  readonly #streamers = new Map<string, Range>();
  #streamerGroups: Range = new Range();
  readonly #otherPoints = new Set<number>();
  #line: number = 0;
  #firstShotGroups: number = 0;
  /** The line name and shot point of the shot being read. */
  #shot?: string;
  #wanted: boolean = false;
  #source?: PositionRow;
  #otherSource: boolean = false;
  #groups: number = 0;
  #streamerCode: number = -1;
  #streamerWanted: boolean = false;
  /** What the groups are measured from, in thousandths: the source, or the first group if that comes before it. */
  #originX: number = NaN;
  #originY: number = NaN;

  constructor(
    private readonly name: string,
    private readonly choice: NavChoice,
    private readonly store: CableStore,
  ) {}

  /** Whole lines, each ended by a line feed; the last may lack it. */
  read(bytes: Uint8Array): void {
    for (let start = 0, end = 0; start < bytes.length; start = end + 1) {
      end = bytes.indexOf(10, start);
      if (end < 0) end = bytes.length;
      let last = end;
      while (last > start && bytes[last - 1] < BLANK) last--;
      this.#line++;
      if (bytes[start] === LETTER_R) this.#receivers(bytes, start, last);
      else this.#card(latin1Text(bytes, start, Math.min(last, start + 100)));
    }
  }

  finish(): P190 {
    this.#endShot();
    const { name, choice } = this;
    chooseOne(name, 'line', this.#lines, choice.line);
    if (this.#rows.length === 0 && this.#sources.size === 0) throw this.#noSources();
    chooseOne(name, 'source', this.#sources, choice.source);
    chooseOne(name, 'streamer', new Set(this.#streamers.keys()), choice.streamer);
    const streamers = [...this.#streamers]
      .filter(([, groups]) => !groups.empty)
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([id, { min, max }]) => ({ first: min, last: max, chosen: id === (choice.streamer ?? id) }));
    return {
      header: this.#header,
      rows: this.#rows,
      otherPoints: this.#otherPoints,
      firstShotGroups: this.#firstShotGroups,
      streamers,
    };
  }

  #noSources(): UspError {
    const { name: where, choice } = this;
    const wanted = choice.sourceRecords ?? 'S';
    const message = `it has no ${POINT_KINDS[wanted]} positions, which are the records that start with ${wanted}`;
    const kinds = Object.keys(POINT_KINDS).filter((kind) => this.#kinds.has(kind));
    if (kinds.length === 0) return new UspError(message, { where, hint: 'Check that the file is whole.' });
    const Refusal = choice.sourceRecords ? UsageError : UspError;
    return new Refusal(`${message}, but only ${kinds.map((kind) => `${kind} (${POINT_KINDS[kind]})`).join(', ')}`, {
      where,
      hint: `@{sourceRecords} ${kinds[0]} puts the source at those positions, with no allowance for the distance between the two.`,
    });
  }

  #fault(message: string, column: number): UspError {
    return new UspError(message, {
      where: `${this.name}:${this.#line}:${column}`,
      hint: 'A P1/90 record must keep its columns; mend or remove this line.',
    });
  }

  #card(raw: string): void {
    const text = raw.replace(/^\xef\xbb\xbf/, '');
    if (text.startsWith('H')) {
      if (!this.#header.has(text.slice(1, 5))) this.#header.set(text.slice(1, 5), text.slice(32, 80).trim());
    } else if (/^\s*($|EOF\s*$|[#!])/i.test(text)) return;
    else if (text[0] in POINT_KINDS && /\d/.test(text.slice(19, 25))) this.#point(text);
    else if (this.#header.size > 0 || this.#shot !== undefined)
      throw this.#fault(`"${text.slice(0, 25).trimEnd()}" does not start a P1/90 record`, 1);
  }

  #number(text: string, from: number, to: number, what: string): number | undefined {
    const field = text.slice(from - 1, to).trim();
    const value = parseNumber(field);
    if (value === undefined && field !== '') throw this.#fault(`${what} "${field}" is not a number`, from);
    // A line that ends inside a number has lost its last digits.
    if (field !== '' && text.length < to && !/\.\d/.test(field))
      throw this.#fault(`${what} "${field}" is cut short`, from);
    return value;
  }

  /** `ddmmss.ssN`, or `dddmmss.ssE` one column wider. */
  #angle(text: string, from: number, to: number, what: string): number | undefined {
    const field = text.slice(from - 1, to);
    if (field.trim() === '') return undefined;
    const parts = /^([ \d]{2,3})([ \d]{2})([ \d]{2}\.[ \d]{2})([NSEW])$/i.exec(field);
    const decimal = /^ *(\d+\.\d+) *([NSEW])$/i.exec(field);
    const sign = /[SW]$/i.test(field) ? -1 : 1;
    const [degrees, minutes, seconds] = (parts?.slice(1, 4) ?? []).map((part) => Number(part.replaceAll(' ', '0')));
    if (minutes < 60 && seconds <= 60) return sign * (degrees + minutes / 60 + seconds / 3600);
    if (decimal && !parts) return sign * Number(decimal[1]);
    throw this.#fault(`${what} "${field.trim()}" is not degrees, minutes, seconds and a letter`, from);
  }

  #point(text: string): void {
    const line = text.slice(1, 13).trim();
    const shot = line + text.slice(19, 25);
    const isSource = text[0] === (this.choice.sourceRecords ?? 'S');
    // A point that is shot again has a second source record after the first one's receivers.
    const again = isSource && this.#source !== undefined && this.#groups > 0;
    if (shot !== this.#shot || again) this.#endShot();
    this.#shot = shot;
    this.#lines.add(line);
    const [firstLine] = this.#lines;
    this.#wanted = line.toLowerCase() === (this.choice.line ?? firstLine).toLowerCase();
    if (this.#wanted) this.#kinds.add(text[0]);
    if (!isSource || !this.#wanted) return;

    const point = this.#number(text, 20, 25, 'shot point') ?? 0;
    // Some contractors write 0 for a shot that was not fired in the usual way.
    const id = text[17] === '0' ? '' : text[17].trim();
    if (id !== '') this.#sources.add(id);
    if (id !== '' && id !== (this.choice.source ?? id)) {
      this.#otherSource = true;
      this.#otherPoints.add(point);
      return;
    }
    if (this.#source) this.#endShot(shot);
    const x = this.#number(text, 47, 55, 'easting');
    const y = this.#number(text, 56, 64, 'northing');
    const source: PositionRow = {
      line: this.#line,
      point,
      x,
      y,
      latitude: this.#angle(text, 26, 35, 'latitude'),
      longitude: this.#angle(text, 36, 46, 'longitude'),
      waterDepth: this.#number(text, 65, 70, 'water depth'),
    };
    this.#source = source;
    this.#rows.push(source);
    if (this.#groups > 0 || x === undefined || y === undefined) return;
    this.#originX = Math.round(x * STORED_UNIT);
    this.#originY = Math.round(y * STORED_UNIT);
  }

  #receivers(bytes: Uint8Array, start: number, end: number): void {
    if (this.#shot === undefined) {
      if (this.#header.size === 0) return;
      throw this.#fault('a receiver record comes before any shot', 1);
    }
    if (!this.#wanted || (this.#otherSource && !this.#source)) return;
    const streamer = start + 79 < end ? bytes[start + 79] : BLANK;
    if (streamer !== this.#streamerCode) this.#changeStreamer(streamer);
    for (let at = start + 1; at < end && at < start + 79; at += GROUP_COLUMNS) {
      const group = thousandthsAt(bytes, at, Math.min(end, at + 4)) / STORED_UNIT;
      const x = thousandthsAt(bytes, at + 4, Math.min(end, at + 13));
      const y = thousandthsAt(bytes, at + 13, Math.min(end, at + 22));
      if ((x === Infinity && y === Infinity) || (x === 0 && y === 0 && !(group > 0 && Math.abs(this.#originX) < 1e8)))
        continue;
      const depth = thousandthsAt(bytes, at + 22, Math.min(end, at + 26));
      if (!Number.isFinite(x + y) || at + 22 > end || !Number.isInteger(group) || group < 0 || Number.isNaN(depth))
        throw this.#fault(
          `"${latin1Text(bytes, at, Math.min(end, at + 26))}" is not a group's number, easting, northing and depth`,
          at - start + 1,
        );
      this.#groups++;
      this.#streamerGroups.add(group);
      if (!this.#streamerWanted) continue;
      if (Number.isNaN(this.#originX)) {
        this.#originX = x;
        this.#originY = y;
      }
      const east = Math.round(x - this.#originX);
      const north = Math.round(y - this.#originY);
      if (Math.abs(east) + Math.abs(north) > FARTHEST_GROUP * STORED_UNIT)
        throw this.#fault(`group ${group} lies more than ${FARTHEST_GROUP} from its source`, at - start + 5);
      if (!this.store.add(group, east, north, depth === Infinity ? NO_VALUE : Math.abs(depth)))
        throw this.#fault(`the shot has group ${group} twice`, at - start + 1);
    }
  }

  #changeStreamer(code: number): void {
    const id = String.fromCharCode(code).trim();
    this.#streamerGroups = this.#streamers.get(id) ?? new Range();
    if (id !== '') this.#streamers.set(id, this.#streamerGroups);
    const [first] = this.#streamers.keys();
    this.#streamerCode = code;
    this.#streamerWanted = id === '' || id === (this.choice.streamer ?? first);
  }

  #endShot(next?: string): void {
    const cable = this.store.finish({ x: this.#originX / STORED_UNIT, y: this.#originY / STORED_UNIT });
    if (this.#source) this.#source.cable = cable;
    this.#firstShotGroups ||= this.#groups;
    this.#shot = next;
    this.#source = undefined;
    this.#otherSource = false;
    this.#groups = 0;
    this.#originX = NaN;
    this.#originY = NaN;
  }
}

function navigationOf({ header, rows, otherPoints, firstShotGroups, streamers }: P190): Navigation {
  const depthUnit = headerUnit(header.get('2001'));
  const onGlobe = rows.find(({ latitude, longitude }) => latitude !== undefined && (latitude || longitude));
  return {
    rows,
    otherPoints,
    used: ['line', 'source', 'streamer', 'sourceRecords'],
    streamers,
    mapUnit: headerUnit(header.get('2000')),
    depthUnits: { waterDepth: depthUnit, sourceDepth: depthUnit },
    crs: headerCrs(header, onGlobe?.latitude)?.code ?? 'unknown',
    groups: { stated: parseInt(header.get('1100') ?? '', 10), firstShot: firstShotGroups },
  };
}

export const p190Format: NavigationFormat = {
  name: 'p190',
  describe: 'P1/90 navigation',
  detect: (head) => (looksLikeP190(head) ? 0.9 : 0),
  async read(file, request) {
    const reader = new P190Reader(file.name, request, request.cables);
    for await (const piece of file.pieces()) reader.read(piece);
    return navigationOf(reader.finish());
  },
};
