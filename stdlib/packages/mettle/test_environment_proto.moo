// objdef 1
// What a test can call on `this`.
dialect extended;

object TEST_ENVIRONMENT_PROTO
  name: "Test Environment Prototype"
  location: METTLE
  owner: WIZARD
  readable: true

  property _mocks (owner: WIZARD, flags: "") = {};

  verb "setup teardown" (this none this) owner: WIZARD flags: "rxd"
    // A suite may define these, to run before and after each of its tests.
    return 0
  endverb

  verb "assert refute" (this none this) owner: WIZARD flags: "rxd"
    claim = create(verb == "assert" ? $stdlib.mettle.assertion_proto | $stdlib.mettle.refutation_proto, 1)
    if (!args) return claim end
    {value, message = claim:_expected(value, "to be true")} = args
    claim:test(value, message, value)
  endverb

  verb skip (this none this) owner: WIZARD flags: "rxd"
    {reason = ""} = args
    raise("-*-skipped-*-", reason)
  endverb

  verb mock (this none this) owner: WIZARD flags: "rxd"
    {name, responses = []} = args
    if (typeof(name) != STR || typeof(responses) != MAP) raise(E_TYPE) end
    mock = create($stdlib.mettle.mock_proto, 1)
    mock.name = name
    mock.responses = responses
    // Outside a test, `this` is a suite, and nothing would verify or forget the mock.
    if (typeof(this) == ANON) this._mocks = {@this._mocks, mock} end
    return mock
  endverb

  verb _verify_mocks (this none this) owner: WIZARD flags: "rxd"
    for mock in (this._mocks)
      for name in (mapkeys(mock.responses))
        if (!maphaskey(mock.calls, name))
          raise("-*-failed-*-", tostr("Expected a call of ", name, "() on the mock ", toliteral(mock.name)), mock)
        end
      end
    end
  endverb
endobject
