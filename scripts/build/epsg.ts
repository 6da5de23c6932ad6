// The part of epsg-index that usp needs, which packs to about a hundredth of the package.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { deflateRawSync } from 'node:zlib';
import { bundledFiles } from './bundle';

const FOLDER = 'node_modules/epsg-index';

/** usp changes no datum, so a datum stands only for its ellipsoid. */
const onOwnDatum = (definition: string): string =>
  definition
    .replace(/ \+(towgs84|nadgrids|geoidgrids|geoid_crs|vunits|vto_meter|no_defs|type)\S*/g, '')
    .replace('+datum=WGS84', '+ellps=WGS84')
    .replace('+datum=NAD83', '+ellps=GRS80')
    .replace('+datum=NAD27', '+ellps=clrk66');

export function packedEpsg(): string {
  bundledFiles.add(`${FOLDER}/all.json`);
  const { version } = JSON.parse(readFileSync(`${FOLDER}/package.json`, 'utf8')) as { version: string };
  const packed = `.build/epsg-${version}.deflate`;
  if (!existsSync(packed)) {
    const systems = JSON.parse(readFileSync(`${FOLDER}/all.json`, 'utf8')) as Record<string, { proj4: string | null }>;
    const lines = Object.entries(systems).map(([code, { proj4 }]) =>
      proj4 && /^\+proj=(?!geocent)/.test(proj4) ? `\n${code} ${onOwnDatum(proj4)}` : '',
    );
    writeFileSync(packed, deflateRawSync(lines.join(''), { level: 9 }));
  }
  return readFileSync(packed, 'base64');
}
