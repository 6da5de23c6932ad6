import type { Registry } from '../../core/registry';
import { geoJsonModelParser } from './geojson';
import { unif2Parser } from './unif2';

export default function drawnModels(registry: Registry): void {
  registry.add('parser', geoJsonModelParser);
  registry.add('parser', unif2Parser);
}
