import { join } from 'node:path';
import t from 'tap';
import { Client } from '../runtime/moo/server/harness.js';
import { checkTranscript, logIn, startWorld } from './default-world.js';

const WRONG = 'That name and password do not match any player.';

t.test("the wizard's password is made at the first start, and only its hash is kept", async (t) => {
  const first = await startWorld(t);
  t.match(first.wizardLine, /^connect Wizard [a-z2-9]{16}$/);
  t.match(first.log.join('\n'), `telnet localhost ${first.port}`);
  t.not((await startWorld(t)).wizardLine, first.wizardLine);
  t.match(await first.moo.evaluate('#2.password'), /^\$argon2id\$/);

  const saved = join(t.testdir(), 'saved.db');
  first.moo.save(saved);
  const second = await startWorld(t, saved);
  t.equal(second.wizardLine, undefined);
  await checkTranscript(t, await logIn(second.port, first.wizardLine), '> ; player\n#2 "Wizard"');
});

t.test('a refusal leaves no traceback in the log, and a failure does', async (t) => {
  const { moo, port, log, wizardLine } = await startWorld(t);
  await moo.evaluate(`add_verb(#3, {#2, "rd", "fail"}, {"none", "none", "none"});
    set_verb_code(#3, "fail", {"$login:set_password();"});`);
  const wizard = await logIn(port, wizardLine);
  await checkTranscript(t, wizard, '> @programmer nobody\nThere is no player named "nobody".');
  t.notMatch(log.join(), 'TRACEBACK');
  wizard.send('fail');
  await wizard.line();
  t.match(log.join(), 'TRACEBACK');
});

t.test('every command has help', async (t) => {
  const { moo } = await startWorld(t);
  const code = `missing = {};
    for class in ({$player, $builder, $prog, $thing}) for names in (verbs(class))
      name = strsub(explode(names)[1], "*", "");
      if (!index(verb_info(class, name)[2], "x") && index($help:lines(name)[1], "no help"))
        missing = {@missing, name};
      endif
    endfor endfor
    return missing;`;
  t.same(await moo.evaluate(code), []);
});

t.test('in a command, only $restrict_to_server passes', async (t) => {
  const { port, wizardLine } = await startWorld(t);
  const wizard = await logIn(port, wizardLine);
  await wizard.evaluate('add_verb(player, {player, "d", "guard"}, {"any", "none", "none"})');
  for (const [guard, answer] of Object.entries({
    '$restrict_to_server()': 'entered',
    '$private()': 'Private verb',
    '$protected()': 'Protected verb',
    '$restrict_to_builtin()': 'Builtin-only verb',
    '$restrict_to_caller(player)': 'Restricted verb',
    '$permit("wizard", "owner", "same", player)': 'Permission denied',
  })) {
    const code = `try ${guard} player:tell("entered") except problem (E_PERM) player:tell(problem[2]) end`;
    await wizard.evaluate(`set_verb_source(player, "guard", {'${code}'})`);
    wizard.send('guard');
    t.equal(await wizard.line(), answer, guard);
  }
});

t.test('the login refuses', async (t) => {
  const { port, moo } = await startWorld(t);
  const client = await Client.open(port);
  await client.lines(4);
  await moo.evaluate('$login.most_failures = 3');
  for (const [line, answer] of [
    ['create wizard long-enough', 'That name is taken.'],
    ['create Ann short', 'A password needs at least 8 characters.'],
    ['create #2 long-enough', /^A name is 2 to 30 letters/],
    ['who', 'Connected: nobody.'],
    ['connect Wizard ""', WRONG],
    ['connect Wizard wizard', WRONG],
    ['connect Nobody password', WRONG],
  ]) {
    client.send(line);
    t.match(await client.line(), answer, line);
  }
  t.same(await client.lines(2), ['*** Disconnected ***', '<closed>']);
});

t.test('players, builders and programmers', async (t) => {
  const { port, wizardLine } = await startWorld(t);
  const wizard = await logIn(port, wizardLine);
  const ann = await logIn(port, 'create Ann first-password', 1);

  await t.test('a player can talk and look, and do no more', async (t) => {
    await checkTranscript(
      t,
      ann,
      `
> "Hello
You say, "Hello"
> :waves.
Ann waves.
> @describe me as Tall.
Description set.
> look me
Tall.
> @describe here as Mine.
You can't describe that.
> ; 1
Only programmers can evaluate code.
> eval Wizard
I couldn't understand that.
> @shutdown Wizard
I couldn't understand that.
> @password wrong second-password
That is not your old password.
> @password first-password second-password
Password changed.`,
    );
    t.same(await wizard.lines(3), ['Ann has connected.', 'Ann says, "Hello"', 'Ann waves.']);
    ann.send('who');
    t.match((await ann.lines(3)).sort(), [/^2 players are/, /^Ann \(#32\) in The Corral/, /^Wizard \(#2\) in/]);
    await checkTranscript(t, wizard, '> @programmer Ann\nAnn is now a programmer.');
    t.match(await ann.line(), 'You are now a programmer.');
  });

  await t.test('a programmer cannot become a wizard or read a hash', async (t) => {
    const attempts = [
      '#2.password',
      'player.password',
      'create(player).password',
      'player.password = ""',
      'set_property_info(player, "password", {player, "r"})',
      'clear_property(player, "password")',
      'player.wizard = 1',
      'player.name = "Wizard"',
      'set_task_perms(#2)',
      'chparent(player, #2)',
      'create($repl)',
      '$repl.remembered',
      '$lobby:recycle()',
      '$login:set_password(#2, "long-enough")',
      '$login:secure_wizard()',
      '$login:_create("Eve", "long-enough")',
      '#0:do_login_command("create", "Eve", "long-enough")',
      '#0:server_started()',
      '#0:user_connected(player)',
      'add_verb(#0, {player, "x", "f"}, {"this", "none", "this"})',
      'set_verb_source($player, "tell", {})',
      'force_input(#2, "; 1")',
      'read(#2)',
      'player:name_object(#2, "Fool")',
      '$core.utility.time.offsets_are_west = 1',
      '$mettle.assertion_proto:case_matters(1)',
      '$packages:remove("mettle")',
      '$grant("key", #2)',
      '$mettle.assertion_proto:raises(E_DIV, $login, "set_password", #2, "long-enough")',
    ];
    for (const code of attempts) t.equal(await ann.evaluate(`(${code}) !! ANY`), 'E_PERM "Permission denied"', code);
    const commands = [
      '@programmer Ann',
      '@newpassword Wizard long-enough',
      '@checkpoint',
      '@shutdown',
      '@recycle here',
    ];
    await checkTranscript(t, ann, commands.map((command) => `> ${command}\nPermission denied`).join('\n'));
    ann.send('@inspect #2');
    t.same((await ann.lines(6)).slice(4), ['-- Verbs --', '(unreadable)']);
    await ann.lines(3);
  });

  await t.test('a programmer builds', (t) =>
    checkTranscript(
      t,
      ann,
      `
> @dig north to Barn
You can only dig from a room of your own. Make one with \`@create $room named NAME\`, and @move me to its number.
> @create $room named Loft
You made Loft (#34).
> @move me to #34
Loft
You see nothing special.
> @dig down|up to Cellar
down (#36) leads from Loft to Cellar (#35).
up (#37) leads from Cellar to Loft (#34).
> down
Cellar
You see nothing special.
Exits: up.
> @create $thing named tin cup,cup
You now have tin cup (#38).
> drop cup
You drop tin cup.
> take tin
You take tin cup.
> @property cup.size 2 + 3
Added #38.size = 5.
> @verb cup:fill
Added #38:fill (this none this).
> @program cup:fill
Programming #38:fill. End with a line of ".", or type @abort.
> return = 1
> .
Line 1:  Expected an expression
Verb not programmed.
> @rmverb cup:fill
Verb removed.
> @rmproperty cup.size
Property removed.
> @rename cup to mug
#38 is now mug.
> ; move(#38, $lobby) chparent(#38, $exit) return $lobby:exits()
{}
> @recycle #38
mug (#38) is gone.
> home
The Corral
A wide, dusty yard inside a split-rail fence, with open country all round. Type \`help\` to begin.
You see: Wizard.
> @move me to #35
Cellar
You see nothing special.
Exits: up.
> @recycle here
The place where you were is gone. You are in The Corral.
Cellar (#35) is gone.`,
    ),
  );

  await t.test('a wizard resets a password', async (t) => {
    await checkTranscript(t, wizard, 'Ann arrives.\n> @newpassword Ann third-password\nAnn has a new password.');
    const again = await Client.open(port);
    again.send('connect Ann second-password', 'connect Ann third-password');
    t.match((await again.lines(6)).slice(4), [WRONG, /^\*\*\* Redirecting/]);
  });
});
