// objdef 1
dialect extended;

object ALICE
  name: "Alice"
  owner: ALICE
  programmer: true

  verb as (this none this) owner: WIZARD flags: "rxd"
    // as(object, verb, arguments...): makes the call with this object's permissions.
    set_task_perms(this)
    return args[1]:(args[2])(@args[3..$])
  endverb
endobject

object BOB
  name: "Bob"
  parent: ALICE
  owner: BOB
  programmer: true
endobject

object GUARDED
  name: "Guarded"
  owner: ALICE
  readable: true

  verb guarded (this none this) owner: BOB flags: "rxd"
    // guarded(guard, arguments...)
    #0:(args[1])(@args[2..$])
    return "entered"
  endverb

  verb "call_own other_name" (this none this) owner: ALICE flags: "rxd"
    return args[1]:guarded(@args[2..$])
  endverb

  verb call_down (this none this) owner: ALICE flags: "rxd"
    return this:protected_in_child()
  endverb

  verb accept (this none this) owner: ALICE flags: "xd"
    $restrict_to_builtin(@this.builtins)
    return 1
  endverb

  property builtins (owner: ALICE, flags: "r") = {};
endobject

object GUARDED_CHILD
  name: "Guarded child"
  parent: GUARDED
  owner: BOB

  verb call_from_child (this none this) owner: BOB flags: "rxd"
    return args[1]:guarded(@args[2..$])
  endverb

  verb protected_in_child (this none this) owner: BOB flags: "rxd"
    $protected()
    return "entered"
  endverb
endobject

object STRANGER
  name: "Stranger"
  owner: BOB

  verb call_own (this none this) owner: BOB flags: "rxd"
    return args[1]:guarded(@args[2..$])
  endverb

  verb check (this none this) owner: BOB flags: "rxd"
    return $match_permit(@args)
  endverb
endobject

// A permit that only Alice may be the subject of.
object FANCY_PERMIT
  name: "Fancy permit"
  owner: WIZARD

  verb create (this none this) owner: WIZARD flags: "rxd"
    return create(this, 1)
  endverb

  verb permit (this none this) owner: BOB flags: "rxd"
    {wanted, owner, subject} = args
    return subject.name == "Alice"
  endverb
endobject

// What the tests of Mettle run. It is no suite, so that its failures are not the library's.
object SAMPLE
  name: "Sample"
  parent: TEST_ENVIRONMENT_PROTO
  owner: WIZARD

  property count (owner: WIZARD, flags: "rc") = 0;
  property torn_down (owner: WIZARD, flags: "rc") = 0;

  verb setup (this none this) owner: WIZARD flags: "rxd"
    this.count += 1
  endverb

  verb teardown (this none this) owner: WIZARD flags: "rxd"
    parent(this).torn_down += 1
  endverb

  verb test_initializing (this none this) owner: WIZARD flags: "rxd"
    this:assert():equal(this.count, 1)
  endverb

  verb test_failing (this none this) owner: WIZARD flags: "rxd"
    this:assert(0, "as planned")
  endverb

  verb test_uncalled_mock (this none this) owner: WIZARD flags: "rxd"
    this:mock("dummy", ["length" -> 5])
  endverb

  verb test_raising (this none this) owner: WIZARD flags: "rxd"
    return 1 / 0
  endverb

  verb test_skipping (this none this) owner: WIZARD flags: "rxd"
    this:skip("not today")
  endverb
endobject
