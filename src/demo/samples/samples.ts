// The samples are made by code, so that any install can write them.
import { picksDeck } from './picks';
import { saltCards, saltModel } from './salt';
import { distanceCards, shotsFile, waterCards } from './shots';

export interface Sample {
  name: string;
  what: string;
  make(): Buffer | string;
}

export const SAMPLES: readonly Sample[] = [
  { name: 'shots.sgy', what: 'raw marine shots, with no geometry', make: shotsFile },
  { name: 'dstn.cards', what: 'their source-to-receiver distances', make: distanceCards },
  { name: 'watr.cards', what: 'water depths along the line', make: waterCards },
  { name: 'picks.tdfn', what: 'stacking velocities, picked here and there in a 3D survey', make: picksDeck },
  { name: 'salt.mxc', what: 'the outlines of a salt dome and the sediments around it', make: saltModel },
  { name: 'salt.cards', what: 'their velocities, and a grid', make: saltCards },
];
