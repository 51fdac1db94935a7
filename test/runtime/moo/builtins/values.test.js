import { readFileSync } from 'node:fs';
import t from 'tap';
import { PAGE, reference } from '../../../tools/builtin-reference.js';
import { smallWorld } from '../world/small-world.js';
import { checkTable } from './table.js';

process.env.TZ = 'UTC';

const TABLES = {
  conversions: `
    tostr(1, " ", 2.0, #3, E_PERM, {}, [], true) => "1 2.0#3Permission denied{list}[map]true"
    {toint(" -12 "), toint("12x"), toint("1.9e1"), toint("-0"), toint(-0.5), tonum(#4)} => {-12, 0, 19, 0, 0, 4}
    {toint("99999999999999999999"), toint(1e300)} => {9223372036854775807, -9223372036854775808}
    {toobj(" #12"), toobj("#1.5"), tofloat("- 2"), tofloat("0x1.8p1")} => {#12, #0, -2.0, 3.0}
    tofloat("inf") => raises E_INVARG
    toint({}) => raises E_TYPE
    {floatstr(2.5, 0), floatstr(0.375, 2), floatstr(1250.0, 1, 1), floatstr(1e21, 1)} => {"2", "0.38", "1.2e+03", "1000000000000000000000.0"}`,
  collections: `
    a = {1}; b = listappend(a, 2); return {listinsert(a, 0), listappend(a, 3), b, listappend(b, 9, -5)}; => {{0, 1}, {1, 3}, {1, 2}, {9, 1, 2}}
    {setadd({"a"}, "A"), setremove({1, "a", "a"}, "A"), listset({1}, 2, 1), listdelete({1, 2}, 1)} => {{"a"}, {1, "a"}, {2}, {2}}
    listdelete({1}, 2) => raises E_RANGE
    {is_member("A", {"a"}), is_member("A", [1 -> "a"], 0), all_members("a", {"A", 1, "a"})} => {0, 1, {1, 3}}
    {slice({"ab", {1, 2}}, {2, 1}), slice({["k" -> 1], []}, "k", 0), reverse("ab")} => {{{"b", "a"}, {2, 1}}, {1, 0}, "ba"}
    {sort({10, -1, 9}), sort({"x10", "X2"}, {}, 1), sort({1, 2}, {"b", "a"}), sort({1.0, 2.0}, {}, 0, 1)} => {{-1, 9, 10}, {"X2", "x10"}, {2, 1}, {2.0, 1.0}}
    sort({1, "a"}) => raises E_TYPE
    m = ["a" -> 1, 2 -> 3]; return {mapkeys(m), mapdelete(m, {"A", 2}), maphaskey(m, "A"), maphaskey(m, "A", 1)}; => {{2, "a"}, [], 1, 0}
    mapvalues(["a" -> 1], "A") => raises E_RANGE`,
  strings: `
    {index("abAB", "A"), index("abAB", "A", 1), index("abab", "b", 0, 2), rindex("abab", "AB", 0, -1), index("", "")} => {1, 3, 2, 1, 1}
    {strsub("aXbx", "x", "$&"), strsub("aXbx", "x", "", 1), strtr("aAb", "ab", "x"), strcmp("a", "B")} => {"a$&b$&", "aXb", "xX", 1}
    {explode(" a  b"), explode("a,,b,", ",", 1)} => {{"a", "b"}, {"a", "", "b", ""}}
    return eval(tostr("return", chr(194, 160), 1, chr(226, 128, 139), "+ length(", toliteral(chr(194, 160)), ");")); => {1, 3}
    {typeof(server_version("source/commit")), server_version("options/ONLY_32_BITS")} => {2, #-1}
    {remove_ansi("[bo[red]ld]a"), remove_ansi("[r[bold]ed]a")} => {"a", "[red]a"}
    {encode_binary(parse_ansi("[Red]a[x][null]")), remove_ansi("[b:blue]a[normal]")} => {"~1B[31ma[x]", "a"}
    s = "a"; for i in [1..17] s = s + s; endfor p = s[1..99] + "B" + s[1..99]; t = s + p + s + p; return {index(t, p), rindex(t, p, 1), rindex(t, p, 0, -1), length(strsub(t, p, ""))}; => {131073, 262344, 131073, 262144}
    s = "x"; while (1) s = strsub(s, "x", "xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx" + s); endwhile return s; => aborted`,
  numbers: `
    {abs(-9223372036854775807), min(3, 1, 2), max(1.0, 2.0), round(-2.5), trunc(-1.5)} => {9223372036854775807, 1, 2.0, -3.0, -1.0}
    min(1, 2.0) => raises E_TYPE
    sqrt(-1.0) => raises E_INVARG
    log(0.0) => raises E_FLOAT
    {distance({0, 0}, {3, 4.0}), relative_heading({0.0, 0.0, 0.0}, {0.0, -1.0, 0.0})} => {5.0, {270, 0}}
    seen = {}; for i in [1..300] seen = setadd(seen, random(-1, 1)); endfor return sort(seen); => {-1, 0, 1}
    random(0) => raises E_INVARG
    {floatstr(simplex_noise({76.068, 0.25}), 9), floatstr(simplex_noise({45.779, 1.0}), 9)} => {"0.526318556", "-0.267790876"}
    {floatstr(simplex_noise({66.504, 1.0, 0.25}), 9), floatstr(simplex_noise({0.25, 0.25, 0.25, 55.411}), 9)} => {"0.053333376", "-0.471377898"}
    {ctime(0), ctime(10000000000000)} => {"Thu Jan  1 00:00:00 1970 UTC", "Sun May 20 17:46:40 318857 UTC"}`,
  patterns: String.raw`
    m = match("Hello World", "%(w%)%(x%)?"); return {m[1..2], m[3][1..2], substitute("%1%2%%%0", m)}; => {{7, 7}, {{7, 7}, {0, -1}}, "W%W"}
    {match("a", "A", 1), rmatch("abab", "ab")[1]} => {{}, 3}
    match("a", "%(") => raises E_INVARG
    match("aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa", "%(a+%)+b") => {}
    substitute("%", match("a", "a")) => raises E_INVARG
    pcre_match("aB", "(?<__proto__>b)") => {["0" -> ["match" -> "B", "position" -> {2, 2}], "__proto__" -> ["match" -> "B", "position" -> {2, 2}]]}
    pcre_match("a", "x*") => raises E_MAXREC
    {pcre_replace("a/b a/b", "s/(a)\\/(B)/$2$1/gi"), pcre_replace("ab", "s/x*/-/g")} => {"ba ba", "-a-b-"}`,
  encodings: String.raw`
    {encode_binary("a~", {10, 255}), decode_binary("a~0ab"), chr(65, 0, 66)} => {"a~7E~0A~FF", {"a", 10, "b"}, "A"}
    decode_binary("~0") => raises E_INVARG
    set_task_perms(#2); return chr(10); => raises E_INVARG
    {encode_base64("~FB~FF"), encode_base64("~FB~FF", 1), decode_base64("-_8", 1)} => {"+/8=", "-_8", "~FB~FF"}
    decode_base64("YQ=a") => raises E_INVARG
    {url_encode("a b~/"), url_decode("%41+%4")} => {"a%20b~%2F", "A+%4"}
    parse_json("{\"a\": [1, 1.0, null, 9223372036854775807, \"\\u00e9\\n\"], \"A\": 2}") => ["a" -> {1, 1.0, E_NONE, 9223372036854775807, "~C3~A9~0A"}]
    generate_json([1 -> {#2, "~0A", 1.0, true}]) => "{\"1\":[\"#2\",\"\\n\",1.0,true]}"
    v = [#1 -> {E_PERM, "x|int"}]; return parse_json(generate_json(v, "embedded-types"), "embedded-types") == v; => 1
    s = "["; for i in [1..16] s = s + s; endfor return parse_json(s); => raises E_INVARG`,
  hashes: `
    {string_hash("abc", "MD5"), binary_hash("~61bc", "md5", 1)[1..6]} => {"900150983CD24FB0D6963F7D28E17F72", "~90~01"}
    string_hmac("what do ya want for nothing?", "Jefe", "sha1") => "EFFCDF6AE5EB2FA2D27416D5F184DF9C259A7C79"
    value_hash({1}) == string_hash("{1}") => 1`,
  // The hashes are ToastStunt's.
  passwords: `
    crypt("secret", "ab") => "abNANd1rDfiNc"
    crypt("secret", "$1$abc") => "$1$abc$iCQ2D3nhptRYi27fDYv2s1"
    crypt("xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx", "$5$salt") => "$5$salt$yXZLjbc7X6xbE.LCVshidsPaTNKBACsnBubKKhlUvM1"
    crypt(chr(200, 65), "$6$rounds=1000$salt") => "$6$rounds=1000$salt$CnUh10ru0cQLmklY.gvEs.ZVnEgNw2qzDPRuEsvZe9aRjLUlixif7CTpAepPU92FXgkju4Xid6M/70bxCv35C."
    crypt("", "$2y$04$KRGxLBS0Lxe3KBCwKxOzLe") => "$2y$04$KRGxLBS0Lxe3KBCwKxOzLea5DHUFyzK3oJZWOt36zuwINgaXi59iS"
    crypt(chr(65, 200), "$2x$04$KRGxLBS0Lxe3KBCwKxOzLe") => "$2x$04$KRGxLBS0Lxe3KBCwKxOzLeNjNgIO06Ee1AeOxp/B/MGbOXmwqpArm"
    crypt(chr(255, 255, 163), "$2a$04$KRGxLBS0Lxe3KBCwKxOzLe") => "$2a$04$KRGxLBS0Lxe3KBCwKxOzLeAqAGM/pHAPd4a9S0xdQxco4AY2GkeqK"
    crypt("on a thread", "$2y$11$KRGxLBS0Lxe3KBCwKxOzLe") => "$2y$11$KRGxLBS0Lxe3KBCwKxOzLeCyHYaoMOzr3ZjKnCly0QGI9dKCo8Lay"
    crypt("on a thread", "$5$rounds=50001$salt") => "$5$rounds=50001$salt$971KqbAtFZvWP9.oMLTP.tgKwzvzZbryWDLbh9THiw9"
    crypt("secret", "a!") => "*0"
    {salt("", "ab"), salt("$6$rounds=2000$", "abcdefg"), salt("$2a$", "0123456789abcdef")} => {"VW", "$6$rounds=2000$V7qMYJaN", "$2a$05$KBCwKxOzLha2MUDgW0PjXe"}
    argon2("secret", "saltsalt", 1, 64, 2) => "$argon2id$v=19$m=64,t=1,p=2$c2FsdHNhbHQ$81oYhH8xFRfXB1pqT2mEm0GdXrL4DFQrB2zbvR+6NBE"
    argon2("secret", "short") => ["error" -> E_INVIND, "message" -> "Salt is too short"]
    h = argon2("secret", "saltsalt"); return {argon2_verify(h, "secret"), argon2_verify(h, "Secret"), argon2_verify("x", "")}; => {1, 0, 0}
    h = crypt("secret", "$5$salt"); return crypt("secret", h) == h; => 1
    set_task_perms(#2); return crypt("x", "$2b$31$KRGxLBS0Lxe3KBCwKxOzLe"); => raises E_PERM
    set_task_perms(#2); return crypt("x", "$6$rounds=999999999$x"); => raises E_PERM
    fork id (0) argon2("secret", "saltsalt", 1000000000); endfork suspend(0); n = length(threads()); kill_task(id); return {n, queued_tasks()}; => {1, {}}`,
};

for (const [name, table] of Object.entries(TABLES)) {
  t.test(name, (t) => checkTable(t, smallWorld({ allowsOutbound: true }), table));
}

t.test('the reference is current', async (t) => {
  t.ok(readFileSync(PAGE, 'utf8') === reference(), 'docs/builtins.md is as `npm run docs` writes it');
});
