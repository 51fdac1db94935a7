/** Arguments for builtins, as MOOcode: mostly plausible ones, at their edges. */
const split = (text) => text.trim().split(/\s{2,}|\n\s*/);

const INTEGERS =
  split(`0  0  1  1  1  2  2  3  4  -1  -2  5  10  32  127  128  255  256  -100  65536  2147483647  2147483648
  -2147483649  4294967297  9007199254740993  9223372036854775807  (-9223372036854775807 - 1)`);
const FLOATS = split(
  '0.0  -0.0  1.0  -1.0  0.5  1.5  2.5  -2.5  0.1  3.14159  1e15  1e16  123456789.125  1e-7  1e308  -1e308  5e-324  9.3e18',
);
const STRINGS =
  split(String.raw`""  ""  " "  "a"  "A"  "b"  "abc"  "ABC"  "abcABC"  "aaa"  "aa"  "a b"  " a b c "  "a,b,,c"  ","  "12"  " 12 "
  "-12"  "+5"  "1.5"  "1e3"  "1.5e"  ".5"  "0x1F"  "12abc"  "#3"  " #-2 "  "# 3"  "99999999999999999999"  "inf"  "nan"  "~"  "~0A"  "~0a"
  "~00"  "a~FFb"  "~7"  "~GG"  "\\"  "\""  "%"  "%41"  "%1"  "%0%%"  "a+b"  "x10"  "x9"  "X09"  "YQ=="  "YQ"  "YQ="  "-_8="  "+/8="
  "[red]a[normal]"  "[RED][b:blue][nosuch]"  "[[bold]]"  chr(9)  chr(233)  chr(195, 169)  chr(97, 10, 98)`);
const OBJECTS = split('a  a  b  b  c  c  d  d  e  gone  #-1  #-1  #-2  #0  #99999  player');
const SIMPLE = split('E_NONE  E_PERM  E_INTRPT  true  false');
const LISTS =
  split(`{}  {}  {1}  {3, 1, 2}  {1, 1.0, "1"}  {"b", "A", "a", "B"}  {"x10", "x9", "X09"}  {2.5, -1.0, 0.0}  {1.0, 2.0}  {a}  {b, c}
  {c, b, a}  {a, a}  {a, gone}  {#-1}  {{1, 2}, {3, 4}}  {{1}, {}}  {"ab", "cd"}  {["a" -> 1], ["b" -> 2]}  {E_PERM, E_DIV}  {true, false, 1}  {2, 1}  {{}}`);
const MAPS = split(
  '[]  [1 -> 2]  ["a" -> 1, "B" -> {2}]  [1 -> "a", 1.0 -> "A", "1" -> 3, #1 -> 4, E_PERM -> 5]  ["a" -> ["b" -> 1.5]]',
);
const HASHES = split('"md5"  "MD5"  "sha1"  "sha224"  "sha256"  "SHA384"  "sha512"  "ripemd160"  "sha3"  ""');
const NAMES = split(
  '"p"  "P"  "q"  "v"  "V"  "foo"  "fo"  "foo*bar"  "v w"  "*"  "name"  "owner"  "wizard"  "aliases"  ""  "1"  ":p"',
);
const OWNED = (...rest) => ['player', '#4', 'a', 'gone'].flatMap((owner) => rest.map((more) => `{${owner}, ${more}}`));
const JSON_TEXTS =
  split(String.raw`[1, 2.0, -0, 1e2, 1E-2]  {"a":null,"A":true,"b":false}  "\u00e9\n\u0000\ud83d\ude00"  "\ud83d"  [1,]  [1] 2  12345678901234567890
  "#3|obj"  {"1|int":"E_PERM|err","1.5|float":"x|str","|":"1|int|str"}  "x|int"  1e999  /* c */ 1  nul  "\/\b\t~"  [[[]],{}]  -  1.  ""  {"a":1,"a":2}`);
const PATTERNS = split(
  `a  ^a*$  %(a%)%(b*%)  %(x%)?a%|b  [a-c]+  [^a]  []a]  [a-  %(  %b%w+%b  %<a  c%>  %W  %(.%)%1  *a  a?+  $^  .  %`,
);
const PCRE = split(
  String.raw`(a)(x)?(b)?  (?<n>\w)\s*  ^  $  a*?  \d+|\b  (?i)B  (  (?<=a)b  [[:upper:]]  (a|b)++  \Ka  (?|(a)|(b))  \x61{2}  .`,
);
const COMMANDS = split(
  String.raw`s/a/x/  s/a/x/g  s/A/x/gi  s/(a)(b)/$2$1/  s/a*/-/g  s/a/$&$0$$/  s|a|/|  s/a/  s/\//x/  s/(x)?a/[$1]/  s/./\U$0/g  s///  x/a/b/`,
);
const quoted = (texts) => texts.map((text) => `"${text.replace(/[\\"]/g, '\\$&')}"`);

const BY_TYPE = {
  int: INTEGERS,
  float: FLOATS,
  number: [...INTEGERS, ...FLOATS],
  str: STRINGS,
  obj: OBJECTS,
  list: LISTS,
  map: MAPS,
};
const ANYTHING = [INTEGERS, FLOATS, STRINGS, OBJECTS, SIMPLE, LISTS, MAPS];

/** The first whose pattern matches `builtin/parameter` gives the likely arguments. */
const BY_NAME = [
  [/\/algorithm/, HASHES],
  [/json\/mode/, quoted(['common-subset', 'embedded-types', 'EMBEDDED-TYPES', 'x'])],
  [/parse_json\/text/, quoted(JSON_TEXTS)],
  [/pcre_match\/pattern/, quoted(PCRE)],
  [/match\/pattern/, quoted(PATTERNS)],
  [/pcre_replace\/command/, quoted(COMMANDS)],
  [/substitute\/match/, ['match("abc", "%(a%)%(x%)?")', 'rmatch("aa", "a")', '{1, 9, {}, "a"}']],
  [
    /crypt\/salt|salt\/prefix/,
    quoted([
      'ab',
      'a',
      '..',
      '!!',
      '$1$',
      '$1$salt',
      '$5$',
      '$5$rounds=1000$s',
      '$6$rounds=1$s',
      '$2a$',
      '$2a$04$',
      '$2y$05$abcdefghijklmnopqrstuu',
    ]),
  ],
  [/salt\/randomness/, quoted(['', 'ab', '0123456789abcdef', '~FF~00~01456789abcdefgh'])],
  [/propert.*\/info/, OWNED('"r"', '"RWC"', '"rc"', '"x"', '""', '"r", "q"', '"r", "name"', '1')],
  [
    /verb.*\/info/,
    OWNED('"rxd", "v"', '"rx", "foo*bar"', '"W", " v w"', '"c", "v"', '"x", ""', '"x", " "', '"x", "*"', '"x"'),
  ],
  [
    /verb.*\/args/,
    [
      'this", "none", "this',
      'ANY", "with/using", "none',
      'any", "in front of", "any',
      'none", "#3", "none',
      'none", "any',
      'this", "2", "x',
    ].map((text) => `{"${text}"}`),
  ],
  [
    /set_verb_code\/lines/,
    [
      '{"return (1 + 2) * -3 ^ 2;"}',
      '{"if (x)", "y = `z ! ANY => 1\';", "endif"}',
      '{"1 +"}',
      '{1}',
      '{}',
      '{"nosuch();"}',
    ],
  ],
  [/\/verb$/, [...NAMES, '1', '1', '2', '0', '-1']],
  [/(propert.*|respond_to)\/name/, NAMES],
  [/\/(object|parent)$/, [...OBJECTS, 'anonymous']],
  [
    /\/(parents|kinds|objects)$/,
    [...OBJECTS, '{}', '{a}', '{b, c}', '{d, a}', '{c, b, a}', '{a, a}', '{a, gone}', '{#-1}'],
  ],
  [/\/(caseMatters|withSelf|asBinary|urlSafe|fully|scientific|natural|reversed|keepEmpty|invert|findAll)/, ['0', '1']],
  [/\/collection|\/sequence/, [...LISTS, ...MAPS, ...STRINGS.slice(0, 12)]],
  [
    /file_.*\/(path|from|to|file)$/,
    [...quoted(['f', 'f', 'g', 'dir', 'dir/f', '/f', '', '.', 'dir/', 'a//b', '.f']), 'h'],
  ],
  [/file_open\/mode/, quoted(['r-tn', 'w+tn', 'a+bf', 'r+bn', 'a-tf', 'R-TN', 'r', 'r-tnx'])],
  [/file_chmod\/mode/, quoted(['755', '700', '0644', '888', '75'])],
  [/file_.*\/handle/, ['h', 'h', 'h', 'h', '0', '9999']],
  [/file_.*\/(count|offset|first|last)/, ['0', '1', '2', '3', '-1', '-3', '100']],
  [/floatstr\/places/, ['0', '1', '2', '15', '20', '100', '-1']],
  [/file_seek\/whence/, quoted(['SEEK_SET', 'SEEK_CUR', 'seek_end', 'x'])],
];

export function randomArguments(builtin, random, isUsable = () => true) {
  const pick = (all) => {
    const choices = all.filter(isUsable);
    return choices[Math.floor(random() * choices.length)] ?? '0';
  };
  const argument = (parameter) => {
    const [, type, name] = /(\w+) (\w+)/.exec(parameter);
    const likely = BY_NAME.find(([pattern]) => pattern.test(`${builtin.name}/${name}`))?.[1] ?? BY_TYPE[type];
    return pick(likely && random() < 0.95 ? likely : pick(ANYTHING));
  };
  const most = builtin.maxArgs < 0 ? builtin.params.length + 2 : builtin.maxArgs;
  const length = builtin.minArgs + Math.floor(random() * (most - builtin.minArgs + 1));
  return Array.from({ length }, (_, position) => argument(builtin.params[position] ?? builtin.params.at(-1)));
}
