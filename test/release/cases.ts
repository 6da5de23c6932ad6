// Jobs whose results release 1ee64ca gave, in order; later ones read what earlier ones wrote.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';

const LINE = '-metric -recint25 -srcint50 -sp1101 -DSTN samples/dstn.cards -WATR samples/watr.cards -nohist';
const PICKS = '-Nsamples/picks.tdfn -e4032 -dt96';
const SALT = '-Msamples/salt.mxc -Csamples/salt.cards -Um';

/** A command line, and the output to pin if it is not standard output. */
export const CASES: [line: string, output?: string][] = [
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

export const digestOf = (stdout: Buffer, path?: string) =>
  createHash('sha256')
    .update(path ? pinnedPart(path) : stdout)
    .digest('hex')
    .slice(0, 16);
