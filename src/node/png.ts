import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { UspError } from '../core/errors';
import { spareAddressSpace } from './address-space';
import { readAsset } from './self';

let started: Promise<void> | undefined;

/** With less than this, the compiler aborts before WebAssembly can say that it has no room. */
const COMPILER_BYTES = 2 ** 30;

const cannotStart = (): UspError =>
  new UspError('a PNG is drawn by WebAssembly, which cannot start here', {
    hint: 'Name the picture .svg, or raise the limit on virtual memory (ulimit -v) to 24 GB.',
  });

async function start(): Promise<void> {
  if (spareAddressSpace() < COMPILER_BYTES) throw cannotStart();
  const code = readAsset('resvg.wasm');
  try {
    await initWasm(code);
  } catch {
    throw cannotStart();
  }
}

/** Gives a function from SVG to PNG. Its fonts are our own, so a picture is the same on every machine. */
export async function loadRasteriser(): Promise<(svg: string) => Uint8Array> {
  started ??= start();
  await started;
  return (svg) => {
    const fontBuffers = [readAsset('regular.ttf'), readAsset('semibold.ttf')];
    const drawing = new Resvg(svg, { font: { fontBuffers } });
    const image = drawing.render();
    try {
      return image.asPng();
    } finally {
      image.free();
      drawing.free();
    }
  };
}
