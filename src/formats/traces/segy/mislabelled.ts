// Samples that are not what the binary header's code says.
import type { Layout, Probe, SampleEncoding } from '../../../core/codec';
import { UspError } from '../../../core/errors';
import { codeOf, ENCODINGS, viewOf } from '../../../core/fields';
import { shortestFloat32, significant } from '../../../core/numbers';
import { SAMPLE_CODES } from './binary-header';
import { supportFor } from './evidence';
import type { Framing } from './framing';

const SAMPLE_BYTES = 2 ** 17;

/**
 * An IBM fraction starts with a small hexadecimal digit far more often than a large one, and almost never with 0.
 * In an IEEE word that digit is an exponent bit and three fraction bits, so 0 is about as common as 8, and 8–15 as 0–7.
 * Unnormalised IBM words alone do not give that pattern: they pile up at 0.
 */
function hasIeeeDigits(words: readonly number[]): boolean {
  const digits = words.filter((word) => (word & 0x7f000000) !== 0).map((word) => (word >>> 20) & 15);
  const zero = digits.filter((digit) => digit === 0).length;
  const large = digits.filter((digit) => digit >= 8).length;
  return zero >= 2 && zero > 0.02 * digits.length && zero < 0.35 * digits.length && large > 0.25 * digits.length;
}

/** A blocky model has too few words for statistics, but they are velocities only when they are read as IEEE. */
function areIeeeVelocities(words: readonly number[]): boolean {
  const view = new DataView(Uint32Array.from(words).buffer);
  const little = words.length > 0 && view.getUint32(0, true) === words[0];
  const [ieee, ibm] = [ENCODINGS.ieee, ENCODINGS.ibm].map(({ read }) => words.map((_, n) => read(view, 4 * n, little)));
  const within = (least: number, most: number): boolean => ieee.every((value) => value >= least && value <= most);
  const short = (value: number): boolean => significant(value, 4) === shortestFloat32(value);
  // As IBM these are all above 30,000. Impedances in SI units read as IEEE from 8,192 up.
  if (within(1000, 25000)) return ieee.some((value) => value < 8192);
  return within(1, 9) && words.length > 1 && ieee.every(short) && !ibm.every(short);
}

export async function looksLikeIeee(probe: Probe, dataOffset: number, layout: Layout): Promise<boolean> {
  const bytes = await probe.read(dataOffset, Math.max(SAMPLE_BYTES, 2 * layout.stride));
  const view = viewOf(bytes);
  const found = new Set<number>();
  for (let start = 0; start + layout.stride <= bytes.length && found.size < 2000; start += layout.stride) {
    for (let at = start + layout.sampleOffset; at < start + layout.stride; at += 4)
      found.add(view.getUint32(at, layout.order === 'little'));
  }
  found.delete(0);
  const words = [...found].slice(0, 20000);
  // Some recorders write IBM words without normalising them, and a lone trace cannot rule that out.
  const several = bytes.length >= 2 * layout.stride;
  return areIeeeVelocities(words) || (several && hasIeeeDigits([...new Set(words.map((word) => word & 0x7fffffff))]));
}

const WIDTH_NAMES: ReadonlyMap<number, string> = new Map([
  [4, 'ieee, ibm or int32'],
  [2, 'int16'],
  [1, 'int8'],
  [8, 'ieee64'],
]);

/** Refuses a file whose traces fit the header's count only with samples of another size. */
export async function checkSampleWidth(probe: Probe, framing: Framing, encoding: SampleEncoding): Promise<void> {
  const { dataOffset, sampleOffset, sampleCount, trailerBytes } = framing;
  const support = (bytes: number): ReturnType<typeof supportFor> =>
    supportFor(probe, dataOffset, sampleOffset + sampleCount * bytes, trailerBytes);
  const claimed = await support(encoding.bytes);
  if (claimed.repeats) return;
  const size = await probe.size();
  for (const [bytes, names] of WIDTH_NAMES) {
    const { repeats, fills } = await support(bytes);
    if (!repeats || !(fills || size === undefined)) continue;
    const code = codeOf(SAMPLE_CODES, encoding);
    throw new UspError(
      `sample code ${code} at byte 3225 means ${encoding.bytes} bytes a sample, but the traces have ${bytes}`,
      { where: probe.name, hint: `Say what the samples are with @{sampleFormat}: ${names}.` },
    );
  }
}
