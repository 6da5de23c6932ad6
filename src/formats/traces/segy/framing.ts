// Finds where the traces start and how long they are. Headers disagree often, so each claim is tried on the data.
import type { Probe, SampleEncoding } from '../../../core/codec';
import { UspError } from '../../../core/errors';
import { MAX_HEADER_BYTES, MAX_SAMPLES } from '../../../core/limits';
import { FILE_HEADER_BYTES, type BinaryHeader } from './binary-header';
import { column, supportFor } from './evidence';
import { TRACE_HEADER_BYTES } from './fields';
import { decodeCards, isText, TEXT_BYTES } from './text-header';

export interface Framing {
  dataOffset: number;
  sampleOffset: number;
  sampleCount: number;
  stride: number;
  trailerBytes: number;
}

const MAX_EXTRA_HEADERS = 1000;

/** Where the extended text headers end, if the file has the ones that it claims. */
async function claimedStart(probe: Probe, claimed: number): Promise<{ offset: number; seen: boolean } | undefined> {
  const first = await probe.read(FILE_HEADER_BYTES, TEXT_BYTES);
  if (claimed > 0) return { offset: FILE_HEADER_BYTES + claimed * TEXT_BYTES, seen: isText(first.subarray(0, 80)) };
  for (let offset = FILE_HEADER_BYTES; claimed === -1 && offset < MAX_HEADER_BYTES; offset += TEXT_BYTES) {
    const block = await probe.read(offset, TEXT_BYTES);
    if (block.length < TEXT_BYTES) break;
    if (/\(\(\s*SEG\s*:\s*EndText\s*\)\)/i.test(decodeCards(block))) return { offset: offset + TEXT_BYTES, seen: true };
  }
  return undefined;
}

export async function findFraming(
  probe: Probe,
  binary: BinaryHeader,
  encoding: SampleEncoding,
  given?: number,
): Promise<Framing> {
  const revision2 = (word: 'firstTraceOffset' | 'extraHeaders' | 'longNumSmp' | 'trailers'): number =>
    binary.isRevision2 ? binary.get(word) : 0;
  const claimed = await claimedStart(probe, binary.get('extendedTexts'));
  const starts = [revision2('firstTraceOffset'), claimed?.offset ?? 0, FILE_HEADER_BYTES];
  // Revision 2.1 narrowed this word to its first two bytes.
  const extra = revision2('extraHeaders');
  const extras = [extra, binary.order === 'big' ? extra >> 16 : extra & 0xffff, 0];
  const trailers = [revision2('trailers') * TEXT_BYTES, 0].filter((bytes) => bytes >= 0 && bytes <= MAX_HEADER_BYTES);

  let best: { framing: Framing; score: number } | undefined;
  for (const dataOffset of new Set(starts.filter((at) => at >= FILE_HEADER_BYTES && at <= MAX_HEADER_BYTES))) {
    const inTrace = column(
      await probe.headers(dataOffset, TRACE_HEADER_BYTES, TRACE_HEADER_BYTES, 1),
      115,
      binary.order,
    );
    const counts = given ? [given] : [revision2('longNumSmp'), binary.get('NumSmp'), ...inTrace];
    for (const headers of new Set(extras.filter((count) => count >= 0 && count <= MAX_EXTRA_HEADERS))) {
      for (const sampleCount of new Set(counts.filter((count) => count > 0 && count <= MAX_SAMPLES))) {
        for (const trailerBytes of new Set(trailers)) {
          const sampleOffset = TRACE_HEADER_BYTES * (1 + headers);
          const stride = sampleOffset + sampleCount * encoding.bytes;
          const { repeats, fills } = await supportFor(probe, dataOffset, stride, trailerBytes);
          const score = (claimed?.seen && dataOffset >= claimed.offset ? 4 : 0) + (repeats ? 2 : 0) + (fills ? 1 : 0);
          // A multiple of the true length also lands on headers.
          const shorter =
            repeats && score === best?.score && best.framing.stride > stride && best.framing.stride % stride === 0;
          if (!best || score > best.score || shorter) {
            best = { framing: { dataOffset, sampleOffset, sampleCount, stride, trailerBytes }, score };
          }
        }
      }
    }
  }
  const huge = revision2('longNumSmp') > MAX_SAMPLES && !given;
  if (best && !(huge && best.score % 4 === 0)) return best.framing;
  throw new UspError(
    huge
      ? `it claims ${revision2('longNumSmp')} samples a trace; the limit is ${MAX_SAMPLES}`
      : 'no header gives a sample count',
    { where: probe.name, hint: 'Give the true count with @{samples}.' },
  );
}
