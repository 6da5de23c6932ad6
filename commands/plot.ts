import type { Options } from '../src/cli/options';
import { choosePictureFormat, createPicture, PICTURE_FORMATS } from '../src/cli/picture';
import { defineCommand } from '../src/cli/run';
import { fileOptions, readOptions, reportOption, shownPickOptions, verboseOption } from '../src/cli/shared-options';
import { surfaceMeaningOptions, surfaceOptions } from '../src/cli/surface-options';
import { NUMBER_TYPES } from '../src/core/fields';
import type { NamedSurface } from '../src/core/surface';
import type { Picture } from '../src/plot/page';
import type { LayerInputs } from '../src/programs/plot/overlays';
import { openAnyContent, type AnyContent } from '../src/streams/content';
import { openHorizons } from '../src/streams/surfaces';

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
  overlay: { type: 'path', value: 'FILE', group: CUT, describe: 'A second trace file to lay over the first' },
  horizon: { type: 'paths', value: 'FILE', group: CUT, describe: 'A surface to draw on the section or slice' },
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
  gain: {
    type: 'number',
    min: -120,
    max: 120,
    value: 'DB',
    group: LOOK,
    describe: 'Gain in decibels; 6 halves the clip',
    defaultText: '0',
  },
  agc: { type: 'flag', group: LOOK, describe: "Divide each sample by its trace's RMS over 500 ms or depth units" },
  timeSquared: { type: 'flag', group: LOOK, describe: 'Multiply each sample by the square of its time or depth' },
  min: { ...limit, describe: 'The value at the low end of the colour bar', defaultText: 'from the data' },
  max: { ...limit, describe: 'The value at the high end of the colour bar', defaultText: 'from the data' },
  opacity: {
    type: 'number',
    above: 0,
    max: 1,
    value: 'SHARE',
    group: LOOK,
    describe: 'Opacity of the overlay',
    defaultText: '0.5',
  },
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
    [
      'usp plot -N stack.sgy -O qc.png --agc --overlay velocity.sgy --horizon top.irap',
      'Velocities and a horizon over a stack',
    ],
  ],
  options,

  async run(given, run) {
    const { plot } = await import('../src/programs/plot/plot');
    const picture = (): Promise<Picture> =>
      createPicture(given.output, choosePictureFormat(given.output, given.format), run);
    const kind = { type: given.inputType, domain: given.domain ?? given.sampleDomain };
    const open = async (): Promise<AnyContent> => openAnyContent(await run.files.open(given.input), given, kind, run);
    const layers = async (): Promise<LayerInputs> => {
      const horizons: NamedSurface[] = [];
      for (const path of given.horizon) {
        const { name, surfaces } = await openHorizons(await run.files.open(path), run);
        horizons.push(...surfaces.map((surface) => ({ name, surface })));
      }
      const overlay =
        given.overlay === undefined ? undefined : await run.readSecondTraces(await run.files.open(given.overlay));
      await overlay?.parts.file.measure();
      return { overlay, horizons };
    };
    await plot(open, layers, picture, given, run);
  },
});
