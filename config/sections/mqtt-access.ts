import { createPrivateKey, X509Certificate } from 'node:crypto';
import { Type, type Static } from '@sinclair/typebox';
import type { BrokerAccess } from '../../server/bridges/mqtt/config.js';
import { readText } from '../files.js';
import { filePath } from '../schema.js';
import type { Setting } from '../setting.js';

const SECURE = ['mqtts:', 'wss:'];
/** In characters. MQTT carries 65535 bytes. */
const LONGEST_CREDENTIAL = 16_000;

export const accessFields = Type.Object({
  username: Type.Optional(
    Type.String({ minLength: 1, description: 'For the broker. It may stand in the url instead.' }),
  ),
  password: Type.Optional(
    Type.String({ description: 'For the broker. It may stand in the url instead, percent-encoded.' }),
  ),
  passwordFile: Type.Optional(filePath('A file that holds the password.', '/run/secrets/mqtt')),
  tlsCa: Type.Optional(filePath('The PEM authority to trust for the broker.', '/etc/lcdhub/ca.pem')),
  tlsCert: Type.Optional(filePath('A PEM client certificate.', '/etc/lcdhub/client.pem')),
  tlsKey: Type.Optional(
    filePath("The client certificate's PEM private key, unencrypted.", '/etc/lcdhub/client.key'),
  ),
});

type Given = Static<typeof accessFields>;

export function readAccess(given: Given, url: URL, section: Setting): BrokerAccess {
  return { ...readCredentials(given, url, section), tls: readTls(given, url, section) };
}

function readCredentials(given: Given, url: URL, section: Setting): Omit<BrokerAccess, 'tls'> {
  const [user, file] = [section.child('username'), section.child('passwordFile')];
  const filed =
    given.passwordFile && readText(file.resolvePath(given.passwordFile), file)?.replace(/[\r\n]+$/, '');
  if (filed === '') file.fail('the file is empty. Put the password in it.');
  const only = (name: string, ...places: (string | undefined)[]): string | undefined => {
    const [value, rival] = places.filter(Boolean);
    if (rival) section.fail(`the ${name} is given more than once, counting the url. Keep one.`);
    if (value && value.length > LONGEST_CREDENTIAL)
      section.fail(`the ${name} is too long for MQTT. Check it.`);
    return value;
  };
  const username = only('username', given.username, unescaped(url.username));
  const password = only('password', given.password, filed, unescaped(url.password));
  if (password && !username && !user.failed) user.fail('is missing. A password needs its user name.');
  return { username, password };
}

function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function readTls(given: Given, url: URL, section: Setting): BrokerAccess['tls'] {
  const read = (name: 'tlsCa' | 'tlsCert' | 'tlsKey'): string | undefined => {
    const [setting, path] = [section.child(name), given[name]];
    if (path === undefined) return undefined;
    if (!SECURE.includes(url.protocol)) setting.fail('needs TLS. Start the url with mqtts:// or wss://.');
    const pem = readText(setting.resolvePath(path), setting);
    try {
      if (pem !== undefined) (name === 'tlsKey' ? createPrivateKey : certificate)(pem);
      return pem;
    } catch {
      setting.fail(`is not ${name === 'tlsKey' ? 'an unencrypted key' : 'a certificate'}. Give one in PEM.`);
      return undefined;
    }
  };
  const [ca, cert, key] = [read('tlsCa'), read('tlsCert'), read('tlsKey')];
  if (section.child('tlsCert').given !== section.child('tlsKey').given) {
    section.fail('tlsCert and tlsKey go together. Set both, or neither.');
  } else if (cert && key && !certificate(cert).checkPrivateKey(createPrivateKey(key))) {
    section.child('tlsKey').fail("does not belong to tlsCert. Give that certificate's own key.");
  }
  return { ca, cert, key };
}

function certificate(pem: string): X509Certificate {
  return new X509Certificate(pem);
}
