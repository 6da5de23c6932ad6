import type { LineHeader } from '../../src/codecs/codec';
import type { LineWords } from '../../src/codecs/words';
import type { Run } from '../../src/command/run';
import { shareOf } from '../../src/command/shard';
import type { TraceReader } from '../../src/io/reader';
import { allocate, release } from '../../src/kernels/simd/arena';
import type { VelocityField } from '../../src/model/field';
import type { ModelGrid } from '../../src/model/grid';
import { round, dropFloatNoise } from '../../src/numbers';
import type { FieldPicture } from './picture';

const INTERVAL_VELOCITY = 2;
/** A DI that does not fit USP's 16 bits would stop the run. */
const MAX_DI = 32767;
/** A backdrop's words that would describe another grid or other values. */
const STALE = ['MnLnIn', 'MxLnIn', 'MnDpIn', 'MxDpIn', 'ILClIn', 'CLClIn', 'DptInt', 'MinVel', 'MaxVel'] as const;

export interface FieldTarget {
  path: string | undefined;
  metres: boolean;
  backdrop?: TraceReader;
  drawn?: FieldPicture;
}

function lineHeader({ startZ, nz, dx, dz }: ModelGrid, traces: number, { metres, backdrop }: FieldTarget): LineHeader {
  const words: LineWords = {
    ...backdrop?.header.words,
    Dx1000: round(dropFloatNoise(dx * 1000)),
    Dz1000: round(dropFloatNoise(dz * 1000)),
    UnitFl: metres ? 1 : 0,
    VelTyp: INTERVAL_VELOCITY,
  };
  for (const word of STALE) delete words[word];
  const history = backdrop?.header.history ?? [];
  return { sampleCount: nz, interval: dz, start: startZ, tracesPerRecord: traces, recordCount: 1, words, history };
}

/** Writes the field, or this shard's traces of it, as one record. */
export async function writeField(run: Run, field: VelocityField, destination: FieldTarget): Promise<void> {
  const { grid } = field.plan;
  const { first, end } = shareOf(run.shard, grid.nx, 'traces');
  const indexed = grid.nx <= MAX_DI;
  const output = await run.createTraces(destination.path, {
    header: lineHeader(grid, end - first, destination),
    content: 'new',
    from: destination.backdrop,
    geometry: 'line',
    recordsChanged: true,
    sets: ['RecNum', 'TrcNum', 'CDPBCX', ...(indexed ? (['DphInd'] as const) : [])],
    lateWords: true,
    join: 'traces',
    firstTrace: first,
  });
  const [record, number, di, x] = (['RecNum', 'TrcNum', 'DphInd', 'CDPBCX'] as const).map((word) => output.word(word));
  // In the arena, the samples' bytes are swapped with SIMD on their way out.
  const room = allocate(4 * grid.nz);
  const values = new Float32Array(room.buffer, room.byteOffset, grid.nz);
  for (let trace = first; trace < end;) {
    const batch = await output.blank(Math.min(output.capacity, end - trace));
    for (let i = 0; i < batch.count; i++, trace++) {
      field.trace(trace, values);
      destination.drawn?.add(trace, values);
      output.setSamples(batch, i, values);
      record(batch, i, 1);
      number(batch, i, trace + 1);
      if (indexed) di(batch, i, trace + 1);
      // Millionths are finer than any header keeps, and coarser than the noise of the sum.
      x(batch, i, round((grid.startX + trace * grid.dx) * 1e6) / 1e6);
    }
    await output.write(batch);
  }
  release(room);
  const { min, max } = field.range;
  await output.close(Number.isFinite(max - min) ? { MinVel: round(min), MaxVel: round(max) } : {});
  run.report.counts.traces = end - first;
}
