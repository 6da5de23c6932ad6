import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { UspError } from '../core/errors';
import { readAsset } from './self';

let started: Promise<void> | undefined;

async function start(): Promise<void> {
  const code = readAsset('resvg.wasm');
  try {
    await initWasm(code);
  } catch {
    throw new UspError('a PNG is drawn by WebAssembly, which cannot start here', {
      hint: 'Name the picture .svg, or raise the limit on virtual memory (ulimit -v).',
    });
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
