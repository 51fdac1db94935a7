// objdef 1
// A suite is a child of this object, and its tests are its verbs whose names begin with "test".
dialect extended;

object TEST_SUITE_PROTO
  name: "Test Suite Prototype"
  parent: TEST_ENVIRONMENT_PROTO
  location: METTLE
  owner: WIZARD
  fertile: true
  readable: true

  verb run_tests (this none this) owner: WIZARD flags: "rxd"
    {pattern = ""} = args
    who = caller_perms()
    if (who != this.owner && !(valid(who) && who.wizard)) raise(E_PERM) end
    set_task_perms(who)
    counts = ["passed" -> 0, "failed" -> 0, "error" -> 0, "skipped" -> 0]
    for test in ($stdlib.mettle:tests_of(this, pattern))
      // Waiting gives each test its own ticks.
      suspend(0)
      {outcome, message, stack} = $stdlib.mettle:run_test(this, test)
      counts[outcome] += 1
      notify(player, tostr(outcome, " ", test, message ? ": " | "", message))
      for frame in (stack)
        notify(player, tostr("  at ", frame[4], ":", frame[2], ", line ", frame[6]))
      end
    end
    skipped = counts["skipped"] ? tostr(", ", counts["skipped"], " skipped") | ""
    notify(player, tostr(counts["passed"], " passed, ", counts["failed"] + counts["error"], " failed", skipped, "."))
  endverb
endobject
