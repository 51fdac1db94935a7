// The expected values are those of LambdaMOO 1.8.3 and of Stunt. test/tools/compare-older.js --record writes the digests.
import { readFileSync } from 'node:fs';
import t from 'tap';
import { digestOf, normalise } from '../language/random-programs.js';
import { AMPLE_SECONDS, play, startServer } from '../server/harness.js';
import { builtinTrial, PREPARATION, programTrial } from './trials.js';

const read = (name) => readFileSync(new URL(name, import.meta.url), 'utf8');

async function wizardAs(t, as) {
  const { wizard } = await startServer(t, { as });
  t.teardown(() => wizard.socket.destroy());
  return wizard;
}

for (const as of ['lambdamoo', 'stunt']) {
  for (const [kind, trial] of Object.entries({ programs: programTrial, builtins: builtinTrial })) {
    t.test(`random ${kind} give the results that ${as} gave`, async (t) => {
      const wizard = await wizardAs(t, as);
      // The tool that recorded them has an object of its own.
      await wizard.evaluate(`create(#-1); ${PREPARATION} ${AMPLE_SECONDS}`);
      const recorded = Object.entries(JSON.parse(read(`${as}-${kind}.json`)));
      const differing = [];
      for (const [seed, digest] of recorded)
        if (digestOf(normalise(await wizard.evaluate(trial(Number(seed), as)))) !== digest) differing.push(seed);
      t.same(differing, []);
      t.ok(recorded.length >= 50);
    });
  }

  t.test(`telnet commands do not reach a world from ${as}`, async (t) => {
    const wizard = await wizardAs(t, as);
    await wizard.evaluate('$verb(#0, "do_out_of_band_command", {"this", "none", "this"}, "notify(player, argstr);")');
    wizard.send('\xff\xfb\x01;return 1');
    t.equal(await wizard.line(), '=> 1');
    t.equal(await wizard.evaluate('return 2'), '=> 2');
  });

  t.test(`examples from ${as}`, async (t) => {
    const wizard = await wizardAs(t, as);
    for (const example of read('examples.txt').trim().split('\n\n')) {
      const [code, ...answers] = example.split('\n');
      const answer = answers.find((line) => line.startsWith(as) || line.startsWith('both'));
      if (answer) t.equal(await wizard.evaluate(code), answer.slice(answer.indexOf('=> ')), code);
    }
  });
}

t.test("Stunt's switch_player() says nothing and calls no hook", async (t) => {
  const { port, wizard } = await startServer(t, { as: 'stunt' });
  const script = [
    'w> ;$verb(#0, "user_connected", {"this", "none", "this"}, "notify(#2, verb);")',
    'w< => 0',
    'a< login: {}',
    'w> ;switch_player(setremove(connected_players(1), #2)[1], #3)',
    'w< => 0',
    'a> ;return player',
    'a< => #3',
    'w> ;return 1',
    'w< => 1',
  ];
  t.strictSame(await play(script, port, wizard), script);
});

t.test("Stunt's files", async (t) => {
  const { wizard } = await startServer(t, { as: 'stunt', filesFolder: t.testdir({ lines: 'a\r\n~0A\n\n' }) });
  t.teardown(() => wizard.socket.destroy());
  const code = `h = file_open("lines", "r-bn"); r = {file_readline(h), file_readlines(h, 2, 3), \`file_write(h, "x") ! ANY'};
    file_close(h); return r;`;
  t.equal(await wizard.evaluate(code.replace('\n', '')), '=> {"a~0D", {"~7E0A", ""}, E_FILE}');
});
