// --plot: the map, gathered from the depths on their way to any kind of output.
import { plural, shortestFloat32 } from '../../core/numbers';
import { titleOf, verticalLabel } from '../../plot/labels';
import { surfacePage } from '../../plot/map';
import type { Page } from '../../plot/page';
import { TracePlan } from '../../plot/plan-view';
import { formatNumber } from '../../plot/svg';
import type { Batch } from '../../streams/batch';
import type { TraceReader } from '../../streams/reader';
import type { HorizonRequest } from './request';

export class MapPicture {
  #cells: TracePlan;

  constructor(
    private readonly input: TraceReader,
    private readonly request: HorizonRequest,
  ) {
    this.#cells = new TracePlan(input);
  }

  /** A ragged input is searched a second time, so its map starts afresh. */
  restart(): void {
    this.#cells = new TracePlan(this.input);
  }

  add(batch: Batch, depths: Float32Array): void {
    for (let i = 0; i < batch.count; i++) this.#cells.add(batch, i, depths[i]);
  }

  page({ hits, traces }: Readonly<Record<string, number>>): Page {
    const { property, search } = this.request;
    const { range, thinned } = this.#cells.plan;
    const page = surfacePage({
      ...this.#cells.ground(),
      range,
      quantity: verticalLabel(this.request.domain, this.input.lengthUnit),
    });
    return {
      ...page,
      title: titleOf(this.input.name, `map of the value ${formatNumber(shortestFloat32(search.value), 9)}`),
      facts: [
        `${search.reverse ? 'last' : 'first'} match (${property.name}) in ${hits} of ${plural(traces, 'trace')}`,
        ...page.facts,
        thinned && 'thinned to fit',
      ],
    };
  }
}
