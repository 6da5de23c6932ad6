// A user's program against usp/core of release 5e6e0b0. It is only compiled.
import * as core from 'usp/core';
import type { BinGrid, InterpolatorKernel, Picks, Surface, SurfaceFormat, TraceArrays, TraceStream } from 'usp/core';

const nearest: InterpolatorKernel = {
  role: 'interpolator',
  name: 'first',
  describe: '',
  fit: ({ li }, { minimumControls }) => ({
    weightsAt: () => ({ controls: [li.length - minimumControls], weights: [1] }),
  }),
};
const listed: SurfaceFormat = {
  name: 'listed',
  describe: '',
  extensions: ['.lst'],
  detect: (probe, head) => Number(head[0] === probe.name),
  read: async (file, messages): Promise<Surface> => {
    messages.note(file.name);
    const range = { first: 1, step: 1, count: 1 };
    return { grid: { li: range, di: range }, values: Float32Array.of((await file.bytes()).length), unit: 'ms' };
  },
  write: ({ values }, _, { contourInterval }) => [`${values[0]} ${contourInterval}`],
};
const settings: core.CallSettings = {
  plugins: [(registry) => [registry.add('kernel', nearest), registry.add('surface', listed)]],
  warn: (text) => text.length,
};

export const corner = ({ world, li, di }: BinGrid): number[] => (world ? core.toWorld(world, li.first, di.first) : []);

export async function firstLine(stream: TraceStream): Promise<number> {
  for await (const batch of stream.batches()) return stream.word('LinInd')(batch, 0) + stream.startOf(batch, 0);
  return stream.geometry === 'line' ? 1 : (stream.grid?.li.first ?? NaN);
}

export async function chain(shots: TraceArrays, picks: Picks, bytes: Uint8Array): Promise<number[]> {
  const line = await core.maip2(shots, { shots: '', nav: '', metric: true, firstDistance: 150, lastDistance: 100 });
  const cube = await core.vi3d(picks, { kernel: 'first', like: shots, outputType: 'int' }, settings);
  const smooth = await core.smooth(cube, { vertical: 40, keep: ['4400:4600', 1500] });
  const top: Surface = await core.mapextract(smooth, { value: 2500, match: 'cross' });
  const along = await core.mapextract(cube, { along: await core.readSurface(bytes), shift: -5 });
  const saved = await core.writeSurface(top, { format: 'irap', negativeDown: true });
  const { functions } = await core.vomit(picks, { outputType: 'int' });
  const model = await core.mxcvel((await core.modelToGeoJson('', { cards: '' })).geojson, { dx: 10, dz: 10 });
  const segy = await core.convert(await core.miror(model, { size: 3 }), { format: 'segy' });
  return [line.data[0], along.values[0], saved.bytes.length, functions[0].times[0], segy.report.counts.traces];
}
