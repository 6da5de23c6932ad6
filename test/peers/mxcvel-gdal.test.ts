import { readFileSync, writeFileSync } from 'node:fs';
import { writeModel } from '../../scripts/bench/mxcvel-data';
import { seededRandom } from '../../src/demo/samples/shapes';
import { floatsOf } from '../support/arrays';
import { rectangle } from '../support/models';
import { workspace } from '../support/run';
import { readUsp } from '../support/traces';

const { dir, ok, sh, path } = workspace();

test('mxcvel and gdal_rasterize give every sample the same region', () => {
  const { usp, gdal } = writeModel(dir, { traces: 250, samples: 400, regions: 30, points: 200 });
  ok(usp);
  expect(sh(gdal.join(' '))).toMatchObject({ status: 0, stderr: '' });
  const theirs = [...new Float32Array(Uint8Array.from(readFileSync(path('model.f32'))).buffer)];
  expect(new Set(theirs).size).toBe(30);
  expect(readUsp(readFileSync(path('model.usp'))).traces.flatMap(({ samples }) => samples)).toEqual(theirs);
});

test('mxcvel and gdal_rasterize agree on one GeoJSON file, with holes and multiple polygons', () => {
  const random = seededRandom(5);
  const star = (x, z, size) => {
    const corners = Array.from({ length: 15 }, (_, k) => {
      const radius = size * (0.6 + 0.4 * random());
      return [x + radius * Math.cos((2 * Math.PI * k) / 15), z + radius * Math.sin((2 * Math.PI * k) / 15)];
    });
    return [...corners, corners[0]];
  };
  const holed = (x, z) => [star(x, z, 150), star(x, z, 70)];
  const bodies = Array.from({ length: 12 }, () => [
    holed(200 + 250 * random(), 200 + 400 * random()),
    holed(800, 200 + 400 * random()),
  ]);
  const features = [[[[...rectangle(0, 0, 1000, 800), [0, 0]]]], ...bodies].map((coordinates, nth) => ({
    type: 'Feature',
    properties: { velocity: 1500 + 100 * nth },
    geometry: { type: 'MultiPolygon', coordinates },
  }));
  writeFileSync(path('m.geojson'), JSON.stringify({ type: 'FeatureCollection', features }));
  // GDAL's values are at the centres of its cells, and its first row has the greatest y.
  const ours = floatsOf(ok('mxcvel -Mm.geojson --startx 2 --dx 4 --startz 1 --dz 2 --format raw'.split(' ')).stdout);
  expect(sh('gdal_rasterize -q -a velocity -te 0 0 1000 800 -tr 4 2 -ot Float32 -of ENVI m.geojson m.f32').status).toBe(
    0,
  );
  const theirs = floatsOf(readFileSync(path('m.f32')));
  expect(new Set(theirs).size).toBe(13);
  expect(ours).toEqual(theirs.map((_, at) => theirs[(399 - (at % 400)) * 250 + Math.floor(at / 400)]));
});
