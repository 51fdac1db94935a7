// objdef 1
// The text of @inspect. It shows only what its caller may read.
dialect extended;

object INSPECTOR
  name: "Inspector"
  location: CONSOLE
  owner: WIZARD
  readable: true

  property longest_value (owner: WIZARD, flags: "r") = 70;

  verb report (this none this) owner: WIZARD flags: "rxd"
    // report(object [, all]). Inherited properties appear when it defines nothing, and inherited verbs only with `all`.
    set_task_perms(caller_perms())
    {object, all = 0} = args
    own = {@this:_verbs(object, ""), @this:_properties(object, object, "")}
    lines = {@this:_summary(object), @own}
    for ancestor in (all || !own ? ancestors(object) | {})
      origin = " from " + this:_title(ancestor)
      lines = {@lines, @all ? this:_verbs(ancestor, origin) | {}, @this:_properties(object, ancestor, origin)}
    end
    return {@lines, "(done)"}
  endverb

  verb _title (this none this) owner: WIZARD flags: "rxd"
    set_task_perms(caller_perms())
    return tostr(toliteral(args[1].name), " (", toliteral(args[1]), ")")
  endverb

  verb _summary (this none this) owner: WIZARD flags: "rxd"
    set_task_perms(caller_perms())
    {object} = args
    flags = {"", ""}
    for letter in ("rwfa")
      flags[(object.(letter) !! E_PROPNF => 0) ? 1 | 2] += letter
    end
    is_numbered = typeof(object) == OBJ
    roles = ""
    for has_role, role in ({is_numbered && is_player(object), object.programmer, object.wizard})
      if (has_role) roles += (roles ? ", " | " ") + {"player", "programmer", "wizard"}[role] end
    end
    return {
      tostr(this:_title(object), flags[1] && " +" + flags[1], flags[2] && " -" + flags[2], roles),
      tostr("Parents: ", toliteral(parents(object)), ", Children: ", toliteral(is_numbered ? children(object) | {})),
      tostr("Location: ", object.location, ", Contents: ", toliteral(object.contents)),
      tostr("Owner: ", object.owner)
    }
  endverb

  verb _verbs (this none this) owner: WIZARD flags: "rxd"
    set_task_perms(caller_perms())
    {definer, origin} = args
    all_names = verbs(definer) !! E_PERM
    lines = all_names == E_PERM ? {"(unreadable)"} | {}
    for names, position in (all_names || {})
      try
        version = verb_source(definer, position)[1] == "extended" ? ";version=1.0.0" | ""
        info = "  " + toliteral(verb_info(definer, position))
        lines = {@lines, names + " application/x-moocode" + version, info, "  " + toliteral(verb_args(definer, position))}
      except (E_PERM)
        lines = {@lines, names + " (unreadable)"}
      end
    end
    return lines && {tostr("-- Verbs", origin, " --"), @lines}
  endverb

  verb _properties (this none this) owner: WIZARD flags: "rxd"
    // The object's values of the properties that `definer` defines.
    set_task_perms(caller_perms())
    {object, definer, origin} = args
    names = properties(definer) !! E_PERM
    lines = names == E_PERM ? {"(unreadable)"} | {}
    for name in (names || {})
      try
        value = toliteral(object.(name))
        if (length(value) > this.longest_value) value = value[1..this.longest_value - 3] + "..." end
        clear = is_clear_property(object, name) ? " [clear] " | " "
        lines = {@lines, name + clear + value, "  " + toliteral(property_info(object, name))}
      except (E_PERM)
        lines = {@lines, name + " (unreadable)"}
      end
    end
    return lines && {tostr("-- Properties", origin, " --"), @lines}
  endverb
endobject
