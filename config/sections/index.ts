import { auth } from './auth.js';
import { displays } from './displays.js';
import { lcdproc } from './lcdproc.js';
import { mqtt } from './mqtt.js';
import type { Section } from './section.js';
import { server } from './server.js';
import { stateDir } from './state-dir.js';

/** Read in this order; each sees the results of those before it. */
export const sections: readonly Section[] = [server, stateDir, displays, auth, lcdproc, mqtt];
