/** What is rehearsed: the operators and builtins that cores use most, on each kind of value that they meet. */

interface StageVerb {
  readonly names: string;
  readonly code: string;
  /** The rest are on `#0`, which every object inherits from. */
  readonly host?: 'wizard';
  /** Without the `d` flag. */
  readonly isQuiet?: true;
}

export const LAST_WORDS = 'The curtain falls.';

const SCAN = `
  {text, ?width = 12, @more} = args;
  found = {};
  while (text && (at = index(text + " ", " ")))
    word = text[1..at - 1];
    text = text[at + 1..$];
    if (!word || word in {"a", "THE", 3, this} || word[1] == "*" || word[$] == ".")
      continue;
    elseif (index(word, "ar") == 1 || rindex(word, "R") > 2 || index(word, "Wind", 1) || word < "b" || word >= "W")
      found = setadd(found, word);
    elseif (length(word) * 2 - abs(-width) / 3 <= min(width, 9) % max(5, 2, 1))
      found = {@found, @more, word};
    endif
  endwhile
  return found;`;

const PROBE = `
  {object, name} = args;
  value = object.(name);
  known = {object.title, object.location, player.owner.wizard, object.contents, object.programmer, object.r};
  kind = typeof(value);
  if (kind == LIST && value && value[1] != {1} && !(value[$] in known))
    return {length(value), value[1], value[2..$], @value};
  endif
  return kind == STR || kind == ERR || kind == FLOAT || !value ? tostr(value, kind) | toliteral(value);`;

export const VERBS: readonly StageVerb[] = [
  { names: 'do_login_command', code: 'return args && #1;' },
  { names: 'do_command', code: 'return $busy && args[1] == "";', isQuiet: true },
  { names: 'bow', code: `notify(player, "${LAST_WORDS}");` },
  {
    names: 'build',
    code: String.raw`
      for entry in ({{"busy", 0}, {"system", #0}, {"server_options", #0}, {"fg_ticks", 900000}, {"bg_ticks", 900000},
          {"title", "thing"}, {"aliases", {}}, {"weight", 1.5}, {"seen", 0}, {"notes", ["k" -> 1, 2 -> {3}]}, {"topics", {}}})
        add_property(#0, entry[1], entry[2], {player, "rc"});
      endfor
      move(player, room = create(#0));
      parent = #0;
      for i in [1..8]
        parent = create(i % 3 ? parent | #0);
        parent.name = tostr("Barrel ", i);
        parent.aliases = {"barrel", tostr("b", i)};
        add_property(parent, tostr("lid", i), {i, "x", parent}, {player, "r"});
        add_verb(parent, {player, "rx", "lab*el"}, {"this", "none", "this"});
        set_verb_code(parent, "label", {"return pass(@args) + \".\";"});
        move(parent, room);
      endfor
      for i in [1..30]
        $topics = {@$topics, {tostr(i % 2 ? "@Harbour-" | "arrival ", i), "The Wind and the tide, as they were told at length. "}};
      endfor`,
  },
  { names: 'accept enterfunc exitfunc initialize recycle', code: 'return valid(this) && caller_perms() != #-5;' },
  { names: 'label', code: 'return this.name;' },
  { names: 'tell', code: 'for line in (args[2..$]) this:notify(line); endfor this:notify(tostr(@args));' },
  {
    names: 'notify',
    code: 'set_task_perms(caller_perms()); return is_player(this) && notify(this, @args);',
    isQuiet: true,
  },
  {
    names: 'notify',
    host: 'wizard',
    isQuiet: true,
    code: `
      line = strsub(strsub(args[1], "[Bold]", ""), "  ", " ", 1);
      if (this.colour || caller != this && index(line, "[") || !(this in connected_players()))
        line = "?";
      endif
      return pass(line, @listdelete(args, 1));`,
  },
  {
    names: 'rest',
    code: 'ticks_left() < 4000 || seconds_left() < 2 ? suspend(0) | task_id(); return args && args[1];',
  },
  { names: 'scan', code: SCAN },
  { names: 'scan_quietly', code: SCAN, isQuiet: true },
  { names: 'probe', code: PROBE },
  { names: 'probe_quietly', code: PROBE, isQuiet: true },
  {
    names: 'pad',
    code: 'return (tostr(args[1]) + "                        ")[1..args[2]] + (length(args) > 2 ? args[3] | "");',
  },
  { names: 'pad_left', code: 'return $system:(verb[1..3])(@args);', isQuiet: true },
  {
    names: 'l*ook',
    code: `
      for thing, position in (setremove(player.location.contents, player))
        thing:tell(position, ": ", thing);
        player:tell(thing:label(), " ", $system:pad(thing, 5), dobj, argstr, iobjstr, prepstr);
        thing.seen = thing.seen + 1;
        thing.aliases[2] = tostr("b", position);
      endfor`,
  },
  {
    names: 'help',
    code: `
      for topic in ($topics)
        {name, text} = topic;
        this:rest(0);
        words = {@this:scan(text + name), @this:scan_quietly(argstr, 3, 1, 2)};
        if (hit = match(name, "^@?%([a-z]+%)[- ]") || rmatch(text, "tide%|wind"))
          words = listappend(listinsert(words, substitute("%1!", hit)), hit[3][1][2]);
        endif
        match(text, "%[[^]]*%]") || match(text, "told%( at%)") || strcmp(name, text) || equal(name, text);
        words[1] = words[length(words) / 2 + 1];
        words[1..1] = {toint(name[$]), toobj("#1"), is_member(name, words)};
        player:tell($system:pad_left(name, 20, "|"), this:pad(words[4], 8), index(text, argstr) + index(name, "@" + argstr));
      endfor`,
  },
  {
    names: '@sh*ow',
    code: `
      for object in ({dobj, player, #0, @children(#0)})
        for name in ({@properties(valid(parent(object)) ? parent(object) | object), "name", "absent"})
          info = ~property_info(object, name) ! ANY => {#-1, ""}';
          ~is_clear_property(object, name) ! E_PROPNF';
          ~object.(name) ! E_PROPNF' == info || ~object:(name)() ! E_VERBNF' || ~info[3] ! E_RANGE';
          this:probe_quietly(object, name);
          name == "absent" || player:tell(this:probe(object, name), info[1] == player);
        endfor
        for i in [1..min(length(verbs(object)), 6)]
          player:tell(verb_info(object, i)[3], verb_args(object, i)[2], respond_to(object, "label") && 1);
          for line in (verb_code(object, i)) index(line, "Pass") && match(line, "pass(@%w+") && this:rest(); endfor
        endfor
      endfor
      for value, key in ($notes) $notes[key] = maphaskey($notes, key) ? value | mapkeys($notes); endfor
      try
        verb_info(dobj, "absent");
      except error (E_VERBNF, E_PERM)
        player:tell(error[2], callers(1), idle_seconds(player), ctime(time()), max_object(), $weight * 2.0);
      endtry
      try return; finally this.seen = 0; endtry`.replaceAll('~', '`'),
  },
  {
    names: 'write',
    code: `
      lines = {};
      while ((line = this:ask()) != ".") lines = {@lines, line}; endwhile
      move(thing = create(#0), player);
      add_verb(thing, {player, "rxd", "run"}, {"any", "with/using", "any"});
      set_verb_code(thing, "run", lines);
      player:tell(thing:run(1, 2, 3, 4, 5), verb_code(thing, "run", 0, 1)[1], eval(lines[$])[2]);
      recycle(thing);
      fork (0) this:rest(); endfork`,
  },
  {
    names: 'count',
    code: `
      numbers = names = {};
      for i in [1..toint(argstr)] numbers = {@numbers, i * 7 % 50}; names = {@names, tostr("n", i)}; endfor
      for list in ({numbers, names, {@numbers, @names}, {1, 2}, {{1}, {#0, 2.5}}, sort(numbers), properties(#0)})
        for item in (list[1..min(length(list), 6)])
          copy = setremove(setadd({@list, @list[2..$]}, 99), item);
          copy[$] = item in copy;
          $notes["k"] = listset(copy, typeof(item) in {INT, WAIF, ERR}, 1);
          {first, @rest} = copy;
          ~item + item > first && item / 2 < item - 1 ! E_TYPE';
          ~item.title ! ANY';
          ~item[1] ! ANY';
        endfor
      endfor`.replaceAll('~', '`'),
  },
  {
    names: '@copy',
    code: `
      add_verb(copy = create(#0), {player, "rd", "copy"}, {"this", "none", "this"});
      set_verb_code(copy, 1, verb_code(#0, toint(argstr) % length(verbs(#0)) + 1));
      player:tell(length(verb_code(copy, 1, 1, 0)), copy.("nam" + "e"), copy.f, copy.w);
      recycle(copy);`,
  },
  { names: 'ask', code: 'return read(player);' },
];

export const OPENING: readonly string[] = ['connect', 'build'];

/** Each is typed in one piece. `{n}` is the number of the round. */
export const COMMANDS: readonly (readonly string[])[] = [
  ['look', 'l barrel', 'look at "Barrel 3"', 'look b2 in b4', 'l me', 'l #0 with here', 'dance {n}'],
  ['help the harbour wind'],
  ['@show b5'],
  ['count 3', 'count 40', 'count 150', '@copy {n}', '@copy 1{n}', '@copy 2{n}', '@copy {n}7'],
  ['write', 'for x in (args) y{n} = x > 1 && this.name; endfor', 'return {"Round {n}", {n} + 1}[1];', '.'],
];
