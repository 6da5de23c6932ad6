import { defineCommand } from '../src/cli/options';
import { pictureFor, plotOption } from '../src/cli/picture';
import { fileOptions, reportOption, shardOption, traceOptions } from '../src/cli/shared-options';
import { VelocityField } from '../src/geophysics/models/field';
import { resampled } from '../src/geophysics/models/resample';
import { BackdropTraces, sectionOf } from '../src/programs/mxcvel/backdrop';
import { readInputs } from '../src/programs/mxcvel/inputs';
import { reportFindings, writeField } from '../src/programs/mxcvel/mxcvel';

export default defineCommand({
  name: 'mxcvel',
  legacyName: true,
  summary: 'Build a 2D velocity field from a digitized model, or lay one over an existing field',
  description:
    'Fills the regions of an mxc model with constant or linear velocities and writes them as one record of depth traces. ' +
    'The first card gives the grid (startx nx dx startz nz dz vmax). After a VELO card, each card gives a region number ' +
    'and one to three points (x z v). With -N, whatever the regions leave uncovered comes from that field.',
  examples: [
    ['usp mxcvel -Msalt.mxc -Csalt.cards -Um -Osalt.usp', 'A model in metres, with its cards in a file'],
    ['usp mxcvel -Nsediment.sgy -Mdome.mxc -Cdome.cards -Um -Oflooded.sgy', 'A salt body over an existing field'],
  ],
  options: {
    input: {
      ...fileOptions.input,
      describe: 'Velocity field to use as a backdrop; - is standard input',
      defaultText: 'none',
    },
    output: fileOptions.output,
    model: {
      type: 'path',
      legacy: ['M'],
      value: 'FILE',
      required: true,
      describe: 'The mxc file of horizons and regions',
    },
    cardFile: { type: 'path', legacy: ['C'], value: 'FILE', describe: 'The grid and velocity cards, in a file' },
    cards: {
      type: 'text',
      legacy: ['mxcvel.crd'],
      value: 'CARDS',
      describe: 'The same cards, embedded between quotes',
    },
    msts: {
      type: 'integer',
      legacy: ['F'],
      min: 0,
      max: 1,
      default: 0,
      value: '0|1',
      describe: '1 says that MSTS or MOD2D wrote the mxc file; it is read in the same way',
    },
    units: {
      type: 'text',
      legacy: ['U'],
      choices: ['f', 'm', 'ft', 'feet', 'meters', 'metres'],
      default: 'f',
      value: 'f|m',
      describe: 'Feet or metres, for the header; no value is converted',
    },
    ...shardOption,
    ...plotOption,
    ...reportOption,
    ...traceOptions,
  },

  async run(values, run) {
    const picture = await pictureFor(values, run);
    const inputs = await readInputs(run, values);
    const metres = values.units.startsWith('m');
    if (values.msts === 1) run.note('-F1: an MSTS file is read like any other mxc file');

    const backdrop = values.input === undefined ? undefined : await run.openTraces(values.input);
    if (backdrop && !backdrop.seekable) await backdrop.index();
    if (backdrop?.header.words.UnitFl === (metres ? 0 : 1)) {
      const [theirs, ours, flag] = metres ? ['feet', 'metres', '-Uf'] : ['metres', 'feet', '-Um'];
      run.warn(
        `${backdrop.name} is marked as ${theirs} but the output as ${ours}, and nothing is converted; ${flag} keeps ${theirs}`,
      );
    }
    const traces = backdrop && new BackdropTraces(backdrop);
    try {
      const section = traces && sectionOf(backdrop, traces, inputs.grid, run);
      const field = new VelocityField(inputs, section && resampled(section, inputs.grid));
      const drawn = picture && new (await import('../src/programs/mxcvel/picture')).FieldPicture(inputs);
      await writeField(run, field, { path: values.output, metres, backdrop, drawn });
      reportFindings(run, field, inputs);
      if (drawn) await picture.save(drawn.page(field, values.model, metres ? 'm' : 'ft'));
    } finally {
      traces?.release();
    }
  },
});
