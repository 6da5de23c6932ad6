// The maps of a table of layers, which are handed in by the names that the table gives them.
import type { Surface } from '../core/surface';
import type { MapFinder } from '../services/layers/model';
import { isBytesOrText, type Call, type TextInput } from './call';
import { surfaceFrom } from './surfaces';

/** Each is a surface, or a file's text or bytes. */
export type NamedMaps = Readonly<Record<string, Surface | TextInput>>;

export const mapsFrom =
  (maps: NamedMaps | undefined, run: Call<unknown>): MapFinder =>
  async (name) => {
    if (!maps || !Object.hasOwn(maps, name)) return undefined;
    return isBytesOrText(maps[name]) ? run.source(name, maps[name]) : surfaceFrom(name, maps[name], run);
  };
