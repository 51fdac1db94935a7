// objdef 1
dialect extended;

object METTLE_SUITE
  name: "Mettle"
  parent: TEST_SUITE_PROTO
  owner: WIZARD

  property sample (owner: WIZARD, flags: "r") = SAMPLE;
  property alice (owner: WIZARD, flags: "r") = ALICE;

  verb failure (this none this) owner: WIZARD flags: "rxd"
    // failure(object, verb, arguments...) gives {message, value}. It uses no assertion, as those are under test.
    try
      args[1]:(args[2])(@args[3..$])
    except problem ("-*-failed-*-")
      return problem[2..3]
    end
    raise(E_INVARG, "That should have failed: " + toliteral(args[2..$]))
  endverb

  verb test_values (this none this) owner: WIZARD flags: "rxd"
    this:assert(1)
    this:refute(0)
    this:assert():equal(this:failure(this, "assert", 0), {"Expected 0 to be true", 0})
    this:assert():equal(this:failure(this, "refute", 1, "because"), {"because", 1})
    this:assert():equal({typeof(this:assert()), typeof(this:refute())}, {ANON, ANON})
  endverb

  verb test_test (this none this) owner: WIZARD flags: "rxd"
    this:assert():equal(this:failure(this:assert(), "test", 0, {"first", "second"}, 7), {"first", 7})
    this:assert():equal(this:failure(this:refute(), "test", 1, {"first", "second"}, 7), {"first", 7})
    this:assert():equal(this:failure(this:refute(), "test", 1, "plain", 7), {"plain", 7})
  endverb

  verb test_predicates (this none this) owner: WIZARD flags: "rxd"
    // A predicate, arguments for which it holds, and arguments for which it does not.
    for case in ({
      {"equal", {1, 1}, {1, 2}}, {"is_true", {1}, {0}}, {"is_false", {0}, {1}},
      {"matches", {"foobar", "oo"}, {"foobar", "aa"}},
      {"is_member", {1, {1}}, {2, {1}}}, {"has_value", {2, [1 -> 2]}, {1, [1 -> 2]}},
      {"is_index", {1, {2}}, {2, {2}}}, {"has_key", {2, [2 -> 1]}, {1, [2 -> 1]}},
      {"raises", {E_ARGS, #0, "grant"}, {E_ARGS, this, "setup"}}
    })
      {name, holds, fails} = case
      this:assert():(name)(@holds)
      this:refute():(name)(@fails)
      this:failure(this:assert(), name, @fails)
      this:failure(this:refute(), name, @holds)
    end
    this:assert():equal(this:failure(this:refute(), "equal", 1, 1)[1], "Expected 1 not to equal 1")
  endverb

  verb test_case (this none this) owner: WIZARD flags: "rxd"
    for case in ({{"equal", "foo"}, {"matches", "foo"}, {"is_member", {"foo"}}, {"has_value", [1 -> "foo"]}, {"has_key", ["foo" -> 1]}})
      this:assert():(case[1])("Foo", case[2])
      this:assert():case_matters(0):(case[1])("Foo", case[2])
      this:refute():case_matters(1):(case[1])("Foo", case[2])
    end
  endverb

  verb test_mocks (this none this) owner: WIZARD flags: "rxd"
    this:assert():raises(E_VERBNF, this:mock("test"), "foo")
    this:assert():raises(E_ARGS, this, "mock")
    this:assert():equal(this:mock("dummy", ["length" -> 5]):length(), 5)
    mock = this:mock("dummy", ["foo" -> 1, "bar" -> 2])
    this:assert():equal({mock:foo(), mock:bar("a"), mock:bar()}, {1, 2, 2})
    this:assert():equal(mock.calls["bar"], {{"a"}, {}})
  endverb

  verb test_outcomes (this none this) owner: WIZARD flags: "rxd"
    import this use sample
    sample.torn_down = 0
    for test -> expected in ([
      "test_initializing" -> {"passed", ""},
      "test_failing" -> {"failed", "as planned"},
      "test_uncalled_mock" -> {"failed", 'Expected a call of length() on the mock "dummy"'},
      "test_raising" -> {"error", "E_DIV: Division by zero"},
      "test_skipping" -> {"skipped", "not today"}
    ])
      this:assert():equal($mettle:run_test(sample, test)[1..2], expected)
    end
    this:assert():equal({sample.count, sample.torn_down}, {0, 5})
  endverb

  verb test_choosing_tests (this none this) owner: WIZARD flags: "rxd"
    this:assert():equal($mettle:tests_of(this.sample, "initializing"), {"test_initializing"})
    this:assert():equal(length($mettle:tests_of(this.sample)), 5)
    this:assert():raises(E_PERM, this.alice, "as", parent(this), "run_tests")
  endverb
endobject
