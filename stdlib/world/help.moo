// objdef 1
// $help. To add a topic, add an entry to its map.
dialect extended;

object HELP
  name: "Help"
  owner: WIZARD
  readable: true

  property topics (owner: WIZARD, flags: "r") = [
    "basics" -> {
      "look [THING]              look at the room, or at something",
      "say TEXT, or \"TEXT        speak",
      "emote TEXT, or :TEXT      act",
      "page PLAYER [TEXT]        speak to someone, wherever they are",
      "examine THING             see whose it is, and what you can do with it",
      "go EXIT, or just EXIT     leave the room",
      "home                      go back to where you began",
      "get THING                 pick it up",
      "drop THING                put it down",
      "inventory                 list what you carry",
      "who                       list who is connected",
      "help [TOPIC or COMMAND]   read about it",
      "@describe THING as TEXT   describe yourself (me), or something of yours",
      "@password OLD NEW         change your password",
      "@quit                     disconnect"
    },
    "building" -> {
      "For programmers. An OBJECT is a name, me, here, #12, $thing or a variable of the REPL.",
      "@create PARENT named NAME[,ALIAS]   make an object; try $thing or $room as its parent",
      "@dig EXIT[|BACK] to NAME            make a room and exits; or to #12, for a room that exists",
      "@rename OBJECT to NAME[,ALIAS]      rename it",
      "@move OBJECT to PLACE               move it, or yourself",
      "@recycle OBJECT                     destroy it"
    },
    "programming" -> {
      "For programmers. Code is classic MOOcode or the extended dialect.",
      "@verb OBJECT:NAME [DOBJ PREP IOBJ]   add a verb; `this none none` makes it the command NAME OBJECT",
      "@program OBJECT:VERB                 type its code, then a line of \".\"",
      "@edit OBJECT:VERB, or OBJECT.NAME    change some lines of its code, or of a property's text",
      "@edit OBJECT:VERB +local             open its code in the editor of a browser or a MUD client",
      "@list OBJECT:VERB [+numbers]         show its code; +numbers shows the lines that tracebacks count",
      "@property OBJECT.NAME [VALUE]        add a property",
      "@rmverb OBJECT:VERB                  remove a verb",
      "@rmproperty OBJECT.NAME              remove a property",
      "@chmod WHAT [+|-]FLAGS               set the flags of an OBJECT, an OBJECT:VERB or an OBJECT.NAME",
      "@inspect OBJECT [+all]               show its verbs and properties",
      "@forked [PLAYER]                     list the tasks that wait: yours, or all for a wizard",
      "@kill TASK, OBJECT:VERB, or all      end a waiting task, those that wait in a verb, or all of yours",
      "help NAME()                          read about a builtin; `help builtins` lists them"
    },
    "repl" -> {
      "eval CODE, or ; CODE   evaluates an expression or statements, and prints the value.",
      "Unfinished code goes on over the next lines; a line of \".\" aborts it.",
      "Variables are remembered, and _ is the last value. Semicolons are optional.",
      "In code, me is you and here is where you are."
    },
    "testing" -> {
      "@create $mettle.test_suite_proto named NAME   make a suite",
      "@verb NAME:test_something                     any verb that begins with \"test\" is a test",
      "@test NAME [for PATTERN]                      run the tests",
      "In a test: this:assert(x), this:refute(x), this:assert():equal(a, b), this:mock(name, verbs)."
    },
    "wizards" -> {
      "@programmer NAME             let a player build and program",
      "@newpassword NAME PASSWORD   set a player's password",
      "@checkpoint                  save the world now",
      "@shutdown [MESSAGE]          save the world and stop the server"
    }
  ];

  verb lines (this none this) owner: WIZARD flags: "rxd"
    // A topic, or else the lines of any topic that begin with the word, which makes each command a topic too.
    // So is each builtin.
    {word} = args
    others = "Topics: " + $repl.matcher:join(mapkeys(this.topics), ", ") + ". Type `help TOPIC`."
    if (!word) return {@this.topics["basics"], others} end
    found = {}
    for topic -> lines in (this.topics)
      if (index(topic, word) == 1) return lines end
      for line in (lines)
        if (index(line, word) == 1 || index(line, "@" + word) == 1) found = {@found, line} end
      end
    end
    // A command and a builtin may share a name, as `eval` does.
    if (found) return {@found, @function_help(word) !! E_INVARG => {}} end
    return $repl:builtin_help(word) || {tostr("There is no help on ", toliteral(word), "."), others}
  endverb
endobject
