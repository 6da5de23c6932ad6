import { defineCommand } from '../src/cli/options';
import { pictureFor, plotOption } from '../src/cli/picture';
import { fileOptions, reportOption, shardOption, traceOptions } from '../src/cli/shared-options';
import { NUMBER_TYPES } from '../src/core/fields';
import { writeMap } from '../src/programs/mapextract/map-writer';
import { chooseDepths, chooseTarget, type HorizonRequest } from '../src/programs/mapextract/mapextract';
import { wantsTable, writeMapTable } from '../src/programs/mapextract/table-writer';

const FLOAT = { type: 'number', min: NUMBER_TYPES.f32.min, max: NUMBER_TYPES.f32.max } as const;

export default defineCommand({
  name: 'mapextract',
  legacyName: true,
  summary: 'Map the depth or time at which each trace reaches a value',
  description:
    'Searches every trace for a value, from the top or from the bottom, and maps the depth of the first match. ' +
    'The map is one record, with a trace for each input record and a sample for each input trace; ' +
    'where there is no match it holds the mask. An output named .csv is a table of in-line, cross-line, x, y and z.',
  examples: [
    ['usp mapextract -N salt.usp -O top.usp -val 4478 -emask -99999', 'The top of the salt'],
    ['usp mapextract -N salt.usp -O base.usp -val 4478 -dir rev', 'Its base'],
    ['usp mapextract -N cube.sgy -O v3500.csv -val 3500 --match cross', 'Where a smooth cube passes 3500, as a table'],
  ],
  options: {
    ...fileOptions,
    output: { ...fileOptions.output, describe: 'Output map, or a table if its name ends in .csv' },
    value: { ...FLOAT, legacy: ['val'], required: true, value: 'VALUE', describe: 'The value to look for' },
    z0: { ...FLOAT, legacy: ['z0'], value: 'Z', describe: 'Depth or time of the first sample', defaultText: '0' },
    dz: {
      ...FLOAT,
      legacy: ['dz'],
      value: 'STEP',
      describe: 'Depth or time from one sample to the next',
      defaultText: 'Dz1000 / 1000, else the sample interval',
    },
    direction: {
      type: 'text',
      legacy: ['dir'],
      choices: ['fwd', 'rev'],
      default: 'fwd',
      describe: 'Search from the first sample down, or from the last sample up',
    },
    mask: {
      ...FLOAT,
      legacy: ['emask'],
      value: 'VALUE',
      describe: 'What the map holds where there is no match',
      defaultText: '-1e37; a table leaves such cells out',
    },
    match: {
      type: 'text',
      value: 'NAME',
      default: 'eq',
      describe: "What counts as a match: eq, ge, le, cross (between samples), or a plugin's property",
    },
    within: { type: 'number', min: 0, value: 'AMOUNT', describe: 'With eq, how far from the value still matches' },
    ...shardOption,
    ...plotOption,
    ...reportOption,
    ...traceOptions,
    format: { ...traceOptions.format, describe: 'usp, segy, su or csv' },
  },

  async run(values, run) {
    const target = chooseTarget(values, run);
    const table = wantsTable(values, run);
    const picture = await pictureFor(values, run);
    const input = await run.openTraces(values.input);
    const request: HorizonRequest = { ...target, ...chooseDepths(values, input, run) };
    run.resolve({
      z0: request.z0,
      dz: request.dz,
      mask: table ? values.mask : request.mask,
      match: request.property.name,
    });
    if (picture) request.drawn = new (await import('../src/programs/mapextract/picture')).MapPicture(input, request);
    const surface = await (table
      ? writeMapTable(input, request, values, run)
      : writeMap(input, request, values.output, run));
    surface.conclude(run);
    if (request.drawn) await picture?.save(request.drawn.page(run.report.counts));
  },
});
