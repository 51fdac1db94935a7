// objdef 1
dialect extended;

object DIALECT_SUITE
  name: "Dialects"
  parent: TEST_SUITE_PROTO
  owner: WIZARD

  property object (owner: WIZARD, flags: "r") = #-1;
  property alice (owner: WIZARD, flags: "r") = ALICE;

  verb setup (this none this) owner: WIZARD flags: "rxd"
    this.object = create(#-1)
    add_verb(this.object, {player, "xd", "f"}, {"this", "none", "this"})
  endverb

  verb teardown (this none this) owner: WIZARD flags: "rxd"
    recycle(this.object)
  endverb

  verb test_verbs_keep_their_dialect (this none this) owner: WIZARD flags: "rxd"
    import this use object
    lines = {"// Eight.", "return 2 ** 3"}
    this:assert():equal(set_verb_source(object, "f", lines), {})
    this:assert():equal({object:f(), verb_source(object, "f"), verb_code(object, "f")}, {8, {"extended", lines}, {"return 2 ^ 3;"}})
    this:assert(set_verb_source(object, "f", lines, "classic"))
    this:assert():equal(set_verb_source(object, "f", lines, "other") !! ANY, E_INVARG)
    this:assert():equal(set_verb_source(object, "f", {"x = 1", "y = = 2"}), {"Line 2:  Expected an expression"})
    this:assert():equal(object:f(), 8)
    set_verb_source(object, "f", {"return   `1/0 ! ANY';"})
    this:assert():equal(verb_source(object, "f"), {"classic", {"return `1 / 0 ! ANY';"}})
  endverb

  verb test_permissions (this none this) owner: WIZARD flags: "rxd"
    set_task_perms(this.alice)
    this:assert():equal({verb_source(this.object, "f") !! ANY, set_verb_source(this.object, "f", {}) !! ANY}, {E_PERM, E_PERM})
  endverb

  verb test_the_dialects_mix (this none this) owner: WIZARD flags: "rxd"
    for line -> classic in ([
      "x += `y ! ANY => 'z''" -> {"x = x + `y ! ANY => \"z\"';"},
      "a = l[^] ^ 2 b = .5 ** 2" -> {"a = l[^] ^ 2;", "b = 0.5 ^ 2;"},
      "{a, ?b} = l // c" -> {"{a, ?b} = l;"},
      "n *= ~1 << 2" -> {"n = n * (~1 << 2);"},
      "end = e_1" -> {"end = e_1;"}
    ])
      this:assert():equal(parse_code({line})["code"], classic)
    end
  endverb

  verb test_parse_code (this none this) owner: WIZARD flags: "rxd"
    parsed = ["errors" -> {}, "incomplete" -> 0, "code" -> {"a = a + b;"}, "variables" -> {"a", "b"}, "expression" -> 1]
    this:assert():equal(parse_code({"a += b /* c = 1 */"}), parsed)
    for line in ({"if (1)", "1 +", "{1,", "/* open", "`1 ! ANY", "try 1 except (ANY)", "if (end)", "end = 1 +"})
      this:assert(parse_code({line})["incomplete"], line)
    end
    for line in ({"for [1..5]", "1 + )", '"open', "endif", "break", "1 = 2", "if (1) \\"})
      this:refute(parse_code({line})["incomplete"], line)
      this:assert(parse_code({line})["errors"], line)
    end
  endverb
endobject
