import { conditioningOptions, moveoutOptions } from '../src/cli/moveout-options';
import { withHelp } from '../src/cli/options';
import { pictureFor, plotOption } from '../src/cli/picture';
import { defineCommand } from '../src/cli/run';
import { fileOptions, reportOption, shardOption, threadsOption, traceOptions } from '../src/cli/shared-options';
import { openVelocity, velocityOptions } from '../src/cli/velocity-options';
import { inputStamp } from '../src/node/digest';
import { VELAN_PARAMETERS } from '../src/programs/velan/settings';
import { analyseVelocities } from '../src/programs/velan/velan';
import { pickFormatFor, writePicks } from '../src/streams/pick-output';

const SCAN = 'Scan';
const PLACES = 'Places';
const { velocity, ...guideOptions } = velocityOptions;

const options = withHelp(VELAN_PARAMETERS, {
  input: { ...fileOptions.input, describe: 'Traces with offsets and CDP or line numbers, in any order' },
  output: { ...fileOptions.output, describe: 'The picks' },
  spectra: {
    type: 'path',
    value: 'FILE',
    incidental: true,
    describe: 'Also write the semblance of each place, as a trace for each velocity',
  },
  ...plotOption,
  plotAt: {
    type: 'text',
    value: 'CDP|LI,DI',
    incidental: true,
    describe: 'Draw the place that is nearest to this',
    defaultText: 'the middle one',
  },
  vmin: {
    value: 'V',
    group: SCAN,
    describe: "Least velocity, in the offsets' unit a second",
    defaultText: 'by the unit and the ground',
  },
  vmax: { value: 'V', group: SCAN, describe: 'Greatest velocity', defaultText: 'by the unit and the ground' },
  dv: { value: 'V', group: SCAN, describe: 'Step between velocities', defaultText: 'fine enough for the range' },
  gate: {
    value: 'MS',
    group: SCAN,
    describe: 'Length of the gate that semblance is summed over',
    defaultText: 'about one period',
  },
  every: {
    value: 'N',
    group: PLACES,
    describe: 'Pick every N CDPs, or every N lines each way',
    defaultText: '20, or 10 in 3D and on a short line',
  },
  supergather: {
    value: 'N',
    group: PLACES,
    describe: 'Average the spectra of N CDPs, or of N × N bins',
    defaultText: 'by the fold',
  },
  smooth: {
    value: 'N',
    group: PLACES,
    describe: 'Smooth the picks over N places each way; 0 for none',
    defaultText: '2',
  },
  guide: { ...velocity, required: false, describe: 'Pick near these velocities: a cube, a line, picks, or one number' },
  corridor: {
    value: 'PERCENT',
    group: velocity.group,
    describe: 'How far the picks may lie from the guide',
    defaultText: '15',
  },
  ...guideOptions,
  ...moveoutOptions,
  ...conditioningOptions,
  agc: { ...conditioningOptions.agc, min: 0, defaultText: '500 where a few traces outweigh the rest; 0 is none' },
  ...threadsOption,
  ...shardOption,
  ...reportOption,
  ...traceOptions,
  format: {
    ...traceOptions.format,
    describe: 'Format of the picks: csv, tsv, vds3d, handvel, par, promax, qfile, velf or opendtect',
    defaultText: 'by the extension, else csv',
  },
});

export default defineCommand({
  name: 'velan',
  summary: 'Find stacking velocities, and pick them',
  description:
    'Computes semblance on supergathers along a line or over a survey, and picks the RMS velocity of its reflections. It ' +
    'finds the sea bed, predicts the multiples and keeps off them, and keeps every interval velocity plausible. It needs no ' +
    'flags, and says what it chose. Where the data say too little, it warns and picks nothing.',
  examples: [
    ['usp velan -Ngathers.sgy -Opicks.csv --plot picks.png', 'Pick a line, and draw its middle'],
    [
      'usp velan -Ngathers.sgy --guide regional.csv --every 40 -Opicks.csv --spectra spectra.sgy',
      'Stay near known velocities',
    ],
  ],
  options,
  writesPicks: true,

  async run(given, run) {
    const output = run.output(given.output);
    const format = pickFormatFor(output.extension, given.format, run);
    if (given.spectra === undefined) run.warnUnused(['byteOrder', 'overflow'], 'without @{spectra}');
    if (given.guide === undefined && !format.parser.placesByCdp)
      run.warnUnused(['cdpsPerLine'], `on ${format.name} output`);
    const input = await run.openTraces(given.input);
    const extras = {
      guide: given.guide === undefined ? undefined : await openVelocity({ ...given, velocity: given.guide }, run),
      spectra: given.spectra === undefined ? undefined : run.output(given.spectra),
      picture: await pictureFor(given, run),
      plotAt: given.plotAt,
    };
    const sink = await output.open('text');
    const picks = await analyseVelocities(input, given, extras, run);
    const shard = run.shard && { ...run.shard, job: await run.jobDigest(), stamp: await inputStamp(run.files.sources) };
    await writePicks(picks, format, sink, { cdpsPerLine: given.cdpsPerLine, shard }, run);
  },
});
