// objdef 1
// The predicates that assertions and refutations share. Each hands its finding to test().
dialect extended;

object PREDICATES
  name: "Common Predicates"
  location: METTLE
  owner: WIZARD
  readable: true

  // Whether test() wants a true value.
  property wants_truth (owner: WIZARD, flags: "r") = 1;
  property is_case_sensitive (owner: WIZARD, flags: "r") = 0;

  verb test (this none this) owner: WIZARD flags: "rxd"
    {value, message, other} = args
    if (!!value != this.wants_truth)
      raise("-*-failed-*-", typeof(message) == LIST ? message[1] | message, other)
    end
  endverb

  verb case_matters (this none this) owner: WIZARD flags: "rxd"
    {matters} = args
    // The prototypes are everybody's.
    if (typeof(this) != ANON) raise(E_PERM) end
    this.is_case_sensitive = !!matters
    return this
  endverb

  verb equal (this none this) owner: WIZARD flags: "rxd"
    {one, other} = args
    this:test(this.is_case_sensitive ? equal(one, other) | one == other, this:_expected(one, "to equal", other), args)
  endverb

  verb "is_true is_false" (this none this) owner: WIZARD flags: "rxd"
    {value} = args
    this:test(verb == "is_true" ? value | !value, this:_expected(value, "to be " + verb[4..$]), args)
  endverb

  verb matches (this none this) owner: WIZARD flags: "rxd"
    {subject, pattern} = args
    this:test(match(subject, pattern, this.is_case_sensitive), this:_expected(subject, "to match", pattern), args)
  endverb

  verb "is_member has_value" (this none this) owner: WIZARD flags: "rxd"
    {value, collection} = args
    values = typeof(collection) == MAP ? mapvalues(collection) | collection
    this:test(is_member(value, values, this.is_case_sensitive), this:_expected(value, "to be in", collection), args)
  endverb

  verb "is_index has_key" (this none this) owner: WIZARD flags: "rxd"
    {key, collection} = args
    if (typeof(collection) == MAP)
      found = is_member(key, mapkeys(collection), this.is_case_sensitive)
    else
      found = typeof(key) == INT && key >= 1 && key <= length(collection)
    end
    this:test(found, this:_expected(key, verb == "is_index" ? "to be an index of" | "to be a key of", collection), args)
  endverb

  verb raises (this none this) owner: WIZARD flags: "rxd"
    // raises(code, object, verb, arguments...): whether the call raises that code. Any other error goes on its way.
    set_task_perms(caller_perms())
    {code, object, name, @arguments} = args
    raised = 0
    try
      object:(name)(@arguments)
    except (code)
      raised = 1
    end
    this:test(raised, tostr("Expected ", name, "() ", this.wants_truth ? "" | "not ", "to raise ", toliteral(code)), args)
  endverb

  verb _expected (this none this) owner: WIZARD flags: "rxd"
    {value, relation, @other} = args
    return tostr("Expected ", toliteral(value), this.wants_truth ? " " | " not ", relation, other ? " " + toliteral(other[1]) | "")
  endverb
endobject
