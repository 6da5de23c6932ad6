// Reads RSF, whose values follow its header or lie in the file that it names.
import type { Description, Domain, LengthUnit } from '../../../core/axis';
import type { Layout, LineHeader, Opened, Overrides, Probe, SampleEncoding } from '../../../core/codec';
import { withDescription } from '../../../core/description';
import { UspError } from '../../../core/errors';
import { ENCODINGS, NATIVE_ORDER } from '../../../core/fields';
import type { Host } from '../../../core/host';
import { defined, dropFloatNoise, parseNumber } from '../../../core/numbers';
import type { LineWords } from '../../../core/words';
import { AXIS_WORDS, type AxisWord, type Ramps } from './layout';
import { openArray, shapeOf, type StoredArray } from './read';
import { isRsfHeader, RsfHeader } from './rsf-header';

export interface RsfAxis {
  n: number;
  d?: number;
  o: number;
  label: string;
  unit: string;
}

/** The line header words that go into `usp_words`. */
// prettier-ignore
export const RSF_WORDS = [
  'AxsDom', 'UnitFl', 'T_Unit', 'VelTyp', 'MinVel', 'MaxVel', 'WatVel', 'SmpKnd', 'HrzNul', 'EPSGCd', 'CrdUnt', 'ILClIn', 'CLClIn',
] as const;

/** What usp's own keys were written for; they are void if this has changed. */
export const signatureOf = (axes: readonly RsfAxis[]): string =>
  axes
    .slice(1, 3)
    .flatMap(({ n, d, o }) => [n, d, o])
    .join(' ');

/** The axes of each input, for an RSF output to keep. */
export const rsfAxesOf = new WeakMap<Layout, RsfAxis[]>();

// prettier-ignore
const TYPES: Readonly<Record<string, SampleEncoding>> = {
  float: ENCODINGS.ieee, double: ENCODINGS.ieee64, int: ENCODINGS.int32, long: ENCODINGS.int64, short: ENCODINGS.int16,
  char: ENCODINGS.int8, uchar: ENCODINGS.uint8, byte: ENCODINGS.uint8,
};

const MEND = 'Mend the RSF header, which is text.';

const lengthUnitOf = (unit: string): LengthUnit | undefined =>
  /^m(et(er|re)s?)?$/i.test(unit) ? 'm' : /^f(t|eet|oot)$/i.test(unit) ? 'ft' : undefined;
const isLength = (unit: string): boolean =>
  lengthUnitOf(unit) !== undefined || /^(k?m|kft|kilomet(er|re)s?)$/i.test(unit);

/** What the first axis measures, and usp's units in one of its own. Madagascar's times are in seconds. */
export function meaningOf({ label, unit }: RsfAxis): { domain?: Domain; scale: number } {
  if (/^(ms|msec|milliseconds?)$/i.test(unit)) return { domain: 'time', scale: 1 };
  if (/^(s|sec|seconds?)$/i.test(unit) || (unit === '' && /time|^t(wt)?$/i.test(label)))
    return { domain: 'time', scale: 1000 };
  return { domain: isLength(unit) || /depth|^z$/i.test(label) ? 'depth' : undefined, scale: 1 };
}

function axesOf(header: RsfHeader): RsfAxis[] {
  const where = header.name;
  if (header.text('n1') === undefined) throw new UspError('its RSF header has no n1', { where, hint: MEND });
  const axes = Array.from({ length: 9 }, (_, nth): RsfAxis => {
    const [n = 1, d, o = 0] = ['n', 'd', 'o'].map((key) => header.number(`${key}${nth + 1}`));
    if (!Number.isInteger(n) || n < 1)
      throw new UspError(`n${nth + 1} must be a whole number from 1, not ${n}`, { where, hint: MEND });
    const [label, unit] = ['label', 'unit'].map((key) => header.text(`${key}${nth + 1}`)?.trim() ?? '');
    // Older files write "Depth (m)".
    return { n, d, o, label, unit: unit || (/\((\w{1,12})\)$/.exec(label)?.[1] ?? '') };
  });
  return axes.slice(0, Math.max(2, axes.findLastIndex(({ n }) => n > 1) + 1));
}

function formOf(header: RsfHeader): Pick<StoredArray, 'encoding' | 'order'> {
  const format = header.text('data_format') ?? 'native_float';
  const [, form, type] = /^(native|xdr)_(\w+)$/.exec(format) ?? [];
  if (!form || !Object.hasOwn(TYPES, type)) {
    throw new UspError(`its data_format is "${format.slice(0, 40)}", and only real numbers in binary can be samples`, {
      where: header.name,
      hint: 'Convert it with sfdd form=native type=float, or take the real part with sfreal.',
    });
  }
  const size = header.number('esize') ?? TYPES[type].bytes;
  if (size !== TYPES[type].bytes)
    throw new UspError(`its esize is ${size}, but ${format} has ${TYPES[type].bytes} bytes`, {
      where: header.name,
      hint: MEND,
    });
  return { encoding: TYPES[type], order: form === 'xdr' ? 'big' : NATIVE_ORDER };
}

async function dataOf(probe: Probe, header: RsfHeader, host: Host): Promise<Pick<StoredArray, 'data' | 'offset'>> {
  const where = probe.name;
  const path = header.text('in') ?? 'stdin';
  if (path === 'stdin' || path === '') {
    if (header.dataOffset !== undefined) return { data: probe, offset: header.dataOffset };
    throw new UspError('no values follow its RSF header, and it names no file that holds them', {
      where,
      hint: 'It may be cut short. If its values are in another file, add in="FILE" to it.',
    });
  }
  if (!probe.beside)
    throw new UspError(`its values are in another file, ${path}`, {
      where,
      hint: 'Put them with the header: sfcp --out=stdout.',
    });
  const named = path.includes('\0') ? undefined : await probe.beside(path);
  // A header that has been copied from another machine still has the path that it had there.
  const data = named ?? (await probe.beside(path.replace(/^.*[/\\]/, '').replaceAll('\0', '')));
  if (!data)
    throw new UspError(`its values are in ${path}, which is not there`, {
      where,
      hint: 'Copy that file next to the header, or mend in= in the header.',
    });
  if (!named) host.note(`${where} names ${path}, which is not there, so ${data.name} is read`);
  return { data, offset: 0 };
}

/** The header word that an axis across the traces or the records gives, going by its label. */
function wordOf({ label, unit, d, o }: RsfAxis, nth: number): AxisWord | undefined {
  const whole = Number.isInteger(d) && Number.isInteger(o) && !isLength(unit);
  if (/offset/i.test(label)) return 'DstSgn';
  if (/cross|^xl(ine)?$|cdp|cmp/i.test(label) && whole) return 'DphInd';
  if (/^i(n.?|)l(ine)?$/i.test(label) && whole) return 'LinInd';
  if (/^(y|northing)\b/i.test(label)) return 'CDPBCY';
  if (/^(x|easting)\b/i.test(label)) return 'CDPBCX';
  if (!isLength(unit) && !/^$|dist|lateral|position|midpoint/i.test(label)) return undefined;
  return nth === 0 ? 'CDPBCX' : 'CDPBCY';
}

function lateralOf(axes: readonly RsfAxis[]): { ramps: Ramps; words: LineWords } {
  const ramps: Ramps = {};
  const words: LineWords = {};
  axes.slice(1, axes.length > 3 ? 2 : 3).forEach((axis, nth) => {
    const named = axis.d ? wordOf(axis, nth) : undefined;
    if (!named || !axis.d) return;
    // Over gathers, the records are the line, which runs along x.
    const word = named === 'CDPBCY' && ramps.DstSgn ? 'CDPBCX' : named;
    ramps[word] ??= { origin: axis.o, perTrace: nth === 0 ? axis.d : 0, perRecord: nth === 0 ? 0 : axis.d };
    if (word.startsWith('CDP')) words[nth === 0 ? 'Dx1000' : 'Dy1000'] = dropFloatNoise(1000 * Math.abs(axis.d));
  });
  return { ramps, words };
}

/** Line numbers and coordinates, which RSF's axes cannot both hold. */
function ownRamps(header: RsfHeader, axes: readonly RsfAxis[]): Ramps | undefined {
  if (header.own('axes') !== signatureOf(axes)) return undefined;
  const entries = AXIS_WORDS.flatMap((word) => {
    const numbers = header.own(word)?.split(' ').map(parseNumber) ?? [];
    const [origin, perTrace, perRecord] = numbers;
    return numbers.length === 3 && !numbers.includes(undefined) ? [[word, { origin, perTrace, perRecord }]] : [];
  });
  return Object.fromEntries(entries);
}

function ownWords(header: RsfHeader): LineWords {
  const pairs =
    header
      .own('words')
      ?.split(' ')
      .map((pair) => pair.split(':')) ?? [];
  const known = pairs.filter(([word]) => (RSF_WORDS as readonly string[]).includes(word));
  return defined(Object.fromEntries(known.map(([word, value = '']) => [word, parseNumber(value)])));
}

function lineHeaderOf(
  header: RsfHeader,
  axes: readonly RsfAxis[],
  lateral: LineWords,
  { interval }: Overrides,
  host: Host,
): LineHeader {
  const [{ n: count, d = 0, o, unit }] = axes;
  const { domain, scale } = meaningOf(axes[0]);
  const step = dropFloatNoise(d * scale);
  if (interval === undefined && (step < 0 || step > 2e6))
    throw new UspError(`d1 is ${d}, which cannot be a sample interval`, {
      where: header.name,
      hint: 'Give the step with @{interval}, or turn the axis with sfreverse.',
    });
  if (interval === undefined && step > 0 && step < 0.1 && !domain)
    host.note(
      `${header.name} does not say what its first axis is, so d1 is taken as it stands, ${d}; if that is in seconds, give @{interval=${dropFloatNoise(1000 * d)}}`,
    );
  const lengths = [unit, ...axes.slice(1).map((axis) => axis.unit)].filter(isLength);
  if (new Set(lengths.map((each) => lengthUnitOf(each) ?? each.toLowerCase())).size > 1)
    host.warn(
      `${header.name} has axes in ${[...new Set(lengths)].join(' and ')}, and nothing is converted; give them one unit in its header`,
    );
  const words = { ...lateral, ...ownWords(header) };
  const velocity = /^velocity$/i.test(header.text('label') ?? '') || /^(k?m|k?ft)\/s$/i.test(header.text('unit') ?? '');
  const description: Partial<Description> = {
    axis: {
      count,
      start: dropFloatNoise(o * scale),
      step: step > 0 ? step : undefined,
      domain: words.AxsDom === 0 ? undefined : domain,
    },
    lengthUnit: lengthUnitOf(lengths[0] ?? ''),
    quantity: velocity && header.own('words') === undefined ? { kind: 'velocity' } : undefined,
  };
  return withDescription({ sampleCount: count, interval: 0, start: 0, words, history: [] }, description);
}

export async function detectRsf(probe: Probe): Promise<number> {
  return Number(isRsfHeader(await probe.read(0, 8192)));
}

export async function openRsf(probe: Probe, overrides: Overrides, host: Host): Promise<Opened> {
  const text = await RsfHeader.read(probe);
  const axes = axesOf(text);
  const shape = shapeOf(axes.map(({ n }) => n).reverse(), probe.name, host);
  const form = formOf(text);
  const { ramps, words } = lateralOf(axes);
  const header = lineHeaderOf(text, axes, words, overrides, host);
  const array = { ...(await dataOf(probe, text, host)), ...form, shape, header, ramps: ownRamps(text, axes) ?? ramps };
  const opened = await openArray(array, overrides, host);
  rsfAxesOf.set(opened.layout, axes);
  return opened;
}
