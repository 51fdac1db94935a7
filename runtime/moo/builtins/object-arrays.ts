/** LPC's `unique_array`, `filter_array` and `map_array`. The verb that they call may suspend. */

import { refuel } from '../tasks/budget.ts';
import { callFromBuiltin } from '../tasks/calls.ts';
import type { BuiltinStep, Frame } from '../tasks/frame.ts';
import type { Outcome } from '../tasks/method.ts';
import { unwinding } from '../tasks/unwinding.ts';
import {
  append,
  checkList,
  E_INVIND,
  E_TYPE,
  E_VERBNF,
  EMPTY_LIST,
  equalsExactly,
  Float,
  isTrue,
  List,
  limits,
  listOf,
  MooMap,
  raise,
  recordOf,
  toArray,
  toLiteral,
  type Value,
  Waif,
} from '../values/index.ts';
import { findCallableVerb, type Verb } from '../world/verb.ts';
import { builtin } from './declare.ts';

/**
 * All that a survey has to remember. `judge` holds the object that is asked about each element, or is empty when the
 * elements are asked themselves. `answers` has an entry for each element so far: its answer in a list, or `{}`.
 */
type Survey = [elements: List, judge: List, verb: string, extras: List, answers: List];

type Conclusion = (elements: Value[], answers: (Value | undefined)[], extras: List) => List;

function lookUp(target: Value, name: string): { verb: Verb | null; fullName: string } {
  const fullName = target instanceof Waif ? `:${name}` : name;
  const record = target instanceof Waif ? target.classObject.record : recordOf(target);
  return { verb: findCallableVerb(record, fullName), fullName };
}

function proceed(frame: Frame, name: keyof typeof CONCLUSIONS, survey: Survey): Outcome {
  const [elements, judge, verbName, extras] = survey;
  let answers = survey[4];
  while (answers.length < elements.length) {
    if (--limits.ticks <= 0) refuel();
    const element = elements.items[answers.length];
    const target = judge.length > 0 ? judge.items[0] : element;
    const { verb, fullName } = lookUp(target, verbName);
    let answer = EMPTY_LIST;
    if (verb !== null) {
      const step = { builtin: name, step: 2, data: [elements, judge, verbName, extras, answers] };
      const given = name === 'unique_array' ? EMPTY_LIST : extras;
      const args = judge.length > 0 ? listOf([element, ...toArray(given)]) : given;
      const result = callFromBuiltin(frame, step, verb, target, fullName, args);
      if (result === undefined) return undefined;
      answer = listOf([result]);
    }
    answers = append(answers, answer);
  }
  const unwrapped = (toArray(answers) as List[]).map((answer) => (answer.length > 0 ? answer.items[0] : undefined));
  return checkList(CONCLUSIONS[name](toArray(elements), unwrapped, extras));
}

function resume(frame: Frame, result: Value, { builtin: name, data }: BuiltinStep): Outcome {
  if (unwinding.abandoning) return 0;
  const [elements, judge, verb, extras, answers] = data as Survey;
  const survey: Survey = [elements, judge, verb, extras, append(answers, listOf([result]))];
  return proceed(frame, name as keyof typeof CONCLUSIONS, survey);
}

/** Takes `verb, extras…` or `object, verb, extras…`. */
function start(frame: Frame, name: keyof typeof CONCLUSIONS, elements: List, second: Value, rest: Value[]): Outcome {
  if (typeof second === 'string') return proceed(frame, name, [elements, EMPTY_LIST, second, listOf(rest), EMPTY_LIST]);
  const [verbName, ...extras] = rest;
  if (typeof verbName !== 'string') raise(E_TYPE);
  if (recordOf(second) === null && !(second instanceof Waif)) raise(E_INVIND);
  if (lookUp(second, verbName).verb === null) raise(E_VERBNF);
  return proceed(frame, name, [elements, listOf([second]), verbName, listOf(extras), EMPTY_LIST]);
}

function group(elements: Value[], answers: (Value | undefined)[], skipped: List): List {
  const groups: { answer: Value; members: Value[] }[] = [];
  // Answers that print alike share a bucket, and are told apart in it.
  const buckets = new Map<Value, typeof groups>();
  for (const [position, answer] of answers.entries()) {
    if (answer === undefined || (skipped.length > 0 && equalsExactly(answer, skipped.items[0]))) continue;
    const isBoxed = answer instanceof List || answer instanceof MooMap || answer instanceof Float;
    const key = isBoxed ? toLiteral(answer) : typeof answer === 'boolean' ? Number(answer) : answer;
    const bucket = buckets.get(key) ?? [];
    buckets.set(key, bucket);
    let found = bucket.find((candidate) => equalsExactly(candidate.answer, answer));
    if (found === undefined) {
      found = { answer, members: [] };
      bucket.push(found);
      groups.push(found);
    }
    found.members.push(elements[position]);
    if (limits.ticks <= 0) refuel();
  }
  return listOf(groups.map(({ members }) => listOf(members)));
}

const CONCLUSIONS = {
  unique_array: group,
  filter_array: (elements, answers) => listOf(elements.filter((_element, position) => isTrue(answers[position] ?? 0))),
  map_array: (_elements, answers) => listOf(answers.map((answer) => answer ?? 0)),
} satisfies Record<string, Conclusion>;

export const objectArrayBuiltins = [
  builtin({
    name: 'unique_array',
    params: ['list objects', 'str verb', 'any skip?'],
    returns: 'list',
    waits: true,
    origin: 'Stampede',
    summary:
      'Calls the verb once on each object, and groups the objects whose answers are `equal()`. Leaves out those that answer `skip` or lack the verb.',
    run: (frame, objects, verb, skip) => start(frame, 'unique_array', objects, verb, skip === undefined ? [] : [skip]),
    resume,
  }),
  builtin({
    name: 'filter_array',
    params: ['list elements', 'any verb', 'any args...'],
    returns: 'list',
    waits: true,
    origin: 'Stampede',
    summary:
      'The elements for which `element:verb(@args)` is true. With an object before the verb, asks `object:verb(element, @args)`.',
    run: (frame, elements, verb, args) => start(frame, 'filter_array', elements, verb, args),
    resume,
  }),
  builtin({
    name: 'map_array',
    params: ['list elements', 'any verb', 'any args...'],
    returns: 'list',
    waits: true,
    origin: 'Stampede',
    summary:
      'Gives `element:verb(@args)` for each element, or 0 where there is no such verb. With an object before the verb, `object:verb(element, @args)`.',
    run: (frame, elements, verb, args) => start(frame, 'map_array', elements, verb, args),
    resume,
  }),
];
