// smooth against SciPy, and against itself with a wider window; and a cube to an array against a plain copy.
import { compare, type Cases } from '../compare';
import { writeBoth, writeCube } from '../inputs';
import { dd, python, usp, type Contender } from '../measure';

const smooth = (horizontal: number, vertical: number): Contender =>
  usp(`smooth -Ncube.usp --dx 1 --dy 1 --interval 1 --horizontal ${horizontal} --vertical ${vertical}`, 'out.usp');

const cases: Cases = {
  smooth({ scale, turns }) {
    writeBoth(writeCube, 'cube', scale);
    const scipy = python('smooth.py', `cube.usp peer.f32 ${Math.ceil(400 * scale)} 4 8`, 'peer.f32');
    return [
      ...compare(
        'smooth, σ of 4 traces and 8 samples',
        smooth(4, 8),
        [['SciPy', scipy, 1 / 2]],
        turns,
        'samples out.usp peer.f32 1e-3',
      ),
      ...compare('smooth, 10 × the window', smooth(40, 80), [['itself at 1 ×', smooth(4, 8), 1.1]], turns),
    ];
  },

  arrays({ scale, turns }) {
    writeBoth(writeCube, 'cube', scale);
    const ours = usp('convert -Ncube.usp --format raw', 'out.f32');
    return compare('convert, USP to raw floats', ours, [['dd', dd('cube.usp')]], turns, 'samples cube.usp out.f32');
  },
};

export default cases;
