/** What softcode's text means with `--unicode`, and without it. */
import t from 'tap';
import { openMush } from '../../../dist/index.js';

const log = [];
const unicode = await openMush(undefined, { unicode: true });
const latin1 = await openMush(undefined, { log: (line) => log.push(line) });
t.teardown(() => Promise.all([unicode.close(), latin1.close()]));

/** Code, its value with `--unicode`, and its value without, where that is of interest. */
const CASES = [
  ['[strlen(żółć)] [strlen(日本)] [strlen(ansi(r,a😀))]', '4 2 2', '8 6 5'],
  ['[strlen(café)] [ucstr(caféÿ)] [chr(233)]', '4 CAFÉŸ é', '4 CAFÉÿ é'],
  ['[left(😀😁b,1)] [right(a😀😁,1)] [mid(😀a😁b,1,2)] [mid(ansi(r,😀)😁b,1,1)]', '😀 😁 a😁 😁'],
  ['[strdelete(😀😁b,1,1)] [strinsert(😀😁,1,x)] [strreplace(😀😁b,1,1,ż)]', '😀b 😀x😁 😀żb'],
  ['[pos(b,😀😁b)] [lpos(😀😁😀,😀)] [wordpos(😀😀 b,4)] [flip(ż😀a)] [edit(😀😁,,-)]', '3 0 2 2 a😀ż 😀-😁'],
  ['[trim(😀😁😀,😀)] [squish(😀a😀😀b,😀)] [squish(ansi(r,😀a😀😀b😀),😀)] [scramble(😀😀)]', '😁 a😀b a😀b 😀😀'],
  ['[tr(żó😀,ż😀,😁z)] [tr(абв,а-в,А-В)] [merge(a😀b,😁żc,😀)] [accent(😀e,x:)]', '😁óz АБВ ażb 😀ë'],
  ['[first(a😀b😀c,😀)] [rest(a😀b😀c,😀)] [last(a😀b,😀)] [extract(a😀b😀c,2,1,😀)]', 'a b😀c b b'],
  ['[words(a😀b😁c,😀)] [items(a😀b😁c,😀)] [index(a😀b😀c,😀,2,1)] [iter(a😀b,<##>,😀,-)]', '2 2 b <a>-<b>'],
  ['foreach(#lambda/%%1%%0,😀ż😁)', '0😀1ż2😁'],
  [
    '[ucstr(żółć ß)] [lcstr(ŻÓŁĆ ΟΔΟΣ)] [capstr(żółć)] [isword(żółć)] [stripaccents(Żółć 日)]',
    'ŻÓŁĆ ß żółć οδος Żółć 1 Zolc 日',
  ],
  ['[chr(380)][chr(128512)] [ord(😀)] [ord(ż)]', 'ż😀 128512 380'],
  ['chr(55357)', "#-1 THIS ISN'T UNICODE", "#-1 THIS ISN'T UNICODE"],
  ['[strmatch(ŻÓŁĆ,ż*ć)] [strmatch(😀,?)] [strmatch(😀,??)] [strmatch(ż,|)] [switch(Ż,ż,yes,no)]', '1 1 0 0 yes'],
  ['[regmatch(😀,^.$)] [regmatchi(Ż,ż)] [regeditall(ż 😀 日,\\\\w,-)] [regeditall(😀😁,.,x)]', '1 1 - 😀 - xx'],
  ['regmatchi(É,é)', '1', '1'],
  ['[sort(😀 Ż ｚ ź b ÿ,i)] [sort(日 ｚ 😀 ż z)] [comp(Ż,ż,I)] [setunion(ż,Ż,,i)]', 'b ÿ ź Ż ｚ 😀 z ż 日 ｚ 😀 0 ż'],
  [
    '[ljust(日本,6,.)]|[rjust(😀,3,.)]|[center(ż,5,.)]|[ljust(e\u0301,2,.)]|[ljust(👩‍🚀🇵🇱❤️,7,.)]',
    '日本..|.😀|..ż..|e\u0301.|👩‍🚀🇵🇱❤️.',
  ],
  ['[ljust(日本語,3,.,1)]|[ljust(a,4,日)]|[center(a,9,日本)]|[ljust(ansi(r,日),3,.)]', '日 |a日 |日本a本日|日.'],
  ['wrap(日本語のテキスト,5)', '日本\n語の\nテキ\nスト'],
  ['table(日本、a、語語語,4,20,、,|)', '日本|a   |語語'],
  ['align(3 2,日本語,ab,.,|)', '日.|ab\n本.|..\n語.|..'],
  ['[encode64(é)] [decode64(8J+YgA==)] [urlencode(é)] [urldecode(\\%C5\\%BC)]', 'w6k= 😀 %C3%A9 ż'],
  ['[digest(md5,é)] [decrypt(encrypt(aż😀,key),key)]', '66ddcd97cfdeabb2f6fb8a999b4bc76f aż😀'],
  ['[json_query(json(string,ż😀),unescape)] [strlen(json_query("\\\\ud83d\\\\ude00",unescape))]', 'ż😀 1'],
  ['\ue0b0[iter(a,\ue000##)][strlen(\ue0b0)] %😀\\😀', '\ue0b0\ue000a1 😀😀'],
  ['[strlen(repeat(😀,5000))]', '4095'],
];

t.test('each game gives its own results', async (t) => {
  for (const [code, withFlag, without] of CASES) {
    t.equal(unicode.evaluate(code), withFlag, code);
    if (without !== undefined) t.equal(latin1.evaluate(code), without, code);
  }
});

t.test('names, attributes and commands', async (t) => {
  unicode.type('@create Żółw');
  unicode.type('@set żÓŁW=!no_command');
  unicode.type('&głos żó=$krzycz 日*:@pemit %#=%0!');
  t.same(unicode.type('KRZYCZ 日本'), ['本!']);
  t.equal(unicode.evaluate('lattr(żółw)'), 'GŁOS');
  t.same(unicode.type('@dolist/delimit 😀 a😀b=think \ue0b0##'), ['\ue0b0a', '\ue0b0b']);
  unicode.type('@pcreate Łucja=hasło');
  t.equal(unicode.evaluate('[name(pmatch(łUCJA))] [checkpass(*łucja,hasło)] [checkpass(*łucja,hasBo)]'), 'Łucja 1 0');
});

t.test('without the flag, text beyond Latin-1 comes back whole, and the log says how it is held', async (t) => {
  log.length = 0;
  t.equal(latin1.evaluate('café — 日本'), 'café — 日本');
  t.match(log, [/Latin-1 lacks U\+2014, U\+65E5, U\+672C.*--unicode/]);
  t.same(latin1.type('think it’s'), ['it’s']);
});
