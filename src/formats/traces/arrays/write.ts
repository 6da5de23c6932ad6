// Takes the headers off traces on their way into an array, and keeps what they said of its axes.
import type { Description } from '../../../core/axis';
import { copyBytes, newBytes } from '../../../core/bytes';
import type { Created, Layout, LineHeader, SampleEncoding, WriteMessages, WriteRequest } from '../../../core/codec';
import { describeHeader } from '../../../core/description';
import { ENCODINGS, viewOf } from '../../../core/fields';
import { plural } from '../../../core/numbers';
import { DEAD } from '../../../core/words';
import { AxisSurvey, type LateralAxis } from './axes';
import {
  ARRAY_WORDS,
  arrayLayout,
  AXIS_WORDS,
  dimensionsOf,
  isConverted,
  type ArrayShape,
  type AxisWord,
} from './layout';

const [X, Y, STATUS, SOURCE, RECEIVER, OFFSET] = (
  ['CDPBCX', 'CDPBCY', 'StaCor', 'SrPtXC', 'RcPtXC', 'DstSgn'] as const
).map((word) => ARRAY_WORDS.indexOf(word));

export class ArrayPacker {
  readonly layout: Layout;
  readonly survey: AxisSurvey = new AxisSurvey();
  count: number = 0;
  #dead: number = 0;
  #packed: Uint8Array = new Uint8Array(0);
  readonly #words = new Float64Array(ARRAY_WORDS.length);
  readonly #place = new Float64Array(AXIS_WORDS.length + 2);

  constructor(
    private readonly request: WriteRequest,
    encoding: SampleEncoding = ENCODINGS.ieee,
  ) {
    // From one array to another, floats in km/s are copied as they are.
    const from = request.content === 'copied' ? request.input?.encoding : undefined;
    const kept = isConverted(from) && from.stored === ENCODINGS.ieee ? from : encoding;
    this.layout = arrayLayout(ARRAY_WORDS, request.header.sampleCount, kept, request.order ?? 'little');
  }

  /** With the counts that are known so far. */
  shape({ recordCount, tracesPerRecord, sampleCount }: LineHeader = this.request.header): ArrayShape {
    const traces = tracesPerRecord ?? this.count;
    return { records: recordCount ?? Math.ceil(this.count / traces), traces, samples: sampleCount };
  }

  readonly pack = (parts: readonly Uint8Array[]): Uint8Array => {
    const { stride, sampleOffset } = this.layout;
    const rowBytes = stride - sampleOffset;
    const length = parts.reduce((sum, part) => sum + (part.length / stride) * rowBytes, 0);
    if (length > this.#packed.length) this.#packed = new Uint8Array(length);
    let to = 0;
    for (const part of parts) {
      const view = viewOf(part);
      for (let at = 0; at < part.length; at += stride, this.count++) {
        this.#note(view, at);
        to += copyBytes(part, at + sampleOffset, this.#packed, to, rowBytes);
      }
    }
    return this.#packed.subarray(0, length);
  };

  /** Across the traces, and then across the records if there are several. */
  lateralAxes(header: LineHeader = this.request.header): LateralAxis[] {
    const across = this.survey.axis('perTrace', header);
    return this.shape(header).records > 1 ? [across, this.survey.axis('perRecord', header)] : [across];
  }

  /** What the array cannot show. */
  report(name: string, messages: WriteMessages): void {
    if (this.#dead > 0)
      messages.note(
        `${name} cannot mark its ${plural(this.#dead, 'dead trace')}; their samples are written as they are`,
      );
  }

  #note(view: DataView, at: number): void {
    const words = this.#words;
    for (let k = 0; k < words.length; k++) words[k] = view.getFloat64(at + 8 * k, this.layout.order === 'little');
    if (words[STATUS] === DEAD) return void this.#dead++;
    if (words[X] === 0 && words[Y] === 0) {
      // Stacked data often keep their position as the source's or the receiver's alone.
      const both =
        (words[SOURCE] !== 0 || words[SOURCE + 1] !== 0) && (words[RECEIVER] !== 0 || words[RECEIVER + 1] !== 0);
      const share = both || (words[OFFSET] !== 0 && this.request.geometry !== 'cube') ? 0.5 : 1;
      words[X] = share * (words[SOURCE] + words[RECEIVER]);
      words[Y] = share * (words[SOURCE + 1] + words[RECEIVER + 1]);
    }
    const place = this.#place;
    const { tracesPerRecord = Infinity } = this.request.header;
    for (let k = 0; k < AXIS_WORDS.length; k++) place[k] = words[k];
    place[AXIS_WORDS.length] = this.count % tracesPerRecord;
    place[AXIS_WORDS.length + 1] = Math.floor(this.count / tracesPerRecord);
    this.survey.add(place);
  }
}

const stepsOf = (label: string, start: number, step: number, unit?: string): string =>
  `${label} from ${start} in steps of ${step}${unit ? ` ${unit}` : ''}`;

const FIRST_TRACE = { LinInd: 'in-line', DphInd: 'cross-line', CDPBCX: 'x', CDPBCY: 'y' } as const;

/** The steps and origins of an array, with its axes in the order of its shape. */
function describeAxes(packer: ArrayPacker, { axis, lengthUnit, quantity }: Description): string[] {
  const axes = packer.lateralAxes().reverse();
  const lateral = axes.map(({ label, start, step, isDistance, uneven }, nth) => {
    const name = label === 'CDP' ? label : label.toLowerCase();
    const which = label === 'Distance' && axes.length > 1 ? ` across the ${nth === 0 ? 'records' : 'traces'}` : '';
    return (
      stepsOf(name + which, start, step, isDistance ? lengthUnit : undefined) +
      (uneven ? ' on average, but unevenly' : '')
    );
  });
  const down = axis.step
    ? stepsOf(axis.domain ?? 'samples', axis.start, axis.step, axis.unit)
    : 'samples of an unknown step';
  const ramps = packer.survey.ramps();
  const first = Object.entries(FIRST_TRACE).flatMap(([word, name]) => {
    const ramp = ramps[word as AxisWord];
    return ramp && (ramps.LinInd || word.startsWith('CDP')) ? [`${name} ${ramp.origin}`] : [];
  });
  const unplaced = axes.some(({ label }) => label === 'Distance') && first.length > 0;
  return [
    ...lateral,
    down,
    ...(unplaced ? [`the first trace is at ${first.join(', ')}`] : []),
    ...(quantity.kind === 'map' ? [`${quantity.noValue} is no value`] : []),
  ];
}

/** For a format that holds only values: it prints what whoever loads it will need. */
export function createBare(
  request: WriteRequest,
  messages: WriteMessages,
  packer: ArrayPacker,
  encodeHeader: Created['encodeHeader'] = () => newBytes(0),
): Created {
  const finish = (name: string): void => {
    const { encoding, order } = packer.layout;
    const type = `${order}-endian ${encoding.name === ENCODINGS.ieee.name ? 'float32' : encoding.name}${isConverted(encoding) ? ` in ${encoding.unit}` : ''}`;
    const axes = describeAxes(packer, request.description ?? describeHeader(request.header));
    messages.note(
      `${name} holds only values, so keep this: ${type} of shape (${dimensionsOf(packer.shape()).join(', ')}); ${axes.join('; ')}`,
    );
    packer.report(name, messages);
  };
  return { layout: packer.layout, pack: packer.pack, encodeHeader, finish };
}
