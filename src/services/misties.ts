// Ties a model to wells, and tells how far it misses them: before, after, and blind.
import { mean, median, rollup } from 'd3-array';
import type { LengthUnit } from '../core/axis';
import type { Context } from '../core/context';
import { UspError } from '../core/errors';
import { defined, plural } from '../core/numbers';
import { csvLine } from '../core/text';
import { Correction, type Control } from '../geophysics/wells/correction';
import { fitWells, type Fit, type FitSettings } from '../geophysics/wells/fit';
import { paceOf } from './volume';
import type { WellPoint } from './wells';

/** The model's less the well's: the time at the well's depth, and the depth at its time. */
export interface Mistie {
  time?: number;
  depth: number;
}

export type Unused = 'no depth' | 'no position' | 'no time' | 'outside' | 'shallow';
const STAGES = ['before', 'after', 'blind'] as const;
export type Stage = (typeof STAGES)[number];

/** A point of a well, and how the tie went there. What is not known is left out. */
export interface TiePoint extends Partial<Record<Stage, Mistie>> {
  well: string;
  top?: string;
  /** Its file and line. */
  where: string;
  x?: number;
  y?: number;
  depth?: number;
  time?: number;
  status: 'used' | 'wrong' | Unused;
}

/** A cube or a map, as the wells see it. */
export interface TiedModel extends Pick<FitSettings, 'verticals'> {
  name: string;
  lengthUnit: LengthUnit;
  /** Each point that can be tied, or why it cannot. */
  controls: ReadonlyMap<WellPoint, Omit<Control, 'well'> | Unused>;
  /** At these points, once the model is corrected and stored. */
  misties(correction: Correction, points: readonly WellPoint[]): Mistie[];
  /** To honour the points exactly. `shortfall` turns a mistie into what the correction lacks. */
  exact?: Omit<NonNullable<FitSettings['exact']>, 'remaining'> & { shortfall(mistie: Mistie): number };
}

export interface Tie {
  fit: Fit;
  points: TiePoint[];
  lengthUnit: LengthUnit;
}

/** Two matrices of this side take 150 MB, and some seconds to invert. */
const MOST_POINTS = { exact: 3000, wells: 500 };
/** In depth units. */
const HONOURED = 1;
const MOST_NAMED = 20;

const known = (value: number): number | undefined => (Number.isNaN(value) ? undefined : value);
const hundredths = (value?: number): number | undefined => value && Math.round(100 * value) / 100 + 0;

function tellUnused({ controls, name }: TiedModel, context: Context): void {
  const reasons: Record<Unused, string> = {
    'no depth': 'without a vertical depth',
    'no position': 'without x and y',
    'no time': 'without a time',
    outside: `outside ${name}`,
    shallow: 'at the datum, in the water or just below it',
  };
  const unused = [...controls.values()].filter((control) => typeof control === 'string');
  const counts = [
    ...rollup(
      unused,
      ({ length }) => length,
      (why) => why,
    ),
  ].map(([why, count]) => `${count} ${reasons[why]}`);
  if (unused.length === controls.size)
    throw new UspError(`no point of the wells can be tied: there are ${counts.join(', ')}`, {
      hint: 'Check that the wells are of this survey, and in its coordinate system and unit.',
    });
  if (unused.length > 0) context.note(`${plural(unused.length, 'point')} cannot be tied: ${counts.join(', ')}`);
}

function checkSize(points: number, wells: number, exact: boolean): void {
  if (wells > MOST_POINTS.wells)
    throw new UspError(`a tie takes at most ${MOST_POINTS.wells} wellbores, and there are ${wells}`, {
      hint: 'Give fewer.',
    });
  if (exact && points > MOST_POINTS.exact)
    throw new UspError(`an exact tie takes at most ${MOST_POINTS.exact} points, and there are ${points}`, {
      hint: 'Keep fewer levels of each well.',
    });
}

export async function tieWells(model: TiedModel, context: Context): Promise<Tie> {
  tellUnused(model, context);
  const wells: string[] = [];
  const pointOf = new Map<Control, WellPoint>();
  const rows = new Map<WellPoint, TiePoint>();
  for (const [point, control] of model.controls) {
    const { well, top, where, x, y, depth, time } = point;
    const status = typeof control === 'string' ? control : 'used';
    rows.set(
      point,
      defined({
        well,
        top: top || undefined,
        where,
        x: known(x),
        y: known(y),
        depth: known(depth),
        time: known(time),
        status,
      }),
    );
    if (typeof control === 'string') continue;
    if (!wells.includes(well)) wells.push(well);
    pointOf.set({ ...control, well: wells.indexOf(well) }, point);
  }
  const controls = [...pointOf.keys()];
  const { exact, verticals, lengthUnit } = model;
  checkSize(controls.length, wells.length, exact !== undefined);
  const pointsOf = (some: readonly Control[]): WellPoint[] => some.map((control) => pointOf.get(control) as WellPoint);
  const pace = paceOf(context.progress('testing the wells blind'), 0);
  const pause = async (): Promise<void> => (pace.due ? pace.rest('', 0) : undefined);
  const { whole, blind } = await fitWells(controls, {
    verticals,
    pause,
    exact: exact && {
      ...exact,
      remaining: (correction, some) => model.misties(correction, pointsOf(some)).map(exact.shortfall),
    },
  });

  const record = (stage: Stage, parts: Fit['parts'], points: WellPoint[]): void =>
    model
      .misties(new Correction(parts), points)
      .forEach((mistie, nth) => ((rows.get(points[nth]) as TiePoint)[stage] = mistie));
  record('before', [], pointsOf(controls));
  record('after', whole.parts, pointsOf(controls));
  for (const [absent, { parts }] of blind) {
    record('blind', parts, pointsOf(controls.filter(({ well }) => well === absent)));
    await pause();
  }
  for (const point of pointsOf([...whole.wrong])) (rows.get(point) as TiePoint).status = 'wrong';
  const tie = { fit: whole, points: [...rows.values()], lengthUnit };
  tellFindings(tie, exact !== undefined, context);
  return tie;
}

interface Summary {
  rms: number;
  /** Of the sizes. */
  median: number;
  mean: number;
}

function summaryOf(points: readonly TiePoint[], stage: Stage, key: keyof Mistie): Summary | undefined {
  const values = points.flatMap((point) => (point.status === 'used' ? (point[stage]?.[key] ?? []) : []));
  if (values.length === 0) return undefined;
  return {
    rms: Math.sqrt(mean(values, (value) => value * value) ?? 0),
    median: median(values, Math.abs) ?? 0,
    mean: mean(values) ?? 0,
  };
}

const tenths = (value: number): string => (Math.round(10 * value) / 10 + 0).toFixed(1);

/** The figure that predicts the next well. */
export function headlineOf({ points, lengthUnit }: Tie): string {
  const [before, , blind] = STAGES.map((stage) => summaryOf(points, stage, 'depth'));
  if (!before || !blind) return 'One wellbore allows no blind test, so nothing shows how well the tie predicts another';
  return `Blind depth error: RMS ${tenths(blind.rms)} ${lengthUnit}, median ${tenths(blind.median)}; before the tie, ${tenths(before.rms)} and ${tenths(before.median)}`;
}

export function usedIn({ points }: Tie): string {
  const used = points.filter(({ status }) => status === 'used');
  return `${plural(used.length, 'point')} in ${plural(new Set(used.map(({ well }) => well)).size, 'wellbore')}`;
}

function tableOf(tie: Tie): string[] {
  const keys = (['depth', 'time'] as const).filter((key) => summaryOf(tie.points, 'before', key));
  const line = (label: string, cells: string[]): string =>
    `  ${label.padEnd(8)}${cells.map((cell) => cell.padStart(10)).join('')}`;
  const stages = STAGES.flatMap((stage) => {
    const summaries = keys.flatMap((key) => summaryOf(tie.points, stage, key) ?? []);
    return summaries.length === 0
      ? []
      : line(
          stage,
          summaries.flatMap(({ rms, median, mean }) => [rms, median, mean].map(tenths)),
        );
  });
  const heads = keys.flatMap((key) => [`RMS (${key === 'time' ? 'ms' : tie.lengthUnit})`, 'median', 'mean']);
  return [`Misties at ${usedIn(tie)}:`, line('', heads), ...stages];
}

function nameEach(points: readonly TiePoint[], stage: Stage, unit: LengthUnit): string {
  const lines = points.slice(0, MOST_NAMED).map(({ where, well, top, depth = NaN, [stage]: mistie }) => {
    const time = mistie?.time === undefined ? '' : ` (${tenths(Math.abs(mistie.time))} ms)`;
    return `\n  ${where}: ${[well, top].filter(Boolean).join(', ')} at ${depth.toFixed(0)} ${unit} is off by ${tenths(Math.abs(mistie?.depth ?? NaN))} ${unit}${time}`;
  });
  return `${lines.join('')}${points.length > MOST_NAMED ? '\n  and more, which @{misties} lists' : ''}`;
}

function tellFindings(tie: Tie, exact: boolean, context: Context): void {
  const { points, fit, lengthUnit } = tie;
  const used = points.filter(({ status }) => status === 'used');
  const wrong = points.filter(({ status }) => status === 'wrong');
  if (wrong.length > 0)
    context.warn(
      `${plural(wrong.length, 'point')} cannot be right beside the others, and ${wrong.length === 1 ? 'is' : 'are'} left out; check or remove:${nameEach(wrong, 'before', lengthUnit)}`,
    );
  const missed = exact ? used.filter(({ after }) => Math.abs(after?.depth ?? 0) > HONOURED) : [];
  if (missed.length > 0)
    context.warn(
      `${plural(missed.length, 'point')} cannot be met exactly, as neighbours disagree more than this grid or plausible velocities allow; check them:${nameEach(missed, 'after', lengthUnit)}`,
    );
  context.list([headlineOf(tie), ...tableOf(tie)].join('\n'));
  const summaries = STAGES.map((stage) => [
    stage,
    summaryOf(points, stage, 'depth') &&
      defined({ depth: summaryOf(points, stage, 'depth'), time: summaryOf(points, stage, 'time') }),
  ]);
  const [{ structure, variance }] = fit.choices;
  const { range, vertical, noise } = structure;
  Object.assign(context.report.counts, {
    wellPoints: points.length,
    usedPoints: used.length,
    wrongPoints: wrong.length,
  });
  Object.assign(context.report.results, {
    misties: defined(Object.fromEntries(summaries) as object),
    correction: { range, verticalRange: vertical, noise: noise * Math.sqrt(variance) },
    points,
  });
}

export function mistiesCsv({ points, lengthUnit }: Tie): string {
  const keys = points.some(({ before }) => before?.time !== undefined)
    ? (['time', 'depth'] as const)
    : (['depth'] as const);
  const unitOf = (key: keyof Mistie): string => (key === 'time' ? 'ms' : lengthUnit);
  const heads = keys.flatMap((key) => STAGES.map((stage) => `${stage}_${unitOf(key)}`));
  const rows = points.map((point) => {
    const { well, top, x, y, depth, time, status, where } = point;
    const misties = keys.flatMap((key) => STAGES.map((stage) => point[stage]?.[key]));
    return csvLine([well, top, ...[x, y, depth, time, ...misties].map(hundredths), status, where]);
  });
  return (
    csvLine(['well', 'top', 'x', 'y', `tvdss_${lengthUnit}`, 'twt_ms', ...heads, 'status', 'source']) + rows.join('')
  );
}
