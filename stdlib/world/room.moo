// objdef 1
// $room. Its exits are those of its contents that are children of $exit.
dialect extended;

object ROOM
  name: "Room"
  parent: ROOT
  owner: WIZARD
  fertile: true
  readable: true

  verb accept (this none this) owner: WIZARD flags: "rxd"
    {object} = args
    return !isa(object, $exit) || this:trusts(object.owner)
  endverb

  verb trusts (this none this) owner: WIZARD flags: "rxd"
    // Whether someone may give this room exits.
    {who} = args
    return who == this.owner || (valid(who) && who.wizard)
  endverb

  verb exits (this none this) owner: WIZARD flags: "rxd"
    // accept() is not enough: an object can change its parent once it is here.
    exits = {}
    for exit in (occupants(this.contents, $exit))
      if (this:trusts(exit.owner)) exits = {@exits, exit} end
    end
    return exits
  endverb

  verb show (this none this) owner: WIZARD flags: "rxd"
    set_task_perms(caller_perms())
    player:tell(this.name)
    pass()
    exits = this:exits()
    visible = {}
    for object in (setremove(this.contents, player))
      if (!(object in exits) && (!is_player(object) || object in connected_players())) visible = {@visible, object} end
    end
    if (visible) player:tell("You see: ", this:names_of(visible), ".") end
    if (exits) player:tell("Exits: ", this:names_of(exits), ".") end
  endverb

  verb announce (this none this) owner: WIZARD flags: "rxd"
    // Tells everything here but the player. One listener's broken verb must not silence the rest.
    set_task_perms(caller_perms())
    for listener in (setremove(this.contents, player))
      listener:tell(@args) !! ANY
    end
  endverb

  verb recycle (this none this) owner: WIZARD flags: "rxd"
    // Its players would be left nowhere.
    if (typeof(this) == ANON) return end
    $permit("wizard", this.owner)
    for object in (this == $lobby ? {} | this.contents)
      if (is_player(object))
        move(object, $lobby)
        notify(object, tostr("The place where you were is gone. You are in ", $lobby.name, "."))
      end
    end
  endverb

  verb huh (this none this) owner: WIZARD flags: "rxd"
    // The server calls this, under the name that was typed, for a command that nothing else takes.
    // A verb that passes to this one lends its own permissions, and cannot borrow the player's.
    set_task_perms(callers() ? caller_perms() | player)
    exit = $repl.matcher:among(verb == "go" ? argstr | args ? "" | verb, this:exits())
    if (valid(exit))
      exit:traverse()
    elseif (verb == "eval")
      player:tell("Only programmers can evaluate code.")
    else
      player:tell(verb == "go" ? "You can't go that way." | "I couldn't understand that.")
    end
  endverb
endobject
