/** The builtins whose arguments or results were not ToastStunt's. Those that came later keep working as they do there. */

import { OLDER_BUILTINS } from '../../../../compiler/moo/older/builtin-names.ts';
import { LEAST_INT32, MOST_INT32, wrapTo32 } from '../../../../compiler/moo/older/language.ts';
import type { Frame } from '../../tasks/frame.ts';
import {
  E_FLOAT,
  E_INVARG,
  E_PERM,
  E_TYPE,
  EMPTY_LIST,
  Float,
  foldCase,
  type Int,
  isInt,
  List,
  listOf,
  MooMap,
  mapOf,
  NOTHING,
  type Obj,
  raise,
  recordOf,
  toArray,
  type Value,
} from '../../values/index.ts';
import { parseInteger } from '../../values/number-text.ts';
import { LAMBDAMOO_TICKS } from '../../world/default-ticks.ts';
import type { Builtin } from '../declare.ts';
import { checkArguments } from '../invoke.ts';
import { checkActsAs, checkWizard, validRecord } from '../object-arguments.ts';
import { createAndInitialize } from '../object-lifecycle.ts';
import { findBuiltin } from '../registry.ts';
import { varyStuntsOwn } from './stunt.ts';
import { BOTH, type Usual, vary } from './variants.ts';

const MOST_PLACES = 19;

/** An integer's text wraps, and a float's that is out of range gives the least integer. */
function toInt32(frame: Frame, value: Value, toInt: Usual): number {
  if (value instanceof Float && (value.value < LEAST_INT32 || value.value > MOST_INT32)) raise(E_FLOAT);
  const wide = toInt(frame, value) as Int;
  const isFloatText = typeof value === 'string' && parseInteger(value, 0) === undefined;
  return isFloatText && wide !== wrapTo32(wide) ? LEAST_INT32 : wrapTo32(wide);
}

/** `start` is -1 or a text for a task that waits for something other than a time. */
function taskEntry({ world }: Frame, entry: Value): List {
  const [id, start, clock, ticks, ...rest] = toArray(entry as List);
  const due = isInt(start) && start > MOST_INT32 ? MOST_INT32 : start;
  return listOf([id, due, clock, world.older === 'lambdamoo' ? LAMBDAMOO_TICKS.background : ticks, ...rest]);
}

/** LambdaMOO takes any number for an owner, and refuses an invalid parent as it does an infertile one. */
function createOnLambdaMoo(frame: Frame, parent: Obj, owner: Obj = frame.programmer) {
  const parents = parent === NOTHING ? [] : [parent.record ?? raise(E_PERM)];
  return createAndInitialize(frame, 'create', { parents, parentsAreList: false, owner }, EMPTY_LIST);
}

function varyValues(): void {
  vary<[Value]>(BOTH, 'toint tonum', {
    around: (usual) => (frame, value) => (typeof value === 'number' ? value | 0 : toInt32(frame, value, usual)),
  });
  vary<[Value]>(BOTH, 'toobj', {
    around: (usual) => (frame, value) =>
      frame.world.obj(
        typeof value === 'string'
          ? wrapTo32((usual(frame, value) as Obj).id)
          : (findBuiltin('toint', 'lambdamoo')?.run(frame, value) as number),
      ),
  });
  vary(BOTH, 'abs', { around: (usual) => (frame, value) => (value === LEAST_INT32 ? value : usual(frame, value)) });
  vary(BOTH, 'random', { types: 'int?', around: (usual) => (frame, most) => usual(frame, most ?? MOST_INT32) });
  vary<[Float, Int, Value?]>(BOTH, 'floatstr', {
    around: (usual) => (frame, value, places, scientific) =>
      usual(frame, value, Math.min(Number(places), MOST_PLACES), scientific),
  });
  const md5 = (usual: Usual) => (frame: Frame, subject?: Value) => usual(frame, subject, 'md5');
  vary(['lambdamoo'], 'string_hash binary_hash', { types: 'str', around: md5 });
  vary(['lambdamoo'], 'value_hash', { types: 'any', around: md5 });
  vary(['lambdamoo'], 'index rindex', { types: 'str str any?' });
  vary(['lambdamoo'], 'is_member', { types: 'any list' });
  vary(['stunt'], 'is_member', { types: 'any any' });
  vary(['stunt'], 'mapvalues', { types: 'map', around: (usual) => (frame, map) => usual(frame, map, []) });
}

function varyObjects(): void {
  vary<[Obj, Obj?]>(['lambdamoo'], 'create', { types: 'obj obj?', around: () => createOnLambdaMoo });
  vary(['lambdamoo'], 'recycle valid parent children properties verbs', { types: 'obj' });
  vary(['lambdamoo'], 'chparent', { types: 'obj obj' });
  vary(['lambdamoo'], 'property_info delete_property is_clear_property', { types: 'obj str' });
  vary(['lambdamoo'], 'set_property_info', { types: 'obj str list' });
  vary(['lambdamoo'], 'add_property', { types: 'obj str any list' });
  vary(['lambdamoo'], 'verb_info verb_args delete_verb disassemble', { types: 'obj any' });
  vary(['lambdamoo'], 'set_verb_info set_verb_args set_verb_code', { types: 'obj any list' });
  vary(['lambdamoo'], 'add_verb', { types: 'obj list list' });
  vary(['lambdamoo'], 'verb_code', { types: 'obj any any? any?' });
  vary(['lambdamoo'], 'object_bytes', {
    types: 'obj',
    around: (usual) => (frame, object) => {
      checkWizard(frame);
      return usual(frame, object);
    },
  });
  // The `w` flag is not enough to clear another's property.
  vary<[Obj, string]>(['lambdamoo'], 'clear_property', {
    types: 'obj str',
    around: (usual) => (frame, object, name) => {
      const { layout, access } = validRecord(object);
      const slot = layout.slotOf(foldCase(name));
      if (slot >= 0) checkActsAs(frame, access[slot].owner);
      return usual(frame, object, name);
    },
  });
  vary(BOTH, 'move', { types: 'obj obj' });
  vary(['stunt'], 'isa', {
    types: 'any any',
    around: (usual) => (frame, object, kind) => (kind instanceof List ? raise(E_TYPE) : usual(frame, object, kind)),
  });
  vary<[Value, string]>(['stunt'], 'delete_property', {
    around: (usual) => (frame, object, name) => (recordOf(object) ? usual(frame, object, name) : raise(E_INVARG)),
  });
  // Stunt needs to be told of anonymous children. We know them.
  const withHint = (usual: Usual) => (frame: Frame, object?: Value, parents?: Value, anonymousChildren?: Value) => {
    if (anonymousChildren !== undefined) checkWizard(frame);
    return usual(frame, object, parents);
  };
  vary(['stunt'], 'chparent', { types: 'any obj list?', around: withHint });
  vary(['stunt'], 'chparents', { types: 'any list list?', around: withHint });
}

function varyServer(): void {
  vary(['lambdamoo'], 'eval', { types: 'str', around: (usual) => (frame, code) => usual(frame, code, []) });
  vary(BOTH, 'suspend', { types: 'int?' });
  vary(BOTH, 'task_stack', { types: 'int any?' });
  vary(BOTH, 'queued_tasks', {
    types: '',
    around: (usual) => (frame) => listOf(toArray(usual(frame) as List).map((entry) => taskEntry(frame, entry))),
  });
  vary(BOTH, 'shutdown', { types: 'str?' });
  // Only a build with GNU malloc had figures, and cores expect none or that allocator's.
  vary(BOTH, 'memory_usage', { around: () => () => EMPTY_LIST });
  vary(BOTH, 'connection_name', { types: 'obj' });
  vary(BOTH, 'connection_options', {
    types: 'obj',
    around: (usual) => (frame, who) =>
      listOf(toArray(usual(frame, who) as List).filter((option) => (option as List).at(0) !== 'keep-alive')),
  });
  vary(BOTH, 'notify', { types: 'obj str any?' });
  vary(BOTH, 'listeners', { types: '' });
  vary(BOTH, 'unlisten', { types: 'any' });
  vary(BOTH, 'listen', {
    types: 'obj any any?',
    around:
      (usual) =>
      (frame, handler, port, prints = 0) =>
        usual(frame, handler, port, prints instanceof MooMap ? prints : mapOf([['print-messages', prints]])),
  });
  vary<[Value[]]>(BOTH, 'open_network_connection', {
    types: 'any...',
    around: (usual) => (frame, args) => {
      const modern = findBuiltin('open_network_connection') as Builtin;
      if (!frame.world.settings.allowsOutbound) raise(E_PERM);
      modern.modernise?.(frame, args);
      checkArguments(modern, args);
      return usual(frame, ...args);
    },
  });
  vary(['stunt'], 'exec', { types: 'list str?' });
  vary(['stunt'], 'switch_player', { types: 'obj obj any?' });
  vary<[string?]>(BOTH, 'function_info', {
    around: (usual) => (frame, name) => {
      const names = OLDER_BUILTINS[frame.world.older ?? raise(E_INVARG)];
      return name === undefined ? listOf(names.map((each) => usual(frame, each) as Value)) : usual(frame, name);
    },
  });
}

/** Call it once the usual forms are registered. */
export function registerOlderBuiltins(): void {
  varyValues();
  varyObjects();
  varyServer();
  varyStuntsOwn();
}
