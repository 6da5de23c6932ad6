import { withHelp } from '../src/cli/options';
import { defineCommand, type Run } from '../src/cli/run';
import { fileOptions, reportOption, threadsOption, traceOptions } from '../src/cli/shared-options';
import { surfaceMeaningOptions } from '../src/cli/surface-options';
import { velocityOptions } from '../src/cli/velocity-options';
import { openTieReports, openWells, wellOptions } from '../src/cli/well-options';
import { UsageError } from '../src/core/errors';
import { splitNamed } from '../src/core/parameters';
import { TIE_PARAMETERS, TiedCube, type TieInputs } from '../src/programs/tie/tie';
import { WRITE_PARAMETERS } from '../src/streams/trace-context';
import { chooseHorizon, openHorizons } from '../src/streams/surfaces';

const { velocityType, velocityDomain, velocityUnit, dix, clip } = velocityOptions;
const { group } = wellOptions.wells;

const options = withHelp(TIE_PARAMETERS, {
  input: { ...fileOptions.input, describe: 'A cube or line of velocities, in time or depth' },
  output: { ...fileOptions.output, describe: 'The same, tied to the wells', defaultText: 'none: it only reports' },
  exact: { describe: 'Honour exactly every point that is not wrong' },
  uncertainty: {
    type: 'path',
    value: 'FILE',
    incidental: true,
    describe: 'Write the standard error of depth, as traces like the input',
  },
  datum: { value: 'ELEVATION', describe: 'How far time 0 lies above depth 0', defaultText: '0' },
  ...wellOptions,
  wells: { ...wellOptions.wells, required: true },
  horizon: {
    type: 'paths',
    named: true,
    value: 'TOP=FILE',
    group,
    describe: 'The time horizon from which the tops of this name take their times',
  },
  oneWay: { group, describe: "The wells' times are one-way" },
  ...{ velocityType, velocityDomain, velocityUnit, dix, clip },
  ...surfaceMeaningOptions,
  ...threadsOption,
  ...reportOption,
  ...traceOptions,
});

async function openHorizon(typed: string, run: Run): Promise<TieInputs['horizons'][number]> {
  const [top, path] = splitNamed(typed);
  if (top === undefined)
    throw new UsageError(`@{horizon} must be TOP=FILE, not "${typed}"`, {
      hint: 'TOP is the name that the wells give it.',
    });
  const horizons = await openHorizons(await run.files.open(path), run);
  return { top, name: horizons.name, surface: chooseHorizon(horizons, horizons.surfaces.length > 1 ? top : undefined) };
}

export default defineCommand({
  name: 'tie',
  summary: 'Calibrate a velocity cube or line to checkshots and tops',
  description:
    'Corrects the velocities by a trend and kriged residuals, so that times and depths agree with the wells. Wrong points are ' +
    'named and left out, and the water is left alone. Each wellbore is left out in turn, which shows the error to expect at the next.',
  examples: [
    ['usp tie -Nmodel.sgy --wells tops.csv --misties misties.csv --plot misties.png', 'Only see how well it would tie'],
    ['usp tie -Nmodel.sgy --wells checkshot.asc --well-path path.txt -Otied.sgy', 'Tie it to one deviated well'],
  ],
  options,

  async run(given, run) {
    if (given.output === undefined) {
      const writing =
        given.uncertainty === undefined ? Object.keys(WRITE_PARAMETERS).filter((key) => key !== 'map') : [];
      run.warnUnused([...writing, 'threads'], 'without @{output}');
    }
    const report = await openTieReports(given, run);
    const wells = await openWells(given, run);
    const horizons = [];
    for (const typed of given.horizon) horizons.push(await openHorizon(typed, run));
    const cube = await run.openTraces(given.input);
    const tied = await TiedCube.fit({ cube, wells, horizons }, given, run);
    await report(cube.name, tied.tie);
    if (given.output !== undefined) await tied.write(run.output(given.output), given.threads);
    else run.note('no velocities are written without @{output}');
    if (given.uncertainty !== undefined) await tied.writeUncertainty(run.output(given.uncertainty));
  },
});
