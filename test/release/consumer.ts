// A user's program against release 1ee64ca. It is only compiled: every name and member here must keep its type.
import * as usp from 'usp';
import type { Card, CardParser, Codec, Command, Created, Deck, Host, InterpolationKernel, Kernel, Layout } from 'usp';
import type { LineHeader, LineWord, MapProperty, Opened, Operation, Options, PickHeader, PickParser } from 'usp';
import type { Picks, PickSettings, PickWriter, Plugin, Probe, Registry, Report, Run, Search, Settings } from 'usp';
import type { Traces, TraceWord, Values, VelocityFunction, WeightingKernel, WriteRequest } from 'usp';

const cone: WeightingKernel = { role: 'weighting', name: 'cone', describe: '', weight: (d, r, p) => (1 - d / r) ** p };
const hold: InterpolationKernel = {
  role: 'interpolation',
  name: 'hold',
  describe: '',
  prepare:
    ({ inputCount, outputCount, step }) =>
    (input, output) =>
      void output.fill(input[inputCount - 1] * step, 0, outputCount),
};
const kernels: Kernel[] = [cone, hold];
export const weighs = (kernel: Kernel): unknown => (kernel.role === 'weighting' ? kernel.weight : kernel.prepare);

const top: MapProperty = {
  name: 'top',
  describe: '',
  find: (samples: Float32Array, { value, within, reverse }: Search) => (reverse ? -1 : samples.indexOf(value + within)),
};

const parser: PickParser = {
  name: 'wells',
  describe: '',
  family: 'picks',
  aliases: ['well'],
  extensions: ['.wells'],
  detect: (deck: Deck) => deck.cards.length + deck.lines.length,
  parse(deck: Deck, settings: PickSettings): Picks {
    const [card]: Card[] = deck.cards;
    deck.fault(card, `${card.line} ${card.text} ${card.raw} ${usp.tokensOf(card, 5)[0].value}`);
    settings.warn(`${settings.columns} ${settings.timeUnit} ${settings.type} ${settings.domain}`);
    const picked: VelocityFunction = { li: 1, di: 1, times: [0], velocities: [1500] };
    return { functions: [picked], twoDimensional: false, gamma: false, grid: { minLi: 1 }, lengthUnit: 'm' };
  },
  createWriter: (header: PickHeader): PickWriter => ({
    start: header.name,
    add: ({ li, times }) => `${li + times[0]}`,
  }),
};
const anyParser: CardParser = parser;

const layout: Layout = {
  order: 'little',
  stride: 8,
  sampleOffset: 4,
  sampleCount: 1,
  encoding: usp.ENCODINGS.ieee,
  fields: [],
  places: new Map([['RecNum', usp.plainPlace({ name: 'record', offset: 0, type: 'i32' }, 'little')]]),
};
const codec: Codec = {
  name: 'mini',
  describe: '',
  extensions: ['.mini'],
  equalRecords: false,
  keepsHistory: false,
  movableWords: false,
  detect: async (probe: Probe) => (await probe.read(0, 4)).readInt32LE(0),
  async open(probe): Promise<Opened> {
    const first: Traces = await probe.headers(0, 8, 4, 1);
    const header: LineHeader = {
      sampleCount: first.bytes.readInt16BE(),
      interval: 4,
      start: 0,
      words: {},
      history: [],
    };
    return { layout, header, headerBytes: Buffer.alloc(0), lengthCheck: () => ({ next: () => undefined }) };
  },
  create: ({ template }: WriteRequest): Created => ({
    layout,
    encodeHeader: ({ interval }) => Buffer.from(template?.headerBytes.toString('latin1') ?? `${interval}`),
  }),
};

const options = {
  ...usp.fileOptions,
  ...usp.reportOption,
  ...usp.traceOptions,
  gain: { type: 'number', default: 2, describe: '' },
} as const satisfies Options;
const gain = usp.defineCommand({
  name: 'gain',
  summary: '',
  description: '',
  examples: [],
  options,
  async run(values: Values<typeof options>, run: Run) {
    let input = await run.openTraces(values.input);
    if (run.outputCodec(values.output, input).equalRecords) input = await usp.withEqualRecords(input);
    const [line, trace]: [LineWord, TraceWord] = ['UnitFl', 'DphInd'];
    run.note(`${input.header.words[line]} ${input.requireInterval()} ${input.geometry} ${input.seekable}`);
    const output = await run.createTraces(values.output, { from: input, header: input.header, content: 'recomputed' });
    const samples = new Float32Array(input.layout.sampleCount);
    for await (const batch of input.batches()) {
      const scaled = await output.carry(batch, 0, batch.count);
      input.samples(batch, 0, samples);
      output.setSamples(scaled, 0, samples);
      output.word(trace)(scaled, 0, values.gain * input.word(trace)(batch, 0) + batch.bytes.readInt16BE(0));
      await output.write(scaled);
      await output.write(await output.adopt(batch));
      await output.write(await output.blank(1));
    }
    await output.close();
    run.resolve({ gain: values.gain });
    run.report.counts.traces = output.count;
    run.progress('done', 1)(1);
    run.exitCode = (await run.openDeck(undefined)).lines.length;
    await run.files.write(undefined, `${run.verbose} ${run.shard?.part} ${run.command.name} ${await run.jobDigest()}`);
  },
});
const command: Command = gain;

const plugin: Plugin = (registry: Registry, toolkit) => {
  for (const kernel of kernels) registry.add('kernel', kernel);
  registry.add('property', top);
  registry.add('parser', anyParser);
  registry.add('codec', codec);
  registry.add('command', command);
  if (registry.all('codec').length + registry.names('kernel').length < 0) throw new toolkit.UsageError(toolkit.VERSION);
};

export async function main(host: Host): Promise<unknown[]> {
  const settings: Settings = { plugins: [plugin, 'file.js'], host };
  const own: Operation<typeof gain> = (given, more) => usp.run('gain', given, more);
  const reports: Report[] = [
    await usp.maip2({ input: 'a', groupInterval: 25, metric: true, distanceCards: 'b' }, settings),
    await usp.vi3d({ input: 'a', radius: 'auto', length: 4000, outputInterval: 4, threads: 2, format: 'su' }),
    await usp.mxcvel({ model: 'a', cardFile: 'b', units: 'm' }),
    await usp.mapextract({ input: 'a', value: 1, direction: 'rev', match: 'cross' }),
    await usp.miror({ input: 'a', size: 3, map: ['LinInd=9'] }),
    await usp.run('convert', ['-Na'], { host: { warn: console.error } }),
    await own({ gain: 2 }),
  ];
  const { command, version, parameters, inputs, outputs, counts, ranges, results, warnings, notes } = reports[0];
  const error = new usp.UspError('what', { where: 'file', hint: 'mend it' });
  const faults = new usp.CardError([{ file: 'a', line: 1, column: 1, width: 1, text: '', message: '' }]).faults;
  const figures: number[] = [inputs[0].samples, outputs[0].interval, counts.traces, ranges.z.min, error.exitCode];
  return [command, version, parameters, results, warnings, notes, figures, faults, error.hint, usp.readCard];
}
