// What a transcript cannot show: options, chance, Latin-1, limits, and where we differ from PennMUSH on purpose.
import fc from 'fast-check';
import t from 'tap';
import { libraryFunctions } from '../../../../runtime/mush/server/function-groups.ts';
import { createGame, evaluateAsGod } from '../../../../runtime/mush/server/index.ts';
import { render } from '../../../../runtime/mush/values/render.ts';

function gameWith(options = {}) {
  const game = createGame();
  game.scheduler.stop();
  Object.assign(game.world.config, options);
  return (source) => evaluateAsGod(game, source);
}

function check(t, think, table) {
  for (const [source, expected] of table) {
    if (expected instanceof RegExp) t.match(think(source), expected, source);
    else t.equal(think(source), expected, source);
  }
  t.end();
}

const think = gameWith();

t.test('spec_results chooses between 1.8.8 and the specification', (t) => {
  const bySpecification = gameWith({ spec_results: true });
  for (const [source, current, specified] of [
    ['allof(Rats,,Bats,)', 'RatsBats', 'Rats Bats'],
    ['setunion(1.1 1.0,1.000)', '1.0 1.1', '1.0 1.000 1.1'],
    ['setunion(b,a,,+)', 'a b', 'a+b'],
    ['convsecs(0,utc)', 'Thu Jan 01 00:00:00 1970', 'Thu Jan  1 00:00:00 1970'],
    ['link(me,#0)', '1', ''],
    ['digest(sha,abc)', '#-1 UNSUPPORTED DIGEST TYPE', '0164b8a914cd2a5e74c4f7ff082c4d97f1edf880'],
  ]) {
    t.same([think(source), bySpecification(source)], [current, specified], source);
  }
  t.end();
});

t.test('digests that OpenSSL dropped match their standards', (t) =>
  check(t, think, [
    ['sha0(abc)', '0164b8a914cd2a5e74c4f7ff082c4d97f1edf880'],
    ['sha0(abcdbcdecdefdefgefghfghighijhijkijkljklmklmnlmnomnopnopq)', 'd2516ee1acfa5baf33dfc1c471e438449ef134c8'],
    ['digest(md4,)', '31d6cfe0d16ae931b73c59d7e0c089c0'],
    ['digest(md4,repeat(1234567890,8))', 'e33b4ddc9c38f2199c3e7b164fcc0536'],
  ]),
);

t.test('text is Latin-1', (t) =>
  check(t, think, [
    ['accent(Aule sn,---:-B~)', 'Aulë ßñ'],
    ['stripaccents(Æsír ½)', 'AEsir 1/2'],
    ['stripaccents(Größe,1)', 'Groesse'],
    ['ucstr(éßÿ)', 'Éßÿ'],
    ['ucstr2(éß)', 'ÉSS'],
    ['json(string,é)', '"\\u00E9"'],
    ['json_query(lit("\\u00e9\\u20ac\\u0002"),unescape)', 'é??'],
    ['render(é,html)', '&eacute;'],
    ['urlencode(é)', '%E9'],
  ]),
);

t.test('options', (t) =>
  check(t, gameWith({ tiny_trim_fun: true, null_eq_zero: true, float_precision: 2, buffer_length: 20000 }), [
    ['trim(xax,l,x)', 'ax'],
    ['div(,2)', '0'],
    ['inc(a)', 'a1'],
    ['round(pi(),5)', '3.14'],
    ['strlen(repeat(ab,99999))', '20000'],
    ['strlen(ljust(a,12345))', '12345'],
  ]),
);

t.test('chance stays in range and reaches all of it', (t) =>
  check(t, think, [
    ['setunion(iter(lnum(300),rand(3)),)', '0 1 2'],
    ['setunion(iter(lnum(300),rand(-3)),)', '-2 -1 0'],
    ['setunion(iter(lnum(300),rand(1,-1)),)', '-1 0 1'],
    ['setunion(die(300,4,1),)', '1 2 3 4'],
    ['die(5,1)', '5'],
    ['die(701,6)', '#-1 NUMBER OUT OF RANGE'],
    ['setunion(iter(lnum(300),scramble(abc)),)', 'abc acb bac bca cab cba'],
    ['setunion(iter(lnum(300),shuffle(a b,,)),)', 'ab ba'],
    ['setunion(iter(lnum(300),randword(a|b,|)),)', 'a b'],
    ['sort(randextract(a b c,9))', 'a b c'],
    ['randextract(a,3,,d,-)', 'a-a-a'],
    ['randextract(a b c,2,,l)', /^(?:a b|b c|c)$/],
  ]),
);

t.test('the clock and the server', (t) =>
  check(t, think, [
    ['lte(abs(sub(convutctime(utctime()),secs())),1)', '1'],
    ['lte(abs(sub(convtime(starttime()),uptime())),3600)', '1'],
    ['timecalc(2020-02-29,+1 year)', 'Mon Mar 01 00:00:00 2021'],
    ['convtime(Thu Jan 01 05:30:00 1970,5.5)', '0'],
    ['objid(me)', /^#1:\d{10}$/],
    ['version()', /^PennMUSH version 1\.8\.8 .*Stampede/],
    ['sub(objmem(here)[set(here,A:12345)],objmem(here))', '-37'],
  ]),
);

t.test('colour is rendered for what the terminal can show', (t) => {
  const text = think('[ansi(hr,a[ansi(+orange/#000080,b)])][ansi(u,c)]');
  t.equal(render(text, 'plain'), 'abc');
  t.equal(render(text, 'hilite'), '\x1b[1mab\x1b[0mc\x1b[0m');
  t.equal(render(text, '16color'), '\x1b[1;31ma\x1b[33;1;44mb\x1b[0m\x1b[4mc\x1b[0m');
  t.equal(render(text, 'xterm256'), '\x1b[1;31ma\x1b[38;5;214m\x1b[48;5;4mb\x1b[0m\x1b[4mc\x1b[0m');
  t.end();
});

t.test('any arguments give text that fits the buffer, and no fault', (t) => {
  const game = createGame();
  game.scheduler.stop();
  const faults = [];
  game.softcode.log = (line) => faults.push(line);
  const argument = fc.constantFrom(
    ...['', '%b', '0', '1', '-1', '2147483647', '4294967295', '1e308', 'nan', 'inf', 'a b', '|', 'me', '#0', 'me/*'],
    ...['__proto__', 'constructor', '$9999999999S', '\\[', '$', 'd', '#lambda/\\%0', 'ansi(r,a b)', 'repeat(a%b,5000)'],
  );
  const declared = libraryFunctions.flatMap(({ functions }) => Object.entries(functions));
  const calls = declared.flatMap(([name, { args }], seed) => {
    const lists = fc.array(argument, { minLength: args[0], maxLength: Math.min(args[1], args[0] + 4) });
    return fc
      .sample(lists, { seed, numRuns: Number(process.env.CALLS_PER_FUNCTION ?? 4) })
      .map((list) => `${name}(${list})`);
  });
  const wrong = calls.filter((call) => {
    const result = evaluateAsGod(game, call);
    return result.length > 8191 || /INTERNAL ERROR|undefined|NaN|\[object /.test(result);
  });
  t.same({ wrong, faults }, { wrong: [], faults: [] });
  t.end();
});
