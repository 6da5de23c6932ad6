import type { Registry } from '../../../core/registry';
import { createNpy, detectNpy, openNpy } from './npy';
import { createRaw, openRaw } from './raw';
import { detectRsf, openRsf } from './rsf-read';
import { createRsf } from './rsf-write';

const ARRAY = { equalRecords: true, keepsHistory: false, movableWords: false, samplesOnly: true } as const;

export default function arrayCodecs(registry: Registry): void {
  registry.add('codec', {
    ...ARRAY,
    name: 'npy',
    describe: "NumPy's .npy",
    extensions: ['.npy'],
    detect: detectNpy,
    open: openNpy,
    create: createNpy,
  });
  registry.add('codec', {
    ...ARRAY,
    name: 'rsf',
    describe: "Madagascar's RSF",
    extensions: ['.rsf'],
    detect: detectRsf,
    open: openRsf,
    create: createRsf,
  });
  // Any bytes could be raw values, so the user must say that they are.
  registry.add('codec', {
    ...ARRAY,
    name: 'raw',
    describe: 'Values with no header',
    extensions: [],
    detect: async () => 0,
    open: openRaw,
    create: createRaw,
  });
}
