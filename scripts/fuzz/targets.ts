import { join } from 'node:path';
import { modulesIn } from '../modules-in';
import type { Area, Target } from './area';

export const AREAS: readonly Area[] = modulesIn<Area>(join(__dirname, 'areas'));
export const TARGETS: readonly Target[] = AREAS.flatMap(({ targets }) => targets);
