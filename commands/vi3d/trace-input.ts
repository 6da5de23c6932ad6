import { DEAD, numberWord } from '../../src/codecs/words';
import type { Run } from '../../src/command/run';
import { UspError } from '../../src/errors';
import { shared } from '../../src/gridding/stored-controls';
import type { TraceReader } from '../../src/io/reader';
import { plural, Range } from '../../src/numbers';
import type { ControlInput } from './input';
import type { Vi3dParameters } from './options';
import { SampleStore } from './sample-store';

const POSITION_WORDS = ['LinInd', 'DphInd', 'RecNum', 'TrcNum'] as const;

/** Adds a trace's values to `range`, unless they are all 0. */
function survey(trace: Float32Array, range: Range): 'usable' | 'empty' | 'not finite' {
  let min = trace[0];
  let max = min;
  let sum = 0;
  for (let i = 0; i < trace.length; i++) {
    const value = trace[i];
    if (value < min) min = value;
    if (value > max) max = value;
    sum += value;
  }
  if (!Number.isFinite(sum)) return 'not finite';
  if (min === 0 && max === 0) return 'empty';
  range.add(min);
  range.add(max);
  return 'usable';
}

/** Stores the live traces, and returns their position words. */
async function collect(reader: TraceReader, store: SampleStore, values: Range, run: Run): Promise<number[][]> {
  const words = POSITION_WORDS.map((word) => reader.word(word));
  const columns = words.map((): number[] => []);
  const mark = reader.word('StaCor');
  const trace = new Float32Array(reader.layout.sampleCount);
  let skipped = 0;
  for await (const batch of reader.batches()) {
    for (let i = 0; i < batch.count; i++) {
      const live = mark(batch, i) !== DEAD;
      if (live) reader.samples(batch, i, trace);
      const found = live ? survey(trace, values) : 'empty';
      if (found === 'not finite') {
        const sample = trace.findIndex((value) => !Number.isFinite(value));
        const place = `LI ${words[0](batch, i)}, DI ${words[1](batch, i)}`;
        throw new UspError(`sample ${sample + 1} of trace ${batch.first + i + 1} (${place}) is ${trace[sample]}`, {
          where: reader.name,
          hint: 'A control must be finite, or it would spoil every cell around it. Mend the trace or mark it dead.',
        });
      }
      if (found === 'empty') skipped++;
      else {
        if (store.full) await store.spill();
        store.add(trace);
        for (let word = 0; word < columns.length; word++) columns[word].push(words[word](batch, i));
        // With an index on any trace, RecNum and TrcNum are not needed.
        if (columns[0].at(-1) || columns[1].at(-1)) columns.length = 2;
      }
    }
  }
  if (values.empty)
    throw new UspError('every trace is dead or all zero', { where: reader.name, hint: 'There is nothing to grid.' });
  if (skipped > 0) run.note(`skipped ${plural(skipped, 'dead or all-zero trace')}`);
  run.report.counts.tracesSkipped = skipped;
  return columns;
}

function place(
  columns: number[][],
  { minLi, maxLi }: Vi3dParameters,
  run: Run,
): [li: number[], di: number[], flat: boolean] {
  const [li, di, records, traces] = columns;
  if (li.some(Boolean)) return [li, di, false];
  if (!di.some(Boolean)) {
    run.note('LinInd and DphInd are 0 on every trace, so RecNum and TrcNum place the controls');
    return [records, traces, false];
  }
  if ((minLi ?? 1) === (maxLi ?? minLi ?? 1)) {
    run.note('LinInd is 0 on every trace, so the controls are taken as a 2D line');
    return [li.fill(1), di, true];
  }
  run.warn('LinInd is 0 on every trace, so all controls lie on LI 0; --map LinInd=BYTE reads it from elsewhere');
  return [li, di, false];
}

export async function traceInput(reader: TraceReader, given: Vi3dParameters, run: Run): Promise<ControlInput> {
  const { sampleCount, start, words, history } = reader.header;
  const header = {
    sampleCount,
    start,
    history,
    interval: reader.requireInterval(),
    words: { ...words, T_Unit: numberWord(words, 'T_Unit') || 1 },
  };
  const store = new SampleStore(sampleCount);
  const values = new Range();
  try {
    const [li, di, twoDimensional] = place(await collect(reader, store, values, run), given, run);
    const controls = { li: shared(li), di: shared(di), sampleCount, samples: await store.finish() };
    return { controls, header, values, twoDimensional, reader, close: () => store.close() };
  } catch (error) {
    store.close();
    throw error;
  }
}
