// Plain readers and writers of the three formats, written apart from the product so that they can check it.

type Values = Record<string | number, number>;

/** A sample's value tells its place: trace 3, sample 7 (both from 0) holds 4007. */
export const sampleAt = (trace, sample) => 1000 * (trace + 1) + sample;

const PUT = {
  i8: [1, (b, at, x) => b.writeInt8(x, at)],
  i16: [2, (b, at, x, le) => (le ? b.writeInt16LE((x << 16) >> 16, at) : b.writeInt16BE((x << 16) >> 16, at))],
  i32: [4, (b, at, x, le) => (le ? b.writeInt32LE(x, at) : b.writeInt32BE(x, at))],
  f32: [4, (b, at, x, le) => (le ? b.writeFloatLE(x, at) : b.writeFloatBE(x, at))],
  f64: [8, (b, at, x, le) => (le ? b.writeDoubleLE(x, at) : b.writeDoubleBE(x, at))],
  ibm: [4, (b, at, x, le) => (le ? b.writeUInt32LE(toIbm(x), at) : b.writeUInt32BE(toIbm(x), at))],
} as const;

export const put = (bytes, at, type, value, little = false) => PUT[type][1](bytes, at, value, little);

const GET = {
  i8: (b, at) => b.readInt8(at),
  i16: (b, at, le) => (le ? b.readInt16LE(at) : b.readInt16BE(at)),
  u16: (b, at, le) => (le ? b.readUInt16LE(at) : b.readUInt16BE(at)),
  i32: (b, at, le) => (le ? b.readInt32LE(at) : b.readInt32BE(at)),
  f32: (b, at, le) => (le ? b.readFloatLE(at) : b.readFloatBE(at)),
  f64: (b, at, le) => (le ? b.readDoubleLE(at) : b.readDoubleBE(at)),
  ibm: (b, at, le) => fromIbm(le ? b.readUInt32LE(at) : b.readUInt32BE(at)),
};

export const get = (bytes: Buffer, at, type, little = false) => GET[type](bytes, at, little);

function samplesOf(trace, start, count, type, little) {
  const [read, size] = [GET[type], PUT[type][0]];
  const samples: number[] = [];
  for (let s = 0; s < count; s++) samples.push(read(trace, start + s * size, little));
  return samples;
}

export const fromIbm = (word) =>
  (word >>> 31 ? -1 : 1) * ((word & 0xffffff) / 2 ** 24) * 16 ** (((word >>> 24) & 127) - 64);

function toIbm(value) {
  if (value === 0) return 0;
  let [fraction, exponent] = [Math.abs(value), 64];
  for (; fraction >= 1; fraction /= 16) exponent++;
  for (; fraction < 1 / 16; fraction *= 16) exponent--;
  return (value < 0 ? 2 ** 31 : 0) + exponent * 2 ** 24 + Math.floor(fraction * 2 ** 24);
}

const table = (text, type = 'i16') =>
  text.split(' ').map((pair) => [pair.split(':')[0], [Number(pair.split(':')[1]), type]]);

const USP_TRACE = Object.fromEntries([
  ...table('InStUn:14 RcStUn:20 ToStAp:24 ToStUn:28 CabDep:190 WDepDP:192 ShtDep:196 FoldNm:208 RecNum:210 TrcNum:212'),
  ...table('SrcPnt:214 SrcLoc:216 PrRcNm:218 PrTrNm:220 SrPtEl:222 DstUsg:232 RecInd:234 DstSgn:236 GrpElv:238'),
  ...table('LinInd:240 DphInd:242 StaCor:248 SoPtNm:252 TVPT01:100'),
  ...table('SGRDat:4 SrPtXC:44 SrPtYC:48 RcPtXC:52 RcPtYC:56 CDPBCX:68 CDPBCY:72', 'i32'),
  ...table('SoPtAl:254', 'i8'),
]);

const USP_LINE = Object.fromEntries([
  ...table('NumTrc:48 NumRec:52 SmpInt:56 NumSmp:60 Dy1000:80 WatVel:120 Dx1000:152 Dz1000:156', 'i32'),
  ...table('Format:64 OpGrFl:68 CDPFld:74 MxTrSt:96 MnTrSt:98 OrNTRC:108 OrNREC:110 MxShDp:124 MnShDp:126 UnitFl:140'),
  ...table(
    'FrstSP:142 DpN1SP:144 NmDpIn:146 StWdFl:148 DptInt:150 PltDir:168 MnLnIn:172 MxLnIn:174 MnDpIn:176 MxDpIn:178',
  ),
  ...table('MinVel:600 MaxVel:602 T_Unit:694 VelTyp:716 HlhEnt:1000 HlhByt:1002'),
  ...table('TmMsFS:160 ILClIn:180 CLClIn:184 HrzNul:690 UnitSc:696 SmpFlt:700', 'f32'),
]);

/** Past byte 600 of a little-endian line header, a float's halves are in big-endian order. */
function swapHalves(bytes, at, type, little) {
  if (little && type === 'f32' && at >= 600)
    bytes
      .subarray(at, at + 4)
      .swap32()
      .swap16();
}

export function buildUsp({
  records = 2,
  traces = 3,
  samples = 5,
  interval = 4,
  little = false,
  counts = true,
  padding = 0,
  headerPadding = 0,
  format = 3,
  history = [] as string[],
  line = {} as Values,
  value = sampleAt,
  header = (record, trace): Values => ({ RecNum: record + 1, TrcNum: trace + 1 }),
} = {}) {
  const block = (body) => {
    const count = Buffer.alloc(counts ? 4 : 0);
    if (counts) put(count, 0, 'i32', body.length, little);
    return Buffer.concat([count, body]);
  };
  const entries = Buffer.concat(
    history.map((text) => {
      const entry = Buffer.from(`..${text}`, 'latin1');
      put(entry, 0, 'i16', text.length, little);
      return entry;
    }),
  );
  const fixed = Buffer.alloc(1004);
  const shape = { NumTrc: traces, NumRec: records, SmpInt: interval, NumSmp: samples, Format: format };
  for (const [word, x] of Object.entries({ ...shape, HlhEnt: history.length, HlhByt: 4 + entries.length, ...line })) {
    const [at, type] = USP_LINE[word];
    put(fixed, at, type, x, little);
    swapHalves(fixed, at, type, little);
  }
  const type = { 1: 'i16', 2: 'i32' }[format] ?? 'f32';
  const blocks = [block(Buffer.concat([fixed, entries, Buffer.alloc(headerPadding)]))];
  for (let n = 0; n < records * traces; n++) {
    const body = Buffer.alloc(256 + samples * PUT[type][0] + padding);
    for (const [word, x] of Object.entries(header(Math.floor(n / traces), n % traces)))
      put(body, ...(USP_TRACE[word] as [number, string]), x, little);
    for (let s = 0; s < samples; s++) put(body, 256 + s * PUT[type][0], type, value(n, s), little);
    blocks.push(block(body));
  }
  return Buffer.concat(blocks);
}

/** For files with length words and float samples, as usp writes them. */
export function readUsp(bytes: Buffer) {
  const little = bytes.readUInt32BE(0) > bytes.readUInt32LE(0);
  const lineBytes = bytes.subarray(4, 4 + get(bytes, 0, 'i32', little));
  const line: Values = {};
  for (const [word, [at, type]] of Object.entries<[number, string]>(USP_LINE)) {
    const copy = Buffer.from(lineBytes);
    swapHalves(copy, at, type, little);
    line[word] = get(copy, at, type, little);
  }
  const history: string[] = [];
  for (let at = 1004; history.length < line.HlhEnt; at += 2 + history[history.length - 1].length) {
    history.push(lineBytes.toString('latin1', at + 2, at + 2 + get(lineBytes, at, 'i16', little)));
  }
  const traces = [];
  for (let at = 4 + lineBytes.length; at < bytes.length; at += 4 + get(bytes, at, 'i32', little)) {
    const body = bytes.subarray(at + 4, at + 4 + get(bytes, at, 'i32', little));
    const words = Object.fromEntries(
      Object.entries<[number, string]>(USP_TRACE).map(([word, [to, type]]) => [word, get(body, to, type, little)]),
    );
    traces.push({
      bytes: body,
      words,
      samples: samplesOf(body, 256, line.NumSmp, 'f32', little),
    });
  }
  return { little, line, lineBytes, history, traces, traceBytes: bytes.subarray(4 + lineBytes.length) };
}

const within = (byte, ...ranges: [number, number][]) => ranges.some(([from, to]) => byte >= from && byte <= to);
/** The type of the SEG-Y field at a byte, counted from 1 as in the standard. */
function typeAt(byte) {
  if (byte === 3273) return 'f64';
  if (byte === 3501 || byte === 3502) return 'i8';
  if (byte > 3200) return within(byte, [3201, 3212], [3261, 3300], [3507, 3510], [3513, 3532]) ? 'i32' : 'i16';
  return within(byte, [29, 36], [69, 72], [89, 180], [201, 204], [209, 218]) ? 'i16' : 'i32';
}
const SAMPLE_TYPES = { 1: 'ibm', 2: 'i32', 3: 'i16', 5: 'f32', 6: 'f64', 8: 'i8' };

/** `header` gives trace header values by byte. */
export function buildSu({
  traces = 6,
  samples = 5,
  interval = 4000,
  little = true,
  format = 5,
  extraHeaders = 0,
  value = sampleAt,
  header = (trace): Values => ({ 9: Math.floor(trace / 3) + 1, 13: (trace % 3) + 1 }),
} = {}) {
  const type = SAMPLE_TYPES[format];
  const start = 240 * (1 + extraHeaders);
  return Buffer.concat(
    Array.from({ length: traces }, (_, n) => {
      const trace = Buffer.alloc(start + samples * PUT[type][0]);
      for (const [byte, x] of Object.entries({ 115: samples, 117: interval, ...header(n) }))
        put(trace, +byte - 1, typeAt(+byte), x, little);
      for (let s = 0; s < samples; s++) put(trace, start + s * PUT[type][0], type, value(n, s), little);
      return trace;
    }),
  );
}

/** As `buildSu`, with ASCII `cards` at the top of the text header and `binary` header values by byte. */
export function buildSegy({
  cards = [] as string[],
  binary = {} as Values,
  ...rest
}: Parameters<typeof buildSu>[0] & { cards?: string[]; binary?: Values } = {}) {
  const { samples = 5, interval = 4000, little = false, format = 5 } = rest;
  const head = Buffer.alloc(3600);
  for (let i = 0; i < 40; i++)
    head.write(`C${String(i + 1).padStart(2)} ${cards[i] ?? ''}`.padEnd(80), 80 * i, 'latin1');
  for (const [byte, x] of Object.entries({ 3217: interval, 3221: samples, 3225: format, ...binary }))
    put(head, +byte - 1, typeAt(+byte), x, little);
  return Buffer.concat([head, buildSu({ ...rest, little })]);
}

export function readSu(bytes: Buffer, { little = true, format = 5, samples = get(bytes, 114, 'u16', little) } = {}) {
  const type = SAMPLE_TYPES[format];
  const stride = 240 + samples * PUT[type][0];
  if (bytes.length % stride !== 0) throw new Error(`${bytes.length} bytes are not whole traces of ${stride}`);
  return Array.from({ length: bytes.length / stride }, (_, n) => {
    const trace = bytes.subarray(n * stride, (n + 1) * stride);
    return {
      bytes: trace,
      at: (byte, as = typeAt(byte)) => get(trace, byte - 1, as, little),
      samples: samplesOf(trace, 240, samples, type, little),
    };
  });
}

const EBCDIC_RUNS = {
  0x40: ' ',
  0x4b: '.<(+|&',
  0x5a: '!$*);',
  0x60: '-/',
  0x6b: ',%_>?',
  0x7a: ':#@\'="',
  0x81: 'abcdefghi',
  0x91: 'jklmnopqr',
  0xa2: 'stuvwxyz',
  0xc1: 'ABCDEFGHI',
  0xd1: 'JKLMNOPQR',
  0xe0: '\\',
  0xe2: 'STUVWXYZ',
  0xf0: '0123456789',
};
const EBCDIC = new Map(
  Object.entries(EBCDIC_RUNS).flatMap(([code, run]) => [...run].map((char, i) => [+code + i, char] as const)),
);

/** SEG-Y traces with the true sample count in byte 115, which a writer sets whatever its input claimed. */
export function withTrueCounts(bytes: Buffer) {
  const copy = Buffer.from(bytes);
  const little = copy[3224] !== 0;
  const samples = get(copy, 3220, 'u16', little);
  const stride = 240 + samples * ({ 3: 2, 8: 1 }[get(copy, 3224, 'u16', little)] ?? 4);
  const extended = get(copy, 3504, 'i16', little);
  const first = extended < 0 ? 3600 + 3200 * Math.floor((copy.length - 3600) / 3200) : 3600 + 3200 * extended;
  for (let at = first; at < copy.length; at += stride) put(copy, at + 114, 'i16', samples, little);
  return copy;
}

/** Believes the binary header, and takes no extended headers. */
export function readSegy(bytes: Buffer) {
  const little = bytes[3224] !== 0;
  const at = (byte, as = typeAt(byte)) => get(bytes, byte - 1, as, little);
  const raw = bytes.subarray(0, 3200);
  const text = raw[0] === 0xc3 ? [...raw].map((code) => EBCDIC.get(code) ?? '?').join('') : raw.toString('latin1');
  const traceBytes = bytes.subarray(3600);
  return {
    little,
    text,
    at,
    traceBytes,
    traces: readSu(traceBytes, { little, format: at(3225), samples: at(3221, 'u16') || at(3269) }),
  };
}
