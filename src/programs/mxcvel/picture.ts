// --plot: the field as it was written, with its regions and its gaps.
import { plural } from '../../core/numbers';
import type { VelocityField } from '../../geophysics/models/field';
import { UNCOVERED } from '../../geophysics/models/scan';
import { titleOf } from '../../plot/labels';
import { drawMask } from '../../plot/marks';
import type { Page } from '../../plot/page';
import type { Frame } from '../../plot/panel';
import { drawGapRings, drawRegions, OUTLINE, ownersOn } from '../../plot/regions';
import { axisAlong, Section, type Sheet } from '../../plot/sheet';
import { styleOf } from '../../plot/style';
import { ALERT, formatNumber, withUnit } from '../../plot/svg';
import type { ModelInputs } from './inputs';

const GAP = { fill: ALERT, stroke: ALERT, 'stroke-width': 0.5 };

export class FieldPicture {
  /** Labelled by x. */
  readonly #section: Section<number>;

  constructor(private readonly inputs: ModelInputs) {
    this.#section = new Section(inputs.grid.nz);
  }

  /** Takes each trace that is written, in order. */
  add(trace: number, values: Float32Array): void {
    const { startX, dx } = this.inputs.grid;
    if (this.#section.wantsNext()) this.#section.add(startX + trace * dx, values);
  }

  page({ gaps, range }: VelocityField, modelFile: string, unit: string | undefined): Page {
    const { grid, outlines, borders } = this.inputs;
    const section = this.#section;
    const sheet = section.sheet(section.labels, grid.startZ, grid.dz);
    const quantity = { name: 'Velocity', unit: unit && `${unit}/s` };
    const style = styleOf({ sheet, range, gather: false, quantity: () => quantity }, { view: 'velocity' });
    const x = axisAlong(withUnit('X', unit), sheet.x);
    const y = axisAlong(withUnit('Depth', unit), sheet.y);
    const draw = (frame: Frame): string[] => {
      const view = { left: x.from, right: x.to, top: y.from, bottom: y.to };
      const { lines, numbers } = drawRegions(outlines, borders, view, frame);
      const uncovered = gaps.samples > 0 ? [drawMask(this.#gapsOn(sheet), frame, GAP, 'gaps')] : [];
      return [...style.draw(frame), ...lines, ...uncovered, ...drawGapRings(gaps.places, frame), ...numbers];
    };
    const cells =
      `${section.count} × ${grid.nz} cells of ${formatNumber(grid.dx)} × ${formatNumber(grid.dz)} ${unit ?? ''}`.trim();
    return {
      title: titleOf(modelFile, 'velocity field'),
      facts: [cells, ...style.facts, plural(outlines.length, 'region'), !gaps.samples && 'no gaps', section.thinning],
      panels: [{ ...style, x, y, draw }],
      legend: [
        { label: 'Region outline', shape: 'line', style: OUTLINE },
        gaps.samples > 0 && {
          label: `Gap that no region covers (${plural(gaps.samples, 'sample')})`,
          shape: 'area',
          style: GAP,
        },
        style.blank,
      ],
    };
  }

  #gapsOn({ x, y }: Sheet): Sheet {
    const { grid, regions, borders } = this.inputs;
    const dx = grid.dx * this.#section.every;
    const dz = grid.dz * this.#section.samplesPerRow;
    const shown = { startX: x[0], nx: x.length, dx, startZ: y[0], nz: y.length, dz };
    const owners = ownersOn(
      shown,
      regions.map(({ outline }) => outline),
      borders,
      true,
    );
    return { x, y, valueAt: (column, row) => Number(owners[column * y.length + row] === UNCOVERED) };
  }
}
