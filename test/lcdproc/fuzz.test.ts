import fc from 'fast-check';
import { expect, it } from 'vitest';
import { widgetProblem } from '../../server/screens/widgets/problems.js';
import { rows } from '../support/glass.js';
import { lcdprocDaemon } from './rig.js';

// The daemon's rig fails a test in which anything unexpected was logged.
it('takes any commands and keys, and keeps to widgets that fit the display', async () => {
  const { client, clock, press, screens, hub, glass } = await lcdprocDaemon();
  const pick = (words) => fc.constantFrom(...words.split(' '));
  const number = pick('0 1 1 1 2 2 3 4 5 10 19 20 21 999 -1 -99 2147483648 x');
  const text = fc.oneof(
    pick('h v m STOP heart_open "" _quit_ true __proto__ constructor'),
    fc.string({ unit: 'binary', maxLength: 30 }).map((any) => `{${Buffer.from(any).toString('latin1')}}`),
  );
  const id = pick('a b c');
  const kinds = 'string title hbar vbar pbar icon scroller frame num';
  const types = 'menu action checkbox ring slider numeric alpha ip';
  const numbers = (count) => Array(count).fill(number);
  const line = (...parts) =>
    fc
      .tuple(...parts.map((part) => (typeof part === 'string' ? pick(part) : part)))
      .map((words) => words.join(' '));
  const value = fc.oneof(number, text, pick(types));
  const command = fc.oneof(
    line('screen_add screen_del', 'b c'),
    line(
      'screen_set',
      id,
      'priority timeout duration hgt wid cursor cursor_x backlight heartbeat',
      fc.oneof(number, pick('on flash hidden info')),
    ),
    line('widget_add', id, kinds, kinds, '-in -', kinds),
    line('widget_set', 'a', 'string hbar vbar icon', number, number, value),
    line('widget_set', 'a', 'title', text),
    line('widget_set', 'a', 'num', number, number),
    line('widget_set', 'a', 'pbar', ...numbers(4), text),
    line('widget_set', 'a', 'scroller', ...numbers(4), 'h v m', number, text),
    line('widget_set', 'a', 'frame', ...numbers(6), 'v', number),
    line(
      'menu_set_item',
      '""',
      types,
      '-value -minvalue -maxvalue -maxlength -strings -v6 -next -prev -is_hidden -text -password_char',
      value,
    ),
    line('menu_goto menu_set_main menu_del_item', `${types} _quit_ ""`),
    line('backlight client_add_key key_add sleep toString', value),
  );
  const setup = [
    ...['screen_add a', 'widget_add a frame frame'],
    ...kinds.split(' ').map((kind, index) => `widget_add a ${kind} ${kind}${index % 2 ? ' -in frame' : ''}`),
    ...types.split(' ').map((type) => `menu_add_item "" ${type} ${type}`),
  ];
  const keys = fc.string({ unit: fc.constantFrom(...'ABCD*#29'), maxLength: 4 });
  const display = hub.displays.get('lcd');
  let drawn = 0;
  const property = fc.asyncProperty(
    fc.array(command, { minLength: 40, maxLength: 80 }),
    keys,
    async (lines, pressed) => {
      const { send, socket, closed } = await client(...setup);
      await send(...lines);
      await clock.advance(50);
      await press(pressed);
      const all = screens().flatMap((spec) => spec.widgets);
      drawn += all.length;
      expect(all.map((widget) => widgetProblem(widget, display.surface)).filter(Boolean)).toEqual([]);
      expect(JSON.stringify(screens())).not.toMatch(/":null/);
      socket.end();
      await closed;
    },
  );
  await fc.assert(property, { seed: 8, numRuns: 150 });
  await clock.advance(1000);
  expect(drawn).toBeGreaterThan(500);
  expect([screens(), glass()]).toEqual([[], rows('20x4')]);
});
