import { defineCommand, type Options, type Values } from '../src/cli/options';
import { fileOptions, reportOption, traceOptions } from '../src/cli/shared-options';
import { resampler } from '../src/kernels/resampling/resampler';
import { allocate, release } from '../src/kernels/wasm';
import { chooseKernel, inputIntervalOf, resampledHeader, resamplingOf } from '../src/programs/gentrp/gentrp';
import { withEqualRecords } from '../src/streams/equal-records';

const { min, max } = traceOptions.interval;

export const gentrpOptions = {
  ...fileOptions,
  inputInterval: {
    type: 'number',
    legacy: ['i'],
    min: 0,
    max,
    value: 'STEP',
    describe: "The input's sample interval, in ms or depth units",
    defaultText: "the header's",
  },
  outputInterval: {
    type: 'number',
    legacy: ['s'],
    min,
    max,
    required: true,
    value: 'STEP',
    describe: "The output's sample interval, in the same units",
  },
  spline: { type: 'flag', legacy: ['C'], describe: 'Interpolate with a cubic spline' },
  linear: { type: 'flag', legacy: ['L'], describe: 'Interpolate linearly' },
  sinc: { type: 'flag', legacy: ['S'], describe: 'Interpolate with a windowed sinc' },
  kernel: {
    type: 'text',
    value: 'NAME',
    describe: "The interpolator by name: spline, linear, sinc or a plugin's",
    defaultText: 'sinc',
  },
  noPrefilter: {
    type: 'flag',
    legacy: ['noprefilter'],
    describe: 'Leave out the anti-alias filter when going to a longer interval',
  },
  ...reportOption,
  ...traceOptions,
} as const satisfies Options;

export type GentrpParameters = Values<typeof gentrpOptions>;

export default defineCommand({
  name: 'gentrp',
  legacyName: true,
  summary: 'Resample traces to another interval',
  description:
    'Interpolates each trace with a cubic spline, straight lines or a windowed sinc, from its first sample to its last. ' +
    'Going to a longer interval, it first filters out the frequencies that would alias.',
  examples: [
    ['usp gentrp -Ncoarse.usp -Ofine.usp -i64 -s8 -C', 'A velocity cube from 64 ms to 8 ms, with a spline'],
    ['usp gentrp -Nshots.sgy -Oshots-8ms.sgy -s8', 'Seismic data to 8 ms, with the anti-alias filter'],
  ],
  options: gentrpOptions,

  async run(values, run) {
    const kernel = chooseKernel(values, run.registry);
    let input = await run.openTraces(values.input);
    const inputInterval = inputIntervalOf(values, input, run);
    const resampling = resamplingOf(input.header.sampleCount, inputInterval, values.outputInterval, run);
    const antiAlias = resampling.step > 1 && !values.noPrefilter;
    const resample = resampler(kernel, resampling, antiAlias);
    if (run.outputCodec(values.output, input).equalRecords) input = await withEqualRecords(input);

    run.resolve({ inputInterval, ...(kernel.name === 'sinc' && { sinc: true }) });
    const output = await run.createTraces(values.output, {
      from: input,
      content: 'recomputed',
      header: resampledHeader(input.header, values.outputInterval, resampling),
      expectedTraces: input.traceCount,
      recordsChanged: values.tracesPerRecord !== undefined,
    });
    // In the arena, samples are decoded and swapped with SIMD.
    const rooms = [resampling.inputCount, resampling.outputCount].map((count) => allocate(4 * count));
    const [before, after] = rooms.map((room) => new Float32Array(room.buffer, room.byteOffset, room.length / 4));
    for await (const batch of input.batches()) {
      for (let first = 0; first < batch.count; first += output.capacity) {
        const traces = await output.carry(batch, first, Math.min(output.capacity, batch.count - first));
        for (let i = 0; i < traces.count; i++) {
          input.samples(batch, first + i, before);
          resample(before, after);
          output.setSamples(traces, i, after);
        }
        await output.write(traces);
      }
    }
    rooms.forEach(release);
    await output.close();
    run.report.counts.traces = output.count;
    run.report.results = { kernel: kernel.name, antiAlias };
  },
});
