// Analyses one supergather. The buffer holds the spectra that are wanted, and then the traces.
import type { Task } from '../../core/task';
import { conditioner, type Conditioning } from '../../geophysics/stacking/conditioning';
import { Picker, type Analysis, type Guide, type Setting } from '../../geophysics/stacking/picking';
import { conditioned, type Scan } from '../../geophysics/stacking/semblance';
import type { GatherHeaders } from './bin-index';

export interface Supergather {
  /** For each of its sites. */
  gathers: GatherHeaders[][];
  spectra: boolean;
  /** It gets no picks. */
  thin: boolean;
  guide?: Guide;
}

export const spectraIn = (buffer: ArrayBuffer, sites: number, { scan }: VelanSetup): Float32Array[] => {
  const length = scan.velocities.length * scan.axis.count;
  return Array.from({ length: sites }, (_, nth) => new Float32Array(buffer, 4 * nth * length, length));
};

/** All that a thread needs. */
export interface VelanSetup {
  scan: Scan;
  setting: Setting;
  conditioning: Conditioning;
}

const task: Task<VelanSetup, Supergather, Analysis[]> = {
  name: 'velan',
  prepare(setup) {
    const { scan, setting, conditioning } = setup;
    const { count } = scan.axis;
    const picker = new Picker(scan, setting);
    const step = conditioner(conditioning, scan.axis);
    return (piece, buffer) => {
      const spectra = piece.spectra ? spectraIn(buffer, piece.gathers.length, setup) : undefined;
      let at = spectra ? spectra.length * spectra[0].byteLength : 0;
      const places = piece.gathers.map((own) =>
        own.map((headers) => {
          const samples = new Float32Array(buffer, at, headers.offsets.length * count);
          at += samples.byteLength;
          return conditioned({ ...headers, samples }, count, step);
        }),
      );
      if (!piece.thin) return picker.analyse(places, piece.guide, spectra);
      picker.panelOf(places, spectra);
      return [];
    };
  },
};

export default task;
