import { ENCODINGS } from '../../src/core/fields';
import { segyLayout, type SegyForm } from '../../src/formats/traces/segy/layout';

/** The layout in which SEG-Y traces of one sample are written. */
export const writtenSegyLayout = (form: Partial<SegyForm> = {}) =>
  segyLayout({
    order: 'big',
    sampleOffset: 240,
    sampleCount: 1,
    encoding: ENCODINGS.ieee,
    map: new Map(),
    lineNumbers: 'none',
    spareWords: [],
    addedSpareWords: [],
    ...form,
  });
