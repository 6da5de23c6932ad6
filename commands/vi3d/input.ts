// The controls, from cards or from traces.
import type { GridCard } from '../../src/cards/picks/picks';
import type { LineHeader } from '../../src/codecs/codec';
import { pickOptions } from '../../src/command/pick-input';
import type { Run } from '../../src/command/run';
import { warnUnused } from '../../src/command/unused';
import type { StoredControls } from '../../src/gridding/stored-controls';
import type { TraceReader } from '../../src/io/reader';
import { isTextSource, readDeck } from '../../src/io/text-input';
import { plural, type Range } from '../../src/numbers';
import { repeatedControls } from '../../src/velocity/controls';
import { cardInput } from './card-input';
import type { Vi3dParameters } from './options';
import { traceInput } from './trace-input';

export interface ControlInput {
  controls: StoredControls;
  /** The sampling, words and history that the output inherits. */
  header: LineHeader;
  values: Range;
  /** The controls have no line numbers. They lie on LI 1, or on the output's line if it has only one. */
  twoDimensional: boolean;
  card?: GridCard;
  reader?: TraceReader;
  /** Gives back the disk space that the controls took. */
  close(): void;
}

export async function readInput(given: Vi3dParameters, run: Run): Promise<ControlInput> {
  const source = await run.files.open(given.input);
  let input: ControlInput;
  if (given.tdfn || (await isTextSource(source))) input = cardInput(await readDeck(source), given, run);
  else {
    const reader = await run.openTraces(source);
    warnUnused(run, ['length', 'outputInterval', ...Object.keys(pickOptions)], 'on trace input');
    input = await traceInput(reader, given, run);
  }
  const { li, di } = input.controls;
  const repeated = repeatedControls(input.controls);
  if (repeated.length > 0) {
    const [first] = repeated;
    const others = repeated.length > 1 ? ` (${plural(repeated.length, 'repeat')} in all)` : '';
    run.warn(`more than one control lies at LI ${li[first]}, DI ${di[first]}${others}; each of them counts`);
  }
  run.report.counts.controls = li.length;
  return input;
}
