// The picture of one place: its gather, its spectrum with the picks, and the gather that those correct.
import { range } from 'd3-array';
import { plural } from '../../core/numbers';
import { intervalsOf, rmsAt } from '../../geophysics/stacking/layering';
import { Moveout, movedOut } from '../../geophysics/stacking/moveout';
import type { Picked } from '../../geophysics/stacking/picking';
import { spectrumOf, type Gather, type Scan } from '../../geophysics/stacking/semblance';
import { spectrumScale } from '../../plot/colours';
import type { Page } from '../../plot/page';
import type { Frame, Panel } from '../../plot/panel';
import { axisAlong, Section } from '../../plot/sheet';
import { drawRaster, styleOf } from '../../plot/style';
import { element, INK, pathThrough, withUnit, type Point } from '../../plot/svg';
import type { VelanSetup } from './velan.task';

const RMS = { fill: 'none', stroke: '#d7191c', 'stroke-width': 1.4 };
const PICK = { fill: 'white', stroke: '#d7191c', 'stroke-width': 1.4 };
const INTERVAL = { fill: 'none', stroke: INK, 'stroke-width': 1.2 };
const HEIGHT = 560;

/** Each trace from the axis's start, with the picks' moveout taken out if there are any. */
function sectionOf(gather: Gather, { axis, mutes }: Scan, picks?: Picked): Section<number> {
  const moveout = new Moveout({ axis, velocity: axis, mutes: picks ? mutes : { stretch: Infinity, taper: 0 } });
  const velocities = new Float32Array(axis.count).map((_, j) =>
    picks ? rmsAt(picks, axis.start + j * axis.step) : Infinity,
  );
  moveout.load(velocities, axis.start);
  const section = new Section<number>(axis.count);
  const moved = movedOut(gather, moveout, axis);
  for (let nth = 0; nth < gather.offsets.length; nth++)
    if (section.wantsNext())
      section.add(Math.abs(gather.offsets[nth]), moved.subarray(nth * axis.count, (nth + 1) * axis.count));
  return section;
}

function gatherPanel(section: Section<number>, { axis }: Scan, label: string): Panel {
  const sheet = section.sheet(range(section.labels.length), axis.start, axis.step);
  const { draw, notice } = styleOf(
    { sheet, range: section.range, gather: true, quantity: () => ({ name: '' }) },
    { view: 'grey' },
  );
  const x = { ...axisAlong(label, sheet.x, true), numberAt: (nth: number) => section.labels[nth] };
  return { x, y: axisAlong('Time (ms)', sheet.y), height: HEIGHT, draw, notice };
}

function drawPicks(picks: Picked, frame: Frame): string[] {
  const { times, velocities } = picks;
  const at = (velocity: number, time: number): Point => [frame.xOf(velocity), frame.yOf(time)];
  const steps = intervalsOf(picks).flatMap((velocity, k) => [at(velocity, times[k - 1] ?? 0), at(velocity, times[k])]);
  const points = velocities.map((velocity, k) => at(velocity, times[k]));
  return [
    element('path', { class: 'interval', d: pathThrough(steps), ...INTERVAL }),
    element('path', { class: 'rms', d: pathThrough(points), ...RMS }),
    ...points.map(([cx, cy]) => element('circle', { class: 'pick', cx, cy, r: 2.8, ...PICK })),
  ];
}

function spectrumPanel(gathers: readonly Gather[], { scan, setting }: VelanSetup, picks?: Picked): Panel {
  const { axis, velocities } = scan;
  const spectrum = spectrumOf(gathers, scan);
  const section = new Section<number>(axis.count);
  for (const [nth, velocity] of velocities.entries())
    if (section.wantsNext()) section.add(velocity, spectrum.subarray(nth * axis.count, (nth + 1) * axis.count));
  const sheet = section.sheet(section.labels, axis.start, axis.step);
  const colours = spectrumScale(spectrum, axis.count);
  return {
    x: axisAlong(withUnit('Velocity', setting.unit && `${setting.unit}/s`), sheet.x),
    y: axisAlong('', sheet.y),
    colours,
    draw: (frame) => [drawRaster(sheet, colours, frame, true), ...(picks ? drawPicks(picks, frame) : [])],
  };
}

/** `gathers` make the spectrum, and `shown` is one of them. */
export function velanPage(
  title: string,
  gathers: readonly Gather[],
  shown: Gather,
  setup: VelanSetup,
  picks?: Picked,
): Page {
  const { scan, setting } = setup;
  const offset = withUnit('offset', setting.unit);
  const before = gatherPanel(sectionOf(shown, scan), scan, `Gather: ${offset}`);
  const after = gatherPanel(sectionOf(shown, scan, picks), scan, `Corrected: ${offset}`);
  const corrected = {
    ...after,
    y: { ...before.y, label: '' } as Panel['y'],
    ...(!picks && { draw: undefined, notice: 'Nothing is picked here' }),
  };
  const spectrum = spectrumPanel(gathers, setup, picks);
  return {
    title,
    facts: [
      `fold ${shown.offsets.length}`,
      `spectrum of ${plural(gathers.length, 'gather')}`,
      `gate ${scan.gate} ms`,
      plural(picks?.times.length ?? 0, 'pick'),
    ],
    panels: [{ ...before, share: 0.24, beside: { ...corrected, share: 0.24, beside: spectrum } }],
    legend: [
      picks && { label: 'Picks of RMS velocity', shape: 'dot', style: PICK },
      picks && { label: 'Interval velocity', shape: 'line', style: INTERVAL },
    ],
  };
}
