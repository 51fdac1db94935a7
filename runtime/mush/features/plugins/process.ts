import type { Feature } from '../feature.ts';

/** What `--plugin` adds to every game of the process. */
export const processPlugins: Feature[] = [];
