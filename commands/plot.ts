import type { Options } from '../src/cli/options';
import { choosePictureFormat, createPicture, PICTURE_FORMATS } from '../src/cli/picture';
import { defineCommand } from '../src/cli/run';
import { fileOptions, readOptions, reportOption, shownPickOptions, verboseOption } from '../src/cli/shared-options';
import { surfaceMeaningOptions, surfaceOptions } from '../src/cli/surface-options';
import { NUMBER_TYPES } from '../src/core/fields';
import type { Picture } from '../src/plot/page';
import { openAnyContent, type AnyContent } from '../src/streams/content';

const CUT = 'What to draw';
const LOOK = 'How to draw it';

const line = { type: 'integer', value: 'N', group: CUT } as const;
const { min, max } = NUMBER_TYPES.f32;
const limit = { type: 'number', min, max, value: 'VALUE', group: LOOK } as const;
const size = { type: 'integer', min: 600, max: 6000, value: 'PIXELS', group: LOOK } as const;

const options = {
  input: { ...fileOptions.input, describe: 'Input traces, a surface or velocity picks' },
  output: { ...fileOptions.output, describe: 'The picture, named .png or .svg' },
  format: {
    type: 'text',
    choices: PICTURE_FORMATS,
    describe: "The picture's format",
    defaultText: 'by the extension; png on standard output',
  },
  record: {
    ...line,
    min: 1,
    describe: 'The record, or picked function, at this position, from 1',
    defaultText: "the first, or a cube's middle one",
  },
  inline: { ...line, describe: 'The traces with this in-line number (LinInd)' },
  crossline: { ...line, describe: 'The traces with this cross-line or CDP number (DphInd)' },
  slice: {
    type: 'number',
    value: 'Z',
    group: CUT,
    describe: 'The sample nearest this time or depth, from every trace; for picks, where the map is coloured',
  },
  view: {
    type: 'text',
    choices: ['grey', 'gray', 'wiggle', 'velocity', 'map'],
    value: 'NAME',
    group: LOOK,
    describe: 'grey, wiggle, velocity or map',
    defaultText: 'chosen from the data',
  },
  clip: {
    type: 'number',
    above: 0,
    max: 100,
    value: 'PERCENT',
    group: LOOK,
    describe: 'The percentile of the amplitudes at which grey and wiggles are clipped',
    defaultText: '98',
  },
  min: { ...limit, describe: 'The value at the low end of the colour bar', defaultText: 'from the data' },
  max: { ...limit, describe: 'The value at the high end of the colour bar', defaultText: 'from the data' },
  domain: {
    type: 'text',
    choices: ['time', 'depth'],
    group: LOOK,
    describe: "What the samples, or a map's values, are spaced in",
    defaultText: 'depth if the header has a depth step',
  },
  units: {
    type: 'text',
    choices: ['m', 'ft'],
    group: LOOK,
    describe: 'The unit of length, for the labels',
    defaultText: "the header's",
  },
  title: { type: 'text', value: 'TEXT', group: LOOK, describe: 'The title', defaultText: 'the file and the cut' },
  width: { ...size, describe: 'Width of the picture', defaultText: '1500, or less for a map' },
  height: { ...size, describe: 'Height of the picture', defaultText: 'about 900' },
  tie: surfaceOptions.tie,
  ...surfaceMeaningOptions,
  ...reportOption,
  ...verboseOption,
  ...readOptions,
  ...shownPickOptions,
} as const satisfies Options;

export default defineCommand({
  name: 'plot',
  summary: 'Draw a gather, a section, a slice, a velocity field, a map or picks',
  description:
    'Draws one cut through any trace file or pipe as PNG or SVG. Gathers and sections come out in grey or as wiggles, ' +
    'velocities in colour, and a map or surface north up, with contours. Velocity picks come out as curves beside a base map. ' +
    'A large input is thinned to what a picture can show.',
  examples: [
    ['usp plot -N shots.sgy -O shot.png --record 8', 'The eighth shot'],
    ['usp plot -N velocity.usp -O line.svg --inline 140', 'One line of a cube'],
    ['usp plot -N velocity.usp -O slice.png --slice 2000', 'The same cube from above, at 2000 ms'],
  ],
  options,

  async run(given, run) {
    const { plot } = await import('../src/programs/plot/plot');
    const picture = (): Promise<Picture> =>
      createPicture(given.output, choosePictureFormat(given.output, given.format), run);
    const kind = { type: given.inputType, domain: given.domain ?? given.sampleDomain };
    const open = async (): Promise<AnyContent> => openAnyContent(await run.files.open(given.input), given, kind, run);
    await plot(open, picture, given, run);
  },
});
