import { UspError } from '../../errors';
import type { Messages } from '../../host';
import { round, shortestFloat32, dropFloatNoise } from '../../numbers';
import type { ByteOrder, LineHeader, Opened, Overrides, Probe, Traces } from '../codec';
import { ENCODINGS } from '../encodings';
import { BYTE_ORDERS, viewOf } from '../fields';
import { column, firstHeaders, recordKeys, sampleCountCheck, supportFor, warnOfJunkScalars } from '../segy/evidence';
import { TRACE_HEADER_BYTES } from '../segy/fields';
import { suLayout } from './layout';

interface Reading {
  order: ByteOrder;
  sampleCount: number;
  confidence: number;
}

/** From 0 to 1: header numbers are small, and samples of a sane size, in the right byte order. */
function sanity(trace: Buffer, little: boolean): number {
  const view = viewOf(trace);
  const numbers = [0, 4, 8, 12, 16, 20, 24, 36].map((at) => view.getInt32(at, little)).filter(Boolean);
  const votes = numbers.map((value) => Math.abs(value) < 2 ** 22);
  votes.push(Math.abs(view.getInt16(28, little)) < 256, view.getUint16(116, little) % 50 === 0);
  let [sane, total] = [0, 0];
  for (let at = TRACE_HEADER_BYTES; at + 4 <= trace.length; at += 4) {
    const size = Math.abs(view.getFloat32(at, little));
    if (size !== 0) total++;
    if (size > 1e-15 && size < 1e15) sane++;
  }
  return 0.75 * (votes.filter(Boolean).length / votes.length) + 0.25 * (total ? sane / total : 1);
}

/** SU has no marker: the evidence is that each header's sample count leads to the next header. */
async function bestReading(probe: Probe, overrides: Overrides): Promise<Reading | undefined> {
  const head = await probe.read(0, TRACE_HEADER_BYTES);
  if (head.length < TRACE_HEADER_BYTES) return undefined;
  const zeros = head.filter((byte) => byte === 0).length;
  const readings: Reading[] = [];
  for (const order of overrides.order ? [overrides.order] : BYTE_ORDERS) {
    const sampleCount = overrides.sampleCount ?? viewOf(head).getUint16(114, order === 'little');
    if (sampleCount === 0) continue;
    const stride = TRACE_HEADER_BYTES + sampleCount * (overrides.encoding?.bytes ?? 4);
    const { repeats, fills } = await supportFor(probe, 0, stride);
    const sane = sanity(await probe.read(0, Math.min(stride, 16384)), order === 'little');
    const evidence =
      zeros < 16 ? 0 : repeats ? (fills ? 0.72 : 0.7) : fills ? 0.6 : zeros > 100 && sane > 0.85 ? 0.2 : 0;
    readings.push({ order, sampleCount, confidence: evidence && evidence + 0.09 * sane });
  }
  return readings.sort((a, b) => b.confidence - a.confidence)[0];
}

export async function detectSu(probe: Probe, overrides: Overrides): Promise<number> {
  return (await bestReading(probe, overrides))?.confidence ?? 0;
}

export async function openSu(probe: Probe, overrides: Overrides, messages: Messages): Promise<Opened> {
  const reading = await bestReading(probe, overrides);
  if (!reading) {
    throw new UspError('it does not start with an SU trace header that gives a sample count', {
      where: probe.name,
      hint: 'If only the count is missing, give it with --samples.',
    });
  }
  const { order, sampleCount } = reading;
  const encoding = overrides.encoding ?? ENCODINGS.ieee;
  const first = await firstHeaders(probe, 0, TRACE_HEADER_BYTES + sampleCount * encoding.bytes);
  const layout = suLayout({ order, sampleCount, encoding, map: overrides.map, cube: isCube(first, order) });
  warnOfJunkScalars(first, order, messages, probe.name);
  return {
    layout,
    headerBytes: Buffer.alloc(0),
    header: { ...sampling(first, order), sampleCount, history: [] },
    recordKeys: recordKeys(layout),
    lengthCheck: overrides.sampleCount
      ? () => ({ next: () => undefined })
      : sampleCountCheck(layout, first, messages, probe.name),
  };
}

/** Shots have field records and CDPs too, but they also have offsets. */
function isCube(first: Traces, order: ByteOrder): boolean {
  const inUse = (byte: number): boolean => column(first, byte, order).some(Boolean);
  const codes = column(first, 29, order);
  const liveOffsets = column(first, 37, order).filter((_, index) => codes[index] !== 2);
  return inUse(9) && inUse(21) && new Set(liveOffsets).size <= 1;
}

function sampling(first: Traces, order: ByteOrder): Pick<LineHeader, 'interval' | 'start' | 'words'> {
  // These floats are often left-over SEG-Y integers, which read as absurdly small or large.
  const [d1, f1, d2] = [180, 184, 188].map((offset) => {
    const value = first.view.getFloat32(offset, order === 'little');
    return Math.abs(value) > 1e-9 && Math.abs(value) < 2e6 ? shortestFloat32(value) : 0;
  });
  const microseconds = column(first, 117, order).find(Boolean) ?? 0;
  const [delay] = column(first, 109, order);
  // Time data may repeat dt in d1, in seconds.
  const depth = d1 > 0 && Math.abs(d1 * 1e6 - microseconds) >= 1;
  const words: LineHeader['words'] = {};
  if (depth && round(d1 * 1000) > 0) words.Dz1000 = round(d1 * 1000);
  if (round(d2 * 1000) !== 0) words.Dx1000 = round(d2 * 1000);
  const exactStep = depth && (microseconds === 0 || Math.abs(d1 * 1000 - microseconds) < 1);
  return {
    interval: exactStep ? d1 : !depth && d1 > 0 ? dropFloatNoise(d1 * 1000) : microseconds / 1000,
    start: depth ? f1 || delay : delay || dropFloatNoise(f1 * 1000),
    words,
  };
}
