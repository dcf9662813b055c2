import { render } from 'preact';
import { hasUnsavedWork } from './editor/draft.js';
import { App } from './shell/app.js';
import { stayConnected } from './state/connection.js';
import { followEvents } from './state/event-log.js';
import { followImages } from './state/images.js';
import { followKeys } from './state/lit-keys.js';

for (const follow of [followEvents, followImages, followKeys]) follow();
addEventListener('beforeunload', (event) => {
  if (hasUnsavedWork()) event.preventDefault();
});
render(<App />, document.getElementById('app') ?? document.body);
void stayConnected();
