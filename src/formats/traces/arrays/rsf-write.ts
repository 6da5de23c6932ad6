// Writes RSF as one file, with the values after the header, which is how Madagascar itself fills a pipe.
import type { Description } from '../../../core/axis';
import { latin1Bytes } from '../../../core/bytes';
import type { Created, LineHeader, WriteMessages, WriteRequest } from '../../../core/codec';
import { describeHeader } from '../../../core/description';
import { NATIVE_ORDER, viewOf } from '../../../core/fields';
import { dropFloatNoise } from '../../../core/numbers';
import { toAscii } from '../../../core/text';
import { AXIS_WORDS, isConverted } from './layout';
import { commonUnitOf, lengthOf, lengthScale, meaningOf, type RsfAxis } from './rsf-axes';
import { RSF_DATA_MARK } from './rsf-header';
import { RSF_WORDS, rsfLabelsOf, signatureOf } from './rsf-read';
import { ArrayPacker } from './write';

/** It is written again when all is known, so it has one length, with room for nine axes. */
const HEADER_BYTES = 4096;

const inQuotes = (text: string): string => `"${toAscii(text).replaceAll('"', "'").slice(0, 64)}"`;

/** An axis that does not say what it is counts as time, since that is what trace headers mean by an interval. */
function sampleAxis({ axis }: Description, stored: RsfAxis | undefined, common: string): RsfAxis {
  const usual =
    axis.domain === 'depth'
      ? { label: 'Depth', unit: common }
      : axis.step
        ? { label: 'Time', unit: 's' }
        : { label: '', unit: '' };
  const { label, unit } = stored?.d && meaningOf(stored, common).domain === axis.domain ? stored : usual;
  const { scale } = meaningOf({ n: axis.count, o: 0, label, unit }, common);
  return {
    n: axis.count,
    d: axis.step && dropFloatNoise(axis.step / scale),
    o: dropFloatNoise(axis.start / scale),
    label,
    unit,
  };
}

function ownWords({ words }: LineHeader, { axis, lengthUnit }: Description): string {
  const stated = { ...words, UnitFl: lengthUnit && words.UnitFl, AxsDom: axis.domain ? undefined : 0 };
  return RSF_WORDS.flatMap((word) => (typeof stated[word] === 'number' ? [`${word}:${stated[word]}`] : [])).join(' ');
}

export function createRsf(request: WriteRequest, messages: WriteMessages): Created {
  const packer = new ArrayPacker(request);
  const { survey, layout } = packer;
  const description = request.description ?? describeHeader(request.header);
  const labels = request.template && rsfLabelsOf.get(request.template.layout);
  const stored = labels?.axes;
  // A model that came in kilometres goes back in them, as Madagascar's programs take all lengths to be in one unit.
  const storedUnit = commonUnitOf(stored ?? []);
  const common = lengthOf(storedUnit)?.base === description.lengthUnit ? storedUnit : (description.lengthUnit ?? '');

  /** The input's own axes, where its traces are still the same ones. */
  const keptAxes = (header: LineHeader): RsfAxis[] | undefined => {
    const { records, traces } = packer.shape(header);
    const same = stored?.[1].n === traces && stored.slice(2).reduce((product, { n }) => product * n, 1) === records;
    return same && request.content !== 'new' && !request.words.has('CDPBCX') ? stored.slice(1) : undefined;
  };
  const axesOf = (header: LineHeader): RsfAxis[] => {
    const { records, traces } = packer.shape(header);
    const found = (): RsfAxis[] =>
      packer.lateralAxes(header).map(({ label, start, step, isDistance }, nth) => {
        const unit = isDistance && !description.coordinateUnit ? common : '';
        const scale = lengthScale(unit, unit);
        const [d, o] = [step, start].map((value) => (scale === 1 ? value : dropFloatNoise(value / scale)));
        return { n: nth === 0 ? traces : records, d, o, label, unit };
      });
    return [sampleAxis(description, stored?.[0], common), ...(keptAxes(header) ?? found())];
  };

  // Its velocities go back in their own unit too.
  const { quantity } = description;
  const speed = quantity.kind === 'velocity' && common === storedUnit ? labels?.speed : undefined;
  const factor = isConverted(layout.encoding) ? 1 : (speed?.factor ?? 1);
  const pack: Created['pack'] = (parts) => {
    const bytes = packer.pack(parts);
    const [view, little] = [viewOf(bytes), layout.order === 'little'];
    for (let at = 0; factor !== 1 && at < bytes.length; at += 4)
      view.setFloat32(at, view.getFloat32(at, little) / factor, little);
    return bytes;
  };
  const speedUnit = isConverted(layout.encoding) ? layout.encoding.unit : speed?.unit;

  let written = '';
  const placing = (header: LineHeader): string[] => {
    const axes = axesOf(header);
    const axisLine = ({ n, d, o, label, unit }: RsfAxis, nth: number): string => {
      const values = { n, d, o, label: inQuotes(label), unit: inQuotes(unit) };
      return Object.entries(values)
        .flatMap(([key, value]) => (value === undefined ? [] : [`${key}${nth + 1}=${value}`]))
        .join(' ');
    };
    const ramps = Object.entries(survey.ramps()).map(
      ([word, { origin, perTrace, perRecord }]) => `usp_${word}="${origin} ${perTrace} ${perRecord}"`,
    );
    return [...axes.map(axisLine), `usp_axes="${signatureOf(axes)}"`, ...ramps];
  };
  const encodeHeader: Created['encodeHeader'] = (header) => {
    const lines = [
      ...placing(header),
      ...(quantity.kind === 'velocity' ? [`label="Velocity" unit="${speedUnit ?? quantity.unit ?? ''}"`] : []),
      `usp_words="${ownWords(header, description)}"`,
      `data_format="${layout.order === NATIVE_ORDER ? 'native' : 'xdr'}_float" esize=4`,
      'in="stdin"',
    ];
    written ||= placing(header).join();
    const text = `usp\n${lines.map((line) => `\t${line}\n`).join('')}`;
    return latin1Bytes(`${text.padEnd(HEADER_BYTES - RSF_DATA_MARK.length - 1)}\n${RSF_DATA_MARK}`);
  };

  /** A pipe's header cannot be mended, so it goes ahead only if the first traces have shown every step exactly. */
  let early = false;
  const headerIsLate = (): boolean => {
    const { records, traces } = packer.shape();
    early = AXIS_WORDS.every((word) => {
      const { misfit, doubt } = survey.fit(word);
      return (
        misfit === 0 && (traces === 1 || doubt.perTrace < Infinity) && (records === 1 || doubt.perRecord < Infinity)
      );
    });
    return !early;
  };

  const finish = (name: string): void => {
    const { header } = request;
    const uneven = keptAxes(header)
      ? []
      : packer.lateralAxes().flatMap((axis, nth) => (axis.uneven ? [`d${nth + 2}`] : []));
    if (uneven.length > 0)
      messages.warn(
        `the traces are not evenly spaced, so in ${name} ${uneven.join(' and ')} can only be approximate; SEG-Y keeps each trace's place`,
      );
    else if (request.toPipe && early && header.recordCount && written !== placing(header).join())
      messages.warn(
        `the header sent to ${name} describes the spacing of the first traces, which later ones do not keep; write to a file instead`,
      );
    if (!description.axis.domain && description.axis.step && !stored)
      messages.note(
        `${name} takes the samples as times, ${description.axis.step} ms apart; if they are depths, say so with @{sampleDomain=depth}`,
      );
    if (!keptAxes(header) && packer.lateralAxes()[0].label === 'Offset')
      messages.note(`${name} holds whole offsets, so give half=n to Madagascar's programs, such as sfvscan and sfnmo`);
    packer.report(name, messages);
  };
  return { layout, pack, encodeHeader, headerIsLate, finish };
}
