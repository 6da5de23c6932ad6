import type { Registry } from '../../core/registry';
import { charismaFormat } from './charisma';
import { geojsonFormat } from './geojson';
import { geotiffFormat } from './geotiff';
import { irapBinaryFormat, irapTextFormat } from './irap';
import { pointTableFormat } from './point-table';
import { xyzFormat } from './xyz';
import { zmapFormat } from './zmap';

export default function surfaceFormats(registry: Registry): void {
  const grids = [geotiffFormat, zmapFormat, irapTextFormat, irapBinaryFormat];
  for (const format of [...grids, charismaFormat, xyzFormat, pointTableFormat, geojsonFormat])
    registry.add('surface', format);
}
