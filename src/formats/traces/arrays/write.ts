// Takes the headers off traces on their way into an array, and keeps what they said of its axes.
import { copyBytes, newBytes } from '../../../core/bytes';
import type { Created, Layout, LineHeader, SampleEncoding, WriteMessages, WriteRequest } from '../../../core/codec';
import { describeHeader } from '../../../core/description';
import { ENCODINGS, viewOf } from '../../../core/fields';
import { plural } from '../../../core/numbers';
import { DEAD } from '../../../core/words';
import { AxisSurvey, type LateralAxis } from './axes';
import { ARRAY_WORDS, arrayLayout, AXIS_WORDS, dimensionsOf, type ArrayShape } from './layout';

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
    this.layout = arrayLayout(ARRAY_WORDS, request.header.sampleCount, encoding, request.order ?? 'little');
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

/** For a format that holds only values: it prints the steps and origins that whoever loads it will need. */
export function createBare(
  request: WriteRequest,
  messages: WriteMessages,
  packer: ArrayPacker,
  encodeHeader: Created['encodeHeader'] = () => newBytes(0),
): Created {
  const finish = (name: string): void => {
    const { axis, lengthUnit } = request.description ?? describeHeader(request.header);
    const { encoding, order } = packer.layout;
    const steps = (label: string, start: number, step: number, unit?: string): string =>
      `${label} from ${start} in steps of ${step}${unit ? ` ${unit}` : ''}`;
    const lateral = packer
      .lateralAxes()
      .map(
        ({ label, start, step, isDistance, uneven }) =>
          steps(label === 'CDP' ? label : label.toLowerCase(), start, step, isDistance ? lengthUnit : undefined) +
          (uneven ? ' on average, but unevenly' : ''),
      );
    const down = axis.step
      ? steps(axis.domain ?? 'samples', axis.start, axis.step, axis.unit)
      : 'samples of an unknown step';
    const type = `${order}-endian ${encoding === ENCODINGS.ieee ? 'float32' : encoding.name}`;
    const shape = dimensionsOf(packer.shape()).join(', ');
    messages.note(
      `${name} holds only values, so keep this: ${type} of shape (${shape}); ${[...lateral.reverse(), down].join('; ')}`,
    );
    packer.report(name, messages);
  };
  return { layout: packer.layout, pack: packer.pack, encodeHeader, finish };
}
