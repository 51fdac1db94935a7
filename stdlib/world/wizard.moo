// objdef 1
// It has no password here. The first start of a server makes one up, and writes it to the log.
object WIZARD
  name: "Wizard"
  parent: PROGRAMMER
  location: LOBBY
  owner: WIZARD
  player: true
  wizard: true
  programmer: true
endobject
