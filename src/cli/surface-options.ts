// Options of the commands that read or write surfaces.
import { SURFACE_MEANING_PARAMETERS } from '../streams/surface-meaning';
import { SURFACE_PARAMETERS } from '../streams/surface-output';
import { withHelp } from './options';
import { writeOptions } from './shared-options';

const group = 'Maps';

export const mapFormatOption = {
  ...writeOptions.format,
  describe: `${writeOptions.format.describe}; for a map also geotiff, zmap, irap, gri, charisma, xyz, csv or geojson`,
};

/** For every command that reads a surface. */
export const surfaceMeaningOptions = withHelp(SURFACE_MEANING_PARAMETERS, {
  surfaceUnit: {
    group,
    describe: "The unit of a surface's values, and so whether they are times or depths",
    defaultText: 'what the file says',
  },
  keepSign: { group, describe: 'Read a surface of negative values as it is, and not as elevations' },
  horizonName: { value: 'NAME', group, describe: 'The horizon or the column to read, from a file that holds several' },
});

export const surfaceOptions = withHelp(SURFACE_PARAMETERS, {
  crs: {
    value: 'EPSG:CODE',
    group,
    describe: 'The coordinate system that x and y are in',
    defaultText: "the input's, else none",
  },
  tie: { value: 'IL,XL,X,Y', group, describe: "A bin's line numbers and coordinates; three of them place the survey" },
  negativeDown: { group, describe: 'Write times and depths as negative numbers, as Petrel wants them' },
  contourInterval: {
    value: 'STEP',
    group,
    describe: 'From one GeoJSON contour to the next',
    defaultText: 'about a tenth of the range',
  },
  ...surfaceMeaningOptions,
});
