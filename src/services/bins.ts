// Which traces take part in a stack or a velocity analysis, and which CDP or 3D bin each belongs to.
import { UspError } from '../core/errors';
import type { TraceBatch, WordReader } from '../core/traces';
import type { Survey } from './survey';

/** A bin is known by its two numbers. A 2D line's are all on LI 1, with the CDP for DI. */
export interface Bins {
  li: WordReader;
  di: WordReader;
  /** Says false for dead, dummy and auxiliary traces. */
  takesPart(batch: TraceBatch, index: number): boolean;
}

export function binsOf(survey: Survey): Bins {
  const { input, li, di, numbering } = survey;
  if (numbering !== 'counted') return { li, di, takesPart: survey.seismicTest() };
  throw new UspError('its traces have no CDP numbers (DphInd)', {
    where: input.name,
    hint: 'usp maip2 works them out. If they are in other bytes, say where with @{map} DphInd=BYTE.',
  });
}
