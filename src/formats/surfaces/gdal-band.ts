// What GDAL records of a band, in a tag of the TIFF or in an .aux.xml file beside it.
import { defined } from '../../core/numbers';
import type { SurfaceFacts, SurfaceFile } from '../../core/surface';
import { decodeText } from '../../core/text-encoding';
import { verticalUnitIn } from '../table/names';
import { lengthUnitIn } from './meaning';

export interface BandFacts {
  noData?: number;
  scale?: number;
  offset?: number;
  unit?: string;
  /** GDAL's: x, its steps across and down, and the same for y, from the first pixel's corner. */
  transform?: number[];
  /** Well-known text. */
  system?: string;
}

/** What it says comes before the TIFF's own tags, as in GDAL. */
export async function sidecarFacts(file: SurfaceFile): Promise<BandFacts> {
  const sidecar = await file.beside?.('.aux.xml');
  if (!sidecar) return {};
  const xml = decodeText(await sidecar.bytes());
  const band = /<PAMRasterBand band="1"[^]*?<\/PAMRasterBand>/.exec(xml)?.[0] ?? '';
  const text = (within: string, tag: string): string | undefined =>
    new RegExp(`<${tag}(?: [^>]*)?>([^<]+)<`).exec(within)?.[1].trim();
  const [noData, scale, offset] = ['NoDataValue', 'Scale', 'Offset']
    .map((tag) => text(band, tag))
    .map((each) => (each ? Number(each) : undefined));
  const transform = text(xml, 'GeoTransform')?.split(',').map(Number);
  return defined({ noData, scale, offset, unit: text(band, 'UnitType'), transform, system: text(xml, 'SRS') });
}

/** The code of the whole system ends its well-known text. */
export const epsgCodeOfWkt = (text: string): number =>
  Number(/"EPSG", ?"?(\d+)"?\]\]$/.exec(text.replaceAll('&quot;', '"'))?.[1]);

/** What a band's unit says of its values, and the factor that brings them to ms, m or ft. */
export function factsOfUnit(unit: string = ''): [SurfaceFacts, number] {
  const [, length] = /^(m|ft|km)\/s(ec)?$/i.exec(unit) ?? [];
  if (length) return [{ attribute: { name: 'Velocity', unit: `${length.toLowerCase()}/s` } }, 1];
  const { domain, timeUnit, kilo, lengthUnit } = verticalUnitIn(unit.replace(/^kilomet\w+/i, 'km')) ?? {};
  if (domain === 'time') return [{ domain, unit: 'ms' }, timeUnit === 's' ? 1000 : 1];
  const stated = lengthUnit ?? (unit.includes('/') ? undefined : lengthUnitIn(unit));
  return [stated ? { domain: 'depth', unit: stated } : {}, kilo ? 1000 : 1];
}
