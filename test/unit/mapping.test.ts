// mapTraces, mapGathers and the pool, on their own.
import { silentHost } from '../../src/core/host';
import { platform } from '../../src/core/platform';
import { Registry } from '../../src/core/registry';
import traceCodecs from '../../src/formats/traces/plugin';
import { mapGathers } from '../../src/services/map-gathers';
import { mapTraces } from '../../src/services/map-traces';
import { WorkerPool } from '../../src/services/worker-pool';
import { memorySink } from '../../src/streams/sink';
import { sourceOfBytes } from '../../src/streams/source';
import { TraceContext } from '../../src/streams/trace-context';
import { buildSu, readSu } from '../support/traces';

async function mapped(bytes, map, mapping, work) {
  const registry = new Registry();
  traceCodecs(registry);
  const context = new TraceContext('test', {}, {}, { registry, host: silentHost, speller: () => undefined });
  const parts: Buffer[] = [];
  const destination = context.destination(
    async () => memorySink('out', (part) => void parts.push(Buffer.from(part))),
    '',
  );
  await map(await context.readTraces(sourceOfBytes('in', bytes)), destination, mapping, context, work);
  return readSu(Buffer.concat(parts));
}

// Gathers of 200, 300 and 100 traces, which lie across the batches.
const cdpOf = (n) => (n < 200 ? 1 : n < 500 ? 2 : 3);
const gathers = buildSu({ traces: 600, samples: 1500, value: (n) => n, header: (n) => ({ 21: cdpOf(n), 37: n }) });

test('a function of traces is told where each lies, and can kill it', async () => {
  const traces = await mapped(gathers, mapTraces, { axis: { start: 0, step: 4, count: 2 } }, (before, after, trace) => {
    after.set([before[9] + trace.offset, trace.place.di]);
    return trace.offset !== 1;
  });
  expect([0, 1, 599].map((n) => [traces[n].at(29) === 2, ...traces[n].samples])).toEqual([
    [false, 0, 1],
    [true, 0, 0],
    [false, 1198, 3],
  ]);
});

test('a function of gathers gets each one whole', async () => {
  const reversed = await mapped(gathers, mapGathers, {}, ({ samples }, after) =>
    samples.toReversed().forEach((row, n) => after[n].set(row)),
  );
  expect([0, 200, 499, 599].map((n) => [reversed[n].at(37), reversed[n].samples[7]])).toEqual([
    [0, 199],
    [200, 499],
    [499, 200],
    [599, 500],
  ]);
  const counted = await mapped(gathers, mapGathers, { tracesPerGather: 1 }, ({ samples, trace }, [after]) =>
    after.set([samples.length, trace(1).offset]),
  );
  expect(counted.map(({ at, samples }) => [at(21), ...samples.slice(0, 2)])).toEqual([
    [1, 200, 1],
    [2, 300, 201],
    [3, 100, 501],
  ]);
});

describe('the pool', () => {
  afterEach(() => delete platform.threads);

  /** Squares 20 numbers, with a thread that takes every other piece and answers late. */
  async function squares(answer, repeatable = false) {
    let asked = 0;
    const thread = {
      started: Promise.resolve(),
      get free() {
        return asked++ % 2 === 0;
      },
      run: (piece, buffer) =>
        platform
          .pause()
          .then(platform.pause)
          .then(() => answer(piece, buffer)),
      stop: async () => {},
    };
    platform.threads = async () => ({ cores: 2, start: () => thread });
    const results: number[] = [];
    const settings = { bytes: 8, threads: 2, assignment: { task: '', setup: 0 } };
    await WorkerPool.run(
      (piece: number) => piece ** 2,
      settings,
      silentHost,
      async (pool) => {
        for (let n = 0; n < 20; n++)
          await pool.submit({ repeatable, pack: () => n, deliver: (_, result) => void results.push(result) });
      },
    );
    return results;
  }
  const wanted = Array.from({ length: 20 }, (_, n) => n * n);

  test('delivers in order', () =>
    expect(squares((piece, buffer) => ({ buffer, result: piece * piece }))).resolves.toEqual(wanted));

  test('does again what failed on another thread', () =>
    expect(squares((_, buffer) => ({ buffer, failed: true }))).resolves.toEqual(wanted));

  test('survives the death of a thread only if no input was lost', async () => {
    await expect(squares(() => undefined, true)).resolves.toEqual(wanted);
    await expect(squares(() => undefined)).rejects.toThrow(/a thread stopped/);
  });
});
