// Each parser, the seeds that it is fed, and the command lines that read them. `in` is the damaged file.
import type { Area, Target } from '../area';
import { GEOMETRY, SMALL_GRID, writeSeeds } from '../seeds';

const steps = (first: number, end: number, step: number): number[] =>
  Array.from({ length: Math.ceil((end - first) / step) }, (_, i) => first + i * step);

const inTraces = (first: number, bytes: Buffer, offsets: readonly number[]): number[] =>
  [first, bytes.length - 288].flatMap((start) => offsets.map((offset) => start + offset));

const SU_WORDS = [8, 12, 16, 20, 28, 36, 40, 68, 70, 72, 108, 114, 114, 116, 180, 184, 188, 192, 214];
const SEGY_WORDS = [3212, 3216, 3220, 3224, 3254, 3268, 3272, 3296, 3500, 3504, 3506, 3512, 3520, 3524, 3528];
const USP_WORDS = [0, 48, 52, 56, 60, 64, 66, 80, 152, 156, 160, 172, 176, 180, 690, 696, 700, 1000, 1002, 1004];

const TRACE_LINES = [
  'convert -Nin -Oout.usp',
  'convert -Nin -Oout.sgy',
  'convert -Nin -Oout.su --salvage',
  'scan -Nin -Oout.txt',
  'miror -Nin -Oout -d1',
  'miror -Nin -Oout -R',
  `maip2 -Nin -Oout ${GEOMETRY} -dist1150 -dist2275 -cdep18 -cdep29 --coords`,
  'mapextract -Nin -Oout -val2000 --match=cross',
  'mapextract -Nin -Oout.csv -val0 --match=ge',
  `vi3d -Nin -Oout ${SMALL_GRID.replace(/ -e.*/, '')} -cellx25 -celly25 -tol500`,
  'mxcvel -Nin -Msalt.mxc -Csalt.txt -Oout',
  'gentrp -Nin -Oout -s8 -S',
  'depth -Nin -Oout --velocity=2000',
  'depth -Nin -Oout --velocity=in --velocity-type=int --velocity-domain=time --length=400',
  // Not as SU, which is known by its first trace, since a sort may put the damaged one there.
  'sort -Nin -Oout.sgy --by=cdp,-offset',
  'sort -Nin -Oout.usp --by=offset,tracf',
  'nmo -Nin -Oout --velocity=2000 --statics --mute=100:0,300:20',
  'nmo -Nin -Oout.usp --velocity=2000 --statics --inverse',
  'stack -Nin -Oout --velocity=2000 --statics',
  'stack -Nin -Oout.su --agc=20 --bandpass=5,10,60,80',
  'velan -Nin -Oout --spectra=out2 --dv=250',
  'vomit -Nin -Oout -fotable -voutint',
  'splitr -Nin -Oout -Oout2 -T',
  'gather -Nin -Oout -Nin',
  'plot -Nin -Oout.svg',
];

const VOMIT_LINES = [
  'vomit -Nin -Oout -voutint',
  'vomit -Nin -Oout.usp -soutdepth -osi200',
  'vomit -Nin -Oout -fovds3d',
];
const picks = (name: string, seeds: string[]): Target => ({
  name,
  kind: 'text',
  seeds,
  lines: [
    'vi3d -Nin -Oout -e4000 -dt500 -mindi101 -maxdi131 -ddi10 -minli1 -maxli1 -cellx25 -celly25 -tol900',
    ...VOMIT_LINES,
  ],
});

const marine = (flag: string, seed: string): Target => ({
  name: flag,
  kind: 'text',
  seeds: [seed],
  lines: ['-Oout.usp', '-Oout.sgy --coords', '--dry-run'].map(
    (output) => `maip2 -Nraw.sgy ${output} ${GEOMETRY} -${flag}in${flag === 'DSTN' ? '' : ' -DSTNdstn.txt'}`,
  ),
});

const targets: readonly Target[] = [
  {
    name: 'SEG-Y',
    kind: 'bytes',
    seeds: ['raw.sgy', 'padded.sgy', 'cube.sgy', 'salt.sgy'],
    lines: TRACE_LINES,
    hot: (bytes) => [...SEGY_WORDS, ...SEGY_WORDS, ...steps(4, 3200, 163), ...inTraces(3600, bytes, SU_WORDS)],
  },
  {
    name: 'SU',
    kind: 'bytes',
    seeds: ['line.su', 'cube.su', 'salt.su'],
    lines: TRACE_LINES,
    hot: (bytes) => inTraces(0, bytes, SU_WORDS),
  },
  {
    name: 'USP',
    kind: 'bytes',
    seeds: ['padded.usp', 'little.usp', 'cube.usp', 'salt.usp'],
    lines: TRACE_LINES,
    hot: () => [0, ...USP_WORDS.map((offset) => 4 + offset)],
  },
  { name: 'gzip', kind: 'bytes', seeds: ['padded.gz', 'salt.gz'], lines: TRACE_LINES },
  marine('DSTN', 'dstn.txt'),
  marine('CABL', 'cabl.txt'),
  marine('WATR', 'watr.txt'),
  marine('MOOV', 'moov.txt'),
  marine('FLDH', 'fldh.txt'),
  {
    name: 'TDFN',
    kind: 'text',
    seeds: ['picks.tdfn'],
    lines: [
      `vi3d -Nin -Oout ${SMALL_GRID}`,
      'vi3d -Nin -Oout -e900 -dt300 -dli20 -ddi30',
      'vi3d -Nin -Oout.txt -e4000 -dt500 --cross-validate',
      ...VOMIT_LINES,
    ],
  },
  picks('HANDVEL', ['line.handvel']),
  picks('par', ['line.par']),
  picks('table', ['line.csv', 'cube.csv']),
  { name: 'job', kind: 'text', seeds: ['sh.job', 'csh.job'], lines: ['startjob in --shell=sh'] },
  { name: 'mxc', kind: 'text', seeds: ['salt.mxc'], lines: ['mxcvel -Min -Csalt.txt -Oout'] },
  {
    name: 'VELO',
    kind: 'text',
    seeds: ['salt.txt'],
    lines: ['mxcvel -Msalt.mxc -Cin -Oout', 'mxcvel -Msalt.mxc -Cin -Nsalt.usp -Oout.sgy'],
  },
  {
    name: 'flags',
    kind: 'flags',
    seeds: ['padded.sgy', 'little.usp', 'cube.usp', 'cube.sgy', 'salt.sgy', 'salt.usp'],
    lines: [...TRACE_LINES, `vi3d -Npicks.tdfn -Oout ${SMALL_GRID} -tol900 -exp2`],
  },
];

export default { writeSeeds, targets } satisfies Area;
