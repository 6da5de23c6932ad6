// Maps as GDAL and GMT read them, and theirs as usp reads them.
import { readFileSync, writeFileSync } from 'node:fs';
import { workspace } from '../support/run';
import { CROSSING, csvRows, survey, SURVEYS } from '../support/surveys';

const { ok, path, sh } = workspace();

function peer(script) {
  const { status, text, stderr } = sh(script);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return text;
}
const numbers = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number));

describe.each(Object.keys(SURVEYS))('a %s survey', (name) => {
  const { bytes, cells, place, timeAt } = survey(name);
  const square = name.startsWith('north-up');
  const extract = (output, ...flags) => ok(['mapextract', ...CROSSING, `-O${output}`, ...flags], bytes);
  const expectCells = (values, sign = 1) => expect(values).toEqual(cells.map(({ z }) => expect.closeTo(sign * z, 3)));
  beforeAll(() => writeFileSync(path('places.txt'), cells.map(({ x, y }) => `${x} ${y}\n`).join('')));

  test('GDAL finds each value of the GeoTIFF at its trace, with the no-data value and the system', () => {
    extract('map.tif', '--crs=EPSG:23031', '--negative-down');
    expectCells(numbers(peer('gdallocationinfo -valonly -geoloc map.tif < places.txt')).flat(), -1);
    const { bands, coordinateSystem } = JSON.parse(peer('gdalinfo -json map.tif'));
    expect(coordinateSystem.wkt).toMatch(/^PROJCRS\["ED50 \/ UTM zone 31N"/);
    expect(Number(peer(`gdallocationinfo -valonly -geoloc map.tif ${place(110, 38).join(' ')}`))).toBe(
      bands[0].noDataValue,
    );
  });

  test('every node of the ZMAP+ grid has the value of its place', () => {
    expect(extract('map.zmap').stderr.includes('resampled to north-up')).toBe(!square);
    const nodes = numbers(peer('gdal_translate -q --config ZMAP_PIXEL_IS_POINT TRUE -of XYZ map.zmap /vsistdout/'));
    const live = nodes.filter(([, , z]) => z < 1e29);
    expect(live.length).toBeGreaterThanOrEqual(cells.length);
    for (const [x, y, z] of live) expect(z).toBeCloseTo(timeAt(x, y), 3);
  });

  test('the contours lie at their levels', () => {
    extract('map.geojson', '--crs=EPSG:23031', '--contour-interval=5');
    expect(peer('ogrinfo -so -al map.geojson')).toMatch(/Geometry: Line String[^]*ED50 \/ UTM zone 31N/);
    const { features } = JSON.parse(readFileSync(path('map.geojson'), 'utf8'));
    expect(features.length).toBeGreaterThan(2);
    for (const { properties, geometry } of features)
      for (const [x, y] of geometry.coordinates) expect(timeAt(x, y)).toBeCloseTo(properties.z, 3);
  });

  test('GMT reads the points, and a GeoTIFF that is north-up', () => {
    extract('map.xyz');
    for (const [x, y, z] of numbers(peer('gmt convert map.xyz'))) expect(z).toBeCloseTo(timeAt(x, y), 3);
    extract('plain.tif');
    expect(JSON.parse(peer('gdalinfo -json plain.tif')).coordinateSystem?.wkt ?? '').toBe('');
    if (!square) return;
    expectCells(numbers(peer('gmt grdtrack places.txt -Gplain.tif=gd -nn')).map((row) => row[2]));
    expectCells(numbers(peer('gdallocationinfo -valonly -geoloc map.xyz < places.txt')).flat());
  });
});

test.each([
  '-co COMPRESS=DEFLATE -co PREDICTOR=3 -co TILED=YES',
  '-co COMPRESS=LZW -ot Float64 -mo AREA_OR_POINT=Point',
  '-co COMPRESS=ZSTD -co BIGTIFF=YES -a_nodata -9999999',
  '-ot Int16 -scale 0 300 0 30000 -a_scale 0.01 -a_nodata -32768',
])("usp reads GDAL's GeoTIFF with %s", (options) => {
  const { bytes, cells, timeAt } = survey('rotated');
  ok(['mapextract', ...CROSSING, '-Oours.tif'], bytes);
  peer(`gdal_translate -q ${options} ours.tif theirs.tif`);
  const points = csvRows(ok(['convert', '-Ntheirs.tif', '--format=csv']).text);
  expect(points).toHaveLength(cells.length);
  for (const [x, y, z] of points) expect(z).toBeCloseTo(timeAt(x, y), 1);
});
