import { withHelp } from '../src/cli/options';
import { pictureFor, plotOption } from '../src/cli/picture';
import { defineCommand } from '../src/cli/run';
import { fileOptions, reportOption, shardOption, traceOptions } from '../src/cli/shared-options';
import { indexLine } from '../src/programs/maip2/maip2';
import { FROM_HEADERS, MAIP2_PARAMETERS } from '../src/programs/maip2/settings';

const GEOMETRY = 'Geometry';
const NAVIGATION = 'Log and navigation';
const LABELS = 'Labels and numbers';
const DEPTHS = 'Depths and statics';
const CARDS = 'Card files';
const HEADER = 'Line header';
const distance = { value: 'LENGTH', group: GEOMETRY } as const;
const spacing = { ...distance } as const;
const depth = { ...spacing, value: 'DEPTH', group: DEPTHS } as const;
const number = { value: 'N', group: LABELS } as const;
const cards = { type: 'path', value: 'FILE', group: CARDS } as const;
const delivered = { type: 'path', value: 'FILE', group: NAVIGATION } as const;
const text = { value: 'TEXT', group: HEADER } as const;

const options = withHelp(MAIP2_PARAMETERS, {
  ...fileOptions,
  groupInterval: {
    ...spacing,
    legacy: ['recint'],
    describe: 'Distance between groups; needed for indexing, unless there is navigation',
  },
  sourceInterval: {
    ...spacing,
    legacy: ['srcint'],
    describe: 'Normal moveup from shot to shot; needed for indexing, unless there is navigation',
  },
  firstDistance: {
    ...distance,
    legacy: ['dist1'],
    describe: "Distance of a record's first trace",
    defaultText: '0 if -dist2 is given',
  },
  lastDistance: {
    ...distance,
    legacy: ['dist2'],
    describe: "Distance of a record's last trace",
    defaultText: '0 if -dist1 is given',
  },
  positiveAhead: {
    legacy: ['mode'],
    group: GEOMETRY,
    describe: 'Positive distances lie ahead of the source, not behind it',
  },
  metric: { legacy: ['metric'], group: GEOMETRY, describe: 'Lengths are metres, not feet' },
  giInterval: {
    ...spacing,
    legacy: ['giint'],
    describe: 'Distance between group indexes',
    defaultText: 'the greatest common divisor of recint and srcint; with navigation, the group spacing',
  },
  diInterval: {
    ...spacing,
    legacy: ['diint'],
    describe: 'Distance between depth point indexes',
    defaultText: 'the greatest common divisor of recint / 2 and srcint; with navigation, half the group spacing',
  },
  firstGi: { ...number, group: GEOMETRY, describe: "GI of the first record's rearmost group", defaultText: '1' },
  firstDi: { ...number, group: GEOMETRY, describe: "DI of the first record's rearmost midpoint", defaultText: '1' },
  coords: { group: GEOMETRY, describe: 'Store source and group positions along the line as x coordinates' },
  origin: {
    value: 'X,Y',
    group: GEOMETRY,
    describe: 'Put the line on a map, with its first source here',
    defaultText: '0,0 if --azimuth is given',
  },
  azimuth: {
    value: 'DEGREES',
    group: GEOMETRY,
    describe: "The boat's course, clockwise from grid north",
    defaultText: '90 if --origin is given',
  },
  reverseCdps: { group: GEOMETRY, describe: 'Number the DIs (CDPs) against the shooting direction' },
  keepIndexes: {
    legacy: ['noindx'],
    group: GEOMETRY,
    describe: 'Do not index; store only distances, depths, statics and history',
  },

  shots: {
    ...delivered,
    keywords: [FROM_HEADERS],
    describe: "The observer's log, a table of record and shot point; or headers, for the traces' own shot points",
  },
  nav: { ...delivered, describe: 'Navigation: UKOOA P1/90, or a table of shot point and position' },
  shotsColumns: {
    value: 'NAMES',
    group: NAVIGATION,
    describe: "The log's columns, such as record,shot-point,-,water-depth",
    defaultText: 'from its headings',
  },
  navColumns: {
    value: 'NAMES',
    group: NAVIGATION,
    describe: "A navigation table's columns, such as shot-point,lat,lon",
    defaultText: 'from its headings',
  },
  missing: {
    group: NAVIGATION,
    describe: 'What to do with a record that the log or the navigation lacks',
    defaultText: 'stop',
  },
  line: { value: 'NAME', group: NAVIGATION, describe: 'The line to take from a file that holds several' },
  source: {
    value: 'ID',
    group: NAVIGATION,
    describe: "The source to take from a P1/90 of several; the others' records are dropped",
  },
  streamer: { value: 'ID', group: NAVIGATION, describe: 'The streamer to take from a P1/90 of several' },
  sourceRecords: {
    value: 'LETTER',
    group: NAVIGATION,
    describe: "The P1/90 records that give the source's position, such as A for the antenna's",
    defaultText: 'S',
  },
  reverseChannels: { group: NAVIGATION, describe: "Channel 1 is the navigation's last group, not its first" },
  crs: {
    value: 'CRS',
    group: NAVIGATION,
    describe: 'Map projection, as EPSG:32631 or a PROJ string',
    defaultText: 'from the P1/90 header',
  },
  maxCrossline: {
    value: 'LENGTH',
    group: NAVIGATION,
    describe: 'Kill traces whose midpoint lies farther than this from the CDP line',
  },

  firstSourcePoint: { ...number, legacy: ['sp1'], describe: 'Source point of the first record', defaultText: '1' },
  sourcePointIncrement: {
    ...number,
    legacy: ['spinc'],
    describe: 'Step from one label to the next; may be negative',
    defaultText: '1',
  },
  recordsPerLabel: { ...number, legacy: ['labinc'], describe: 'Moveups from one label to the next', defaultText: '1' },
  labelOffset: {
    ...distance,
    group: LABELS,
    legacy: ['laboff'],
    describe: 'How far a label lies ahead of its source',
    defaultText: '0',
  },
  savePermanent: {
    legacy: ['saveperm'],
    group: LABELS,
    describe: 'Keep the permanent record and trace numbers (PrRcNm, PrTrNm)',
  },
  renumber: { group: LABELS, describe: 'Replace the field record and trace numbers of SEG-Y and SU too' },

  firstCableDepth: {
    ...depth,
    legacy: ['cdep1'],
    describe: "Cable depth at a record's first trace",
    defaultText: '0 if -cdep2 is given',
  },
  lastCableDepth: {
    ...depth,
    legacy: ['cdep2'],
    describe: "Cable depth at a record's last trace",
    defaultText: '0 if -cdep1 is given',
  },
  jobStatic: { legacy: ['jcstat', 'jdstat'], value: 'MS', group: DEPTHS, describe: 'Constant added to every static' },
  waterVelocity: {
    ...depth,
    value: 'SPEED',
    legacy: ['watvel'],
    describe: 'Speed of sound in the water',
    defaultText: '4850 ft/s or 1480 m/s',
  },
  waterAt: { group: DEPTHS, describe: "Where a trace's water depth is taken", defaultText: 'source' },

  distanceCards: { ...cards, legacy: ['DSTN'], describe: 'Distances by trace; ignored if -dist1 or -dist2 is given' },
  cableCards: { ...cards, legacy: ['CABL'], describe: 'Cable depths by trace; ignored if -cdep1 or -cdep2 is given' },
  waterCards: { ...cards, legacy: ['WATR'], describe: 'Water depths by source point' },
  moveupCards: {
    ...cards,
    legacy: ['MOOV'],
    describe: 'The records to keep, with their source IDs, moveups and source depths',
  },
  fieldHistory: { ...cards, legacy: ['FLDH'], describe: 'Field history, 35 characters a line' },

  fold: {
    ...number,
    group: HEADER,
    legacy: ['fold'],
    describe: 'Fold to record',
    defaultText: 'traces × diint / srcint, rounded up',
  },
  betweenGroups: { legacy: ['ibtwn'], group: HEADER, describe: 'Record that sources lie between groups' },
  reversePlot: { legacy: ['pltrev'], group: HEADER, describe: 'Record that the line is plotted from left to right' },
  crew: { ...text, legacy: ['crew'], describe: 'Crew, 6 characters' },
  processor: { ...text, legacy: ['procnm'], describe: "Processor's name, 10 characters" },
  date: { ...text, value: 'DATE', legacy: ['date'], describe: 'Date of processing, as mm/dd/yy or yyyy-mm-dd' },
  lineNumber: { ...text, legacy: ['oacline'], describe: 'OAC and line number, 3 and 4 characters' },
  lineDirection: { ...text, legacy: ['lindir'], describe: 'Direction of the line, such as N45W' },

  omitHistograms: {
    type: 'flag',
    legacy: ['nohist'],
    incidental: true,
    describe: 'Do not print the fold and group histograms',
  },
  dryRun: {
    type: 'flag',
    incidental: true,
    describe: 'Check the cards and print the geometry, fold and any overflow; write no traces',
  },
  checkOffsets: {
    describe: 'Pick the direct arrival on the near channels, and report how far the offsets are from it',
  },
  ...shardOption,
  ...plotOption,
  ...reportOption,
  ...traceOptions,
});

export default defineCommand({
  name: 'maip2',
  legacyName: true,
  summary: 'Index a marine line, and store its distances, depths, statics and field history',
  description:
    "Works out every trace's source point, distance, group index (GI) and depth point index (DI) from the spread and the moveup. " +
    'Cards add changing spreads, cable and water depths, irregular moveups and dropped records. ' +
    "The observer's log and P1/90 navigation can take their place. Samples never change.",
  examples: [
    [
      'usp maip2 -Nraw.sgy -Oline.sgy -metric -recint25 -srcint25 -dist1 3237 -dist2 262 -sp1101',
      'A regular line, far trace first',
    ],
    [
      'usp maip2 -Nraw.usp -metric -recint25 -srcint25 -DSTNdstn.cards -MOOVmoov.cards --dry-run',
      'Check the cards and the fold first',
    ],
    [
      'usp maip2 -Nraw.sgy -Oline.sgy --shots log.csv --nav line.p190 --plot map.png',
      'True positions from the log and the navigation',
    ],
    ['usp maip2 -Nline.usp -Odeep.usp -noindx -WATRwatr.cards', 'Add water depths to a line that is already indexed'],
  ],
  options,

  async run(given, run) {
    const inputs = {
      traces: run.traces(given.input),
      deck: (path: string) => run.openDeck(path),
      source: (path: string) => run.files.open(path),
    };
    const { wouldStop } = await indexLine(inputs, run.output(given.output), given, run, await pictureFor(given, run));
    if (wouldStop) run.exitCode = 1;
  },
});
