// The views from above: one sample of every trace, or a map.
import type { LineHeader } from '../../core/codec';
import type { Context } from '../../core/context';
import { noPlace } from '../../core/grid';
import { argumentsOf, runLines } from '../../core/history';
import { parseNumber, plural } from '../../core/numbers';
import { numberWord } from '../../core/words';
import type { Surface } from '../../core/surface';
import { factsOfMap, sampleNumbers, worldOfMap } from '../../formats/surfaces/trace-map';
import type { LineNumber } from '../../geophysics/horizons/columns';
import { tiedWorld } from '../../geophysics/ground';
import { tiedSurface } from '../../geophysics/horizons/placing';
import { fieldLabel, labelledAxis, levelNear, LINE_NAMES, verticalLabel } from '../../plot/labels';
import { fromAbove, surfacePage, viewOfSurface, type Ground } from '../../plot/map';
import { cellOf, TracePlan } from '../../plot/plan-view';
import { transposed, valueOrNaN, type Section } from '../../plot/sheet';
import { styleOf } from '../../plot/style';
import { Survey } from '../../services/survey';
import type { TraceReader } from '../../streams/reader';
import { readCut, type TraceLabel } from './cut';
import { described, plotOptionsOf, type Drawing, type PlotParameters } from './drawing';
import { horizonCells, layered, meetLayers, overlayStyle, type LayerInputs } from './overlays';
import { placesBy } from './section';

export async function drawSlice(
  input: TraceReader,
  given: PlotParameters,
  context: Context,
  inputs: LayerInputs,
): Promise<Drawing> {
  const { encoding, sampleOffset, sampleCount, order } = input.layout;
  const known = described(input, given);
  const level = levelNear(given.slice ?? 0, labelledAxis(known), sampleCount, context);
  const offset = sampleOffset + level.sample * encoding.bytes;
  const little = order === 'little';
  const survey = new Survey(input, { tied: tiedWorld(given.tie, context) });
  const cells = new TracePlan(survey);
  context.warnUnused(['agc', 'timeSquared'], 'on a slice');
  const { overlay, horizons } = await meetLayers(survey, known, inputs, context);
  const { start, step } = labelledAxis(known);
  const z = start + step * level.sample;
  const copy = await overlay?.at({ first: z, step, count: 1 });
  const second = copy && new TracePlan(survey);
  const depths = horizons.map(() => new TracePlan(survey));
  const [place, value] = [noPlace(), new Float32Array(1)];
  let traces = 0;
  for await (const batch of input.batches()) {
    for (let i = 0; i < batch.count; i++)
      cells.add(batch, i, valueOrNaN(encoding.read(batch.view, i * batch.stride + offset, little)));
    for (let i = 0; (second || depths.length > 0) && i < batch.count; i++) {
      survey.placeOf(batch, i, place);
      copy?.(batch.first + i, place, value.fill(NaN), 0);
      second?.add(batch, i, valueOrNaN(value[0]));
      depths.forEach((plan, nth) => plan.add(batch, i, horizons[nth].at(place)));
    }
    traces += batch.count;
  }

  const ground = cells.ground();
  const { range, thinned } = cells.plan;
  const over = overlay && second && overlayStyle(second.ground().sheet, overlay.reader, given, context);
  const crossings = horizons.map((horizon, nth) => horizonCells(horizon, nth, depths[nth].ground().sheet, z, context));
  const under = styleOf(
    { sheet: ground.sheet, range, gather: false, quantity: (values) => fieldLabel(known, values) },
    { ...plotOptionsOf(given), balance: 'none', underField: over?.isField },
  );
  const style = layered(under, over, crossings);
  const facts = [plural(traces, 'trace'), ...style.facts, thinned && 'thinned to fit'];
  const page = { facts, ...fromAbove(ground, style), legend: style.legend };
  return { page, what: level.name, view: style.view, range, traces };
}

// A map as mapextract writes it: a trace for each line of the cube, and a sample for each trace of that line.

/** For the title alone. */
function valueSought({ history }: LineHeader): number | undefined {
  const words = runLines(history)
    .map((line) => argumentsOf(line, 'mapextract'))
    .findLast(Boolean);
  return parseNumber(/(?:^| )-val ?(\S+)/.exec(words?.join(' ') ?? '')?.[1] ?? '');
}

function groundOf(survey: Survey, section: Section<TraceLabel>): Ground {
  const { input, isCube, settings } = survey;
  const { header } = input;
  const { labels } = section;
  const lines = (word: LineNumber): number[] | undefined =>
    isCube ? placesBy(word === 'LinInd' ? 'li' : 'di', labels) : undefined;
  const alongInlines = labels.length > 1 ? !lines('LinInd') && lines('DphInd') : sampleNumbers(header, 'LinInd');
  const [along, by] = alongInlines ? (['LinInd', 'DphInd'] as const) : (['DphInd', 'LinInd'] as const);
  const numbers = sampleNumbers(header, along);
  const rows = lines(by);
  const sheet = section.sheet(rows ?? labels.map(({ position }) => position), numbers?.first ?? 1, numbers?.step ?? 1);
  const samplesName = !numbers ? 'Trace' : isCube ? LINE_NAMES[along] : 'CDP';
  const tracesName = rows ? LINE_NAMES[by] : 'Record';
  const cell = rows && numbers && cellOf(survey);
  const ends = labels.map((label, nth) => ({
    number: rows?.[nth] ?? label.position,
    ends: label.ends,
  }));
  const world = (rows && numbers && settings.tied) ?? worldOfMap(input, ends, along, numbers ?? { first: 1, step: 1 });
  const place = world && { world, unit: factsOfMap(input).groundUnit };
  return alongInlines
    ? { sheet, across: tracesName, up: samplesName, cell, place }
    : { sheet: transposed(sheet), across: samplesName, up: tracesName, cell, place };
}

export async function drawMap(input: TraceReader, given: PlotParameters, context: Context): Promise<Drawing> {
  const stored = input.quantity.kind === 'map' ? input.quantity : undefined;
  const mask = stored?.noValue ?? (numberWord(input.header.words, 'HrzNul') || undefined);
  const survey = new Survey(input, { tied: tiedWorld(given.tie, context) });
  const { section } = await readCut(survey, given, mask === undefined ? undefined : Math.fround(mask));
  const { range, count, every, samplesPerRow } = section;
  const { attribute } = factsOfMap(input);
  const quantity = attribute ?? verticalLabel(given.domain ?? stored?.domain, given.units ?? input.lengthUnit);
  const page = surfacePage(
    { ...groundOf(survey, section), range, quantity, attribute: attribute !== undefined },
    plotOptionsOf(given),
  );
  const value = valueSought(input.header);
  return {
    page: { ...page, facts: [...page.facts, every * samplesPerRow > 1 && 'thinned to fit'] },
    what: value === undefined ? 'map' : `map of the value ${value}`,
    view: 'map',
    range,
    traces: count,
  };
}

export function drawSurface(found: Surface, given: PlotParameters, context: Context): Drawing {
  const world = tiedWorld(given.tie, context);
  const surface = world ? tiedSurface(found, world, context) : found;
  const { domain = surface.domain, units } = given;
  const view = viewOfSurface({
    ...surface,
    domain,
    unit: units ?? surface.unit,
    groundUnit: units ?? surface.groundUnit,
  });
  const page = surfacePage(view, plotOptionsOf(given));
  return {
    page: { ...page, facts: [...page.facts, surface.grid.crs, view.thinned && 'thinned to fit'] },
    what: surface.name ?? 'map',
    view: 'map',
    range: view.range,
    traces: 0,
  };
}
