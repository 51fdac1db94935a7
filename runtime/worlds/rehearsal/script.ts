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
          {"title", "thing"}, {"aliases", {}}, {"weight", 1.5}, {"seen", 0}, {"notes", ["k" -> 1, 2 -> {3}]}, {"topics", {}},
          {"samples", {}}, {":tag", 0}, {"colours", {}}, {"shades", []}})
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
      add_property(parent, "secret", 0, {parent, ""});
      for i in [1..140] $colours = {@$colours, tostr("shade", i)}; endfor
      $samples = {0, 7, -3, "", "Word", #0, #-1, parent, E_PERM, 1.5, {}, {1}, {"a", #0}, $notes, true, new_waif(), create(#0, 1)};
      for name in ($colours[1..40]) $shades[name] = {name}; endfor
      for i in [1..30]
        $topics = {@$topics, {tostr(i % 2 ? "@Harbour-" | "arrival ", i), "The Wind and the tide, as they were told at length. "}};
      endfor`,
  },
  { names: 'accept enterfunc exitfunc initialize recycle', code: 'return valid(this) && caller_perms() != #-5;' },
  { names: 'label :label', code: 'return this.name;' },
  { names: 'tell', code: 'for line in (args[2..$]) this:notify(line); endfor this:notify(tostr(@args));' },
  {
    names: 'notify',
    code: 'set_task_perms(caller_perms()); return is_player(this) && notify(this, tostr(args[1]), @args[2..$]);',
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
      seen = {};
      for item in ({@numbers, #0, true, {}, @names, #0, @$topics[1]})
        item in $colours || is_member(item, numbers) || (seen = setadd(seen, item));
        seen = setadd(setremove(seen, "n1"), item);
      endfor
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
  {
    names: 'odds',
    code: `
      for x in ($samples)
        seen = {x == "word", x == x, x != {1}, x in $samples, equal(x, {1}), !x, typeof(x), tostr(x, 1), toliteral(x)};
        {a, ?b = x, @c} = {x, @seen[1..2]};
        this:rest(x, {x}, @{x}, x);
        $seen = x;
        $samples[1] = is_member(x, seen) && 0;
        ~x.name ! ANY'; ~x.(tostr("ta", "g")) ! ANY'; ~x.title ! E_PROPNF, E_TYPE, E_INVIND'; ~x:label() ! ANY';
        ~length(x) + valid(x) ! ANY'; ~x[1] ! ANY'; ~x < x || x > x || x <= x || x >= x ! ANY'; ~toint(x) ! ANY';
        if (typeof(x) == OBJ)
          ~parent(x) ! ANY'; ~verb_info(x, "absent") ! ANY'; ~verb_args(x, "label") ! ANY'; ~verb_code(x, "absent") ! ANY';
          ~properties(x) ! ANY'; ~verbs(x) ! ANY'; ~idle_seconds(x) ! ANY'; ~respond_to(x, "absent")[1] ! ANY';
          ~{x.owner, x.location, x.contents, x.wizard, x.programmer, x.(verb)} ! ANY'; ~x:(verb + "s")() ! ANY';
          for name in ({"owner", "location", "f", "programmer"}) ~x.(name) ! ANY'; endfor
          valid(x) && {isa(x, #0), ancestors(x), children(x), is_player(x), call_function("verbs", x)};
        elseif (typeof(x) == WAIF)
          x.tag = x.class;
        endif
      endfor`.replaceAll('~', '`'),
  },
  {
    names: 'shuffle',
    code: `
      for list in ({$colours, $colours[1..30], {1, 2, 3}, $samples})
        for change in [1..2]
          list = {@list[2..$], list[1]};
          $seen = list;
          $seen[2] = change;
          grown = {@$seen, @list, @{}};
          list = listappend(setremove(setadd(listdelete(listinsert(list, "x", 2), 1), {change}), "X"), 5);
          list[2..3] = list[1..2];
          {first, @rest} = $seen;
          for item in (rest[1..2]) item in grown; endfor
          this:rest(@list[1..2]) == list || list[length(list) / 2] == list[$];
        endfor
      endfor
      text = tostr(toliteral($topics), toliteral({$topics, $colours}))[1..toint(argstr)] + "\\"";
      for word in ({"[", "harbour", "Wind and", "-", "", "@arrival"})
        index(text, word) + index(text, word, 1) + rindex(text, word) + (word in $colours);
        word && strsub(strsub(text, word, "~"), word, "", 1);
      endfor
      $shades["Shade7"] = $shades["shade3"];
      suspend(0) || min(time(), 1) || max(1.5, 2.5) || toint(" 12") <= time() / 60 % 60;
      tally = $shades;
      for name in ({"shade2", "Shade2", 1, 2, @$colours[41..70]}) tally[name] = maphaskey(tally, name) ? tally[name] | 0; endfor
      text[3] = "x";
      text[2..4] = tostr(#0, 2.5, E_NONE, -1);
      player:tell(explode(text)[1], slice({{1, "b"}, {2, "a"}}, 2)[1], sort({"b", "A"}, {2, 1})[1], reverse({1})[1]);
      match(text, "^ *%([^ ]+%) *") && match(text, tostr("[^", " ", "]%|$"), 1) && rmatch("a b  ", "[^ ]%|^");`,
  },
  {
    names: 'borrow',
    code: `
      player = this;
      dobjstr = argstr;
      fork task (60) this:rest(); endfork
      queued_tasks() && kill_task(task);
      set_thread_mode(0);
      set_task_local(task_local());
      clear_property(dobj, "seen");
      dobj.name = dobj.name;
      dobj.r = random(2) - 1;
      set_task_perms(parent(dobj));
      return {~dobj.secret ! E_PERM', ~raise(E_INVARG, "No.") ! ANY', this:rest(callers()), value_bytes(args)};`.replaceAll(
      '~',
      '`',
    ),
  },
  { names: 'ask', code: 'return read(player);' },
];

export const OPENING = 'connect\nbuild';

/** Each is typed in one piece, and is short, since V8 queues only a few functions at a time. `{n}` is the round. */
export const COMMANDS: readonly string[] = [
  'look\nl barrel\nlook at "Barrel 3"',
  'look b2 in b4\nl me\nl #0 with here\ndance {n}\n"quoted  words',
  'help the harbour wind',
  '@show b5',
  'borrow b8 on top of \\"it',
  'odds',
  'shuffle 30',
  'shuffle 900',
  'shuffle 5000',
  'count 3\ncount 40',
  'count 150',
  '@copy {n}\n@copy 1{n}',
  '@copy 2{n}\n@copy {n}7',
  'write\nfor x in (args) y = x > 1 && this.name; endfor\nreturn {"Round {n}", {n} + 1}[1];\n.',
];
