// The views from above: one sample of every trace, or a map.
import type { PlotParameters } from '../../../commands/plot';
import type { Run } from '../../cli/run';
import type { LineHeader } from '../../core/codec';
import { parseNumber, plural } from '../../core/numbers';
import { numberWord } from '../../core/words';
import { sampleNumbers } from '../../formats/surfaces/trace-map';
import type { LineNumber } from '../../geophysics/horizons/columns';
import type { Domain } from '../../geophysics/velocity/layers';
import { fieldLabel, labelledAxis, lastRun, levelNear, verticalLabel } from '../../plot/labels';
import { groundAxes, surfacePage, type Ground } from '../../plot/map';
import { TracePlan } from '../../plot/plan-view';
import { valueOrNaN, type Section } from '../../plot/section';
import { transposed } from '../../plot/sheet';
import { styleOf } from '../../plot/style';
import type { TraceReader } from '../../streams/reader';
import { readCut, type TraceLabel } from './cut';
import { cellOf, LINE_NAMES, plotOptionsOf, unitOf, type Drawing } from './plot';
import { placesBy } from './section';

// One sample of every trace, seen from above.

export async function drawSlice(input: TraceReader, given: PlotParameters, run: Run): Promise<Drawing> {
  const { encoding, sampleOffset, sampleCount, order } = input.layout;
  const unit = unitOf(input, given);
  const level = levelNear(given.slice ?? 0, labelledAxis(input.header, unit, given), sampleCount, run);
  const [offset, little] = [sampleOffset + level.sample * encoding.bytes, order === 'little'];
  const cells = new TracePlan(input);
  let traces = 0;
  for await (const batch of input.batches()) {
    for (let i = 0; i < batch.count; i++)
      cells.add(batch, i, valueOrNaN(encoding.read(batch.view, i * batch.stride + offset, little)));
    traces += batch.count;
  }

  const ground = cells.ground();
  const { range, thinned } = cells.plan;
  const style = styleOf(
    { sheet: ground.sheet, range, gather: false, quantity: (values) => fieldLabel(input.header, values, unit) },
    plotOptionsOf(given),
  );
  const { axes, aspect } = groundAxes(ground);
  const facts = [plural(traces, 'trace'), ...style.facts, thinned && 'thinned to fit'];
  const page = { facts, aspect, panels: [{ ...style, ...axes }], legend: [style.blank] };
  return { page, what: level.name, view: style.view, range, traces };
}

// A map as mapextract writes it: a trace for each line of the cube, and a sample for each trace of that line.

function recorded(header: LineHeader, flag: string): number | undefined {
  const word = lastRun(header, 'mapextract')?.findLast((each) => each.startsWith(flag));
  return word === undefined ? undefined : parseNumber(word.slice(flag.length));
}

/** A map's header does not say, but the program that made its cube may. */
function domainOf(header: LineHeader): Domain | undefined {
  if (lastRun(header, 'mxcvel')) return 'depth';
  const interval = lastRun(header, 'vi3d')?.find((word) => /^-dt[\d.]+$/.test(word));
  return interval && Number(interval.slice(3)) === recorded(header, '-dz') ? 'time' : undefined;
}

function groundOf(input: TraceReader, section: Section<TraceLabel>): Ground {
  const { header, geometry } = input;
  const { labels } = section;
  const lines = (word: LineNumber): number[] | undefined => (geometry === 'cube' ? placesBy(word, labels) : undefined);
  const alongInlines = labels.length > 1 ? !lines('LinInd') && lines('DphInd') : sampleNumbers(header, 'LinInd');
  const [along, by] = alongInlines ? (['LinInd', 'DphInd'] as const) : (['DphInd', 'LinInd'] as const);
  const numbers = sampleNumbers(header, along);
  const rows = lines(by);
  const sheet = section.sheet(rows ?? labels.map(({ position }) => position), numbers?.first ?? 1, numbers?.step ?? 1);
  const samplesName = !numbers ? 'Trace' : geometry === 'cube' ? LINE_NAMES[along] : 'CDP';
  const tracesName = rows ? LINE_NAMES[by] : 'Record';
  const cell = rows && numbers && cellOf(input);
  return alongInlines
    ? { sheet, across: tracesName, up: samplesName, cell }
    : { sheet: transposed(sheet), across: samplesName, up: tracesName, cell };
}

export async function drawMap(input: TraceReader, given: PlotParameters): Promise<Drawing> {
  const { header } = input;
  const mask = numberWord(header.words, 'HrzNul') || recorded(header, '-emask');
  const { section } = await readCut(input, given, mask === undefined ? undefined : Math.fround(mask));
  const { range, count, every, samplesPerRow } = section;
  const quantity = verticalLabel(given.domain ?? domainOf(header), unitOf(input, given));
  const page = surfacePage({ ...groundOf(input, section), range, quantity }, plotOptionsOf(given));
  const value = recorded(header, '-val');
  return {
    page: { ...page, facts: [...page.facts, every * samplesPerRow > 1 && 'thinned to fit'] },
    what: value === undefined ? 'map' : `map of the value ${value}`,
    view: 'map',
    range,
    traces: count,
  };
}
