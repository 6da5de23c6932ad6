// A cube with a trace at each node of a model's first surface.
import type { Description } from '../../core/axis';
import type { Context } from '../../core/context';
import { UsageError } from '../../core/errors';
import {
  cellCount,
  indexAt,
  lastIndex,
  noPlace,
  placeOfCell,
  placesOver,
  toWorld,
  type BinGrid,
  type Footprint,
  type Place,
} from '../../core/grid';
import { defined, round } from '../../core/numbers';
import type { Surface } from '../../core/surface';
import { DEAD, type TraceWord } from '../../core/words';
import { GRID_LIMITS } from '../../geophysics/models/model';
import { allocateSamples, release } from '../../kernels/wasm';
import { isMap, surfacesOf, type LayerModel } from '../../services/layers/model';
import { shareOf } from '../../streams/shards';
import type { Destination, OutputRequest } from '../../streams/trace-context';

/** Lines each way, of the places that stand for the grid. */
const PROBES = 32;

export class SurfaceCube {
  readonly footprint: Footprint;
  readonly #surface: Surface;
  readonly #place: Place = noPlace();

  constructor({ name: where, rows }: LayerModel) {
    const first = [
      ...surfacesOf(rows),
      ...rows.flatMap(({ velocity, dvdz, z0 }) => [velocity, dvdz, z0].filter(isMap)),
    ].at(0);
    const hint = 'Give a cube or a line as @{like}.';
    if (!first) throw new UsageError('it names no map, so it has no grid of its own', { where, hint });
    const { name, surface } = first;
    const { grid, unnumbered, groundUnit } = surface;
    if (groundUnit === 'degrees')
      throw new UsageError('its grid is in degrees, which make no cube', { where: name, hint });
    this.#surface = surface;
    this.footprint = {
      name,
      groundUnit,
      crs: grid.crs,
      numbering: unnumbered ? 'none' : this.#isLine ? 'cdps' : 'lines',
      places: placesOver(grid, PROBES).map((place) => this.#onMaps(place)),
    };
  }

  /** `fill` is told the trace's place and its own line numbers. Saying false makes the trace dead. */
  async write(
    destination: Destination,
    description: Description,
    context: Context,
    fill: (place: Place, into: Float32Array, numbers: Place) => boolean,
  ): Promise<void> {
    const { grid } = this.#surface;
    const { count } = description.axis;
    if (cellCount(grid) * count > GRID_LIMITS.cells)
      throw new UsageError(
        `a grid of ${grid.li.count} × ${grid.di.count} × ${count} samples is too large; the limit is ${GRID_LIMITS.cells.toExponential()} in all`,
        { hint: 'Give a greater @{dz}, or a coarser cube as @{like}.' },
      );
    const parts = destination.settings().codec.wholeCoordinates ? 1 : 100;
    const rounded = (coordinate: number): number => round(parts * coordinate) / parts;
    const coordinates = this.footprint.places.flatMap(({ x, y }) => (Number.isNaN(x) ? [] : [rounded(x), rounded(y)]));
    const share = this.#share(count, context);
    const sets: TraceWord[] = ['RecNum', 'TrcNum', 'DphInd'];
    if (!this.#isLine) sets.push('LinInd');
    if (coordinates.length > 0) sets.push('CDPBCX', 'CDPBCY');
    const output = await destination.traces({
      ...description,
      ...share,
      crs: grid.crs,
      content: 'new',
      geometry: this.#isLine ? 'line' : 'cube',
      scaled: coordinates.length > 0 ? { coordinates } : undefined,
      recordsChanged: true,
      sets,
    });
    const words = ['RecNum', 'TrcNum', 'DphInd', 'LinInd', 'CDPBCX', 'CDPBCY', 'StaCor'] as const;
    const [record, number, di, li, x, y, mark] = words.map((word) => output.word(word));
    const values = allocateSamples(count);
    for (let cell = share.firstTrace, end = cell + share.expectedTraces; cell < end;) {
      const batch = await output.blank(Math.min(output.capacity, end - cell));
      for (let i = 0; i < batch.count; i++, cell++) {
        const place = this.#placeOf(cell);
        if (!fill(this.#onMaps(place), values, place)) {
          values.fill(0);
          mark(batch, i, DEAD);
        }
        output.setSamples(batch, i, values);
        record(batch, i, place.li);
        number(batch, i, place.di);
        di(batch, i, place.di);
        if (!this.#isLine) li(batch, i, place.li);
        if (Number.isNaN(place.x)) continue;
        x(batch, i, rounded(place.x));
        y(batch, i, rounded(place.y));
      }
      await output.write(batch);
    }
    release(values);
    await output.close();
    context.report.counts.traces = output.count;
  }

  /** Its first and last in-line. */
  get lines(): number[] {
    const { li } = this.#surface.grid;
    return [li.first, lastIndex(li)];
  }

  get #isLine(): boolean {
    const { li } = this.#surface.grid;
    return li.count === 1 && li.first === 1;
  }

  /** As `placeOfCell`, but without its garbage. Valid until the next. */
  #placeOf(cell: number): Place {
    const { grid } = this.#surface;
    const { li, di, world } = grid;
    if (!world) return placeOfCell(grid, cell);
    const place = this.#place;
    place.li = indexAt(li, Math.floor(cell / di.count));
    place.di = indexAt(di, cell % di.count);
    const ground = toWorld(world, place.li, place.di);
    place.x = ground[0];
    place.y = ground[1];
    return place;
  }

  /** A mapping package's rows and columns are no other map's line numbers. */
  #onMaps(place: Place): Place {
    return this.#surface.unnumbered ? { li: NaN, di: NaN, x: place.x, y: place.y } : place;
  }

  /** Whole lines, or some traces of the only one. Every shard's header has the whole grid's ranges, as their join must. */
  #share(
    sampleCount: number,
    { shard }: Context,
  ): Pick<OutputRequest, 'header' | 'join' | 'grid'> & Record<'firstTrace' | 'expectedTraces', number> {
    const { grid } = this.#surface;
    const { li, di, path, cellX, cellY } = grid;
    const oneLine = li.count === 1;
    const [key, perShare] = oneLine ? (['di', 1] as const) : (['li', di.count] as const);
    const { first, end } = shareOf(shard, grid[key].count, oneLine ? 'traces' : 'lines');
    const part: BinGrid = {
      ...grid,
      [key]: { ...grid[key], first: indexAt(grid[key], first), count: end - first },
      path: path && { x: path.x.subarray(first, end), y: path.y.subarray(first, end) },
    };
    const ranges = { MnLnIn: li.first, MxLnIn: lastIndex(li), MnDpIn: di.first, MxDpIn: lastIndex(di) };
    const words = defined({ ...ranges, ILClIn: cellX, CLClIn: cellY });
    const counts = { tracesPerRecord: part.di.count, recordCount: part.li.count };
    return {
      grid: defined(part),
      join: oneLine ? 'traces' : 'records',
      firstTrace: first * perShare,
      expectedTraces: (end - first) * perShare,
      header: { sampleCount, interval: 0, start: 0, words, history: [], ...counts },
    };
  }
}
