import { UspError } from '../../errors';
import { dropFloatNoise } from '../../numbers';
import type { Created, LineHeader, WriteMessages, WriteRequest } from '../codec';
import { ENCODINGS } from '../encodings';
import { fits } from '../fields';
import { SU_FIELDS } from '../segy/fields';
import { NEW_TRACE, shortOrZero, stamper } from '../segy/stamp';
import { numberWord } from '../words';
import { suLayout } from './layout';

/** SU repeats the line's sampling in every trace. */
function lineFields({ sampleCount, interval, start, words }: LineHeader): Record<string, number> {
  const microseconds = dropFloatNoise(interval * 1000);
  const dt = shortOrZero(microseconds);
  const depthStep = numberWord(words, 'Dz1000') / 1000 || (dt === 0 ? interval : 0);
  const delayHolds = Number.isInteger(start) && fits('i16', start);
  return {
    ns: sampleCount,
    dt,
    delrt: delayHolds ? start : 0,
    d1: depthStep || (dt === microseconds ? 0 : interval / 1000),
    f1: depthStep ? start : delayHolds ? 0 : start / 1000,
    d2: numberWord(words, 'Dx1000') / 1000,
  };
}

export function createSu(request: WriteRequest, messages: WriteMessages): Created {
  const { header, content, map, geometry } = request;
  if (!fits('u16', header.sampleCount)) {
    throw new UspError(`SU holds at most 65535 samples a trace, not ${header.sampleCount}`, {
      hint: 'Write SEG-Y or USP instead.',
    });
  }
  const template = content === 'new' ? undefined : request.template;
  const order = request.order ?? request.template?.layout.order ?? 'little';
  const cube = template ? template.layout.places.has('LinInd') && !request.words.has('PrRcNm') : geometry === 'cube';
  const layout = suLayout({
    order,
    map,
    cube,
    sampleCount: header.sampleCount,
    encoding: ENCODINGS.ieee,
    written: request.words,
  });

  const before = template && !template.corrected ? lineFields(template.header) : {};
  // Time data may repeat dt in d1, which would then be left behind.
  if (template?.header.interval !== header.interval) delete before.d1;
  // SU is framed by ns alone, so a trace that came without it must not go out so.
  delete before.ns;
  const changed = Object.entries(lineFields(header)).filter(([name, value]) => before[name] !== value);
  return {
    layout,
    initialize: stamper(SU_FIELDS, order, NEW_TRACE),
    stamp: stamper(layout.fields, order, Object.fromEntries(changed)),
    encodeHeader({ words }) {
      const unplaced = Object.entries(words).filter(([name, value]) => value && name !== 'Dz1000' && name !== 'Dx1000');
      messages.unplaced(unplaced.map(([name]) => name));
      return Buffer.alloc(0);
    },
  };
}
