// A view of an input in which all records have one length, with dead traces in the gaps.
import { copyBytes, newBytes } from '../core/bytes';
import type { Traces } from '../core/codec';
import { UspError } from '../core/errors';
import { NUMBER_TYPES, viewOf } from '../core/fields';
import { plural } from '../core/numbers';
import { platform, type Bytes } from '../core/platform';
import { DEAD, type TraceWord } from '../core/words';
import type { Batch } from './batch';
import { TraceReader } from './reader';
import type { RecordIndex } from './records';
import { headerBatches, type TraceStore } from './store';

interface Placement {
  /** The word that places the traces. */
  word: TraceWord;
  /** Its value in each column. A cell that is held twice has two columns. */
  columns: number[];
}

/** Emptier than this, "line numbers" describe a crooked line or a few wells rather than a cube. */
const LEAST_FILL = 0.02;

/** The line number that runs along a cube's records, if the records are its lines. */
function minorAxis({ geometry, rule, layout }: TraceReader): TraceWord | undefined {
  if (geometry !== 'cube' || rule.length !== undefined) return undefined;
  return rule.key?.name === 'DphInd' || rule.key?.name === 'cdp'
    ? layout.places.has('LinInd')
      ? 'LinInd'
      : undefined
    : 'DphInd';
}

interface Census {
  /** The most times that one record holds each value. */
  copies: Map<number, number>;
  /** All records hold the same values in the same order. */
  aligned: boolean;
  descending: boolean;
}

async function takeCensus(reader: TraceReader, word: TraceWord): Promise<Census> {
  const read = reader.word(word);
  const census: Census = { copies: new Map(), aligned: true, descending: false };
  const model: number[] = [];
  const inRecord = new Map<number, number>();
  let previous = 0;
  let direction = 0;
  for await (const batch of reader.headers()) {
    for (let i = 0; i < batch.count; i++) {
      const value = read(batch, i);
      if (batch.position[i] === 0) inRecord.clear();
      else direction += Math.sign(value - previous);
      previous = value;
      if (batch.record[i] === 0) model.push(value);
      else census.aligned &&= model[batch.position[i]] === value;
      const copies = (inRecord.get(value) ?? 0) + 1;
      inRecord.set(value, copies);
      if (copies > (census.copies.get(value) ?? 0)) census.copies.set(value, copies);
    }
  }
  return { ...census, descending: direction < 0 };
}

/** By line number, for a cube whose lines do not all hold the same cells. */
async function placeCube(reader: TraceReader, index: RecordIndex): Promise<Placement | undefined> {
  const word = minorAxis(reader);
  if (!word || index.recordCount < 2) return undefined;
  const { copies, aligned, descending } = await takeCensus(reader, word);
  if ((aligned && index.shortest === index.longest) || copies.size < 2) return undefined;
  const columns = [...copies]
    .sort(([a], [b]) => (descending ? b - a : a - b))
    .flatMap(([value, count]) => Array<number>(count).fill(value));
  if (index.traceCount < LEAST_FILL * columns.length * index.recordCount) return undefined;
  const repeated = [...copies].filter(([, count]) => count > 1);
  if (repeated.length > 0) {
    reader.parts.host.warn(
      `${reader.name}: duplicate cells at ${plural(repeated.length, `${word} value`)}, first ${repeated[0][0]}; each copy keeps a column of its own`,
    );
  }
  return { word, columns };
}

/** By channel number, for shots that lack some of their channels. */
async function placeChannels(reader: TraceReader, index: RecordIndex): Promise<Placement | undefined> {
  if (index.shortest === index.longest) return undefined;
  const { copies } = await takeCensus(reader, 'PrTrNm');
  let last = 0;
  for (const [channel, count] of copies) last = channel < 1 || count > 1 ? Infinity : Math.max(last, channel);
  if (last > index.longest / LEAST_FILL) {
    throw new UspError(
      `its records hold from ${index.shortest} to ${index.longest} traces, and no channel numbers (PrTrNm) say which are missing`,
      {
        where: reader.name,
        hint: 'Say where the channel numbers are with @{map} PrTrNm=BYTE, or what a record is with @{recordKey}.',
      },
    );
  }
  return { word: 'PrTrNm', columns: Array.from({ length: last }, (_, column) => column + 1) };
}

class PaddedStore implements TraceStore {
  readonly count: number;
  readonly #firstColumn = new Map<number, number>();
  /** For each column of the current record, the trace that fills it, or −1. */
  readonly #traces: Float64Array;
  readonly #dead: Traces;
  #record: number = -1;

  constructor(
    private readonly reader: TraceReader,
    private readonly index: RecordIndex,
    readonly length: number,
    private readonly placement?: Placement,
  ) {
    this.count = length * index.recordCount;
    this.#traces = new Float64Array(length);
    const bytes = newBytes(reader.layout.stride);
    this.#dead = { bytes, view: viewOf(bytes), stride: bytes.length, count: 1 };
    placement?.columns.forEach(
      (value, column, all) => all[column - 1] !== value && this.#firstColumn.set(value, column),
    );
  }

  async read(batch: Batch, first: number, wanted: number): Promise<void> {
    await platform.pause();
    batch.first = first;
    batch.count = Math.max(0, Math.min(wanted, this.count - first));
    this.readSync(batch.bytes, 0, first, batch.count * batch.stride);
  }

  readSync(into: Bytes, at: number, first: number, length: number): void {
    const { layout, parts } = this.reader;
    for (let done = 0, cell = first; done < length;) {
      this.#load(Math.floor(cell / this.length));
      const column = cell % this.length;
      const trace = this.#traces[column];
      let run = 1;
      while (trace >= 0 && this.#traces[column + run] === trace + run) run++;
      const bytes = Math.min(run * layout.stride, length - done);
      if (trace >= 0) parts.store.readSync(into, at + done, trace, bytes);
      else {
        if (this.placement) layout.places.get(this.placement.word)?.set(this.#dead, 0, this.placement.columns[column]);
        copyBytes(this.#dead.bytes, 0, into, at + done, bytes);
      }
      done += bytes;
      cell += run;
    }
  }

  /** The lengths were checked when the records were found. */
  lengthCheck(): () => void {
    return () => {};
  }

  #load(record: number): void {
    if (record === this.#record) return;
    this.#record = record;
    const { layout, parts } = this.reader;
    const first = this.index.start(record);
    const place = this.placement && layout.places.get(this.placement.word);
    this.#traces.fill(-1);
    for (const batch of headerBatches(parts.store, layout, first, this.index.start(record + 1))) {
      if (batch.first === first) this.#prepareDead(batch);
      for (let i = 0; i < batch.count; i++) {
        let column = place ? (this.#firstColumn.get(place.get(batch, i)) ?? 0) : batch.first + i - first;
        while (this.#traces[column] >= 0) column++;
        this.#traces[column] = batch.first + i;
      }
    }
  }

  /** A dead trace takes from its record only what keeps it in that record. */
  #prepareDead(model: Batch): void {
    const { layout, rule, geometry } = this.reader;
    const dead = this.#dead;
    dead.bytes.fill(0, 0, layout.sampleOffset);
    for (const { offset, type, role } of layout.fields) {
      if (role === 'line') copyBytes(model.bytes, offset, dead.bytes, offset, NUMBER_TYPES[type].bytes);
    }
    const shared = [rule.key?.place, layout.places.get('RecNum')];
    if (geometry === 'cube' && this.placement) shared.push(layout.places.get('LinInd'), layout.places.get('DphInd'));
    for (const place of shared) if (place?.fields.length) place.set(dead, 0, place.get(model, 0));
    layout.places.get('StaCor')?.set(dead, 0, DEAD);
  }
}

/**
 * The input itself when its records are already equal. Otherwise a cube's traces are placed by their line numbers,
 * or a shot's by its channel numbers if `by` says so, and any other record is padded at its end.
 */
export async function withEqualRecords(reader: TraceReader, by: 'lines' | 'channels' = 'lines'): Promise<TraceReader> {
  if (reader.rule.length !== undefined && reader.knownIndex && reader.header.tracesPerRecord !== undefined)
    return reader;
  const index = await reader.index();
  const placement = await (by === 'lines' ? placeCube : placeChannels)(reader, index);
  if (!placement && index.shortest === index.longest) return reader;

  const store = new PaddedStore(reader, index, placement?.columns.length ?? index.longest, placement);
  const added = store.count - index.traceCount;
  const how = placement ? `placed by ${placement.word}` : 'padded';
  reader.parts.host.note(
    `${reader.name}: records are ${how} to ${store.length} traces each, which adds ${plural(added, 'dead trace')}`,
  );
  return new TraceReader({
    ...reader.parts,
    store,
    rule: { ...reader.rule, length: store.length, longestSeen: store.length },
  });
}
