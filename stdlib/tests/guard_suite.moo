// objdef 1
dialect extended;

object GUARD_SUITE
  name: "Guards"
  parent: TEST_SUITE_PROTO
  owner: WIZARD

  property alice (owner: WIZARD, flags: "r") = ALICE;
  property bob (owner: WIZARD, flags: "r") = BOB;
  property target (owner: WIZARD, flags: "r") = GUARDED;
  property child (owner: WIZARD, flags: "r") = GUARDED_CHILD;
  property stranger (owner: WIZARD, flags: "r") = STRANGER;

  verb gives (this none this) owner: WIZARD flags: "rxd"
    // gives(expected, object, verb, arguments...): the call's result, or else the message of its E_PERM.
    {expected, object, name, @arguments} = args
    try
      result = object:(name)(@arguments)
    except problem (E_PERM)
      result = problem[2]
    end
    this:assert():case_matters(1):equal(result, expected)
  endverb

  verb test_private (this none this) owner: WIZARD flags: "rxd"
    import this use gives, target, child, stranger
    gives("entered", target, "call_own", target, "private")
    gives("entered", child, "call_own", target, "private")
    gives("Private verb", child, "call_from_child", child, "private")
    gives("Private verb", stranger, "call_own", target, "private")
    gives("entered", target, "call_own", target, "private", "call_own")
    gives('Private verb:  "other_name" not in verb list {"call_own"}', target, "other_name", target, "private", "call_own")
  endverb

  verb test_protected (this none this) owner: WIZARD flags: "rxd"
    import this use gives, target, child, stranger
    gives("entered", target, "call_own", target, "protected")
    gives("entered", child, "call_from_child", target, "protected")
    gives("entered", child, "call_down")
    gives("Protected verb", stranger, "call_own", target, "protected")
    gives("Protected verb", child, "protected_in_child")
    this:assert():equal(eval(tostr("return `", target, ':guarded("protected") ! ANY\';')), {1, E_PERM})
  endverb

  verb test_restrict_to_server (this none this) owner: WIZARD flags: "rxd"
    this:gives("Server-only verb", this.target, "guarded", "restrict_to_server")
    this:gives("Server-only verb", #0, "do_login_command", "who")
    this:assert():raises(E_ARGS, this.target, "guarded", "restrict_to_server", 1)
  endverb

  verb test_restrict_to_builtin (this none this) owner: WIZARD flags: "rxd"
    import this use gives, target
    gives("Builtin-only verb", target, "accept", #-1)
    this:assert():equal(eval(tostr("return `", target, ":accept() ! ANY';")), {1, E_PERM})
    thing = create(#-1)
    for builtins in ({{}, {"create", "move"}})
      target.builtins = builtins
      move(thing, #-1)
      move(thing, target)
      this:assert():equal(thing.location, target)
    end
    target.builtins = {"create"}
    move(thing, #-1)
    this:assert():equal(move(thing, target) !! ANY, E_PERM)
    recycle(thing)
  endverb

  verb test_restrict_to_caller (this none this) owner: WIZARD flags: "rxd"
    import this use gives, target, child, stranger
    gives("entered", stranger, "call_own", target, "restrict_to_caller", stranger)
    gives("entered", child, "call_own", target, "restrict_to_caller", target, "x", "call_own")
    gives("Restricted verb", child, "call_own", target, "restrict_to_caller", child)
    gives('Restricted verb:  "call_own" not in verb list {"x"}', target, "call_own", target, "restrict_to_caller", target, "x")
  endverb

  verb test_permit (this none this) owner: WIZARD flags: "rxd"
    import this use gives, target, child, alice, bob
    gives("entered", target, "guarded", "permit", "wizard", "owner")
    gives("entered", alice, "as", target, "guarded", "permit", "wizard", "owner")
    gives("Not permitted", bob, "as", target, "guarded", "permit", "wizard", "owner")
    gives("Not permitted", bob, "as", child, "guarded", "permit", "owner")
    gives("Not permitted", target, "guarded", "permit", "owner")
    gives("entered", bob, "as", target, "guarded", "permit", "same")
    gives("Not permitted", alice, "as", target, "guarded", "permit", "same")
    gives("entered", alice, "as", target, "guarded", "permit", target.owner)
    gives("Not permitted", bob, "as", target, "guarded", "permit", target.owner)
    gives("Not permitted", target, "guarded", "permit")
    gives("Not permitted", target, "guarded", "permit", "anyone")
  endverb

  verb test_verb_detail (this none this) owner: WIZARD flags: "rxd"
    import this use target, child, alice, bob
    detail = ["owner" -> bob, "perms" -> "rxd", "names" -> "guarded", "dobj" -> "this", "prep" -> "none", "iobj" -> "this"]
    detail["content_type"] = "application/x-moocode;version=1.0.0"
    this:assert():equal($verb_detail(target, "guarded"), detail)
    this:assert():equal($verb_detail(target, 1), detail)
    object = create(#-1)
    add_verb(object, {alice, "", "foobar"}, {"this", "none", "this"})
    this:assert():equal($verb_detail(object, "foobar")["content_type"], "application/x-moocode")
    this:assert():raises(E_PERM, bob, "as", #0, "verb_detail", object, "foobar")
    recycle(object)
    this:assert():raises(E_INVARG, #0, "verb_detail", object, "foobar")
    this:assert():raises(E_TYPE, #0, "verb_detail", "x", "guarded")
    this:assert():raises(E_VERBNF, #0, "verb_detail", child, "guarded")
  endverb

  verb test_the_login_is_guarded (this none this) owner: WIZARD flags: "rxd"
    for call in ({{"set_password", $wizard_player, "12345678"}, {"secure_wizard"}, {"handle", "who"}, {"_create", "Eve", "12345678"}})
      this:assert():raises(E_PERM, this.alice, "as", $login, @call)
    end
  endverb
endobject
