// The printouts: the geometry of a dry run or -V, and the histograms.
import { thinned } from '../../core/grid';
import { plural } from '../../core/numbers';
import { nearest } from '../../geophysics/marine/cable';
import type { Coverage } from '../../geophysics/marine/coverage';
import { ShotWords } from '../../geophysics/marine/shot-words';
import { recordsOf } from './cards';
import type { LineJob } from './job';
import type { LineTally } from './stamper';

const HISTOGRAM_ROWS = 16;
const BAR_WIDTH = 40;
const MOST_SHOTS = 40;
/** No two of its moveups are the same, so a navigated line is shown at even steps. */
const NAVIGATED_SHOTS = 12;

const span = (first: number, last: number): string => (first === last ? `${first}` : `${first} to ${last}`);

function table(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) => row.map((cell, column) => cell.padStart(widths[column] + 2)).join(''));
}

/** `#` reaches the least count of a row's indexes, and `+` the greatest. */
function histogram(title: string, index: string, coverage: Coverage): string[] {
  const { peak, empty } = coverage;
  const bands = coverage.bands(HISTOGRAM_ROWS);
  if (bands.length === 0) return [`${title}: there are no live traces`];
  const length = (count: number): number => Math.ceil((count * BAR_WIDTH) / peak);
  const rows = table(bands.map(({ first, last, least, most }) => [span(first, last), span(least, most)]));
  return [
    `${title}: at most ${peak}${empty > 0 ? `, ${plural(empty, `empty ${index}`)}` : ''}`,
    ...bands.map(({ least, most }, row) =>
      `${rows[row]}  ${'#'.repeat(length(least)).padEnd(length(most), '+')}`.trimEnd(),
    ),
  ];
}

export function formatHistograms({ fold, groups }: LineTally): string {
  return [...histogram('Fold by DI', 'DI', fold), ...histogram('Traces by GI', 'GI', groups)].join('\n');
}

/** A long line is shown by its ends and by the records whose moveup differs from the one before. */
function notableShots({ line, share }: LineJob, count: number): number[] {
  const first = share?.first ?? 0;
  const moveup = (nth: number): number => nearest(1000 * (line.track.shot(nth).place - line.track.shot(nth - 1).place));
  if (line.navigated) return thinned({ first, step: 1, count }, NAVIGATED_SHOTS);
  const shown: number[] = [];
  for (let nth = first; nth < first + count - 1 && shown.length < MOST_SHOTS - 1; nth++) {
    if (count <= MOST_SHOTS || nth < first + 2 || moveup(nth) !== moveup(nth - 1)) shown.push(nth);
  }
  return [...shown, first + count - 1];
}

function shotTable(job: LineJob, count: number): string[] {
  const { line } = job;
  const words = new ShotWords(line, job.choice);
  const shown = notableShots(job, count);
  const rows = shown.map((nth) => {
    const shot = line.track.shot(nth);
    const columns = words.fill(shot);
    const { label, letter } =
      shot.point === undefined ? line.track.labels.ofSource(shot.place) : { label: shot.point, letter: 32 };
    const ends = (['DstSgn', 'RecInd', 'DphInd'] as const).map((word) => {
      const values = columns.get(word) ?? [0];
      return span(values[0], values[values.length - 1]);
    });
    const place = Number(shot.place.toFixed(line.navigated ? 1 : 3));
    return [`${shot.record}`, `${shot.number}`, `${label}${String.fromCharCode(letter)}`, `${place}`, ...ends];
  });
  const [heading, ...lines] = table([['Input', 'Output', 'Label ', 'Source at', 'Distance', 'GI', 'DI'], ...rows]);
  return [
    heading,
    ...lines.flatMap((text, row) => (shown[row] - shown[row - 1] > 1 && !line.navigated ? ['    ...', text] : [text])),
  ];
}

export function formatGeometry(job: LineJob, { counts }: LineTally): string {
  const { line, words } = job;
  const unit = job.metric ? 'm' : 'ft';
  const { drops } = line.track;
  const lines = [
    `Geometry: ${plural(counts.records, 'record')}, ${plural(counts.traces, 'trace')}, ${counts.deadTraces} dead`,
  ];
  if (drops.length > 0)
    lines.push(
      `  Dropped: ${drops.slice(0, MOST_SHOTS).map(recordsOf).join(', ')}${drops.length > MOST_SHOTS ? ' ...' : ''}`,
    );
  if (!line.grid) return lines.join('\n');
  const { giInterval, diInterval } = line.grid.settings;
  lines.push(
    `  ${plural(line.channels, 'channel')}, moveup ${line.track.labels.sourceInterval} ${unit}, ` +
      `a GI every ${giInterval} ${unit}, a DI every ${diInterval} ${unit}, nominal fold ${words.CDPFld}`,
  );
  return [...lines, ...shotTable(job, counts.records)].join('\n');
}

export function formatRanges({ ranges }: LineTally): string {
  const held = [...ranges].filter(([word, { empty }]) => !empty && word !== 'SoPtAl');
  return ['Trace words', ...held.map(([word, { min, max }]) => `  ${word}  ${span(min, max)}`)].join('\n');
}
