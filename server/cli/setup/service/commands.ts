import type { Command } from 'commander';
import { configOption, examples, type ServiceOptions } from '../../options.js';

function withTarget(command: Command): Command {
  return command
    .option('--dry-run', 'say what would be done, and change nothing')
    .option('--root <dir>', 'work on the system in this folder, such as a mounted SD card');
}

export function addBootCommands(program: Command): void {
  withTarget(program.command('install-service').addOption(configOption()))
    .summary('Start the daemon now and at every boot.')
    .description(
      'Start the daemon now and at every boot, as a systemd service with a user of its own. The config, ' +
        'usually lcdhub.yaml in this folder, is copied to /etc/lcdhub unless one is there. It is safe to repeat.',
    )
    .addHelpText('after', examples('sudo lcdhub install-service', 'install-service --dry-run'))
    .action(async (options: ServiceOptions) => (await import('./install.js')).installService(options));

  withTarget(program.command('uninstall-service'))
    .summary('Stop and remove that service.')
    .description('Stop and remove the systemd service. Its config, state and user are kept.')
    .addHelpText('after', examples('sudo lcdhub uninstall-service'))
    .action(async (options: ServiceOptions) => (await import('./uninstall.js')).uninstallService(options));
}
