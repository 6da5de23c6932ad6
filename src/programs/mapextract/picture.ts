// --plot: the map, gathered from the depths on their way to any kind of output.
import { plural, shortestFloat32 } from '../../core/numbers';
import { titleOf, verticalLabel } from '../../plot/labels';
import { surfacePage } from '../../plot/map';
import type { Page } from '../../plot/page';
import { TracePlan } from '../../plot/plan-view';
import { formatNumber } from '../../plot/svg';
import { Survey } from '../../services/survey';
import type { Batch } from '../../streams/batch';
import type { TraceReader } from '../../streams/reader';
import type { HorizonRequest } from './request';

export class MapPicture {
  #cells: TracePlan;

  constructor(
    private readonly input: TraceReader,
    private readonly request: HorizonRequest,
  ) {
    this.#cells = new TracePlan(new Survey(input, { tied: request.tied }));
  }

  /** A ragged input is searched a second time, so its map starts afresh. */
  restart(): void {
    this.#cells = new TracePlan(new Survey(this.input, { tied: this.request.tied }));
  }

  add(batch: Batch, depths: Float32Array): void {
    for (let i = 0; i < batch.count; i++) this.#cells.add(batch, i, depths[i]);
  }

  page({ hits, traces }: Readonly<Record<string, number>>): Page {
    const { property, search, along, meaning } = this.request;
    const { range, thinned } = this.#cells.plan;
    const page = surfacePage({
      ...this.#cells.ground(),
      range,
      quantity: meaning.attribute ?? verticalLabel(this.request.domain, this.input.lengthUnit),
      attribute: along !== undefined,
    });
    const what = along
      ? `along ${along.name.replace(/^.*[/\\]/, '')}`
      : `map of the value ${formatNumber(shortestFloat32(search.value), 9)}`;
    const window = along?.window === undefined ? 'a value' : `the ${along.rms ? 'RMS' : 'mean'} over ${along.window}`;
    const found = along
      ? `${window}${along.shift ? `, shifted by ${along.shift},` : ''}`
      : `${search.reverse ? 'last' : 'first'} match (${property.name})`;
    return {
      ...page,
      title: titleOf(this.input.name, what),
      facts: [`${found} in ${hits} of ${plural(traces, 'trace')}`, ...page.facts, thinned && 'thinned to fit'],
    };
  }
}
