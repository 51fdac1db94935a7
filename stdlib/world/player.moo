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

  verb page (any any any) owner: WIZARD flags: "rd"
    set_task_perms($actor(this))
    // `page NAME with TEXT` and `page NAME=TEXT` are the habits of other worlds.
    found = match(argstr, "^%([^ =]+%) *%(= *%|with +%|%)%(.*%)$") || $refuse("Usage: page PLAYER [TEXT]")
    {name, text} = {substitute("%1", found), substitute("%3", found)}
    who = $login:player_named(name)
    if (!valid(who)) who = $repl.matcher:among(name, connected_players()) end
    if (who == $ambiguous_match) $refuse("I don't know which ", toliteral(name), " you mean.") end
    if (!valid(who)) $refuse("There is no player named ", toliteral(name), ".") end
    if (!(who in connected_players())) $refuse(who.name, " is not connected.") end
    if (text)
      who:tell(player.name, ' pages, "', text, '"')
    else
      who:tell(player.name, " is looking for you", valid(player.location) ? " in " + player.location.name | "", ".")
    end
    player:tell("You page ", who.name, text ? tostr(', "', text, '"') | ".")
  endverb

  verb "exam*ine @exam*ine" (any any any) owner: WIZARD flags: "rd"
    set_task_perms($actor(this))
    text = $repl.matcher:join(args) || "here"
    object = this:matched(text, $repl.matcher:find(text))
    owner = valid(object.owner) ? object.owner.name | "nobody"
    player:tell(object.name, " (", object, ") belongs to ", owner, ".")
    if (aliases = object.aliases !! ANY => {}) player:tell("Also called: ", $repl.matcher:join(aliases, ", "), ".") end
    player:tell((object.description !! ANY => "") || "You see nothing special.")
    if (object.contents) player:tell("Contents: ", this:names_of(object.contents), ".") end
    if (commands = this:commands_of(object)) player:tell("Commands: ", $repl.matcher:join(commands, ", "), ".") end
  endverb

  verb commands_of (this none this) owner: WIZARD flags: "rxd"
    // How to type the commands that an object takes, as far as the caller may read them.
    set_task_perms(caller_perms())
    {object} = args
    commands = {}
    for definer in ({object, @ancestors(object)})
      for names, position in (verbs(definer) !! E_PERM => {})
        {direct, preposition, indirect} = verb_args(definer, position) !! E_PERM => {"this", "none", "this"}
        is_method = preposition == "none" && indirect != "none"
        if (is_method || (!("this" in {direct, indirect}) && object != player.location)) continue end
        words = {strsub({@explode(names), ""}[1], "*", "")}
        for word in ({direct, explode(preposition, "/")[1], indirect})
          if (word != "none") words = {@words, word == "this" ? object.name | word == "any" ? "..." | word} end
        end
        commands = setadd(commands, $repl.matcher:join(words))
      end
    end
    return commands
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
