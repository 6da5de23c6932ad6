// Velocity spectra as traces: a record for each place, and in it a trace for each velocity, which stands as its offset.
import type { LengthUnit } from '../../core/axis';
import type { Context } from '../../core/context';
import type { TraceWord } from '../../core/words';
import type { Scan } from '../../geophysics/stacking/semblance';
import type { TraceReader } from '../../streams/reader';
import type { Destination } from '../../streams/trace-context';
import type { Layout, Site } from './places';

export interface SpectraWriter {
  add(site: Site, spectrum: Float32Array): Promise<void>;
  close(): Promise<void>;
}

interface SpectraPlan {
  input: TraceReader;
  hasLines: boolean;
  scan: Scan;
  lengthUnit?: LengthUnit;
  layout: Layout;
  /** Those of the layout's supergathers that this run writes. */
  first: number;
  end: number;
}

export async function createSpectra(
  destination: Destination,
  plan: SpectraPlan,
  context: Context,
): Promise<SpectraWriter> {
  const { input, scan, layout, first, end } = plan;
  const { axis, velocities } = scan;
  const located = layout.sites.every(({ centre }) => centre.located > 0) && !input.coordinateUnit;
  const sets: TraceWord[] = ['RecNum', 'TrcNum', 'DphInd', 'DstSgn'];
  if (plan.hasLines) sets.push('LinInd');
  if (located) sets.push('CDPBCX', 'CDPBCY');
  const before = layout.supergathers.slice(0, first).flat().length;
  const recordCount = layout.supergathers.slice(first, end).flat().length;
  // The run's own format is that of the picks.
  const codec = context.registry.all('codec').find(({ extensions }) => extensions.includes(destination.extension));
  const output = await destination.traces({
    header: {
      sampleCount: axis.count,
      interval: axis.step,
      start: axis.start,
      tracesPerRecord: velocities.length,
      recordCount,
      words: {},
      history: input.header.history,
    },
    axis: { ...axis, domain: 'time', unit: 'ms' },
    lengthUnit: plan.lengthUnit,
    crs: input.crs,
    format: context.report.parameters.format === undefined ? undefined : (codec ?? input.codec).name,
    from: input,
    content: 'new',
    geometry: plan.hasLines ? 'prestack3d' : 'line',
    recordsChanged: true,
    sameStart: true,
    sets,
    wraps: ['RecNum'],
    rounds: ['DstSgn', 'CDPBCX', 'CDPBCY'],
    scaled: located
      ? { coordinates: layout.sites.flatMap(({ centre }) => [centre.x, centre.y].map(Math.round)) }
      : undefined,
    firstTrace: before * velocities.length,
  });
  const setters = sets.map((word) => output.word(word));
  let record = before;
  return {
    async add({ centre: { li, di, x, y } }, spectrum) {
      record++;
      for (let trial = 0; trial < velocities.length;) {
        const batch = await output.blank(Math.min(output.capacity, velocities.length - trial));
        for (let i = 0; i < batch.count; i++, trial++) {
          const words = [record, trial + 1, di, velocities[trial], ...(plan.hasLines ? [li] : []), x, y];
          setters.forEach((set, nth) => set(batch, i, Math.round(words[nth])));
          output.setSamples(batch, i, spectrum.subarray(trial * axis.count, (trial + 1) * axis.count));
        }
        await output.write(batch);
      }
    },
    close: () => output.close(),
  };
}
