// objdef 1
// $object, the ancestor of everything that players see.
dialect extended;

object ROOT
  name: "Object"
  owner: WIZARD
  fertile: true
  readable: true
  // The `a` flag: anyone may make anonymous children.
  other_flags: 256

  property aliases (owner: WIZARD, flags: "rc") = {};
  property description (owner: WIZARD, flags: "rc") = "";

  verb show (this none this) owner: WIZARD flags: "rxd"
    // What `look` prints.
    set_task_perms(caller_perms())
    player:tell(this.description || "You see nothing special.")
  endverb

  verb "tell announce" (this none this) owner: WIZARD flags: "rxd"
    // Only players listen, and only rooms pass things on.
    return 0
  endverb

  verb names_of (this none this) owner: WIZARD flags: "rxd"
    // The names of some objects, with commas between them.
    set_task_perms(caller_perms())
    names = {}
    for object in (args[1])
      names = {@names, object.name}
    end
    return $repl.matcher:join(names, ", ")
  endverb
endobject
