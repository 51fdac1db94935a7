// objdef 1
// $prog: the commands for writing code. Each acts with its player's own permissions.
dialect extended;

object PROGRAMMER
  name: "Programmer"
  parent: BUILDER
  owner: WIZARD
  readable: true

  property editing_guide (owner: WIZARD, flags: "r") = {
    "list [N[-M]]      show the lines",
    "N TEXT            replace line N",
    "insert N TEXT     add a line before line N",
    "append TEXT       add a line at the end",
    "delete N[-M]      remove lines",
    "s/OLD/NEW/[N]     replace text, everywhere or in line N; any other mark may stand for the /",
    "save, or .        save and leave",
    "abort             leave without saving"
  };

  verb find_verb (this none this) owner: WIZARD flags: "rxd"
    // find_verb("object:verb", usage): {object, verb} for a verb that the object defines, or the end of the command.
    set_task_perms(caller_perms())
    {text, name} = this:parts(args[1], "%([^:]+%):%([^ ]+%)", args[2])
    object = this:find(text)
    try
      verb_info(object, name)
    except problem (E_VERBNF, E_PERM)
      $refuse(problem[1] == E_PERM ? problem[2] | tostr(object.name, " does not define ", name, ". Add it with @verb."))
    end
    return {object, name}
  endverb

  verb eval (any any any) owner: WIZARD flags: "rd"
    // The server turns a line that starts with ; into this command. Other cores want ;; before statements.
    set_task_perms($actor(this))
    if (!player.programmer) $refuse("Only programmers can evaluate code.") end
    $repl:converse(index(argstr, ";") == 1 ? argstr[2..$] | argstr)
  endverb

  verb "@ins*pect" (any any any) owner: WIZARD flags: "rd"
    set_task_perms($actor(this))
    $repl:inspect(argstr)
  endverb

  verb "@prop*erty" (any any any) owner: WIZARD flags: "rd"
    set_task_perms($actor(this))
    usage = "@property OBJECT.NAME [VALUE]"
    {text, name, code} = this:parts(argstr + " ", "%(%$[^ ]+%|[^.]+%)%.%([^ .]+%) %(.*%)", usage)
    object = this:find(text)
    {compiled, value} = eval("return " + (explode(code) ? code | "0") + ";")
    if (!compiled) $refuse("That value does not compile. ", value[1]) end
    add_property(object, name, value, {player, "rc"}) !! E_INVARG => $refuse("That property's name is taken.")
    player:tell("Added ", object, ".", name, " = ", toliteral(value), ".")
  endverb

  verb "@rmprop*erty" (any any any) owner: WIZARD flags: "rd"
    set_task_perms($actor(this))
    {text, name} = this:parts(argstr, "%(.+%)%.%([^ .]+%)", "@rmproperty OBJECT.NAME")
    delete_property(this:find(text), name)
    player:tell("Property removed.")
  endverb

  verb "@verb" (any any any) owner: WIZARD flags: "rd"
    set_task_perms($actor(this))
    usage = "@verb OBJECT:NAME [this|any|none PREPOSITION this|any|none]"
    // An object's name may have several words.
    position = 1
    while (position < length(args) && !index(args[position], ":"))
      position += 1
    end
    {text, names} = this:parts($repl.matcher:join(args[1..min(position, $)]), "%([^:]+%):%(.+%)", usage)
    words = args[position + 1..$] || {"this", "none", "this"}
    words = length(words) < 3 ? {@words, "none", "none"}[1..3] | {words[1], $repl.matcher:join(words[2..$ - 1]), words[$]}
    object = this:find(text)
    if (names in verbs(object)) $refuse(object.name, " already defines ", names, ".") end
    add_verb(object, {player, "rxd", names}, words) !! E_INVARG => $refuse("Usage: ", usage)
    player:tell("Added ", object, ":", names, " (", $repl.matcher:join(words), ").")
  endverb

  verb "@rmverb" (any any any) owner: WIZARD flags: "rd"
    set_task_perms($actor(this))
    delete_verb(@this:find_verb(argstr, "@rmverb OBJECT:VERB"))
    player:tell("Verb removed.")
  endverb

  verb "@prog*ram" (any any any) owner: WIZARD flags: "rd"
    set_task_perms($actor(this))
    try
      {object, name} = this:find_verb(argstr, "@program OBJECT:VERB")
      problem = ""
      player:tell("Programming ", object, ":", name, '. End with a line of ".", or type @abort.')
    except refusal ("-*-refused-*-")
      // Pasted code follows whatever we say, and must not be taken for commands.
      player:tell(problem = refusal[2], ' Ignoring your lines up to one of ".".')
    end
    lines = {}
    while ((line = read(player)) != ".")
      if (line == "@abort") $refuse("Verb not programmed.") end
      lines = {@lines, line}
    end
    errors = problem ? {} | set_verb_source(object, name, lines)
    for message in (errors)
      player:tell(message)
    end
    player:tell(problem || errors ? "Verb not programmed." | "Verb programmed.")
  endverb

  verb find_property (this none this) owner: WIZARD flags: "rxd"
    // find_property("object.name", usage): {object, name} for a property that it has, or the end of the command.
    set_task_perms(caller_perms())
    {text, name} = this:parts(args[1], "%(.+%)%.%([^ .]+%)", args[2])
    object = this:find(text)
    try
      property_info(object, name)
    except problem (E_PROPNF, E_PERM)
      $refuse(problem[1] == E_PERM ? problem[2] | tostr(object.name, " has no property ", name, ". Add it with @property."))
    end
    return {object, name}
  endverb

  verb "@edit" (any any any) owner: WIZARD flags: "rd"
    set_task_perms($actor(this))
    usage = "@edit OBJECT:VERB [+local], or @edit OBJECT.NAME"
    if ("+local" in args) return this:edit_locally($repl.matcher:join(setremove(args, "+local")), usage) end
    is_verb = index(argstr, ":")
    {object, name} = is_verb ? this:find_verb(argstr, usage) | this:find_property(argstr, usage)
    original = is_verb ? verb_source(object, name)[2] | object.(name)
    lines = typeof(original) == STR ? (original ? {original} | {}) | original
    for line in (typeof(lines) == LIST ? lines | {0})
      if (typeof(line) != STR) $refuse("Only a string or a list of strings can be edited.") end
    end
    player:tell("Editing ", object, is_verb ? ":" | ".", name, ". Type save, abort, or help.")
    this:list_lines(lines, 1, length(lines))
    until ((command = read(player)) in {"abort", "@abort", "quit"})
      if (!(command in {"save", "."}))
        lines = this:edit_lines(lines, command)
        continue
      end
      current = (is_verb ? verb_source(object, name)[2] | object.(name)) !! ANY => original
      if (!equal(current, original))
        original = current
        errors = {"Someone has changed it meanwhile. Save again to replace their text."}
      else
        errors = this:save_lines(object, name, lines, is_verb)
      end
      if (!errors) return player:tell(is_verb ? "Verb programmed." | "Property set.") end
      for message in ({@errors, "Not saved; you are still editing."})
        player:tell(message)
      end
    end
    player:tell("Nothing was saved.")
  endverb

  verb edit_locally (this none this) owner: WIZARD flags: "rxd"
    // Hands a verb to the client's own editor, in the form that the browser client and most MUD clients know.
    set_task_perms(caller_perms())
    {object, name} = this:find_verb(@args)
    lines = verb_source(object, name)[2]
    notify(player, tostr("#$# edit name: ", object.name, ":", name, " upload: @program ", object, ":", name))
    for line in (lines)
      // A client would take a dot at the start of a line for a quoting one.
      notify(player, index(line, ".") == 1 ? " " + line | line)
    end
    notify(player, ".")
  endverb

  verb save_lines (this none this) owner: WIZARD flags: "rxd"
    // Gives the reasons why the lines could not be saved.
    set_task_perms(caller_perms())
    {object, name, lines, is_verb} = args
    try
      if (is_verb) return set_verb_source(object, name, lines) end
      object.(name) = typeof(object.(name)) == STR ? $repl.matcher:join(lines) | lines
    except problem (ANY)
      return {problem[2]}
    end
    return {}
  endverb

  verb list_lines (this none this) owner: WIZARD flags: "rxd"
    set_task_perms(caller_perms())
    {lines, first, last} = args
    for number in [first..last]
      player:tell(number < 10 ? " " | "", number, "  ", lines[number])
    end
  endverb

  verb edit_lines (this none this) owner: WIZARD flags: "rxd"
    // edit_lines(lines, command): the lines after one command of @edit.
    set_task_perms(caller_perms())
    {lines, command} = args
    if (match(command, "^s[^a-z0-9 ]")) return this:replace_in_lines(lines, explode(command + " ", command[2], 1)) end
    if (found = match(command, "^%(append%|a%) %(.*%)$"))
      command = tostr("insert ", length(lines) + 1, " ", substitute("%2", found))
    end
    pattern = "%([a-z]*%) *%([0-9]*%)-?%([0-9]*%) ?%(.*%)"
    {word, first, last, text} = this:parts(command, pattern, "")
    if (word in {"list", "l"} && !first)
      this:list_lines(lines, 1, length(lines))
      return lines
    end
    inserts = word in {"insert", "i"}
    {top, bottom} = {toint(first), toint(last || first)}
    if (!first || !(inserts || word in {"", "list", "l", "delete", "del", "d"}))
      for line in (this.editing_guide)
        player:tell(line)
      end
    elseif (top < 1 || bottom < top || bottom > length(lines) + (inserts ? 1 | 0))
      player:tell("There is no such line; there ", length(lines) == 1 ? "is " | "are ", length(lines), ".")
    elseif (word in {"list", "l"} || (!word && !text))
      this:list_lines(lines, top, bottom)
    elseif (word in {"delete", "del", "d"})
      lines[top..bottom] = {}
      player:tell("Deleted ", bottom - top + 1, bottom == top ? " line." | " lines.")
    else
      lines[top..inserts ? top - 1 | bottom] = {text}
      this:list_lines(lines, top, top)
    end
    return lines
  endverb

  verb replace_in_lines (this none this) owner: WIZARD flags: "rxd"
    // replace_in_lines(lines, {"s", old, new, line}): prints the lines that change.
    set_task_perms(caller_perms())
    {lines, parts} = args
    if (length(parts) != 4 || !parts[2] || !match(parts[4], "^[0-9]* *$"))
      player:tell("Usage: s/OLD/NEW/[N]")
      return lines
    end
    {word, old, new, only} = parts
    is_found = 0
    for line, number in (lines)
      if (!index(line, old, 1) || (toint(only) && toint(only) != number)) continue end
      is_found = 1
      lines[number] = strsub(line, old, new, 1)
      this:list_lines(lines, number, number)
    end
    if (!is_found) player:tell("That text was not found.") end
    return lines
  endverb

  verb "@chmod" (any any any) owner: WIZARD flags: "rd"
    set_task_perms($actor(this))
    usage = "@chmod OBJECT[:VERB|.NAME] [+|-]FLAGS"
    if (length(args) < 2) $refuse("Usage: ", usage) end
    {text, change} = {$repl.matcher:join(args[1..$ - 1]), args[$]}
    if (index(text, ":"))
      {object, name} = this:find_verb(text, usage)
      info = verb_info(object, name)
      flags = info[2] = this:changed_flags(info[2], change, "rwxd")
      set_verb_info(object, name, info)
    elseif (index(text, "."))
      {object, name} = this:find_property(text, usage)
      info = property_info(object, name)
      flags = info[2] = this:changed_flags(info[2], change, "rwc")
      set_property_info(object, name, info)
    else
      object = this:find(text)
      flags = tostr(object.r ? "r" | "", object.w ? "w" | "", object.f ? "f" | "", (object.a !! E_PROPNF => 0) ? "a" | "")
      flags = this:changed_flags(flags, change, "rwfa")
      for letter in ("rwfa")
        object.(letter) = index(flags, letter) > 0
      end
    end
    player:tell("The flags are now ", toliteral(flags), ".")
  endverb

  verb changed_flags (this none this) owner: WIZARD flags: "rxd"
    // changed_flags(flags, change, letters): a change such as "+x-d" adds and removes, and one such as "rx" replaces.
    {flags, change, letters} = args
    if (!match(change, "^[-+!" + letters + "]*$")) $refuse("The flags that it can have are ", toliteral(letters), ".") end
    if (!match(change, "^[-+!]")) flags = "" end
    adds = 1
    for mark in (change)
      if (index("+-!", mark)) adds = mark == "+" else flags = strsub(flags, mark, "") + (adds ? mark | "") end
    end
    ordered = ""
    for letter in (letters)
      if (index(flags, letter)) ordered += letter end
    end
    return ordered
  endverb

  verb "@forked @tasks" (any none none) owner: WIZARD flags: "rd"
    set_task_perms($actor(this))
    who = dobjstr == "me" ? player | $login:player_named(dobjstr)
    if (dobjstr && !valid(who)) $refuse("There is no player named ", toliteral(dobjstr), ".") end
    if (dobjstr && who != player && !player.wizard) $refuse("Only wizards can see the tasks of others.") end
    count = 0
    for task in (queued_tasks())
      {id, start, unused, unused, owner, definer, name, line, @rest} = task
      if (dobjstr && owner != who) continue end
      count += 1
      place = valid(definer) ? tostr(definer, ":", name, ", line ", line) | "evaluated code"
      due = start < 0 ? "waits" | tostr("runs in ", max(0, start - time()), " s")
      player:tell(id, "  ", place, ", of ", valid(owner) ? owner.name | owner, ", ", due)
    end
    player:tell(count || "No", count == 1 ? " task is" | " tasks are", " waiting.")
  endverb

  verb "@kill" (any any any) owner: WIZARD flags: "rd"
    set_task_perms($actor(this))
    usage = "@kill TASK, @kill OBJECT:VERB, or @kill all"
    is_number = match(argstr, "^[0-9]+$")
    {object, name} = is_number || argstr == "all" ? {$nothing, ""} | this:find_verb(argstr, usage)
    ids = is_number ? {toint(argstr)} | {}
    for task in (is_number ? {} | queued_tasks())
      is_in_verb = name && task[6] == object && (task[7] == name || task[7] == verb_info(object, name)[3])
      if (is_in_verb || (!name && task[5] == player)) ids = {@ids, task[1]} end
    end
    for id in (ids)
      kill_task(id) !! E_INVARG => $refuse("There is no task ", id, ".")
    end
    player:tell("Killed ", length(ids), length(ids) == 1 ? " task." | " tasks.")
  endverb

  verb "@list" (any any any) owner: WIZARD flags: "rd"
    // Tracebacks count the lines of the classic listing, which +numbers shows.
    set_task_perms($actor(this))
    {object, name} = this:find_verb($repl.matcher:join(setremove(args, "+numbers")), "@list OBJECT:VERB [+numbers]")
    is_numbered = "+numbers" in args
    player:tell(object, ":", verb_info(object, name)[3], " (", $repl.matcher:join(verb_args(object, name)), ")")
    for line, number in (is_numbered ? verb_code(object, name) | verb_source(object, name)[2])
      player:tell(is_numbered ? tostr(number < 10 ? " " | "", number, "  ") | "", line)
    end
  endverb

  verb "@test" (any any any) owner: WIZARD flags: "rd"
    set_task_perms($actor(this))
    if (!dobjstr || (prepstr && !(prepstr in {"for", "with"}))) $refuse("Usage: @test SUITE [for PATTERN]") end
    suite = this:find(dobjstr)
    if (!isa(suite, $mettle.test_suite_proto)) $refuse(suite.name, " is not a child of $mettle.test_suite_proto.") end
    if (suite.owner != player && !player.wizard) $refuse("That suite is not yours.") end
    suite:run_tests(iobjstr)
  endverb

  // The rest are for wizards: what they call refuses anyone else.

  verb "@programmer" (any none none) owner: WIZARD flags: "rd"
    set_task_perms($actor(this))
    who = $login:player_named(dobjstr)
    if (!valid(who)) $refuse("There is no player named ", toliteral(dobjstr), ".") end
    who.programmer = 1
    if (!isa(who, $prog)) chparent(who, $prog) end
    who:tell("You are now a programmer. See `help programming`.")
    player:tell(who.name, " is now a programmer.")
  endverb

  verb "@newpassword" (any any any) owner: WIZARD flags: "rd"
    set_task_perms($actor(this))
    if (length(args) != 2) $refuse("Usage: @newpassword NAME PASSWORD") end
    who = $login:player_named(args[1])
    if (!valid(who)) $refuse("There is no player named ", toliteral(args[1]), ".") end
    $login:set_password(who, args[2]) !! E_PERM => $refuse("Permission denied")
    player:tell(who.name, " has a new password.")
  endverb

  verb "@checkpoint" (none none none) owner: WIZARD flags: "rd"
    set_task_perms($actor(this))
    dump_database()
    player:tell("Checkpoint requested.")
  endverb

  verb "@shutdown" (any any any) owner: WIZARD flags: "rd"
    set_task_perms($actor(this))
    shutdown(@argstr ? {argstr} | {})
  endverb
endobject
