// objdef 1
// $exit: a way from the room that it is in to another.
dialect extended;

object EXIT
  name: "Exit"
  parent: ROOT
  owner: WIZARD
  fertile: true
  readable: true

  property destination (owner: WIZARD, flags: "rc") = #-1;

  verb traverse (this none this) owner: WIZARD flags: "rxd"
    // Players own themselves, so this moves only a player who asked, and only to a place that accepts them.
    set_task_perms(caller_perms())
    origin = player.location
    if (!valid(this.destination)) $refuse("That way leads nowhere.") end
    move(player, this.destination) !! E_NACC => $refuse("You can't go that way.")
    origin:announce(player.name, " leaves.")
    player.location:announce(player.name, " arrives.")
    player.location:show()
  endverb
endobject
