import { withHelp } from '../src/cli/options';
import { pictureFor, plotOption } from '../src/cli/picture';
import { defineCommand } from '../src/cli/run';
import { fileOptions, reportOption, shardOption, traceOptions } from '../src/cli/shared-options';
import { mapFormatOption, surfaceOptions } from '../src/cli/surface-options';
import { extractMap, toDestination, type HorizonOpener } from '../src/programs/mapextract/mapextract';
import { MAPEXTRACT_PARAMETERS } from '../src/programs/mapextract/request';
import { openSurface } from '../src/streams/surfaces';

const ALONG = 'Along a horizon';

export default defineCommand({
  name: 'mapextract',
  legacyName: true,
  summary: 'Map the depth or time at which each trace reaches a value',
  description:
    'Searches every trace for a value, from the top or from the bottom, and maps the depth of the first match. ' +
    'The map is one record, with a trace for each input record and a sample for each input trace; ' +
    'where there is no match it holds the mask. An output named .csv is a table of in-line, cross-line, x, y and z, ' +
    'and one named .tif, .zmap, .irap, .gri, .charisma, .xyz or .geojson is for a mapping package. ' +
    'With --along, the map holds what the traces hold on a horizon.',
  examples: [
    ['usp mapextract -N salt.usp -O top.usp -val 4478 -emask -99999', 'The top of the salt'],
    ['usp mapextract -N salt.usp -O base.usp -val 4478 -dir rev', 'Its base'],
    ['usp mapextract -N cube.sgy -O v3500.csv -val 3500 --match cross', 'Where a smooth cube passes 3500, as a table'],
    ['usp mapextract -N cube.sgy -O v3500.tif -val 3500 --match cross --crs EPSG:23031', 'The same for a GIS'],
    [
      'usp mapextract -N cube.sgy -O rms.zmap --along top.irap --window 40 --statistic rms',
      'The RMS amplitude about a horizon',
    ],
  ],
  options: withHelp(MAPEXTRACT_PARAMETERS, {
    ...fileOptions,
    output: { ...fileOptions.output, describe: 'Output map; its extension chooses the format' },
    value: {
      legacy: ['val'],
      value: 'VALUE',
      describe: 'The value to look for',
      defaultText: 'required, unless --along is given',
    },
    z0: {
      legacy: ['z0'],
      value: 'Z',
      describe: 'Depth or time of the first sample',
      defaultText: "0; with --along, the input's own",
    },
    dz: {
      legacy: ['dz'],
      value: 'STEP',
      describe: 'Depth or time from one sample to the next',
      defaultText: 'Dz1000 / 1000, else the sample interval',
    },
    direction: { legacy: ['dir'], describe: 'Search from the first sample down, or from the last sample up' },
    mask: {
      legacy: ['emask'],
      value: 'VALUE',
      describe: 'What the map holds where there is no match',
      defaultText: '-1e37; a table leaves such cells out',
    },
    match: {
      value: 'NAME',
      describe: "What counts as a match: eq, ge, le, cross (between samples), or a plugin's property",
    },
    within: { value: 'AMOUNT', describe: 'With eq, how far from the value still matches' },
    along: {
      type: 'path',
      value: 'FILE',
      group: ALONG,
      describe: "A surface; the map holds each trace's value on it, in place of a search",
    },
    shift: {
      value: 'AMOUNT',
      group: ALONG,
      describe: 'Read this far below the surface, or above it if negative',
      defaultText: '0',
    },
    window: {
      value: 'LENGTH',
      group: ALONG,
      describe: 'Average over a window of this whole length, centred on the shifted surface',
    },
    statistic: { group: ALONG, describe: "The window's average", defaultText: 'mean' },
    ...surfaceOptions,
    ...shardOption,
    ...plotOption,
    ...reportOption,
    ...traceOptions,
    format: mapFormatOption,
  }),

  async run(given, run) {
    const output = toDestination(run.output(given.output), given, run);
    const horizon: HorizonOpener = async () => {
      const source = await run.files.open(given.along);
      return { surface: await openSurface(source, run, given.horizonName), name: source.name };
    };
    const picture = await pictureFor(given, run);
    await extractMap(
      run.traces(given.input),
      output,
      given,
      run,
      picture,
      given.along === undefined ? undefined : horizon,
    );
  },
});
