import { Argument, Option, type Command } from 'commander';
import {
  configOption,
  duration,
  examples,
  integer,
  withDaemon,
  withDisplay,
  withJson,
  type DisplayOptions,
  type JsonOptions,
} from '../options.js';
import type { DoctorOptions } from './doctor/doctor.js';
import type { HealthOptions } from './health.js';
import type { InitOptions } from './init/init.js';
import { startLean } from './lean-start.js';
import type { ScanOptions } from './scan.js';
import type { ServeOptions } from './serve.js';
import { addBootCommands } from './service/commands.js';
import type { TestPatternOptions } from './test-pattern.js';

/** The commands that run the daemon and set it up. Each loads its code only when it runs. */
export function addSetupCommands(program: Command): void {
  addServiceCommands(program.commandsGroup('Run the daemon:'));
  addBootCommands(program);
  addConfigCommands(program.commandsGroup('Set up (no daemon needed):'));
  addPanelCommands(program.commandsGroup('Set up (through the daemon):'));
}

function addServiceCommands(program: Command): void {
  program
    .command('serve')
    .summary('Run the daemon.')
    .description(
      'Run the daemon. It reads the config in --config, else in LCDHUB_CONFIG, else lcdhub.yaml in this folder. ' +
        'Without one it has one virtual display, demo.',
    )
    .addOption(configOption())
    .option('--host <address>', 'the address to listen on (default 127.0.0.1)')
    .option('--port <number>', 'the port to listen on (default 8420)')
    .addHelpText('after', examples('serve', 'serve --config hall.yaml'))
    .action((options: ServeOptions) => startLean(async () => (await import('./serve.js')).serve(options)));

  withJson(program.command('health'))
    .summary('Exit with 0 if the daemon answers, else 1.')
    .description('Exit with 0 if the daemon answers, else 1. It looks where `serve` would listen.')
    .addOption(configOption())
    .option('--host <address>', 'as given to serve')
    .option('--port <number>', 'as given to serve')
    .addOption(new Option('-u, --url <url>', 'look here instead').conflicts(['config', 'host', 'port']))
    .addHelpText('after', examples('health', 'health --config /etc/lcdhub.yaml'))
    .action(async (options: HealthOptions) => (await import('./health.js')).health(options));
}

function addConfigCommands(program: Command): void {
  withDaemon(program.command('init'))
    .description('Find a display, and write a config file for it.')
    .argument('[file]', 'the file to create, or - for standard output', 'lcdhub.yaml')
    .option('--from <file>', "import LCDd's config, such as /etc/LCDd.conf, instead of scanning")
    .option('--size <size>', 'columns by rows, such as 16x2 or 20x4')
    .option('--driver <name>', "the board, such as pcf8574; with --from, LCDd's driver")
    .option('--bus <bus>', 'an I2C bus, a serial port, gpio, or virtual (default /dev/i2c-1)')
    .option('--address <address>', 'which board, such as 0x27, if several answer')
    .option('--id <id>', "the display's name in URLs", 'lcd')
    .addHelpText(
      'after',
      examples(
        'init',
        'init --driver pcf8574 --size 20x4',
        'init --driver bv4618-serial --bus /dev/ttyUSB0',
        'init --from /etc/LCDd.conf',
      ),
    )
    .action(async (file: string, options: InitOptions) =>
      (await import('./init/init.js')).init(file, options),
    );

  withDaemon(program.command('scan'))
    .description('List what answers on an I2C bus, and the GPIO chips and input devices.')
    .argument('[bus]', 'such as 1 or /dev/i2c-3 (default /dev/i2c-1)')
    .option('--channel <n>', 'scan this channel, 0 to 7, of a TCA9548A multiplexer', integer)
    .option('--mux <address>', "the multiplexer's address (default 0x70)", integer)
    .addHelpText('after', examples('scan', 'scan 3', 'scan --mux 0x70 --channel 2'))
    .action(async (bus: string | undefined, options: ScanOptions) =>
      (await import('./scan.js')).scan(bus, options),
    );

  withJson(program.command('check'))
    .description('Validate a config file.')
    .argument('[file]', 'default: LCDHUB_CONFIG, else lcdhub.yaml')
    .addOption(configOption())
    .addHelpText('after', examples('check', 'check /etc/lcdhub.yaml'))
    .action(async (file: string | undefined, options: JsonOptions & { config?: string }) => {
      (await import('./check.js')).check(file ?? options.config, options);
    });

  withDaemon(program.command('doctor'))
    .description('Check the buses, displays and keypads, and say what to change.')
    .addOption(configOption())
    .option('--report', 'print all that a bug report needs, without secrets')
    .addHelpText(
      'after',
      examples(
        'doctor',
        'doctor --report > report.txt',
        'sudo -u lcdhub lcdhub doctor --config /etc/lcdhub.yaml',
      ),
    )
    .action(async (options: DoctorOptions) => (await import('./doctor/doctor.js')).doctor(options));

  withJson(program.command('token'))
    .description('Print a new random token.')
    .addHelpText('after', examples('token', 'export LCDHUB_TOKEN=$(lcdhub token)'))
    .action(async (options: JsonOptions) => {
      (await import('./token.js')).token(options);
    });
}

function addPanelCommands(program: Command): void {
  withDisplay(program.command('test-pattern'))
    .description('Check the size, and find out which ROM is fitted.')
    .addArgument(new Argument('[pattern]', 'only this one').choices(['geometry', 'rom']))
    .option(
      '-t, --time <time>',
      'show each for this long (default: until Enter, or 10s in a script)',
      duration,
    )
    .option('-c, --config <file>', "the daemon's config; needed only where `rom` names a file")
    .addHelpText('after', examples('test-pattern', 'test-pattern rom --time 1m'))
    .action(async (pattern: string | undefined, options: TestPatternOptions) =>
      (await import('./test-pattern.js')).testPattern(pattern, options),
    );

  withDisplay(program.command('learn-keys'))
    .description('Ask for each key in turn, and print the key map.')
    .argument('[names...]', "what is printed on the keys (default: the board's usual keys)")
    .addHelpText('after', examples('learn-keys', 'learn-keys Up Down Enter Back > keypad.yaml'))
    .action(async (names: string[], options: DisplayOptions) =>
      (await import('./learn-keys.js')).learnKeys(names, options),
    );
}
