// Options of the commands that apply moveout.
import { CONDITIONING_PARAMETERS, MOVEOUT_PARAMETERS } from '../services/moveout';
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

export const conditioningOptions = withHelp(CONDITIONING_PARAMETERS, {
  bandpass: {
    value: 'F1,F2,F3,F4',
    group: 'Conditioning',
    describe: 'First filter each trace: pass F2 to F3 Hz, and nothing below F1 or above F4',
  },
  agc: {
    value: 'MS',
    group: 'Conditioning',
    describe: 'Then divide each sample by the RMS of a window of this length around it',
  },
});
