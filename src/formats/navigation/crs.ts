// The coordinate reference system of navigation: from a P1/90 header or by name, and latitude and longitude into it.
import type { LengthUnit } from '../../core/axis';
import { epsgCodeIn } from '../../core/description';
import { UsageError } from '../../core/errors';
import type { MapPoint } from '../../geophysics/marine/smooth-line';

interface UtmFamily {
  datum: RegExp;
  ellipsoid: string;
  south?: boolean;
  /** A zone's EPSG code is this plus its number. */
  base: number;
  zones: readonly [first: number, last: number];
}

// prettier-ignore
const UTM_FAMILIES: readonly UtmFamily[] = [
  { datum: /WGS\W*(19)?84/,               ellipsoid: 'WGS84',  base: 32600, zones: [1, 60] },
  { datum: /WGS\W*(19)?84/,               ellipsoid: 'WGS84',  base: 32700, zones: [1, 60], south: true },
  { datum: /WGS\W*(19)?72/,               ellipsoid: 'WGS72',  base: 32200, zones: [1, 60] },
  { datum: /WGS\W*(19)?72/,               ellipsoid: 'WGS72',  base: 32300, zones: [1, 60], south: true },
  { datum: /ED\W*(19)?50|EUROPEAN\D*50/,  ellipsoid: 'intl',   base: 23000, zones: [28, 38] },
  { datum: /ETRS\W*(19)?89|EUREF\W*89/,   ellipsoid: 'GRS80',  base: 25800, zones: [28, 37] },
  { datum: /NAD\W*(19)?27/,               ellipsoid: 'clrk66', base: 26700, zones: [1, 22] },
  { datum: /NAD\W*(19)?83/,               ellipsoid: 'GRS80',  base: 26900, zones: [1, 23] },
  { datum: /GDA\W*(19)?94/,               ellipsoid: 'GRS80',  base: 28300, zones: [48, 58], south: true },
  { datum: /GDA\W*2020/,                  ellipsoid: 'GRS80',  base: 7800,  zones: [46, 59], south: true },
];

export interface Crs {
  /** As `EPSG:32619`; absent for a PROJ string. */
  code?: string;
  /** For proj4; absent for a code that is only a label here. */
  definition?: string;
  unit?: LengthUnit;
}

function crsOfCode(code: number): Crs {
  const family = UTM_FAMILIES.find(({ base, zones }) => code - base >= zones[0] && code - base <= zones[1]);
  if (!family) return { code: `EPSG:${code}` };
  const definition = `+proj=utm +zone=${code - family.base}${family.south ? ' +south' : ''} +ellps=${family.ellipsoid} +units=m`;
  return { code: `EPSG:${code}`, definition, unit: 'm' };
}

export function crsNamed(typed: string): Crs {
  const code = epsgCodeIn(typed) ?? 0;
  if ([4326, 4269, 4267, 4258, 4230, 4283, 4322].includes(code) || /\+proj=(longlat|latlong)/.test(typed))
    throw new UsageError(`@{crs} ${typed} is latitude and longitude, in which distances cannot be measured`, {
      hint: 'Name the projection that the line is to be in, such as EPSG:32631 for UTM zone 31 north.',
    });
  if (code) return crsOfCode(code);
  if (/\+proj=/.test(typed))
    return {
      definition: typed,
      unit: /\+units=(us-)?ft/.test(typed) ? 'ft' : /\+to_meter/.test(typed) ? undefined : 'm',
    };
  throw new UsageError(`@{crs} "${typed}" is neither an EPSG code nor a PROJ string`, {
    hint: "Write it as EPSG:32631, or as '+proj=utm +zone=31 +ellps=WGS84'.",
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
export function headerCrs(header: ReadonlyMap<string, string>, latitude?: number): Crs | undefined {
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
  const family = UTM_FAMILIES.find((each) => datum.search(each.datum) === 0 && Boolean(each.south) === south);
  return family && zone >= family.zones[0] && zone <= family.zones[1] ? crsOfCode(family.base + zone) : undefined;
}

export type Projector = (latitude: number, longitude: number) => MapPoint;

/** The datum changes only if a PROJ string says how. Undefined for a code whose projection is not known here. */
export async function projectorFor({ definition }: Crs): Promise<Projector | undefined> {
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
    throw new UsageError(`@{crs} "${definition}" is not a projection that proj4 knows`, {
      cause,
      hint: 'Check its +proj and its other terms.',
    });
  }
}
