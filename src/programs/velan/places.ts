// Where velocities are picked, and which bins each place takes in.
import { group, least, median, sum } from 'd3-array';
import { commonDivisor } from '../../core/numbers';
import type { Bin } from './bin-index';

/** One to each cell of a lattice that has any traces. */
export interface Site {
  /** The cell's indexes. */
  row: number;
  column: number;
  centre: Bin;
  /** Its own share of a supergather. */
  bins: Bin[];
  /** It has too few traces, or lacks the near or the far offsets, and gets no picks. */
  thin: boolean;
}

export interface Layout {
  /** In-line after in-line. */
  sites: Site[];
  /** Sites that lie closer than a supergather is wide share one. */
  supergathers: Site[][];
  is3d: boolean;
  /** In line numbers. */
  every: number;
  /** From one bin's line numbers to the next's. */
  steps: Record<'li' | 'di', number>;
  /** In bins, each way. */
  width: number;
  /** Of the bin that the usual trace lies in. */
  fold: number;
}

export const LEAST_FOLD = 6;
/** About this many traces make a clear spectrum. */
const SUPERGATHER_TRACES = 480;
const SPACING = { line: 20, shortLine: 10, survey: 10 };
/** Of the usual fold and offsets. */
const FULL_ENOUGH = 0.6;

/** The value below which half of the traces lie, so that the many thin bins at the edges count for little. */
function usual(bins: readonly Bin[], key: 'fold' | 'near' | 'far'): number {
  let left = sum(bins, ({ fold }) => fold) / 2;
  return (bins.toSorted((a, b) => a[key] - b[key]).find(({ fold }) => (left -= fold) <= 0) as Bin)[key];
}

function fullnessTest(bins: readonly Bin[], fold: number): (bin: Bin) => boolean {
  const [near, far] = [usual(bins, 'near'), usual(bins, 'far')];
  // The near offsets hold the shallow reflections, which everything below rests on.
  const fullness = (bin: Bin): number =>
    Math.min(bin.fold / fold, bin.far / (far || 1), 1 - (4 * (bin.near - near)) / (far - near || Infinity));
  // A short line is mostly taper, and must make do.
  const enough = Math.min(FULL_ENOUGH, median(bins, fullness) ?? 0);
  return (bin) => bin.fold >= LEAST_FOLD && bin.far > bin.near && fullness(bin) >= enough;
}

/** Numbers that step by more than a few are those of gathers that were taken out of a line, and are no neighbours. */
function numberStep(bins: readonly Bin[], key: 'li' | 'di'): number {
  const step = bins.reduce((divisor, bin) => commonDivisor(bin[key] - bins[0][key], divisor), 0);
  return step >= 1 && step <= 4 ? step : 1;
}

function usualWidth(fold: number, is3d: boolean): number {
  const bins = SUPERGATHER_TRACES / fold;
  const odd = (count: number): number => 2 * Math.round((count - 1) / 2) + 1;
  return Math.max(1, is3d ? Math.min(7, odd(Math.sqrt(bins))) : Math.min(15, odd(bins)));
}

export function layOut(bins: readonly Bin[], given: { every?: number; supergather?: number }): Layout {
  const is3d = bins[0].li !== bins[bins.length - 1].li;
  const fold = usual(bins, 'fold');
  const isFull = fullnessTest(bins, fold);
  const steps = { li: numberStep(bins, 'li'), di: numberStep(bins, 'di') };
  const spacing = is3d ? SPACING.survey : bins.length < 15 * SPACING.line ? SPACING.shortLine : SPACING.line;
  const every = given.every ?? spacing * Math.max(steps.li, steps.di);
  const wanted = given.supergather ?? usualWidth(fold, is3d);
  /** How many cells make one supergather, each way. */
  const joined = (step: number): number =>
    Math.max(1, (given.supergather ? Math.ceil : Math.floor)((wanted * step) / every));
  const width = every < wanted * steps.di ? Math.ceil((joined(steps.di) * every) / steps.di) : wanted;
  const cellOf = (number: number): number => Math.round(number / every);

  const cells = group(bins, ({ li, di }) => `${cellOf(li)} ${cellOf(di)}`);
  const sites = Array.from(cells.values(), (inCell): Site => {
    const [row, column] = [cellOf(inCell[0].li), cellOf(inCell[0].di)];
    const full = inCell.filter(isFull);
    const usable = full.length > 0 ? full : inCell;
    const centre = least(usable, ({ li, di }) => Math.hypot(li - row * every, di - column * every)) as Bin;
    const isNear = (bin: Bin, key: 'li' | 'di'): boolean =>
      Math.abs((bin[key] - centre[key]) / steps[key] - 0.25) < wanted / 2 || every <= wanted * steps[key];
    const own = inCell.filter((bin) => isNear(bin, 'li') && isNear(bin, 'di') && (bin === centre || bin.fold >= 3));
    return { row, column, centre, bins: own, thin: full.length === 0 };
  }).sort((a, b) => a.row - b.row || a.column - b.column);

  const shared = (cell: number, step: number): number => Math.floor(cell / joined(step));
  const keyOf = ({ row, column, thin }: Site): string =>
    thin ? `thin ${row} ${column}` : `${shared(row, steps.li)} ${shared(column, steps.di)}`;
  return { sites, supergathers: [...group(sites, keyOf).values()], is3d, every, steps, width, fold };
}

/** Finds the sites within `reach` cells of one. */
export function neighbourhoods(sites: readonly Site[], reach: number): (site: Site) => Site[] {
  const byCell = new Map(sites.map((site) => [`${site.row} ${site.column}`, site]));
  const rows = sites[0].row === sites[sites.length - 1].row ? 0 : reach;
  return ({ row, column }) => {
    const found: Site[] = [];
    for (let down = -rows; down <= rows; down++) {
      for (let across = -reach; across <= reach; across++) {
        const site = (down || across) && byCell.get(`${row + down} ${column + across}`);
        if (site && !site.thin) found.push(site);
      }
    }
    return found;
  };
}

export const nameOf = ({ li, di }: Bin, is3d: boolean): string =>
  is3d ? `in-line ${li}, cross-line ${di}` : `CDP ${di}`;
