import fc from 'fast-check';
import { useNode } from '../../src/node/platform';

useNode();

fc.configureGlobal({ seed: 20011, numRuns: 100 });
