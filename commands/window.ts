import { withHelp } from '../src/cli/options';
import { defineCommand } from '../src/cli/run';
import { fileOptions, reportOption, shardOption, traceOptions } from '../src/cli/shared-options';
import { mapFormatOption, surfaceOptions } from '../src/cli/surface-options';
import { readOutline } from '../src/formats/outline';
import { WINDOW_PARAMETERS, windowOf } from '../src/programs/window/settings';
import { windowSurface } from '../src/programs/window/surface';
import { windowTraces } from '../src/programs/window/window';
import { openTracesOrSurface, writeSurface } from '../src/services/surfaces';

const group = 'What to keep';
const span = { value: 'FIRST:LAST[:STEP]', group } as const;

const options = withHelp(WINDOW_PARAMETERS, {
  input: { ...fileOptions.input, describe: 'Traces or a surface' },
  output: { ...fileOptions.output, describe: 'The part that is kept' },
  inline: { ...span, describe: 'In-lines, by their numbers' },
  crossline: { ...span, describe: 'Cross-lines, by their numbers' },
  cdp: { ...span, describe: 'CDPs, by their numbers' },
  records: { ...span, describe: 'Records, by position from 1' },
  traces: { ...span, describe: 'Traces of each record, by position from 1' },
  z: { ...span, describe: 'Times in ms, or depths' },
  where: { value: 'EXPRESSION', group, describe: 'Traces or points for which this holds' },
  polygon: { type: 'path', value: 'FILE', group, describe: 'Traces or points inside this GeoJSON outline' },
  ...surfaceOptions,
  ...shardOption,
  ...reportOption,
  ...traceOptions,
  format: mapFormatOption,
});

export default defineCommand({
  name: 'window',
  summary: 'Keep part of a trace file or a surface',
  description:
    'Keeps the traces, samples or points that pass every test that is given. A range takes in both its ends, either of which ' +
    'may be left out, and one number is a range too. Samples are copied as they are, and the headers describe what is left. ' +
    'Of a regular cube, only the lines that are kept are read.',
  examples: [
    ['usp window -Ncube.sgy --inline 500:520 --z 1000:2000 -Opart.sgy', 'A sub-volume'],
    ["usp window -Nshots.sgy --where 'abs(offset) < 1000' -Onear.sgy", 'The near traces'],
    ['usp window -Ntop.irap --polygon licence.geojson -Otop-licence.irap', 'A horizon inside an outline'],
  ],
  options,

  async run(given, run) {
    const outline = given.polygon === undefined ? undefined : readOutline(await run.openDeck(given.polygon));
    const window = windowOf(given, outline);
    const content = await openTracesOrSurface(await run.files.open(given.input), given, run);
    const output = run.output(given.output);
    if ('traces' in content) await windowTraces(content.traces, window, output, given, run);
    else await writeSurface(await windowSurface(content, window, run), content.format, output, given, run);
  },
});
