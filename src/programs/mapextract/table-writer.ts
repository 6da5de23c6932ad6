// The map as CSV, a row a cell, for interpretation packages.
import type { Context } from '../../core/context';
import { dropFloatNoise, shortestFloat32 } from '../../core/numbers';
import { csvLine } from '../../core/text';
import type { Batch } from '../../streams/batch';
import { withEqualRecords } from '../../streams/equal-records';
import type { TraceReader } from '../../streams/reader';
import type { Sink } from '../../streams/sink';
import { TextOutput } from '../../streams/text';
import type { Destination } from '../../streams/trace-context';
import { valueSign, type HorizonRequest } from './request';
import { HorizonSearch, type DepthCollector } from './search';

class MapTable implements DepthCollector {
  readonly #text: TextOutput;
  #rows: number = 0;
  #located: boolean = false;

  /** Without a mask, cells that have no depth get no row. */
  constructor(
    private readonly sink: Sink,
    private readonly input: TraceReader,
    private readonly request: HorizonRequest,
    private readonly context: Context,
    private readonly mask: number | undefined,
  ) {
    this.#text = new TextOutput(sink);
    this.#text.add(csvLine(['inline', 'crossline', 'x', 'y', 'z', ...(request.along ? ['value'] : [])]));
  }

  async add(batch: Batch, depths: Float32Array, levels?: Float32Array): Promise<boolean> {
    const { survey, inline, sign } = this.request;
    for (let i = 0; i < batch.count; i++) {
      const value = this.#written(valueSign(this.request) * depths[i]);
      if (value === undefined) continue;
      const z = levels ? `${this.#written(sign * levels[i])},${value}` : value;
      const x = survey.x(batch, i);
      const y = survey.y(batch, i);
      // A hole has no coordinates, and (0, 0) would put it far outside the survey.
      const place = survey.live(batch, i) || x !== 0 || y !== 0 ? `${dropFloatNoise(x)},${dropFloatNoise(y)}` : ',';
      this.#text.add(`${inline(batch, i)},${survey.di(batch, i)},${place},${z}\n`);
      this.#rows++;
      this.#located ||= x !== 0 || y !== 0;
    }
    await this.#text.drain();
    return true;
  }

  #written(value: number): number | undefined {
    return Number.isNaN(value) ? this.mask : shortestFloat32(value);
  }

  async close(): Promise<void> {
    await this.#text.flush();
    if (this.#rows > 0 && !this.#located)
      this.context.warn(`${this.input.name} has no coordinates, so x and y are 0; @{tie} gives it some`);
    this.context.report.results.table = { name: this.sink.name, rows: this.#rows };
  }
}

export async function writeMapTable(
  cube: TraceReader,
  request: HorizonRequest,
  destination: Destination,
  mask: number | undefined,
  context: Context,
): Promise<HorizonSearch> {
  const sink = await destination.open('text');
  // A table of hits alone has no holes to fill, so it streams from any pipe.
  const input = mask === undefined ? cube : await withEqualRecords(cube);
  const table = new MapTable(sink, input, request, context, mask);
  const surface = new HorizonSearch(input, request);
  await surface.search(table);
  await table.close();
  return surface;
}
