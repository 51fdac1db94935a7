// objdef 1
// The REPL (docs/stdlib.md). Code runs with the permissions of whoever calls these verbs, and output goes to `player`.
dialect extended;

object REPL
  name: "REPL"
  location: CONSOLE
  owner: WIZARD
  readable: true

  property inspector (owner: WIZARD, flags: "r") = INSPECTOR;
  property matcher (owner: WIZARD, flags: "r") = MATCHER;
  property guide (owner: WIZARD, flags: "r") = {
    "Type an expression or statements to see the value. Semicolons are optional.",
    "Unfinished code goes on over the next lines; a line of \".\" aborts it.",
    "Variables are remembered. _ is the last value, me is you, and here is where you are.",
    "help NAME          read about a builtin; `help builtins` lists them",
    "@inspect OBJECT    show its verbs and properties",
    "exit               leave, in the terminal"
  };
  // Each programmer's variables.
  property remembered (owner: WIZARD, flags: "") = [];
  // {task, variables}, from the end of some code until it is known whether that code raised.
  property staged (owner: WIZARD, flags: "") = {0, []};

  verb converse (this none this) owner: WIZARD flags: "rxd"
    // converse(line): evaluates it, reading more lines from the player for as long as the code is incomplete.
    set_task_perms(caller_perms())
    lines = args
    word = this:obey(args[1])
    if (word == "exit") notify(player, "There is nothing to leave: each line of code stands alone. @quit disconnects.") end
    if (word) return end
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

  verb obey (this none this) owner: WIZARD flags: "rxd"
    // obey(line): gives "help", having printed it, "exit", or "" for code. A variable hides the word of its name.
    set_task_perms(caller_perms())
    words = explode(strsub(strsub(strsub(args[1], "(", " "), ")", " "), '"', " "))
    if (!words || length(words) > 2 || maphaskey(this:variables(), words[1])) return "" end
    if (length(words) == 1 && words[1] in {"exit", "quit", ".exit"}) return "exit" end
    if (!(words[1] in {"help", ".help", "?"}) || !match(words[$], "^[a-z0-9_.?]+$")) return "" end
    lines = length(words) == 1 ? this.guide | this:builtin_help(words[2])
    for line in (lines || {tostr("There is no builtin named ", toliteral(words[2]), ".")})
      notify(player, line)
    end
    return "help"
  endverb

  verb builtin_help (this none this) owner: WIZARD flags: "rxd"
    // The lines about a builtin. For "builtins" they name all, and for part of a name those that have it.
    word = strsub(args[1], "()", "")
    if (lines = function_help(word) !! E_INVARG => {}) return lines end
    names = {}
    for info in (word ? function_info() | {})
      if (word in {"builtins", "functions"} || index(info[1], word)) names = {@names, info[1]} end
    end
    if (!names) return {} end
    lines = {"Builtins:"}
    for name in (sort(names))
      if (length(lines[$]) + length(name) > 77) lines = {@lines, " "} end
      lines[$] = lines[$] + " " + name
    end
    return lines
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
      keeping = tostr("`", slot, " = ", name, " ! E_VARNF';")
      if (maphaskey(known, name))
        before = {@before, tostr(name, " = ", slot, ";")}
      elseif (name in {"me", "here"})
        // These follow the player, until the code gives them another value.
        before = {@before, tostr(name, " = __", name, " = ", name == "me" ? "player;" | "player.location;")}
        keeping = tostr(name, " == __", name, " || ", keeping)
      end
      if (name[1] != "_") after = {@after, keeping} end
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
