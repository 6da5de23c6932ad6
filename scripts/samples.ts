// Writes samples/ from src/demo/samples.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SAMPLES } from '../src/demo/samples/samples';

const folder = join(__dirname, '../samples');
mkdirSync(folder, { recursive: true });
for (const { name, make } of SAMPLES) writeFileSync(join(folder, name), make());
