import { UspError } from '../core/errors';
import { sourceOfPieces, type Source } from '../streams/source';

export async function isGzip(source: Source): Promise<boolean> {
  const [first, second, method, flags] = await source.read(0, 4);
  return first === 0x1f && second === 0x8b && method === 8 && flags < 32;
}

/** The uncompressed bytes, which read like a pipe. */
export async function gunzip(packed: Source): Promise<Source> {
  const [{ createGunzip }, { pipeline }] = await Promise.all([import('node:zlib'), import('node:stream')]);
  async function* pieces(): AsyncGenerator<Buffer> {
    for (let offset = 0; ;) {
      const piece = Buffer.allocUnsafe(2 ** 16);
      const length = await packed.fill(piece, piece.length, offset);
      if (length === 0) return;
      offset += length;
      yield piece.subarray(0, length);
    }
  }
  // A failure reaches the reader through the iterator.
  const output = pipeline(pieces, createGunzip({ chunkSize: 2 ** 16 }), () => {})[Symbol.asyncIterator]();
  return sourceOfPieces(packed.name, async () => {
    try {
      return (await output.next()).value as Buffer | undefined;
    } catch (error) {
      if (error instanceof UspError) throw error;
      throw new UspError(`its gzip data are damaged or cut short (${(error as Error).message})`, {
        where: packed.name,
        hint: 'Copy the file again, or unpack what is there with zcat and read that with --salvage.',
        cause: error,
      });
    }
  });
}
