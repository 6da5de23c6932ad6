// Draws one cut through any traces, or a surface, or velocity picks.
import { addRanges, type Context, type Opener } from '../../core/context';
import { UsageError } from '../../core/errors';
import { Range, shortestFloat32 } from '../../core/numbers';
import { titleOf } from '../../plot/labels';
import type { Picture } from '../../plot/page';
import type { AnyContent } from '../../streams/content';
import type { TraceReader } from '../../streams/reader';
import { chooseHorizon, type Horizons } from '../../streams/surfaces';
import type { Drawing, PlotParameters } from './drawing';
import { drawMap, drawSlice, drawSurface } from './from-above';
import type { LayerInputs } from './overlays';
import { drawPicks } from './picks';
import { drawSection } from './section';

const CUTS = ['record', 'inline', 'crossline', 'slice'] as const;

function checkFlags(given: PlotParameters): void {
  const { view, clip, min = -Infinity, max = Infinity } = given;
  const cuts = CUTS.filter((cut) => given[cut] !== undefined).map((cut) => `@{${cut}}`);
  const refuse = (message: string, hint: string): never => {
    throw new UsageError(message, { hint });
  };
  if (cuts.length > 1) refuse(`${cuts.join(' and ')} choose different cuts`, 'Keep one.');
  if (view === 'map' && cuts.length > 0 && given.record === undefined)
    refuse(`@{view} map draws a whole record, so it does not go with ${cuts[0]}`, 'Keep one.');
  if (view === 'wiggle' && given.slice !== undefined)
    refuse('a slice has no traces to draw as wiggles', 'Use @{view} grey or @{view} velocity.');
  if (min >= max) refuse(`@{min} ${min} is not below @{max} ${max}`, 'They are the two ends of the colour bar.');
  const scaling = clip === undefined ? given.gain !== undefined && 'gain' : 'clip';
  if (scaling && Number.isFinite(max - min))
    refuse(`@{${scaling}} has nothing left to set beside @{min} and @{max}`, 'Keep one or the other.');
  if (given.agc && given.timeSquared)
    refuse('@{agc} and @{timeSquared} are two ways to balance the traces', 'Keep one.');
}

const OF_LAYERS = ['overlay', 'horizon', 'opacity'];

async function drawTraces(
  input: TraceReader,
  openLayers: Opener<LayerInputs>,
  given: PlotParameters,
  context: Context,
): Promise<Drawing> {
  const map = given.view ? given.view === 'map' : input.quantity.kind === 'map';
  const cut = CUTS.find((name) => name !== 'record' && given[name] !== undefined);
  if (map && cut) {
    throw new UsageError(`it is a map, which @{${cut}} cannot cut`, {
      where: input.name,
      hint: `Leave @{${cut}} out, or draw its traces with @{view} velocity.`,
    });
  }

  if (map) return drawMap(input, given, context);
  const layers = await openLayers();
  if (!layers.overlay) context.warnUnused(['opacity'], 'without @{overlay}');
  // Some files meet only trace for trace, and a pipe gives its count at its end.
  else await input.parts.file.measure();
  return (given.slice === undefined ? drawSection : drawSlice)(input, given, context, layers);
}

function drawHorizon(horizons: Horizons, given: PlotParameters, context: Context): Drawing {
  const cut = CUTS.find((name) => given[name] !== undefined) ?? (given.view && given.view !== 'map' && 'view');
  if (cut)
    throw new UsageError(`it is a surface, which is drawn whole as a map`, {
      where: horizons.name,
      hint: `Leave @{${cut}} out.`,
    });
  return drawSurface(chooseHorizon(horizons, given.horizonName), given, context);
}

export async function plot(
  open: Opener<AnyContent>,
  openLayers: Opener<LayerInputs>,
  create: Opener<Picture>,
  given: PlotParameters,
  context: Context,
): Promise<void> {
  checkFlags(given);
  const picture = await create();
  const content = await open();
  const input = 'traces' in content ? content.traces : 'picks' in content ? content.picks : content.horizons;
  const { page, what, view, range, traces } =
    'traces' in content
      ? await drawTraces(content.traces, openLayers, given, context)
      : 'picks' in content
        ? drawPicks(content.picks, given, context)
        : drawHorizon(content.horizons, given, context);
  if (range.empty) context.warn(`there is nothing to see: ${what} of ${input.name} is all dead, null or not a number`);
  if ('clip' in context.report.parameters && view !== 'grey' && view !== 'wiggle')
    context.warn(`@{clip} has no effect on the ${view} view; @{min} and @{max} set its colours`);
  if (view !== 'grey' && view !== 'wiggle') context.warnUnused(['gain', 'agc', 'timeSquared'], `on the ${view} view`);
  if (view === 'map' || !('traces' in content)) context.warnUnused(OF_LAYERS, 'on a map or on picks');
  context.resolve({ view });
  context.report.counts.traces = traces;
  const { colours } = page.panels[0].beside ?? page.panels[0];
  for (const [name, { min, max }] of Object.entries({ values: range, colours: colours ?? range }))
    addRanges(context.report, {
      [name]: Object.assign(new Range(), { min: shortestFloat32(min), max: shortestFloat32(max) }),
    });
  const { title = titleOf(input.name, what), width, height } = given;
  await picture.save({ ...page, title, width, height });
}
