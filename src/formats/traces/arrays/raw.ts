// Values with no header at all, as most finite-difference codes read and write them.
import type { Created, Opened, Overrides, Probe, WriteMessages, WriteRequest } from '../../../core/codec';
import { UsageError, UspError } from '../../../core/errors';
import { ENCODINGS } from '../../../core/fields';
import type { Host } from '../../../core/host';
import { arrangementOf, numpyAxis, openArray } from './read';
import { ArrayPacker, createBare } from './write';

export async function openRaw(probe: Probe, overrides: Overrides, host: Host): Promise<Opened> {
  const { sampleCount: samples, tracesPerRecord } = overrides;
  if (samples === undefined)
    throw new UsageError('raw values do not say how long a trace is', {
      where: probe.name,
      hint: 'Give its samples with @{samples}.',
    });
  const array = { data: probe, offset: 0, encoding: overrides.encoding ?? ENCODINGS.ieee, order: 'little' } as const;
  const others = tracesPerRecord ? [Infinity, tracesPerRecord] : [Infinity];
  const sampleAxis = numpyAxis(overrides, others.length + 1, probe.name);
  if (sampleAxis === others.length) {
    const [traces, records = 1] = others.toReversed();
    return openArray({ ...array, shape: { records, traces, samples } }, overrides, host);
  }
  // Traces that are spread over the file can be found only once its length is known.
  await probe.spool(host);
  const size = (await probe.size()) ?? 0;
  const unit = samples * (tracesPerRecord ?? 1) * array.encoding.bytes;
  if (size % unit !== 0)
    throw new UspError(
      `its ${size} bytes are no whole number of ${tracesPerRecord ? 'records' : 'traces'} of ${unit}`,
      {
        where: probe.name,
        hint: 'Check @{samples} and @{sampleFormat}.',
      },
    );
  const dimensions = others.with(0, size / unit).toSpliced(sampleAxis, 0, samples);
  return openArray({ ...array, ...arrangementOf(dimensions, { sampleAxis }, probe.name, host) }, overrides, host);
}

export function createRaw(request: WriteRequest, messages: WriteMessages): Created {
  return createBare(request, messages, new ArrayPacker(request));
}
