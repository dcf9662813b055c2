import { refuse, type Client } from '../client.js';
import type { LcdprocServer } from '../server.js';
import { tokenise } from '../tokens.js';
import { keyCommands } from './keys.js';
import { menuCommands } from './menus.js';
import { screenCommands } from './screens.js';
import { sessionCommands } from './session.js';
import { widgetCommands } from './widgets.js';

// These differ from LCDd 0.5.9 on purpose:
// - A widget that was never set draws nothing, and a big digit that does not fit is left out.
// - A frame's children are cut to it, and can be deleted.
// - A bad `hbar`, `num` or `-menu_result` value gets one `huh?`, not a second reply.
// - `screen_set -backlight toggle` switches both ways.
// - `menu_goto` an action, a checkbox or a ring opens its menu, with the item selected.
// - A line that comes in two packets, or just before the end of input, is run.
// The additions of protocol 0.4 are in no release of LCDd, so no test compares those.
const COMMANDS = new Map(
  Object.entries({
    ...sessionCommands,
    ...screenCommands,
    ...widgetCommands,
    ...keyCommands,
    ...menuCommands,
  }),
);
const BEFORE_HELLO = ['hello', 'bye', 'test_func', 'key_add', 'key_del'];

/** Runs one line, and sends its replies. */
export function execute(line: string, client: Client, server: LcdprocServer): void {
  client.attempt(() => {
    const [name = '(null)', ...args] = tokenise(line) ?? refuse('Could not parse command');
    const command = COMMANDS.get(name) ?? refuse(`Invalid command "${name.slice(0, 40)}"`);
    if (!client.greeted && !BEFORE_HELLO.includes(name)) refuse(`Function returned error "${name}"`);
    const reply = command(args, client, server);
    if (reply !== undefined) client.output.send(reply);
  });
}
