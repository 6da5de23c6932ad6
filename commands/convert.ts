import { defineCommand } from '../src/cli/run';
import { fileOptions, reportOption, traceOptions } from '../src/cli/shared-options';
import { mapFormatOption, surfaceOptions } from '../src/cli/surface-options';
import { convertAny } from '../src/programs/convert/surface';

export default defineCommand({
  name: 'convert',
  summary: 'Convert traces, or a surface, to another format',
  description:
    'Copies traces into another format, carrying every header word that has a place there and naming those that have none. ' +
    'USP needs equal records, so short ones are filled with dead traces. ' +
    'Three ties give a cube its coordinates. A surface, or a map from mapextract, goes to any format of maps.',
  examples: [
    ['usp convert -N shots.sgy -O shots.usp', 'The extension chooses the format'],
    ['usp convert -N shots.usp --format su > shots.su', 'On a pipe, name it'],
    [
      'usp convert -N cube.sgy -O placed.sgy --tie 1,1,500,900 --tie 1,41,1500,900 --tie 21,1,500,1400',
      'Give a cube coordinates',
    ],
    ['usp convert -N top.zmap -O top.tif --crs EPSG:23031', 'A horizon for a GIS'],
  ],
  options: {
    input: { ...fileOptions.input, describe: 'Input traces, or a surface' },
    output: { ...fileOptions.output, describe: 'Output traces, or a surface' },
    ...surfaceOptions,
    ...reportOption,
    ...traceOptions,
    format: mapFormatOption,
  },

  async run(given, run) {
    await convertAny(await run.files.open(given.input), run.output(given.output), given, run);
  },
});
