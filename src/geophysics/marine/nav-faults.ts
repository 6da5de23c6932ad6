// What is commonly wrong with real navigation.
import type { Fix } from './navigation';
import { distanceBetween, median, type MapPoint } from './smooth-line';

export interface PositionJump {
  /** The shot points before and after it. */
  from: number;
  to: number;
  /** From where the boat's course and speed would have put the second. */
  length: number;
}

const NEIGHBOURS = 4;

/** The usual distance from one of these fixes to the next. */
export const moveupOf = (fixes: readonly Fix[]): number =>
  median(
    fixes
      .slice(1)
      .map((fix, at) => distanceBetween(fix, fixes[at]))
      .filter(Boolean),
  );

/** Steps that differ from those around them by more than `allowed` for each shot. `fixes` are in order of shot point. */
export function positionJumps(
  fixes: readonly Fix[],
  positionOf: (fix: Fix) => MapPoint,
  allowed: number,
): PositionJump[] {
  const steps = fixes.slice(1).flatMap((fix, at) => {
    const points = Math.abs(fix.point - fixes[at].point);
    const from = positionOf(fixes[at]);
    const to = positionOf(fix);
    return points > 0
      ? [{ from: fixes[at].point, to: fix.point, points, x: (to.x - from.x) / points, y: (to.y - from.y) / points }]
      : [];
  });
  const usual = median(steps.map(({ points }) => points));
  return steps.flatMap((step, at) => {
    const near = steps.slice(Math.max(0, at - NEIGHBOURS), at + NEIGHBOURS + 1);
    const steady = { x: median(near.map(({ x }) => x)), y: median(near.map(({ y }) => y)) };
    const length = step.points * distanceBetween(step, steady);
    return length > allowed * Math.max(1, step.points / usual) ? [{ from: step.from, to: step.to, length }] : [];
  });
}
