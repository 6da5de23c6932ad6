// Finds the trace header bytes that a text header gives for line numbers and coordinates.
import type { ByteOrder, NumberType, Traces, WordMap } from '../../../core/codec';
import { plainPlace } from '../../../core/fields';
import type { TraceWord } from '../../../core/words';

// prettier-ignore
const LABELS: readonly (readonly [TraceWord, string])[] = [
  ['LinInd', 'in[- _]?lines?(?:_3d)?|ilines?|il|(?<![-a-z] ?)(?:3-?d )?line (?:number|no)'],
  ['DphInd', '(?:cross|x)[- _]?lines?(?:_3d)?|xl|crl'],
  ['CDPBCX', '(?:cdp|cmp|bin|utm)[- _]?x|(?<!(?:source|shot|group|receiver)[- _])x[- _]?coord[a-z]*|easting'],
  ['CDPBCY', '(?:cdp|cmp|bin|utm)[- _]?y|(?<!(?:source|shot|group|receiver)[- _])y[- _]?coord[a-z]*|northing'],
];

const LABEL = new RegExp(`\\b(?:${LABELS.map(([, label]) => `(${label})`).join('|')})\\b`, 'gi');
const BYTES =
  /(?<![\d.])(\d{1,3})(?:\s*(?:-|to|\.\.)\s*(\d{1,3}))?(?!\d|\.\d|[- ]?(?:bytes?\s*(?:int|ibm|ieee|float|real|\))|bit))/i;
const SAYS_BYTES = /\bbytes?\b|\bpos(ition)?\b/i;
/** A card that gives the survey's extent has the same labels. */
const SAYS_EXTENT = /\b(first|last|min|max|range|from|step|inc|increment|spacing|interval|corner|scalar|scale)\b/i;

type Named = NonNullable<ReturnType<WordMap['get']>>;

function bytesIn(text: string, expected: boolean): Named | undefined {
  const found = BYTES.exec(text);
  if (!found || SAYS_EXTENT.test(text.slice(0, found.index))) return undefined;
  const byte = Number(found[1]);
  const width = found[2] ? Number(found[2]) - byte + 1 : /\b(2[- ]?bytes?|16[- ]?bit|i2|int16)\b/i.test(text) ? 2 : 4;
  const inHeader = byte % 2 === 1 && byte + width <= 241 && (byte + width <= 115 || byte > 118);
  if (!(expected || SAYS_BYTES.test(text)) || !inHeader || (width !== 2 && width !== 4)) return undefined;
  const float: NumberType | undefined = /\bibm\b/i.test(text)
    ? 'ibm'
    : /\b(ieee|f32)\b/i.test(text)
      ? 'f32'
      : undefined;
  return { byte, type: width === 2 ? 'i16' : (float ?? 'i32') };
}

/** Takes "Inline number : bytes 5-8", "Bytes 9-12: in-line", and "INLINE: 189" under a heading about bytes. */
export function namedBytes(cards: readonly string[]): WordMap {
  const named = new Map<string, Named>();
  let underHeading = false;
  for (const card of cards) {
    const body = card.replace(/^C ?\d{0,2}( |$)/, '');
    const labels = [...body.matchAll(LABEL)];
    const lead = body.slice(0, labels.at(0)?.index);
    const bytesFirst = labels.length > 0 && /\d/.test(lead) && /^\W*(bytes?\W*)?\d/i.test(lead);
    underHeading ||= /\b(byte|header)s? (loc|pos)/i.test(body);
    labels.forEach((label, nth) => {
      const [word] = LABELS[label.slice(1).findIndex(Boolean)];
      const before = body.slice(nth > 0 ? labels[nth - 1].index + labels[nth - 1][0].length : 0, label.index);
      const after = body.slice(label.index + label[0].length, labels.at(nth + 1)?.index);
      if (named.has(word) || SAYS_EXTENT.test(/[a-z]+\W*$/i.exec(before)?.[0] ?? '')) return;
      const found = bytesIn(bytesFirst ? before : after, underHeading || SAYS_BYTES.test(lead));
      if (found) named.set(word, found);
    });
  }
  return named;
}

/** The bytes of the standard, which need no word from the text. */
const STANDARD_LINES = [189, 193];
const STANDARD_COORDINATES = [73, 77, 81, 85, 181, 185];

/** Of the bytes that the text names, those that these traces bear out and that the user has not overruled. */
export function believedBytes(
  named: WordMap,
  given: WordMap,
  traces: readonly Traces[],
  order: ByteOrder,
  warn: (text: string) => void,
): WordMap {
  const values = ({ byte, type = 'i32' }: Named): number[] => {
    const { get } = plainPlace({ name: 'named', offset: byte - 1, type }, order);
    return traces.flatMap((each) => Array.from({ length: each.count }, (_, index) => get(each, index)));
  };
  const pairOf = (words: readonly TraceWord[]): [TraceWord, Named][] => {
    const pair = words.flatMap((word): [TraceWord, Named][] => {
      const found = named.get(word);
      return found && !given.has(word) && values(found).some(Boolean) ? [[word, found]] : [];
    });
    return pair.length === 2 && pair[0][1].byte !== pair[1][1].byte ? pair : [];
  };
  const coordinates = pairOf(['CDPBCX', 'CDPBCY']).filter(
    ([, { byte, type }]) => type !== 'i32' || !STANDARD_COORDINATES.includes(byte),
  );
  const lines = pairOf(['LinInd', 'DphInd']);
  const standard = STANDARD_LINES.map((byte) => values({ byte }));
  const inStandardBytes = lines.every(([, { byte, type }], nth) => byte === STANDARD_LINES[nth] && type === 'i32');
  if (inStandardBytes) return new Map(coordinates);
  const taken = [...coordinates, ...lines].some(([, { byte }]) => STANDARD_LINES.includes(byte));
  if (taken || !standard.every((each) => each.some(Boolean))) return new Map([...coordinates, ...lines]);
  // A text header often outlives the layout that it describes, so the standard's bytes win where both are in use.
  if (lines.some(([, each], nth) => values(each).some((value, index) => value !== standard[nth][index]))) {
    const map = lines.map(([word, { byte }]) => `${word}=${byte}`).join(',');
    warn(
      `line numbers are read from bytes 189 and 193, but its text header names others; for those, add @{map} ${map}`,
    );
  }
  return new Map(coordinates);
}
