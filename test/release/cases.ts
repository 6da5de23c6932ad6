// Jobs whose results the releases gave, in order; later ones read what earlier ones wrote.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';

const LINE = '-metric -recint25 -srcint50 -sp1101 -DSTN samples/dstn.cards -WATR samples/watr.cards -nohist';
const PICKS = '-Nsamples/picks.tdfn -e4032 -dt96';
const SALT = '-Msamples/salt.mxc -Csamples/salt.cards -Um';

/** A command line, and the output to pin if it is not standard output. */
type Case = [line: string, output?: string];

const FIRST: Case[] = [
  ['convert -Nsamples/shots.sgy -Oshots.usp', 'shots.usp'],
  ['convert -Nshots.usp -Oshots.su', 'shots.su'],
  [`maip2 -Nshots.usp -Oline.usp ${LINE} -cdep1 8 -cdep2 12 --coords`, 'line.usp'],
  [`maip2 -Nsamples/shots.sgy -Oline.sgy ${LINE}`, 'line.sgy'],
  ['miror -Nline.usp -Opadded.usp -n9 -d1', 'padded.usp'],
  ['miror -Npadded.usp -Orestored.usp -R', 'restored.usp'],
  [`vi3d ${PICKS} -Ocube.usp`, 'cube.usp'],
  [`vi3d ${PICKS} -Ocosine.sgy -C`, 'cosine.sgy'],
  [`vi3d ${PICKS} -Oshepard.usp --kernel shepard -exp2 -vs95`, 'shepard.usp'],
  [`vi3d ${PICKS} -Oplain.usp -tol300 -dli4 -ddi4 --reference`, 'plain.usp'],
  [`vi3d ${PICKS} -Ogaussian.usp --plugin samples/plugin.js --kernel gaussian`, 'gaussian.usp'],
  [`vi3d ${PICKS} --cross-validate -Omisfit.csv`, 'misfit.csv'],
  ['vomit -Nsamples/picks.tdfn -Opicks.usp -osi100 -nsamp41', 'picks.usp'],
  ['vomit -Nsamples/picks.tdfn -Ointerval.csv -vout int -sout depth', 'interval.csv'],
  ['vomit -Ncube.usp -Oaverage.usp -vout avg', 'average.usp'],
  ['vi3d -Npicks.usp -Oagain.usp -minli100 -maxli110 -mindi1000 -maxdi1040 -cellx25 -celly25 -tol auto', 'again.usp'],
  [`mxcvel ${SALT} -Osalt.usp`, 'salt.usp'],
  [`mxcvel ${SALT} -Nsalt.usp -Oflooded.usp`, 'flooded.usp'],
  ['mapextract -Ncube.usp -Omap.usp -val2500 --match cross', 'map.usp'],
  ['mapextract -Nsalt.usp -Obase.csv -val4478 -dir rev', 'base.csv'],
  ['gentrp -Ncube.usp -Ofine.usp -i96 -s32 -C', 'fine.usp'],
  ['gentrp -Nshots.usp -Ocoarse.usp -s16', 'coarse.usp'],
  ['splitr -Nline.usp -Otop.usp -Obottom.usp -T', 'bottom.usp'],
  ['gather -Nbottom.usp -Ntop.usp -Ojoined.usp', 'joined.usp'],
  ['scan -Nline.usp --csv'],
  ['plot -Nsalt.usp -Osalt.svg --report plot.json', 'plot.json'],
  ['catpat dstn.cards'],
  ['catpat miror -Omiror.job'],
  ['startjob miror.job'],
  ['peak -Nsamples/shots.sgy --plugin samples/plugin.js'],
  ['convert -Nsamples/shots.sgy -Oshots.mini --plugin samples/plugin.js', 'shots.mini'],
  ['mapextract -Nshots.mini -Opeaks.csv -val0 --match peak --plugin samples/plugin.js', 'peaks.csv'],
  ['demo tour', 'tour/top-salt.csv'],
];

const NAVIGATED = '-Nsamples/feathered.sgy --shots samples/feathered.csv';
const STACK = '-Nsamples/stack-picks.csv --like samples/stack.sgy';
const SEA_BED = '--horizon samples/water-bottom.csv';
const TIES = '--tie 101,201,456000,6780000 --tie 101,321,460800,6783600 --tie 181,201,453600,6783200';

const SECOND: Case[] = [
  [`maip2 ${NAVIGATED} --nav samples/feathered.p190 -mode -Oplaced.sgy`, 'placed.sgy'],
  [`maip2 ${NAVIGATED} -metric -recint50 -srcint50 -dist1 100 -dist2 650 -Ologged.su`, 'logged.su'],
  [`vi3d ${STACK} --kernel kriging -Okriged.sgy --uncertainty error.sgy`, 'kriged.sgy'],
  [`vi3d ${STACK} --kernel linear ${SEA_BED} -Orms.sgy`, 'rms.sgy'],
  [`vi3d ${STACK} --kernel linear --align -Oaligned.sgy`, 'aligned.sgy'],
  [`vi3d ${STACK} --kernel linear -vout int -sout depth -e3000 -dt10 --crs EPSG:23031 -Odeep.sgy`, 'deep.sgy'],
  [`vi3d ${STACK} --kernel linear --cross-validate -Oblind.csv`, 'blind.csv'],
  [`vi3d ${PICKS} ${TIES} -Otied.sgy`, 'tied.sgy'],
  ['vi3d -Ntied.sgy --like tied.sgy -dli8 -ddi8 --kernel linear -Othinned.usp', 'thinned.usp'],
  ['vomit -Nsamples/picks.tdfn -vout int --dix smooth --clip 1450,5500 -Odix.csv', 'dix.csv'],
  ['vomit -Nthinned.usp -Othinned.csv', 'thinned.csv'],
  ['vomit -Nrms.sgy -vout int -sout depth -osi25 -Ointerval.sgy', 'interval.sgy'],
  ['vomit -Nsamples/stack-picks.csv -fo opendtect -Opicks.txt', 'picks.txt'],
  ['mxcvel -Msamples/salt.geojson --dx 50 --dz 25 --nx 321 --nz 201 -Odrawn.sgy', 'drawn.sgy'],
  ['mxcvel -Msamples/salt.geojson -Ndrawn.sgy -Oover.usp', 'over.usp'],
  ['smooth -Ndrawn.sgy -Osmooth.sgy --horizontal 300 --vertical 100 --keep-water --keep 4478', 'smooth.sgy'],
  ['smooth -Ndeep.sgy -Osmooth3d.usp --horizontal 100 --vertical 50', 'smooth3d.usp'],
  ['convert -Ndrawn.sgy -Odrawn.rsf', 'drawn.rsf'],
  ['convert -Ndrawn.rsf -Odrawn.npy', 'drawn.npy'],
  ['convert -Ndeep.sgy -Odeep.su', 'deep.su'],
  ['mapextract -Ntied.sgy -val2500 --match cross --crs EPSG:23031 -Ov2500.tif', 'v2500.tif'],
  ['mapextract -Ntied.sgy --along v2500.tif --shift 200 --window 192 -Obelow.csv', 'below.csv'],
  ['mapextract -Nsamples/stack.sgy --along samples/water-bottom.csv -Osea-bed.csv', 'sea-bed.csv'],
  ['convert -Nv2500.tif -Ov2500.irap', 'v2500.irap'],
  ['convert -Nv2500.irap -Ov2500.gri', 'v2500.gri'],
  ['convert -Nv2500.gri -Ov2500.xyz', 'v2500.xyz'],
  ['convert -Nv2500.tif -Ov2500.geojson --contour-interval 50', 'v2500.geojson'],
  ['convert -Nsamples/water-bottom.csv -Osea-bed.usp', 'sea-bed.usp'],
  ['gentrp -Nsamples/stack.sgy -Ofiner.sgy -s3', 'finer.sgy'],
  ['plot -Nsamples/stack.sgy -Oline.svg --inline 514', 'line.svg'],
  ['plot -Ndeep.sgy -Oacross.svg --crossline 1220', 'across.svg'],
  ['plot -Ndeep.sgy -Oslice.svg --slice 1000', 'slice.svg'],
];

/** The outputs whose pinned results were wrong, and why. The test works out the right ones. */
export const CORRECTED: Record<string, string> = {
  'interval.sgy': 'Layers thinner than the step were sampled at points, which lost their travel time.',
};

export const RELEASES: Record<string, Case[]> = { '1ee64ca': FIRST, '5e6e0b0': SECOND };

/** Commands whose text lists whatever is installed: these words must stay in it. */
export const LISTINGS: [line: string, words: string[]][] = [
  ['plugins', ['codec     segy', 'parser    handvel', 'kernel    shepard', 'property  cross']],
  ['completion bash', ['complete ', '-minli', '--cell-per-step']],
  ['selftest', [' passed, 0 failed']],
  ['shims bin', ['maip2', 'vi3d', 'mxcvel', 'mapextract', 'miror', 'vomit', 'gentrp', 'splitr', 'gather']],
  ['submit --shards 2 --dry-run -- miror -Nline.usp -Owide.usp -n5', ['sbatch', '--array=', 'gather']],
];

/** Of a trace file, the traces alone: its history gains from release to release. */
function pinnedPart(path: string) {
  const bytes = readFileSync(path);
  if (path.endsWith('.json'))
    return (({ counts, ranges }) => JSON.stringify({ counts, ranges }))(JSON.parse(`${bytes}`));
  if (path.endsWith('.usp')) return bytes.subarray(4 + bytes.readInt32BE(0));
  if (!path.endsWith('.sgy')) return bytes;
  // The release left the coordinate unit, at byte 89, unset.
  for (let at = 3600; at < bytes.length; at += 240 + 4 * bytes.readUInt16BE(3220)) bytes.writeInt16BE(0, at + 88);
  return bytes.subarray(3600);
}

/** The last bits of a sinc's sums depend on their order, so these are pinned by what they add up to. */
const SUMMED = ['coarse.usp', 'finer.sgy'];

function sumsOf(path: string) {
  const bytes = readFileSync(path);
  const isUsp = path.endsWith('.usp');
  const count = isUsp ? bytes.readInt32BE(64) : bytes.readUInt16BE(3220);
  const [first, header] = isUsp ? [4 + bytes.readInt32BE(0), 260] : [3600, 240];
  const sums = [0, 0];
  for (let at = first + header, trace = 1; at < bytes.length; at += header + 4 * count, trace++) {
    for (let sample = 0; sample < count; sample++) {
      const size = Math.abs(bytes.readFloatBE(at + 4 * sample));
      sums[0] += size * (1 + (sample % 7));
      sums[1] += size * (1 + (trace % 5));
    }
  }
  return [bytes.length - first, ...sums.map((sum) => sum.toPrecision(5))].join(' ');
}

export function digestOf(stdout: Buffer, path?: string) {
  if (path && SUMMED.includes(basename(path))) return sumsOf(path);
  return createHash('sha256')
    .update(path ? pinnedPart(path) : stdout)
    .digest('hex')
    .slice(0, 16);
}
