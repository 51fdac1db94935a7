// objdef 1
// $prog: the commands for writing code. Each acts with its player's own permissions.
dialect extended;

object PROGRAMMER
  name: "Programmer"
  parent: BUILDER
  owner: WIZARD
  readable: true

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
