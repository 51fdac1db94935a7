/** What MOOcode's strings mean with `--unicode`, and that they mean what they did without it. */
import t from 'tap';
import { openMoo } from '../../../dist/index.js';

const [unicode, bytes] = await Promise.all([openMoo(undefined, { unicode: true }), openMoo()]);
t.teardown(() => Promise.all([unicode.close(), bytes.close()]));

const outcome = (moo, code) => moo.evaluate(code).catch((error) => error.code?.error ?? error.message);

/** Code, its value with `--unicode`, and its value without, where that is of interest. */
const CASES = [
  ['{length("żółć"), length("日本語"), length("a😀b")}', [4, 3, 3], [8, 9, 6]],
  ['s = "a😀b"; return {s[2], s[$], s[2..$], s[1..2], length(s)};', ['😀', 'b', '😀b', 'a😀', 3]],
  ['"a😀"[3]', 'E_RANGE'],
  ['"a😀"[1..3]', 'E_RANGE'],
  ['s = "😀😀😀"; s[2] = "x"; s[3] = "🎉"; s[1..1] = "日本"; return s;', '日本x🎉'],
  ['r = {}; for c, i in ("ż😀x") r = {@r, c, i}; endfor return r;', ['ż', 1, '😀', 2, 'x', 3]],
  ['{index("😀ŻÓŁĆ", "ół"), index("😀ŻÓŁĆ", "ół", 1), index("😀a😀a", "a", 0, 2), "Ć" in "😀ć"}', [3, 0, 2, 2]],
  ['{rindex("😀ż😀Ż😀", "ż"), rindex("😀ż😀Ż😀", "ż", 0, -2), rindex("😀ż", "x")}', [4, 2, 0]],
  ['{"ŻÓŁĆ" == "żółć", "É" == "é", "ΟΔΟΣ" == "οδος", "𐐀" == "𐐨", "É" in {"a", "é"}}', [1, 1, 1, 1, 2], [0, 0, 0, 0, 0]],
  [
    '{equal("É", "é"), "×" == "÷", "İ" == "i", "ß" == "SS", index("İİİİİİİİİİİİİİİİİİİİİİİİİx", "X")}',
    [0, 0, 0, 0, 26],
  ],
  ['m = ["Ż" -> 1]; m["ż"] = 2; return mapvalues(m);', [2], [1, 2]],
  ['sort({"😀", "Ż", "ｚ", "ź", "b", "A"})', ['A', 'b', 'ź', 'Ż', 'ｚ', '😀']],
  ['sort({"Ż10", "ż2"}, {}, 1)', ['ż2', 'Ż10'], ['Ż10', 'ż2']],
  ['{strcmp("😀", "ｚ"), "😀" > "ｚ"}', [1, 1], [1, 1]],
  [
    '{strsub("Żaba żaba", "ż", "😀"), strtr("Żółć😀", "żó😀", "z🎉"), reverse("ż😀a")}',
    ['😀aba 😀aba', 'Z🎉łć', 'a😀ż'],
  ],
  ['{explode("a😀b😁c😀", "😀x"), slice({"😀ż"}, 2)}', [['a', 'b😁c'], ['ż']]],
  ['{chr(380, 128512, 233), ord("😀"), ord("é")}', ['ż😀é', 128512, 233], 'E_INVARG'],
  ["{`chr(55357) ! ANY', `chr(1114112) ! ANY', `ord(\"ab\") ! ANY'}", Array(3).fill({ error: 'E_INVARG' })],
  ['match("😀 Żółć!", "%<ż%w+%>")[1..2]', [3, 6]],
  ['substitute("%2%1", match("x😀ż", "%(.%)%(.%)$"))', 'ż😀'],
  [
    '{rmatch("😀a😀b", "😀")[1], match("aб😀", "[^a-zА-Я]")[1], match("Ż", "ż", 1), match("żŻ", "%(.%)%1")[2]}',
    [3, 3, [], 2],
  ],
  ['pcre_match("😀 日本語", "\\\\p{Han}+")[1]["0"]["position"]', [3, 5]],
  ['length(pcre_match("😀😁x", "[\\\\x{1F600}-\\\\x{1F64F}]"))', 2, 'E_INVARG'],
  ['{pcre_replace("Żółć 😀", "s/\\\\b\\\\w/[$0]/g"), pcre_replace("😀😁", "s/x*/-/g")}', ['[Ż]ółć 😀', '-😀-😁-']],
  ['pcre_replace("👩‍🚀e\u0301", "s/\\\\X/-/g")', '--'],
  ['{encode_binary("é😀"), encode_base64("é")}', ['~C3~A9~F0~9F~98~80', 'w6k='], ['~C3~A9~F0~9F~98~80', 'w6k=']],
  ['decode_binary("a~C3~A9~0A~FF~C2~9B")', ['aé', 10, 255, 194, 155], ['a', 195, 169, 10, 255, 194, 155]],
  ['{parse_json("\\"ż\\\\u00e9\\\\ud83d\\\\ude00\\""), generate_json("ż😀")}', ['żé😀', '"ż😀"']],
  ['o = create(#-1); add_property(o, "Żółw", 1, {player, ""}); return o.("żÓŁW");', 1, 'E_PROPNF'],
];

t.test('each world gives its own results, though their tasks take turns', async (t) => {
  const check = (moo, code, expected) => outcome(moo, code).then((value) => t.strictSame(value, expected, code));
  await Promise.all(
    CASES.flatMap(([code, withFlag, without]) => [
      check(unicode, code, withFlag),
      without === undefined ? [] : check(bytes, code, without),
    ]),
  );
  const waiting = 'r = {}; for i in [1..3] suspend(0); r = {@r, "É" == "é"}; endfor return r;';
  t.same(await Promise.all([unicode.evaluate(waiting), bytes.evaluate(waiting)]), [
    [1, 1, 1],
    [0, 0, 0],
  ]);
});

t.test('hashes are of UTF-8, so passwords outlast a conversion', async (t) => {
  const code = '{string_hash("ż😀"), value_hash({"é"}), string_hmac("ż", "é"), crypt("żółć", "$5$salt$")}';
  t.same(await unicode.evaluate(code), await bytes.evaluate(code));
});

t.test('positions agree with an array of code points', async (t) => {
  const alphabet = [...'abż日😀😁𐐀'];
  let seed = 16;
  const below = (limit) => {
    seed = (seed * 48271) % 2147483647;
    return seed % limit;
  };
  for (let round = 0; round < 60; round++) {
    const characters = Array.from({ length: 2 + below(60) }, () => alphabet[below(alphabet.length)]);
    const from = 1 + below(characters.length);
    const to = from + below(characters.length - from + 1);
    const part = characters[to - 1];
    const code = `s = "${characters.join('')}"; c = s[${to}];
      return {length(s), c, s[${from}..${to}], index(s, c), rindex(s, c), match(s, c)[1], rmatch(s, c)[2]};`;
    const [first, last] = [characters.indexOf(part) + 1, characters.lastIndexOf(part) + 1];
    const expected = [characters.length, part, characters.slice(from - 1, to).join(''), first, last, first, last];
    t.same(await unicode.evaluate(code), expected);
  }
});
