#!/usr/bin/env node
import { Command } from 'commander';
import { packageVersion } from '../package-files.js';
import type { ServeOptions } from './serve.js';

const program = new Command('lcdhub')
  .description('Character LCDs and keypads as a network service.')
  .version(packageVersion());

program
  .command('serve')
  .description('Run the daemon. Without a config file it has one virtual display, demo.')
  .option('-c, --config <file>', 'a YAML or JSON config file (or LCDHUB_CONFIG)')
  .option('--host <address>', 'the address to listen on (default 127.0.0.1)')
  .option('--port <number>', 'the port to listen on (default 8420)')
  .action(async (options: ServeOptions) => {
    const { serve } = await import('./serve.js');
    await serve(options);
  });

await program.parseAsync();
