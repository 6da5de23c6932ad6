// What tells one job's shards from another's: digests of its command line, inputs and plugins.
import { readFileSync, realpathSync, statSync } from 'node:fs';
import { plural } from '../core/numbers';
import type { FieldPlan } from '../geophysics/models/field';
import type { Source } from '../streams/source';

/** A larger input is only sampled, so that a shard need not read the whole survey. */
export const DIGESTED_BYTES = 2 ** 18;

async function digest(pieces: readonly (string | Uint8Array)[], length: number): Promise<string> {
  const hash = (await import('node:crypto')).createHash('sha256');
  for (const piece of pieces) hash.update(`\0${piece.length}\0`).update(piece);
  return hash.digest('hex').slice(0, length);
}

async function contentOf(source: Source): Promise<(string | Uint8Array)[]> {
  if (source.text !== undefined) return [source.text];
  const size = await source.size();
  if (size === undefined || size <= DIGESTED_BYTES) return [await source.read(0, DIGESTED_BYTES)];
  const pieces = 16;
  const pieceBytes = 4096;
  const content: (string | Uint8Array)[] = [String(size)];
  for (let i = 0; i < pieces; i++)
    content.push(await source.read(Math.floor((i * (size - pieceBytes)) / (pieces - 1)), pieceBytes));
  return content;
}

/** Inputs and plugins count by their content, not their names, so that a copy on another disk is the same job. */
export async function jobDigest(
  commandLine: string,
  sources: readonly Source[],
  pluginFiles: readonly string[] = [],
): Promise<string> {
  const pieces: (string | Uint8Array)[] = [commandLine, ...pluginFiles.map((path) => readFileSync(path))];
  for (const source of sources) pieces.push(...(await contentOf(source)));
  return digest(pieces, 16);
}

/**
 * Sampling can miss a change made in place, so this says where the sampled files lay and when they were last written,
 * as `PLACE.TIME`. Two shards with the same place and different times have read different data.
 */
export async function inputStamp(sources: readonly Source[]): Promise<string | undefined> {
  const places: string[] = [];
  const times: string[] = [];
  for (const source of sources) {
    if (source.text !== undefined || ((await source.size()) ?? Infinity) <= DIGESTED_BYTES) continue;
    const stats = statSync(source.name, { bigint: true, throwIfNoEntry: false });
    if (!stats?.isFile()) continue;
    places.push(realpathSync(source.name));
    times.push(String(stats.mtimeNs));
  }
  return places.length === 0 ? undefined : `${await digest(places, 6)}.${await digest(times, 6)}`;
}

/** Embedded cards in one line for the history. The digest tells any two sets of values apart. */
export async function summarizeCards({ grid, maxVelocity, regions }: FieldPlan): Promise<string> {
  const { startX, nx, dx, startZ, nz, dz } = grid;
  const gridCard = [startX, nx, dx, startZ, nz, dz, maxVelocity === Infinity ? 0 : maxVelocity].join();
  const hash = (await import('node:crypto')).createHash('sha256');
  hash.update(JSON.stringify(regions.map(({ number, velocity }) => [number, velocity])));
  return `grid=${gridCard}; ${plural(regions.length, 'region')}, digest ${hash.digest('hex').slice(0, 12)}`;
}
