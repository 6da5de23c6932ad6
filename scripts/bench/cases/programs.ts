// What is raced against what, and the ratio that each must reach.
import { renameSync, rmSync } from 'node:fs';
import { writeBoth, writeControls, writeCube, writePicks, writeShots } from '../inputs';
import { compare, type Cases, type Peer, type Row } from '../compare';
import { dd, once, python, race, usp, type Contender } from '../measure';
import { MODEL_SIZE, writeModel } from '../mxcvel-data';

/** Both write to /dev/null, since ten times the output would time the disk, not the program. */
function tenfold(work: string, line: (size: 'small' | 'large') => string, turns: number): Row {
  const [own, small] = race([usp(line('large'), '/dev/null'), usp(line('small'), '/dev/null')], Math.min(turns, 3));
  const theirs = { theirSeconds: small.seconds, theirMegabytes: small.megabytes };
  return { work: `${work}, 10 × the size`, ...own, against: 'itself at 1 ×', ...theirs, target: 11 };
}

const FORMATS = [
  ['USP', 'usp'],
  ['SEG-Y', 'sgy'],
];
const MAIP2 = 'maip2 -metric -recint25 -srcint25 -dist1100 -dist26075 -sp1101 -nohist';
const MAPEXTRACT = 'mapextract -val2000.5';
const vi3d = (lines: number, rest: string): string =>
  `vi3d -minli1 -maxli${lines} -mindi1 -maxdi600 -cellx25 -celly25 ${rest}`;
const CARDS = '-tol2000 -e2000 -dt4';

const cases: Cases = {
  maip2({ scale, turns }) {
    writeBoth(writeShots, 'shots', scale);
    const segyio: Peer = ['segyio', python('maip2.py', 'shots.sgy peer.sgy', 'peer.sgy'), 1 / 3];
    return FORMATS.flatMap(([format, type]) => {
      const peers: Peer[] = [['dd', dd(`shots.${type}`), 1.6], ...(type === 'sgy' ? [segyio] : [])];
      const agreement = type === 'sgy' ? 'geometry out.sgy peer.sgy' : 'samples out.usp shots.sgy';
      return compare(`maip2, ${format}`, usp(`${MAIP2} -Nshots.${type}`, `out.${type}`), peers, turns, agreement);
    });
  },

  miror({ scale, turns }) {
    writeBoth(writeShots, 'shots', scale);
    return FORMATS.flatMap(([format, type]) => {
      const line = `miror -n21 -Nshots.${type}`;
      once(usp(line, 'padded'));
      return compare(
        `miror -n21, ${format}`,
        usp(line, 'out'),
        [['dd', dd('padded'), 1.6]],
        turns,
        'mirror out shots.sgy 21',
      );
    });
  },

  convert({ scale, turns }) {
    writeShots('shots', scale);
    const peers: Peer[] = [
      ['dd', dd('shots.sgy'), 2.5],
      ['segyio and NumPy', python('convert.py', 'shots.sgy peer.usp', 'peer.usp'), 1],
    ];
    return compare(
      'convert, IBM SEG-Y to USP',
      usp('convert -Nshots.sgy', 'out.usp'),
      peers,
      turns,
      'samples out.usp peer.usp',
    );
  },

  gather({ scale, turns }) {
    writeShots('shots', scale);
    const parts = [1, 2, 3, 4].map((part) => `part${part}.sgy`);
    parts.forEach((part, nth) => once(usp(`${MAIP2} -Nshots.sgy --shard=${nth + 1}/4`, part)));
    once(usp(`${MAIP2} -Nshots.sgy`, 'single.sgy'));
    const join = usp(`gather ${parts.join(' ')}`, 'out.sgy');
    return compare('gather, four shards', join, [['dd', dd('shots.sgy')]], turns, 'geometry out.sgy single.sgy');
  },

  mapextract({ scale, turns }) {
    writeBoth(writeCube, 'cube', scale);
    return FORMATS.flatMap(([format, type]) => {
      const peers: Peer[] = [
        ['cat', { words: ['cat', `cube.${type}`] }, 3],
        ['NumPy', python('mapextract.py', `cube.${type} peer.f32 2000.5`, 'peer.f32'), 1],
      ];
      return compare(
        `mapextract, ${format}`,
        usp(`${MAPEXTRACT} -Ncube.${type}`, 'map.usp'),
        peers,
        turns,
        'samples map.usp peer.f32',
      );
    });
  },

  vi3d({ scale, turns }) {
    const lines = Math.ceil(600 * scale);
    writePicks('picks', Math.ceil(900 * scale), lines);
    // Traces that are straight between picks have a quicker path than curved ones.
    once(usp('vomit -Npicks.usp -vinint -voutrms', 'curved.usp'));
    const inputs = [
      ['cards', `-Npicks.tdfn ${CARDS}`, 'picks.usp'],
      ['those picks as traces', '-Npicks.usp -tol2000', 'picks.usp'],
      ['curved traces', '-Ncurved.usp -tol2000', 'curved.usp'],
    ];
    return inputs.flatMap(([kind, rest, controls]) => {
      const numpy = python(
        'vi3d.py',
        `${controls} peer.usp --li 1 ${lines} --di 1 600 --cell 25 25 --tol 2000`,
        'peer.usp',
      );
      const peers: Peer[] = [['NumPy and OpenBLAS', numpy, 1 / 1.5]];
      return compare(
        `vi3d, from ${kind}`,
        usp(vi3d(lines, rest), 'out.usp'),
        peers,
        turns,
        'samples out.usp peer.usp 1e-5',
      );
    });
  },

  // A hundred times the controls and as many neighbours: a search of all the controls would take a hundred times as long.
  neighbours({ scale, turns }) {
    writeControls('many', 100_000);
    writeControls('few', 1000);
    const run = (rest: string): Contender => usp(vi3d(Math.ceil(600 * scale), rest), '/dev/null');
    return [
      ...compare(
        'vi3d, 100,000 controls, -tol200',
        run('-Nmany.sgy -tol200'),
        [['1,000 controls, -tol2000', run('-Nfew.sgy -tol2000'), 10]],
        turns,
      ),
      ...compare(
        'vi3d, 100,000 controls, -tol1',
        run('-Nmany.sgy -tol1'),
        [['1,000 controls, -tol1', run('-Nfew.sgy -tol1'), 10]],
        turns,
      ),
    ];
  },

  mxcvel({ scale, turns }) {
    const { usp: words, gdal } = writeModel('.', { ...MODEL_SIZE, traces: Math.ceil(MODEL_SIZE.traces * scale) });
    const peers: Peer[] = [['gdal_rasterize', { words: gdal, output: 'model.f32' }, 1]];
    // A sample that lies on a boundary may go to either side.
    return compare(
      'mxcvel',
      { ...usp(words.join(' ')), output: 'model.usp' },
      peers,
      turns,
      'samples model.usp model.f32 0 1e-6',
    );
  },

  'start-up'({ turns }) {
    writeBoth((name) => writeShots(name, 0.001), 'shot', 1);
    once(usp('gentrp -Nshot.usp -s400', 'tiny.usp'));
    const peers: Peer[] = [['node -e 0', { words: [process.execPath, '-e', '0'] }, 2]];
    return compare('start-up: miror on a tiny file', usp('miror -Ntiny.usp', 'out.usp'), peers, 6 * turns + 1);
  },

  tenfold({ scale, turns }) {
    const sizes = { small: scale, large: 10 * scale };
    const prepare = (write: (name: string, scale: number) => void): void => {
      rmSync('large.sgy', { force: true });
      for (const [name, size] of Object.entries(sizes)) write(name, size);
    };
    prepare(writeShots);
    const rows = [MAIP2, 'miror -n21', 'convert --format=usp'].map((line) =>
      tenfold(line.split(' ')[0], (size) => `${line} -N${size}.sgy`, turns),
    );
    prepare(writeCube);
    rows.push(tenfold('mapextract', (size) => `${MAPEXTRACT} -N${size}.sgy`, turns));
    prepare((name, size) => writePicks(name, Math.ceil(900 * size), Math.ceil(600 * size)));
    rows.push(tenfold('vi3d', (size) => vi3d(Math.ceil(600 * sizes[size]), `-N${size}.tdfn ${CARDS}`), turns));
    prepare((name, size) => {
      writeModel('.', { ...MODEL_SIZE, traces: Math.ceil(MODEL_SIZE.traces * size) });
      renameSync('model.cards', `${name}.cards`);
    });
    return [...rows, tenfold('mxcvel', (size) => `mxcvel -Mmodel.mxc -C${size}.cards -Um`, turns)];
  },
};

export default cases;
