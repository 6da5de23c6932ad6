// One sample of every trace, seen from above.
import type { Run } from '../../src/command/run';
import type { TraceReader } from '../../src/io/reader';
import { plural } from '../../src/numbers';
import { styleOf } from '../../src/plot/look';
import { fieldLabel, labelledAxis } from '../../src/plot/quantities';
import { valueOrNaN } from '../../src/plot/section';
import { groundAxes } from '../../src/plot/surface';
import { unitOf, plotOptionsOf, type Drawing } from './drawing';
import { levelNear } from './level';
import type { PlotParameters } from './options';
import { TracePlan } from './trace-plan';

export async function drawSlice(input: TraceReader, given: PlotParameters, run: Run): Promise<Drawing> {
  const { encoding, sampleOffset, sampleCount, order } = input.layout;
  const unit = unitOf(input, given);
  const level = levelNear(given.slice ?? 0, labelledAxis(input.header, unit, given), sampleCount, run);
  const [offset, little] = [sampleOffset + level.sample * encoding.bytes, order === 'little'];
  const cells = new TracePlan(input);
  let traces = 0;
  for await (const batch of input.batches()) {
    for (let i = 0; i < batch.count; i++)
      cells.add(batch, i, valueOrNaN(encoding.read(batch.view, i * batch.stride + offset, little)));
    traces += batch.count;
  }

  const ground = cells.ground();
  const { range, thinned } = cells.plan;
  const style = styleOf(
    { sheet: ground.sheet, range, gather: false, quantity: (values) => fieldLabel(input.header, values, unit) },
    plotOptionsOf(given),
  );
  const { axes, aspect } = groundAxes(ground);
  const facts = [plural(traces, 'trace'), ...style.facts, thinned && 'thinned to fit'];
  const page = { facts, aspect, panels: [{ ...style, ...axes }], legend: [style.blank] };
  return { page, what: level.name, view: style.view, range, traces };
}
