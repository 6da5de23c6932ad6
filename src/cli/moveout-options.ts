// Options of the commands that apply moveout.
import { MOVEOUT_PARAMETERS } from '../services/moveout';
import { withHelp } from './options';

const group = 'Moveout';

export const moveoutOptions = withHelp(MOVEOUT_PARAMETERS, {
  stretchMute: {
    value: 'RATIO',
    group,
    describe: 'Mute the samples that are stretched by more than this',
    defaultText: '1.5',
  },
  mute: {
    value: 'OFFSET:TIME,…',
    group,
    describe: 'Mute above these zero-offset times, in ms; linear between the offsets',
  },
  statics: { group, describe: 'Apply the statics that maip2 has put in the headers' },
});
