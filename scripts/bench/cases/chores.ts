// calc and window against segyio with NumPy.
import { compare, type Cases } from '../compare';
import { writeCube } from '../inputs';
import { python, usp } from '../measure';

const cases: Cases = {
  calc({ scale, turns }) {
    writeCube('cube', scale);
    const peer = python('calc.py', 'cube.sgy peer.sgy 1.05', 'peer.sgy');
    const ours = usp('calc -Ncube.sgy --value a*1.05', 'out.sgy');
    return compare(
      "calc --value 'a * 1.05'",
      ours,
      [['segyio with NumPy', peer, 1]],
      turns,
      'samples out.sgy peer.sgy 1e-6',
    );
  },

  /** The cube is 5 GB. */
  window({ scale, turns }) {
    writeCube('cube', 5 * scale);
    const line = Math.ceil(1000 * scale);
    const peer = python('window.py', `cube.sgy peer.sgy ${line}`, 'peer.sgy');
    const ours = usp(`window -Ncube.sgy --inline ${line}`, 'out.sgy');
    return compare('window, one in-line', ours, [['segyio', peer]], turns, 'samples out.sgy peer.sgy');
  },
};

export default cases;
