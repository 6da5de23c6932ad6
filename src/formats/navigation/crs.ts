// A coordinate reference system, from a P1/90 header or by name, and latitude and longitude into it.
import { inflateSync } from 'fflate';
import type { LengthUnit } from '../../core/axis';
import { latin1Bytes, latin1Text } from '../../core/bytes';
import { epsgCodeIn } from '../../core/description';
import { UsageError } from '../../core/errors';
import type { MapPoint } from '../../geophysics/marine/smooth-line';

interface UtmFamily {
  datum: RegExp;
  south?: boolean;
  /** A zone's EPSG code is this plus its number. */
  base: number;
  zones: readonly [first: number, last: number];
}

// prettier-ignore
const UTM_FAMILIES: readonly UtmFamily[] = [
  { datum: /^WGS\W*(19)?84/,                 base: 32600, zones: [1, 60] },
  { datum: /^WGS\W*(19)?84/,                 base: 32700, zones: [1, 60], south: true },
  { datum: /^WGS\W*(19)?72[\W_]*T?BE(?!SS)/, base: 32400, zones: [1, 60] },
  { datum: /^WGS\W*(19)?72[\W_]*T?BE(?!SS)/, base: 32500, zones: [1, 60], south: true },
  { datum: /^WGS\W*(19)?72/,                 base: 32200, zones: [1, 60] },
  { datum: /^WGS\W*(19)?72/,                 base: 32300, zones: [1, 60], south: true },
  { datum: /^(ED\W*(19)?50|EUROPEAN\D*(19)?50)/, base: 23000, zones: [28, 38] },
  { datum: /^(ETRS\W*(19)?89|EUREF\W*89)/,   base: 25800, zones: [28, 37] },
  { datum: /^NAD\W*(19)?27/,                 base: 26700, zones: [1, 22] },
  { datum: /^NAD\W*(19)?83/,                 base: 26900, zones: [1, 23] },
  { datum: /^GDA\W*(19)?94/,                 base: 28300, zones: [48, 58], south: true },
  { datum: /^GDA\W*2020/,                    base: 7800,  zones: [46, 59], south: true },
];

/** After one of those names, these make it another datum, whose zones have codes of their own. */
const OTHER_DATUM = /^[\W_]*(CSRS|HARN|HPGN|NSRS|CORS|FBN|[PM]A(11|CP|RP)|20[01]\d|76\b|CGQ|ED\W*77|MICH|TRANSIT)/;

export interface Crs {
  /** As `EPSG:32619`; absent for a PROJ string. */
  code?: string;
  /** For proj4; absent for a code that the table lacks, which is then only a label. */
  definition?: string;
  unit?: LengthUnit | 'degrees';
}

let epsgTable: string | undefined;

function unitOf(definition: string): Crs['unit'] {
  if (/\+proj=(longlat|latlong)/.test(definition)) return 'degrees';
  // Older feet, such as Clarke's, are given by their length.
  if (/\+units=(us-)?ft|\+to_meter=0?\.304/.test(definition)) return 'ft';
  return /\+to_meter=(?!1(\.0000\d*)?(\s|$))|\+units=(?!m\b)/.test(definition) ? undefined : 'm';
}

/** From an EPSG code or a PROJ string. */
export async function crsNamed(typed: string): Promise<Crs> {
  if (/\+proj=/.test(typed)) return { definition: typed, unit: unitOf(typed) };
  const code = epsgCodeIn(typed);
  if (!code)
    throw new UsageError(`@{crs} "${typed}" is neither an EPSG code nor a PROJ string`, {
      hint: "Write it as EPSG:32631, or as '+proj=utm +zone=31 +ellps=WGS84'.",
    });
  epsgTable ??= latin1Text(inflateSync(latin1Bytes(atob((await import('#epsg')).epsg))));
  const definition = new RegExp(`\n${code} (.*)`).exec(epsgTable)?.[1];
  return { code: `EPSG:${code}`, definition, unit: definition === undefined ? undefined : unitOf(definition) };
}

export type ProjectedCrs = Crs & { unit?: LengthUnit };

/** For a program that measures distances. */
export async function projectedCrs(typed: string): Promise<ProjectedCrs> {
  const { unit, ...crs } = await crsNamed(typed);
  if (unit !== 'degrees') return { ...crs, unit };
  throw new UsageError(`@{crs} ${typed} is latitude and longitude, in which distances cannot be measured`, {
    hint: 'Name the projection that the output is to be in, such as EPSG:32631 for UTM zone 31 north.',
  });
}

/** The code of the WGS 84 UTM zone that holds a place. */
export const utmCodeAt = (latitude: number, longitude: number): string =>
  `EPSG:${(latitude < 0 ? 32701 : 32601) + Math.floor(((longitude + 540) % 360) / 6)}`;

/** H2000 and H2001: a code, a name, and the unit in metres. */
export function headerUnit(text: string = ''): LengthUnit | undefined {
  if (/F(EE|OO)?T|0?\.3048/i.test(text)) return 'ft';
  return /MET(RE|ER)|^1\b/i.test(text) ? 'm' : undefined;
}

/** Undefined unless datum, projection, zone and hemisphere are all plain. `latitude` is that of a record. */
export function headerCrs(header: ReadonlyMap<string, string>, latitude?: number): Pick<Crs, 'code'> | undefined {
  const text = (code: string): string => header.get(code)?.toUpperCase() ?? '';
  const projection = text('1800');
  if (!/U\.?T\.?M|UNIVERSAL TRANS/.test(projection) || headerUnit(text('2000')) === 'ft') return undefined;
  const [, number, letter] =
    /(?<!\d)(\d{1,2})(?!\d) ?([C-X]\b)?/.exec(text('1900') || projection.replace(/^\d+/, '')) ?? [];
  const words = `${text('1900')} ${projection}`;
  // A lone S may mean south, or the band of latitude from 32 to 40 degrees north.
  const byLetter = letter === undefined || letter === 'S' ? undefined : letter < 'N';
  const byLatitude = latitude === undefined ? undefined : latitude < 0;
  const south = /SOUTH/.test(words)
    ? true
    : /NORTH/.test(words)
      ? false
      : (byLetter ?? byLatitude ?? (/^0*2\b/.test(projection) || undefined));
  // The datum's name comes first, and its ellipsoid's may be WGS 84 as well.
  const datum = (text('1500') || text('1400')).slice(0, 24);
  const zone = Number(number);
  const family = UTM_FAMILIES.find((each) => each.datum.test(datum) && Boolean(each.south) === south);
  if (!family || OTHER_DATUM.test(datum.replace(family.datum, ''))) return undefined;
  return zone >= family.zones[0] && zone <= family.zones[1] ? { code: `EPSG:${family.base + zone}` } : undefined;
}

export type Projector = (latitude: number, longitude: number) => MapPoint;

/** The datum changes only if a PROJ string says how. Undefined for a code whose projection is not known here. */
export async function projectorFor({ code, definition }: Crs): Promise<Projector | undefined> {
  if (definition === undefined) return undefined;
  const { default: proj4 } = await import('proj4');
  try {
    const converter = proj4(definition);
    converter.forward([0, 0]);
    return (latitude, longitude) => {
      const [x, y] = converter.forward([longitude > 180 ? longitude - 360 : longitude, latitude]);
      return { x, y };
    };
  } catch (cause) {
    // proj4 lacks a few of the table's projections.
    if (code) return undefined;
    throw new UsageError(`@{crs} "${definition}" is not a projection that proj4 knows`, {
      cause,
      hint: 'Check its +proj and its other terms.',
    });
  }
}
