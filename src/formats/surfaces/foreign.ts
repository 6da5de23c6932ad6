// Formats of maps that usp knows by name alone. GDAL converts them.
import { latin1Text } from '../../core/bytes';
import type { Probe } from '../../core/codec';
import { UsageError, UspError } from '../../core/errors';

// prettier-ignore
const FOREIGN: readonly [name: string, extensions: string, start?: RegExp][] = [
  ['netCDF',            'nc netcdf cdf',  /^CDF[\x01\x02\x05]/], // eslint-disable-line no-control-regex
  ['netCDF-4 or HDF5',  'h5 hdf hdf5',    /^\x89HDF\r\n/],
  ['Surfer or GMT grid', 'grd',           /^(DSAA\s|DSBB|DSRB)/],
  ['ESRI ASCII grid',   'asc',            /^\s*ncols\s+\d+\s+nrows\s/i],
  ['ESRI shapefile',    'shp',            /^\0\0'\n\0{20}[^]{4}\xe8\x03/], // eslint-disable-line no-control-regex
  ['GeoPackage',        'gpkg',           /^SQLite format 3\0/],
  ['Geosoft GXF',       'gxf'],
  ['ERDAS Imagine',     'img',            /^EHFA_HEADER_TAG/],
  ['ER Mapper',         'ers',            /^DatasetHeader Begin/],
  ['KML',               'kml kmz',        /^<\?xml[^]*<kml\b/],
  ['AutoCAD DXF',       'dxf',            /^\s*0\s+SECTION\s+2\s/],
  ['CPS-3',             'cps cps3',       /^FSASCI\s/],
  ['GOCAD surface',     'tsurf',          /^GOCAD TSurf/],
];

const NOT_IN_GDAL = ['CPS-3', 'GOCAD surface'];

/** Stops at an input in one of these formats. */
export async function refuseForeignInput(probe: Probe, where: string): Promise<void> {
  const start = latin1Text(await probe.read(0, 512));
  const [name] = FOREIGN.find(([, , pattern]) => pattern?.test(start)) ?? [];
  if (!name) return;
  throw new UspError(`its format is ${name}, which usp does not read`, {
    where,
    hint: NOT_IN_GDAL.includes(name)
      ? 'Export it as ZMAP+, IRAP or points, or as any grid that GDAL can turn into GeoTIFF.'
      : 'Convert it with GDAL: gdal_translate makes a GeoTIFF of a grid, and ogr2ogr a CSV table of points.',
  });
}

// prettier-ignore
const FOREIGN_TEXT: readonly [mark: RegExp, what: string, hint: string][] = [
  [/^#(POINTS|ROWS)[ \t\r]*\n[ \t]*\d+[ \t\r]*$/m,
    'its format is Geosoft GXF, which usp does not read',
    'Convert it with GDAL: gdal_translate makes a GeoTIFF of it.'],
  [/^PROFILE .{1,80} TYPE +\d/m,
    "its format is GeoQuest's IESX card image, which usp does not read",
    'Export the horizon as Charisma lines, ZMAP+, IRAP or points.'],
  [/^[ \t]*~V.*\s+(#.*\s+){0,9}VERS *\./im,
    'it is a well log in LAS, which usp does not read',
    'Export the curves that you need as a table.'],
  [/^H0[01]\d\d.*\r?\nH[012]\d{3}|^[SVGQATCZE].{24}[ \d]{6}\.\d\d[NS][ \d]{7}\.\d\d[EW]/m,
    'it is navigation in UKOOA P1/90, and no surface, picks or traces',
    'usp maip2 reads it, as --nav.'],
];

/** Stops at text whose rows of numbers would otherwise pass for a table. `head` is its start. */
export function refuseForeignText(head: string, where: string): void {
  const [, what, hint] = FOREIGN_TEXT.find(([mark]) => mark.test(head)) ?? [];
  if (what) throw new UspError(what, { where, hint });
}

/** Stops at an output whose extension, or format, names one of them. */
export function refuseForeignOutput(typed: string): void {
  const wanted = typed.toLowerCase().replace(/^\./, '');
  const [name] = FOREIGN.find(([, extensions]) => extensions.split(' ').includes(wanted)) ?? [];
  if (!name) return;
  throw new UsageError(`usp does not write ${name} (${typed})`, {
    hint: 'Write a .tif grid or .geojson contours, and convert that with GDAL (gdal_translate or ogr2ogr).',
  });
}
