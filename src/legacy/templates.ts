// A job for each of the five programs. Each makes its own small input first, so it runs as it stands.

const template = (name: string, purpose: string, input: string, job: string): string => `#!/bin/sh
# ${name}: ${purpose}
# Edit this file and run it with: startjob ${name}.job
# "${name} -h" lists every flag.

# ---- Example input. Delete this part once the job names your own files.
${input.trim()}

# ---- The job
${job.trim()}
`;

const sample = (name: string): string => `test -f example-${name} || catpat ${name} -Oexample-${name}`;

const maip2 = template(
  'maip2',
  'index a marine line.',
  ['shots.sgy', 'watr.cards'].map(sample).join('\n'),
  String.raw`
# -recint, -srcint   group interval and source moveup
# -sp1               the first source point's number
# -dist1, -dist2     distances of the first and last trace (or -DSTN cards)
# -cdep1, -cdep2     their cable depths (or -CABL cards)
# -WATR              water depths; -MOOV and -FLDH name card files too
maip2 -Nexample-shots.sgy -Oexample-indexed.sgy -metric \
  -recint25 -srcint50 -sp1 101 -dist1 150 -dist2 1325 \
  -cdep1 8 -cdep2 8 -watvel1500 -WATRexample-watr.cards`,
);

const vi3d = template(
  'vi3d',
  'grid velocity functions into a cube.',
  sample('picks.tdfn'),
  String.raw`
# -e, -dt            trace length and sample interval, in ms
# -minli ... -maxdi  the grid's limits; these overrule a 1MC3D card
# -cellx, -celly     distance from one DI to the next, and from one LI to the next
# -tol               radius within which functions count
vi3d -Nexample-picks.tdfn -Oexample-cube.usp -tdfn -e4032 -dt32 \
  -minli101 -maxli181 -mindi201 -maxdi321 \
  -cellx50 -celly50 -tol1200`,
);

const mxcvel = template(
  'mxcvel',
  'fill a digitized 2D model with velocities.',
  `
# Three regions: water, sediments and a salt dome.
test -f example.mxc || cat > example.mxc << END
   HDR    2    0     0.000 10000.000     0.000  4000.000    3EXAMPLE     1    1  1
    0.00      0.00  10000.00      0.00  10000.00    400.00      0.00    400.00
    0.00      0.00
-1.0
    0.00    400.00  10000.00    400.00  10000.00   4000.00      0.00   4000.00
    0.00    400.00
-1.0
 3500.00   1600.00   5000.00   1000.00   6500.00   1600.00   5600.00   2000.00
 5600.00   3600.00   4400.00   3600.00   4400.00   2000.00   3500.00   1600.00
-1.0
END`,
  String.raw`
# -M   the model;  -U   f for feet or m for metres
# Add -Nfile to lay the regions over an existing velocity field.
# After VELO, a card gives a region's number and its velocity at one point
# (constant), two (a gradient along their line) or three (a plane).
mxcvel -Oexample-field.usp -Mexample.mxc -F0 -Um \
-mxcvel.crd"\
    STARTX    NXGRID    DXGRID    STARTZ    NZGRID    DZGRID      VMAX
         0       401        25         0       201        20         0
VELO  3     X1     Z1     V1     X2     Z2     V2     X3     Z3     V3
      1      0      0   1500
      2      0    400   1800      0   4000   3600
      3      0      0   4478
"
#...|....1....|....2....|....3....|....4....|....5....|....6....|....7`,
);

const mapextract = template(
  'mapextract',
  'map the depth at which each trace holds a value.',
  `${['salt.mxc', 'salt.cards'].map(sample).join('\n')}
test -f example-salt.usp || mxcvel -Mexample-salt.mxc -Cexample-salt.cards -Um -Oexample-salt.usp`,
  `
# -val     the value to find; for a smooth cube, add --match cross
# -dir     fwd finds the first one in a trace, and rev the last
# -emask   what the map holds where there is none
mapextract -Nexample-salt.usp -Oexample-top.usp -val4478 -dir fwd -emask -99999
mapextract -Nexample-salt.usp -Oexample-base.usp -val4478 -dir rev -emask -99999`,
);

const miror = template(
  'miror',
  'pad records with mirrored traces, and take them off again.',
  sample('shots.sgy'),
  `
# -n    traces in the mirror, counting the pivot
# -md   0 mirrors both ends, 1 the front only
# -d    1 continues the distances outward, 0 copies them
miror -Nexample-shots.sgy -Oexample-padded.sgy -n5 -md0 -d0

# Your spatial filter goes here.

miror -Nexample-padded.sgy -Oexample-restored.sgy -R`,
);

export const TEMPLATES: Readonly<Record<string, string>> = { maip2, vi3d, mxcvel, mapextract, miror };
