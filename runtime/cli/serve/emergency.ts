/** `serve -e`: lets the operator mend a world from the terminal before any of its code runs. */
import { serverMessages } from '../../../compiler/moo/parse/index.ts';
import { CommandError } from '../../host/command-error.ts';
import { worldEncoding } from '../../host/text/world-text.ts';
import { splitWords } from '../../moo/server/commands/parse.ts';
import { Programming } from '../../moo/server/commands/programming.ts';
import { findWizard, invocationOf } from '../../moo/server/console.ts';
import type { Server } from '../../moo/server/server.ts';
import { Task, type TaskResult } from '../../moo/tasks/task.ts';
import { foldCase, List, listOf, NOTHING, type Obj, toArray, toLiteral, toStr } from '../../moo/values/index.ts';
import { Program } from '../../moo/world/program.ts';
import { isWizard, ObjectFlag } from '../../moo/world/record.ts';
import { listProgram } from '../../moo/world/verbs.ts';
import type { World } from '../../moo/world/world.ts';
import type { StandardInput } from './standard-input.ts';

type Choice = 'continue' | 'quit' | 'abort';

const FAREWELLS = { continue: 'continuing', quit: 'saving database', abort: 'NOT saving database' };

const HELP = `;EXPR                 Print the value of an expression.
;;CODE                Run statements and print what they return.
                      Alone, either takes several lines, up to one that is just a full stop.
program OBJ:VERB      Replace a verb's code with the lines that follow, up to a full stop.
list OBJ:VERB         Show a verb's code.
disassemble OBJ:VERB  Show a verb's bytecode.
debug                 Switch between raising errors and giving them as values.
wizard #N             Act as another wizard.
continue              Start the server.
quit                  Save the database and exit.
abort                 Exit without saving.

No forked or suspended task runs before "continue".`;

function print(...lines: string[]): void {
  process.stdout.write(lines.map((line) => `${line}\n`).join(''), worldEncoding());
}

function printErrors(errors: string[]): void {
  print(`** ${errors.length} errors during parsing:`, ...errors.map((error) => `  ${error}`));
}

class Emergency {
  private wizard: Obj = NOTHING;
  private debug = true;

  constructor(
    private readonly world: World,
    private readonly input: StandardInput,
  ) {}

  async run(): Promise<Choice> {
    for (;;) {
      if (!isWizard(this.wizard)) this.appointWizard();
      const line = (await this.input.readLine(`(#${this.wizard.id})${this.debug ? '' : '[!d]'}: `)) ?? 'quit';
      const [word = '', ...args] = splitWords(line);
      const command = foldCase(word);
      if (line.startsWith(';')) await this.evaluate(line.slice(1));
      else if (Object.hasOwn(FAREWELLS, command) && args.length === 0) return command as Choice;
      else if (command === 'help' || command === '?') print(HELP);
      else if (command === 'debug') this.debug = !this.debug;
      else if (command === 'wizard' && /^#\d{1,15}$/.test(args[0] ?? '')) {
        this.wizard = this.world.obj(Number(args[0].slice(1)));
        print(`** Switching to wizard #${this.wizard.id}...`);
      } else if (/^(\.?program|list|disassemble)$/.test(command) && args.length === 1)
        await this.useVerb(command, args[0]);
      else if (command !== '') print('** Unknown or malformed command.');
    }
  }

  private appointWizard(): void {
    const { world } = this;
    if (this.wizard !== NOTHING) print(`** Object #${this.wizard.id} is not a wizard...`);
    let wizard = findWizard(world);
    if (wizard === undefined) {
      const [first] = world.records();
      if (first === undefined) throw new CommandError('the world has no objects, so there is nobody to act as');
      first.flags |= ObjectFlag.WIZARD;
      world.touch(first);
      wizard = first.self as Obj;
      print(`** No wizards in database; wizzed #${wizard.id}.`);
    }
    this.wizard = wizard;
    print(`** Now running emergency commands as #${wizard.id} ...`, '');
  }

  private async readBlock(): Promise<string[]> {
    const lines: string[] = [];
    for (
      let line = await this.input.readLine(' ');
      line !== null && line !== '.';
      line = await this.input.readLine(' ')
    )
      lines.push(line);
    return lines;
  }

  private async evaluate(text: string): Promise<void> {
    const isStatements = text.startsWith(';');
    const typed = text.slice(isStatements ? 1 : 0).trim();
    if (typed === '') print("Type one or more lines of code, ending with `.' alone on a line.");
    const code = typed === '' ? (await this.readBlock()).join('\n') : typed;
    const program = new Program(`${isStatements ? '' : 'return '}${code};`);
    const errors = serverMessages(program.parse());
    if (errors.length > 0) return printErrors(errors);
    const result = await this.execute(program);
    print(
      `=> ${result.kind === 'returned' ? toLiteral(result.value) : result.kind === 'parked' ? '*Suspended*' : '*Aborted*'}`,
    );
  }

  private execute(program: Program, args = listOf([])): Promise<TaskResult> {
    const { world } = this;
    const invocation = invocationOf(world, program, this.wizard, 'emergency_mode', this.debug);
    const task = new Task(world, world.tasks.newId(), { ...invocation, args });
    return world.tasks.turns.finish(world.tasks.turns.run(task, true, 0, false));
  }

  private async useVerb(command: string, reference: string): Promise<void> {
    const programming = Programming.begin(this.world, this.wizard, reference);
    if (typeof programming === 'string') return print(programming);
    const { program, definer } = programming.verb;
    if (command === 'list') return print(...(program === null ? [] : listProgram(program, { indent: true })));
    if (command === 'disassemble') {
      const place = listOf([definer.self, definer.verbs.indexOf(programming.verb) + 1]);
      const result = await this.execute(new Program('return disassemble(@args);'), place);
      if (result.kind === 'returned' && result.value instanceof List) print(...toArray(result.value).map(toStr));
      return;
    }
    print(programming.greeting);
    for (const line of await this.readBlock()) programming.add(line);
    const errors = programming.finish();
    if (typeof errors === 'string') return print(errors);
    if (errors.length > 0) printErrors(errors);
    print(errors.length > 0 ? 'Verb not programmed.' : 'Verb programmed.');
  }
}

export async function runEmergencyMode(server: Server, input: StandardInput): Promise<Choice> {
  const { world } = server;
  world.log('EMERGENCY_MODE: Entering mode...');
  server.onUndelivered = (player, line) => print(`#${player.id} <- ${line}`);
  print('', 'Stampede emergency wizard mode. Type "help" for the commands.', '');
  const choice = await new Emergency(world, input).run().catch((error: unknown) => {
    server.listeners.closeAll();
    throw error;
  });
  server.onUndelivered = null;
  print(`Bye.  (${FAREWELLS[choice]})`, '');
  world.log(`EMERGENCY_MODE: Leaving mode; ${choice === 'continue' ? 'will' : "won't"} continue...`);
  return choice;
}
