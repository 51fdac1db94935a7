// objdef 1
// Mettle, the testing framework (docs/packages.md).
dialect extended;

object METTLE
  name: "Mettle"
  parent: PACKAGE
  location: PACKAGES
  owner: WIZARD
  readable: true

  property test_environment_proto (owner: WIZARD, flags: "r") = TEST_ENVIRONMENT_PROTO;
  property test_suite_proto (owner: WIZARD, flags: "r") = TEST_SUITE_PROTO;
  property assertion_proto (owner: WIZARD, flags: "r") = ASSERTION_PROTO;
  property refutation_proto (owner: WIZARD, flags: "r") = REFUTATION_PROTO;
  property mock_proto (owner: WIZARD, flags: "r") = MOCK_PROTO;

  override identifier = "mettle";
  override manifest = [
    "test_environment_proto" -> TEST_ENVIRONMENT_PROTO,
    "test_suite_proto" -> TEST_SUITE_PROTO,
    "assertion_proto" -> ASSERTION_PROTO,
    "refutation_proto" -> REFUTATION_PROTO,
    "mock_proto" -> MOCK_PROTO
  ];
  override dependencies = ["kernel" -> "1"];

  verb tests_of (this none this) owner: WIZARD flags: "rxd"
    // tests_of(suite [, pattern]): the names of its tests, inherited ones last.
    set_task_perms(caller_perms())
    {suite, pattern = ""} = args
    tests = {}
    for definer in ({suite, @ancestors(suite)})
      for names in (verbs(definer))
        name = strsub({@explode(names), ""}[1], "*", "")
        if (index(name, "test") == 1 && match(name, pattern)) tests = setadd(tests, name) end
      end
    end
    return tests
  endverb

  verb all_tests (this none this) owner: WIZARD flags: "rxd"
    // all_tests([pattern]): {suite, test} for each test whose name matches, or whose suite's name does.
    set_task_perms(caller_perms())
    {pattern = ""} = args
    found = {}
    for suite in (descendants(this.test_suite_proto))
      for test in (this:tests_of(suite, match(suite.name, pattern) ? "" | pattern))
        found = {@found, {suite, test}}
      end
    end
    return found
  endverb

  verb run_test (this none this) owner: WIZARD flags: "rxd"
    // run_test(suite, test) gives {outcome, message, stack}. The outcome is "passed", "skipped", "failed" or "error".
    // The stack leaves out Mettle's own verbs, so that it starts where the test went wrong.
    set_task_perms(caller_perms())
    {suite, test} = args
    // Each test has an object of its own, so what it does to its properties ends with it.
    environment = create(suite, suite.owner, 1)
    problems = {}
    for step in ({"setup", test, "_verify_mocks", "teardown"})
      try
        if (!problems || step == "teardown") environment:(step)() end
      except problem (ANY)
        problems = {@problems, problem}
      end
    end
    if (!problems) return {"passed", "", {}} end
    {code, message, value, frames} = problems[1]
    stack = {}
    for frame in (frames)
      if (typeof(frame[4]) == OBJ && valid(frame[4]) && $stdlib.packages:enclosing(frame[4]) != this) stack = {@stack, frame} end
    end
    if (code == "-*-failed-*-") return {"failed", message, stack} end
    if (code == "-*-skipped-*-") return {"skipped", message, {}} end
    return {"error", tostr(toliteral(code), ": ", message), stack}
  endverb
endobject
