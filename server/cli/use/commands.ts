import { Argument, Option, type Command } from 'commander';
import {
  count,
  decimal,
  duration,
  examples,
  integer,
  withDaemon,
  withDisplay,
  type DaemonOptions,
  type DisplayOptions,
} from '../options.js';
import type { AskOptions, PromptType } from './ask.js';
import type { BacklightOptions } from './backlight.js';
import type { DeviceOptions } from './device.js';
import type { KeysOptions } from './keys.js';
import type { RotateAction, RotateOptions } from './rotate.js';
import type { ShowOptions } from './show.js';
import type { SetOptions } from './values.js';
import type { ClearOptions, NotifyOptions, WriteOptions } from './write-options.js';

/** The commands that use a running daemon. Each loads its code only when it runs. */
export function addDisplayCommands(program: Command): void {
  program.commandsGroup('Use a display:');
  addContentCommands(program);
  addReadingCommands(program);
  addKeypadCommands(program);
  addDeviceCommand(program);
}

function withChange(command: Command): Command {
  return withDisplay(command).option(
    '--no-wait',
    'return once it is accepted, even if the display is offline',
  );
}

function withText(command: Command): Command {
  return withChange(command)
    .argument('[text...]', 'the text; without any, or with -, standard input')
    .option('-l, --lines', 'each argument, or line of input, is one row')
    .option('-e, --escapes', 'read \\n, \\t, \\xNN and \\uNNNN as echo -e does', false)
    .addOption(
      new Option('-a, --align <side>', 'where a short row sits').choices(['left', 'center', 'right']),
    )
    .addOption(
      new Option('-o, --overflow <mode>', 'what a long row does').choices(['wrap', 'clip', 'scroll', 'page']),
    );
}

function addContentCommands(program: Command): void {
  withText(program.command('write'))
    .description('Put text on the display.')
    .addOption(
      new Option('-r, --row <n>', 'replace only this row, from 0').argParser(integer).conflicts('lines'),
    )
    .addOption(
      new Option('--col <n>', 'write from this column, leaving the other cells')
        .argParser(integer)
        .conflicts(['lines', 'align', 'overflow', 'follow']),
    )
    .option('-f, --follow', 'show the latest lines of standard input until it ends')
    .addOption(
      new Option('--tail <n>', "follow this many lines (default: the display's rows)")
        .argParser(count)
        .implies({ follow: true })
        .conflicts(['row', 'col']),
    )
    .addOption(
      new Option(
        '-s, --screen <name>',
        'write a screen of this name, which takes turns with others',
      ).conflicts(['row', 'col']),
    )
    .option('-p, --priority <n>', "the screen's, 0 to 100 (default 50)", integer)
    .option('-t, --ttl <time>', 'the screen goes away after this long', duration)
    .option('--template', "the screen's text is a template, which shows values")
    .addHelpText(
      'after',
      examples(
        'write Hello, world',
        "write --lines --align center 'Living room' '21.5°C'",
        'write --row 1 -- -5°C outside',
        'write --screen backup --ttl 1h Backup done',
        'uptime -p | lcdhub write',
        'journalctl -f -o cat | lcdhub write --follow',
      ),
    )
    .action(async (words: string[], options: WriteOptions) =>
      (await import('./write.js')).write(words, options),
    );

  withText(program.command('notify'))
    .description('Show text for a while, then return to what was there.')
    .option('-t, --ttl <time>', 'how long it is visible (default: until it has been read)', duration)
    .option('-p, --priority <n>', '0 to 100 (default 80)', integer)
    .option('--id <id>', 'replace the notification that has this id')
    .option('--flash', 'flash the backlight')
    .addHelpText('after', examples('notify --flash --ttl 30s Someone is at the door'))
    .action(async (words: string[], options: NotifyOptions) =>
      (await import('./write.js')).notify(words, options),
    );

  withChange(program.command('set'))
    .description('Set a value for templates to show.')
    .argument('<name>', 'what templates call it')
    .argument('[value...]', 'JSON or text; without any, or with -, standard input')
    .option('-t, --ttl <time>', 'it goes stale after this long', duration)
    .option('--text', 'keep it as text, even if it is JSON')
    .addHelpText('after', examples('set temp 21.5', 'sensors -j | lcdhub set sensors --ttl 5m'))
    .action(async (name: string, words: string[], options: SetOptions) =>
      (await import('./values.js')).set(name, words, options),
    );

  withChange(program.command('clear'))
    .description('Blank the main screen.')
    .option('-s, --screen <name>', 'remove this screen instead')
    .addHelpText('after', examples('clear --display hall'))
    .action(async (options: ClearOptions) => (await import('./write.js')).clear(options));

  withChange(program.command('rotate'))
    .description('Step through the screens that take turns, or hold one.')
    .addArgument(new Argument('<action>').choices(['next', 'previous', 'hold', 'release']))
    .option('--lasting', 'keep a hold or a release across restarts')
    .addHelpText('after', examples('rotate next', 'rotate hold --lasting'))
    .action(async (action: RotateAction, options: RotateOptions) =>
      (await import('./rotate.js')).rotate(action, options),
    );

  withChange(program.command('backlight'))
    .description('Switch the backlight, or print whether it is lit.')
    .addArgument(new Argument('[state]').choices(['on', 'off', 'toggle']))
    .option('--color <rrggbb>', 'on a display with a colour backlight')
    .option('-t, --timeout <time>', 'go out this long after it was last woken; 0 is never', duration)
    .addHelpText('after', examples('backlight off', 'backlight on --color ff8000 --timeout 1m'))
    .action(async (state: string | undefined, options: BacklightOptions) =>
      (await import('./backlight.js')).backlight(state, options),
    );
}

function addReadingCommands(program: Command): void {
  withDaemon(program.command('list'))
    .description('List the displays and their status.')
    .addHelpText('after', examples('list', 'list --json --url http://raspberrypi.local:8420'))
    .action(async (options: DaemonOptions) => (await import('./show.js')).list(options));

  withDisplay(program.command('show'))
    .description('Draw the display in the terminal.')
    .option('-w, --watch', 'keep it up to date until Ctrl-C')
    .addHelpText('after', examples('show', 'show --watch --display hall'))
    .action(async (options: ShowOptions) => (await import('./show.js')).show(options));

  withDisplay(program.command('screens'))
    .description('List the screens, with waiting notifications and alerts.')
    .addHelpText('after', examples('screens'))
    .action(async (options: DisplayOptions) => (await import('./screens.js')).screens(options));

  withDisplay(program.command('values'))
    .description('List the values with their ages and errors, or print one.')
    .argument('[name]', 'a value, or system')
    .addHelpText('after', examples('values', 'values system'))
    .action(async (name: string | undefined, options: DisplayOptions) =>
      (await import('./values.js')).values(name, options),
    );
}

function addKeypadCommands(program: Command): void {
  withDisplay(program.command('keys'))
    .description('Print each key as it is pressed.')
    .option('-n, --count <n>', 'stop after this many', count)
    .option('-t, --timeout <time>', 'give up after this long, with exit code 8', duration)
    .option('--all', 'also print repeats and releases, with the action after the key')
    .addOption(
      new Option('--press <key...>', 'press keys of a virtual display instead').conflicts([
        'count',
        'timeout',
        'all',
      ]),
    )
    .addHelpText(
      'after',
      examples('keys', 'key=$(lcdhub keys --count 1 --timeout 10s)', "keys --press 4 2 '#'"),
    )
    .action(async (options: KeysOptions) => (await import('./keys.js')).keys(options));

  withDisplay(program.command('ask'))
    .description('Ask the person at the keypad, and print the answer.')
    .addArgument(
      new Argument('<type>', 'the kind of question').choices(['menu', 'confirm', 'number', 'pin', 'text']),
    )
    .argument('[title]', 'the question')
    .argument('[items...]', "a menu's choices")
    .option('-t, --timeout <time>', 'how long to wait (default 30s)', duration)
    .option('--min <n>', 'the lowest number, or the shortest PIN or text', decimal)
    .option('--max <n>', 'the highest number, or the longest PIN or text', decimal)
    .option('--decimals <n>', "a number's digits after the point", integer)
    .option('--step <n>', 'what up and down add to a number', decimal)
    .option('--value <answer>', 'the answer that it starts with')
    .addHelpText('after', '\nExit codes: 0 answered, 6 answered no, 7 cancelled, 8 timed out.')
    .addHelpText(
      'after',
      examples(
        "ask menu 'Drink?' Tea Coffee",
        "lcdhub ask confirm 'Back up now?' && ./backup.sh",
        'ask number Minutes --min 1 --max 90',
      ),
    )
    .action(async (type: PromptType, title: string | undefined, items: string[], options: AskOptions) =>
      (await import('./ask.js')).ask({ type, title, items }, options),
    );
}

function addDeviceCommand(program: Command): void {
  withDisplay(program.command('device'))
    .description("List the board's own commands, or run one.")
    .argument('[command]', 'the command to run')
    .argument('[name=value...]', 'its arguments; a list has commas between its items')
    .option('--confirm', 'allow a command that changes what the board stores')
    .addHelpText(
      'after',
      examples('device', 'device info', 'device set-address address=0x32 permanent=true --confirm'),
    )
    .action(async (name: string | undefined, pairs: string[], options: DeviceOptions) =>
      (await import('./device.js')).device(name, pairs, options),
    );
}
