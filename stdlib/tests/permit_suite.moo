// objdef 1
dialect extended;

object PERMIT_SUITE
  name: "Permits"
  parent: TEST_SUITE_PROTO
  owner: WIZARD

  property alice (owner: WIZARD, flags: "r") = ALICE;
  property bob (owner: WIZARD, flags: "r") = BOB;
  property stranger (owner: WIZARD, flags: "r") = STRANGER;
  property fancy (owner: WIZARD, flags: "r") = FANCY_PERMIT;
  property seen (owner: WIZARD, flags: "r") = 0;

  verb setup (this none this) owner: WIZARD flags: "rxd"
    // run_tests() runs a whole suite in one task.
    set_task_local([])
  endverb

  verb test_plain_permits (this none this) owner: WIZARD flags: "rxd"
    this:assert():equal($match_permit("i-can-haz", player), $failed_match)
    this:assert():equal($grant("a string", player), "a string")
    $grant("i-can-haz")
    this:assert():equal($match_permit("i-can-haz", player), "i-can-haz")
    this:assert():equal($match_permit("i-can-haz", this.alice), $failed_match)
    this:assert():raises(E_INVARG, #0, "grant", "I-CAN-HAZ")
    this:assert():equal($revoke("i-can-haz"), "i-can-haz")
    this:assert():equal($match_permit("i-can-haz", player), $failed_match)
    this:assert():raises(E_INVARG, #0, "revoke", "i-can-haz")
  endverb

  verb test_owners (this none this) owner: WIZARD flags: "rxd"
    import this use alice, bob
    alice:as(#0, "grant", 1)
    this:assert():raises(E_PERM, bob, "as", #0, "grant", 2, alice)
    this:assert():raises(E_PERM, bob, "as", #0, "revoke", 1, alice)
    this:assert():raises(E_INVARG, bob, "as", #0, "revoke", 1)
    this:assert():raises(E_INVARG, #0, "grant", 1, $nothing)
    this:assert():equal($revoke(1, alice), 1)
  endverb

  verb test_limit (this none this) owner: WIZARD flags: "rxd"
    for permit in [1..100]
      $grant(permit)
    end
    this:assert():raises(E_INVARG, #0, "grant", 101)
  endverb

  verb test_a_grant_lasts_for_its_task (this none this) owner: WIZARD flags: "rxd"
    $grant("key")
    fork (0)
      this.seen = $match_permit("key", player)
    end
    until (this.seen != 0) suspend(0) end
    this:assert():equal({this.seen, $match_permit("key", player)}, {$failed_match, "key"})
  endverb

  verb test_objects_as_permits (this none this) owner: WIZARD flags: "rxd"
    import this use alice, bob, fancy, stranger
    permit = $grant(fancy:create())
    this:assert():equal(alice:as(stranger, "check", fancy, player), permit)
    this:assert():equal(alice:as(stranger, "check", permit, player), permit)
    this:assert():equal(alice:as(stranger, "check", fancy, bob), $failed_match)
    this:assert():equal(alice:as(stranger, "check", stranger, player), $failed_match)
    this:assert():equal(stranger:check(fancy, player), $failed_match)
    this:assert():equal($match_permit($grant(stranger), player, alice), $failed_match)
    this:assert():equal($match_permit(fancy, player, alice), permit)
    this:assert():raises(E_PERM, stranger, "check", fancy, player, alice)
    this:assert():raises(E_INVARG, #0, "match_permit", fancy, player, $nothing)
    this:assert():equal(eval(tostr("return `$match_permit(", fancy, ", player) ! ANY';")), {1, E_INVARG})
  endverb
endobject
