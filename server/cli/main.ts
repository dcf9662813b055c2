#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { packagePath, packageVersion } from '../util/package-files.js';
import { EXIT, report } from './failure.js';
import { examples } from './options.js';
import { addSetupCommands } from './setup/commands.js';
import { addDisplayCommands } from './use/commands.js';

const HELP = `
Environment:
  LCDHUB_URL      where the daemon is (default http://127.0.0.1:8420)
  LCDHUB_TOKEN    a token, if the daemon has any
  LCDHUB_DISPLAY  the display to use without --display
  LCDHUB_CONFIG   the config file to use without --config

Exit codes:
  0 done     1 failed     2 bad usage     3 no daemon     4 token refused
  5 display or bus unavailable     6 answered no     7 cancelled     8 timed out

The manual, which messages call docs/, is in ${packagePath('docs')}`;

let json = false;
const program = new Command('lcdhub')
  .description('Character LCDs and keypads as a network service.')
  .version(packageVersion())
  .exitOverride()
  .showHelpAfterError('(add --help for the options and examples)')
  .addHelpText('after', examples('init', 'serve --config lcdhub.yaml', 'write Hello, world', 'help write'))
  .addHelpText('after', HELP)
  .hook('preAction', (_, command) => {
    json = command.opts().json === true;
  });
addSetupCommands(program);
addDisplayCommands(program);

// A reader such as `head` has all that it wants.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  process.exit(error.code === 'EPIPE' ? 0 : report(error, json));
});

try {
  await program.parseAsync();
} catch (error) {
  const code = error instanceof CommanderError ? error.exitCode && EXIT.usage : report(error, json);
  // Standard input or a socket may still be open, so exit outright, once the output has drained.
  process.stdout.write('', () => process.stderr.write('', () => process.exit(code)));
}
