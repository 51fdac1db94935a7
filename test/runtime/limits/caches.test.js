/** A site that has run before must answer as a new one would, after each kind of change. */
import t from 'tap';
import { run, smallWorld } from '../moo/world/small-world.js';
import { Table } from '../mush/commands/table.js';

const ACCESSES = {
  read: 'o.p',
  write: 'o.p = 5',
  'computed read': 'o.(\\"p\\")',
  rename: 'o.name = \\"x\\"',
  call: 'o:f()',
  builtin: 'verb_code(parent(o), \\"f\\")',
  listing: 'properties(parent(o))',
  'wizardly builtin': 'set_task_local(1)',
  'waif read': 'args[2].q',
};

/** The programmer `#2` owns `o`, its parent `kind`, their properties and the verbs that use them. */
const SETUP = `
  spare = create(#-1); base = create(#-1); kind = create(base, #2); o = create(kind, #2); other = create(#-1);
  who = create(#-1); who.programmer = 1; o.owner = kind.owner = who;
  add_property(kind, "p", 1, {who, "c"}); add_property(kind, ":q", 2, {who, ""}); add_property(other, "p", 9, {#1, ""});
  VERB(base, f, "return {task_perms(), caller_perms()};"); VERB(kind, f, "return {task_perms(), pass()};");
  set_verb_info(kind, "f", {who, "xd", "f"}); VERB(kind, new, "return new_waif();"); w = kind:new();
  PROP(#0, server_options, #0);`;

const CHANGES = {
  'a property gets another owner': 'set_property_info(o, "p", {#1, ""}); set_property_info(kind, ":q", {#1, ""});',
  'the objects get another owner': 'o.owner = kind.owner = #1;',
  'the object gets another parent': 'chparent(o, other);',
  'an ancestor gets another parent': 'chparent(kind, #-1);',
  'a property is renamed': 'set_property_info(kind, "p", {who, "c", "z"});',
  'a property is made again': 'delete_property(kind, "p"); add_property(kind, "p", 3, {#1, ""});',
  'a verb loses its x flag': 'set_verb_info(kind, "f", {who, "d", "f"});',
  'a verb gets another owner': 'set_verb_info(kind, "f", {#1, "xd", "f"});',
  'the calling verbs get another owner': 'for v in (verbs(#0)) set_verb_info(#0, v, {#2, "xd", v}); endfor',
  'the programmer becomes a wizard': 'who.wizard = 1;',
  'the object is recycled': 'recycle(o);',
  'its number is used again': 'recycle(o); recreate(o, other);',
  'its parent is recycled': 'recycle(kind);',
  'it is renumbered': 'recycle(spare); renumber(o);',
  'the programmer is recycled': 'recycle(who);',
  'the programmer is renumbered': 'recycle(spare); renumber(who);',
  'builtins become protected': 'PROP(#0, protect_name, 1); PROP(#0, protect_properties, 1); load_server_options();',
};

/** Defines a verb for each access, and gives the expression that calls them all. */
function sites(prefix) {
  const accesses = Object.values(ACCESSES);
  const define = (access, n) =>
    `VERB(#0, ${prefix}${n}, "o = args[1]; length(args) > 2 && set_task_perms(args[3]); return \`${access} ! ANY';");
     set_verb_info(#0, "${prefix}${n}", {who, "xd", "${prefix}${n}"});`;
  return [accesses.map(define).join('\n'), (args) => `{${accesses.map((_, n) => `#0:${prefix}${n}(${args})`)}}`];
}

const [[defineWarm, warm], [defineCold, cold]] = [sites('warm'), sites('cold')];

async function compare(t, before, change, argsAfter = 'o, w') {
  const code = `${SETUP} ${defineWarm} ${defineCold} ${before}
    for i in [1..20] first = ${warm('o, w')}; endfor ${change}
    PROP(#0, seen, {first, ${warm(argsAfter)}, ${cold(argsAfter)}});`;
  const world = smallWorld();
  t.equal(await run(world, code), '0');
  const seen = (position) => run(world, `return $seen[${position}];`);
  t.equal(await seen(2), await seen(3), 'the used sites agree with new ones');
  t.not(await seen(2), await seen(1), 'and the change shows');
  return seen(2);
}

for (const [what, change] of Object.entries(CHANGES)) t.test(what, (t) => compare(t, '', change));

const AS_WIZARD = 'who.wizard = 1; chparent(o, #-1); o.owner = kind.owner = #1; chparent(o, kind);';
const DENIED = /^\{E_PERM, E_PERM, E_PERM, E_PERM, \{.*\}, .*, E_PERM, E_PERM, /;

t.test('a wizard loses the flag', async (t) => t.match(await compare(t, AS_WIZARD, 'who.wizard = 0;'), DENIED));
t.test('set_task_perms()', async (t) => t.match(await compare(t, AS_WIZARD, '', 'o, w, #2'), DENIED));

const SOFTCODE_CHANGES = {
  '@chown': [['@chown Box=*Ann', '@set Box=!halt'], ['@chown Box=me']],
  'an attribute flag': [['@set Box/f=visual', '@set Box/f=public'], ['@set Box/f=!visual']],
  'an object flag': [['@set *Ann=wizard', '@set Box=wizard', '@chown/preserve Box=*Bob'], ['@set *Ann=!wizard']],
  '@parent': [['@set Box/f=visual', '@set Box/f=public', '@parent Crate=Box'], ['@parent Crate=none'], 'Crate'],
};

for (const [what, [grants, revocations, holder = 'Box']] of Object.entries(SOFTCODE_CHANGES)) {
  t.test(`softcode after ${what}`, async (t) => {
    const table = new Table();
    const making = ['@pcreate Ann=pw', '@pcreate Bob=pw', '@create Box', '@create Crate', '&f Box=secret'];
    for (const command of [...making, '@chown Crate=*Ann', '@set Crate=!halt', ...grants]) table.type(command);
    const [dbref] = table.type(`think num(${holder})`);
    table.type(`&peek me=[u(${dbref}/f)] [get(${dbref}/f)]`, 'Ann');
    for (let i = 0; i < 5; i++) t.same(table.type('think u(peek)', 'Ann'), ['secret secret']);
    for (const command of revocations) table.type(command);
    t.notMatch(table.type('think u(peek)', 'Ann').join(), /secret/);
  });
}
