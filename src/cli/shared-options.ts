// Options that many commands take. Spread the groups that apply into a command's own.
import { PICK_PARAMETERS } from '../formats/picks/read';
import { RANGE_PARAMETERS, READ_PARAMETERS, WRITE_PARAMETERS } from '../streams/trace-context';
import { DOMAINS, VELOCITY_TYPES } from '../core/axis';
import { THREADS_PARAMETER } from '../core/task';
import { withHelp, type Options } from './options';

const READING = 'Reading traces';
const WRITING = 'Writing traces';
export const fileOptions = {
  input: { type: 'path', legacy: ['N'], value: 'FILE', describe: 'Input traces', defaultText: 'standard input' },
  output: { type: 'path', legacy: ['O'], value: 'FILE', describe: 'Output traces', defaultText: 'standard output' },
} as const satisfies Options;

const map = {
  type: 'texts',
  value: 'WORD=BYTE[:TYPE]',
  group: READING,
  describe: 'Where SEG-Y or SU keeps a header word, in and out; TYPE is i16, u16, i32, u32, f32 or ibm',
} as const;

export const readOptions = withHelp(READ_PARAMETERS, {
  inputFormat: {
    value: 'NAME',
    group: READING,
    describe: 'usp, segy, su, npy, rsf or raw',
    defaultText: 'found from the content',
  },
  inputByteOrder: { group: READING, describe: 'Overrule the byte order that was found' },
  sampleFormat: { group: READING, describe: 'Overrule the sample code' },
  samples: { value: 'N', group: READING, describe: 'Overrule the samples in a trace' },
  interval: { value: 'STEP', group: READING, describe: 'Overrule the sample interval, in ms or depth units' },
  sampleDomain: {
    type: 'text',
    choices: DOMAINS,
    group: READING,
    describe: 'Say whether the samples are in time or in depth',
    defaultText: 'what the file says',
  },
  sampleAxis: {
    value: 'N',
    group: READING,
    describe: "The axis of an array that runs down a trace; NumPy's count from 0, and RSF's from 1",
    defaultText: "the last, or by RSF's labels",
  },
  recordKey: { value: 'WORD', group: READING, describe: 'Records are runs of this word, or of the field at this byte' },
  tracesPerRecord: { value: 'N', group: READING, describe: 'Records are this many traces' },
  map,
  salvage: { group: READING, describe: 'Keep the whole traces of an input that is cut short or damaged' },
});

export const writeOptions = withHelp(WRITE_PARAMETERS, {
  format: {
    value: 'NAME',
    group: WRITING,
    describe: 'usp, segy, su, npy, rsf or raw',
    defaultText: "by the extension, else the input's, else usp",
  },
  byteOrder: { group: WRITING, describe: 'Byte order of the output', defaultText: "the format's own" },
  overflow: {
    group: WRITING,
    describe: 'What to do when an index or distance does not fit its header word',
    defaultText: 'stop',
  },
  noFlush: {
    type: 'flag',
    incidental: true,
    group: WRITING,
    describe: 'Replace an earlier file without waiting for the disk; a power cut may then lose both',
  },
  map,
});

export const verboseOption = {
  verbose: {
    type: 'flag',
    legacy: ['V'],
    incidental: true,
    describe: 'List the input, the parameters and the results on standard error',
  },
} as const satisfies Options;

export const reportOption = {
  report: {
    type: 'path',
    value: 'FILE',
    incidental: true,
    describe: 'Write the parameters, counts, ranges and warnings as JSON',
  },
} as const satisfies Options;

export const shardOption = {
  shard: { type: 'text', value: 'K/N', describe: 'Do only the K-th of N parts of the job; usp gather joins them' },
} as const satisfies Options;

export const threadsOption = withHelp(THREADS_PARAMETER, {
  threads: { value: 'N', describe: 'Threads that compute', defaultText: 'the cores allowed, or fewer for a small job' },
});

export const recordRangeOptions = withHelp(RANGE_PARAMETERS, {
  firstRecord: { legacy: ['rs'], value: 'N', describe: 'First record, by position', defaultText: 'the first' },
  lastRecord: { legacy: ['re'], value: 'N', describe: 'Last record, by position', defaultText: 'the last' },
});

/** All that a program which reads and writes traces takes. */
export const traceOptions = { ...verboseOption, ...readOptions, ...writeOptions } as const satisfies Options;

const PICKS = 'Card input';

/** Options that steer the parsers. A command says that they have no effect when its input is traces. */
export const pickOptions = withHelp(PICK_PARAMETERS, {
  columns: {
    value: 'LIST',
    group: PICKS,
    describe: "A table's columns, as il,xl,x,y,time,vel or cdp=2,time=5,vel=6",
    defaultText: 'found from its header',
  },
  timeUnit: { group: PICKS, describe: "Unit of the picks' times", defaultText: 'found from the file' },
  cdpsPerLine: {
    type: 'integer',
    min: 1,
    max: 2 ** 31 - 1,
    value: 'N',
    group: PICKS,
    describe: 'CDPs on each in-line, where one CDP number counts through a 3D survey',
  },
  lineName: { type: 'text', value: 'NAME', group: PICKS, describe: 'The line to read, from picks that name several' },
});

/** For a command that shows picks as they are. */
export const shownPickOptions = {
  inputType: {
    type: 'text',
    choices: VELOCITY_TYPES,
    group: PICKS,
    describe: 'Type of the picked velocities',
    defaultText: 'what the file says, else rms in time and int in depth',
  },
  ...pickOptions,
} as const satisfies Options;
