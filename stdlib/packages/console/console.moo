// objdef 1
// The objects of this package use no system verb and no `$` name, because `stampede repl` runs them in any world.
object CONSOLE
  name: "Console Package"
  parent: PACKAGE
  location: PACKAGES
  owner: WIZARD
  readable: true

  override identifier = "console";
  override manifest = ["repl" -> REPL, "inspector" -> INSPECTOR, "matcher" -> MATCHER];
endobject
