import { defineCommand } from '../src/cli/run';
import { fileOptions } from '../src/cli/shared-options';
import { UsageError } from '../src/core/errors';
import { didYouMean } from '../src/core/text';
import { SAMPLES } from '../src/demo/samples/samples';
import { TEMPLATES } from '../src/legacy/templates';

const PROGRAMS = Object.keys(TEMPLATES);
const NAMES = `${PROGRAMS.join(', ')}; or a sample input: ${SAMPLES.map(({ name }) => name).join(', ')}`;

export default defineCommand({
  name: 'catpat',
  legacyName: true,
  summary: 'Print a job template for one of the five programs',
  description:
    'Prints a job to edit and then run with startjob. Each runs as it stands in an empty folder, ' +
    'since it first makes a small example input. It also prints the sample files that the templates use.',
  examples: [['usp catpat mxcvel > mxcvel.job', 'A job that builds a salt dome; usp startjob mxcvel.job runs it']],
  options: {
    name: { type: 'text', positional: true, required: true, value: 'NAME', describe: `A program: ${NAMES}` },
    output: { ...fileOptions.output, describe: 'Where to write it' },
  },

  async run(values, run) {
    const name = values.name.toLowerCase();
    const content = PROGRAMS.includes(name) ? TEMPLATES[name] : SAMPLES.find((sample) => sample.name === name)?.make();
    if (content === undefined) {
      throw new UsageError(`there is no template for "${values.name}"`, {
        hint: didYouMean(name, PROGRAMS) ?? `Name a program: ${NAMES}.`,
      });
    }
    await run.files.write(values.output, content);
  },
});
