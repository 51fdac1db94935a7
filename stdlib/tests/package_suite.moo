// objdef 1
dialect extended;

object PACKAGE_SUITE
  name: "Packages"
  parent: TEST_SUITE_PROTO
  owner: WIZARD

  property alice (owner: WIZARD, flags: "r") = ALICE;
  property bob (owner: WIZARD, flags: "r") = BOB;
  property baggins (owner: WIZARD, flags: "r") = #-1;
  property quest (owner: WIZARD, flags: "r") = #-1;
  property bilbo (owner: WIZARD, flags: "r") = #-1;
  property scout (owner: WIZARD, flags: "r") = #-1;

  verb setup (this none this) owner: WIZARD flags: "rxd"
    import this use baggins, quest, bilbo, scout, alice
    baggins = alice:as($packages, "create", "baggins", "1.10")
    bilbo = alice:as(baggins, "add", "bilbo", create(#-1, alice))
    quest = $packages:create("quest")
    scout = create(#-1)
    move(scout, quest:add("camp", create(#-1)))
    add_verb(scout, {player, "rxd", "find"}, {"this", "none", "this"})
    set_verb_code(scout, "find", {"return $lookup(@args);"})
  endverb

  verb teardown (this none this) owner: WIZARD flags: "rxd"
    $packages:remove("quest")
    $packages:remove("baggins")
    this:refute(valid(this.scout))
  endverb

  verb test_own_objects (this none this) owner: WIZARD flags: "rxd"
    import this use quest, scout
    this:assert():equal(scout:find("camp"), scout.location)
    this:assert():equal(scout:find("camp|quest"), scout.location)
    this:assert():equal({scout:find("__package__"), scout:find("__owner__")}, {quest, quest.owner})
    for reference in ({"no_such_object", "", "|", "camp|", "|quest", "camp|quest|x", "camp|nowhere"})
      this:assert():equal(scout:find(reference), $failed_match)
    end
    this:assert():raises(E_TYPE, scout, "find", 1)
  endverb

  verb test_dependencies (this none this) owner: WIZARD flags: "rxd"
    import this use baggins, quest, scout
    this:assert():equal(scout:find("bilbo|baggins"), $failed_match)
    this:assert():raises(E_INVARG, quest, "depend_on", "baggins", "1.11")
    this:assert():raises(E_INVARG, quest, "depend_on", "nowhere")
    quest:depend_on("baggins", "1.9")
    this:assert():equal(scout:find("bilbo|baggins"), this.bilbo)
    this:assert():equal(scout:find("bilbo"), $failed_match)
    this:assert():raises(E_INVARG, $packages, "remove", "baggins")
    baggins.version = "1.8"
    this:assert():equal(scout:find("bilbo|baggins"), $failed_match)
    quest:depend_on("core")
    this:assert():equal(scout:find("time|core"), $core.utility.time)
  endverb

  verb test_imports (this none this) owner: WIZARD flags: "rxd"
    this.quest:depend_on("core")
    set_verb_source(this.scout, "find", {'import "time|core" use w3c_time', "return w3c_time(0)"})
    this:assert():equal(this.scout:find(), "1970-01-01T00:00:00Z")
  endverb

  verb test_removal_spares_visitors (this none this) owner: WIZARD flags: "rxd"
    visitor = create(#-1, this.bob)
    move(visitor, $packages:create("inn"))
    $packages:remove("inn")
    this:assert():equal(visitor.location, $nothing)
    recycle(visitor)
    this:assert():raises(E_INVARG, $packages, "remove", "console")
  endverb

  verb test_a_package_cannot_pose_as_another (this none this) owner: WIZARD flags: "rxd"
    impostor = this.bob:as($packages, "create", "impostor")
    chparent(impostor, #-1)
    this:assert():equal($packages:find("nowhere"), $failed_match)
    add_property(impostor, "identifier", "nowhere", {this.bob, "r"})
    this:assert():equal({$packages:find("nowhere"), $packages:enclosing(impostor)}, {$failed_match, $failed_match})
    recycle(impostor)
  endverb

  verb test_outside_a_package (this none this) owner: WIZARD flags: "rxd"
    this:assert():equal($lookup_reference("camp") !! ANY, E_INVIND)
  endverb

  verb test_evaluated_code_names_any_package (this none this) owner: WIZARD flags: "rxd"
    found = eval('return {$lookup("time|core"), $lookup("no_such_object"), $lookup("time|nowhere"), $lookup("")};')
    this:assert():equal(found[2], {$core.utility.time, $failed_match, $failed_match, $failed_match})
  endverb

  verb test_others_cannot_meddle (this none this) owner: WIZARD flags: "rxd"
    import this use baggins, alice, bob
    own = create(#-1, bob)
    this:assert():raises(E_PERM, bob, "as", baggins, "add", "gollum", own)
    this:assert():raises(E_PERM, bob, "as", baggins, "depend_on", "core")
    this:assert():raises(E_PERM, bob, "as", $packages, "remove", "baggins")
    this:assert():raises(E_INVARG, bob, "as", $packages, "create", "Baggins")
    this:assert():raises(E_INVARG, bob, "as", $packages, "create", "a|b")
    set_task_perms(bob)
    this:assert():equal({move(own, baggins) !! ANY, move(own, $packages) !! ANY}, {E_NACC, E_NACC})
    recycle(own)
  endverb
endobject
