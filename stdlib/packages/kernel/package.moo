// objdef 1
// A package holds its objects as its contents, and names those that others may look up in its manifest.
dialect extended;

object PACKAGE
  name: "Package Prototype"
  location: KERNEL
  owner: WIZARD
  readable: true

  // Wizards own the identifier, so that no package can take another's.
  property identifier (owner: WIZARD, flags: "r") = "";
  property version (owner: WIZARD, flags: "rc") = "1.0.0";
  // Names to objects.
  property manifest (owner: WIZARD, flags: "rc") = [];
  // The identifiers of the packages that it depends on, to the least version of each.
  property dependencies (owner: WIZARD, flags: "rc") = [];

  verb accept (this none this) owner: WIZARD flags: "rxd"
    return args[1].owner == this.owner
  endverb

  verb add (this none this) owner: WIZARD flags: "rxd"
    // add(name, object): lists the object in the manifest, and moves it in unless it is inside already.
    set_task_perms(caller_perms())
    {name, object} = args
    if (!name || index(name, "|") || !valid(object)) raise(E_INVARG) end
    if (task_perms() != this.owner && !task_perms().wizard) raise(E_PERM) end
    if ($stdlib.packages:enclosing(object) != this) move(object, this) end
    this.manifest[name] = object
    return object
  endverb

  verb depend_on (this none this) owner: WIZARD flags: "rxd"
    // depend_on(identifier [, least version])
    set_task_perms(caller_perms())
    {identifier, version = "0"} = args
    if (!valid($stdlib.packages:find(identifier, version)))
      raise(E_INVARG, tostr("No package ", toliteral(identifier), " of version ", version, " or later is installed"))
    end
    this.dependencies[identifier] = version
  endverb

  verb resolve (this none this) owner: WIZARD flags: "rxd"
    // What "object" or "object|package" means inside this package.
    {name = "", identifier = this.identifier, @extra} = explode(args[1], "|", 1)
    package = this
    if (identifier != this.identifier)
      package = maphaskey(this.dependencies, identifier) ? $stdlib.packages:find(identifier, this.dependencies[identifier]) | #-3
    end
    if (extra || !valid(package)) return #-3 end
    if (name == "__package__") return package end
    if (name == "__owner__") return package.owner end
    object = package.manifest[name] !! E_RANGE => #-3
    return valid(object) ? object | #-3
  endverb
endobject
