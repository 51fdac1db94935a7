// objdef 1
// The system verbs (docs/packages.md), and the verbs that the server calls.
dialect extended;

object SYSTEM
  name: "System"
  owner: WIZARD
  readable: true

  property nothing (owner: WIZARD, flags: "r") = #-1;
  property ambiguous_match (owner: WIZARD, flags: "r") = #-2;
  property failed_match (owner: WIZARD, flags: "r") = #-3;
  property system (owner: WIZARD, flags: "r") = SYSTEM;
  property object (owner: WIZARD, flags: "r") = ROOT;
  property wizard_player (owner: WIZARD, flags: "r") = WIZARD;
  property lobby (owner: WIZARD, flags: "r") = LOBBY;
  property thing (owner: WIZARD, flags: "r") = THING;
  property room (owner: WIZARD, flags: "r") = ROOM;
  property exit (owner: WIZARD, flags: "r") = EXIT;
  property player (owner: WIZARD, flags: "r") = PLAYER;
  property builder (owner: WIZARD, flags: "r") = BUILDER;
  property prog (owner: WIZARD, flags: "r") = PROGRAMMER;
  property login (owner: WIZARD, flags: "r") = LOGIN;
  property help (owner: WIZARD, flags: "r") = HELP;
  property server_options (owner: WIZARD, flags: "r") = SERVER_OPTIONS;
  property stdlib (owner: WIZARD, flags: "r") = STDLIB;
  property packages (owner: WIZARD, flags: "r") = PACKAGES;
  property kernel (owner: WIZARD, flags: "r") = KERNEL;
  property core (owner: WIZARD, flags: "r") = CORE;
  property mettle (owner: WIZARD, flags: "r") = METTLE;
  property repl (owner: WIZARD, flags: "r") = REPL;

  // In a guard, callers() starts with the guarded verb and goes on with its caller.
  // Each entry is {this, verb, permissions, definer, player}.

  verb private (this none this) owner: WIZARD flags: "rxd"
    {guarded, calling = {}, @rest} = callers()
    $stdlib.kernel:check(calling && valid(calling[4]) && calling[4] == guarded[4], "Private verb", calling, args)
  endverb

  verb protected (this none this) owner: WIZARD flags: "rxd"
    {guarded, calling = {}, @rest} = callers()
    related = calling && ($stdlib.kernel:inherits(calling[4], guarded[4]) || $stdlib.kernel:inherits(guarded[4], calling[4]))
    $stdlib.kernel:check(related, "Protected verb", calling, args)
  endverb

  verb restrict_to_server (this none this) owner: WIZARD flags: "rxd"
    if (args) raise(E_ARGS) end
    $stdlib.kernel:check(length(callers()) == 1, "Server-only verb")
  endverb

  verb restrict_to_builtin (this none this) owner: WIZARD flags: "rxd"
    {guarded, calling = {}, @rest} = callers()
    $stdlib.kernel:check(calling && $stdlib.kernel:is_builtin(calling), "Builtin-only verb", calling, args)
  endverb

  verb restrict_to_caller (this none this) owner: WIZARD flags: "rxd"
    {definer, @names} = args
    {guarded, calling = {}, @rest} = callers()
    $stdlib.kernel:check(calling && valid(calling[4]) && calling[4] == definer, "Restricted verb", calling, names)
  endverb

  verb permit (this none this) owner: WIZARD flags: "rxd"
    {guarded, @above} = callers()
    // As for caller_perms(), a builtin acts for the verb that called it.
    while (above && $stdlib.kernel:is_builtin(above[1]))
      above = above[2..$]
    end
    if (!above) raise(E_PERM) end
    perms = above[1][3]
    for allowed in (args)
      if (allowed == "wizard")
        passes = valid(perms) && perms.wizard
      elseif (allowed == "owner")
        passes = valid(guarded[4]) && perms == guarded[4].owner
      else
        passes = perms == (allowed == "same" ? guarded[3] | allowed)
      end
      if (passes) return end
    end
    raise(E_PERM, "Not permitted")
  endverb

  verb verb_detail (this none this) owner: WIZARD flags: "rxd"
    set_task_perms(caller_perms())
    {object, which} = args
    {owner, perms, names} = verb_info(object, which)
    {direct, preposition, indirect} = verb_args(object, which)
    dialect = verb_source(object, which)[1]
    return [
      "owner" -> owner, "perms" -> perms, "names" -> names,
      "dobj" -> direct, "prep" -> preposition, "iobj" -> indirect,
      "content_type" -> dialect == "classic" ? "application/x-moocode" | "application/x-moocode;version=1.0.0"
    ]
  endverb

  verb "lookup_reference lookup" (this none this) owner: WIZARD flags: "rxd"
    {reference} = args
    if (typeof(reference) != STR) raise(E_TYPE) end
    frames = callers()
    definer = frames ? frames[1][4] | #-1
    if (definer == #-1)
      // Evaluated code is in no package and can declare no dependency, so it may name any that is installed.
      {name = "", identifier = "", @extra} = explode(reference, "|", 1)
      package = $stdlib.packages:find(identifier)
      return valid(package) ? package:resolve(reference) | #-3
    end
    package = $stdlib.packages:enclosing(definer)
    if (!valid(package)) raise(E_INVIND, "No enclosing package") end
    return package:resolve(reference)
  endverb

  // A grant is {permit, owner}. Grants live in task_local(), which lasts as long as the task and which forks lack.

  verb "grant revoke" (this none this) owner: WIZARD flags: "rxd"
    {permit, owner = caller_perms()} = args
    $stdlib.kernel:check_actor(owner, caller_perms(), "Invalid owner")
    local = task_local()
    if (typeof(local) != MAP) raise(E_INVARG, "Permits need task_local() to be a map") end
    grants = local["$permits"] !! E_RANGE => {}
    position = {permit, owner} in grants
    if (verb == "revoke")
      grants = position ? listdelete(grants, position) | raise(E_INVARG, "Invalid permit")
    elseif (position)
      raise(E_INVARG, "Duplicate permit")
    elseif (length(grants) >= $stdlib.kernel.most_permits)
      raise(E_INVARG, "Too many permits")
    else
      grants = {@grants, {permit, owner}}
    end
    local["$permits"] = grants
    set_task_local(local)
    return permit
  endverb

  verb match_permit (this none this) owner: WIZARD flags: "rxd"
    {wanted, owner, @subject} = args
    if (length(subject) > 1) raise(E_ARGS) end
    if (subject) $stdlib.kernel:check_actor(subject[1], caller_perms(), "Invalid subject") end
    grants = task_local()["$permits"] !! E_RANGE, E_TYPE => {}
    if (!(typeof(wanted) in {OBJ, ANON}) || !valid(wanted))
      position = {wanted, owner} in grants
      return position ? grants[position][1] | #-3
    end
    subject = subject ? subject[1] | $stdlib.kernel:subject_of(callers())
    // A permit's own verb is anybody's code, so it must not see a wizard as its caller.
    set_task_perms(caller_perms())
    for grant in (grants)
      {permit, granter} = grant
      is_candidate = granter == owner && $stdlib.kernel:inherits(permit, wanted) && respond_to(permit, "permit")
      if (is_candidate && permit:permit(wanted, owner, subject)) return permit end
    end
    return #-3
  endverb

  // The rest belongs to this world, and is not added to other cores.

  verb refuse (this none this) owner: WIZARD flags: "rxd"
    // Ends a command with a message, in place of a traceback.
    raise("-*-refused-*-", tostr(@args))
  endverb

  verb actor (this none this) owner: WIZARD flags: "rxd"
    // Whom a player's command acts for, given its `this`. The server also offers a command to a player who is merely
    // named in it. This is not a verb of $player, where a programmer could override it to name a wizard.
    return args[1] == player ? player | $refuse("I couldn't understand that.")
  endverb

  verb handle_uncaught_error (this none this) owner: WIZARD flags: "rxd"
    $restrict_to_server()
    {code, message, value, stack, @rest} = args
    // When a builtin turns one of our own commands down, the cause is in what was typed.
    if (code == "-*-refused-*-" || (length(stack) == 1 && stack[1][4] in {$builder, $prog}))
      notify(player, message)
      return 1
    end
  endverb

  verb server_started (this none this) owner: WIZARD flags: "rxd"
    $restrict_to_server()
    $login:secure_wizard()
    $login:log_directions()
  endverb

  verb do_login_command (this none this) owner: WIZARD flags: "rxd"
    $restrict_to_server()
    return $login:handle(@args)
  endverb

  verb "user_created user_connected user_reconnected" (this none this) owner: WIZARD flags: "rxd"
    $restrict_to_server()
    if (!valid(player.location)) move(player, $lobby) end
    set_task_perms(player)
    player.location:show()
    if (verb != "user_reconnected") player.location:announce(player.name, " has connected.") end
  endverb

  verb "user_disconnected user_client_disconnected" (this none this) owner: WIZARD flags: "rxd"
    $restrict_to_server()
    set_task_perms(player)
    if (valid(player) && valid(player.location)) player.location:announce(player.name, " has disconnected.") end
  endverb
endobject
