// What the kinds of cut have in common.
import { extname } from 'node:path';
import type { PlotParameters } from '../../../commands/plot';
import { createPicture, formatNamed, titleOf, wrongName, type PictureFormat } from '../../cli/picture';
import type { Run } from '../../cli/run';
import { addRanges } from '../../core/context';
import { UsageError } from '../../core/errors';
import { Range, shortestFloat32 } from '../../core/numbers';
import type { LengthUnit } from '../../core/picks';
import { isMap } from '../../formats/surfaces/trace-map';
import { lengthUnit, type Stated } from '../../plot/labels';
import type { Page } from '../../plot/page';
import type { PlotOptions, View } from '../../plot/style';
import type { TraceReader } from '../../streams/reader';
import { drawMap, drawSlice } from './from-above';
import { drawSection } from './section';

export interface Drawing {
  page: Omit<Page, 'title'>;
  /** The cut, in words. */
  what: string;
  view: View | 'map';
  range: Range;
  /** In the cut, whether shown or thinned out. */
  traces: number;
}

export const LINE_NAMES = { LinInd: 'In-line', DphInd: 'Cross-line' } as const;

export function plotOptionsOf({ view, clip, min, max }: PlotParameters): PlotOptions {
  return { view: view === 'gray' ? 'grey' : view === 'map' ? undefined : view, clip, min, max };
}

/** A format whose header has fixed words holds 0, which is feet, where another would hold nothing. */
export function unitOf({ header, codec }: TraceReader, stated?: Stated): LengthUnit | undefined {
  return lengthUnit(header, stated, !codec.equalRecords);
}

/** From one DI and from one LI to the next, if the header says. */
export function cellOf({ header: { words } }: TraceReader): [number, number] | undefined {
  const [across, up] = [Number(words.ILClIn), Number(words.CLClIn)];
  return across > 0 && up > 0 && Number.isFinite(across + up) ? [across, up] : undefined;
}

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
