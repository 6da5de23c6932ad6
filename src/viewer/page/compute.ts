// The page's second thread, so that a drag stays smooth while the field is worked out again.
import { plugins } from '#plugins';
import { Registry } from '../../core/registry';
import type { ModelGeoJson } from '../../formats/models/geojson-write';
import { explain } from '../shared/computation';
import { fillDrawnModel } from '../shared/filling';
import { PickGridder, type GriddingRequest } from '../shared/gridding';
import type { FlagNames, PicksJob } from '../shared/protocol';

/** The picks come once, with the first order. */
export type Order = { model: ModelGeoJson; flags: FlagNames } | { gridding: GriddingRequest; job?: PicksJob };

const registry = new Registry();
for (const plugin of plugins()) plugin(registry);
let gridder: PickGridder | undefined;

async function carryOut(order: Order): Promise<unknown> {
  if ('model' in order) return fillDrawnModel(order.model, order.flags, registry);
  if (order.job) gridder = new PickGridder(order.job, registry);
  return gridder?.grid(order.gridding);
}

addEventListener('message', ({ data }: MessageEvent<Order>) => {
  carryOut(data).then(
    (result) => postMessage({ result }),
    (error) => postMessage({ fault: explain(error) }),
  );
});
