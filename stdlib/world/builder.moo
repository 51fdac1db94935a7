// objdef 1
// $builder: the commands for making things and places. Each acts with its player's own permissions.
dialect extended;

object BUILDER
  name: "Builder"
  parent: PLAYER
  owner: WIZARD
  readable: true

  verb find (this none this) owner: WIZARD flags: "rxd"
    // The object that some words or a variable of the REPL name, or the end of the command.
    set_task_perms(caller_perms())
    return this:matched(args[1], $repl:find(args[1]))
  endverb

  verb parts (this none this) owner: WIZARD flags: "rxd"
    // parts(text, pattern, usage): the groups of a pattern that the whole text must match.
    {text, pattern, usage} = args
    found = match(text, "^" + pattern + "$") || $refuse("Usage: ", usage)
    parts = {}
    for range in (found[3])
      if (range[1]) parts = {@parts, text[range[1]..range[2]]} end
    end
    return parts
  endverb

  verb name_object (this none this) owner: WIZARD flags: "rxd"
    // name_object(object, "name,alias,alias")
    set_task_perms(caller_perms())
    {object, text} = args
    names = {}
    for name in (explode(text, ","))
      if (words = explode(name)) names = {@names, $repl.matcher:join(words)} end
    end
    object.name = names ? names[1] | text
    if (isa(object, $object)) object.aliases = names[2..$] end
    return object
  endverb

  verb "@create" (any any any) owner: WIZARD flags: "rd"
    set_task_perms($actor(this))
    {kind, word, names} = this:parts($repl.matcher:join(args), "%(.+%) %(named%|called%) %(.+%)", "@create PARENT named NAME[,ALIAS]")
    object = this:name_object(create(this:find(kind)), names)
    object.r = 1
    // Nobody could enter a room that they were carrying.
    if (!isa(object, $room)) move(object, player) end
    player:tell(isa(object, $room) ? "You made " | "You now have ", object.name, " (", object, ").")
  endverb

  verb "@dig" (any any any) owner: WIZARD flags: "rd"
    set_task_perms($actor(this))
    usage = "@dig EXIT[|EXIT BACK] to NEW ROOM'S NAME, or to #ROOM"
    {ways, place} = this:parts($repl.matcher:join(args), "%([^ |]+|?[^ |]*%) to %(.+%)", usage)
    {way, back = ""} = explode(ways, "|")
    here = player.location
    there = index(place, "#") == 1 ? this:find(place) | $nothing
    for room in (back && valid(there) ? {here, there} | {here})
      if (!isa(room, $room) || !room:trusts(player))
        $refuse("You can only dig from a room of your own. Make one with `@create $room named NAME`, and @move me to its number.")
      end
    end
    if (!valid(there)) there = this:name_object(create($room), place) end
    for link in ({{way, here, there}, @back ? {{back, there, here}} | {}})
      exit = this:name_object(create($exit), link[1])
      exit.destination = link[3]
      move(exit, link[2])
      player:tell(exit.name, " (", exit, ") leads from ", link[2].name, " to ", link[3].name, " (", link[3], ").")
    end
  endverb

  verb "@rename" (any to any) owner: WIZARD flags: "rd"
    set_task_perms($actor(this))
    object = this:find(dobjstr)
    if (!iobjstr) $refuse("Usage: @rename OBJECT to NAME[,ALIAS]") end
    if (typeof(object) == OBJ && is_player(object) && !($login:player_named({@explode(iobjstr, ","), ""}[1]) in {object, $failed_match}))
      $refuse("That name is taken.")
    end
    this:name_object(object, iobjstr) !! E_PERM => $refuse("You can't rename that.")
    player:tell(object, " is now ", object.name, ".")
  endverb

  verb "@move" (any to any) owner: WIZARD flags: "rd"
    set_task_perms($actor(this))
    object = this:find(dobjstr)
    move(object, this:find(iobjstr))
    if (object == player) player.location:show() else player:tell("Moved.") end
  endverb

  verb "@recycle" (any none none) owner: WIZARD flags: "rd"
    set_task_perms($actor(this))
    object = this:find(dobjstr)
    if (typeof(object) == OBJ && (is_player(object) || object == #0 || children(object)))
      $refuse("That is a player, a parent or #0. If you mean it, use recycle().")
    end
    title = tostr(object.name, " (", object, ")")
    recycle(object)
    player:tell(title, " is gone.")
  endverb
endobject
