import { extname } from 'node:path';
import { addRanges } from '../../src/command/report';
import type { Run } from '../../src/command/run';
import { UsageError } from '../../src/errors';
import { isMap } from '../../src/maps/header';
import { shortestFloat32, Range } from '../../src/numbers';
import { drawMap } from './map';
import type { PlotParameters } from './options';
import { createPicture, formatNamed, titleOf, wrongName, type PictureFormat } from './picture';
import { drawSection } from './section';
import { drawSlice } from './slice';

const CUTS = ['record', 'inline', 'crossline', 'slice'] as const;

function chooseFormat({ output, format }: PlotParameters): PictureFormat {
  const named = formatNamed(output);
  if (named && format && named !== format)
    throw new UsageError(`--format is ${format}, but the name ends in .${named}`, { where: output, hint: 'Keep one.' });
  const stream = output === undefined || (extname(output) === '' && /^(-$|\/dev\/|\/proc\/)/.test(output));
  if (named || format || stream) return named ?? format ?? 'png';
  throw wrongName(output);
}

function checkFlags(given: PlotParameters): void {
  const { view, clip, min = -Infinity, max = Infinity } = given;
  const cuts = CUTS.filter((cut) => given[cut] !== undefined).map((cut) => `--${cut}`);
  const refuse = (message: string, hint: string): never => {
    throw new UsageError(message, { hint });
  };
  if (cuts.length > 1) refuse(`${cuts.join(' and ')} choose different cuts`, 'Keep one.');
  if (view === 'map' && cuts.length > 0 && given.record === undefined)
    refuse(`--view map draws a whole record, so it does not go with ${cuts[0]}`, 'Keep one.');
  if (view === 'wiggle' && given.slice !== undefined)
    refuse('a slice has no traces to draw as wiggles', 'Use --view grey or --view velocity.');
  if (min >= max) refuse(`--min ${min} is not below --max ${max}`, 'They are the two ends of the colour bar.');
  if (clip !== undefined && Number.isFinite(max - min))
    refuse('--clip has nothing left to set beside --min and --max', 'Keep one or the other.');
}

export async function plot(given: PlotParameters, run: Run): Promise<void> {
  checkFlags(given);
  const picture = await createPicture(given.output, chooseFormat(given), run);
  const input = await run.openTraces(given.input);
  const map = given.view ? given.view === 'map' : isMap(input.header);
  const cut = CUTS.find((name) => name !== 'record' && given[name] !== undefined);
  if (map && cut) {
    throw new UsageError(`it is a map, which --${cut} cannot cut`, {
      where: input.name,
      hint: `Leave --${cut} out, or draw its traces with --view velocity.`,
    });
  }

  const draw = map ? drawMap : given.slice === undefined ? drawSection : drawSlice;
  const { page, what, view, range, traces } = await draw(input, given, run);
  if (range.empty) run.warn(`there is nothing to see: ${what} of ${input.name} is all dead, null or not a number`);
  if (given.clip !== undefined && view !== 'grey' && view !== 'wiggle')
    run.warn(`--clip has no effect on the ${view} view; --min and --max set its colours`);
  run.resolve({ view });
  run.report.counts.traces = traces;
  const { colours } = page.panels[0];
  for (const [name, { min, max }] of Object.entries({ values: range, colours: colours ?? range }))
    addRanges(run.report, {
      [name]: Object.assign(new Range(), { min: shortestFloat32(min), max: shortestFloat32(max) }),
    });
  const { title = titleOf(input.name, what), width, height } = given;
  await picture.save({ ...page, title, width, height });
}
