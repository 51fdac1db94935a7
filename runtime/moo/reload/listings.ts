/** Applies files of `@program` listings. */
import type { ListedVerb } from '../../../compiler/moo/objdef/index.ts';
import { programFor } from '../formats/tree/definitions.ts';
import { refuse, type TreeFile } from '../formats/tree/files.ts';
import { listedTarget } from '../formats/tree/listings.ts';
import { foldCase, type Obj, toLiteral } from '../values/index.ts';
import type { ObjectRecord } from '../world/record.ts';
import { setProgram } from '../world/verbs.ts';
import type { Change } from './change.ts';
import type { InFile } from './outline.ts';
import { applyCode, hasCode, isSameText, liveText } from './verbs.ts';

/** By the object and the verb as they are written. */
export type Listed = Map<string, InFile<ListedVerb>>;

export function listedIn(files: readonly TreeFile[]): Listed {
  const verbs = files.flatMap((file) => file.listed?.map((verb) => ({ ...verb, file })) ?? []);
  return new Map(verbs.map((verb) => [foldCase(`${verb.object}:${verb.name}`), verb]));
}

/** Refuses a verb that the world lacks. Gives the step that cannot fail, which gives the objects that it changed. */
export function planListings(change: Change, was: Listed, now: Listed): () => ObjectRecord[] {
  const edited = [...now].flatMap(([key, listed]) => {
    const old = was.get(key);
    return old && isSameText(old, listed) ? [] : { old, listed, verb: listedTarget(change.world, listed.file, listed) };
  });
  for (const { listed, verb } of edited) {
    const { id } = verb.definer.self as Obj;
    if (!listed.object.startsWith('#') || change.identities.strangerAt(id) === null) continue;
    const message = `#${id} has been recycled, and is now ${toLiteral(verb.definer.name)}`;
    refuse(listed.file, { line: listed.lineOffset, column: 1 }, 'number-reused', message);
  }
  return () =>
    edited.map(({ old, listed, verb }) => {
      const member = `${toLiteral(verb.definer.self)}:${verb.names}`;
      // As with `@program` itself, a first listing replaces what is there. That text goes into the report.
      if (old === undefined && verb.program !== null && !hasCode(verb, listed)) {
        change.merge.note('replaced', listed.file, member, liveText(verb));
      }
      if (old === undefined) setProgram(change.world, verb, programFor(listed.file, listed));
      else applyCode(change, member, verb, old, listed);
      return verb.definer;
    });
}
