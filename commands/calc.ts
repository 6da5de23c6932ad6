import { withHelp } from '../src/cli/options';
import { defineCommand } from '../src/cli/run';
import { fileOptions, reportOption, shardOption, traceOptions } from '../src/cli/shared-options';
import { mapFormatOption, surfaceOptions } from '../src/cli/surface-options';
import { velocityOptions } from '../src/cli/velocity-options';
import { splitNamed } from '../src/core/parameters';
import { calcTraces } from '../src/programs/calc/calc';
import { openOther, type Other } from '../src/programs/calc/others';
import { CALC_PARAMETERS, checkCall } from '../src/programs/calc/settings';
import { calcSurface } from '../src/programs/calc/surface';
import { openTracesOrSurface, writeSurface } from '../src/services/surfaces';

const group = 'What to work out';
const ofPicks = Object.fromEntries(Object.entries(velocityOptions).filter(([key]) => key !== 'velocity'));

const options = withHelp(CALC_PARAMETERS, {
  input: { ...fileOptions.input, describe: 'Traces or a surface, which is a' },
  output: { ...fileOptions.output, describe: 'The result' },
  value: { value: 'EXPRESSION', group, describe: 'Each sample, or each value of a surface', defaultText: 'a' },
  with: {
    type: 'paths',
    named: true,
    value: 'NAME=FILE',
    group,
    describe: 'A cube, picks or a surface for the expressions, matched by place',
  },
  set: { value: 'WORD=EXPRESSION', group, describe: 'Write a trace header word' },
  kill: { value: 'EXPRESSION', group, describe: 'Mark the traces for which this holds as dead, and zero them' },
  outputType: {
    group,
    describe: 'What the result is',
    defaultText: "the input's, unless a second cube or picks are used",
  },
  ...(ofPicks as Omit<typeof velocityOptions, 'velocity'>),
  ...surfaceOptions,
  ...shardOption,
  ...reportOption,
  ...traceOptions,
  format: mapFormatOption,
});

export default defineCommand({
  name: 'calc',
  summary: 'Do arithmetic on samples, header words or a surface',
  description:
    'Works out each sample from an expression, in which a is the input, z its time or depth, x and y its place, and header ' +
    'words go by their USP or SU names. Other cubes, picks and surfaces are matched by place and resampled as needed. ' +
    'An expression may have numbers, + - * / % **, comparisons, && || ! ?: and functions such as abs, min and clamp.',
  examples: [
    ["usp calc -Nnew.sgy --with b=old.sgy --value 'a - b' -Ochange.sgy", 'The difference of two cubes'],
    ["usp calc -Nv.sgy --with top=top.irap --value 'z > top ? a * 1.05 : a' -Ofast.sgy", 'Faster below a horizon'],
    [
      "usp calc -Nshots.sgy --set 'offset = 125 + 25 * channel' --kill 'channel == 17' -Omended.sgy",
      'Mend the headers',
    ],
  ],
  options,

  async run(given, run) {
    const named = given.with.map(splitNamed);
    checkCall(
      given,
      named.map(([name]) => name),
    );
    const content = await openTracesOrSurface(await run.files.open(given.input), given, run);
    const others = new Map<string, Other>();
    for (const [name = '', path] of named) others.set(name, await openOther(await run.files.open(path), given, run));
    const output = run.output(given.output);
    if ('traces' in content) await calcTraces(content.traces, others, output, given, run);
    else await writeSurface(await calcSurface(content, others, given, run), content.format, output, given, run);
  },
});
