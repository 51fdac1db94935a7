import t from 'tap';
import { checkTranscript, logIn, startWorld } from './default-world.js';

const { port, wizardLine } = await startWorld(t);
const wizard = await logIn(port, wizardLine);
const ann = await logIn(port, 'create Ann long-enough', 1);
await wizard.line();

await t.test('page', async (t) => {
  await checkTranscript(
    t,
    ann,
    `
> page wiz Hello: "you"
You page Wizard, "Hello: "you""
> page Wizard with without a doubt
You page Wizard, "without a doubt"
> page Wizard=hi
You page Wizard, "hi"
> page Wizard
You page Wizard.
> page Bob hi
There is no player named "Bob".`,
  );
  const heard = await wizard.lines(4);
  t.same([heard[0], heard[3]], ['Ann pages, "Hello: "you""', 'Ann is looking for you in The Corral.']);
});

await t.test('examine, @edit and @chmod', (t) =>
  checkTranscript(
    t,
    wizard,
    `
> @create $thing named lamp,light
You now have lamp (#33).
> @verb lamp:r*ub this with any
Added #33:r*ub (this with any).
> examine light
lamp (#33) belongs to Wizard.
Also called: light.
You see nothing special.
Commands: rub lamp with ..., get lamp, drop lamp.
> @edit lamp:rub
Editing #33:rub. Type save, abort, or help.
> append x = 1 / 2
 1  x = 1 / 2
> append return (x
 2  return (x
> insert 1 // Halves.
 1  // Halves.
> save
Line 3:  Expected \`)'
Not saved; you are still editing.
> 3 return x
 3  return x
> s|1 /|8 /|
 2  x = 8 / 2
> delete 4
There is no such line; there are 3.
> .
Verb programmed.
> @edit lamp:rub
Editing #33:rub. Type save, abort, or help.
 1  // Halves.
 2  x = 8 / 2
 3  return x
> delete 1-3
Deleted 3 lines.
> abort
Nothing was saved.
> ; #33:rub()
4
> @edit lamp.description
Editing #33.description. Type save, abort, or help.
> append Brass.
 1  Brass.
> save
Property set.
> look lamp
Brass.
> @chmod lamp:rub -x+w
The flags are now "rwd".
> @chmod lamp.description r
The flags are now "r".
> @chmod lamp +f
The flags are now "rf".
> @chmod lamp +x
The flags that it can have are "rwfa".
> ; {verb_info(#33, 1)[2], property_info(#33, "description")[2], #33.f}
{"rwd", "r", 1}`,
  ),
);

await t.test('@forked and @kill keep to the tasks that a player may touch', async (t) => {
  wizard.send('@programmer Ann', '; fork id (1000) endfork return id');
  const id = (await wizard.lines(2))[1];
  await ann.line();
  wizard.send('@forked');
  t.match(await wizard.lines(2), [
    new RegExp(`^${id}  evaluated code, of Wizard, runs in \\d+ s$`),
    '1 task is waiting.',
  ]);
  await checkTranscript(
    t,
    ann,
    `
> @forked
No tasks are waiting.
> @kill ${id}
Permission denied
> @chmod #33 +w
Permission denied
> ; fork (1000) endfork fork (1000) endfork
0
> @kill all
Killed 2 tasks.`,
  );
  await checkTranscript(t, wizard, `> @kill ${id}\nKilled 1 task.\n> @kill ${id}\nThere is no task ${id}.`);
});

await t.test('help on builtins, and the words of the REPL', async (t) => {
  for (const line of ['help strsub', 'help strsub()', '; help(strsub)']) {
    wizard.send(line);
    t.match(await wizard.lines(2), [/^strsub\(str .*\) => str$/, /\w+ .*\.$/]);
  }
  await checkTranscript(
    t,
    wizard,
    `
> help verb_co
Builtins: set_verb_code verb_code
> ; {me, here}
{#2, #3}
> ; move(me, #-1) return here
#3 "The Corral"
> ; here
#-1
> ; me = help = 5
5
> ; help + me
10
> ; help
5
> ; exit
There is nothing to leave: each line of code stands alone. @quit disconnects.`,
  );
});
