// objdef 1
// $player: the commands that everyone has.
dialect extended;

object PLAYER
  name: "Player"
  parent: ROOT
  owner: WIZARD
  readable: true

  // An Argon2 hash. Nobody can log in as a player who has none.
  property password (owner: WIZARD, flags: "") = "";

  verb tell (this none this) owner: WIZARD flags: "rxd"
    notify(this, tostr(@args))
  endverb

  verb accept (this none this) owner: WIZARD flags: "rxd"
    return !is_player(args[1])
  endverb

  verb matched (this none this) owner: WIZARD flags: "rxd"
    // matched(text, result of matching it): the object, or the end of the command.
    {text, found} = args
    if (found == $ambiguous_match) $refuse("I don't know which ", toliteral(text), " you mean.") end
    return valid(found) ? found | $refuse("I see no ", toliteral(text), " here.")
  endverb

  verb "l*ook" (any any any) owner: WIZARD flags: "rd"
    set_task_perms($actor(this))
    text = $repl.matcher:join(args && args[1] == "at" ? args[2..$] | args) || "here"
    object = this:matched(text, $repl.matcher:find(text))
    if (respond_to(object, "show")) object:show() else player:tell("You see nothing special.") end
  endverb

  verb say (any any any) owner: WIZARD flags: "rd"
    set_task_perms($actor(this))
    player:tell('You say, "', argstr, '"')
    player.location:announce(player.name, ' says, "', argstr, '"')
  endverb

  verb emote (any any any) owner: WIZARD flags: "rd"
    set_task_perms($actor(this))
    player:tell(player.name, " ", argstr)
    player.location:announce(player.name, " ", argstr)
  endverb

  verb "i*nventory" (none none none) owner: WIZARD flags: "rd"
    set_task_perms($actor(this))
    player:tell("You are carrying ", this:names_of(player.contents) || "nothing", ".")
  endverb

  verb home (none none none) owner: WIZARD flags: "rd"
    set_task_perms($actor(this))
    origin = player.location
    if (origin == $lobby) $refuse("You are already there.") end
    move(player, $lobby)
    origin:announce(player.name, " goes home.") !! ANY
    $lobby:announce(player.name, " arrives.")
    $lobby:show()
  endverb

  verb "who @who" (none none none) owner: WIZARD flags: "rd"
    set_task_perms($actor(this))
    everyone = connected_players()
    for who in (everyone)
      idle = idle_seconds(who)
      place = valid(who.location) ? " in " + who.location.name | ""
      player:tell(who.name, " (", who, ")", place, idle < 60 ? "" | tostr(", idle for ", idle / 60, " min"))
    end
    player:tell(length(everyone), length(everyone) == 1 ? " player is" | " players are", " connected.")
  endverb

  verb "help ?" (any any any) owner: WIZARD flags: "rd"
    set_task_perms($actor(this))
    for line in ($help:lines(argstr))
      player:tell(line)
    end
  endverb

  verb "@describe" (any as any) owner: WIZARD flags: "rd"
    set_task_perms($actor(this))
    object = this:matched(dobjstr, $repl.matcher:find(dobjstr))
    try
      object.description = iobjstr
    except (E_PERM, E_PROPNF)
      $refuse("You can't describe that.")
    end
    player:tell("Description set.")
  endverb

  verb "@password" (any any any) owner: WIZARD flags: "rd"
    $actor(this)
    if (length(args) != 2) $refuse("Usage: @password OLD NEW") end
    if (!argon2_verify(player.password, args[1])) $refuse("That is not your old password.") end
    $login:set_password(player, args[2])
    notify(player, "Password changed.")
  endverb

  verb "@quit" (none none none) owner: WIZARD flags: "rd"
    boot_player($actor(this))
  endverb
endobject
