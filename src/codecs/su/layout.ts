import type { ByteOrder, Layout, SampleEncoding, WordMap } from '../codec';
import { SU_FIELDS, TRACE_HEADER_BYTES } from '../segy/fields';
import { arrangeWords, guardSpareBytes, SPARE_BYTES } from '../segy/places';
import type { TraceWord } from '../words';

export interface SuForm {
  order: ByteOrder;
  sampleCount: number;
  encoding: SampleEncoding;
  map: WordMap;
  /** SU has floats where SEG-Y keeps line numbers, so a cube's in-line takes the field record's place. */
  cube: boolean;
  /** Set for writing: the words that will be given values. */
  written?: ReadonlySet<TraceWord>;
}

export function suLayout({ order, sampleCount, encoding, map, cube, written }: SuForm): Layout {
  const spare = [...SPARE_BYTES].filter(([word]) => written?.has(word) && !map.has(word));
  const bytes = new Map<TraceWord, number>(cube && !map.has('LinInd') ? [['LinInd', 9], ...spare] : spare);
  const { fields, places } = arrangeWords({ fields: SU_FIELDS, order, bytes, map, writing: written !== undefined });
  guardSpareBytes(
    places,
    spare.map(([word]) => word),
  );
  const stride = TRACE_HEADER_BYTES + sampleCount * encoding.bytes;
  return { order, stride, sampleOffset: TRACE_HEADER_BYTES, sampleCount, encoding, fields, places };
}
