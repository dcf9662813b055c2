import { Type, type Static } from '@sinclair/typebox';
import { fields, oneOf } from '../../drivers/schema.js';
import { SCOPES, type TokenConfig } from '../../server/api/access.js';
import { isLoopback } from '../../server/util/loopback.js';
import { isRecord } from '../../server/validation/schema-node.js';
import { quoted } from '../../server/validation/wording.js';
import { checkDisplayId } from '../display/references.js';
import { readText } from '../files.js';
import { filePath } from '../schema.js';
import { Setting } from '../setting.js';
import { displayId } from './displays.js';
import type { Context, Section } from './section.js';

const MAKE_ONE = 'Make one with `lcdhub token`.';

const tokenSchema = fields({
  name: Type.String({
    pattern: '^\\S.{0,63}$',
    description: 'Tells the tokens apart.',
    examples: ['doorbell'],
  }),
  token: Type.Optional(Type.String({ description: MAKE_ONE })),
  tokenFile: Type.Optional(filePath('A file that holds the token.', '/run/secrets/doorbell')),
  scopes: Type.Array(oneOf(SCOPES), { minItems: 1, examples: [['read', 'write']] }),
  displays: Type.Optional(Type.Array(displayId, { minItems: 1, description: 'Left out: every display.' })),
});
const none = oneOf(['none'], { description: 'Let anyone who can reach the port do everything.' });
const schema = Type.Union([none, fields({ tokens: Type.Optional(Type.Array(tokenSchema)) })]);
const outline = fields({ tokens: Type.Optional(Type.Unknown()) });
const noneOrOutline = Type.Union([none, outline]);

export const auth: Section = {
  key: 'auth',
  describe: () => schema,
  read(setting, context) {
    const waived = !isRecord(setting.value) && setting.read(noneOrOutline) === 'none';
    if (isRecord(setting.value)) setting.fields(outline);
    const listed = setting.child('tokens').items();
    const tokens: TokenConfig[] = [];
    for (const entry of listed) tokens.push(...readToken(entry, tokens, context));

    const variable = new Setting(context.env.LCDHUB_TOKEN, { variable: 'LCDHUB_TOKEN' }, setting.findings);
    const secret = context.env.LCDHUB_TOKEN?.trim();
    // Clients read the same variable, so it may hold one of the file's tokens, which then keeps its scopes.
    if (secret && !tokens.some(({ token }) => token === secret))
      tokens.push({ name: variable.name, token: checkSecret(secret, variable, tokens), scopes: SCOPES });

    const host = context.root.at(['server', 'host']);
    const exposed = context.config.server && !host.failed && !isLoopback(context.config.server.host);
    if (exposed && !waived && !setting.failed && tokens.length === 0) {
      host.fail(
        'listens beyond this machine, and there is no token. Add one under auth.tokens or in LCDHUB_TOKEN, ' +
          'or write `auth: none` in the config file to let anyone on the network in.',
      );
    }
    return { tokens, authNone: waived };
  },
};

function readToken(setting: Setting, earlier: TokenConfig[], context: Context): TokenConfig[] {
  const given = setting.fields(tokenSchema);
  if (!given) return [];
  const { name, scopes, displays } = given;
  if (earlier.some((other) => other.name === name)) {
    setting.child('name').fail('another token has this name. Give each its own.');
  }
  for (const [index, id] of displays?.entries() ?? [])
    checkDisplayId(id, setting.at(['displays', index]), context);
  // Read as left out, an empty list would grant every display.
  if (setting.child('displays').value === null) {
    setting.child('displays').fail('is empty. List the displays, or remove the line to allow them all.');
  }
  const token = readSecret(given, setting, earlier);
  return token === undefined ? [] : [{ name, token, scopes, ...(displays && { displays }) }];
}

function readSecret(
  given: Static<typeof tokenSchema>,
  entry: Setting,
  earlier: TokenConfig[],
): string | undefined {
  const [inline, file] = [entry.child('token'), entry.child('tokenFile')];
  if (inline.given && file.given) {
    file.fail('is set as well as token. Keep one of the two.');
    return undefined;
  }
  if (!inline.given && !file.given) inline.fail(`is missing or empty. Set token or tokenFile. ${MAKE_ONE}`);
  const secret = given.tokenFile ? readText(file.resolvePath(given.tokenFile), file) : given.token;
  return secret === undefined ? undefined : checkSecret(secret.trim(), file.given ? file : inline, earlier);
}

function checkSecret(secret: string, setting: Setting, earlier: TokenConfig[]): string {
  const twin = earlier.find(({ token }) => token === secret);
  if (/^\$\{.*\}$|^\$[A-Z_]+$/.test(secret)) {
    setting.fail('looks like a variable, and none is expanded here. Use tokenFile or LCDHUB_TOKEN.');
  } else if (secret === '') {
    setting.fail(`the token is empty. ${MAKE_ONE}`);
  } else if (!/^[!-~]+$/.test(secret)) {
    setting.fail(`the token holds a space, or a character that no HTTP header can carry. ${MAKE_ONE}`);
  } else if (twin) {
    setting.fail(`the token is the same as that of ${quoted(twin.name)}. Give each its own.`);
  }
  return secret;
}
