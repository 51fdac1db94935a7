// objdef 1
// A package is installed when it is located here.
dialect extended;

object PACKAGES
  name: "Installed Packages"
  owner: WIZARD
  readable: true

  property prototype (owner: WIZARD, flags: "r") = PACKAGE;
  // The system verbs and the commands of the default world need these.
  property permanent (owner: WIZARD, flags: "r") = {"kernel", "console"};

  verb create (this none this) owner: WIZARD flags: "rxd"
    // create(identifier [, version]): installs an empty package that the calling programmer owns.
    {identifier, version = "1.0.0"} = args
    owner = caller_perms()
    if (!valid(owner) || !owner.programmer) raise(E_PERM) end
    if (!match(identifier, "^[a-z][-a-z0-9_.]*$")) raise(E_INVARG, "Invalid identifier") end
    if (!match(version, "^[0-9][0-9.]*$")) raise(E_INVARG, "Invalid version") end
    if (valid(this:find(identifier))) raise(E_INVARG, "Duplicate package") end
    package = create(this.prototype, owner)
    package.name = package.identifier = identifier
    package.version = version
    package.r = 1
    move(package, this)
    return package
  endverb

  verb remove (this none this) owner: WIZARD flags: "rxd"
    // remove(identifier): recycles a package and its owner's objects in it, unless another package depends on it.
    set_task_perms(caller_perms())
    package = this:find(args[1])
    if (!valid(package)) raise(E_INVARG, "No such package") end
    if (package.owner != task_perms() && !task_perms().wizard) raise(E_PERM) end
    if (package.identifier in this.permanent) raise(E_INVARG, "That package is permanent") end
    for other in (this:installed())
      if (maphaskey(other.dependencies, package.identifier) !! E_TYPE, E_PERM => 0)
        raise(E_INVARG, tostr("The package ", toliteral(other.identifier), " depends on it"))
      end
    end
    doomed = {package}
    position = 0
    while ((position += 1) <= length(doomed))
      for object in (doomed[position].contents)
        // A package's rooms may have visitors, and what they dropped.
        if (object.owner == package.owner && !is_player(object)) doomed = {@doomed, object} end
      end
    end
    for object in (reverse(doomed))
      recycle(object)
    end
  endverb

  verb installed (this none this) owner: WIZARD flags: "rxd"
    // With another parent, a package would have an identifier of its owner's choosing, or none.
    return occupants(this.contents, this.prototype)
  endverb

  verb find (this none this) owner: WIZARD flags: "rxd"
    // find(identifier [, least version])
    {identifier, least = "0"} = args
    for package in (this:installed())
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
    return object in this:installed() ? object | #-3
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
