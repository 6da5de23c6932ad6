// GeoTIFFs as GDAL writes them, against GDAL's own reading; and the table of EPSG codes against pyproj.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { crsNamed, projectorFor } from '../../src/formats/navigation/crs';
import { expectError, ROOT, workspace } from '../support/run';

const { path, sh, usp, scan } = workspace();
const { readSurface } = createRequire(__filename)(join(ROOT, 'dist/core.js'));

function python(script) {
  writeFileSync(path('script.py'), script);
  const { status, text, stderr } = sh('/usr/bin/python3 script.py');
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return JSON.parse(text);
}

const MAKE = `
import itertools, json, numpy as np
from osgeo import gdal
gdal.UseExceptions()
np.seterr(all='ignore')
def make(name, kind='Float32', options=(), holes='nodata', unit=None):
    gdal.SetConfigOption('GDAL_TIFF_INTERNAL_MASK', 'NO' if holes == 'msk' else 'YES')
    alpha = holes == 'alpha'
    file = gdal.GetDriverByName('GTiff').Create(name, 37, 21, 1 + alpha, gdal.GetDataTypeByName(kind), [*options, *(['ALPHA=YES'] if alpha else [])])
    file.SetGeoTransform([450000, 25, 0, 6470000, 0, -25])
    values = np.random.default_rng(1).uniform(1, 250 if kind == 'Byte' else 30000, (21, 37))
    if kind[0] in 'IF': values[::5, ::3] *= -1
    live = np.ones((21, 37), 'u1'); live[:16, :16] = 0; live[18, 20] = 0
    band = file.GetRasterBand(1)
    if holes == 'nodata':
        band.SetNoDataValue(255); values[live == 0] = 255
    elif alpha: file.GetRasterBand(2).WriteArray(255 * live)
    else:
        file.CreateMaskBand(gdal.GMF_PER_DATASET); band.GetMaskBand().WriteArray(255 * live)
    band.WriteArray(values)
    if unit: band.SetUnitType(unit)
    if holes == 'mask': file.BuildOverviews('NEAREST', [2])
    file = None
    file = gdal.Open(name); band = file.GetRasterBand(1)
    seen = band.ReadAsArray()
    # Some releases of libtiff spoil big-endian floats as they write them with the floating-point predictor.
    if not np.allclose(seen[16:], values[16:], atol=1): return None
    seen = seen.astype('f4')
    mask = (file.GetRasterBand(2) if alpha else band.GetMaskBand()).ReadAsArray()
    return [float(v) if m else None for v, m in zip(seen.flat, mask.flat)]
TILES = ['TILED=YES', 'BLOCKXSIZE=16', 'BLOCKYSIZE=16', 'SPARSE_OK=YES']
`;

test('every byte order, type, predictor, blocking and mask reads as GDAL reads it', async () => {
  const expected = python(`${MAKE}
found = {}
packings = itertools.cycle(['DEFLATE', 'LZW', 'ZSTD', 'DEFLATE', 'LZW'])
for order, kind, predictor, tiled, holes in itertools.product(['LITTLE', 'BIG'], ['Byte', 'Int16', 'UInt16', 'Int32', 'Float32', 'Float64'], [1, 2, 3], [0, 1], ['nodata', 'mask', 'alpha']):
    if predictor == 3 and kind[0] != 'F': continue
    packing = next(packings) if predictor > 1 else 'PACKBITS' if tiled else 'NONE'
    name = f'{order}-{kind}-{predictor}-{tiled}-{holes}-{packing}.tif'
    found[name] = make(name, kind, [f'ENDIANNESS={order}', f'COMPRESS={packing}', f'PREDICTOR={predictor}', *(TILES if tiled else ['BLOCKYSIZE=8'])], holes)
found['big.tif'] = make('big.tif', options=['BIGTIFF=YES'], holes='mask')
found['planes.tif'] = make('planes.tif', options=['INTERLEAVE=BAND'], holes='alpha')
print(json.dumps({name: values for name, values in found.items() if values}))`);
  expect(Object.keys(expected).length).toBeGreaterThanOrEqual(158);
  const wrong: string[] = [];
  for (const [name, values] of Object.entries(expected)) {
    const read = await readSurface(readFileSync(path(name))).then(
      (surface) => JSON.stringify([...surface.values]),
      String,
    );
    if (read !== JSON.stringify(values)) wrong.push(`${name} ${read.slice(0, 80)}`);
  }
  expect(wrong).toEqual([]);
});

test('files beside the TIFF and the unit of its band count, and what is not read is named', () => {
  python(`${MAKE}
make('msk.tif', holes='msk'); make('feet.tif', unit='US survey foot'); make('seconds.tif', 'Byte', unit='s')
make('speed.tif', unit='m/s'); make('side.tif', 'Byte', ['PROFILE=BASELINE'])
file = gdal.Open('side.tif'); file.GetRasterBand(1).SetScale(0.1); file.SetProjection('EPSG:23031'); file = None
make('lerc.tif', options=['COMPRESS=LERC']); make('long.tif', 'Int64')
print(0)`);
  const live = 37 * 21 - 16 * 16 - 1;
  expect(scan('msk.tif').live).toBe(live);
  expect(scan('feet.tif')).toMatchObject({ domain: 'depth', unit: 'ft' });
  expect(scan('seconds.tif')).toMatchObject({ unit: 'ms', values: { max: 250000 } });
  expect(scan('speed.tif').attribute).toEqual({ name: 'Velocity', unit: 'm/s' });
  expect(scan('side.tif')).toMatchObject({
    live,
    values: { max: 25 },
    origin: [450012.5, 6469987.5],
    crs: 'EPSG:23031',
  });
  expectError(usp(['scan', '-Nlerc.tif']), 1, 'LERC compression', 'gdal_translate');
  expectError(usp(['scan', '-Nlong.tif']), 1, '64-bit integers', 'gdal_translate');
});

test("each code's unit is pyproj's, and its projection too", async () => {
  const expected = python(`
import json, pyproj
found = []
for code in [27700, 4217, 32431, 2961, 2277, 32040, 28992, 2193, 31467, 3035, 23031, 28350, 3413, 2180, 7844, 4230]:
    crs = pyproj.CRS(code); area = crs.area_of_use
    place = [area.south + 1, area.west + 1]
    unit = crs.axis_info[0].unit_name
    found.append([code, 'ft' if 'foot' in unit else 'm' if unit == 'metre' else 'degrees', place, pyproj.Transformer.from_crs(crs.geodetic_crs, crs, always_xy=True).transform(*place[::-1])])
print(json.dumps(found))`);
  for (const [code, unit, [latitude, longitude], [x, y]] of expected) {
    const crs = await crsNamed(`EPSG:${code}`);
    expect([code, crs.unit]).toEqual([code, unit]);
    const point = (await projectorFor(crs))?.(latitude, longitude);
    expect({ code, ...point }).toEqual({ code, x: expect.closeTo(x, 1), y: expect.closeTo(y, 1) });
  }
  expect(await crsNamed('EPSG:999999')).toEqual({ code: 'EPSG:999999' });
});
