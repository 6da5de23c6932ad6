// A record or a line, with time or depth downward.
import type { TraceReader } from '../../src/io/reader';
import { plural } from '../../src/numbers';
import { styleOf } from '../../src/plot/look';
import { fieldLabel, labelledAxis, type LabelledAxis } from '../../src/plot/quantities';
import type { Section } from '../../src/plot/section';
import { axisAlong } from '../../src/plot/sheet';
import { formatNumber, withUnit } from '../../src/plot/wording';
import { readCut, type Cut, type TraceLabel } from './cut';
import { unitOf, plotOptionsOf, type Drawing } from './drawing';
import type { PlotParameters } from './options';
import { traceAxis } from './trace-axis';

/** The value that all the live traces share, unless it is 0. */
function shared(labels: readonly TraceLabel[], word: keyof TraceLabel): number | undefined {
  const values = new Set(labels.filter(({ dead }) => !dead).map((label) => Number(label[word])));
  return (values.size === 1 && [...values][0]) || undefined;
}

function describe({ geometry, header }: TraceReader, { choice, section: { labels } }: Cut): string {
  const crossline = geometry === 'line' ? 'CDP' : 'cross-line';
  if ('word' in choice) return `${choice.word === 'LinInd' ? 'in-line' : crossline} ${choice.number}`;
  const [number, point, li, di] = (['RecNum', 'SoPtNm', 'LinInd', 'DphInd'] as const).map((word) =>
    shared(labels, word),
  );
  if (geometry === 'cube' && (li ?? di)) return li ? `in-line ${li}` : `cross-line ${di}`;
  const position = choice.record + 1;
  const names = [
    number && ![position, point, li, di].includes(number) && `numbered ${number}`,
    li && `in-line ${li}`,
    di ? `${crossline} ${di}` : point && `source point ${point}`,
  ].filter(Boolean);
  if (names.length > 0) return `record ${position} (${names.join(', ')})`;
  return header.recordCount === 1 ? 'section' : `record ${position}`;
}

export function describeShape({ count, sampleCount }: Section<unknown>, { domain, step, unit }: LabelledAxis): string {
  const spacing = domain ? ` at ${formatNumber(step, 7)} ${unit ?? ''}` : '';
  return `${plural(count, 'trace')} of ${plural(sampleCount, 'sample')}${spacing}`.trim();
}

export async function drawSection(input: TraceReader, given: PlotParameters): Promise<Drawing> {
  const cut = await readCut(input, given);
  const { section } = cut;
  const unit = unitOf(input, given);
  const samples = labelledAxis(input.header, unit, given);
  const { axis: x, places } = traceAxis(input, section.labels, samples, unit);
  const sheet = section.sheet(places, samples.start, samples.step);
  const { range, count } = section;
  const gather = input.geometry !== 'cube';
  const style = styleOf(
    { sheet, range, gather, quantity: (values) => fieldLabel(input.header, values, unit) },
    plotOptionsOf(given),
  );
  const y = axisAlong(withUnit(samples.name, samples.unit), sheet.y, !samples.domain || sheet.y.length === 1);
  return {
    page: {
      facts: [describeShape(section, samples), ...style.facts, section.thinning],
      panels: [{ ...style, x, y }],
      legend: [style.blank],
    },
    what: describe(input, cut),
    view: style.view,
    range,
    traces: count,
  };
}
