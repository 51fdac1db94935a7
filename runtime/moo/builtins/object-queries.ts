/** Builtins about object numbers and players, and searches of the world. */
import { serverOf } from '../server/server.ts';
import {
  E_INVARG,
  E_INVIND,
  indexCaseless,
  indexExact,
  isTrue,
  type List,
  listOf,
  noteWork,
  Obj,
  raise,
  toArray,
  type Value,
} from '../values/index.ts';
import { firstRecycled, renumberObject, resetMaxObject, setPlayerFlag } from '../world/objects.ts';
import { hasFlag, ObjectFlag, WORK_PER_OBJECT } from '../world/record.ts';
import type { World } from '../world/world.ts';
import { builtin } from './declare.ts';
import { checkWizard, objectsOf, validRecord } from './object-arguments.ts';
import { isKindOfPaced } from './object-hierarchy.ts';

/** The numbers up to `max_object()` that pass the test. */
function numbersWhere(world: World, test: (object: Obj) => boolean): List {
  const found: Value[] = [];
  for (let id = 0; id <= world.maxObject; id++) {
    const object = world.obj(id);
    if (test(object)) found.push(object);
  }
  noteWork(world.maxObject * WORK_PER_OBJECT);
  return listOf(found);
}

export const objectQueryBuiltins = [
  builtin({
    name: 'max_object',
    params: [],
    returns: 'obj',
    summary: 'The highest number that an object has been given.',
    run: ({ world }) => world.obj(world.maxObject),
  }),
  builtin({
    name: 'reset_max_object',
    params: [],
    returns: 'count',
    wizardOnly: true,
    summary: 'Lowers `max_object()` to the highest valid object.',
    run({ world }) {
      resetMaxObject(world);
      return 0;
    },
  }),
  builtin({
    name: 'renumber',
    params: ['obj object'],
    returns: 'obj',
    summary: 'Gives the object the lowest free number below its own, if there is one. Wizards only.',
    run(frame, object) {
      const record = validRecord(object);
      checkWizard(frame);
      return renumberObject(frame.world, record);
    },
  }),
  builtin({
    name: 'recycled_objects',
    params: [],
    returns: 'list',
    summary: 'The numbers up to `max_object()` that are not in use.',
    run: ({ world }) => numbersWhere(world, ({ record }) => record === null),
  }),
  builtin({
    name: 'next_recycled_object',
    params: ['obj start?'],
    returns: 'any',
    summary: 'The first number from `start` on that is not in use, or 0.',
    run({ world }, start) {
      const id = start?.id ?? 0;
      if (id < 0 || id > world.maxObject) raise(E_INVARG);
      return firstRecycled(world, Number(id)) ?? 0;
    },
  }),
  builtin({
    name: 'players',
    params: [],
    returns: 'list',
    summary: 'All the objects that are players.',
    run: ({ world }) => world.players,
  }),
  builtin({
    name: 'is_player',
    params: ['obj object'],
    returns: 'count',
    summary: 'Whether the object is a player.',
    run: (_frame, object) => (object.record ?? raise(E_INVARG)).flags & ObjectFlag.PLAYER,
  }),
  builtin({
    name: 'set_player_flag',
    params: ['obj object', 'any isPlayer'],
    returns: 'count',
    summary: 'Makes the object a player or not; one that stops being a player is disconnected. Wizards only.',
    run(frame, object, isPlayer) {
      const record = validRecord(object);
      checkWizard(frame);
      if (!isTrue(isPlayer)) serverOf(frame.world).boot(object);
      setPlayerFlag(frame.world, record, isTrue(isPlayer));
      return 0;
    },
  }),
  builtin({
    name: 'owned_objects',
    params: ['obj owner'],
    returns: 'list',
    summary: 'The numbered objects that `owner` owns.',
    run({ world }, owner) {
      if (owner.record === null) raise(E_INVIND);
      return numbersWhere(world, ({ record }) => record?.owner === owner);
    },
  }),
  builtin({
    name: 'locate_by_name',
    params: ['str part', 'int caseMatters?'],
    returns: 'list',
    wizardOnly: true,
    summary: 'The objects whose names contain `part`.',
    run({ world }, part, caseMatters) {
      const contains = (name: string): boolean =>
        (caseMatters ? indexExact(name, part, 0) : indexCaseless(name, part, 0)) >= 0;
      return numbersWhere(world, ({ record }) => record !== null && contains(record.name));
    },
  }),
  builtin({
    name: 'locations',
    params: ['obj object', 'obj stop?', 'int stopIsKind?'],
    returns: 'list',
    summary: "The object's location, that one's, and so on, up to but not including `stop` or a descendant of it.",
    run(_frame, object, stop, stopIsKind) {
      const stopsAt = (place: Obj): boolean =>
        stop !== undefined && stop.id !== 0 && (stopIsKind ? isKindOfPaced(place.record, stop) : place === stop);
      const places: Value[] = [];
      let place = validRecord(object, E_INVIND).location;
      for (; place.record !== null && !stopsAt(place); place = place.record.location) places.push(place);
      noteWork(places.length * WORK_PER_OBJECT);
      return listOf(places);
    },
  }),
  builtin({
    name: 'occupants',
    params: ['list objects', 'any kinds?', 'int onlyPlayers?', 'int invert?'],
    returns: 'list',
    summary:
      'The objects that are of one of the kinds (with `invert`, of none). Without kinds, those that are players.',
    run(_frame, objects, kinds, onlyPlayers, invert) {
      const wanted = kinds === undefined ? null : objectsOf(kinds);
      const given = toArray(objects).map((item) => (item instanceof Obj && item.record ? item : raise(E_INVARG)));
      const passes = (object: Obj): boolean => {
        if ((wanted === null || onlyPlayers) && !hasFlag(object, ObjectFlag.PLAYER)) return false;
        if (wanted === null) return true;
        return wanted.some((kind) => isKindOfPaced(object.record, kind)) === !invert;
      };
      return listOf(given.filter(passes));
    },
  }),
];
