// objdef 1
object CORE
  name: "Core Package"
  parent: PACKAGE
  location: PACKAGES
  owner: WIZARD
  readable: true

  property utility (owner: WIZARD, flags: "r") = UTILITY;

  override identifier = "core";
  override manifest = ["utility" -> UTILITY, "time" -> TIME];
endobject
