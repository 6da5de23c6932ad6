// The samples that a window keeps of each trace.
import { copyBytes, newBytes } from '../../core/bytes';
import type { Context } from '../../core/context';
import { UsageError } from '../../core/errors';
import { viewOf } from '../../core/fields';
import { dropFloatNoise } from '../../core/numbers';
import type { Copying } from '../../services/copy-traces';
import type { Survey } from '../../services/survey';
import { sampleCopy } from '../../streams/samples';
import type { Span } from './settings';

/** Of a sample: more than the rounding of any header. */
const SLACK = 1e-3;

function everyOf({ step }: Span, interval: number, context: Context): number {
  const every = (step ?? interval) / interval;
  if (Math.abs(every - Math.round(every)) > 1e-6 || every < 0.5)
    throw new UsageError(`the step of @{z} must be a multiple of the sample interval, ${interval}`, {
      hint: 'usp gentrp resamples to any interval.',
    });
  if (every > 1.5)
    context.note('a step in @{z} drops samples and filters nothing; usp gentrp keeps waves from aliasing');
  return Math.round(every);
}

/** Traces with delays of their own are each cut at the same times, with zeros where they have no samples. */
export async function sampleWindow(survey: Survey, z: Span, context: Context): Promise<Copying> {
  const { input } = survey;
  const { layout, axis, name } = input;
  const interval = input.requireInterval();
  const every = everyOf(z, interval, context);
  const { min, max } = await survey.span(context);
  const step = every * interval;
  const from = Number.isFinite(z.first) ? min + interval * Math.ceil((z.first - min) / interval - SLACK) : min;
  const start = dropFloatNoise(from + step * Math.max(0, Math.ceil((min - from) / step - SLACK)));
  const count = Math.floor((Math.min(z.last, max) - start + SLACK * interval) / step) + 1;
  if (count < 1)
    throw new UsageError(`no sample of ${name} lies in @{z}`, {
      hint: `They run from ${min} to ${dropFloatNoise(max)}, ${interval} apart. Times are in ms.`,
    });

  const size = layout.encoding.bytes;
  const bytes = newBytes(count * size);
  const kept = { bytes, view: viewOf(bytes), stride: 0 };
  const checkDelay = (delay: number, trace: number): void => {
    const shift = (start - delay) / interval;
    const end = delay + interval * (axis.count - 1);
    const unforeseen = (delay < min && z.first < min) || (end > max + SLACK * interval && z.last > max);
    if (Math.abs(shift - Math.round(shift)) <= SLACK && !unforeseen) return;
    throw new UsageError(`trace ${trace} starts at ${delay}, so its samples do not fall on those of the others`, {
      where: name,
      hint: unforeseen ? 'Read it from a file, not a pipe.' : 'Keep the traces of one delay with @{where}.',
    });
  };
  return {
    axis: { ...axis, start, step: dropFloatNoise(step), count },
    sameStart: true,
    samples({ output }) {
      const copy = sampleCopy({ ...layout, sampleOffset: 0 }, output.layout, count);
      return (source, index, target, at) => {
        const delay = input.startOf(source, index);
        if (survey.live(source, index)) checkDelay(delay, source.first + index + 1);
        const shift = Math.round((start - delay) / interval);
        const first = Math.max(0, Math.ceil(-shift / every));
        const end = Math.min(count, Math.ceil((axis.count - shift) / every));
        const origin = index * source.stride + layout.sampleOffset + shift * size;
        if (end - first < count) bytes.fill(0);
        if (every === 1 && end > first)
          copyBytes(source.bytes, origin + first * size, bytes, first * size, (end - first) * size);
        for (let nth = first; every > 1 && nth < end; nth++)
          for (let byte = 0; byte < size; byte++)
            bytes[nth * size + byte] = source.bytes[origin + nth * every * size + byte];
        return copy(kept, 0, target, at);
      };
    },
  };
}
