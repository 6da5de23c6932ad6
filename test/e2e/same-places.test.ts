// The same traces, in every format, go to every command that places traces. Each trace's velocity tells which it is.
import { readFileSync, writeFileSync } from 'node:fs';
import { workspace } from '../support/run';
import { buildSegy, buildUsp, readUsp } from '../support/traces';

const { ok, path } = workspace();
const run = (line) => ok(line.split(' '));
const write = (name, content) => writeFileSync(path(name), content);
const speedOf = (n) => 2000 + 100 * n;

/** Bins of 25 m, turned by the angle of a 3-4-5 triangle. */
const CUBE = [11, 12, 13].flatMap((li) =>
  [21, 22, 23, 24].map((di) => ({ li, di, x: 456000 + 20 * di - 15 * li, y: 6780000 + 15 * di + 20 * li })),
);
/** Traces that are 25 m apart. */
const line = (points) => points.map(([x, y], n) => ({ li: 1, di: 101 + n, x: 456000 + x, y: 6780000 + y }));
const SURVEYS = [
  { name: 'a rotated cube', places: CUBE, cube: true },
  { name: 'a ragged cube', places: CUBE.filter((_, n) => ![0, 7, 11].includes(n)), cube: true },
  {
    name: 'a crooked line',
    places: line([
      [0, 0],
      [20, 15],
      [40, 30],
      [64, 23],
      [88, 16],
      [103, -4],
    ]),
  },
  { name: 'a line with midpoints only', places: line([0, 1, 2, 3, 4].map((n) => [20 * n, 15 * n])), midpoints: true },
];

const SEGY_BYTES = {
  LinInd: 189,
  DphInd: 193,
  CDPBCX: 181,
  CDPBCY: 185,
  SrPtXC: 73,
  SrPtYC: 77,
  RcPtXC: 81,
  RcPtYC: 85,
};

/** USP has records of one length, so a hole there is a dead trace. SU gets its cubes' words from usp convert. */
function writeSurvey(file, { places, cube = false, midpoints = false }) {
  const wordsOf = ({ li, di, x, y }) => ({
    ...(cube && { LinInd: li }),
    DphInd: di,
    ...(midpoints ? { SrPtXC: x - 40, SrPtYC: y - 30, RcPtXC: x + 40, RcPtYC: y + 30 } : { CDPBCX: x, CDPBCY: y }),
  });
  const byteOf = (word) => (word === 'DphInd' && !cube ? 21 : SEGY_BYTES[word]);
  const header = (n) => Object.fromEntries(Object.entries(wordsOf(places[n])).map(([word, x]) => [byteOf(word), x]));
  const shape = { traces: places.length, samples: 11 };
  write('in.sgy', buildSegy({ ...shape, interval: 20000, binary: { 3255: 1 }, header, value: speedOf }));
  if (file === 'in.su') run('convert -Nin.sgy -Oin.su');
  const cells = cube ? CUBE : places;
  const usp = {
    ...shape,
    ...(cube ? { records: 3, traces: 4 } : { records: 1 }),
    interval: 20,
    line: { UnitFl: 1 },
    header: (record, trace) =>
      places.includes(cells[4 * record + trace]) ? wordsOf(cells[4 * record + trace]) : { StaCor: 30000 },
    value: (n) => (places.includes(cells[n]) ? speedOf(places.indexOf(cells[n])) : 0),
  };
  write('in.usp', buildUsp(usp));
}

function rowsOf({ text }) {
  const [names, ...rows] = text
    .trim()
    .split('\n')
    .filter((row) => !row.startsWith('#'))
    .map((row) => row.split(','));
  return rows.map((row) => Object.fromEntries(names.map((name, column) => [name, Number(row[column])])));
}

/** The live traces of a USP output, with one sample of each. */
const placed = ({ stdout }, sample = 0) =>
  readUsp(stdout)
    .traces.filter(({ words }) => words.StaCor !== 30000)
    .map(({ words, samples }) => ({
      li: words.LinInd || 1,
      di: words.DphInd,
      x: words.CDPBCX || (words.SrPtXC + words.RcPtXC) / 2,
      y: words.CDPBCY || (words.SrPtYC + words.RcPtYC) / 2,
      value: Math.round(samples[sample]),
    }));

describe.each(SURVEYS.flatMap((survey) => ['in.usp', 'in.sgy', 'in.su'].map((file) => ({ ...survey, file }))))(
  '$name as $file',
  (survey) => {
    const { file, places, cube } = survey;
    const truth = (value = speedOf) => places.map((place, n) => ({ ...place, value: value(n) }));
    const IN_TIME = '--velocity-type=int --velocity-domain=time';

    beforeAll(() => {
      writeSurvey(file, survey);
      write(
        'picks.csv',
        ['x,y,time_ms,vint', ...places.map(({ x, y }, n) => `${x},${y},200,${speedOf(n)}`)].join('\n'),
      );
      const corners = [455000, 457000].flatMap((x) => [6779000, 6781000].map((y) => `${x},${y},${(x - 455000) / 10}`));
      write('dip.csv', ['x,y,twt_ms', ...corners].join('\n'));
    });

    test('mapextract', () => {
      const rows = rowsOf(run(`mapextract -N${file} --along=dip.csv --format=csv`));
      expect(rows.map(({ inline: li, crossline: di, x, y, value }) => ({ li, di, x, y, value }))).toEqual(truth());
      rows.forEach(({ x, z }) => expect(z).toBeCloseTo((x - 455000) / 10, 3));
    });

    test('vomit', () => {
      const rows = rowsOf(run(`vomit -N${file} -fo csv`)).filter(({ time_ms }) => time_ms === 200);
      const found = rows.map(({ inline = 1, crossline, cdp, x, y, ...rest }) => ({
        li: inline,
        di: crossline ?? cdp,
        x,
        y,
        value: Object.values(rest).at(-1),
      }));
      expect(found).toEqual(truth());
    });

    test('vi3d --like', () =>
      expect(placed(run(`vi3d -Npicks.csv --like=${file} --kernel=linear --format=usp`))).toEqual(truth()));

    test('vi3d, as controls', () =>
      expect(placed(run(`vi3d -N${file} --like=in.sgy --kernel=linear --format=usp`))).toEqual(truth()));

    test('smooth', () => {
      const output = run(`smooth -N${file} --horizontal=10 --format=usp --report=run.json`);
      expect(placed(output).map((each) => ({ ...each, value: 0 }))).toEqual(truth(() => 0));
      const { dx, dy } = JSON.parse(readFileSync(path('run.json'), 'utf8')).parameters;
      expect([dx, dy]).toEqual([25, cube ? 25 : undefined]);
    });

    test('depth, as input', () => {
      const output = run(`depth -N${file} --velocity=2000 --output-interval=20 --format=usp`);
      expect(placed(output, 5)).toEqual(truth());
    });

    // In 100 ms a wave goes down v / 20.
    test('depth, as velocity', () => {
      write('level.csv', ['x,y,twt_ms', ...places.map(({ x, y }) => `${x},${y},100`)].join('\n'));
      const rows = rowsOf(run(`depth -Nlevel.csv --velocity=${file} ${IN_TIME} --format=csv`));
      const depthAt = ({ x, y }) => Object.values(rows.find((row) => row.x === x && row.y === y)).at(-1);
      places.forEach((place, n) => expect(depthAt(place)).toBeCloseTo(speedOf(n) / 20, 2));
    });

    test('plot', () => {
      const { li, di } = places[4];
      const speeds = truth()
        .filter((each) => (cube ? each.di === di : each.li === li))
        .map(({ value }) => value);
      run(`plot -N${file} ${cube ? `--crossline=${di}` : '--view=velocity'} -Oout.svg --report=run.json`);
      const { ranges } = JSON.parse(readFileSync(path('run.json'), 'utf8'));
      expect(Object.values(ranges)).toContainEqual({ min: Math.min(...speeds), max: Math.max(...speeds) });
    });

    if (!cube)
      test("mxcvel's backdrop", () => {
        const geometry = {
          type: 'Polygon',
          coordinates: [
            [
              [0, 0],
              [50, 0],
              [50, 10],
              [0, 10],
              [0, 0],
            ],
          ],
        };
        write('top.geojson', JSON.stringify({ type: 'Feature', properties: { velocity: 1480 }, geometry }));
        const output = run(`mxcvel -Mtop.geojson -N${file} --dx=25 --nx=${places.length} --dz=20 --format=usp`);
        expect(placed(output, 10)).toEqual(truth());
      });
  },
);
