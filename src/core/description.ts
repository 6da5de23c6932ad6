// The one place where line header words become a `Description`, and the one where it becomes words again.
import { DOMAINS, unitIn, VELOCITY_TYPES, type Description, type LengthUnit, type Quantity } from './axis';
import type { LineHeader } from './codec';
import { UsageError } from './errors';
import { defined, dropFloatNoise, round } from './numbers';
import { numberWord, type LineWord, type LineWords } from './words';

/** The words that usp adds, for what FreeUSP's own cannot say. They are set only where they are needed. */
export const OWN_WORDS: readonly LineWord[] = ['AxsDom', 'SmpKnd', 'EPSGCd', 'CrdUnt'];

/** By AxsDom. */
const AXIS_DOMAINS = [undefined, 'time', 'depth'] as const;
/** By CrdUnt, which has the codes of SEG-Y's byte 89. */
const ANGULAR_UNITS = [undefined, undefined, 'arc seconds', 'degrees', 'dms'] as const;
/** By SmpKnd. */
const KINDS = [undefined, 'amplitude', 'rms', 'map', 'time map', 'depth map', 'attribute map'] as const;
/** By VelTyp. 0 is RMS, but also a header that nobody has set; instantaneous velocity is that of a thin layer. */
const STATED_TYPES = [undefined, 'avg', 'int', 'int'] as const;

/** Release 1ee64ca marked a map only by its null, so one whose null is 0 is known by the program that made it. */
const isUnmarkedMap = ({ words, history }: LineHeader): boolean =>
  numberWord(words, 'HrzNul') !== 0 || history.some((entry) => /^mapextract\b/.test(entry));

function quantityOf(header: LineHeader, lengthUnit: LengthUnit | undefined): Quantity {
  const { words, recordCount = 1 } = header;
  const kind = KINDS[numberWord(words, 'SmpKnd')];
  if (words.T_Unit === 1000) return { kind: 'gamma' };
  if (words.T_Unit === 1 || words.VelTyp || words.MaxVel || kind === 'rms') {
    const type = STATED_TYPES[numberWord(words, 'VelTyp')] ?? (kind === 'rms' ? kind : undefined);
    return defined({ kind: 'velocity', type, unit: lengthUnit && `${lengthUnit}/s` });
  }
  if (kind === 'amplitude') return { kind };
  if (recordCount !== 1 || !(kind || isUnmarkedMap(header))) return { kind: 'unknown' };
  const domain = DOMAINS.find((each) => kind === `${each} map`);
  const attribute = kind === 'attribute map' || undefined;
  return defined({
    kind: 'map',
    domain,
    attribute,
    unit: unitIn(domain, lengthUnit),
    noValue: numberWord(words, 'HrzNul'),
  });
}

/** `unitInDoubt`: the format holds 0, which is feet, where nobody has set a unit. */
export function describeHeader(header: LineHeader, unitInDoubt: boolean = false): Description {
  const { words, sampleCount: count, start, interval } = header;
  const lengthUnit = words.UnitFl === 1 ? 'm' : words.UnitFl === 0 && !unitInDoubt ? 'ft' : undefined;
  const quantity = quantityOf(header, lengthUnit);
  // A map's samples stand for traces, so its Dz1000 is their spacing on the ground.
  const depthStep = quantity.kind === 'map' ? 0 : numberWord(words, 'Dz1000') / 1000;
  const domain = depthStep > 0 ? 'depth' : AXIS_DOMAINS[numberWord(words, 'AxsDom')];
  // Dz1000 keeps three decimals, so an interval that rounds to it is the more exact; any other is only nominal.
  const nominal = depthStep > 0 && dropFloatNoise(Math.abs(depthStep - interval)) > 5e-4;
  const step = nominal ? depthStep : interval > 0 ? interval : undefined;
  const code = numberWord(words, 'EPSGCd');
  const axis = defined({ count, start, step, domain, unit: unitIn(domain, lengthUnit) });
  const crs = code >= 1 && Number.isInteger(code) ? `EPSG:${code}` : undefined;
  return defined({ axis, quantity, lengthUnit, coordinateUnit: ANGULAR_UNITS[numberWord(words, 'CrdUnt')], crs });
}

function quantityWords(quantity: Quantity, before: Quantity): LineWords {
  const code = (kind: string): number => KINDS.findIndex((each) => each === kind);
  const cleared: LineWords = { SmpKnd: undefined, ...(before.kind === 'map' && { HrzNul: undefined }) };
  if (quantity.kind === 'gamma') return { ...cleared, T_Unit: 1000 };
  if (quantity.kind === 'velocity') {
    const { type } = quantity;
    const words = { ...cleared, VelTyp: type && VELOCITY_TYPES.indexOf(type) };
    if (type === 'rms') words.SmpKnd = code(type);
    return before.kind === 'velocity' ? words : { ...words, T_Unit: 1 };
  }
  const others = { ...cleared, T_Unit: undefined, VelTyp: undefined, MinVel: undefined, MaxVel: undefined };
  if (quantity.kind !== 'map')
    return { ...others, SmpKnd: quantity.kind === 'amplitude' ? code('amplitude') : undefined };
  return {
    ...others,
    SmpKnd: code(`${quantity.attribute ? 'attribute' : (quantity.domain ?? '')} map`.trim()),
    HrzNul: quantity.noValue,
  };
}

/** The code in `EPSG:23031`, `epsg::23031`, `EPSG 23031` or `23031`. */
export const epsgCodeIn = (text: string): number | undefined =>
  Number(/^(?:EPSG:{0,2}\s*)?0*([1-9]\d{3,6})$/i.exec(text.trim())?.[1]) || undefined;

function epsgCode(typed: string): number {
  const code = epsgCodeIn(typed);
  if (code) return code;
  throw new UsageError(`@{crs} "${typed}" is not an EPSG code`, { hint: 'Name the system as EPSG:23031.' });
}

/** The user's coordinate reference system, as `EPSG:23031`. */
export const namedCrs = (typed: string): string => `EPSG:${epsgCode(typed)}`;

/** The header that says these things. Words for what is left out, or is said already, keep their values. */
export function withDescription(
  header: LineHeader,
  { axis, quantity, lengthUnit, coordinateUnit, crs }: Partial<Description>,
): LineHeader {
  const before = describeHeader(header);
  const words = { ...header.words };
  const saying = (each: Quantity): string =>
    Object.entries(defined({ ...each, unit: undefined }))
      .sort()
      .join();
  if (quantity && saying(quantity) !== saying(before.quantity))
    Object.assign(words, quantityWords(quantity, before.quantity));
  if (lengthUnit) words.UnitFl = lengthUnit === 'm' ? 1 : 0;
  if (coordinateUnit) words.CrdUnt = coordinateUnit === 'length' ? undefined : ANGULAR_UNITS.indexOf(coordinateUnit);
  if (crs) words.EPSGCd = epsgCode(crs);
  if (!axis) return { ...header, words: defined(words) };
  const { count: sampleCount, start, step: interval = 0, domain } = axis;
  if ((quantity ?? before.quantity).kind !== 'map')
    words.Dz1000 = (domain === 'depth' && round(dropFloatNoise(1000 * interval))) || undefined;
  words.AxsDom = (!words.Dz1000 && AXIS_DOMAINS.indexOf(domain)) || undefined;
  return { ...header, sampleCount, start, interval, words: defined(words) };
}
