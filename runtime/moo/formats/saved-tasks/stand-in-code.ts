/** MOOcode that finishes the work of a builtin. Each program waits in its first call, and its `verb` is the builtin's name. */

export interface StandInCode {
  /** The variables that hold the builtin's state, in its order, with their types. */
  readonly state: Readonly<Record<string, 'list' | 'string' | 'any'>>;
  readonly source: string;
}

const SURVEY: StandInCode = {
  state: { elements: 'list', judge: 'list', name: 'string', extras: 'list', answers: 'list' },
  source: `
    answer = this:waiting();
    answers = {@answers, {answer}};
    given = verb == "unique_array" ? {} | extras;
    for element in (elements[length(answers) + 1..$])
      target = judge ? judge[1] | element;
      found = \`typeof(target) == WAIF ? respond_to(target.class, ":" + name) | respond_to(target, name) ! ANY';
      answers = {@answers, found ? {target:(name)(@judge ? {element} | {}, @given)} | {}};
    endfor
    result = kinds = {};
    for answer, position in (answers)
      element = elements[position];
      if (verb == "map_array")
        result = {@result, answer ? answer[1] | 0};
      elseif (verb == "filter_array")
        result = answer && answer[1] ? {@result, element} | result;
      elseif (group = is_member(answer, kinds))
        result[group] = {@result[group], element};
      elseif (answer && !equal(answer, extras))
        kinds = {@kinds, answer};
        result = {@result, {element}};
      endif
    endfor
    return result;`,
};

const CREATION: StandInCode = { state: { object: 'any' }, source: 'this:waiting(); return object;' };

/** The object's `recycle` verb has run, so an empty one hides it. An anonymous object ends with its last reference. */
const RECYCLING: StandInCode = {
  state: { object: 'any' },
  source: `
    this:waiting();
    if (typeof(object) == OBJ)
      while (\`delete_verb(object, "recycle") ! ANY' == 0)
      endwhile
      \`add_verb(object, {task_perms(), "x", "recycle"}, {"this", "none", "this"}) ! ANY';
      recycle(object);
    endif`,
};

/** ToastStunt lacks the first three. It misreads its own record of `create()`, and crashes on that of `recycle()`. */
export const STAND_IN_CODE: ReadonlyMap<string, StandInCode> = new Map([
  ['unique_array', SURVEY],
  ['filter_array', SURVEY],
  ['map_array', SURVEY],
  ['create', CREATION],
  ['recreate', CREATION],
  ['recycle', RECYCLING],
]);
