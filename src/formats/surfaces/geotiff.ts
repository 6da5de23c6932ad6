// GeoTIFF, through geotiff.js: one band, with the grid's rotation, its no-data value and its coordinate system.
import type { GeoTIFFImage } from 'geotiff';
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
import { factsIn, meaningOf } from './meaning';
import { damaged, DAMAGED_HINT, HUGE_NULL, valuesFor } from './text';

/** A 32-bit float holds it exactly, so that every reader's comparison finds it. */
const NO_DATA = -9999999;
const PIXEL_IS_AREA = 1;
const PIXEL_IS_POINT = 2;
const PROJECTED = 1;
const GEOGRAPHIC = 2;
const USER_DEFINED = 32767;
const UNCOMPRESSED = 1;
/** No packing of a real map comes near this many values to a byte. */
const BEST_PACKING = 2000;
const ONE_BAND = 'Make a grid of one band from it with gdal_translate, from GDAL.';

/** A tag's numbers; none where it is absent. */
async function numbersOf(
  image: GeoTIFFImage,
  tag: Parameters<GeoTIFFImage['fileDirectory']['hasTag']>[0],
): Promise<number[]> {
  if (!image.fileDirectory.hasTag(tag)) return [];
  const value: unknown = await image.fileDirectory.loadValue(tag);
  return typeof value === 'number' ? [value] : Array.from(value as ArrayLike<number>, Number);
}

async function shapeOf(image: GeoTIFFImage, file: SurfaceFile): Promise<RasterShape> {
  const size = { columns: image.getWidth(), rows: image.getHeight() };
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

/** geotiff.js reads past the end of a file as zeros, and believes any size of tile. */
async function checkBlocks(image: GeoTIFFImage, file: SurfaceFile, packed: boolean): Promise<void> {
  const offsets = await numbersOf(image, image.isTiled ? 'TileOffsets' : 'StripOffsets');
  const lengths = await numbersOf(image, image.isTiled ? 'TileByteCounts' : 'StripByteCounts');
  if (offsets.some((offset, nth) => !(offset + lengths[nth] <= file.size)))
    throw damaged('it ends inside its image', file);
  const width = image.getTileWidth();
  const height = image.getTileHeight();
  const blocks = Math.ceil(image.getWidth() / width) * Math.ceil(image.getHeight() / height);
  if (blocks !== offsets.length || blocks * width * height > file.size * (packed ? BEST_PACKING : 8))
    throw damaged(`its ${offsets.length} blocks of ${width} × ${height} do not fit the image`, file);
}

async function readImage(file: SurfaceFile): Promise<Surface> {
  const { fromArrayBuffer } = await import('geotiff');
  const bytes = await file.bytes();
  const image = await (await fromArrayBuffer(new Uint8Array(bytes).buffer)).getImage();
  if (image.getSamplesPerPixel() !== 1)
    throw new UspError(`it has ${image.getSamplesPerPixel()} bands, and a surface has one`, {
      where: file.name,
      hint: ONE_BAND,
    });
  const [compression = UNCOMPRESSED] = await numbersOf(image, 'Compression');
  const packed = compression !== UNCOMPRESSED;
  const shape = await shapeOf(image, file);
  const values = valuesFor(shape, file, packed ? 1 / BEST_PACKING : 1 / 8);
  await checkBlocks(image, file, packed);
  const noData = Math.fround(image.getGDALNoData() ?? NaN);
  const band = (await image.getGDALMetadata(0)) ?? {};
  const scale = Number(band.SCALE ?? 1);
  const offset = Number(band.OFFSET ?? 0);
  const stored = await image.readRasters({ interleave: true });
  for (let at = 0; at < values.length; at++)
    values[at] =
      Math.fround(stored[at]) === noData || Math.abs(stored[at]) > HUGE_NULL ? NaN : stored[at] * scale + offset;

  const keys = image.getGeoKeys() ?? {};
  const geographic = keys.GTModelTypeGeoKey === GEOGRAPHIC;
  const code = Number(geographic ? keys.GeographicTypeGeoKey : keys.ProjectedCSTypeGeoKey);
  const grid = defined({ ...rasterGrid(shape), crs: code >= 1024 && code < USER_DEFINED ? `EPSG:${code}` : undefined });
  const description =
    image.fileDirectory.hasTag('ImageDescription') && (await image.fileDirectory.loadValue('ImageDescription'));
  const facts = factsIn(/^values: ([^\0]*)/.exec(String(description))?.[1] ?? '');
  return defined({ grid, values, unnumbered: true, groundUnit: geographic ? 'degrees' : undefined, ...facts });
}

async function read(file: SurfaceFile): Promise<Surface> {
  try {
    return await readImage(file);
  } catch (cause) {
    if (cause instanceof UspError) throw cause;
    const why = cause instanceof Error ? cause.message : String(cause);
    const hint = /compression|unsupported/i.test(why) ? ONE_BAND : DAMAGED_HINT;
    throw new UspError(`it cannot be read as a GeoTIFF (${why.slice(0, 80)})`, { where: file.name, hint, cause });
  }
}

/** An EPSG code does not say whether it is projected, but degrees are told from metres at a glance. */
function systemKeys({ grid: { crs }, groundUnit }: Surface, { origin, across }: Raster): object {
  // Without either key geotiff.js would claim WGS 84.
  if (!crs) return { ProjectedCSTypeGeoKey: undefined };
  const code = Number(crs.replace(/^EPSG:/i, ''));
  if (!(code < USER_DEFINED))
    throw new UsageError(`GeoTIFF has no room for the code of ${crs}`, {
      hint: 'Leave out @{crs}, and set it with gdal_edit.',
    });
  const small = Math.abs(origin[0]) <= 360 && Math.abs(origin[1]) <= 90 && Math.hypot(...across) < 1;
  if (groundUnit === 'degrees' || (small && code < 20000))
    return { GTModelTypeGeoKey: GEOGRAPHIC, GeographicTypeGeoKey: code };
  if (code < 4120 || code > 4326) return { GTModelTypeGeoKey: PROJECTED, ProjectedCSTypeGeoKey: code };
  throw new UsageError(`${crs} is in degrees, but the map's coordinates are not`, {
    hint: '@{crs} names the system that the coordinates are in already; gdalwarp changes it.',
  });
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
    ...systemKeys(surface, raster),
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
