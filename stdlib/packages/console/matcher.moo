// objdef 1
// Finds the object that a player means.
dialect extended;

object MATCHER
  name: "Matcher"
  location: CONSOLE
  owner: WIZARD
  readable: true

  verb find (this none this) owner: WIZARD flags: "rxd"
    // Takes #12, $a.b, me, here, or the name of something near. Gives #-2 if that is ambiguous, and #-3 for no match.
    set_task_perms(caller_perms())
    {text} = args
    if (match(text, "^#[0-9]+$"))
      found = toobj(text)
    elseif (index(text, "$") == 1)
      found = #0
      for name in (explode(text[2..$], "."))
        found = found.(name) !! ANY => #-3
      end
    elseif (text == "me" || text == "here")
      found = text == "me" ? player | player.location
    else
      return this:among(text, {@player.contents, @valid(player.location) ? player.location.contents | {}})
    end
    return typeof(found) in {OBJ, ANON} && valid(found) ? found | #-3
  endverb

  verb among (this none this) owner: WIZARD flags: "rxd"
    // among(text, objects): by name or alias. A whole name beats the start of one.
    set_task_perms(caller_perms())
    {text, objects} = args
    whole = partial = {}
    for object in (text ? objects | {})
      aliases = object.aliases !! E_PROPNF, E_PERM => {}
      for name in ({object.name, @typeof(aliases) == LIST ? aliases | {}})
        if (name == text)
          whole = setadd(whole, object)
        elseif (typeof(name) == STR && index(name, text) == 1)
          partial = setadd(partial, object)
        end
      end
    end
    found = whole || partial
    return length(found) == 1 ? found[1] | found ? #-2 | #-3
  endverb

  verb join (this none this) owner: WIZARD flags: "rxd"
    // join(words [, separator])
    {words, separator = " "} = args
    text = ""
    for word, position in (words)
      text = tostr(text, position > 1 ? separator | "", word)
    end
    return text
  endverb
endobject
