// A damaged job script is read and translated as startjob would, but never run.
import { readFileSync } from 'node:fs';
import { UspError } from '../../src/core/errors';
import { silentHost } from '../../src/core/host';
import { planJob } from '../../src/legacy/startjob';
import { sourceOfBytes } from '../../src/streams/source';
import { readDeck } from '../../src/streams/text';

export const CSH_JOB: string = `#!/bin/csh -f
set lines = (101 102 103)
setenv WORK "$cwd/line 1"
foreach line ($lines)
  @ next = $line + 1
  if ( -e $line.usp && $next > 102 ) then
    miror -N$line.usp -O$line:r.pad -n5 >& log
  else if ( "$lines[2]" == 102 ) then
    echo 'none' >> log
  endif
end
mxcvel -Msalt.mxc -Osalt.usp \\
-mxcvel.crd"\\
0 17 1000 0 11 500 0
"
if ( $status != 0 ) exit 1
`;

export async function readJob(path: string): Promise<'accepted' | 'refused'> {
  const source = sourceOfBytes(path, readFileSync(path));
  try {
    planJob(await readDeck(source), 'sh', silentHost);
    return 'accepted';
  } catch (error) {
    if (error instanceof UspError) return 'refused';
    throw error;
  }
}
