// One trace's header, under its USP and its SEG-Y names.
import type { HeaderField, Layout } from '../../core/codec';
import { NUMBER_TYPES } from '../../core/fields';
import type { TraceWord } from '../../core/words';
import { segyLayout } from '../../formats/traces/segy/layout';
import type { Volume } from '../../services/volume';
import type { HeaderRow } from '../shared/protocol';

const bytesIn = ({ offset, type }: HeaderField): string => `${offset + 1}–${offset + NUMBER_TYPES[type].bytes}`;

/** In the order of the bytes, with the fields for which USP has no word. */
function segyRows({ reader, batch }: Volume): HeaderRow[] {
  const { fields, places, order } = reader.layout;
  const shown = fields.filter(({ offset }) => offset < 240).sort((a, b) => a.offset - b.offset);
  return shown.flatMap((field): HeaderRow[] => {
    const stored = NUMBER_TYPES[field.type].get(batch.view, field.offset, order === 'little');
    const row = { segy: field.name, bytes: bytesIn(field), value: stored };
    const words = [...places].filter(([, place]) => place.fields[0]?.offset === field.offset);
    if (words.length === 0) return [row];
    return words.map(([usp, place]) => {
      const value = place.get(batch, 0);
      return { ...row, usp, value, stored: value === stored ? undefined : stored };
    });
  });
}

/** Each word with the place that it would get in SEG-Y. */
function uspRows({ reader, batch, survey }: Volume): HeaderRow[] {
  const lineNumbers = survey.numbering === 'lines' ? 'both' : 'none';
  const segy: Layout = segyLayout({ ...reader.layout, sampleOffset: 240, map: new Map(), lineNumbers, spareWords: [] });
  const words: TraceWord[] = [...reader.layout.places.keys()].filter((word) => reader.stores(word));
  return words.map((usp) => {
    const field = segy.places.get(usp)?.fields[0];
    return { usp, segy: field?.name, bytes: field && bytesIn(field), value: reader.word(usp)(batch, 0) };
  });
}

export function headerRows(volume: Volume, trace: number): HeaderRow[] {
  volume.readHeader(trace);
  return volume.reader.codec.movableWords ? segyRows(volume) : uspRows(volume);
}
