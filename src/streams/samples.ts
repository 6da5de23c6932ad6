// Moving one trace's samples between a file's encoding and floats.
import { bytesOf, copyBytes } from '../core/bytes';
import type { ByteOrder, Layout, SampleEncoding, Traces, WriteRequest } from '../core/codec';
import { ENCODINGS, NATIVE_ORDER, viewOf } from '../core/fields';
import { allocate, arenaKernel, inArena } from '../kernels/wasm';
import type { Batch } from './batch';

const simd = arenaKernel<{
  convert(from: number, to: number, count: number, ibm: boolean, swapIn: boolean, swapOut: boolean): number;
}>('samples');

/** Of this many samples, two copies and SIMD are quicker than a loop. */
const WORTH_A_DETOUR = 128;
const DETOUR_BYTES = 2 ** 18;
let detourRoom: { in: Uint8Array; out: Uint8Array } | undefined;

/** Room in the arena, for samples that lie outside it. */
function detour(bytes: number): typeof detourRoom {
  if (bytes > DETOUR_BYTES) return undefined;
  if (!detourRoom) {
    const both = allocate(2 * DETOUR_BYTES);
    detourRoom = { in: both.subarray(0, DETOUR_BYTES), out: both.subarray(DETOUR_BYTES) };
  }
  return inArena(detourRoom.in) ? detourRoom : undefined;
}

type Form = Pick<Layout, 'order' | 'encoding' | 'sampleOffset'>;
export type Block = Pick<Traces, 'bytes' | 'view' | 'stride'>;

/** Says whether every value was kept exactly. */
export type SampleCopy = (source: Block, index: number, target: Block, at: number) => boolean;

/** `to` must have the encoding of `from`, or IEEE floats. */
export function sampleCopy(from: Form, to: Form, count: number): SampleCopy {
  const same = from.encoding === to.encoding;
  const size = from.encoding.bytes;
  const ibm = !same && from.encoding === ENCODINGS.ibm;
  const vectors = size === 4 && count >= 4 && (same || ibm);
  return (source, index, target, at) => {
    const start = index * source.stride + from.sampleOffset;
    const place = at * target.stride + to.sampleOffset;
    if (same && from.order === to.order) {
      copyBytes(source.bytes, start, target.bytes, place, count * size);
      return true;
    }
    const direct = inArena(source.bytes) && inArena(target.bytes);
    const room = vectors && !direct && count >= WORTH_A_DETOUR ? detour(4 * count) : undefined;
    const kernel = room || (vectors && direct) ? simd() : undefined;
    if (kernel) {
      const first = room && !inArena(source.bytes) ? room.in : undefined;
      const last = room && !inArena(target.bytes) ? room.out : undefined;
      if (first) copyBytes(source.bytes, start, first, 0, 4 * count);
      const read = first?.byteOffset ?? source.bytes.byteOffset + start;
      const written = last?.byteOffset ?? target.bytes.byteOffset + place;
      const exact = kernel.convert(read, written, count, ibm, from.order === 'big', to.order === 'big') === 0;
      if (last) copyBytes(last, 0, target.bytes, place, 4 * count);
      return exact;
    }
    if (!same) return toFloats(source.view, start, from.encoding, from.order, target.view, place, to.order, count);
    swapEach(source, start, target, place, size, count);
    return true;
  };
}

/** Works on integers, so that a NaN keeps its very bits. */
function swapEach(source: Block, start: number, target: Block, place: number, size: number, count: number): void {
  const from = source.view;
  const to = target.view;
  if (size === 4) for (let at = 0; at < 4 * count; at += 4) to.setInt32(place + at, from.getInt32(start + at), true);
  else {
    for (let at = 0; at < size * count; at += size) {
      for (let byte = 0; byte < size; byte++)
        target.bytes[place + at + byte] = source.bytes[start + at + size - 1 - byte];
    }
  }
}

function toFloats(
  from: DataView,
  start: number,
  { read, bytes, name }: SampleEncoding,
  fromOrder: ByteOrder,
  to: DataView,
  place: number,
  toOrder: ByteOrder,
  count: number,
): boolean {
  const littleIn = fromOrder === 'little';
  const littleOut = toOrder === 'little';
  // IBM values below float32's range are noise; only those above it count as changed.
  const smallest = name === 'ibm' ? 1e-30 : 0;
  let exact = true;
  for (let i = 0; i < count; i++) {
    const value = read(from, start + i * bytes, littleIn);
    if (Math.fround(value) !== value && Math.abs(value) > smallest) exact = false;
    to.setFloat32(place + 4 * i, value, littleOut);
  }
  return exact;
}

const FLOATS: Form = { order: NATIVE_ORDER, encoding: ENCODINGS.ieee, sampleOffset: 0 };
const blocks = new WeakMap<Float32Array, Block>();

function blockOf(values: Float32Array): Block {
  let block = blocks.get(values);
  if (!block) {
    const bytes = bytesOf(values);
    block = { bytes, view: viewOf(bytes), stride: 0 };
    blocks.set(values, block);
  }
  return block;
}

export type SampleAccess = (traces: Block, index: number, values: Float32Array) => void;

export type SampleForm = Form & Pick<Layout, 'sampleCount'>;

export function sampleReader(layout: SampleForm): SampleAccess {
  const copy = sampleCopy(layout, FLOATS, layout.sampleCount);
  return (traces, index, values) => void copy(traces, index, blockOf(values), 0);
}

/** For a layout of IEEE floats. */
export function sampleWriter(layout: SampleForm): SampleAccess {
  const copy = sampleCopy(FLOATS, layout, layout.sampleCount);
  return (traces, index, values) => void copy(blockOf(values), 0, traces, index);
}

// Moving a time window of samples between traces of different lengths, without decoding them.

/** Samples keep their encoding if all the inputs share it, and otherwise become floats. */
export function windowContent(inputs: readonly Layout[]): WriteRequest['content'] {
  const [{ encoding }] = inputs;
  const kept = encoding !== ENCODINGS.ieee && inputs.every((layout) => layout.encoding === encoding);
  return kept ? 'copied' : 'recomputed';
}

/** Copies `count` samples, from sample `first` of a source trace to sample `at` of a target trace. */
export function windowCopy(from: Layout, first: number, to: Layout, at: number, count: number): SampleCopy {
  const shifted = (layout: Layout, samples: number): Layout => ({
    ...layout,
    sampleOffset: layout.sampleOffset + samples * layout.encoding.bytes,
  });
  return sampleCopy(shifted(from, first), shifted(to, at), count);
}

/** Batches are reused, so whatever follows the samples would otherwise hold old bytes. */
export function clearPadding(batch: Batch, { stride, sampleOffset, sampleCount, encoding }: Layout): void {
  const end = sampleOffset + sampleCount * encoding.bytes;
  if (end < stride) for (let i = 0; i < batch.count; i++) batch.bytes.fill(0, i * stride + end, (i + 1) * stride);
}

export function roundingWarning({ encoding }: Layout): string {
  return `some ${encoding.name} samples do not fit 32-bit floats exactly, and are rounded`;
}
