// Values with no header at all, as most finite-difference codes read and write them.
import type { Created, Opened, Overrides, Probe, WriteMessages, WriteRequest } from '../../../core/codec';
import { UsageError } from '../../../core/errors';
import { ENCODINGS } from '../../../core/fields';
import type { Host } from '../../../core/host';
import { openArray } from './read';
import { ArrayPacker, createBare } from './write';

export async function openRaw(probe: Probe, overrides: Overrides, host: Host): Promise<Opened> {
  const { sampleCount: samples, tracesPerRecord } = overrides;
  if (samples === undefined)
    throw new UsageError('raw values do not say how long a trace is', {
      where: probe.name,
      hint: 'Give its samples with @{samples}.',
    });
  const shape = tracesPerRecord
    ? { records: Infinity, traces: tracesPerRecord, samples }
    : { records: 1, traces: Infinity, samples };
  return openArray({ data: probe, offset: 0, shape, encoding: ENCODINGS.ieee, order: 'little' }, overrides, host);
}

export function createRaw(request: WriteRequest, messages: WriteMessages): Created {
  return createBare(request, messages, new ArrayPacker(request));
}
