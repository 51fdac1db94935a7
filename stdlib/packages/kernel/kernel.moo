// objdef 1
// What the system verbs on #0 share.
dialect extended;

object KERNEL
  name: "Kernel Package"
  parent: PACKAGE
  location: PACKAGES
  owner: WIZARD
  readable: true

  property most_permits (owner: WIZARD, flags: "r") = 100;
  // What `stampede export --add-stdlib` copies from our #0 to another core's.
  property system_properties (owner: WIZARD, flags: "r") = {"stdlib", "packages", "kernel", "core", "mettle", "repl"};
  property system_verbs (owner: WIZARD, flags: "r") = {
    "private",
    "protected",
    "restrict_to_server",
    "restrict_to_builtin",
    "restrict_to_caller",
    "permit",
    "verb_detail",
    "lookup_reference lookup",
    "grant revoke",
    "match_permit"
  };

  override identifier = "kernel";
  override manifest = ["package" -> PACKAGE, "packages" -> PACKAGES];

  verb check (this none this) owner: WIZARD flags: "rxd"
    // Raises a guard's error unless it passes and, when verbs are named, the calling frame is one of them.
    {passes, message, calling = {}, names = {}} = args
    if (!passes) raise(E_PERM, message) end
    if (names && !(calling[2] in names))
      raise(E_PERM, tostr(message, ":  ", toliteral(calling[2]), " not in verb list ", toliteral(names)))
    end
  endverb

  verb check_actor (this none this) owner: WIZARD flags: "rxd"
    // Only wizards may name someone other than themselves.
    {named, perms, message} = args
    if (named != perms && !(valid(perms) && perms.wizard)) raise(E_PERM, message) end
    if (typeof(named) != OBJ || !valid(named)) raise(E_INVARG, message) end
  endverb

  verb is_builtin (this none this) owner: WIZARD flags: "rxd"
    // Whether an entry of callers() is a builtin. Evaluated code has no definer either, but it has no name.
    {frame} = args
    return frame[2] != "" && frame[3] == #-1 && frame[4] == #-1
  endverb

  verb inherits (this none this) owner: WIZARD flags: "rxd"
    // As isa(), for any two values.
    {value, ancestor} = args
    if (!(typeof(value) in {OBJ, ANON}) || !valid(value)) return 0 end
    return value == ancestor || (typeof(ancestor) == OBJ && isa(value, ancestor))
  endverb

  verb subject_of (this none this) owner: WIZARD flags: "rxd"
    // Whom the first of these frames works for: the nearest one above it with other permissions, or else itself.
    {frames} = args
    for frame in (frames)
      if (this:is_builtin(frame)) raise(E_INVARG) end
      if (frame[3] != frames[1][3]) return frame[3] end
    end
    return frames[1][3]
  endverb
endobject
