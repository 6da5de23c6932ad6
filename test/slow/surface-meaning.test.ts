// No surface, table or coordinate system is misread in silence, and what usp writes it reads back.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { headerCrs } from '../../src/formats/navigation/crs';
import { expectError, ROOT, workspace } from '../support/run';
import { csvRows } from '../support/surveys';

const { ok, usp, path, scan } = workspace();
const core = createRequire(__filename)(join(ROOT, 'dist/core.js'));
const save = (name, text) => (writeFileSync(path(name), text), name);
const run = (line, input?) => ok(line.split(' '), input);
const refused = (line, input?) => usp(line.split(' '), input);
const points = (text, flags = '') => csvRows(run(`convert --format=csv${flags && ` ${flags}`}`, text).text);
const near = (rows, digits = 2) => rows.map((row) => row.map((each) => expect.closeTo(each, digits)));

const [X, Y] = [450000, 6470000];
const TIES = `--tie 1,1,${X},${Y} --tie 1,5,${X + 100},${Y} --tie 5,1,${X},${Y + 100}`;
/** Two by two nodes that cover the cubes, with one value. */
const flat = (header, z) =>
  `${header}\n${[0, 100].flatMap((y) => [0, 100].map((x) => `${X + x},${Y + y},${z}\n`)).join('')}`;
const along = (cube, horizon, flags = '') =>
  run(`mapextract -N${cube} --along ${horizon} --format=csv${flags && ` ${flags}`}`);

beforeAll(() => {
  // The velocity is 1500 plus the time or the depth.
  const cube = (axis, flags) =>
    run(
      `vi3d --kernel linear -e1010 -dt10 ${TIES} --crs EPSG:23031 ${flags}`,
      `il,xl,${axis}\n${['1,1', '1,5', '5,1', '5,5'].map((at) => `${at},0,1500\n${at},1000,2500\n`).join('')}`,
    );
  cube('time_ms,vrms_m_s', '-Otime.sgy');
  cube('depth_m,vavg_m_s', '-Odepth.sgy');
});

describe('tables', () => {
  const rows = [
    [X, Y, 1700.5],
    [X + 25, Y, 1701.5],
    [X, Y + 25, 1702.5],
    [X + 25, Y + 25, 1703.5],
  ];
  const lines = (each) => rows.map(each).join('\n');
  test.each([
    [
      'Excel, with a mark and CRLF',
      `\ufeffX,Y,Depth (m)\n${lines((row) => row.join())}\n,,\n`.replaceAll('\n', '\r\n'),
    ],
    ['Excel in Europe', `sep=;\nX;Y;Depth (m)\n${lines((row) => row.join(';').replace('.', ','))}`],
    ["Excel's Unicode text", Buffer.from(`\ufeffX\tY\tZ\r\n${lines((row) => `${row.join('\t')}\r`)}\n`, 'utf16le')],
    ['pandas, with its index', `,x,y,z\n${lines((row, nth) => `${nth},${row.map((each) => each.toFixed(1))}`)}`],
    ["R's write.csv", `"","x","y","z"\n${lines((row, nth) => `"${nth + 1}",${row}`)}`.replaceAll('450000', '4.5e+05')],
    ["R's write.csv2", `"";"x";"y";"z"\n${lines((row, nth) => `"${nth + 1}";${row.join(';').replace('.', ',')}`)}`],
    ['kilometres', `x (km),y (km),z (km)\n${lines((row) => row.map((each) => each / 1000).join())}`],
    ['units above remarks', `x y z remarks\nm m km\n${lines(([x, y, z]) => `${x} ${y} ${z / 1000} good`)}`],
    ['units above a named value', `x y Seabed remarks\nkm\n${lines(([x, y, z]) => `${x} ${y} ${z / 1000} good`)}`],
  ])('a surface from %s', (_, text) => expect(points(text)).toEqual(near(rows)));

  test('a row of units between blanks, above picks with remarks', () => {
    const { text } = run('vomit -fo csv', 'cdp time vrms remarks\ns ft/s\n7 0 5000 sea\n7 50 9000 deep\n');
    expect(text).toBe('cdp,time_ms,vrms_ft_s\n7,0,5000\n7,50000,9000\n');
  });

  test('--horizon-name overrules the column that was guessed', () => {
    const text = `x,y,Top,Base (ft)\n${lines((row) => `${row},${row[2] + 100}`)}`;
    expect(run('scan', text).stderr).toMatch('--horizon-name');
    expect(scan(save('wide.csv', text), '--horizon-name=Top')).toMatchObject({ values: { min: 1700.5 }, name: 'Top' });
    expect(scan('wide.csv', '--horizon-name=Base (ft)')).toMatchObject({ values: { min: 1800.5 }, unit: 'ft' });
  });

  test("an empty cell before HANDVEL's first value", () => {
    const picks = (row) => csvRows(run('vomit -fo csv', `HANDVEL,200\n${row}\n`).text);
    const expected = [
      [200, 0, 1500],
      [200, 900, 2000],
    ];
    expect(picks(',1500,900,2000')).toEqual(expected);
    expect(picks(',0,1500,900,2000')).toEqual(expected);
    expect(picks(',2000,1500,3000,1900')).toEqual([
      [200, 2000, 1500],
      [200, 3000, 1900],
    ]);
    expectError(refused('vomit -fo csv', 'HANDVEL,200\n,1500,900,2000,1700,\n'), 1, 'first cell is empty');
  });

  test.each([
    ['GXF', `${'! a remark\n'.repeat(300)}#POINTS\n3\n#ROWS\n2\n#GRID\n1 2 3\n4 5 6\n`],
    [
      'IESX',
      'PROFILE top   TYPE 1  4   3d.ifdf  m ms\nSNAPPING PARAMETERS 5 0 1\n 6.2E+05 6.08E+06 0 14 650.0 914.0\nEOD\n',
    ],
    [
      'LAS',
      '# a log\n~Version Information\n VERS.  2.0 : CWLS\n~Curve\nDEPT.M :\nDT.US/F :\n~A\n1000 90 2.1\n1001 91 2.2\n',
    ],
    [
      'P1/90',
      'H0100 SURVEY AREA  X\nH0200 DATE  1999\nSLINE1          11   1001600407.12N0020428.01E 450000.06470000.0  99.0\n',
    ],
  ])('%s is named by every reader', (name, text) => {
    save('foreign.txt', text);
    for (const line of ['scan -N', 'vi3d -Ono.usp -N', 'mapextract -Ntime.sgy -Ono.csv --along='])
      expectError(refused(`${line}foreign.txt`), 1, name);
  });
});

describe("a surface's unit and sign", () => {
  test('a surface that does not say is taken as the cube is, aloud, and one that says gets no note', () => {
    expect(along('depth.sgy', save('bare.csv', flat('x,y,z', 650))).stderr).toMatch(
      /note: .*depth in m.*--surface-unit/,
    );
    expect(along('depth.sgy', save('said.csv', flat('x,y,depth (m)', 650))).stderr).toBe('');
    expectError(
      refused('mapextract -Ndepth.sgy --along bare.csv --surface-unit ms -Ono.csv'),
      2,
      'in time',
      'usp depth',
    );
    expect(csvRows(along('depth.sgy', 'bare.csv', '--surface-unit ft').text)[0].slice(4)).toEqual(
      near([[198.12, 1698.12]])[0],
    );
  });

  test.each([
    ['twt', 0.65, 's', 650, false],
    ['time (s)', 0.65, 's', 650, false],
    ['time (s)', 65, 'ms', 65, true],
    ['time (ms)', 0.65, 's', 650, true],
    ['depth (m)', 0.65, 'km', 650, true],
    ['depth (km)', 65, 'ft', 65, true],
  ])('%s of %d with --surface-unit %s is %d', (name, z, unit, expected, warns) => {
    const { text, stderr } = run(`convert --format=csv --surface-unit=${unit}`, flat(`x,y,${name}`, z));
    expect([csvRows(text)[0][2], /warning/.test(stderr)]).toEqual([expected, warns]);
  });

  test('every command takes the flags, and says when they have nothing to act on', () => {
    save('seconds.csv', flat('x,y,z', 0.5));
    save('picks.csv', 'il,xl,time_ms,vrms\n1,1,0,1500\n1,1,1000,2500\n5,5,0,1500\n5,5,1000,2500\n');
    expect(scan('seconds.csv', '--surface-unit=s')).toMatchObject({ values: { min: 500 }, domain: 'time' });
    const grid = `vi3d -Npicks.csv -Oout.usp -tol500 ${TIES}`;
    expectError(refused(`${grid} --horizon seconds.csv`), 1, '--surface-unit');
    for (const line of [`${grid} --horizon seconds.csv`, 'plot -Nseconds.csv -Oout.svg'])
      expect(run(`${line} --surface-unit s`).stderr).not.toMatch('warning');
    for (const line of [
      grid,
      'scan -Ntime.sgy',
      'plot -Ntime.sgy -Oout.svg',
      'convert -Ntime.sgy -Oout.usp',
      'mapextract -Ntime.sgy -val2000 -Oout.usp',
    ])
      expect(run(`${line} --surface-unit s --keep-sign`).stderr).toMatch(/--surface-unit, --keep-sign have no effect/);
  });

  test('a horizon in metres puts a sharp step in a cube in feet', () => {
    save('feet.csv', 'il,xl,time (ms),vint (ft/s)\n1,1,400,1500\n1,1,3000,2500\n1,3,1200,1500\n1,3,3000,2500\n');
    const nodes = [0, 25].flatMap((y) => [91.44, 121.92, 274.32].map((z, nth) => `${X + 25 * nth},${Y + y},${z}`));
    save('metres.csv', `x,y,depth (m)\n${nodes.join('\n')}`);
    run(`vi3d -Nfeet.csv --horizon metres.csv --kernel linear -sout depth -e3200 -dt5 ${TIES} -Ostep.usp`);
    const depthOf = (velocity) =>
      csvRows(run(`mapextract -Nstep.usp --match ge -val${velocity} --format=csv`).text)[1][4];
    expect(depthOf(1550)).toBeGreaterThanOrEqual(400);
    expect(depthOf(2450)).toBeLessThanOrEqual(410);
  });

  test('in usp/core, null is no value, and the unit may be stated', async () => {
    const surface = await core.readSurface(flat('x,y,z', -2), { keepSign: true, surfaceUnit: 'km' });
    expect([...surface.values, surface.unit]).toEqual([-2000, -2000, -2000, -2000, 'm']);
    const { bytes } = await core.writeSurface(
      { grid: surface.grid, unnumbered: true, values: [1, null, 3, 4] },
      { format: 'csv', surfaceUnit: 's' },
    );
    expect(csvRows(Buffer.from(bytes).toString()).map((row) => row[2])).toEqual([1000, 3000, 4000]);
  });

  test.each([
    ['one way', (i) => i >= 6 || i % 2 === 0],
    ['both ways', (i, j) => i >= 6 || (i % 2 === 0 && j % 2 === 0)],
  ])('a horizon that is coarser %s in one part has values throughout', (_, kept) => {
    const nodes = Array.from({ length: 143 }, (_, nth) => [nth % 13, Math.floor(nth / 13)]).filter(([i, j]) =>
      kept(i, j),
    );
    save(
      'mixed.csv',
      `x,y,time_ms\n${nodes.map(([i, j]) => [X + 25 * i - 50, Y + 25 * j - 50, 500 + 2 * i + 3 * j]).join('\n')}`,
    );
    const rows = csvRows(along('time.sgy', 'mixed.csv').text);
    expect(rows).toHaveLength(25);
    for (const [il, xl, , , z] of rows) expect(z).toBeCloseTo(500 + 2 * (xl + 1) + 3 * (il + 1), 3);
  });

  test("GDAL's ZMAP+ has its limits on the cells' edges, and its null rounded", () => {
    const zmap = (limits) =>
      `!\n! Created by GDAL.\n!\n@GRID FILE, GRID, 4\n20, -1E+07, , 7, 1\n4, 7, ${limits}\n0.0, 0.0, 0.0\n@\n${'1500.0 1501.0 -9999999.0 1503.0\n'.repeat(7)}`;
    const expected = { live: 21, origin: [X + 50, Y + 50], spacing: [100, 100] };
    expect(scan(save('edges.zmap', zmap([X, X + 700, Y, Y + 400])))).toMatchObject(expected);
    expect(scan(save('nodes.zmap', zmap([X + 50, X + 650, Y + 50, Y + 350])))).toMatchObject(expected);
  });
});

test('a big-endian GeoTIFF with the floating-point predictor', () => {
  // Technical Note 3: 1500 is 44BB8000 and 1909.75 is 44EEB800. Their planes are 44 44, BB EE, 80 B8, 00 00, stored as differences.
  const strip = deflateSync(Buffer.from('4400773392384800', 'hex'));
  const doubles = [25, 25, 0, 0, 0, 0, X, Y, 0];
  const shorts = { 256: 2, 257: 1, 258: 32, 259: 8, 262: 1, 273: 272, 277: 1, 279: strip.length, 317: 3, 339: 3 };
  const tags = [
    ...Object.entries(shorts).map(([tag, value]) => [+tag, 3, 1, value * 2 ** 16]),
    [33550, 12, 3, 200],
    [33922, 12, 6, 224],
  ];
  const head = Buffer.alloc(272);
  head.write('4d4d002a00000008000c', 'hex');
  tags.forEach(([tag, type, count, value], nth) =>
    [tag * 2 ** 16 + type, count, value].forEach((word, at) => head.writeUInt32BE(word, 10 + 12 * nth + 4 * at)),
  );
  doubles.forEach((value, nth) => head.writeDoubleBE(value, 200 + 8 * nth));
  expect(scan(save('big.tif', Buffer.concat([head, strip]))).values).toEqual({ min: 1500, max: 1909.75 });
});

describe('what is written is read back', () => {
  const cells = [101, 103, 105].flatMap((il) =>
    [21, 22, 23].map((xl) => [il, xl, X + 25 * (xl - 21), Y + 12.5 * (il - 101), il + xl / 4]),
  );
  const table = (name, sign = 1) =>
    `inline,crossline,x,y,${name}\n${cells.map((cell) => [...cell.slice(0, 4), sign * cell[4]]).join('\n')}`;
  const byPlace = (rows) => rows.map((row) => row.slice(-3)).sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  const MEANING = ['tif', 'zmap', 'usp', 'sgy', 'su'];

  test.each([...MEANING, 'irap', 'gri', 'charisma', 'xyz', 'csv'])('a surface as .%s', (type) => {
    const keeps = MEANING.includes(type);
    for (const [name, meaning] of [
      ['time (ms)', { domain: 'time', unit: 'ms' }],
      ['depth (ft)', { domain: 'depth', unit: 'ft' }],
    ] as const) {
      const { stderr } = run(`convert -Oback.${type} --crs EPSG:23031 --negative-down`, table(name));
      expect(byPlace(points(readFileSync(path(`back.${type}`))))).toEqual(near(byPlace(cells)));
      if (keeps) expect(scan(`back.${type}`, '--keep-sign')).toMatchObject({ ...meaning, crs: 'EPSG:23031' });
      else expect(stderr).toMatch(meaning.unit === 'ft' ? '--surface-unit ft' : 'name EPSG:23031');
    }
    const { stderr } = run(`convert -Oback.${type}`, table('amplitude', -1));
    const flag = /read it back with (--keep-sign)/.exec(stderr)?.[1];
    expect(flag === undefined).toBe(keeps || type === 'csv');
    expect(byPlace(points(readFileSync(path(`back.${type}`)), flag))).toEqual(
      near(byPlace(cells).map(([x, y, z]) => [x, y, -z])),
    );
  });

  test('a table that was read along a horizon holds the values, and still serves as the horizon', () => {
    save('along.csv', along('time.sgy', save('half.csv', flat('x,y,time_ms', 500))).text);
    expect(scan('along.csv')).toMatchObject({ values: { min: 2000, max: 2000 }, attribute: { name: 'Value' } });
    expect(scan('along.csv', '--horizon-name=z').values).toEqual({ min: 500, max: 500 });
    expect(along('time.sgy', 'along.csv').text).toBe(readFileSync(path('along.csv'), 'utf8'));
  });

  test.each(['sgy', 'su'])('the map of a ragged stack keeps its places as .%s', (type) => {
    const extract = [
      'mapextract',
      `-N${join(ROOT, 'samples/stack.sgy')}`,
      '--along',
      join(ROOT, 'samples/water-bottom.csv'),
    ];
    ok([...extract, `-Oragged.${type}`]);
    const direct = csvRows(ok([...extract, '--format=csv']).text).map(([il, xl, x, y, , value]) => [
      il,
      xl,
      x,
      y,
      value,
    ]);
    expect(points(readFileSync(path(`ragged.${type}`)))).toEqual(near(direct, 0));
  });

  test.each(['tdfn', 'handvel', 'par', 'qfile', 'promax', 'velf', 'opendtect', 'csv', 'tsv'])(
    'picks as %s, with the flags that the run names',
    (format) => {
      for (const names of ['time_ms,vrms', 'time_ms,vint', 'depth_ft,vavg_ft_s']) {
        const picks = [
          [7, X, Y, 100, 1500],
          [7, X, Y, 900, 2000],
          [9, X + 50, Y, 100, 1600],
          [9, X + 50, Y, 800, 2100],
        ];
        const written = refused(`vomit -fo ${format}`, `cdp,x,y,${names}\n${picks.join('\n')}`);
        if (written.status !== 0) {
          expect(names).toMatch('depth');
          expectError(written, written.status, 'table');
          continue;
        }
        // OpendTect's table holds every type and domain.
        const chosen = format === 'opendtect' ? ` -vin ${/,v(...)/.exec(names)?.[1]} -sin ${names.split('_')[0]}` : '';
        const flags =
          chosen + [...written.stderr.matchAll(/read it with (\S+ \S+)/g)].map(([, flag]) => ` ${flag}`).join('');
        const { text } = run(`vomit -fo csv${flags}`, written.text);
        const header = text.split('\n')[0].split(',');
        const [axis, velocity] = names.split(',');
        expect(header.at(-2)).toMatch(axis.slice(0, 4));
        // RMS is what a file in time is taken for.
        expect(header.at(-1)?.replace('velocity', 'vrms')).toMatch(velocity.slice(0, 4));
        if (axis === 'depth_ft' && header.at(-2) !== axis) expect(written.stderr).toMatch('in ft');
        expect(csvRows(text).map((row) => row.slice(-2))).toEqual(picks.map((row) => row.slice(-2)));
        if (header.includes('x'))
          expect(csvRows(text).map((row) => row.slice(-4, -2))).toEqual(picks.map((row) => row.slice(1, 3)));
        else expect(written.stderr).toMatch('no place for x and y');
      }
    },
  );
});

describe('coordinate systems', () => {
  test('two that differ are refused wherever they would meet by x and y', () => {
    run('convert -Owgs.tif --crs EPSG:32631', flat('x,y,time_ms', 500));
    save('few.csv', 'il,xl,time_ms,vrms\n1,1,0,1500\n1,1,1000,2500\n');
    for (const line of [
      'mapextract -Ntime.sgy --along wgs.tif -Ono.csv',
      'vi3d -Nfew.csv --like time.sgy -tol500 --horizon wgs.tif -Ono.usp',
      'depth -Nwgs.tif --velocity time.sgy -Ono.tif',
    ])
      expectError(refused(line), 1, 'EPSG:32631', 'EPSG:23031', 'gdalwarp');
  });

  // On a UTM zone's central meridian the easting is 500000, and the northing 0.9996 of the arc from the equator: 6654072.8 m at 60°.
  const degrees = (names) => `${names},time_ms,vrms\n3,60,0,1500\n3.0213,60.0007,0,1600\n3.0117,60.0123,0,1700\n`;
  test.each(['lon,lat', 'x,y'])('picks in degrees, as %s, are projected or refused', (names) => {
    const grid = 'vi3d --kernel linear -e20 -dt10 -Odegrees.sgy';
    expect(run(`${grid} --crs EPSG:32631`, degrees(names)).stderr).toMatch(
      /projected into EPSG:32631[^]*from 1 at x 500000\S*, y 6651411\.[12]/,
    );
    for (const flags of ['', ' --crs EPSG:4326', ' --crs EPSG:7844'])
      expectError(refused(grid + flags, degrees(names)), 2, 'longitude and latitude', 'EPSG:32631');
  });

  test('lengths that look like degrees can be named, and vomit keeps longitude and latitude', () => {
    expect(run('vi3d --kernel linear -e20 -dt10 -Osmall.usp', degrees('x_m,y_m')).stderr).not.toMatch('longitude');
    expectError(refused('vomit -osi4 -Ono.sgy', degrees('lon,lat')), 2, 'in degrees');
    expect(run('vomit -fo csv', degrees('Longitude,Latitude')).text).toMatch(/^lon,lat,time_ms,vrms\n3,60,0,1500\n/);
  });

  test.each([
    ['WGS 72BE', 31, 'EPSG:32431'],
    ['WGS 72      WGS 72', 31, 'EPSG:32231'],
    ['NAD83(CSRS)', 20, undefined],
    ['NAD83 HARN', 15, undefined],
    ['NAD83       GRS 1980', 20, 'EPSG:26920'],
  ])('the datum %s in zone %d is %s', (datum, zone, code) => {
    const header = new Map([
      ['1500', datum],
      ['1800', 'UTM'],
      ['1900', `${zone} NORTH`],
    ]);
    expect(headerCrs(header)?.code).toBe(code);
  });

  test("navigation takes its unit from the system's code", () => {
    const traces = join(ROOT, 'samples/feathered.sgy');
    const shots = Array.from({ length: 30 }, (_, nth) => `${1001 + nth},${X + 50 * nth},${Y}`);
    save('nav.csv', `shot,x,y\n${shots.join('\n')}`);
    const survey = (code) =>
      usp([
        'maip2',
        `-N${traces}`,
        '--shots',
        join(ROOT, 'samples/feathered.csv'),
        '--nav',
        'nav.csv',
        '-dist1',
        '100',
        '-dist2',
        '650',
        `--crs=${code}`,
        '-Onav.usp',
      ]);
    for (const [code, unit] of [
      [27700, 1],
      [4217, 0],
    ]) {
      expect(survey(code)).toMatchObject({ status: 0 });
      expect(scan('nav.usp').lineHeader.UnitFl ?? 0).toBe(unit);
    }
    expectError(survey(7844), 2, 'latitude and longitude');
  });

  test('whether a code is geographic comes from the table, not from its number', () => {
    run('convert -Ofeet.tif --crs EPSG:4217', flat('x,y,z', 5));
    expect(scan('feet.tif')).toMatchObject({ crs: 'EPSG:4217', x: { min: X } });
    expect(scan('feet.tif').groundUnit).not.toBe('degrees');
    expectError(refused('convert -Ono.tif --crs EPSG:7844', flat('x,y,z', 5)), 2, 'is in degrees');
  });
});
