// What the first trace headers show of a file's sort order.
import type { Layout, WordPlace, RecordKey, Traces, WriteRequest } from '../core/codec';
import { plainPlace } from '../core/fields';
import { DEAD } from '../core/words';

/** A word's values in the live traces. */
function liveValues(place: WordPlace | undefined, { places }: Layout, traces: Traces): number[] {
  const status = places.get('StaCor');
  const values: number[] = [];
  for (let i = 0; i < traces.count; i++) if (status?.get(traces, i) !== DEAD) values.push(place?.get(traces, i) ?? 0);
  return values;
}

const stepsOf = (values: readonly number[]): number[] => values.slice(1).map((value, i) => value - values[i]);

const hasOneOffset = (layout: Layout, traces: Traces): boolean =>
  new Set(liveValues(layout.places.get('DstSgn'), layout, traces)).size <= 1;

/** A stack's shot point covers a few CDPs, and so may its field record. Longer runs are shots, or a cube's lines. */
const LONGEST_LABEL: Readonly<Record<string, number>> = { SoPtNm: 16, PrRcNm: 4 };

/** Whether a key's runs are only the labels along a stacked line, where each trace has a CDP of its own. */
export function labelsAStack(key: RecordKey, meanRun: number, layout: Layout, traces: Traces): boolean {
  if (!(key.name in LONGEST_LABEL) || layout.places.has('LinInd') || !hasOneOffset(layout, traces)) return false;
  const [labels, channels, cdps] = [key.place, layout.places.get('PrTrNm'), layout.places.get('DphInd')].map((place) =>
    stepsOf(liveValues(place, layout, traces)),
  );
  // Traces that give their fold are stacked, whichever shot's numbers they have kept.
  const folded = liveValues(layout.places.get('FoldNm'), layout, traces).some((fold) => fold > 1);
  if (folded && cdps.every((step) => step * cdps[0] > 0)) return true;
  if (meanRun > LONGEST_LABEL[key.name]) return false;
  if (channels.every((step, i) => (labels[i] === 0 ? step > 0 : step < 0))) return false;
  const turns = cdps.filter((step, i) => i > 0 && Math.sign(step) !== Math.sign(cdps[i - 1])).length;
  const even = cdps.every((step) => Math.abs(step) === Math.abs(cdps[0]));
  // A mirrored line turns near each end.
  return !cdps.includes(0) && (even ? turns <= 2 : turns === 0 && key.name === 'SoPtNm');
}

/** A warning for a cube whose in-line number is in none of the usual bytes. */
export function hiddenLines(key: RecordKey | undefined, layout: Layout, traces: Traces): string | undefined {
  const cdp = layout.places.get('DphInd');
  if (layout.places.has('LinInd') || (key && key.place !== cdp) || !hasOneOffset(layout, traces)) return undefined;
  const cdps = liveValues(cdp, layout, traces);
  const steps = stepsOf(cdps);
  const direction = Math.sign(steps[0]);
  if (key ? !steps.some(Boolean) : steps.includes(0) || new Set(cdps).size === cdps.length) return undefined;
  const found = layout.fields.find((field) => {
    if (field.type !== 'i32' || !(field.offset < 28 || field.offset >= 180) || cdp?.fields.includes(field))
      return false;
    const values = liveValues(plainPlace(field, layout.order), layout, traces);
    // Sorted by cross-line, the in-line starts again in each record; a count of traces would start at 1.
    if (key)
      return (
        field.name === 'tracr' &&
        values[0] > 1 &&
        steps.every((step, i) => (step !== 0) === (values[i + 1] === values[0]))
      );
    return stepsOf(values).every((step, i) => (step !== 0) === (Math.sign(steps[i]) !== direction));
  });
  const [line, crossLine] = [found, cdp?.fields[0]].map((field) => (field ? field.offset + 1 : 0));
  return (
    found &&
    `it has no line numbers in bytes 189 and 193, and is read as one line, but its CDPs repeat as a cube's ` +
      `cross-lines would; if byte ${line} holds the in-line, add @{map} LinInd=${line},DphInd=${crossLine}`
  );
}

export function sortingOf(layout: Layout, traces: Traces): NonNullable<WriteRequest['input']>['sorting'] {
  const steps = stepsOf(liveValues(layout.places.get('DphInd'), layout, traces));
  const changes = steps.filter(Boolean).length;
  if (changes > steps.length / 2) return hasOneOffset(layout, traces) ? 'stacked' : 'recorded';
  return layout.places.get('DphInd')?.get(traces, 0) && steps.length > 0 ? 'cdp' : 'recorded';
}
