// Grids the edited picks by vi3d's own steps, but only where the page looks.
import type { Description } from '../../core/axis';
import type { Context } from '../../core/context';
import { indexAt, toLines, type CellGrid, type LineRange } from '../../core/grid';
import { sliceOf } from '../../geophysics/gridding/slice';
import { clamp } from '../../geophysics/models/model';
import { defined } from '../../core/numbers';
import { checkValues } from '../../core/parameters';
import type { Picks, VelocityFunction } from '../../core/picks';
import type { Registry } from '../../core/registry';
import { Gridder, tunedMethod, type GriddingJob } from '../../geophysics/gridding/gridder';
import { misfitAt, type Misfit } from '../../geophysics/gridding/misfit';
import { VI3D_PARAMETERS } from '../../programs/vi3d/parameters';
import { prepareGridding } from '../../programs/vi3d/vi3d';
import { quietContext } from './computation';
import { partOf } from './lattice';
import type { Curve, ParameterValues, PickEdits, PicksJob, Raster } from './protocol';

export interface GriddingRequest {
  edits: PickEdits;
  parameters: ParameterValues;
  /** The function through which the section runs; the worst, if none is given. */
  chosen?: number;
  along: 'inline' | 'crossline';
  /** The slice's time or depth. */
  level?: number;
}

export interface GriddedPicks {
  description: Description;
  grid: CellGrid;
  /** With those that vi3d worked out. */
  parameters: Record<string, unknown>;
  warnings: string[];
  notes: string[];
  /** For each of the input's functions. One that is off, or alone, has no misfit. */
  controls: { li: number; di: number; misfit?: Misfit }[];
  chosen: number;
  /** What the other functions give at the chosen one. */
  prediction?: Raster;
  level: number;
  slice: Raster;
  /** The number of the section's line. */
  line: number;
  section: Raster;
}

/** The most cells each way in the slice, and the most columns and rows in the section. */
const SLICE_CELLS = 240;
const SECTION = { columns: 500, rows: 1200 };

/** The input's functions, and then those that were added. */
export function withAdded(picks: Picks, edits: PickEdits): Picks {
  const added = Object.values(edits).flatMap(({ place, times, velocities }) =>
    place ? { ...place, times, velocities } : [],
  );
  return added.length > 0 ? { ...picks, functions: [...picks.functions, ...added] } : picks;
}

/** A pick that has been moved loses its quality. `picks` include the added functions. */
export function editedFunction({ functions }: Picks, edits: PickEdits, nth: number): VelocityFunction {
  const was = functions[nth];
  if (!edits[nth]) return was;
  const { times, velocities } = edits[nth];
  const qualityOf = (time: number, pick: number): number => {
    const old = was.times.indexOf(time);
    return was.velocities[old] === velocities[pick] ? (was.qualities?.[old] ?? NaN) : NaN;
  };
  return { ...was, times, velocities, ...(was.qualities && { qualities: times.map(qualityOf) }) };
}

/** With one function changed. One that is as the input has it is no edit. */
export function withEdit(input: Picks, edits: PickEdits, nth: number, to: Curve, off = edits[nth]?.off): PickEdits {
  const { times, velocities } = to;
  const was = input.functions.at(nth);
  const all = { ...edits, [nth]: defined({ times, velocities, off: off || undefined, place: edits[nth]?.place }) };
  if (!off && was && String([times, velocities]) === String([was.times, was.velocities])) delete all[nth];
  return all;
}

/** The picks as they are saved, without the functions that are off. */
export function editedPicks(input: Picks, edits: PickEdits): Picks {
  const picks = withAdded(input, edits);
  const functions = picks.functions.flatMap((_, nth) => (edits[nth]?.off ? [] : editedFunction(picks, edits, nth)));
  return { ...picks, functions };
}

export const misfitSize = (misfit: Misfit | undefined): number =>
  misfit ? Math.abs(misfit.picked - misfit.predicted) : -1;

interface Fitted {
  key: string;
  job: GriddingJob;
  gridder: Gridder;
  /** Each function's place among the controls, or −1. */
  ranks: number[];
  facts: Pick<GriddedPicks, 'description' | 'grid' | 'parameters' | 'warnings' | 'notes' | 'controls'>;
}

const nearestLine = (lines: LineRange, number: number): number =>
  indexAt(lines, clamp(Math.round((number - lines.first) / lines.step), 0, lines.count - 1));

export class PickGridder {
  /** Moving the slice or choosing another function needs no new fit. */
  #fitted?: Fitted;

  constructor(
    private readonly input: Pick<PicksJob, 'name' | 'picks' | 'flags'>,
    private readonly registry: Registry,
  ) {}

  /** Runs `work` on what vi3d makes of these picks and parameters. */
  prepare<Result>(
    { edits, parameters }: Pick<GriddingRequest, 'edits' | 'parameters'>,
    work: (job: GriddingJob, description: Description, context: Context) => Result,
  ): Promise<Result> {
    const { name, picks, flags } = this.input;
    const context = quietContext('vi3d', VI3D_PARAMETERS, parameters, this.registry, flags);
    return context.attend(async () => {
      const given = checkValues(VI3D_PARAMETERS, parameters);
      const found = { name, picks: structuredClone(editedPicks(picks, edits)) };
      const { input, job } = await prepareGridding(found, given, context);
      return work(job, input.description, context);
    });
  }

  async grid(request: GriddingRequest): Promise<GriddedPicks> {
    const key = JSON.stringify([request.edits, request.parameters]);
    const fitted = this.#fitted?.key === key ? this.#fitted : await this.#fit(request, key);
    this.#fitted = fitted;
    const { job, gridder, ranks, facts } = fitted;
    const { grid, controls, description } = facts;
    const sizes = controls.map(({ misfit }) => misfitSize(misfit));
    const chosen = request.chosen ?? sizes.reduce((worst, size, nth) => (size > sizes[worst] ? nth : worst), 0);
    const { li, di } = controls[chosen];
    const samples = { first: description.axis.start, step: description.axis.step ?? 1, count: description.axis.count };
    const alone = ranks[chosen] >= 0 && job.controls.li.length < 2;
    const others = alone ? undefined : gridder.at(li, di, ranks[chosen] < 0 ? undefined : ranks[chosen]).samples;
    const one = { first: 0, step: 1, count: 1 };
    const prediction = others && { across: one, down: samples, values: others.slice(0, samples.count) };

    const inline = request.along === 'inline' || grid.li.count === 1;
    const line = inline ? nearestLine(grid.li, li) : nearestLine(grid.di, di);
    const across = partOf(inline ? grid.di : grid.li, SECTION.columns);
    const down = partOf(samples, SECTION.rows);
    const every = Math.round(down.step / samples.step);
    const values = new Float32Array(across.count * down.count);
    for (let column = 0; column < across.count; column++) {
      const number = indexAt(across, column);
      const trace = (inline ? gridder.at(line, number) : gridder.at(number, line)).samples;
      for (let row = 0; row < down.count; row++) values[column * down.count + row] = trace[row * every];
    }
    const level = nearestLine(samples, request.level ?? controls[chosen].misfit?.time ?? 0);
    const slice = sliceAt(job, Math.round((level - samples.first) / samples.step));
    return { ...facts, chosen, prediction, level, slice, line, section: { across, down, values } };
  }

  #fit(request: GriddingRequest, key: string): Promise<Fitted> {
    const { functions, unnumbered, twoDimensional } = withAdded(this.input.picks, request.edits);
    return this.prepare(request, (prepared, description, { report }) => {
      const job = { ...prepared, method: tunedMethod(prepared) };
      const { grid } = job;
      const { li, di } = job.controls;
      const gridder = new Gridder(job);
      let used = 0;
      const ranks = functions.map((_, nth) => (request.edits[nth]?.off ? -1 : used++));
      const controls = functions.map((picked, nth) => {
        const rank = ranks[nth];
        if (rank >= 0) {
          const misfit = used > 1 ? misfitAt(gridder, rank, description.axis.step ?? 1) : undefined;
          return { li: li[rank], di: di[rank], misfit };
        }
        if (!unnumbered || !grid.world) return { li: twoDimensional ? li[0] : picked.li, di: picked.di };
        const [line, column] = toLines(grid.world, picked.x ?? 0, picked.y ?? 0);
        return { li: line, di: column };
      });
      const { parameters, warnings, notes } = report;
      return { key, job, gridder, ranks, facts: { description, grid, parameters, warnings, notes, controls } };
    });
  }
}

function sliceAt(job: GriddingJob, sample: number): Raster {
  const { grid, values } = sliceOf({ ...job, places: undefined }, sample, SLICE_CELLS);
  const { li: down, di: across } = grid;
  const turned = values.map((_, at) => values[(at % down.count) * across.count + Math.floor(at / down.count)]);
  return { across, down, values: turned };
}
