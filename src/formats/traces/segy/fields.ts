// The 240-byte trace header, under Seismic Unix's names. Bytes count from 1, as in the standard.
import type { Domain } from '../../../core/axis';
import type { ByteOrder, HeaderField, NumberType, Traces } from '../../../core/codec';
import { fits, NUMBER_TYPES, plainPlace } from '../../../core/fields';
import { round } from '../../../core/numbers';

type Row = readonly [name: string, byte: number, type: NumberType, role?: HeaderField['role']];

export const TRACE_HEADER_BYTES = 240;

// prettier-ignore
const SHARED: readonly Row[] = [
  ['tracl',    1, 'i32', 'sequence'],
  ['tracr',    5, 'i32', 'sequence'],
  ['fldr',     9, 'i32'],
  ['tracf',   13, 'i32'],
  ['ep',      17, 'i32'],
  ['cdp',     21, 'i32'],
  ['cdpt',    25, 'i32'],
  ['trid',    29, 'i16'],
  ['nvs',     31, 'i16'],
  ['nhs',     33, 'i16'],
  ['duse',    35, 'i16'],
  ['offset',  37, 'i32'],
  ['gelev',   41, 'i32'],
  ['selev',   45, 'i32'],
  ['sdepth',  49, 'i32'],
  ['gdel',    53, 'i32'],
  ['sdel',    57, 'i32'],
  ['swdep',   61, 'i32'],
  ['gwdep',   65, 'i32'],
  ['scalel',  69, 'i16', 'support'],
  ['scalco',  71, 'i16', 'support'],
  ['sx',      73, 'i32'],
  ['sy',      77, 'i32'],
  ['gx',      81, 'i32'],
  ['gy',      85, 'i32'],
  ['counit',  89, 'i16', 'support'],
  ['wevel',   91, 'i16'],
  ['swevel',  93, 'i16'],
  ['sut',     95, 'i16'],
  ['gut',     97, 'i16'],
  ['sstat',   99, 'i16'],
  ['gstat',  101, 'i16'],
  ['tstat',  103, 'i16'],
  ['laga',   105, 'i16'],
  ['lagb',   107, 'i16'],
  ['delrt',  109, 'i16', 'line'],
  ['muts',   111, 'i16'],
  ['mute',   113, 'i16'],
  ['ns',     115, 'u16', 'line'],
  ['dt',     117, 'u16', 'line'],
  ['gain',   119, 'i16'],
  ['igc',    121, 'i16'],
  ['igi',    123, 'i16'],
  ['corr',   125, 'i16'],
  ['sfs',    127, 'i16'],
  ['sfe',    129, 'i16'],
  ['slen',   131, 'i16'],
  ['styp',   133, 'i16'],
  ['stas',   135, 'i16'],
  ['stae',   137, 'i16'],
  ['tatyp',  139, 'i16'],
  ['afilf',  141, 'i16'],
  ['afils',  143, 'i16'],
  ['nofilf', 145, 'i16'],
  ['nofils', 147, 'i16'],
  ['lcf',    149, 'i16'],
  ['hcf',    151, 'i16'],
  ['lcs',    153, 'i16'],
  ['hcs',    155, 'i16'],
  ['year',   157, 'i16'],
  ['day',    159, 'i16'],
  ['hour',   161, 'i16'],
  ['minute', 163, 'i16'],
  ['sec',    165, 'i16'],
  ['timbas', 167, 'i16'],
  ['trwf',   169, 'i16'],
  ['grnors', 171, 'i16'],
  ['grnofr', 173, 'i16'],
  ['grnlof', 175, 'i16'],
  ['gaps',   177, 'i16'],
  ['otrav',  179, 'i16'],
];

// prettier-ignore
const SEGY_ONLY: readonly Row[] = [
  ['cdpx',   181, 'i32'],
  ['cdpy',   185, 'i32'],
  ['iline',  189, 'i32'],
  ['xline',  193, 'i32'],
  ['sp',     197, 'i32'],
  ['scalsp', 201, 'i16', 'support'],
  ['trunit', 203, 'i16'],
  ['tdcm',   205, 'i32'],
  ['tdce',   209, 'i16'],
  ['tdunit', 211, 'i16'],
  ['device', 213, 'i16'],
  ['scalt',  215, 'i16', 'line'],
  ['stype',  217, 'i16'],
  ['sedv',   219, 'i16'],
  ['sedx',   221, 'i16'],
  ['sedi',   223, 'i16'],
  ['smm',    225, 'i32'],
  ['sme',    229, 'i16'],
  ['smunit', 231, 'i16'],
  ['uint1',  233, 'i32'],
  ['uint2',  237, 'i32'],
];

// prettier-ignore
const SU_ONLY: readonly Row[] = [
  ['d1',     181, 'f32', 'line'],
  ['f1',     185, 'f32', 'line'],
  ['d2',     189, 'f32', 'line'],
  ['f2',     193, 'f32'],
  ['ungpow', 197, 'f32'],
  ['unscale', 201, 'f32'],
  ['ntr',    205, 'i32', 'support'],
  ['mark',   209, 'i16'],
  ['pad',    211, 'i16'],
  ['unass1', 213, 'i16'],
  ['unass2', 215, 'i16'],
  ['unass3', 217, 'i16'],
  ['unass4', 219, 'i16'],
  ['unass5', 221, 'i16'],
  ['unass6', 223, 'i16'],
  ['unass7', 225, 'i16'],
  ['unass8', 227, 'i16'],
  ['unass9', 229, 'i16', 'line'],
  ['unass10', 231, 'i16', 'line'],
  ['uint1',  233, 'i32'],
  ['uint2',  237, 'i32'],
];

const toField = ([name, byte, type, role]: Row): HeaderField => ({ name, offset: byte - 1, type, role });

export const SEGY_FIELDS: readonly HeaderField[] = [...SHARED, ...SEGY_ONLY].map(toField);
export const SU_FIELDS: readonly HeaderField[] = [...SHARED, ...SU_ONLY].map(toField);

/** The field that starts at a byte. */
export function fieldAt(fields: readonly HeaderField[], byte: number): HeaderField {
  return fields.find(({ offset }) => offset === byte - 1) ?? toField([`byte${byte}`, byte, 'i32']);
}

/** Live seismic data with unscaled elevations and coordinates. */
export const NEW_TRACE: Readonly<Record<string, number>> = { trid: 1, scalel: 1, scalco: 1 };

export const DUMMY_CODE = 3;

/** Seismic Unix's trace code for data in depth. */
export const DEPTH_CODE = 130;

/** Gives a live seismic trace the code of its domain; dead and auxiliary traces keep theirs. */
export function traceCoder(order: ByteOrder, domain: Domain): (traces: Traces, index: number) => void {
  const { get, set } = plainPlace(fieldAt(SEGY_FIELDS, 29), order);
  return (traces, index) => {
    const code = get(traces, index);
    if (domain === 'time' && code === DEPTH_CODE) set(traces, index, 1);
    else if (domain === 'depth' && (code === 0 || code === 1)) set(traces, index, DEPTH_CODE);
  };
}

/** For the 16-bit sample count and interval, where 0 means "look elsewhere". */
export function shortOrZero(value: number): number {
  return fits('u16', round(value)) ? round(value) : 0;
}

/** Writes the same values, given by field name, into any trace. */
export function stamper(
  fields: readonly HeaderField[],
  order: ByteOrder,
  values: Readonly<Record<string, number>>,
): (traces: Traces, index: number) => void {
  const little = order === 'little';
  const stamps = fields
    .filter(({ name }) => name in values)
    .map(({ name, offset, type }) => ({ offset, put: NUMBER_TYPES[type].put, value: values[name] }));
  return ({ view, stride }, index) => {
    for (const { offset, put, value } of stamps) put(view, index * stride + offset, value, little);
  };
}
