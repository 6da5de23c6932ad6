// Which words the output's format has room for, and how finely it can hold positions and depths.
import type { Layout, WordPlace } from '../../core/codec';
import { plainPlace } from '../../core/fields';
import type { TraceWord } from '../../core/words';
import type { MarineLine } from '../../geophysics/marine/line';
import type { WordChoice } from '../../geophysics/marine/shot-words';
import type { Shot } from '../../geophysics/marine/track';
import type { Maip2Parameters } from './settings';

export function fieldNamed({ fields, order }: Layout, name: string): WordPlace | undefined {
  const field = fields.find((each) => each.name === name);
  return field && plainPlace(field, order);
}

/** All the kept shots where they are listed, and otherwise those that stand for the rest. */
export function tellingShots({ track }: MarineLine, inputRecords: number = 2): Shot[] {
  const kept = track.keptOf(inputRecords);
  const nths = track.steady ? [0, Math.min(1, kept - 1), kept - 1] : Array.from({ length: kept }, (_, nth) => nth);
  return nths.map((nth) => track.shot(nth));
}

/** No coordinate on the map is larger. */
export function mapExtent(line: MarineLine): number {
  const { map, keptRecords } = line.given;
  if (!map) return 0;
  return tellingShots(line, keptRecords).reduce((most, { fix, place }) => {
    const { x, y } = fix ?? map.pointAt(place);
    return Math.max(most, Math.abs(x) + map.reach, Math.abs(y) + map.reach);
  }, 0);
}

export function wordChoice(given: Maip2Parameters, line: MarineLine, layout: Layout): WordChoice {
  const stores = (word: TraceWord): boolean => Boolean(layout.places.get(word)?.fields.length);
  const fractions = fieldNamed(layout, 'scalco') !== undefined;
  const extent = mapExtent(line);
  return {
    // Where RecNum has no field of its own, the permanent numbers are the only field numbers.
    renumber: given.renumber || (stores('RecNum') && !given.savePermanent),
    coordinates: given.coords,
    mapScale: (fractions && [100, 10].find((scale) => extent * scale < 2e9)) || 1,
    depthScale: fractions ? 100 : 1,
    binCentres: stores('CDPBCX') && stores('CDPBCY'),
  };
}
