// The list of a model's shapes, and the fields of the chosen one and of the grid.
import type { VNode } from 'preact';
import { defined } from '../../../core/numbers';
import type { ModelFeature, ModelGeoJson } from '../../../formats/models/geojson-write';
import { nameOf } from '../../shared/faults';
import { Menu, NumberField, Panel, TextBox } from '../controls';
import { isHorizon, pathsOf, withCornerAt, type Corner } from './shapes';

interface ListProps {
  features: ModelFeature[];
  chosen: number;
  onChoose(nth: number): void;
}

export function ShapeList({ features, chosen, onChoose }: ListProps): VNode {
  if (features.length === 0) return <p class="empty">There are no shapes yet.</p>;
  return (
    <div class="scroll" tabIndex={0}>
      <table aria-label="Shapes">
        <tbody>
          {features.map((feature, nth) => {
            const { velocity, dvdx, dvdz } = feature.properties;
            return (
              <tr key={nth} aria-selected={nth === chosen} onClick={() => onChoose(nth)}>
                <td class="word name">{nameOf(feature, nth)}</td>
                <td class="word muted">{isHorizon(feature) ? 'horizon' : 'polygon'}</td>
                <td>
                  {velocity === undefined ? 'none' : Math.round(velocity * 100) / 100}
                  {dvdx || dvdz ? ' + gradient' : ''}
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
    </div>
  );
}

interface ShapeProps {
  feature: ModelFeature;
  corner?: Corner;
  tools: VNode;
  onChange(to: ModelFeature): string | undefined;
}

const GRADIENT = [
  ['dvdz', 'dv/dz'],
  ['z0', 'from z'],
  ['dvdx', 'dv/dx'],
  ['x0', 'from x'],
] as const;

export function ShapeForm({ feature, corner, tools, onChange }: ShapeProps): VNode {
  const { properties } = feature;
  const set = (to: ModelFeature['properties']): string | undefined =>
    onChange({ ...feature, properties: defined({ ...properties, ...to }) });
  const point = corner && pathsOf(feature)[corner.path][corner.point];
  return (
    <Panel title={isHorizon(feature) ? 'Horizon' : 'Polygon'} class="fixed" tools={tools}>
      <div class="form">
        <label class="field wide">
          <span>Name</span>
          <TextBox name="Name" value={properties.name ?? ''} onChange={(name) => set({ name: name || undefined })} />
        </label>
        <div class="wide">
          <NumberField
            name={isHorizon(feature) ? 'Velocity below it' : 'Velocity inside it'}
            value={properties.velocity}
            placeholder="none"
            onChange={(velocity) => set({ velocity })}
            onClear={() => set({ velocity: undefined })}
          />
        </div>
        {GRADIENT.map(([key, name]) => (
          <NumberField
            {...{ key, name }}
            value={properties[key]}
            placeholder="0"
            disabled={properties.velocity === undefined}
            onChange={(value) => set({ [key]: value })}
            onClear={() => set({ [key]: undefined })}
          />
        ))}
        {['Point x', 'Point z'].map((name, axis) => (
          <NumberField
            key={name}
            name={name}
            value={point?.[axis]}
            disabled={!point}
            onChange={(value) => point && onChange(withCornerAt(feature, corner, point.with(axis, value)))}
          />
        ))}
      </div>
    </Panel>
  );
}

const GRID = ['startx', 'startz', 'nx', 'nz', 'dx', 'dz'] as const;
const UNITS = [
  ['', 'none'],
  ['m', 'm'],
  ['ft', 'ft'],
] as const;

export function GridForm({
  model,
  onChange,
}: {
  model: ModelGeoJson;
  onChange(to: ModelGeoJson): string | undefined;
}): VNode {
  const set = (key: (typeof GRID)[number] | 'vmax', value: number | undefined): string | void => {
    if (key.startsWith('n') && !(Number.isInteger(value) && Number(value) > 0))
      return 'A count is a whole number above 0.';
    if (key.startsWith('d') && !(Number(value) > 0)) return 'A spacing is above 0.';
    return onChange({ ...model, grid: defined({ ...model.grid, [key]: value }) });
  };
  return (
    <Panel title="Grid" class="fixed">
      <div class="form">
        {GRID.map((key) => (
          <NumberField key={key} name={key} value={model.grid?.[key]} onChange={(value) => set(key, value)} />
        ))}
        <NumberField
          name="vmax"
          value={model.grid?.vmax}
          placeholder="none"
          onChange={(value) => set('vmax', value)}
          onClear={() => set('vmax', undefined)}
        />
        <Menu
          name="Unit"
          value={model.units ?? ''}
          choices={UNITS}
          onChange={(unit) => onChange({ ...model, units: unit || undefined })}
        />
      </div>
    </Panel>
  );
}
