// Reads RSF, whose values follow its header or lie in the file that it names.
import type { Description } from '../../../core/axis';
import type { Layout, LineHeader, Opened, Overrides, Probe, SampleEncoding } from '../../../core/codec';
import { describeHeader, withDescription } from '../../../core/description';
import { UsageError, UspError } from '../../../core/errors';
import { ENCODINGS, NATIVE_ORDER } from '../../../core/fields';
import type { Host } from '../../../core/host';
import { defined, dropFloatNoise, parseNumber } from '../../../core/numbers';
import type { LineWords } from '../../../core/words';
import { AXIS_WORDS, converting, type Ramps } from './layout';
import { arrangementOf, openArray, type StoredArray } from './read';
import {
  commonUnitOf,
  isHalfOffset,
  lengthOf,
  lengthScale,
  meaningOf,
  verticalAxis,
  wordOf,
  type RsfAxis,
} from './rsf-axes';
import { isRsfHeader, RsfHeader } from './rsf-header';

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

/** What each input says of its axes, with the samples' first, and of its values, for an RSF output to keep. */
export const rsfLabelsOf = new WeakMap<Layout, { axes: RsfAxis[]; speed?: Speed }>();

// prettier-ignore
const TYPES: Readonly<Record<string, SampleEncoding>> = {
  float: ENCODINGS.ieee, double: ENCODINGS.ieee64, int: ENCODINGS.int32, long: ENCODINGS.int64, short: ENCODINGS.int16,
  char: ENCODINGS.int8, uchar: ENCODINGS.uint8, byte: ENCODINGS.uint8,
};

const MEND = 'Mend the RSF header, which is text.';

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

/** From 0. */
function sampleAxisOf(axes: readonly RsfAxis[], { sampleAxis }: Overrides, where: string): number {
  if (sampleAxis === undefined) return verticalAxis(axes);
  if (sampleAxis >= 1 && sampleAxis <= axes.length) return sampleAxis - 1;
  throw new UsageError(`@{sampleAxis} is ${sampleAxis}, but it has no such axis`, {
    where,
    hint: `Its axes count from 1 to ${axes.length}, as in n1 and n${axes.length}.`,
  });
}

function lateralOf(axes: readonly RsfAxis[]): { ramps: Ramps; words: LineWords } {
  const ramps: Ramps = {};
  const words: LineWords = {};
  axes.slice(1, axes.length > 3 ? 2 : 3).forEach((axis, nth) => {
    const named = axis.d ? wordOf(axis, nth) : undefined;
    if (!named || !axis.d) return;
    // Over gathers, the records are the line, which runs along x.
    const word = named === 'CDPBCY' && ramps.DstSgn ? 'CDPBCX' : named;
    const isLength = word === 'DstSgn' || word.startsWith('CDP');
    const scale = (isLength ? lengthScale(axis.unit, commonUnitOf(axes)) : 1) * (isHalfOffset(axis) ? 2 : 1);
    const [origin, step] = [axis.o, axis.d].map((value) => (scale === 1 ? value : dropFloatNoise(value * scale)));
    ramps[word] ??= { origin, perTrace: nth === 0 ? step : 0, perRecord: nth === 0 ? 0 : step };
    if (word.startsWith('CDP')) words[nth === 0 ? 'Dx1000' : 'Dy1000'] = dropFloatNoise(1000 * Math.abs(step));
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

/** Values in a unit of velocity, and what turns them into the metres or feet of the axes, a second. */
interface Speed {
  unit: string;
  factor: number;
}

const distanceIn = (header: RsfHeader): string => /^(\w+)\/s(ec)?$/i.exec(header.text('unit') ?? '')?.[1] ?? '';

function speedOf(header: RsfHeader, common: string): Speed | undefined {
  const distance = distanceIn(header);
  return lengthOf(distance) && { unit: `${distance}/s`, factor: lengthScale(distance, common || distance) };
}

/** `nth` is the axis's number in the file. */
function samplingOf(
  where: string,
  [axis, nth]: [RsfAxis, number],
  common: string,
  { interval, domain: stated }: Overrides,
  host: Host,
): Description['axis'] {
  const { n: count, d = 0, o, label, unit } = axis;
  const { domain, scale } = meaningOf(axis, common);
  const step = dropFloatNoise(d * scale);
  if (interval === undefined && (step < 0 || step > 2e6))
    throw new UspError(`d${nth} is ${d}, which cannot be a sample interval`, {
      where,
      hint: 'Give the step with @{interval}, or turn the axis with sfreverse.',
    });
  const unitless = domain ? domain === 'depth' && !(unit || common) : !lengthOf(unit);
  if (interval === undefined && step > 0 && step < 0.1 && unitless)
    host.note(
      `${where} does not say what ${domain ? 'unit its depths are in' : 'its first axis is'}, so d${nth} is taken as it stands, ${d}; ` +
        `if that is in ${domain ? 'km' : 'seconds'}, give @{interval=${dropFloatNoise(1000 * d)}}`,
    );
  if (!domain && !stated && lengthOf(unit))
    host.note(
      `axis ${nth} of ${where} is "${label}", which is neither time nor depth; @{sampleAxis} names another, and @{sampleDomain=depth} takes this one as depth`,
    );
  return { count, start: dropFloatNoise(o * scale), step: step > 0 ? step : undefined, domain };
}

function lineHeaderOf(header: RsfHeader, axis: Description['axis'], common: string, lateral: LineWords): LineHeader {
  const words = { ...lateral, ...ownWords(header) };
  const velocity = /^velocity$/i.test(header.text('label') ?? '') || speedOf(header, common) !== undefined;
  return withDescription(
    { sampleCount: axis.count, interval: 0, start: 0, words, history: [] },
    {
      axis: words.AxsDom === 0 ? { ...axis, domain: undefined } : axis,
      lengthUnit: lengthOf(common || distanceIn(header))?.base,
      quantity: velocity && header.own('words') === undefined ? { kind: 'velocity' } : undefined,
    },
  );
}

export async function detectRsf(probe: Probe): Promise<number> {
  return Number(isRsfHeader(await probe.read(0, 8192)));
}

export async function openRsf(probe: Probe, overrides: Overrides, host: Host): Promise<Opened> {
  const text = await RsfHeader.read(probe);
  const stored = axesOf(text);
  const nth = sampleAxisOf(stored, overrides, probe.name);
  const axes = [stored[nth], ...stored.toSpliced(nth, 1)];
  const sizes = stored.map(({ n }) => n).reverse();
  const arrangement = arrangementOf(sizes, { sampleAxis: sizes.length - 1 - nth }, probe.name, host);
  const { order, encoding: stated } = formOf(text);
  const { ramps, words } = lateralOf(axes);
  const common = commonUnitOf(axes);
  const header = lineHeaderOf(text, samplingOf(probe.name, [axes[0], nth + 1], common, overrides, host), common, words);
  const speed = speedOf(text, common);
  let encoding = overrides.encoding ?? stated;
  if (speed && speed.factor !== 1) {
    encoding = converting(encoding, speed.unit, speed.factor);
    host.note(`${probe.name} is in ${speed.unit}, and is worked on in ${describeHeader(header).lengthUnit}/s`);
  }
  const array = { ...(await dataOf(probe, text, host)), ...arrangement, encoding, order, header };
  const opened = await openArray({ ...array, ramps: ownRamps(text, axes) ?? ramps }, { ...overrides, encoding }, host);
  rsfLabelsOf.set(opened.layout, { axes, speed });
  return opened;
}
