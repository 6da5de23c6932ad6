// --plot: one record, with the traces that are added to it, or taken from it, marked.
import type { Layout } from '../../src/codecs/codec';
import type { TraceReader } from '../../src/io/reader';
import type { RecordBuffer } from '../../src/io/record-buffer';
import { plural } from '../../src/numbers';
import { styleOf } from '../../src/plot/look';
import type { Page } from '../../src/plot/page';
import type { Frame } from '../../src/plot/panel';
import { fieldLabel, labelledAxis } from '../../src/plot/quantities';
import { axisAlong } from '../../src/plot/sheet';
import { element } from '../../src/plot/svg';
import { withUnit } from '../../src/plot/wording';
import { unitOf } from '../plot/drawing';
import { titleOf } from '../plot/picture';
import type { Change } from './change';
import { PaddedRecord } from './padded-record';

const MARKED = { fill: '#f5b301', 'fill-opacity': 0.2, stroke: '#b45309', 'stroke-width': 1.4 };

/** `record` is in `layout`, and is the input's record `index`, from 0. */
export function mirrorPage(
  input: TraceReader,
  layout: Layout,
  record: RecordBuffer,
  index: number,
  change: Change,
): Page {
  const padded = new PaddedRecord(record, layout, change);
  const section = padded.section();
  const distances = new Map(section.labels.map((trace) => [trace, padded.distance(trace - 1)]));
  padded.release();

  const unit = unitOf(input);
  const samples = labelledAxis(input.header, unit);
  const sheet = section.sheet(section.labels, samples.start, samples.step);
  const { range } = section;
  const style = styleOf({ sheet, range, gather: true, quantity: (values) => fieldLabel(input.header, values, unit) });
  const x = axisAlong('Trace', sheet.x, true);
  const y = axisAlong(withUnit(samples.name, samples.unit), sheet.y, !samples.domain);
  const hasOffsets = section.every === 1 && new Set(distances.values()).size > 1;
  const top = { ...x, label: withUnit('Offset', unit), numberAt: (trace: number) => distances.get(trace) };

  const [front, back] = [Math.abs(change.front), Math.abs(change.back)];
  const band = (frame: Frame, after: number, count: number): string[] => {
    const [left, right] = [frame.xOf(after + 0.5), frame.xOf(after + count + 0.5)];
    const box = { x: left, y: frame.y - 2, width: right - left, height: frame.height + 4 };
    return count > 0 ? [element('rect', { class: 'mirror', ...box, ...MARKED })] : [];
  };
  const draw = (frame: Frame): string[] => [
    ...style.draw(frame),
    ...band(frame, 0, front),
    ...band(frame, padded.length - back, back),
  ];
  const [removing, after] = [change.growth < 0, record.count + change.growth];
  const label = `${removing ? 'Removed' : 'Added'}: ${plural(front, 'trace')} in front and ${back || 'none'} behind`;
  return {
    title: titleOf(input.name, `record ${index + 1} with ${removing ? 'the mirror that was removed' : 'its mirror'}`),
    facts: [`${plural(record.count, 'trace')} in, ${after} out`, ...style.facts, section.thinning],
    panels: [{ ...style, x, y, top: hasOffsets ? top : undefined, draw }],
    legend: [change.growth !== 0 && { label, shape: 'area', style: MARKED }, style.blank],
  };
}
