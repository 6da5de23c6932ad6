import type { Run } from '../../src/command/run';
import { UsageError } from '../../src/errors';
import { dropFloatNoise } from '../../src/numbers';
import type { LabelledAxis } from '../../src/plot/quantities';
import { formatNumber } from '../../src/plot/wording';

export interface Level {
  /** From 0. */
  sample: number;
  /** Such as "time slice at 2000 ms". */
  name: string;
}

/** The sample nearest a time or depth. */
export function levelNear(wanted: number, axis: LabelledAxis, sampleCount: number, run: Run): Level {
  const { start, step, domain, unit } = axis;
  const write = (value: number): string => `${formatNumber(dropFloatNoise(value), 9)} ${unit ?? ''}`.trim();
  const sample = Math.round((wanted - start) / step) + 0;
  if (!(sample >= 0 && sample < sampleCount)) {
    throw new UsageError(`--slice ${wanted} lies outside the traces`, {
      hint: `They run from ${dropFloatNoise(start)} to ${write(start + step * (sampleCount - 1))}.`,
    });
  }
  const at = dropFloatNoise(start + step * sample);
  if (Math.abs(at - wanted) > 1e-4 * step) run.note(`the sample nearest --slice ${wanted} is at ${write(at)}`);
  run.resolve({ slice: at });
  return { sample, name: domain ? `${domain} slice at ${write(at)}` : `slice at sample ${at}` };
}
