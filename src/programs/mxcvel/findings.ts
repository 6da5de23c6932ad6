// What the user should know once the field is made, on the terminal and in the report.
import type { Context } from '../../core/context';
import { defined, plural, shortestFloat32, significant } from '../../core/numbers';
import type { Gaps, VelocityField } from '../../geophysics/models/field';
import type { Gradient } from '../../geophysics/models/gradient';
import { describeBox, gridBox, overlap } from '../../geophysics/models/model';
import { selfCrossingOf } from '../../geophysics/models/self-crossing';
import type { ModelInputs } from './inputs';

const GAPS_SHOWN = 5;

function warnOfGaps(context: Context, { places, samples }: Gaps): void {
  const shown = places.toSorted((a, b) => b.samples - a.samples).slice(0, GAPS_SHOWN);
  for (const gap of shown)
    context.warn(
      `no region covers ${describeBox(gap)} (${plural(gap.samples, 'sample')}); a gap takes the value above it, or else the nearest`,
    );
  const others = shown.reduce((left, gap) => left - gap.samples, samples);
  if (others > 0)
    context.warn(`other gaps hold ${plural(others, 'more sample')}; usp mxcvel @{report} lists their places`);
}

/** Layers are left out, as the crossing of their horizons is told when they are stacked. */
function warnOfCrossings(context: Context, { outlines, bounds, names }: ModelInputs): void {
  outlines.forEach((outline, nth) => {
    const crossing = nth < bounds.length - 1 ? undefined : selfCrossingOf(outline);
    if (!crossing) return;
    const [x, z] = [crossing.x, crossing.z].map((value) => significant(Number(value.toFixed(6)), 7));
    context.warn(
      `the outline of region ${nth + 1}${names?.[nth] ? ` (${names[nth]})` : ''} crosses itself at x ${x}, z ${z}, and what it encloses twice is left out; check the order of its points`,
    );
  });
}

function describeVelocity({ velocity, x, z, perX, perZ }: Gradient): string {
  if (perX === 0 && perZ === 0) return String(velocity);

  return `${velocity} at x ${x}, z ${z}, changing by ${significant(perX, 6)} with x and ${significant(perZ, 6)} with z`;
}

export function reportFindings(context: Context, field: VelocityField, inputs: ModelInputs): void {
  const { grid, borders, model, outlines, maxVelocity } = inputs;
  const { gaps, range, backdropSamples, clippedSamples } = field;
  const regions = inputs.regions.map(({ number, name, velocity }, i) => ({
    number,
    ...defined({ name }),
    ...velocity,
    samples: field.regionSamples[i],
  }));
  const box = gridBox(grid);

  warnOfCrossings(context, inputs);
  warnOfGaps(context, gaps);
  if (inputs.looseBorders && inputs.bounds.length > 0 && gaps.places.some(({ top }) => top === box.top))
    context.note('a line has the velocity of the layer below it, so the top layer needs a line at the surface');
  if (!overlap(box, borders))
    context.warn(`the grid (${describeBox(box)}) lies wholly outside the model (${describeBox(borders)})`);
  else if (!context.shard && backdropSamples === grid.nx * grid.nz)
    context.warn('no region with a velocity covers any sample, so the output is only the backdrop');
  if (context.verbose) {
    const lines = regions.map(
      (each) =>
        `  region ${each.number}${each.name ? ` (${each.name})` : ''}: ${describeVelocity(each)}; ${plural(each.samples, 'sample')}`,
    );
    context.list([`model ${model.name || '(no name)'}: ${describeBox(borders)}`, ...lines].join('\n'));
  }

  const { report } = context;
  Object.assign(report.counts, {
    horizons: model.horizons.length,
    regions: outlines.length,
    gapSamples: gaps.samples,
    backdropSamples,
    clippedSamples,
  });
  if (!range.empty) report.ranges.velocity = { min: shortestFloat32(range.min), max: shortestFloat32(range.max) };
  report.ranges.x = { min: box.left, max: box.right };
  report.ranges.z = { min: box.top, max: box.bottom };
  report.results = {
    grid: { ...grid, vmax: maxVelocity === Infinity ? 0 : maxVelocity },
    model: { name: model.name, direction: model.direction, borders },
    regions,
    gaps: gaps.places,
  };
}
