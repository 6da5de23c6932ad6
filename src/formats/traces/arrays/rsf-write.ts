// Writes RSF as one file, with the values after the header, which is how Madagascar itself fills a pipe.
import type { Description } from '../../../core/axis';
import { latin1Bytes } from '../../../core/bytes';
import type { Created, LineHeader, WriteMessages, WriteRequest } from '../../../core/codec';
import { describeHeader } from '../../../core/description';
import { NATIVE_ORDER } from '../../../core/fields';
import { dropFloatNoise } from '../../../core/numbers';
import { toAscii } from '../../../core/text';
import { AXIS_WORDS } from './layout';
import { RSF_DATA_MARK } from './rsf-header';
import { meaningOf, RSF_WORDS, rsfAxesOf, signatureOf, type RsfAxis } from './rsf-read';
import { ArrayPacker } from './write';

/** It is written again when all is known, so it has one length, with room for nine axes. */
const HEADER_BYTES = 4096;

const inQuotes = (text: string): string => `"${toAscii(text).replaceAll('"', "'").slice(0, 64)}"`;

/** An axis that does not say what it is counts as time, since that is what trace headers mean by an interval. */
function sampleAxis({ axis }: Description, stored: RsfAxis | undefined): RsfAxis {
  const usual =
    axis.domain === 'depth'
      ? { label: 'Depth', unit: axis.unit ?? '' }
      : axis.step
        ? { label: 'Time', unit: 's' }
        : { label: '', unit: '' };
  const { label, unit } = stored?.d && meaningOf(stored).domain === axis.domain ? stored : usual;
  const { scale } = meaningOf({ n: axis.count, o: 0, label, unit });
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
  const stored = request.template && rsfAxesOf.get(request.template.layout);

  /** The input's own axes, where its traces are still the same ones. */
  const keptAxes = (header: LineHeader): RsfAxis[] | undefined => {
    const { records, traces } = packer.shape(header);
    const same = stored?.[1].n === traces && stored.slice(2).reduce((product, { n }) => product * n, 1) === records;
    return same && request.content !== 'new' && !request.words.has('CDPBCX') ? stored.slice(1) : undefined;
  };
  const axesOf = (header: LineHeader): RsfAxis[] => {
    const { records, traces } = packer.shape(header);
    const unit = description.lengthUnit ?? stored?.slice(1).find(({ unit: each }) => /^k/i.test(each))?.unit ?? '';
    const found = (): RsfAxis[] =>
      packer.lateralAxes(header).map(({ label, start, step, isDistance }, nth) => ({
        n: nth === 0 ? traces : records,
        d: step,
        o: start,
        label,
        unit: isDistance && !description.coordinateUnit ? unit : '',
      }));
    return [sampleAxis(description, stored?.[0]), ...(keptAxes(header) ?? found())];
  };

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
    const { quantity } = description;
    const lines = [
      ...placing(header),
      ...(quantity.kind === 'velocity' ? [`label="Velocity" unit="${quantity.unit ?? ''}"`] : []),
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
    packer.report(name, messages);
  };
  return { layout, pack: packer.pack, encodeHeader, headerIsLate, finish };
}
