// Where a well runs: straight between the stations of its survey, and vertical above the first.
import { median } from 'd3-array';
import { UspError } from '../../core/errors';
import type { WellRow, WellTable } from './well-table';

/** A checkshot's last level may lie this far past the last station, in depth units. */
const OVERSHOOT = 30;

export class WellPath {
  readonly rigFloor: number;
  readonly #stations: WellRow[];

  /** `head` and `rigFloor` are the user's word, or NaN. */
  constructor(
    readonly name: string,
    rows: WellTable['rows'],
    head: readonly [x: number, y: number],
    rigFloor: number,
  ) {
    const [first] = rows;
    const floors = [rigFloor, first.rigFloor, median(rows, ({ tvd, tvdss }) => tvd - tvdss)];
    this.rigFloor = floors.find(Number.isFinite) ?? NaN;
    const [east, north] = Number.isNaN(head[0]) ? [first.headX, first.headY] : head;
    this.#stations = rows.map((row, nth) => {
      const { where, md, tvd, tvdss } = row;
      const [x, y] = Number.isNaN(row.x + row.y) ? [east + row.dx, north + row.dy] : [row.x, row.y];
      if (Number.isNaN(x + y))
        throw new UspError('this station of the path has no x and y', {
          where,
          hint: 'A path needs eastings and northings, or offsets DX and DY with @{wellHead=X,Y}.',
        });
      if (md < rows[nth - 1]?.md)
        throw new UspError('this station has a smaller MD than the one before it', {
          where,
          hint: 'Sort the path by MD.',
        });
      const [fromFloor, fromSea] = [
        Number.isNaN(tvd) ? tvdss + this.rigFloor : tvd,
        Number.isNaN(tvdss) ? tvd - this.rigFloor : tvdss,
      ];
      return { ...row, x, y, tvd: fromFloor, tvdss: fromSea };
    });
  }

  /** The point at a row's MD, or else where the path first reaches its depth. */
  at(row: WellRow): Pick<WellRow, 'x' | 'y' | 'tvd' | 'tvdss'> {
    const { where } = row;
    const key = (['md', 'tvdss', 'tvd'] as const).find((each) =>
      this.#stations.some((station) => !Number.isNaN(station[each] + row[each])),
    );
    if (!key)
      throw new UspError(`it has no kind of depth in common with the path ${this.name}`, {
        where,
        hint: "Give the rig floor's height above the datum with @{rigFloor=HEIGHT}.",
      });
    const stations = this.#stations.filter((station) => !Number.isNaN(station[key]));
    const found = stations.findIndex((station) => station[key] >= row[key]);
    const next = found < 0 ? stations.length - 1 : found;
    const [from, to] = [stations[Math.max(0, next - 1)], stations[next]];
    const beyond = row[key] - to[key];
    if (beyond > OVERSHOOT)
      throw new UspError(`this point lies ${beyond.toFixed(0)} below the end of the path ${this.name}`, {
        where,
        hint: 'Check that the path is of this wellbore, and in the same unit.',
      });
    if (!(to[key] > from[key])) return { x: to.x, y: to.y, tvd: to.tvd + beyond, tvdss: to.tvdss + beyond };
    const along = (each: 'x' | 'y' | 'tvd' | 'tvdss'): number =>
      to[each] + (beyond * (to[each] - from[each])) / (to[key] - from[key]);
    return { x: along('x'), y: along('y'), tvd: along('tvd'), tvdss: along('tvdss') };
  }
}
