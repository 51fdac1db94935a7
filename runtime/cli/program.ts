/** The commands and their flags. Each command's code is loaded only when it runs, to keep start-up short. */
import { Command, Option } from 'commander';
import { VERSION } from '../host/version.ts';
import { declareBackups } from './backup/options.ts';
import { declareBench } from './bench/options.ts';
import { declareRemembered } from './remembered-flags.ts';
import { declareServe } from './serve/options.ts';

export const program = new Command('stampede')
  .description('Compiles MOOcode and PennMUSH softcode to JavaScript, and runs the worlds written in them.')
  .version(VERSION, '-v, --version')
  .enablePositionalOptions()
  .showHelpAfterError('(add --help for usage)');

declareRemembered(program.command('compile'))
  .summary('compile a world, or one file of code, to JavaScript')
  .description('Writes one ES module and source map for each object, and the data that `serve` needs to run them.')
  .argument('<WORLD|FILE>')
  .requiredOption('-o, --output <DIR>', 'the folder to write')
  .option('--bundle', 'write only DIR/server.mjs, which node runs with the flags of serve')
  .action(async (input, flags) => (await import('./compile.ts')).compile(input, flags));

declareServe(program.command('serve')).action(async (words, flags) =>
  (await import('./serve/command.ts')).serve(words, flags),
);

declareRemembered(program.command('eval'))
  .summary('print the value of some code')
  .description('Prints the value of an expression, or what statements return. The world is not saved.')
  .argument('<CODE>', 'put -- before code that starts with a minus sign')
  .option('--world <WORLD>', 'the world to run it in, as its first wizard')
  .option('--softcode', 'CODE is softcode, evaluated as God; without a WORLD, in a fresh MUSH')
  .option('--config <FILE>', "a MUSH's mush.cnf")
  .action(async (code, flags) => (await import('./eval/command.ts')).evaluate(code, flags));

declareRemembered(program.command('repl'))
  .summary('evaluate MOOcode in the terminal')
  .description("Runs the REPL as the world's first wizard. The world is not saved.")
  .argument('[WORLD]', 'by default, the default core')
  .action(async (path, flags) => (await import('./repl/command.ts')).repl(path, flags));

declareRemembered(program.command('check'))
  .summary('find mistakes without running anything')
  .description('Reports syntax errors and likely mistakes in MOOcode or softcode, and exits with 1 if there are any.')
  .argument('<WORLD|FILE...>')
  .option('--json', 'print the findings as JSON, for editors')
  .action(async (paths, flags) => (await import('./check.ts')).check(paths, flags));

program
  .command('lsp')
  .summary('serve an editor')
  .description('Speaks the Language Server Protocol, for .moo and .mush files.')
  .option('--stdio', 'talk over standard input and output, as it does by default')
  .addOption(new Option('--clientProcessId <PID>', 'end when this process does').hideHelp())
  .action(async () => (await import('./lsp.ts')).lsp());

declareRemembered(program.command('test'))
  .summary("run a source tree's Mettle suites")
  .description('Prints TAP, and exits with 1 if a test fails.')
  .argument('<TREE>')
  .argument('[PATTERN]', "only the tests whose name, or whose suite's name, has a match()")
  .option('--timeout <SECONDS>', 'how long one test may wait', '30')
  .action(async (tree, pattern, flags) => (await import('./test.ts')).test(tree, pattern, flags));

declareRemembered(program.command('export'))
  .summary('convert a world')
  .description('Writes a world in another form. A folder that already holds a source tree is brought up to date.')
  .argument('[WORLD]', 'by default, the default core')
  .requiredOption('-o, --output <PATH>', 'the folder or file to write')
  .addOption(
    new Option('--format <FORMAT>', 'by default, tree, unless PATH ends in .db').choices([
      'tree',
      'textdump',
      'flatfile',
      'lambdamoo',
      'stunt',
    ]),
  )
  .option('--mail <FILE>', "a flatfile's mail, if it is not maildb beside it")
  .option('--chat <FILE>', "a flatfile's channels, if they are not chatdb beside it")
  .option('--force', "replace a file without keeping it, or another world's tree")
  .option('--add-stdlib', "add the standard library's packages to a MOO, under new numbers")
  .action(async (path, flags) => (await import('./export/command.ts')).exportWorld(path, flags));

declareBackups(program);

declareBench(program.command('bench')).action(async (names, flags) =>
  (await import('./bench/command.ts')).bench(names, flags),
);
