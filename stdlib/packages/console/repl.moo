// objdef 1
// The REPL (docs/repl.md). Code runs with the permissions of whoever calls these verbs, and output goes to `player`.
dialect extended;

object REPL
  name: "REPL"
  location: CONSOLE
  owner: WIZARD
  readable: true

  property inspector (owner: WIZARD, flags: "r") = INSPECTOR;
  property matcher (owner: WIZARD, flags: "r") = MATCHER;
  // Each programmer's variables.
  property remembered (owner: WIZARD, flags: "") = [];
  // {task, variables}, from the end of some code until it is known whether that code raised.
  property staged (owner: WIZARD, flags: "") = {0, []};

  verb converse (this none this) owner: WIZARD flags: "rxd"
    // converse(line): evaluates it, reading more lines from the player for as long as the code is incomplete.
    set_task_perms(caller_perms())
    lines = args
    until (this:attempt(lines))
      if (length(lines) == 1) notify(player, 'Enter lines of code.  Enter a single period (".") to abort editing.') end
      line = read(player)
      if (line == ".")
        notify(player, "(aborted)")
        return
      end
      lines = {@lines, line}
    end
  endverb

  verb attempt (this none this) owner: WIZARD flags: "rxd"
    // attempt(lines): prints the value or the errors. Gives 0, having done nothing, if the code is incomplete.
    set_task_perms(caller_perms())
    parsed = parse_code(args[1])
    if (parsed["incomplete"]) return 0 end
    output = parsed["errors"]
    if (!output)
      {before, after} = this:_wrapping(parsed["variables"], this:variables())
      code = parsed["expression"] ? {"return " + parsed["code"][1]} | parsed["code"]
      try
        {compiled, value} = eval(@before, @code, @after)
        if (compiled) this:_commit(value) end
        output = compiled ? {this:describe(value)} | value
      except problem (ANY)
        this:_stage([])
        output = this:_traceback(problem, length(before))
      end
    end
    for line in (output)
      notify(player, line)
    end
    return 1
  endverb

  verb variables (this none this) owner: WIZARD flags: "rxd"
    // The caller's remembered variables, by name.
    return this.remembered[caller_perms()] !! E_RANGE => []
  endverb

  verb describe (this none this) owner: WIZARD flags: "rxd"
    set_task_perms(caller_perms())
    {value} = args
    if (typeof(value) == ERR) return tostr(toliteral(value), " ", toliteral(tostr(value))) end
    is_object = typeof(value) in {OBJ, ANON} && valid(value)
    return toliteral(value) + (is_object ? " " + toliteral(value.name !! E_PERM => "") | "")
  endverb

  verb find (this none this) owner: WIZARD flags: "rxd"
    // The object in one of the caller's variables, or else the one that the matcher finds.
    set_task_perms(caller_perms())
    held = this:variables()[args[1]] !! E_RANGE => 0
    return typeof(held) in {OBJ, ANON} ? held | this.matcher:find(args[1])
  endverb

  verb inspect (this none this) owner: WIZARD flags: "rxd"
    // The @inspect command: its argument is a name, with +all before or after it.
    set_task_perms(caller_perms())
    words = explode(args[1])
    object = this:find(this.matcher:join(setremove(words, "+all")))
    for line in (valid(object) ? this.inspector:report(object, "+all" in words) | {"I couldn't understand that."})
      notify(player, line)
    end
  endverb

  verb _wrapping (this none this) owner: WIZARD flags: "rxd"
    // The classic code that goes before and after the user's, to give it its variables and to take them back.
    // Inside eval(), `caller` is this object.
    {names, known} = args
    before = {"__repl = caller;", "__values = __repl:variables();"}
    after = {"finally", "__values = [];"}
    for name in (names)
      slot = tostr("__values[", toliteral(name), "]")
      if (maphaskey(known, name)) before = {@before, tostr(name, " = ", slot, ";")} end
      if (name[1] != "_") after = {@after, tostr("`", slot, " = ", name, " ! E_VARNF';")} end
    end
    return {{@before, "try"}, {@after, "__repl:_stage(__values);", "endtry"}}
  endverb

  verb _stage (this none this) owner: WIZARD flags: "rxd"
    this.staged = {task_id(), args[1]}
  endverb

  verb _commit (this none this) owner: WIZARD flags: "rxd"
    // Adds what this task staged, and its result, to the caller's variables.
    {task, staged} = this.staged
    if (task != task_id()) raise(E_PERM) end
    this.staged = {0, []}
    variables = this.remembered[caller_perms()] !! E_RANGE => []
    for name -> value in (staged)
      variables[name] = value
    end
    variables["_"] = args[1]
    this.remembered[caller_perms()] = variables
  endverb

  verb _traceback (this none this) owner: WIZARD flags: "rxd"
    // As the server prints one, but with the lines of the evaluated code counted from the user's first.
    {problem, skipped} = args
    frames = problem[4]
    lines = {}
    for frame, position in (frames)
      {receiver, name, perms, definer, who, line, @rest} = frame
      if (definer != #-1)
        place = tostr(definer, ":", name, tostr(receiver) == tostr(definer) ? "" | tostr(" (this == ", receiver, ")"), ", line ", line)
      elseif (name)
        place = tostr("built-in function ", name, "()")
      else
        // The user's code is under eval(), which is under attempt().
        place = tostr("#-1:Input to EVAL (this == #-1), line ", position == length(frames) - 2 ? line - skipped | line)
      end
      lines = {@lines, lines ? "... called from " + place | tostr(place, ":  ", problem[2])}
    end
    return {@lines, "(End of traceback)"}
  endverb
endobject
