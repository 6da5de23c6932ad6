// One layered model, written both for mxcvel and for gdal_rasterize.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inGroups } from '../../src/core/text';
import { deckText, field, seededRandom } from '../../src/demo/samples/shapes';

const [WIDTH, DEPTH] = [50_000, 20_000];

export interface ModelSize {
  traces: number;
  samples: number;
  regions: number;
  /** Of each region. */
  points: number;
}

export const MODEL_SIZE: ModelSize = { traces: 10_000, samples: 4_000, regions: 200, points: 2_000 };

/** Both run in the model's folder. */
export interface ModelCommands {
  /** usp's arguments; they write `model.usp`. */
  usp: string[];
  /** The whole command. It writes `model.f32`: the same traces, as bare floats in the machine's byte order. */
  gdal: string[];
}

type Point = [x: number, z: number];

const velocityOf = (region: number): number => 1500 + 15 * region;

/** Folded layers that pinch and swell but never cross. */
function layers({ regions, points }: ModelSize): Point[][] {
  const random = seededRandom(2001);
  const thickness = DEPTH / regions;
  const horizons = Array.from({ length: regions + 1 }, (_, k) => {
    const [phase, relief] = [2 * Math.PI * random(), Math.sin((Math.PI * k) / regions)];
    return Array.from({ length: points / 2 }, (_, i): Point => {
      const x = (i * WIDTH) / (points / 2 - 1);
      const fold = 0.08 * DEPTH * Math.sin(x / 2500) + 0.3 * thickness * Math.sin(x / 300 + phase);
      return [Number(x.toFixed(2)), Number((k * thickness + relief * fold).toFixed(2))];
    });
  });
  return horizons.slice(1).map((base, k) => [...horizons[k], ...base.toReversed(), horizons[k][0]]);
}

function mxcText(outlines: readonly Point[][]): string {
  const borders = [0, WIDTH, 0, DEPTH].map((value) => field(value, 10, 3)).join('');
  const card = (values: number[]): string => values.map((value, i) => field(value, i ? 10 : 8, 2)).join('');
  return deckText([
    `   HDR    2    0${borders}${field(outlines.length, 5)}LAYERS      1    1  1`,
    ...outlines.flatMap((outline) => [...inGroups(outline.flat(), 8).map(card), '-1.0']),
  ]);
}

/** Depth is GDAL's x, so that each row of its raster is one of our traces. */
function wktTable(outlines: readonly Point[][]): string {
  const ring = (outline: Point[]): string => outline.map(([x, z]) => `${z} ${-x}`).join();
  return deckText(['WKT,velocity', ...outlines.map((outline, k) => `"POLYGON((${ring(outline)}))",${velocityOf(k)}`)]);
}

/** Samples lie at the centres of GDAL's cells. The two may differ only on a sample that lies exactly on a boundary. */
export function writeModel(folder: string, size: ModelSize = MODEL_SIZE): ModelCommands {
  const { traces, samples } = size;
  const [dx, dz] = [WIDTH / traces, DEPTH / samples];
  const outlines = layers(size);
  const cards = [[dx / 2, traces, dx, dz / 2, samples, dz, 0], ...outlines.map((_, k) => [k + 1, 0, 0, velocityOf(k)])];
  writeFileSync(join(folder, 'model.mxc'), mxcText(outlines));
  writeFileSync(join(folder, 'model.cards'), deckText(cards.map((values) => values.join(' '))));
  writeFileSync(join(folder, 'model.csv'), wktTable(outlines));
  const raster = `-te 0 ${-WIDTH} ${DEPTH} 0 -ts ${samples} ${traces} -ot Float32 -of ENVI`;
  return {
    usp: ['mxcvel', '-Mmodel.mxc', '-Cmodel.cards', '-Um', '-Omodel.usp'],
    gdal: `gdal_rasterize -q -a velocity ${raster} model.csv model.f32`.split(' '),
  };
}
