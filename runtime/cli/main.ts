#!/usr/bin/env node
/** The `stampede` command. Each command's code is loaded only when it runs, to keep start-up short. */
import { Command } from 'commander';
import { VERSION } from '../host/version.ts';
import { runCommand } from './run.ts';
import { declareServe } from './serve-options.ts';

const program = new Command('stampede')
  .description('Compiles MOOcode and PennMUSH softcode to JavaScript, and runs the worlds written in them.')
  .version(VERSION, '-v, --version')
  .enablePositionalOptions()
  .showHelpAfterError('(add --help for usage)');

program
  .command('compile')
  .summary('compile a world, or one file of code, to JavaScript')
  .description('Writes one ES module and source map for each object, and the data that `serve` needs to run them.')
  .argument('<WORLD|FILE>')
  .requiredOption('-o, --output <DIR>', 'the folder to write')
  .option('--bundle', 'write only DIR/server.mjs, which node runs with the flags of serve')
  .action(async (input, flags) => (await import('./compile.ts')).compile(input, flags));

declareServe(program.command('serve')).action(async (words, flags) => (await import('./serve.ts')).serve(words, flags));

program
  .command('eval')
  .summary('print the value of some code')
  .description('Prints the value of an expression, or what statements return. The world is not saved.')
  .argument('<CODE>', 'put -- before code that starts with a minus sign')
  .option('--world <WORLD>', 'the world to run it in, as its first wizard')
  .action(async (code, flags) => (await import('./eval.ts')).evaluate(code, flags));

await runCommand(program);
