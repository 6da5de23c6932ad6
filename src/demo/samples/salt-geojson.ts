// The salt model again, as a drawing: a line at the top of each layer, and the salt as a polygon over them.
import { Deck } from '../../core/deck';
import { silentHost } from '../../core/host';
import { mxcParser } from '../../formats/cards/model/mxc';
import { velocityCardParser } from '../../formats/cards/model/velocity-cards';
import { geoJsonOf, geoJsonText } from '../../formats/models/geojson-write';
import { layersBetween, withBorders } from '../../geophysics/models/layers';
import type { Gradient, Model, ModelGrid } from '../../geophysics/models/model';

const NAMES = ['Water', 'Pleistocene', 'Pliocene', 'Miocene', 'Oligocene', 'Eocene', 'Cretaceous', 'Salt'];

export function saltGeoJson(mxc: string, cardText: string): string {
  const model = mxcParser.parse(new Deck('salt.mxc', mxc), { messages: silentHost }) as Model;
  const cards = velocityCardParser.parse(new Deck('salt.cards', cardText), undefined);
  const bounds = withBorders(model.horizons, model.borders);
  const outlines = [...layersBetween(bounds), ...model.regions.slice(-1)];
  const regions = cards.velocities.map(({ region, velocity }) => ({
    number: region,
    velocity: velocity as Gradient,
    outline: outlines[region - 1],
  }));
  const sampling = { grid: cards.grid as ModelGrid, maxVelocity: Infinity, borders: model.borders };
  return geoJsonText(
    geoJsonOf({ ...sampling, model, regions, outlines, bounds, openBase: true, names: NAMES, lengthUnit: 'm' }),
  );
}
