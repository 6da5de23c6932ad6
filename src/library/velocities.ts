// The `velocity` of a call: a number, picks as objects, arrays, layers, or a file's text or bytes.
import { UsageError } from '../core/errors';
import { readVelocities, Velocities, type VelocityInput, type VelocityParameters } from '../services/velocities';
import { arraySource } from './arrays';
import { isBytesOrText, type Call, type TextInput, type TraceInput } from './call';
import { mapsFrom, type NamedMaps } from './layers';
import { isPickObjects, picksFrom, type PickObjects } from './picks';

/** A table of layers, with the maps that it names. */
interface LayerSource {
  layers: TextInput;
  maps?: NamedMaps;
}

const isLayerSource = (velocity: unknown): velocity is LayerSource => (velocity as LayerSource)?.layers !== undefined;

export type VelocitySource = number | LayerSource | PickObjects | TextInput | TraceInput;

function inputOf(
  velocity: VelocitySource | undefined,
  run: Call<VelocityParameters>,
): VelocityInput | Promise<VelocityInput> {
  if (typeof velocity === 'number') return velocity;
  if (isLayerSource(velocity))
    return readVelocities(run.source('layers', velocity.layers), run.given, run, mapsFrom(velocity.maps, run));
  if (isPickObjects(velocity)) return picksFrom('velocity', velocity);
  if (isBytesOrText(velocity)) return readVelocities(run.source('velocity', velocity), run.given, run);
  if (!velocity)
    throw new UsageError('@{velocity} is required', { hint: 'Give a number, picks, arrays, or the bytes of a file.' });
  const { source, codec } = arraySource('velocity', velocity);
  return run.readSecondTraces(source, codec);
}

export const velocitiesFrom = async (
  velocity: VelocitySource | undefined,
  run: Call<VelocityParameters>,
): Promise<Velocities> => Velocities.open(await inputOf(velocity, run), run.given, run);
