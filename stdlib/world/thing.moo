// objdef 1
// $thing: what can be carried.
dialect extended;

object THING
  name: "Thing"
  parent: ROOT
  owner: WIZARD
  fertile: true
  readable: true
  other_flags: 256

  verb "get take" (this none none) owner: WIZARD flags: "rd"
    if (this.location == player) $refuse("You already have that.") end
    if (!valid(this.location) || this.location != player.location) $refuse("That is not here.") end
    move(this, player)
    set_task_perms(player)
    player:tell("You take ", this.name, ".")
    player.location:announce(player.name, " takes ", this.name, ".")
  endverb

  verb drop (this none none) owner: WIZARD flags: "rd"
    if (this.location != player) $refuse("You don't have that.") end
    if (!isa(player.location, $room)) $refuse("There is nowhere to put it.") end
    move(this, player.location)
    set_task_perms(player)
    player:tell("You drop ", this.name, ".")
    player.location:announce(player.name, " drops ", this.name, ".")
  endverb
endobject
