// objdef 1
// A package is installed when it is located here.
dialect extended;

object PACKAGES
  name: "Installed Packages"
  owner: WIZARD
  readable: true

  property prototype (owner: WIZARD, flags: "r") = PACKAGE;

  verb create (this none this) owner: WIZARD flags: "rxd"
    // create(identifier [, version]): installs an empty package that the calling programmer owns.
    {identifier, version = "1.0.0"} = args
    owner = caller_perms()
    if (!valid(owner) || !owner.programmer) raise(E_PERM) end
    if (!match(identifier, "^[a-z][-a-z0-9_.]*$")) raise(E_INVARG, "Invalid identifier") end
    if (!match(version, "^[0-9][0-9.]*$")) raise(E_INVARG, "Invalid version") end
    if (valid($packages:find(identifier))) raise(E_INVARG, "Duplicate package") end
    package = create($packages.prototype, owner)
    package.name = package.identifier = identifier
    package.version = version
    package.r = 1
    move(package, $packages)
    return package
  endverb

  verb remove (this none this) owner: WIZARD flags: "rxd"
    // remove(identifier): recycles a package and everything in it, unless another package depends on it.
    set_task_perms(caller_perms())
    package = this:find(args[1])
    if (!valid(package)) raise(E_INVARG, "No such package") end
    if (package.owner != task_perms() && !task_perms().wizard) raise(E_PERM) end
    for other in (this.contents)
      if (maphaskey(other.dependencies, package.identifier))
        raise(E_INVARG, tostr("The package ", toliteral(other.identifier), " depends on it"))
      end
    end
    doomed = {package}
    position = 0
    while ((position += 1) <= length(doomed))
      doomed = {@doomed, @doomed[position].contents}
    end
    for object in (reverse(doomed))
      recycle(object)
    end
  endverb

  verb find (this none this) owner: WIZARD flags: "rxd"
    // find(identifier [, least version])
    {identifier, least = "0"} = args
    for package in (this.contents)
      if (package.identifier == identifier)
        return this:is_at_least(package.version, least) ? package | #-3
      end
    end
    return #-3
  endverb

  verb enclosing (this none this) owner: WIZARD flags: "rxd"
    // The installed package that the object is, or is somewhere inside.
    {object} = args
    while (valid(object) && object.location != this)
      object = object.location
    end
    return valid(object) ? object | #-3
  endverb

  verb is_at_least (this none this) owner: WIZARD flags: "rxd"
    // Compares versions number by number.
    have = explode(args[1], ".")
    for wanted, position in (explode(args[2], "."))
      difference = toint(have[position] !! E_RANGE => 0) - toint(wanted)
      if (difference) return difference > 0 end
    end
    return 1
  endverb
endobject
