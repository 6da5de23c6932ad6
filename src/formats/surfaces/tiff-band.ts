// The samples of a TIFF's band, through geotiff.js, and what that library gets wrong or does not check.
import type { GeoTIFFImage, Pool } from 'geotiff';
import { UspError } from '../../core/errors';
import type { SurfaceFile } from '../../core/surface';
import { damaged } from './text';

const UNCOMPRESSED = 1;
/** LZW, Deflate under its two codes, PackBits and Zstandard. */
const PACKINGS: readonly number[] = [UNCOMPRESSED, 5, 8, 32946, 32773, 50000];
// prettier-ignore
const OTHER_PACKINGS: Readonly<Record<number, string>> = {
  2: 'CCITT', 3: 'CCITT', 4: 'CCITT', 6: 'JPEG', 7: 'JPEG', 34887: 'LERC', 34925: 'LZMA', 50001: 'WebP', 50002: 'JPEG XL', 52546: 'JPEG XL',
};
/** By SampleFormat. */
const NUMBER_KINDS = ['', 'unsigned integers', 'integers', 'floats', 'untyped', 'complex integers', 'complex floats'];
const BITS: Readonly<Record<number, readonly number[]>> = {
  1: [1, 2, 3, 4, 5, 6, 7, 8, 16, 32],
  2: [8, 16, 32],
  3: [16, 32, 64],
};
const HORIZONTAL = 2;
const FLOATING_POINT = 3;

/** A grid that is nearly all holes packs to a few bytes a tile, but to no fewer. */
const BEST_PACKING = 20_000;

/** A tag's numbers; none where it is absent. */
export async function numbersOf(
  image: GeoTIFFImage,
  tag: Parameters<GeoTIFFImage['fileDirectory']['hasTag']>[0],
): Promise<number[]> {
  if (!image.fileDirectory.hasTag(tag)) return [];
  const value: unknown = await image.fileDirectory.loadValue(tag);
  return typeof value === 'number' ? [value] : Array.from(value as ArrayLike<number>, Number);
}

const blockLengths = (image: GeoTIFFImage): Promise<number[]> =>
  numbersOf(image, image.isTiled ? 'TileByteCounts' : 'StripByteCounts');

/** The least that a value can take of the file. */
export async function bytesPerValue(image: GeoTIFFImage): Promise<number> {
  const [compression = UNCOMPRESSED] = await numbersOf(image, 'Compression');
  return compression !== UNCOMPRESSED || (await blockLengths(image)).includes(0) ? 1 / BEST_PACKING : 1 / 8;
}

async function checkEncoding(image: GeoTIFFImage, file: SurfaceFile): Promise<void> {
  const refuse = (what: string, option: string): never => {
    throw new UspError(`it is a GeoTIFF ${what}, which usp does not read`, {
      where: file.name,
      hint: `Convert it with gdal_translate ${option}, from GDAL.`,
    });
  };
  const [compression = UNCOMPRESSED] = await numbersOf(image, 'Compression');
  if (!PACKINGS.includes(compression))
    refuse(`with ${OTHER_PACKINGS[compression] ?? `type ${compression}`} compression`, '-co COMPRESS=DEFLATE');
  const [kind, bits] = [image.getSampleFormat(), image.getBitsPerSample()];
  // geotiff.js unpacks odd sizes in this machine's byte order.
  const odd = kind === 1 && bits < 32 && bits % 8 !== 0 && image.littleEndian;
  if (!odd && !BITS[kind]?.includes(bits)) refuse(`of ${bits}-bit ${NUMBER_KINDS[kind] ?? 'samples'}`, '-ot Float64');
}

/** geotiff.js reads past the end of a file as zeros, and believes any size of tile. */
async function checkBlocks(image: GeoTIFFImage, file: SurfaceFile): Promise<void> {
  const offsets = await numbersOf(image, image.isTiled ? 'TileOffsets' : 'StripOffsets');
  const lengths = await blockLengths(image);
  if (offsets.some((offset, nth) => !(offset + lengths[nth] <= file.size)))
    throw damaged('it ends inside its image', file);
  const width = image.getTileWidth();
  const height = image.getTileHeight();
  const blocks = Math.ceil(image.getWidth() / width) * Math.ceil(image.getHeight() / height);
  const planes = image.planarConfiguration === 2 ? image.getSamplesPerPixel() : 1;
  if (planes * blocks !== offsets.length || blocks * width * height * (await bytesPerValue(image)) > file.size)
    throw damaged(`its ${offsets.length} blocks of ${width} × ${height} do not fit the image`, file);
}

interface RowLayout {
  /** Of a sample. */
  bytes: number;
  /** Samples in a pixel. */
  stride: number;
  little: boolean;
}

/** TIFF 6.0, section 14: each sample is stored less the one to its left, as an integer of its own size. */
function sumSamples(row: Uint8Array, { bytes, stride, little }: RowLayout): void {
  const back = bytes * stride;
  for (let at = back; at < row.length; at += bytes) {
    for (let nth = 0, carry = 0; nth < bytes; nth++) {
      const byte = at + (little ? nth : bytes - 1 - nth);
      carry += row[byte] + row[byte - back];
      row[byte] = carry;
      carry >>= 8;
    }
  }
}

/** TIFF Technical Note 3: the floats' bytes are set out in planes, the highest first, and stored as differences. */
function sumPlanes(row: Uint8Array, { bytes, stride, little }: RowLayout): void {
  for (let at = stride; at < row.length; at++) row[at] += row[at - stride];
  const planes = row.slice();
  const count = row.length / bytes;
  for (let plane = 0; plane < bytes; plane++) {
    const byte = little ? bytes - 1 - plane : plane;
    for (let nth = 0; nth < count; nth++) row[nth * bytes + byte] = planes[plane * count + nth];
  }
}

/** geotiff.js undoes a predictor only for little-endian samples of up to 32 bits, so it is left just the unpacking. */
async function decoderFor(image: GeoTIFFImage): Promise<Pool> {
  const { getDecoder } = await import('geotiff');
  const stride = image.planarConfiguration === 2 ? 1 : image.getSamplesPerPixel();
  const layout = { bytes: image.getSampleByteSize(0), stride, little: image.littleEndian };
  const rowBytes = image.getTileWidth() * stride * layout.bytes;
  const bindParameters: Pool['bindParameters'] = (compression, parameters) => {
    const decoder = getDecoder(compression, { ...parameters, predictor: 1 });
    const undo = { [HORIZONTAL]: sumSamples, [FLOATING_POINT]: sumPlanes }[parameters.predictor];
    return {
      async decode(packed) {
        const block = await (await decoder).decode(packed);
        for (let at = 0; undo && at + rowBytes <= block.byteLength; at += rowBytes)
          undo(new Uint8Array(block, at, rowBytes), layout);
        return block;
      },
    };
  };
  return { bindParameters } as Pool;
}

/** Row after row, from the top. A block that a sparse file leaves out holds `absent`. */
export async function readBand(
  image: GeoTIFFImage,
  band: number,
  absent: number,
  file: SurfaceFile,
): Promise<ArrayLike<number>> {
  await checkEncoding(image, file);
  await checkBlocks(image, file);
  const samples = await image.readRasters({ interleave: true, samples: [band], pool: await decoderFor(image) });
  const [columns, rows, width, height] = [
    image.getWidth(),
    image.getHeight(),
    image.getTileWidth(),
    image.getTileHeight(),
  ];
  const across = Math.ceil(columns / width);
  const count = across * Math.ceil(rows / height);
  const first = image.planarConfiguration === 2 ? band * count : 0;
  (await blockLengths(image)).slice(first, first + count).forEach((length, block) => {
    const [left, top] = [(block % across) * width, Math.floor(block / across) * height];
    for (let row = top; length === 0 && row < Math.min(rows, top + height); row++)
      samples.fill(absent, row * columns + left, row * columns + Math.min(columns, left + width));
  });
  return samples;
}
