// Fills the drawn model by mxcvel's own steps, from the very text that is saved.
import { Deck } from '../../core/deck';
import type { Registry } from '../../core/registry';
import type { ModelGeoJson } from '../../formats/models/geojson-write';
import { VelocityField } from '../../geophysics/models/field';
import { UNCOVERED } from '../../geophysics/models/scan';
import { ownersOn } from '../../plot/regions';
import { reportFindings } from '../../programs/mxcvel/findings';
import { MXCVEL_PARAMETERS, readModel, type ModelInputs } from '../../programs/mxcvel/inputs';
import { quietContext } from './computation';
import { modelText } from './faults';
import { partOf } from './lattice';
import type { FlagNames, Raster } from './protocol';

export interface FilledModel {
  field: Raster;
  /** 1 where no layer or polygon covers a sample of `field`. */
  gaps: Uint8Array;
  /** Of the whole grid. */
  gapSamples: number;
  /** Beyond the model's borders, whose values are held from its edge. */
  heldSamples: number;
  borders: ModelInputs['borders'];
  warnings: string[];
}

/** The most columns, and the most rows, in the picture. */
const SHOWN = 1600;

function heldSamplesOf({ grid: { startX, nx, dx, startZ, nz, dz }, borders }: ModelInputs): number {
  const within = (start: number, count: number, step: number, from: number, to: number): number =>
    Math.max(
      0,
      Math.min(count - 1, Math.floor((to - start) / step + 1e-6)) -
        Math.max(0, Math.ceil((from - start) / step - 1e-6)) +
        1,
    );
  return (
    nx * nz - within(startX, nx, dx, borders.left, borders.right) * within(startZ, nz, dz, borders.top, borders.bottom)
  );
}

export function fillDrawnModel(model: ModelGeoJson, flags: FlagNames, registry: Registry): Promise<FilledModel> {
  const context = quietContext('mxcvel', MXCVEL_PARAMETERS, {}, registry, flags);
  return context.attend(async () => {
    const inputs = readModel(undefined, new Deck('the model', modelText(model)), false, context);
    const { startX, nx, dx, startZ, nz, dz } = inputs.grid;
    const across = partOf({ first: startX, step: dx, count: nx }, SHOWN);
    const down = partOf({ first: startZ, step: dz, count: nz }, SHOWN);
    const everyTrace = Math.round(across.step / dx);
    const everySample = Math.round(down.step / dz);
    const field = new VelocityField(inputs);
    const trace = new Float32Array(nz);
    const values = new Float32Array(across.count * down.count);
    // Every trace is filled, so that a gap between two that are shown is still reported.
    for (let index = 0, at = 0; index < nx; index++) {
      field.trace(index, trace);
      if (index % everyTrace === 0) for (let row = 0; row < down.count; row++) values[at++] = trace[row * everySample];
    }
    reportFindings(context, field, inputs);
    inputs.regions.forEach(({ name, number }, nth) => {
      if (field.regionSamples[nth] === 0)
        context.warn(
          `${name ?? `region ${number}`} fills no sample; it is hidden by other shapes, or lies off the grid`,
        );
    });
    const shown = { startX, startZ, nx: across.count, dx: across.step, nz: down.count, dz: down.step };
    const outlines = inputs.regions.map(({ outline }) => outline);
    const gaps = Uint8Array.from(ownersOn(shown, outlines, inputs.borders, true), (owner) =>
      Number(owner === UNCOVERED),
    );
    return {
      field: { across, down, values },
      gaps,
      gapSamples: field.gaps.samples,
      heldSamples: heldSamplesOf(inputs),
      borders: inputs.borders,
      warnings: context.report.warnings,
    };
  });
}
