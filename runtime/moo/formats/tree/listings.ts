/** `@program` listings in a tree. They give new code to verbs that objects already have. */
import type { ListedVerb } from '../../../../compiler/moo/objdef/index.ts';
import { foldCase, Obj } from '../../values/index.ts';
import { peekProperty } from '../../world/record.ts';
import type { Verb } from '../../world/verb.ts';
import type { World } from '../../world/world.ts';
import { refuse, type TreeFile } from './files.ts';

export function listedTarget(world: World, file: TreeFile, { object, name, lineOffset }: ListedVerb): Verb {
  const fail = (code: string, message: string): never => refuse(file, { line: lineOffset, column: 1 }, code, message);
  if (!/^(#\d{1,15}|\$\w+)$/.test(object))
    fail('unknown-object', `in a file, name an object as #12 or $name, not as ${object}`);
  const key = foldCase(object.slice(1));
  const value = object.startsWith('#') ? world.obj(Number(key)) : peekProperty(world.system.record, key);
  const { verbs } = (value instanceof Obj && value.record) || fail('unknown-object', `${object} is not a valid object`);
  const wanted = foldCase(name);
  return (
    verbs.find((verb) => foldCase(verb.names) === wanted || verb.answersTo(wanted.replaceAll('*', ''))) ??
    fail('unknown-verb', `${object} does not define a verb "${name}"`)
  );
}
