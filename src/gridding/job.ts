import { wasm } from '#embedded';
import type { CellGrid } from '../velocity/grid';
import type { Weighting } from '../velocity/weighting';
import type { StoredControls } from './stored-controls';
import { indexControls } from './strip';

/** All that gridding needs. Apart from the weighting's kernel, it can be handed to a thread. */
export interface GriddingJob {
  controls: StoredControls;
  index: ArrayBufferLike;
  grid: CellGrid;
  weighting: Weighting;
  /** The WebAssembly kernels; plain JavaScript gives the same traces without them. */
  code?: { blend: Uint8Array; taper: Uint8Array };
}

export function createJob(controls: StoredControls, grid: CellGrid, weighting: Weighting): GriddingJob {
  const [blend, taper] = [wasm.blend, wasm.taper].map((text) => Uint8Array.from(Buffer.from(text, 'base64')));
  return { controls, index: indexControls(controls), grid, weighting, code: { blend, taper } };
}
