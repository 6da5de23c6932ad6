// Each program's results, against values that are worked out from its formulas.
import { decode } from 'fast-png';
import type { Report } from '../../core/context';
import {
  expectTrue,
  expectValues,
  FLOAT32_SLACK,
  readSegy,
  readSu,
  readUsp,
  SEGY_WORDS,
  suFile,
  USP_WORDS,
  type Workbench,
} from './workbench';

async function checkMaip2(bench: Workbench): Promise<string> {
  const raw = [1, 2, 3].flatMap((record) =>
    [1, 2, 3, 4, 5, 6].map((channel) => ({ record, channel, samples: [record, channel, -0.25, 1e6] })),
  );
  bench.write('raw.su', suFile(raw));
  await bench.usp('maip2 -Nraw.su -Oline.sgy -metric -recint25 -srcint50 -dist1 225 -dist2 100 -sp1101 -nohist');
  const traces = readSegy(bench.read('line.sgy'));
  const word = (name: keyof typeof SEGY_WORDS): number[] =>
    traces.map(({ header }) => header.readInt32BE(SEGY_WORDS[name]));

  const spread = [225, 200, 175, 150, 125, 100];
  expectValues('offsets', word('offset'), [...spread, ...spread, ...spread]);
  // Midpoints are 12.5 m apart, so each 50 m moveup advances them by four.
  expectValues('CDPs', word('cdp'), [1, 2, 3, 4, 5, 6, 5, 6, 7, 8, 9, 10, 9, 10, 11, 12, 13, 14]);
  expectValues(
    'shot points',
    word('shotPoint'),
    raw.map(({ record }) => 100 + record),
  );
  expectValues(
    'samples',
    traces.flatMap(({ samples }) => samples),
    raw.flatMap(({ samples }) => samples),
  );
  return 'offsets, CDPs and shot points of a marine line, from SU to SEG-Y';
}

async function checkMiror(bench: Workbench): Promise<string> {
  const shot = suFile(
    [1, 2, 3, 4, 5].map((channel) => ({ record: 1, channel, offset: 75 + 25 * channel, samples: [channel, 0.5] })),
  );
  const padded = await bench.usp('miror -n3 -d1', shot);
  const traces = readSu(padded);
  expectValues(
    'order of traces',
    traces.map(({ samples }) => samples[0]),
    [3, 2, 1, 2, 3, 4, 5, 4, 3],
  );
  const offsets = traces.map(({ header }) => header.readInt32LE(SEGY_WORDS.offset));
  expectValues('offsets', offsets, [50, 75, 100, 125, 150, 175, 200, 225, 250]);
  expectTrue(shot.equals(await bench.usp('miror -R -n3', padded)), '-R did not give the shot back byte for byte');
  return 'a shot mirrored and restored, through pipes';
}

const PICKS = `\
0TDFN    1    1
9TDFN   0 15001000 2500
0TDFN    1    5
9TDFN   0 20001000 4000
`;

const MODEL = `\
   HDR    2    0     0.000   400.000     0.000   200.000    2BLOCK       1    1  1
    0.00      0.00    400.00      0.00    400.00    200.00      0.00    200.00
    0.00      0.00
-1.0
   50.00     25.00    250.00     25.00    250.00    125.00     50.00    125.00
   50.00     25.00
-1.0
`;

const MODEL_CARDS = `\
         0         5       100         0         5        50         0
VELO  2
      1      0      0   1500    400      0   1540      0    200   1900
      2    100    100   4500
`;

const samplesOf = (file: Buffer): number[] => readUsp(file).flatMap(({ samples }) => samples);

async function checkVi3d(bench: Workbench): Promise<string> {
  bench.write('picks.tdfn', PICKS);
  await bench.usp(
    'vi3d -Npicks.tdfn -Oline.usp -tdfn -e1500 -dt500 -minli1 -maxli1 -mindi2 -maxdi4 -cellx25 -celly25 -tol200',
  );
  const file = bench.read('line.usp');
  expectValues(
    'DIs',
    readUsp(file).map(({ header }) => header.readInt16BE(USP_WORDS.DphInd)),
    [2, 3, 4],
  );
  // A weight goes as 200 / r − 1, which is 7 at 25 m and 5/3 at 75 m: shares of 21/26 and 5/26.
  const blend = (share: number): number[] =>
    [1500, 2000, 2500].map((first, i) => share * first + (1 - share) * [2000, 3000, 4000][i]);
  expectValues('velocities', samplesOf(file), [21 / 26, 1 / 2, 5 / 26].flatMap(blend), FLOAT32_SLACK);
  return 'distance-weighted velocities between two functions, from cards to USP';
}

async function checkThreads(bench: Workbench): Promise<string> {
  bench.write('picks.tdfn', PICKS);
  const job = 'vi3d -Npicks.tdfn -e1000 -dt4 -minli1 -maxli60 -mindi1 -maxdi60 -cellx25 -celly25 -tol3000 --format su';
  const alone = await bench.usp(`${job} --threads 1`);
  const shared = await bench.usp(`${job} --threads 2 --report threads.json`);
  const { counts, results, warnings } = JSON.parse(bench.read('threads.json').toString()) as Report;
  expectTrue(counts.cellsFromWorkers > 0, ['the second thread did no work', ...warnings].join('\n'));
  expectValues('bytes in the cube', [alone.length], [60 * 60 * (240 + 4 * 250)]);
  expectTrue(alone.equals(shared), 'two threads gave another cube than one');
  return `the same cube from one thread and from two, ${results.engine === 'simd' ? 'with' : 'without'} SIMD`;
}

async function checkMxcvel(bench: Workbench): Promise<string> {
  bench.write('block.mxc', MODEL);
  bench.write('block.cards', MODEL_CARDS);
  await bench.usp('mxcvel -Mblock.mxc -Cblock.cards -Um -Oblock.usp');
  // The plane v = 1500 + x / 10 + 2 z, under a block from x = 50 to 250 and z = 25 to 125.
  // prettier-ignore
  const expected = [
    1500, 1600, 1700, 1800, 1900,
    1510, 4500, 4500, 1810, 1910,
    1520, 4500, 4500, 1820, 1920,
    1530, 1630, 1730, 1830, 1930,
    1540, 1640, 1740, 1840, 1940,
  ];
  expectValues('velocities', samplesOf(bench.read('block.usp')), expected, FLOAT32_SLACK);
  return 'a salt block in a dipping gradient';
}

async function checkMapextract(bench: Workbench): Promise<string> {
  // The first and last sample of salt in each of 2 × 3 traces; one has none.
  const salt = [
    [3, 9],
    [0, 0],
    [20, 36],
    [-1, -1],
    [17, 18],
    [36, 36],
  ];
  const traces = salt.map(([top, base], trace) => ({
    record: 1 + Math.floor(trace / 3),
    channel: 1 + (trace % 3),
    samples: Array.from({ length: 37 }, (_, i) => (i >= top && i <= base ? 4500 : 1500 + 10 * i)),
  }));
  bench.write('cube.su', suFile(traces));
  const job = 'mapextract -Ncube.su -val4500 -z0 100 -dz10 -emask -999';
  await bench.usp(`${job} -Otop.usp`);
  expectValues('top of salt', samplesOf(bench.read('top.usp')), [130, 100, 300, -999, 270, 460]);
  await bench.usp(`${job} -Obase.usp -dir rev`);
  expectValues('base of salt', samplesOf(bench.read('base.usp')), [190, 100, 460, -999, 280, 460]);
  return 'the top and base of a body, and the mask where there is none';
}

async function checkPlot(bench: Workbench): Promise<string> {
  const samples = Array.from({ length: 50 }, (_, i) => Math.sin(i / 3));
  bench.write('wave.su', suFile([1, 2, 3, 4].map((channel) => ({ record: 1, channel, samples }))));
  const draw = (title: string): Promise<Buffer> =>
    bench.usp(`plot -Nwave.su --view grey --width 800 --height 600 --title ${title}`);
  const picture = await draw('First');
  const { width, height, data, channels } = decode(picture);
  expectValues('width and height', [width, height], [800, 600]);
  const column = Array.from({ length: height / 2 }, (_, y) => data[((height / 4 + y) * width + width / 2) * channels]);
  expectTrue(Math.min(...column) < 64 && Math.max(...column) > 192, 'the wave is not drawn from dark to light');
  expectTrue(!picture.equals(await draw('Other')), 'the title is not drawn');
  return 'a gather as a PNG picture, with its lettering';
}

interface Check {
  name: string;
  /** Resolves to what it found to be right, and throws what is wrong. */
  check(bench: Workbench): Promise<string>;
}

export const CHECKS: readonly Check[] = [
  { name: 'maip2', check: checkMaip2 },
  { name: 'miror', check: checkMiror },
  { name: 'vi3d', check: checkVi3d },
  { name: 'mxcvel', check: checkMxcvel },
  { name: 'mapextract', check: checkMapextract },
  { name: 'threads', check: checkThreads },
  { name: 'plot', check: checkPlot },
];
