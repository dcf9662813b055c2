import { Command } from 'commander';
import { addSetupCommands } from '../../server/cli/setup/commands.js';
import { addDisplayCommands } from '../../server/cli/use/commands.js';

const program = new Command('lcdhub');
addSetupCommands(program);
addDisplayCommands(program);

/** The definitions of the command line. */
export const { commands } = program;
