/** Builtins that reach beyond the world: files, SQLite, executables and the network. */
import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import t from 'tap';
import { needsSqlite } from '../../../harness/sqlite.js';
import { smallWorld } from '../world/small-world.js';
import { checkTable } from './table.js';

/** A world whose folders hold links to a neighbouring folder, which must stay as it is. */
function confinedWorld(t, scripts = {}) {
  const root = t.testdir({ files: { sub: {} }, executables: {}, private: { secret: '#!/bin/sh\n' } });
  const [filesFolder, executablesFolder] = [join(root, 'files'), join(root, 'executables')];
  for (const folder of [filesFolder, executablesFolder]) {
    symlinkSync('../private', join(folder, 'out'));
    symlinkSync('../private/new', join(folder, 'dangling'));
  }
  symlinkSync('sub', join(filesFolder, 'in'));
  for (const [name, text] of Object.entries(scripts))
    writeFileSync(join(executablesFolder, name), text, { mode: 0o755 });
  const isUntouched = () =>
    readdirSync(join(root, 'private')).join() === 'secret' &&
    readFileSync(join(root, 'private/secret'), 'utf8') === '#!/bin/sh\n';
  return { world: smallWorld({ filesFolder, executablesFolder }), root, isUntouched };
}

t.test('files', async (t) => {
  const { world, isUntouched } = confinedWorld(t);
  await checkTable(
    t,
    world,
    `
    h = file_open("/in/a", "w+tn"); file_writeline(h, "one"); file_write(h, "Two"); return {h, file_tell(h), file_size(h)}; => {1, 7, 7}
    {file_readlines(1, 2, 5), file_tell(1), file_readline(1), file_eof(1), file_count_lines(1), file_grep(1, "TW")} => {{"Two"}, 4, "Two", 1, 2, {{"Two", 2}}}
    file_readline(1) => raises E_FILE
    h = file_open("sub/a", "a+bf"); file_write(h, "~00~FF"); file_seek(h, -6, "SEEK_END"); return file_read(h, 99); => "~0ATwo~00~FF"
    file_close(1); file_close(2); return file_handles(); => {}
    file_tell(1) => raises E_INVARG
    file_chmod("sub/a", "600"); file_rename("sub/a", "sub/b"); return file_list("sub", 1); => {{"b", "reg", "600", 9}}
    try file_rmdir("sub"); except e (E_FILE) return e[2]; endtry => "Directory not empty"
    set_task_perms(#2); return file_list(""); => raises E_PERM
    file_open("../private/secret", "r-tn") => raises E_INVARG
    file_open("out/secret", "w-tn") => raises E_INVARG
    file_open("dangling", "w-tn") => raises E_INVARG
    file_list("out") => raises E_INVARG
    file_chmod("out", "700") => raises E_INVARG
    file_remove("out/secret") => raises E_INVARG
    file_rename("sub/b", "out/b") => raises E_INVARG
    file_remove("out") => 0`,
  );
  t.ok(isUntouched());
});

t.test('SQLite', needsSqlite(), async (t) => {
  const { world, root, isUntouched } = confinedWorld(t);
  await checkTable(
    t,
    world,
    String.raw`
    sqlite_open(":memory:") => 1
    sqlite_query(1, "create table t(a); create trigger g after insert on t begin select 1; end; select 'x;y' as c", 1) => {{{"c", "x;y"}}}
    {sqlite_execute(1, "insert into t values (?)", {"'); drop table t; --"}), sqlite_last_insert_row_id(1)} => {{}, 1}
    sqlite_execute(1, "select ?2, :a, :a, ?1, ?, \"text\"", {9223372036854775807, #4, 2.0}) => {{#4, 2.0, 2.0, 9223372036854775807, "NULL", "text"}}
    sqlite_execute(1, "select ?, ?", {chr(195, 169), chr(233)}) == {{chr(195, 169), chr(233)}} => 1
    sqlite_query(1, "select 'ab1' regexp '[[:digit:]]', 'a' regexp '\\Aa\\z', 'ab' regexp '(.)\\1', 'abb' regexp '(.)\\1'") => {{1, 1, 0, 1}}
    set_thread_mode(0); for i in [1..500] endfor t = ticks_left(); sqlite_query(1, "select 1"); return t - ticks_left(); => 4
    sqlite_query(1, "select 'a' regexp '('") => "PCRE2 compile error at offset 1: missing closing parenthesis"
    sqlite_query(1, "with recursive c(x) as (values(1) union all select x + 1 from c limit 999) select count(*) from c where x regexp '^(.)\\1+$'") => {{18}}
    length(sqlite_execute(1, "select ? || hex(zeroblob(200000))", {sqlite_query(1, "select 'x' || hex(zeroblob(200000))")[1][1]})[1][1]) => 800001
    fork (0) #0.name = "ran"; endfork sqlite_query(1, "select 1"); return #0.name; => "ran"
    set_thread_mode(0); fork (0) #0.name = "later"; endfork sqlite_query(1, "select 1"); return #0.name; => "ran"
    sqlite_query(1, "create table u(a); insert into u values (1); select * from u; alter table u add b; select * from u") => {{1}, {1, "NULL"}}
    sqlite_query(1, "select * from nowhere") => "no such table: nowhere"
    fork id (0.2) while (1) sqlite_interrupt(1); suspend(0.2); endwhile endfork r = sqlite_query(1, "with recursive c(x) as (values(1) union all select x + 1 from c) select count(*) from c"); kill_task(id); return r; => "interrupted"
    sqlite_query(1, "select count(*) from t") => {{1}}
    sqlite_query(1, "vacuum into 'copy.db'; attach 'copy.db' as c; select count(*) from c.t") => {{1}}
    sqlite_query(1, "; /**/ ATTACH 'out/x.db' as x") => "unable to open database: out/x.db"
    sqlite_query(1, "attach 'x' || '/../../private/x.db' as x") => "the file must be named by a string or a parameter"
    sqlite_execute(1, "vacuum main into ?", {"${root}/private/x.db"})[1..14] => "unable to open"
    sqlite_query(1, "vacuum into 'dangling '") => "unable to open database: dangling "
    sqlite_query(1, "select load_extension('x')") => "not authorized"
    sqlite_limit(1, "LIMIT_COLUMN", 1); return sqlite_query(1, "select 1, 2"); => "too many columns in result set"
    sqlite_open("dangling") => raises E_INVARG
    sqlite_close(1); h = sqlite_open("copy.db", 0); r = sqlite_query(h, "select count(*) from t"); sqlite_close(h); return r; => {{"1"}}`,
  );
  t.ok(isUntouched());
});

t.test('exec', async (t) => {
  const { world, root } = confinedWorld(t, {
    show: '#!/bin/sh\ncat; printf "%s|" "$@" "$NAME" "$HOME" >&2; exit 3\n',
    wait: '#!/bin/sh\nsleep 600\n',
    cat: '#!/bin/sh\nif [ "$1" ]; then echo "cat: illegal option -- ?" >&2; exit 1; fi; exec /bin/cat\n',
    echo: '#!/bin/sh\nexec /bin/echo "$@"\n',
    plain: 'echo no interpreter is named\n',
  });
  for (const path of ['folder/echo', 'folder/.hidden', 'folder./echo'])
    cpSync(join(root, 'executables/echo'), join(root, 'executables', path));
  await checkTable(
    t,
    world,
    `
    exec({"show", "a b", "$(id)"}, "x~0A~FF", {"NAME=v=1"}) => {3, "x~0A~FF", "a b|$(id)|v=1||"}
    exec({"plain"}) => {255, "", "execve: Exec format error~0A"}
    exec({"cat", "-?"}) => {1, "", "cat: illegal option -- ?~0A"}
    exec({"cat"}, "foo") => {0, "foo", ""}
    exec({"cat"}) => {0, "", ""}
    exec({"echo", "one", "two"}) => {0, "one two~0A", ""}
    fork (0) #0.name = "ran"; endfork exec({"echo"}); return #0.name; => "ran"
    exec({}) => raises E_INVARG
    exec({"echo", 1}) => raises E_INVARG
    exec({"cat"}, "~zz") => raises E_INVARG
    exec({"/echo"}) => raises E_INVARG
    exec({"../executables/echo"}) => raises E_INVARG
    exec({"folder/.hidden"}) => raises E_INVARG
    exec({"folder./echo"}) => raises E_INVARG
    exec({"folder"}) => raises E_INVARG
    exec({"folder/echo", "x"}) => {0, "x~0A", ""}
    exec({"./show"}) => raises E_INVARG
    exec({"out/secret"}) => raises E_INVARG
    exec({"absent"}) => raises E_INVARG
    set_task_perms(#2); return exec({"show"}); => raises E_PERM
    fork id (0) exec({"wait"}); endfork suspend(0); n = length(queued_tasks()); kill_task(id); return {n, queued_tasks()}; => {1, {}}
    getenv("__proto__") => 0`,
  );
});

t.test('spellcheck', async (t) => {
  await checkTable(
    t,
    smallWorld(),
    `{spellcheck("walked"), spellcheck("don't"), spellcheck("recieve")[1]} => {1, 1, "receive"}`,
  );
  process.env.STAMPEDE_WORDS = join(t.testdir({ words: 'the\nten\nParis\n' }), 'words');
  await checkTable(
    t,
    smallWorld(),
    '{spellcheck("The"), spellcheck("teh"), spellcheck("paris")} => {1, {"the", "ten"}, {"Paris"}}',
  );
});

t.test('curl', async (t) => {
  const server = createServer(async (request, response) => {
    const { url, method, headers } = request;
    const body = (await request.toArray()).join('');
    if (url === '/moved' || url === '/loop')
      response.writeHead(302, { location: url === '/loop' ? url : '/echo' }).end();
    if (url === '/zipped') response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync('\n'.repeat(3)));
    if (url === '/echo')
      response.writeHead(201, { 'X-A': ['1', '2'] }).end(JSON.stringify([method, body, headers['x-b'] ?? '']));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.teardown(() => server.close().closeAllConnections());
  const site = `http://127.0.0.1:${server.address().port}`;
  await checkTable(
    t,
    smallWorld({ allowsOutbound: true }),
    `
    {curl("${site}/zipped"), curl("${site}/zipped", 1)[1..21]} => {"~0A~0A~0A", "HTTP/1.1 200 OK~0D~0A"}
    r = curl("${site}/echo", ["json" -> {1}, "headers" -> ["X-B" -> "b"], "parse" -> 1, "full" -> 1]); return {r["status"], r["headers"]["x-a"], r["body"]}; => {201, {"1", "2"}, {"POST", "[1]", "b"}}
    curl("${site}/moved", ["body" -> "x", "follow_redirects" -> 1, "parse" -> 1]) => {"GET", "", ""}
    curl("${site}/loop", ["follow_redirects" -> 2])["message"] => "Number of redirects hit maximum amount"
    curl("${site}/zipped", ["max_size" -> 2])["error"] => E_QUOTA
    curl("${site}/silent", 0, 1)["message"] => "Timeout was reached"
    curl("${site}/echo", ["headers" -> ["a" -> "b" + chr(13, 10) + "c: d"]]) => raises E_INVARG
    curl("${site.replace('http', 'ftp')}")["message"] => "Unsupported protocol"`,
  );
  await checkTable(t, smallWorld({ allowsOutbound: false }), `curl("${site}/echo") => raises E_PERM`);
});
