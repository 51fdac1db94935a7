/** Builtins about the verbs of objects. */

import { LRUCache } from 'lru-cache';
import { disassemble } from '../../../compiler/moo/bytecode/disassemble.ts';
import type { Frame } from '../tasks/frame.ts';
import {
  E_INVARG,
  E_PERM,
  E_TYPE,
  E_VERBNF,
  EMPTY_LIST,
  type Err,
  foldCase,
  type Int,
  isInt,
  isTrue,
  type List,
  listOf,
  Obj,
  raise,
  toArray,
  type Value,
} from '../values/index.ts';
import { BYTES_PER_NAME_CHARACTER, claimBytes, ITEM_BYTES } from '../world/holdings.ts';
import { findOwnVerb, verbList } from '../world/listings.ts';
import { parsePreposition, prepositionName } from '../world/prepositions.ts';
import { Program } from '../world/program.ts';
import { allows, hasFlag, isWizard, ObjectFlag, type ObjectRecord } from '../world/record.ts';
import { findCallableVerb, type Verb, VerbFlag } from '../world/verb.ts';
import {
  addVerb,
  deleteVerb,
  listProgram,
  programVerb,
  setVerbArguments,
  setVerbInfo,
  type VerbArguments,
  type VerbInfo,
} from '../world/verbs.ts';
import { builtin } from './declare.ts';
import {
  checkAccess,
  checkActsAs,
  checkAllowed,
  definerRecord,
  FlagLetters,
  foreseeInvalid,
  recordOrNull,
  validRecord,
} from './object-arguments.ts';

const VERB_LETTERS = new FlagLetters('rwxd');
/** By `ArgumentSpec`. */
const SPECIFIERS = ['none', 'any', 'this'];

/** A name, or a position from 1. */
type Descriptor = string | Int;

function descriptorOf(value: Value): Descriptor {
  if (typeof value === 'string') return value;
  if (!isInt(value)) raise(E_TYPE);
  return value > 0 ? value : raise(E_INVARG);
}

const isNumeric = (name: string): boolean => name.charCodeAt(0) <= 57 && /^\+?\d+$/.test(name);

function describedVerb(frame: Frame, record: ObjectRecord, descriptor: Descriptor): Verb {
  if (typeof descriptor !== 'string') return record.verbs[Number(descriptor) - 1] ?? raise(E_VERBNF);
  const named = findOwnVerb(record, descriptor);
  if (!isNumeric(descriptor) || !frame.world.options.flag('support_numeric_verbname_strings', false)) {
    return named ?? raise(E_VERBNF);
  }
  // Whichever comes first: the verb of that name, or the one at that position from 0.
  return record.verbs.find((verb, position) => verb === named || position === Number(descriptor)) ?? raise(E_VERBNF);
}

export function namedVerb(frame: Frame, object: Value, which: Value): Verb {
  const record = recordOrNull(object);
  const descriptor = descriptorOf(which);
  return describedVerb(frame, record ?? raise(E_INVARG), descriptor);
}

function readableVerb(frame: Frame, object: Value, which: Value): Verb {
  const verb = namedVerb(frame, object, which);
  checkAccess(frame, verb, VerbFlag.READ);
  return verb;
}

function foreseeMissing(frame: Frame, object: Value, which: Value): Err | null {
  if (typeof which !== 'string') return null;
  if (!(object instanceof Obj) || object.record === null) return foreseeInvalid(frame, object);
  return findOwnVerb(object.record, which) === null && !isNumeric(which) ? E_VERBNF : null;
}

function writableVerb(frame: Frame, record: ObjectRecord, descriptor: Descriptor): Verb {
  const verb = describedVerb(frame, record, descriptor);
  checkAccess(frame, verb, VerbFlag.WRITE);
  return verb;
}

function checkDefinerType(frame: Frame, object: Value): void {
  if (!(object instanceof Obj)) definerRecord(frame, object);
}

function parseInfo(info: List): VerbInfo {
  const [owner, letters, given] = info.length === 3 ? toArray(info) : [];
  if (!(owner instanceof Obj) || typeof letters !== 'string' || typeof given !== 'string') raise(E_TYPE);
  const names = given.replace(/^ +/, '');
  if (owner.record === null || names === '') raise(E_INVARG);
  return { owner, flags: VERB_LETTERS.parse(letters), names };
}

function parseArguments(args: List): VerbArguments {
  const words = args.length === 3 ? toArray(args) : raise(E_TYPE);
  if (!words.every((word) => typeof word === 'string')) raise(E_TYPE);
  const [dobj, , iobj] = words.map((word) => SPECIFIERS.indexOf(foldCase(word)));
  const preposition = parsePreposition(words[1]);
  return dobj < 0 || iobj < 0 || preposition === null ? raise(E_INVARG) : { dobj, preposition, iobj };
}

/** Cores read the comments at the top of a verb as its help, over and over, so the latest listings are kept. */
const recentListings = new LRUCache<Program, (List | undefined)[]>({
  max: 4096,
  maxSize: 4 * 2 ** 20,
  sizeCalculation: (_styles, { source }) => source.length + 1,
});

function listing(program: Program, parenthesise: boolean, indent: boolean): List {
  const style = (parenthesise ? 2 : 0) + (indent ? 1 : 0);
  let styles = recentListings.get(program);
  if (styles === undefined) {
    styles = [];
    recentListings.set(program, styles);
  }
  styles[style] ??= listOf(listProgram(program, { parenthesise, indent }));
  return styles[style];
}

export const verbBuiltins = [
  builtin({
    name: 'verbs',
    params: ['any object'],
    returns: 'list',
    summary: 'The names of the verbs that the object itself defines.',
    foresee: foreseeInvalid,
    run(frame, object) {
      const record = validRecord(object);
      checkAllowed(frame, record, ObjectFlag.READ);
      return verbList(record);
    },
  }),
  builtin({
    name: 'verb_info',
    params: ['any object', 'any verb'],
    returns: 'list',
    summary: 'Gives `{owner, permissions, names}`. Here and elsewhere, `verb` is a name or a position.',
    foresee: foreseeMissing,
    run(frame, object, which) {
      const { owner, flags, names } = readableVerb(frame, object, which);
      return listOf([owner, VERB_LETTERS.spell(flags), names]);
    },
  }),
  builtin({
    name: 'set_verb_info',
    params: ['any object', 'any verb', 'list info'],
    returns: 'count',
    summary: 'Takes `{owner, permissions, names}`. Only a wizard can change the owner.',
    run(frame, object, which, given) {
      const descriptor = descriptorOf(which);
      const record = definerRecord(frame, object);
      const info = parseInfo(given);
      const verb = writableVerb(frame, record, descriptor);
      if (info.owner !== verb.owner && !isWizard(frame.programmer)) raise(E_PERM);
      claimBytes(frame, (info.names.length - verb.names.length) * BYTES_PER_NAME_CHARACTER);
      setVerbInfo(frame.world, verb, info);
      return 0;
    },
  }),
  builtin({
    name: 'verb_args',
    params: ['any object', 'any verb'],
    returns: 'list',
    summary: 'Gives `{direct object, preposition, indirect object}`: the commands that the verb takes.',
    foresee: foreseeMissing,
    run(frame, object, which) {
      checkDefinerType(frame, object);
      const { dobj, preposition, iobj } = readableVerb(frame, object, which);
      return listOf([SPECIFIERS[dobj] ?? 'none', prepositionName(preposition), SPECIFIERS[iobj] ?? 'none']);
    },
  }),
  builtin({
    name: 'set_verb_args',
    params: ['any object', 'any verb', 'list args'],
    returns: 'count',
    summary: 'Takes `{direct object, preposition, indirect object}`.',
    run(frame, object, which, given) {
      const descriptor = descriptorOf(which);
      const record = definerRecord(frame, object);
      const args = parseArguments(given);
      setVerbArguments(frame.world, writableVerb(frame, record, descriptor), args);
      return 0;
    },
  }),
  builtin({
    name: 'add_verb',
    params: ['any object', 'list info', 'list args'],
    returns: 'count',
    summary: 'Adds an empty verb, and gives its position.',
    run(frame, object, givenInfo, givenArgs) {
      const info = parseInfo(givenInfo);
      const args = parseArguments(givenArgs);
      const record = definerRecord(frame, object);
      checkAllowed(frame, record, ObjectFlag.WRITE);
      checkActsAs(frame, info.owner);
      claimBytes(frame, ITEM_BYTES + info.names.length * BYTES_PER_NAME_CHARACTER);
      addVerb(frame.world, record, info, args);
      return record.verbs.length;
    },
  }),
  builtin({
    name: 'delete_verb',
    params: ['any object', 'any verb'],
    returns: 'count',
    summary: 'Removes a verb that the object defines.',
    run(frame, object, which) {
      const descriptor = descriptorOf(which);
      const record = definerRecord(frame, object);
      checkAllowed(frame, record, ObjectFlag.WRITE);
      deleteVerb(frame.world, describedVerb(frame, record, descriptor));
      return 0;
    },
  }),
  builtin({
    name: 'verb_code',
    params: ['any object', 'any verb', 'any parenthesise?', 'any indent?'],
    returns: 'list',
    summary: "The lines of the verb's program, in canonical form.",
    foresee: foreseeMissing,
    run(frame, object, which, parenthesise, indent) {
      const { program } = readableVerb(frame, object, which);
      return program === null ? EMPTY_LIST : listing(program, isTrue(parenthesise ?? 0), isTrue(indent ?? 1));
    },
  }),
  builtin({
    name: 'set_verb_code',
    params: ['any object', 'any verb', 'list lines'],
    returns: 'list',
    summary: "Gives the compiler's messages, and changes the verb's program only when there are none.",
    run(frame, object, which, code) {
      const lines = toArray(code);
      if (!lines.every((line) => typeof line === 'string')) raise(E_TYPE);
      checkDefinerType(frame, object);
      const descriptor = descriptorOf(which);
      const verb = writableVerb(frame, validRecord(object), descriptor);
      if (!hasFlag(frame.programmer, ObjectFlag.PROGRAMMER)) raise(E_PERM);
      const length = lines.reduce((sum, line) => sum + line.length + 1, -1);
      claimBytes(frame, length - (verb.program?.source.length ?? 0));
      return listOf(programVerb(frame.world, verb, lines));
    },
  }),
  builtin({
    name: 'respond_to',
    params: ['any object', 'str name'],
    returns: 'any',
    summary: 'Gives 0 if no verb would take the call; else `{definer, names}`, or 1 if the object is unreadable.',
    foresee: foreseeInvalid,
    run(frame, object, name) {
      const record = validRecord(object);
      const verb = findCallableVerb(record, name);
      if (verb === null) return 0;
      return allows(record, frame.programmer, ObjectFlag.READ) ? listOf([verb.definer.self, verb.names]) : 1;
    },
  }),
  builtin({
    name: 'disassemble',
    params: ['any object', 'any verb'],
    returns: 'list',
    summary: 'The bytecode that ToastStunt would make of the verb, which is how suspended tasks name their places.',
    run(frame, object, which) {
      const program = readableVerb(frame, object, which).program ?? new Program('');
      return listOf(disassemble(program.tree() ?? raise(E_INVARG), program.options.version));
    },
  }),
];
