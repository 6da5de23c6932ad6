// --plot for a table of layers: one line of what was written, with the surfaces on it.
import { greatest } from 'd3-array';
import type { LengthUnit } from '../../core/axis';
import type { Footprint, Place } from '../../core/grid';
import { plural, rangeOf } from '../../core/numbers';
import { UNCOVERED, type Column, type DepthAxis } from '../../geophysics/models/column';
import { titleOf } from '../../plot/labels';
import type { Page } from '../../plot/page';
import type { Frame } from '../../plot/panel';
import { OUTLINE } from '../../plot/regions';
import { axisAlong, isMonotonic, Section } from '../../plot/sheet';
import { styleOf } from '../../plot/style';
import { element, pathThrough, text, textWidth, withUnit, type Point } from '../../plot/svg';
import type { LayerModel } from '../../services/layers/model';

interface Label {
  di: number;
  /** The row of each bed, with its top and base. */
  beds: { row: number; top: number; base: number }[];
}

const NAME_HEIGHT = 16;

export class LayerPicture {
  /** The middle in-line; until that comes, or in a shard that lacks it, the nearest. */
  readonly #wanted: number;
  #line: number = Infinity;
  #section: Section<Label>;

  constructor(
    private readonly model: LayerModel,
    private readonly numbering: Footprint['numbering'],
    lines: readonly number[],
    private readonly axis: DepthAxis,
    private readonly unit: LengthUnit | undefined,
  ) {
    const { min, max } = rangeOf(lines);
    this.#wanted = (min + max) / 2;
    this.#section = new Section(axis.nz);
  }

  /** Takes each trace that is written. */
  add({ li, di }: Place, values: Float32Array, column: Column): void {
    if (Math.abs(li - this.#wanted) < Math.abs(this.#line - this.#wanted)) {
      this.#line = li;
      this.#section = new Section(this.axis.nz);
    }
    const shown = li === this.#line || this.numbering === 'counted';
    if (!shown || !this.#section.wantsNext()) return;
    const beds = Array.from(column.owners.subarray(0, column.count), (row, bed) => ({
      row,
      top: column.topOf(bed),
      base: column.bases[bed],
    }));
    this.#section.add({ di, beds: beds.filter(({ row }) => row !== UNCOVERED) }, values);
  }

  page(): Page {
    const { model, axis, unit, numbering } = this;
    const section = this.#section;
    const numbers = section.labels.map(({ di }) => di);
    const numbered = isMonotonic(numbers) && numbering !== 'counted';
    const places = numbered ? numbers : numbers.map((_, nth) => nth * section.every + 1);
    const sheet = section.sheet(places.length > 0 ? places : [1], axis.startZ, axis.dz);
    const quantity = { name: 'Velocity', unit: unit && `${unit}/s` };
    const style = styleOf(
      { sheet, range: section.range, gather: false, quantity: () => quantity },
      { view: 'velocity' },
    );
    const isCube = numbering === 'lines' || numbering === 'none';
    const x = axisAlong(!numbered ? 'Trace' : isCube ? 'Cross-line' : 'CDP', sheet.x, true);
    const y = axisAlong(withUnit('Depth', unit), sheet.y);
    const draw = (frame: Frame): string[] => [
      ...style.draw(frame),
      ...this.#surfaces(places, frame),
      ...model.rows.flatMap(({ name }, row) => this.#name(name, row, places, frame)),
    ];
    return {
      title: titleOf(model.name, isCube ? `in-line ${this.#line}` : 'velocity field'),
      facts: [
        ...style.facts,
        plural(model.rows.length, 'row'),
        model.domain === 'time' && 'surfaces converted from time',
        section.thinning,
      ],
      panels: [{ ...style, x, y, draw }],
      legend: [{ label: 'Surface', shape: 'line', style: OUTLINE }, style.blank],
    };
  }

  /** Each row's top, and each body's base, wherever it shows. */
  #surfaces(places: readonly number[], frame: Frame): string[] {
    const { labels } = this.#section;
    const path = (depthOf: (label: Label) => number | undefined): string =>
      pathThrough(labels.map((label, nth): Point => [frame.xOf(places[nth]), frame.yOf(depthOf(label) ?? NaN)]));
    const isBody = (row: number): boolean => this.model.rows[row].base !== undefined;
    const d = this.model.rows
      .map((_, row) => {
        const top = path(({ beds }) => {
          const at = beds.findIndex((bed) => bed.row === row);
          // Where a body hides a layer's top, the layer starts at that body's base, which has its own line.
          return at > 0 && !isBody(row) && isBody(beds[at - 1].row) ? NaN : beds[at]?.top;
        });
        return isBody(row) ? top + path(({ beds }) => beds.findLast((bed) => bed.row === row)?.base) : top;
      })
      .join('');
    return [
      element('path', { d, ...OUTLINE, stroke: 'white', 'stroke-width': 2.4, 'stroke-opacity': 0.35 }),
      element('path', { class: 'surfaces', d, ...OUTLINE }),
    ];
  }

  /** Where its bed is thickest, if it has room there. */
  #name(name: string, row: number, places: readonly number[], frame: Frame): string[] {
    const width = textWidth(name) + 12;
    const spots = this.#section.labels.flatMap(({ beds }, nth) =>
      beds
        .filter((bed) => bed.row === row)
        .map(({ top, base }) => ({
          x: frame.xOf(places[nth]),
          top: Math.max(frame.y, frame.yOf(top)),
          base: Math.min(frame.y + frame.height, base === Infinity ? base : frame.yOf(base)),
        })),
    );
    const spot = greatest(
      spots.filter(({ x }) => x > frame.x + width && x < frame.x + frame.width - width),
      ({ top, base }) => base - top,
    );
    if (!spot || spot.base - spot.top < NAME_HEIGHT) return [];
    const y = (spot.top + spot.base) / 2;
    const box = { x: spot.x - width / 2, y: y - NAME_HEIGHT / 2, width, height: NAME_HEIGHT, rx: NAME_HEIGHT / 2 };
    return [
      element('rect', { ...box, fill: 'white', 'fill-opacity': 0.85 }),
      text(name, spot.x, y, { class: 'row', 'text-anchor': 'middle' }),
    ];
  }
}
