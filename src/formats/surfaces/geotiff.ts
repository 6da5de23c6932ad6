// GeoTIFF, through geotiff.js: one band, with the grid's rotation, its no-data value and its coordinate system.
import type { GeoTIFF, GeoTIFFImage } from 'geotiff';
import { UsageError, UspError } from '../../core/errors';
import { viewOf } from '../../core/fields';
import type { Messages } from '../../core/host';
import { defined, significant } from '../../core/numbers';
import type { Surface, SurfaceFile, SurfaceFormat } from '../../core/surface';
import {
  eastward,
  nodeAt,
  rasterGrid,
  rasterOf,
  squaredAt,
  withRowsReversed,
  type Raster,
  type RasterShape,
} from '../../geophysics/horizons/raster';
import { crsNamed } from '../navigation/crs';
import { epsgCodeOfWkt, factsOfUnit, sidecarFacts, type BandFacts } from './gdal-band';
import { factsIn, meaningOf } from './meaning';
import { DAMAGED_HINT, HUGE_NULL, valuesFor } from './text';
import { bytesPerValue, numbersOf, readBand } from './tiff-band';

/** A 32-bit float holds it exactly, so that every reader's comparison finds it. */
const NO_DATA = -9999999;
const PIXEL_IS_AREA = 1;
const PIXEL_IS_POINT = 2;
const PROJECTED = 1;
const GEOGRAPHIC = 2;
const USER_DEFINED = 32767;
/** NewSubfileType of a mask at full resolution. */
const MASK = 4;
/** By VerticalUnitsGeoKey. */
const VERTICAL_UNITS: Readonly<Record<number, string>> = { 9001: 'm', 9002: 'ft', 9003: 'ft' };
/** Overviews and their masks come to no more than this. */
const MOST_IMAGES = 64;

async function shapeOf(image: GeoTIFFImage, { transform }: BandFacts, file: SurfaceFile): Promise<RasterShape> {
  const size = { columns: image.getWidth(), rows: image.getHeight() };
  if (transform) {
    const [x, xAcross, xDown, y, yAcross, yDown] = transform;
    const corner: RasterShape = { ...size, origin: [x, y], across: [xAcross, yAcross], up: [xDown, yDown] };
    return { ...corner, origin: nodeAt(corner, 0.5, 0.5) };
  }
  const matrix = await numbersOf(image, 'ModelTransformation');
  const [column, row, , x, y] = await numbersOf(image, 'ModelTiepoint');
  const [dx, dy] = await numbersOf(image, 'ModelPixelScale');
  if (matrix.length === 0 && (x === undefined || dx === undefined)) {
    throw new UspError('it is a TIFF without a place on the ground', {
      where: file.name,
      hint: 'Give it one with gdal_translate or gdalwarp, from GDAL.',
    });
  }
  const corner: RasterShape =
    matrix.length > 0
      ? { ...size, origin: [matrix[3], matrix[7]], across: [matrix[0], matrix[4]], up: [matrix[1], matrix[5]] }
      : { ...size, origin: [x - column * dx, y + row * dy], across: [dx, 0], up: [0, -dy] };
  const half = image.getGeoKeys()?.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0 : 0.5;
  return { ...corner, origin: nodeAt(corner, half, half) };
}

async function openTiff(file: SurfaceFile): Promise<GeoTIFF> {
  const { fromArrayBuffer } = await import('geotiff');
  return fromArrayBuffer(new Uint8Array(await file.bytes()).buffer);
}

const hasAlpha = async (image: GeoTIFFImage): Promise<boolean> =>
  image.getSamplesPerPixel() === 2 && (await numbersOf(image, 'ExtraSamples'))[0] > 0;

/** 0 where there is no value. GDAL keeps it as an alpha band, as a further image, or in a .msk file. */
async function maskOf(tiff: GeoTIFF, image: GeoTIFFImage, file: SurfaceFile): Promise<ArrayLike<number> | undefined> {
  if (await hasAlpha(image)) return readBand(image, 1, 0, file);
  const fits = (mask: GeoTIFFImage): boolean =>
    mask.getWidth() === image.getWidth() && mask.getHeight() === image.getHeight();
  for (let nth = 1, last = image; nth < MOST_IMAGES && last.fileDirectory.nextIFDByteOffset; nth++) {
    last = await tiff.getImage(nth);
    if ((await numbersOf(last, 'NewSubfileType'))[0] === MASK && fits(last)) return readBand(last, 0, 0, file);
  }
  const sidecar = await file.beside?.('.msk');
  const mask = sidecar && (await (await openTiff(sidecar)).getImage());
  return mask && fits(mask) ? readBand(mask, 0, 0, sidecar) : undefined;
}

async function bandFacts(image: GeoTIFFImage, file: SurfaceFile): Promise<BandFacts> {
  const band = (await image.getGDALMetadata(0)) ?? {};
  return {
    noData: image.getGDALNoData() ?? undefined,
    scale: Number(band.SCALE ?? 1),
    offset: Number(band.OFFSET ?? 0),
    unit: (band.UNITTYPE as string | undefined) ?? VERTICAL_UNITS[Number(image.getGeoKeys()?.VerticalUnitsGeoKey)],
    ...(await sidecarFacts(file)),
  };
}

function systemOf(image: GeoTIFFImage, { system }: BandFacts): { crs?: string; geographic: boolean } {
  const keys = image.getGeoKeys() ?? {};
  const geographic = system ? system.startsWith('GEOG') : keys.GTModelTypeGeoKey === GEOGRAPHIC;
  const code = system
    ? epsgCodeOfWkt(system)
    : Number(geographic ? keys.GeographicTypeGeoKey : keys.ProjectedCSTypeGeoKey);
  return { crs: code >= 1024 && code < USER_DEFINED ? `EPSG:${code}` : undefined, geographic };
}

async function readImage(file: SurfaceFile): Promise<Surface> {
  const tiff = await openTiff(file);
  const image = await tiff.getImage();
  if (image.getSamplesPerPixel() !== 1 && !(await hasAlpha(image)))
    throw new UspError(`it has ${image.getSamplesPerPixel()} bands, and a surface has one`, {
      where: file.name,
      hint: 'Take one out with gdal_translate -b 1, from GDAL.',
    });
  const band = await bandFacts(image, file);
  const shape = await shapeOf(image, band, file);
  const values = valuesFor(shape, file, await bytesPerValue(image));
  const stored = await readBand(image, 0, band.noData ?? 0, file);
  const mask = await maskOf(tiff, image, file);
  const [ofUnit, factor] = factsOfUnit(band.unit);
  const { scale = 1, offset = 0 } = band;
  const noData = Math.fround(band.noData ?? NaN);
  for (let at = 0; at < values.length; at++) {
    const none = Math.fround(stored[at]) === noData || Math.abs(stored[at]) > HUGE_NULL || mask?.[at] === 0;
    values[at] = none ? NaN : factor * (stored[at] * scale + offset);
  }

  const { crs, geographic } = systemOf(image, band);
  const description =
    image.fileDirectory.hasTag('ImageDescription') && (await image.fileDirectory.loadValue('ImageDescription'));
  const described = factsIn(/^values: ([^\0]*)/.exec(String(description))?.[1] ?? '');
  return defined({
    grid: defined({ ...rasterGrid(shape), crs }),
    values,
    unnumbered: true,
    groundUnit: geographic ? 'degrees' : undefined,
    multipliedBy: factor === 1 ? undefined : factor,
    ...(Object.keys(ofUnit).length > 0 ? ofUnit : described),
  });
}

async function read(file: SurfaceFile): Promise<Surface> {
  try {
    return await readImage(file);
  } catch (cause) {
    if (cause instanceof UspError) throw cause;
    const why = cause instanceof Error ? cause.message : String(cause);
    throw new UspError(`it cannot be read as a GeoTIFF (${why.slice(0, 80)})`, {
      where: file.name,
      hint: DAMAGED_HINT,
      cause,
    });
  }
}

/** For a code that the table lacks, degrees are told from metres by the coordinates. */
async function systemKeys({ grid: { crs }, groundUnit }: Surface, { origin, across }: Raster): Promise<object> {
  // Without either key geotiff.js would claim WGS 84.
  if (!crs) return { ProjectedCSTypeGeoKey: undefined };
  const code = Number(crs.replace(/^EPSG:/i, ''));
  if (!(code < USER_DEFINED))
    throw new UsageError(`GeoTIFF has no room for the code of ${crs}`, {
      hint: 'Leave out @{crs}, and set it with gdal_edit.',
    });
  const { definition, unit } = await crsNamed(crs);
  const onGlobe = Math.abs(origin[0]) <= 360 && Math.abs(origin[1]) <= 90;
  const geographic = definition
    ? unit === 'degrees'
    : groundUnit === 'degrees' || (onGlobe && Math.hypot(...across) < 1);
  if (geographic ? !onGlobe : groundUnit === 'degrees')
    throw new UsageError(
      `${crs} is ${geographic ? "in degrees, but the map's coordinates are not" : "projected, but the map's coordinates are degrees"}`,
      {
        hint: '@{crs} names the system that the coordinates are in already; gdalwarp changes it.',
      },
    );
  return geographic
    ? { GTModelTypeGeoKey: GEOGRAPHIC, GeographicTypeGeoKey: code }
    : { GTModelTypeGeoKey: PROJECTED, ProjectedCSTypeGeoKey: code };
}

async function* write(surface: Surface, messages: Messages): AsyncGenerator<Uint8Array> {
  const own = eastward(rasterOf(surface));
  const northUp = squaredAt(own, 0);
  const raster = withRowsReversed(northUp ?? own);
  const { columns, rows, valueAt } = raster;
  // The fit leaves noise in the last digits, which would put the outermost traces just off the grid.
  const [x, y] = nodeAt(raster, -0.5, -0.5).map((coordinate) => significant(coordinate, 12));
  const [xAcross, yAcross, xDown, yDown] = [...raster.across, ...raster.up].map((step) => significant(step, 9));
  const tags = {
    width: columns,
    height: rows,
    BitsPerSample: [32],
    SampleFormat: [3],
    SamplesPerPixel: [1],
    StripByteCounts: [4 * columns * rows],
    ExtraSamples: [],
    GDAL_NODATA: String(NO_DATA),
    ImageDescription: `values: ${meaningOf(surface)}`,
    // GDAL takes any key at all for a coordinate system, and pixels are areas by default.
    ...(surface.grid.crs && { GTRasterTypeGeoKey: PIXEL_IS_AREA }),
    ...(await systemKeys(surface, raster)),
    ...(northUp
      ? { ModelPixelScale: [xAcross, -yDown, 0], ModelTiepoint: [0, 0, 0, x, y, 0] }
      : { ModelTransformation: [xAcross, xDown, 0, x, yAcross, yDown, 0, y, 0, 0, 0, 0, 0, 0, 0, 1] }),
  };
  if (!surface.grid.crs) messages.note('the GeoTIFF names no coordinate system; @{crs} gives it one');
  // geotiff.js makes a buffer for every value that it writes. It is given one value, and the rows follow its header.
  const { writeArrayBuffer } = await import('geotiff');
  yield new Uint8Array(
    await writeArrayBuffer(Float32Array.of(0), tags as Parameters<typeof writeArrayBuffer>[1]),
  ).subarray(0, -4);
  for (let row = 0; row < rows; row++) {
    const bytes = new Uint8Array(4 * columns);
    const view = viewOf(bytes);
    for (let column = 0; column < columns; column++) {
      const value = valueAt(column, row);
      view.setFloat32(4 * column, Number.isNaN(value) ? NO_DATA : value);
    }
    yield bytes;
  }
}

export const geotiffFormat: SurfaceFormat = {
  name: 'geotiff',
  describe: 'GeoTIFF, with its rotation and coordinate system',
  extensions: ['.tif', '.tiff'],
  keepsCrs: true,
  keepsMeaning: true,
  async detect(probe) {
    const start = await probe.read(0, 8);
    if (start.length < 8 || !/^(II[*+]\0|MM\0[*+])/.test(String.fromCharCode(...start))) return 0;
    // An SU file may start with the same four bytes, but then its second word is the same or 0.
    const little = start[0] === 0x49;
    const offset = viewOf(start).getUint32(4, little);
    return Number(offset >= 8 && offset !== viewOf(start).getUint32(0, little));
  },
  read,
  write,
};
