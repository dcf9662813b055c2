import { isAbsolute, join } from 'node:path';
import { filePath } from '../schema.js';
import { homeDirectory } from '../setting.js';
import { overrideFromEnv, type Env, type Section } from './section.js';

const schema = filePath('Where content, glyphs and settings are kept across restarts.', '/var/lib/lcdhub');

export const stateDir: Section = {
  key: 'stateDir',
  describe: () => schema,
  read(_setting, { root, env }) {
    overrideFromEnv(root, 'stateDir', env);
    const setting = root.child('stateDir');
    const given = setting.read(schema);
    return { stateDir: given ? setting.resolvePath(given) : join(stateHome(env), 'lcdhub') };
  },
};

/** The XDG Base Directory rules, which ignore a relative path. */
function stateHome({ XDG_STATE_HOME = '', HOME = '' }: Env): string {
  return isAbsolute(XDG_STATE_HOME) ? XDG_STATE_HOME : join(HOME || homeDirectory(), '.local', 'state');
}
