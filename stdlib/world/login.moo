// objdef 1
// $login: what a connection can do before it is a player. Until then, `player` is a negative number.
dialect extended;

object LOGIN
  name: "Login"
  owner: WIZARD
  readable: true

  property welcome (owner: WIZARD, flags: "r") = {
    "Welcome to Stampede.",
    "  connect NAME PASSWORD   to come back",
    "  create NAME PASSWORD    to make a new player",
    "  who, quit"
  };
  property allows_creation (owner: WIZARD, flags: "r") = 1;
  property shortest_password (owner: WIZARD, flags: "r") = 8;
  // A connection is closed once it has given this many wrong passwords.
  property most_failures (owner: WIZARD, flags: "r") = 5;
  // Connections to their counts of wrong passwords.
  property failures (owner: WIZARD, flags: "") = [];

  verb handle (this none this) owner: WIZARD flags: "rxd"
    // Gives the player to log in as, if any.
    $restrict_to_caller(#0, "do_login_command")
    {command = "", @words} = args
    try
      if (length(words) == 2 && length(command) > 1 && index("connect", command) == 1)
        return this:_connect(@words)
      elseif (length(words) == 2 && length(command) > 1 && index("create", command) == 1)
        return this:_create(@words)
      elseif (command in {"who", "@who"})
        notify(player, "Connected: " + ($object:names_of(connected_players()) || "nobody") + ".")
      elseif (command in {"quit", "@quit"})
        boot_player(player)
      else
        for line in (this.welcome)
          notify(player, line)
        end
      end
    except refusal ("-*-refused-*-")
      notify(player, refusal[2])
    end
  endverb

  verb player_named (this none this) owner: WIZARD flags: "rxd"
    for candidate in (players())
      if (candidate.name == args[1]) return candidate end
    end
    return $failed_match
  endverb

  verb set_password (this none this) owner: WIZARD flags: "rxd"
    $permit("wizard")
    {who, password} = args
    who.password = this:_hash(password)
  endverb

  verb secure_wizard (this none this) owner: WIZARD flags: "rxd"
    $permit("wizard")
    this.failures = []
    wizard = $wizard_player
    if (!valid(wizard) || wizard.password) return end
    // 32 letters and digits that are hard to mistake for each other, so that each is as likely as the next.
    alphabet = "abcdefghijkmnpqrstuvwxyz23456789"
    password = ""
    for byte in (decode_binary(random_bytes(16), 1))
      password += alphabet[byte % 32 + 1]
    end
    this:set_password(wizard, password)
    server_log("This is a new world. Log in as its wizard with the line below, which is shown only once.")
    server_log(tostr("    connect ", wizard.name, " ", password))
  endverb

  verb log_directions (this none this) owner: WIZARD flags: "rxd"
    $permit("wizard")
    for listener in (listeners())
      // With --legacy, a listener is a list.
      if (typeof(listener) == LIST) listener = ["port" -> listener[2]] end
      if (!(listener["ipv6"] !! E_RANGE => 0) && !(listener["TLS"] !! E_RANGE => 0))
        host = listener["interface"] !! E_RANGE => ""
        server_log(tostr("To play, point a MUD client here, or type: telnet ", host in {"", "0.0.0.0"} ? "localhost" | host, " ", listener["port"]))
        return
      end
    end
  endverb

  verb _hash (this none this) owner: WIZARD flags: "rxd"
    $private()
    {password} = args
    if (length(password) < this.shortest_password) $refuse("A password needs at least ", this.shortest_password, " characters.") end
    // Two passes over 19 MiB.
    return argon2(password, encode_base64(random_bytes(18)), 2, 19456)
  endverb

  verb _connect (this none this) owner: WIZARD flags: "rxd"
    $private()
    {name, password} = args
    who = this:player_named(name)
    // With another parent, a programmer could make up a hash that takes hours to check.
    if (valid(who) && isa(who, $player) && argon2_verify(who.password, password)) return who end
    // Counts are kept only for connections that are still open.
    failures = []
    for connection in (connected_players(1))
      if (maphaskey(this.failures, connection)) failures[connection] = this.failures[connection] end
    end
    failures[player] = (failures[player] !! E_RANGE => 0) + 1
    this.failures = failures
    notify(player, "That name and password do not match any player.")
    if (failures[player] >= this.most_failures) boot_player(player) end
  endverb

  verb _create (this none this) owner: WIZARD flags: "rxd"
    $private()
    {name, password} = args
    if (!this.allows_creation) $refuse("New players cannot be made here.") end
    if (length(name) > 30 || !pcre_match(name, "^[[:alpha:]][-\\w]+$") || name in {"me", "here"})
      $refuse("A name is 2 to 30 letters, digits, hyphens and underscores, and starts with a letter.")
    end
    // Many Greek and Cyrillic letters look just like Latin ones.
    if (pcre_match(name, "\\p{Latin}") && pcre_match(name, "[\\p{Greek}\\p{Cyrillic}]"))
      $refuse("A name cannot mix Latin letters with Greek or Cyrillic ones.")
    end
    // The name is checked after the slow step, so that nobody can take it meanwhile.
    hash = this:_hash(password)
    if (valid(this:player_named(name))) $refuse("That name is taken.") end
    who = create($player, #-1)
    who.name = name
    who.password = hash
    set_player_flag(who, 1)
    return who
  endverb
endobject
