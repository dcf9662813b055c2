import { LcdhubError } from '../../client/index.js';
import { savedToken, saveToken } from './daemon.js';
import { mountDisplays } from './displays.js';
import { byId, part, setText } from './dom.js';
import { mountEventLog } from './event-log.js';
import { mountGlyphs } from './glyphs.js';
import { mountKeypad } from './keypad.js';
import { mountScreens } from './screens.js';
import { Session } from './session.js';
import { mountSettings } from './settings.js';
import { mountStage } from './stage.js';
import { mountTerminal } from './terminal.js';
import { mountText } from './text.js';

function showConnection(state: 'online' | 'waiting' | 'offline', label: string, outage = ''): void {
  part('connection').dataset.state = state;
  setText(part('connection'), label);
  part('outage').hidden = outage === '';
  setText(part('outage'), outage);
  part('console').classList.toggle('stale', outage !== '');
}

function askForToken(wasRefused: boolean): Promise<string> {
  const field = byId('token', HTMLInputElement);
  showConnection('waiting', 'Locked');
  showPage('sign-in');
  setText(
    part('token-error'),
    wasRefused ? 'The daemon does not know that token. Check it, or use another.' : '',
  );
  field.focus();
  field.select();
  return new Promise((resolve) => {
    part('sign-in').onsubmit = (event) => {
      event.preventDefault();
      saveToken(field.value, byId('remember', HTMLInputElement).checked);
      resolve(field.value);
    };
  });
}

function showPage(page: 'sign-in' | 'console', hasToken = false): void {
  for (const id of ['sign-in', 'console']) part(id).hidden = id !== page;
  part('forget').hidden = !hasToken;
}

async function stayConnected(session: Session): Promise<void> {
  for (let token = savedToken(); ; token = await askForToken(token !== undefined)) {
    try {
      await session.follow(token, () => {
        byId('token', HTMLInputElement).value = '';
        showPage('console', token !== undefined);
      });
    } catch (error) {
      if (!(error instanceof LcdhubError)) throw error;
      if (error.code !== 'unauthorized') {
        showConnection('offline', 'Refused', `${error.detail} Then reload this page.`);
        return;
      }
      saveToken(undefined);
    }
  }
}

const session = new Session();
const views = [mountStage, mountKeypad, mountTerminal, mountText, mountSettings, mountGlyphs, mountScreens];
for (const mount of [...views, mountEventLog, mountDisplays]) mount(session);

session.on('event', (event) => {
  if (event.type === 'hello') showConnection('online', 'Live');
  if (event.type === 'disconnected') showConnection('offline', 'Reconnecting', event.error.detail);
});
part('forget').onclick = () => {
  saveToken(undefined);
  location.reload();
};
void stayConnected(session);
