/** Applies the verbs of an object. Nothing here can fail, and a verb that was not edited keeps its compiled code. */
import type { VerbDefinition, WrittenCode } from '../../../compiler/moo/objdef/index.ts';
import { isInspected } from '../../host/load-code.ts';
import { isSameCode, originOf, programFor } from '../formats/tree/definitions.ts';
import { pairVerbs } from '../formats/tree/pair-verbs.ts';
import { Program } from '../world/program.ts';
import type { Verb } from '../world/verb.ts';
import { addVerb, deleteVerb, reorderVerbs, setProgram, setVerbArguments, setVerbInfo } from '../world/verbs.ts';
import type { World } from '../world/world.ts';
import { writtenSource } from '../world/written-source.ts';
import type { Change } from './change.ts';
import type { Edit, InFile, Outline } from './outline.ts';

type Written = InFile<VerbDefinition>;

export const isSameText = (a: WrittenCode, b: WrittenCode): boolean => a.source === b.source && a.dialect === b.dialect;

export const verbMember = ({ id }: Outline, { names }: Written): string => `#${id}:${names}`;

export const liveText = ({ program }: Verb): string => (program === null ? '' : writtenSource(program).source);

function hasText({ program }: Verb, { source, dialect }: WrittenCode): boolean {
  return (program?.source ?? null) === source && (program?.options.dialect ?? 'classic') === dialect;
}

/** Layout aside: a textdump keeps none. */
export function hasCode(verb: Verb, written: WrittenCode): boolean {
  return hasText(verb, written) || isSameCode(writtenSource(verb.program ?? new Program('')), written);
}

/** For a verb that has the file's code already: makes tracebacks and source maps point at it. */
export function pointAt(verb: Verb, written: InFile<WrittenCode>): void {
  if (verb.program === null || !hasText(verb, written)) {
    verb.program = programFor(written.file, written);
    verb.method = null;
  } else if (verb.program.moveTo(originOf(written.file, written)) && isInspected()) {
    verb.program.module = null;
    verb.method = null;
  }
}

/** False when the verb is left with the world's code in a conflict. */
export function applyCode(
  { world, merge }: Change,
  member: string,
  verb: Verb,
  was: WrittenCode | undefined,
  now: InFile<WrittenCode>,
): boolean {
  if (hasText(verb, now)) {
    pointAt(verb, now);
    return true;
  }
  const isFree = (was !== undefined && hasCode(verb, was)) || hasCode(verb, now);
  if (!isFree && !merge.overrules(now.file, member, liveText(verb))) return false;
  setProgram(world, verb, programFor(now.file, now));
  return true;
}

const argumentsText = ({ dobj, preposition, iobj }: Verb | Written): string => `{${dobj}, ${preposition}, ${iobj}}`;

/** Without `was`, the file's heading is taken whole. */
function applyHeading(
  { world, merge }: Change,
  member: string,
  verb: Verb,
  was: Written | undefined,
  now: Written,
): void {
  const takes = (what: string, text: (version: Verb | Written) => string): boolean =>
    merge.takes(now.file, `${member}'s ${what}`, [was ?? verb, now, verb].map(text));
  const ownerText = ({ owner }: Verb | Written): string => `#${typeof owner === 'object' ? owner.id : owner}`;
  const names = takes('names', (version) => version.names) ? now.names : verb.names;
  const owner = takes('owner', ownerText) ? world.obj(now.owner) : verb.owner;
  const flags = takes('flags', (version) => `${version.flags}`) ? now.flags : verb.flags;
  if (names !== verb.names || owner !== verb.owner || flags !== verb.flags) {
    setVerbInfo(world, verb, { names, owner, flags });
  }
  if (takes('arguments', argumentsText)) setVerbArguments(world, verb, now);
}

const isSameVerb = (a: Written, b: Written): boolean =>
  isSameText(a, b) &&
  (['names', 'owner', 'flags', 'dobj', 'preposition', 'iobj'] as const).every((field) => a[field] === b[field]);

function create(world: World, { record }: Edit, now: Written): Verb {
  const verb = addVerb(world, record, { ...now, owner: world.obj(now.owner) }, now);
  setProgram(world, verb, programFor(now.file, now));
  return verb;
}

export function applyVerbs(change: Change, edit: Edit): void {
  const { world, merge } = change;
  const { was, now, record } = edit;
  const earlier = pairVerbs(now.verbs, was.verbs);
  const live = pairVerbs(was.verbs, record.verbs);
  const claimed = new Set(live.values());
  // A verb may be new to the file and not to the world, as after an export.
  const adopted = pairVerbs(
    now.verbs.filter((written) => !live.has(earlier.get(written) as Written)),
    record.verbs.filter((verb) => !claimed.has(verb)),
  );

  const kept = new Set(earlier.values());
  for (const [old, verb] of live) {
    if (kept.has(old)) continue;
    if (hasCode(verb, old)) deleteVerb(world, verb);
    else merge.note('live', now.file, verbMember(now, old), liveText(verb));
  }

  const inFileOrder = now.verbs.flatMap((written) => {
    const old = earlier.get(written);
    const verb = (old && live.get(old)) ?? adopted.get(written);
    const member = verbMember(now, written);
    if (verb === undefined) {
      const isWanted = !old || (!isSameVerb(old, written) && merge.overrules(written.file, member, undefined));
      return isWanted ? create(world, edit, written) : [];
    }
    if (old !== undefined && isSameVerb(old, written)) {
      if (hasText(verb, written)) pointAt(verb, written);
      return verb;
    }
    const hadFilesCode = old !== undefined && hasCode(verb, old);
    // Code that a player wrote must not get the owner or the flags that were meant for the file's.
    if (!applyCode(change, member, verb, old, written)) return verb;
    applyHeading(change, member, verb, hadFilesCode ? old : undefined, written);
    return verb;
  });

  if (now.verbs.every((written, position) => earlier.get(written) === was.verbs[position])) return;
  const described = new Set(inFileOrder);
  const order = record.verbs.map((verb) => (described.has(verb) ? (inFileOrder.shift() as Verb) : verb));
  reorderVerbs(world, record, order);
}
