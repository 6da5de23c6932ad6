// A 2D line whose CDPs are unevenly spaced, so that their numbers do not measure distance.
import { bisectRight } from 'd3-array';
import type { ControlPositions } from '../../core/kernel';

/** Plain data: rising DIs, and the DI that each would have if equal steps of DI were equal distances. */
export interface Stations {
  numbers: Float64Array;
  measured: Float64Array;
}

/** A line counts as even while no CDP is further from its even place than a part of a step, or of the line. */
const EVEN = { ofStep: 0.25, ofLine: 0.005 };

/** From the distances along a line. An even line needs none. */
export function stationsOf(numbers: Float64Array, distances: Float64Array): Stations | undefined {
  const last = numbers.length - 1;
  const span = numbers[last] - numbers[0];
  const measured = distances.map((distance) => numbers[0] + (span * distance) / distances[last]);
  const allowed = Math.max(EVEN.ofStep, EVEN.ofLine * span);
  return measured.some((di, at) => Math.abs(di - numbers[at]) > allowed) ? { numbers, measured } : undefined;
}

/** The DI by which distances to this one are measured. Beyond the ends, the mean spacing goes on. */
export function measuredDi(stations: Stations | undefined, di: number): number {
  if (!stations) return di;
  const { numbers, measured } = stations;
  const next = bisectRight(numbers, di);
  if (next === 0 || next === numbers.length) return di;
  const share = (di - numbers[next - 1]) / (numbers[next] - numbers[next - 1]);
  return measured[next - 1] + share * (measured[next] - measured[next - 1]);
}

/** The controls as a kernel is to see them. */
export function measuredControls<Placed extends ControlPositions>(
  stations: Stations | undefined,
  controls: Placed,
): Placed {
  return stations ? { ...controls, di: controls.di.map((di) => measuredDi(stations, di)) } : controls;
}
