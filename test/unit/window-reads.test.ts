import { asParameter } from '../../src/core/errors';
import { silentHost } from '../../src/core/host';
import { Registry } from '../../src/core/registry';
import codecs from '../../src/formats/traces/plugin';
import { windowOf } from '../../src/programs/window/settings';
import { windowTraces } from '../../src/programs/window/window';
import { memorySink } from '../../src/streams/sink';
import { Source } from '../../src/streams/source';
import { TraceContext } from '../../src/streams/trace-context';
import { buildSegy, readSegy } from '../support/traces';

const SIDE = 60;
const header = (trace) => ({ 189: 1 + Math.floor(trace / SIDE), 193: 1 + (trace % SIDE) });
const cube = buildSegy({ traces: SIDE * SIDE, samples: 250, header, value: (trace) => trace });
const STRIDE = 1240;

test.each([
  [{ inline: '31' }, (nth) => 30 * SIDE + nth],
  [{ crossline: '31' }, (nth) => 30 + SIDE * nth],
])('%j of a regular cube reads the samples of that line alone', async (given, traceAt) => {
  const registry = new Registry();
  codecs(registry);
  const context = new TraceContext('window', {}, {}, { registry, host: silentHost, speller: asParameter });
  const read = { headers: 0, bytes: 0 };
  const readSync = (into, at, length, position) => {
    if (length <= 240) read.headers++;
    else read.bytes += length;
    return cube.copy(into, at, position, position + length);
  };
  const input = await context.readTraces(new Source('cube.sgy', { size: cube.length, readSync }));
  // Opening looks at a fixed number of traces, however large the file.
  Object.assign(read, { headers: 0, bytes: 0 });
  const parts: Buffer[] = [];
  const output = context.destination(
    async () => memorySink('out', (part) => void parts.push(Buffer.from(part))),
    '.sgy',
  );
  await windowTraces(input, windowOf(given, undefined), output, given, context);

  const kept = readSegy(Buffer.concat(parts)).traces.map(({ samples }) => samples[0]);
  expect(kept).toEqual(Array.from({ length: SIDE }, (_, nth) => traceAt(nth)));
  expect(read.bytes).toBe(SIDE * STRIDE);
  expect(read.headers).toBeLessThan((SIDE * SIDE) / 5);
});
