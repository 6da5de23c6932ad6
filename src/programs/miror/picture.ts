// The picture of one record, with the traces that are added to it, or taken from it, marked.
import type { Layout } from '../../core/codec';
import { plural } from '../../core/numbers';
import { DEAD } from '../../core/words';
import { continuedDistance, reflect, type EndDistances } from '../../geophysics/padding/mirror';
import { fieldLabel, labelledAxis, titleOf } from '../../plot/labels';
import type { Page } from '../../plot/page';
import type { Frame } from '../../plot/panel';
import { axisAlong, Section } from '../../plot/sheet';
import { styleOf } from '../../plot/style';
import { element, withUnit } from '../../plot/svg';
import { Batch } from '../../streams/batch';
import type { TraceReader } from '../../streams/reader';
import { sampleReader } from '../../streams/samples';
import type { RecordBuffer } from '../../streams/whole-records';
import type { Change } from './change';

/** A record as it stands with its mirrors on: after the run, or before it when they are removed. */
class PaddedRecord {
  readonly length: number;
  readonly #front: number;
  readonly #trace: Batch;
  readonly #ends?: EndDistances;

  constructor(
    private readonly record: RecordBuffer,
    private readonly layout: Layout,
    change: Change,
  ) {
    this.length = record.count + Math.max(0, change.growth);
    this.#front = Math.max(0, change.front);
    this.#trace = new Batch(layout.stride, 1);
    if (!change.continueDistances || change.growth === 0) return;
    const places = [0, 1, record.count - 2, record.count - 1];
    const [first, second, nextToLast, last] = places.map((place) => this.distance(this.#front + place));
    this.#ends = { first, second, nextToLast, last };
  }

  /** From 0; valid until the next call. */
  trace(nth: number): Batch {
    this.record.copy(reflect(nth - this.#front, this.record.count), this.#trace, 0);
    return this.#trace;
  }

  distance(nth: number): number {
    const position = nth - this.#front;
    const { count } = this.record;
    if (this.#ends && (position < 0 || position >= count)) return continuedDistance(position, count, this.#ends);
    return this.layout.places.get('DstSgn')?.get(this.trace(nth), 0) ?? 0;
  }

  /** Labelled by trace, from 1. */
  section(): Section<number> {
    const { layout } = this;
    const section = new Section<number>(layout.sampleCount);
    const samples = new Float32Array(layout.sampleCount);
    const read = sampleReader(layout);
    for (let nth = 0; nth < this.length; nth++) {
      if (!section.wantsNext()) continue;
      const trace = this.trace(nth);
      read(trace, 0, samples);
      section.add(nth + 1, layout.places.get('StaCor')?.get(trace, 0) === DEAD ? undefined : samples);
    }
    return section;
  }

  release(): void {
    this.#trace.release();
  }
}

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

  const samples = labelledAxis(input);
  const sheet = section.sheet(section.labels, samples.start, samples.step);
  const { range } = section;
  const style = styleOf({ sheet, range, gather: true, quantity: (values) => fieldLabel(input, values) });
  const x = axisAlong('Trace', sheet.x, true);
  const y = axisAlong(withUnit(samples.name, samples.unit), sheet.y, !samples.domain);
  const hasOffsets = section.every === 1 && new Set(distances.values()).size > 1;
  const top = { ...x, label: withUnit('Offset', input.lengthUnit), numberAt: (trace: number) => distances.get(trace) };

  const front = Math.abs(change.front);
  const back = Math.abs(change.back);
  const band = (frame: Frame, after: number, count: number): string[] => {
    const left = frame.xOf(after + 0.5);
    const right = frame.xOf(after + count + 0.5);
    const box = { x: left, y: frame.y - 2, width: right - left, height: frame.height + 4 };
    return count > 0 ? [element('rect', { class: 'mirror', ...box, ...MARKED })] : [];
  };
  const draw = (frame: Frame): string[] => [
    ...style.draw(frame),
    ...band(frame, 0, front),
    ...band(frame, padded.length - back, back),
  ];
  const removing = change.growth < 0;
  const after = record.count + change.growth;
  const label = `${removing ? 'Removed' : 'Added'}: ${plural(front, 'trace')} in front and ${back || 'none'} behind`;
  return {
    title: titleOf(input.name, `record ${index + 1} with ${removing ? 'the mirror that was removed' : 'its mirror'}`),
    facts: [`${plural(record.count, 'trace')} in, ${after} out`, ...style.facts, section.thinning],
    panels: [{ ...style, x, y, top: hasOffsets ? top : undefined, draw }],
    legend: [change.growth !== 0 && { label, shape: 'area', style: MARKED }, style.blank],
  };
}
