import type { ByteOrder, HeaderField, Layout, SampleEncoding, WordMap, WriteRequest } from '../../../core/codec';
import { plainPlace } from '../../../core/fields';
import type { TraceWord } from '../../../core/words';
import { fieldAt, SEGY_FIELDS, TRACE_HEADER_BYTES } from './fields';
import { alsoWrittenTo, arrangeWords, guardSpareBytes, SPARE_BYTES, type ArrangedWords } from './places';

export interface SegyForm {
  order: ByteOrder;
  sampleOffset: number;
  sampleCount: number;
  encoding: SampleEncoding;
  map: WordMap;
  /** `inline`: byte 189 is in use. `both`: so is 193. */
  lineNumbers: 'none' | 'inline' | 'both';
  /** The words known to be in the spare bytes. */
  spareWords: readonly TraceWord[];
  /** Set for writing: the words that are new to the spare bytes. */
  addedSpareWords?: readonly TraceWord[];
  scalars?: WriteRequest['scalars'];
}

export function segyLayout(form: SegyForm): Layout & Pick<ArrangedWords, 'delay' | 'settle'> {
  const { order, sampleOffset, sampleCount, encoding, map, lineNumbers, addedSpareWords } = form;
  const bytes = new Map<TraceWord, number>([
    ['CDPBCX', 181],
    ['CDPBCY', 185],
  ]);
  if (lineNumbers !== 'none') bytes.set('LinInd', 189);
  if (lineNumbers === 'both') bytes.set('DphInd', 193);
  for (const [word, byte] of SPARE_BYTES)
    if (form.spareWords.includes(word) || addedSpareWords?.includes(word)) bytes.set(word, byte);

  const { fields, places, delay, settle } = arrangeWords({
    fields: SEGY_FIELDS,
    order,
    bytes,
    map,
    writing: addedSpareWords !== undefined,
    scalars: form.scalars,
  });
  guardSpareBytes(
    places,
    (addedSpareWords ?? []).filter((word) => !map.has(word)),
  );
  const crossLine = places.get('DphInd');
  const cdpIsFree = ![...map.values()].some(({ byte }) => byte > 17 && byte < 25);
  if (crossLine && lineNumbers === 'both' && !map.has('DphInd') && cdpIsFree) {
    places.set('DphInd', alsoWrittenTo(crossLine, plainPlace(fieldAt(SEGY_FIELDS, 21), order)));
  }
  const stride = sampleOffset + sampleCount * encoding.bytes;
  return {
    order,
    stride,
    sampleOffset,
    sampleCount,
    encoding,
    fields: [...fields, ...extraHeaderFields(sampleOffset)],
    places,
    delay,
    settle,
  };
}

/** Extra trace headers are the writer's own business, so they are carried byte by byte and never swapped. */
function extraHeaderFields(sampleOffset: number): HeaderField[] {
  return Array.from({ length: sampleOffset - TRACE_HEADER_BYTES }, (_, index) => ({
    name: `extra trace headers#${index}`,
    offset: TRACE_HEADER_BYTES + index,
    type: 'char',
  }));
}
