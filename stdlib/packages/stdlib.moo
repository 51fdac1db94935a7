// objdef 1
// $stdlib is the one name on #0 that the packages use, since another core may have its own $core or $kernel.
object STDLIB
  name: "Standard Library"
  location: KERNEL
  owner: WIZARD
  readable: true

  property packages (owner: WIZARD, flags: "r") = PACKAGES;
  property kernel (owner: WIZARD, flags: "r") = KERNEL;
  property core (owner: WIZARD, flags: "r") = CORE;
  property mettle (owner: WIZARD, flags: "r") = METTLE;
  property repl (owner: WIZARD, flags: "r") = REPL;
endobject
