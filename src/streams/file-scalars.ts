// One coordinate scalar and one depth scalar for a whole output, as some readers apply the first trace's to all.
import type { HeaderField, Traces, WriteRequest } from '../core/codec';
import { isFloat, plainPlace } from '../core/fields';
import { indexAt, lastIndex, toWorld, type BinGrid } from '../core/grid';
import type { Messages } from '../core/host';
import type { TraceWord } from '../core/words';
import { applyScalar, ScalarChoice, SCALED } from '../formats/traces/segy/scalars';
import type { TraceReader } from './reader';
import { headerBatches } from './store';

export interface ScaledValues {
  coordinates?: readonly number[];
  depths?: readonly number[];
}

export interface ScalarRequest {
  scaled?: ScaledValues;
  grid?: BinGrid;
  /** The input, if its trace headers go into the output. */
  source?: TraceReader;
  sameFormat: boolean;
  /** Words whose values in the input do not reach the output. */
  replaced: readonly TraceWord[];
}

type Kind = keyof ScaledValues;

/** The corners are the largest, and their neighbours show the decimals of a step. */
function addGrid(choice: ScalarChoice, { li, di, world, path }: BinGrid): void {
  for (const values of path ? [path.x, path.y] : []) for (const value of values) choice.add(value);
  const telling = (range: BinGrid['li']): number[] => [
    range.first,
    indexAt(range, Math.min(1, range.count - 1)),
    lastIndex(range),
  ];
  if (!world) return;
  for (const line of telling(li))
    for (const column of telling(di)) for (const value of toWorld(world, line, column)) choice.add(value);
}

function standardField({ layout }: TraceReader, wanted: (field: HeaderField) => boolean): HeaderField | undefined {
  return layout.fields.some(({ name }) => name === 'scalco') ? layout.fields.find(wanted) : undefined;
}

/** `thorough`: all traces are asked, where the input can be read twice. */
function addCarried(choice: ScalarChoice, kind: Kind, { source, replaced }: ScalarRequest, thorough: boolean): void {
  if (!source) return;
  const { layout, parts } = source;
  const { words, fields, scalarByte } = SCALED[kind];
  const owned = replaced.flatMap((word) => layout.places.get(word)?.fields ?? []);
  const readers = words
    .flatMap((word) => layout.places.get(word) ?? [])
    .filter((place) => !place.fields.some((field) => owned.includes(field)))
    .map((place) => place.get);
  const scalar = standardField(source, ({ offset }) => offset === scalarByte - 1);
  for (const name of fields) {
    const field = standardField(source, (each) => each.name === name && !owned.includes(each));
    if (!field || !scalar) continue;
    const [stored, power] = [field, scalar].map((each) => plainPlace(each, layout.order));
    readers.push((traces, index) => applyScalar(stored.get(traces, index), power.get(traces, index)));
  }
  const batches: Iterable<Traces> =
    thorough && source.seekable ? headerBatches(parts.store, layout, 0, source.traceCount ?? 0) : [parts.firstHeaders];
  for (const traces of batches)
    for (const read of readers) for (let i = 0; i < traces.count; i++) choice.add(read(traces, i));
}

/** None for a kind whose values only pass through, with the scalars that they have. */
export function chooseScalars(request: ScalarRequest, messages: Messages): WriteRequest['scalars'] {
  const { scaled = {}, grid, source, sameFormat, replaced } = request;
  const choose = (kind: Kind): NonNullable<WriteRequest['scalars']>[Kind] => {
    const placed = kind === 'coordinates' && (grid?.world ?? grid?.path) !== undefined && replaced.includes('CDPBCX');
    const floats = SCALED[kind].words.some(
      (word) => !sameFormat && source?.layout.places.get(word)?.fields.some(({ type }) => isFloat(type)),
    );
    if (!scaled[kind] && !placed && !floats) return undefined;
    const field = source && standardField(source, ({ offset }) => offset === SCALED[kind].scalarByte - 1);
    const choice = new ScalarChoice(field && plainPlace(field, source.layout.order).get(source.parts.firstHeaders, 0));
    for (const value of scaled[kind] ?? []) choice.add(value);
    if (placed && grid) addGrid(choice, grid);
    addCarried(choice, kind, request, floats);
    let warned = false;
    const missed = (): void => {
      if (warned) return;
      warned = true;
      messages.warn(
        `no one scalar keeps all the ${kind}, so byte ${SCALED[kind].scalarByte} differs between traces; ` +
          'the program that loads the file must apply it trace by trace',
      );
    };
    return { ...choice.result, replaced, missed };
  };
  return { coordinates: choose('coordinates'), depths: choose('depths') };
}
