// What a file of velocity picks holds: its functions' places, their values, and the layers that they imply.
import { defined, plural, Range, significant } from '../../core/numbers';
import { isLocated, placeIn, type PickFacts, type Picks } from '../../core/picks';
import { printable } from '../../core/text';
import { placeColumns } from '../../formats/picks/places';
import { kindOf, sevenDigits, TYPE_NAMES } from '../../geophysics/velocity/conversion';
import { withIntervals } from '../../geophysics/velocity/intervals';
import type { PickFile } from '../../streams/content';
import { TextOutput } from '../../streams/text';
import type { Destination } from '../../streams/trace-context';
import { labelledRows } from './summary';

const SPANS = ['picksPerFunction', 'inlines', 'crosslines', 'x', 'y', 'positions', 'values', 'intervals'] as const;
type Spans = Partial<Record<(typeof SPANS)[number], { min: number; max: number }>>;

interface PickSummary extends Spans, Pick<PickFacts, 'type' | 'domain' | 'lengthUnit' | 'gamma' | 'twoDimensional'> {
  functions: number;
  picks: number;
  impossibleLayers: number;
  firstImpossible?: string;
}

function summaryOf(picks: Picks): PickSummary {
  const { functions, type, domain, lengthUnit, gamma, twoDimensional, unnumbered } = picks;
  const ranges = Object.fromEntries(SPANS.map((name) => [name, new Range()]));
  const summary: PickSummary = {
    ...{ type, domain, lengthUnit, gamma, twoDimensional },
    ...{ functions: functions.length, picks: 0, impossibleLayers: 0 },
  };
  for (const { picked, intervals } of withIntervals(picks, functions)) {
    summary.picks += picked.times.length;
    ranges.picksPerFunction.add(picked.times.length);
    if (!twoDimensional && !unnumbered) ranges.inlines.add(picked.li);
    if (!unnumbered) ranges.crosslines.add(picked.di);
    ranges.x.add(picked.x ?? NaN);
    ranges.y.add(picked.y ?? NaN);
    for (const time of picked.times) ranges.positions.add(time);
    for (const velocity of picked.velocities) ranges.values.add(velocity);
    intervals.forEach((velocity, pick) => {
      if (!Number.isNaN(velocity)) return ranges.intervals.add(sevenDigits(velocity));
      summary.impossibleLayers++;
      summary.firstImpossible ??= `above ${picked.times[pick]} in the ${placeIn(picks, picked)}`;
    });
  }
  for (const name of SPANS) if (!ranges[name].empty) summary[name] = { min: ranges[name].min, max: ranges[name].max };
  return defined(summary);
}

function rowsOf(summary: PickSummary): string {
  const { gamma, lengthUnit, impossibleLayers, intervals } = summary;
  const { type, domain } = kindOf(summary);
  const span = (each: Spans['x'], unit: string = ''): string | undefined =>
    each && `${[...new Set([each.min, each.max])].join(' to ')} ${unit}`.trim();
  const speed = lengthUnit && `${lengthUnit}/s`;
  const meaning = `${summary.type ? '' : 'taken as '}${TYPE_NAMES[type]}`;
  const said = {
    functions: String(summary.functions),
    picks: `${summary.picks}, ${span(summary.picksPerFunction)} in a function`,
    'in-lines': span(summary.inlines),
    [summary.twoDimensional ? 'CDPs' : 'cross-lines']: span(summary.crosslines),
    easting: span(summary.x) ?? 'not given',
    northing: span(summary.y),
    [`${domain}s`]: span(summary.positions, domain === 'time' ? 'ms' : lengthUnit),
    [gamma ? 'gammas' : 'velocities']: gamma ? span(summary.values) : `${span(summary.values, speed)}, ${meaning}`,
    intervals:
      type === 'int'
        ? undefined
        : span(intervals && { min: significant(intervals.min, 5), max: significant(intervals.max, 5) }, speed),
    impossible: impossibleLayers
      ? `${plural(impossibleLayers, 'layer')}, the first ${summary.firstImpossible}`
      : undefined,
  };
  return labelledRows(said);
}

/** An impossible layer has an empty cell. */
async function listPicks(picks: Picks, output: TextOutput): Promise<void> {
  const { type, domain } = kindOf(picks);
  const layered = !picks.gamma && type !== 'int';
  const columns = placeColumns({ ...picks, located: isLocated(picks.functions) });
  const values = [domain === 'time' ? 'time_ms' : 'depth', picks.gamma ? 'gamma' : `v${type}`];
  output.add(`${[...columns.names, ...values, ...(layered ? ['vint'] : [])].join()}\n`);
  for (const { picked, intervals } of withIntervals(picks, picks.functions)) {
    const place = columns.of(picked).join();
    picked.times.forEach((time, pick) => {
      const interval = !layered ? '' : Number.isNaN(intervals[pick]) ? ',' : `,${sevenDigits(intervals[pick])}`;
      output.add(`${place},${time},${picked.velocities[pick]}${interval}\n`);
    });
    await output.drain();
  }
}

export async function scanPicks(
  { name, picks, parser }: PickFile,
  destination: Destination,
  given: { json?: boolean; csv?: boolean },
): Promise<void> {
  const output = new TextOutput(await destination.open('text'));
  if (given.csv) await listPicks(picks, output);
  else if (given.json)
    output.add(
      `${JSON.stringify({ file: name, kind: 'picks', format: parser.name, ...summaryOf(picks) }, undefined, 2)}\n`,
    );
  else output.add(printable(`${name}\n  format      ${parser.name}: ${parser.describe}\n${rowsOf(summaryOf(picks))}`));
  await output.flush();
}
