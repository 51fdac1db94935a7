// objdef 1
object LOBBY
  name: "The Corral"
  parent: ROOM
  owner: WIZARD
  readable: true

  override description = "A wide, dusty yard inside a split-rail fence, with open country all round. Type `help` to begin.";
endobject
