// The three forms of scan's output. Rows come first in each, so that a long table is never held in memory.
import { runLines } from '../../core/history';
import { csvLine, printable } from '../../core/text';
import type { TextOutput } from '../../streams/text';
import type { ScanResult } from './scan';

interface Listing {
  /** Record and trace position, then the words. */
  row(values: readonly number[]): void;
  end(result: ScanResult): void;
}

const columnsFor = (words: readonly string[]): string[] => ['record', 'trace', ...words];

export function csvListing(output: TextOutput, words: readonly string[]): Listing {
  output.add(csvLine(columnsFor(words)));
  return { row: (values) => output.add(csvLine(values)), end() {} };
}

export function jsonListing(output: TextOutput, words: readonly string[]): Listing {
  const columns = columnsFor(words);
  let rows = 0;
  return {
    row(values) {
      output.add(rows++ ? ',\n    ' : '{\n  "rows": [\n    ');
      output.add(JSON.stringify(Object.fromEntries(columns.map((name, i) => [name, values[i]]))));
    },
    end: (result) => output.add(`${rows ? '\n  ],' : '{'}${JSON.stringify(result, undefined, 2).slice(1)}\n`),
  };
}

export function textListing(output: TextOutput, words: readonly string[]): Listing {
  const line = (cells: readonly (number | string)[]): void =>
    output.add(`${cells.map((cell) => String(cell).padStart(10)).join(' ')}\n`);
  if (words.length > 0) line(columnsFor(words));
  return { row: line, end: (result) => output.add(printable(`${words.length > 0 ? '\n' : ''}${describe(result)}\n`)) };
}

const extent = ({ min, max }: { min?: number; max?: number }): string =>
  min === max ? `${min ?? 'none'}` : `${min} to ${max}`;

function section(title: string, rows: readonly (readonly [string, unknown])[]): string[] {
  return rows.length > 0
    ? [`${title}\n${rows.map(([name, value]) => `  ${name.padEnd(10)} ${String(value)}`).join('\n')}`]
    : [];
}

function describe(result: ScanResult): string {
  const { amplitude, deadTraces } = result;
  const history = runLines(result.history).map((run) => `  ${run.trimEnd()}`);
  return [
    ...section(result.file, [
      ['format', `${result.format}, ${result.byteOrder}-endian, ${result.sampleFormat} samples`],
      [
        'shape',
        `${result.records} × ${extent(result.tracesPerRecord)} × ${result.samples} (records × traces × samples)`,
      ],
      ['records', result.recordRule],
      ['traces', `${result.traces}${deadTraces ? `, of which ${deadTraces} dead` : ''}`],
      ['interval', `${result.interval || 'not given'}, first sample at ${result.start}`],
      ['amplitude', `${extent(amplitude)}${amplitude.notFinite ? `, and ${amplitude.notFinite} NaN or infinite` : ''}`],
    ]),
    ...section('Line header', Object.entries(result.lineHeader)),
    ...section(
      'Trace headers',
      Object.entries(result.words).map(([name, range]) => [name, extent(range ?? {})]),
    ),
    ...(history.length > 0 ? [`History\n${history.join('\n')}`] : []),
  ].join('\n\n');
}
