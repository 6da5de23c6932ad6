import { withHelp } from '../src/cli/options';
import { defineCommand, type Run } from '../src/cli/run';
import { fileOptions, reportOption, shardOption, threadsOption, traceOptions } from '../src/cli/shared-options';
import { mapFormatOption, surfaceOptions } from '../src/cli/surface-options';
import { openVelocity, velocityOptions } from '../src/cli/velocity-options';
import { openTieReports, openWells, wellOptions } from '../src/cli/well-options';
import { UsageError } from '../src/core/errors';
import type { Values } from '../src/core/parameters';
import {
  convertAndTie,
  convertSurface,
  convertTraces,
  requireSurface,
  warnOfNoWells,
} from '../src/programs/depth/depth';
import { DEPTH_PARAMETERS } from '../src/programs/depth/settings';
import { openTracesOrSurface, writeSurface } from '../src/services/surfaces';

const OUTPUT = 'Conversion';

const options = withHelp(DEPTH_PARAMETERS, {
  input: { ...fileOptions.input, describe: 'Traces, a surface or a table of points' },
  output: { ...fileOptions.output, describe: 'The same in the other domain' },
  ...velocityOptions,
  velocity: { ...velocityOptions.velocity, required: false, defaultText: 'required, except to tie a depth map' },
  outputDomain: {
    group: OUTPUT,
    describe: 'What to convert to',
    defaultText: "the other than the input's, else depth",
  },
  outputInterval: {
    value: 'STEP',
    group: OUTPUT,
    describe: 'Output sample interval, in ms or depth units',
    defaultText: 'fine enough for every frequency',
  },
  length: {
    value: 'LENGTH',
    group: OUTPUT,
    describe: 'Trace length: the count of samples times their interval',
    defaultText: 'enough for the deepest trace',
  },
  lengthUnit: {
    group: OUTPUT,
    describe: 'Unit of the depths, in or out',
    defaultText: "the input's, else the velocities'",
  },
  inputType: {
    group: OUTPUT,
    describe: 'The input holds velocities of this type',
    defaultText: 'what it says, else amplitudes',
  },
  datum: { value: 'ELEVATION', group: OUTPUT, describe: 'How far time 0 lies above depth 0', defaultText: '0' },
  replacementVelocity: {
    value: 'V',
    group: OUTPUT,
    describe: "Fills the space from the datum down to the velocities' top",
  },
  ...wellOptions,
  wells: { ...wellOptions.wells, describe: 'A table of tops, to which the depth map is tied' },
  top: {
    value: 'NAME',
    group: wellOptions.wells.group,
    describe: 'The top that the surface is',
    defaultText: "the only one, or the one with the surface's name",
  },
  ...surfaceOptions,
  ...threadsOption,
  ...shardOption,
  ...reportOption,
  ...traceOptions,
  format: mapFormatOption,
});

async function tieToWells(given: Values<typeof options>, run: Run): Promise<void> {
  const { velocity } = given;
  const report = await openTieReports(given, run);
  const wells = await openWells(given, run);
  const velocities = velocity === undefined ? undefined : await openVelocity({ ...given, velocity }, run);
  const content = await openTracesOrSurface(await run.files.open(given.input), given, run);
  const map = requireSurface(content);
  const { surface, tie } = await convertAndTie(map, velocities, wells, given, run);
  await report(map.name, tie);
  await writeSurface(surface, map.format, run.output(given.output), given, run);
}

export default defineCommand({
  name: 'depth',
  summary: 'Convert traces or a horizon between time and depth',
  description:
    'Stretches each trace, or moves each point of a surface, through the velocities at its place. Those may be a cube, a ' +
    'line, picks or one number, on any grid and of any type, domain and unit. Amplitudes are interpolated by sinc and ' +
    'filtered where they would alias, and interval velocities are blocked so that travel times are kept.',
  examples: [
    ['usp depth -Nstack.sgy --velocity picks.csv -Odepth.sgy', 'A stack to depth, straight from the picks'],
    ['usp depth -Ntop.irap --velocity model.sgy --output-domain time -Otop-time.irap', 'A depth horizon to time'],
    ['usp depth -Ntop.irap --velocity model.sgy --wells tops.csv -Otied.irap', 'A depth map that meets its wells'],
  ],
  options,

  async run(given, run) {
    if (given.wells.length > 0) return tieToWells(given, run);
    const { velocity } = given;
    if (velocity === undefined)
      throw new UsageError('--velocity is required', { hint: `--velocity: ${options.velocity.describe}` });
    warnOfNoWells(run, ['wellPath', 'misties', 'plot']);
    const velocities = await openVelocity({ ...given, velocity }, run);
    const content = await openTracesOrSurface(await run.files.open(given.input), given, run);
    const output = run.output(given.output);
    if ('traces' in content) await convertTraces(content.traces, velocities, output, given, run);
    else await writeSurface(await convertSurface(content, velocities, given, run), content.format, output, given, run);
  },
});
