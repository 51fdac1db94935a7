import { newWorld } from '../../../../runtime/moo/code/new-world.ts';
import '../../../../runtime/moo/builtins/all.ts';
import { streamTextdump } from '../../../../runtime/moo/formats/textdump/write.ts';
import { invocationOf } from '../../../../runtime/moo/server/console.ts';
import { toLiteral } from '../../../../runtime/moo/values/index.ts';
import { createObject, setPlayerFlag } from '../../../../runtime/moo/world/objects.ts';
import { Program } from '../../../../runtime/moo/world/program.ts';
import { ObjectFlag } from '../../../../runtime/moo/world/record.ts';

/** `#0`, a wizard `#1` and a programmer `#2`. */
export function smallWorld(settings) {
  const world = newWorld(settings);
  for (const flags of [0, ObjectFlag.WIZARD | ObjectFlag.PROGRAMMER, ObjectFlag.PROGRAMMER]) {
    const record = createObject(world, { parents: [], parentsAreList: false, owner: world.obj(1) });
    record.flags = flags;
    setPlayerFlag(world, record, flags !== 0);
  }
  return world;
}

/** `VERB(o, name, "line")` and `PROP(o, name, value)` stand for the statements that define them. */
function expand(code) {
  return code
    .replace(
      /VERB\((\w+|#\d+), (:?\w+), ("(?:[^"\\]|\\.)*")\)/g,
      'add_verb($1, {#1, "rxd", "$2"}, {"this", "none", "this"}); set_verb_code($1, "$2", {$3})',
    )
    .replace(/PROP\((\w+|#\d+), (:?\w+), (.*?)\);/g, 'add_property($1, "$2", $3, {#1, "r"});');
}

/** Runs statements as the wizard. Gives the value as a literal, or `raises E_…`. */
export async function run(world, code) {
  const program = new Program(expand(code));
  if (program.tree() === null) throw new Error(`does not compile: ${code}`);
  const result = await world.tasks.complete(invocationOf(world, program, world.obj(1)));
  if (result.kind === 'faulted') throw result.fault;
  if (result.kind === 'raised') return `raises ${toLiteral(result.error.code)}`;
  return result.kind === 'returned' ? toLiteral(result.value) : result.kind;
}

export function dump(world, activity) {
  const chunks = [];
  streamTextdump((chunk) => chunks.push(Buffer.from(chunk)), world, activity);
  return Buffer.concat(chunks);
}
