// objdef 1
object UTILITY
  name: "Utilities"
  location: CORE
  owner: WIZARD
  readable: true

  property time (owner: WIZARD, flags: "r") = TIME;
endobject
