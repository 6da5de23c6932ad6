// Finds the traces that a window keeps, from as few headers as will do.
import type { Context } from '../../core/context';
import { UsageError } from '../../core/errors';
import { indexAt } from '../../core/grid';
import { plural } from '../../core/numbers';
import { Subset } from '../../services/subset';
import type { Survey } from '../../services/survey';
import { TraceTerms, type TraceAt } from '../../services/terms';
import { NotRegular, paceOf, Volume, type TraceIndex } from '../../services/volume';
import type { TraceReader } from '../../streams/reader';
import { checkOutline, nothingKept, within, type Window } from './settings';

interface Tests {
  position(record: number, position: number): boolean;
  lines(li: number, di: number): boolean;
  header(trace: TraceAt): boolean;
}

function checkNumbers({ numbering, input }: Survey, window: Window): void {
  const lacks = (what: string, hint: string): never => {
    throw new UsageError(`its traces have no ${what} numbers`, { where: input.name, hint });
  };
  if (window.inline && numbering !== 'lines')
    lacks('in-line', 'Use @{cdp} or @{records}, or say where they are with @{map} LinInd=BYTE.');
  if ((window.crossline ?? window.cdp) && numbering === 'counted')
    lacks('cross-line or CDP', 'Use @{records} or @{traces}, or say where they are with @{map} DphInd=BYTE.');
}

function testsOf(survey: Survey, window: Window, index?: TraceIndex): Tests {
  const { where, outline } = window;
  const terms = new TraceTerms(survey);
  const [record, position] = [window.records, window.traces].map((span) => within(span, () => 1));
  const lowest = (key: 'li' | 'di') => (): number => (index ?? survey).grid?.[key].first ?? 1;
  const [li, di] = [within(window.inline, lowest('li')), within(window.crossline, lowest('di'))];
  // A 3D SEG-Y file has a CDP number beside its line numbers.
  const cdpOf =
    window.cdp && survey.numbering === 'lines'
      ? terms.term('cdp', '@{cdp}')
      : ({ batch, index }: TraceAt): number => survey.di(batch, index);
  const cdp = within(window.cdp, lowest('di'));
  const holds = where === undefined ? undefined : terms.compile(where, '@{where}');
  return {
    position: (nth, column) => record(nth + 1) && position(column + 1),
    lines: (line, column) => li(line) && di(column),
    header(trace) {
      if (!cdp(cdpOf(trace)) || (holds && !holds(trace))) return false;
      const place = outline && terms.placeOf(trace);
      return !place || outline.holds(place.x, place.y);
    },
  };
}

/** Reads the headers of only those traces that their cells do not rule out. */
async function fromRegular(
  volume: Volume,
  survey: Survey,
  window: Window,
  context: Context,
): Promise<Subset | undefined> {
  const index = volume.regularIndex();
  const { grid, cellOf, records } = index ?? {};
  if (!index || !grid || !cellOf || !records) return undefined;
  const tests = testsOf(survey, window, index);
  const subset = new Subset(survey);
  const { batch, traceCount } = volume;
  const trace = { batch, index: 0 };
  const pace = paceOf(context.progress('choosing traces', traceCount * batch.stride), traceCount * batch.stride);
  for (let record = 0; record < records.recordCount; record++) {
    const [first, end] = [records.start(record), records.start(record + 1)];
    for (let nth = first; nth < end; nth++) {
      const cell = cellOf(nth);
      const li = indexAt(grid.li, Math.floor(cell / grid.di.count));
      if (!tests.lines(li, indexAt(grid.di, cell % grid.di.count)) || !tests.position(record, nth - first)) continue;
      volume.readHeader(nth);
      volume.confirm(index, cell);
      batch.record[0] = record;
      batch.position[0] = nth - first;
      if (tests.header(trace)) subset.add(batch, 0);
    }
    if (pace.due) await pace.rest('', end / traceCount);
  }
  return subset;
}

async function fromAllHeaders(survey: Survey, window: Window, context: Context): Promise<Subset> {
  const { input } = survey;
  const tests = testsOf(survey, window);
  const subset = new Subset(survey);
  const progress = context.progress('choosing traces', (input.traceCount ?? 0) * input.layout.stride);
  const check = input.parts.store.lengthCheck();
  for await (const batch of input.headers()) {
    if (batch.record[0] >= (window.records?.last ?? Infinity)) break;
    check(batch);
    for (let index = 0; index < batch.count; index++) {
      const placed =
        tests.position(batch.record[index], batch.position[index]) &&
        tests.lines(survey.li(batch, index), survey.di(batch, index));
      if (placed && tests.header({ batch, index })) subset.add(batch, index);
    }
    progress(batch.first * input.layout.stride);
  }
  return subset;
}

/** A pipe is spooled to disk, since a header must say how many traces follow. */
export async function chooseTraces(survey: Survey, window: Window, context: Context): Promise<TraceReader> {
  const { input } = survey;
  checkNumbers(survey, window);
  await input.parts.file.measure();
  if (window.outline) checkOutline(window, survey.footprint);
  const regular = await fromRegular(new Volume(input), survey, window, context).catch((error: unknown) => {
    if (!(error instanceof NotRegular)) throw error;
  });
  const subset = regular ?? (await fromAllHeaders(survey, window, context));
  if (subset.count > 0) {
    const kept = subset.reader(Boolean(window.where ?? window.outline));
    await kept.index();
    return kept;
  }
  const { recordCount, longest } = await input.index();
  const shape = `, in ${plural(recordCount, 'record')} of up to ${plural(longest, 'trace')}`;
  throw nothingKept(window, survey.footprint, context, shape);
}
