// objdef 1
// $core.utility.time (docs/packages.md).
dialect extended;

object TIME
  name: "Time Utilities"
  parent: CALENDAR
  location: CORE
  owner: WIZARD
  readable: true

  // When true, parse_w3c_time takes every offset as west of UTC, for code that relies on that old mistake.
  property offsets_are_west (owner: WIZARD, flags: "r") = 0;
  // The zones that parse_ctime knows besides the server's own, in minutes east of UTC.
  property zones (owner: WIZARD, flags: "r") = [
    "UT" -> 0, "UTC" -> 0, "GMT" -> 0, "Z" -> 0,
    "NST" -> -210, "NDT" -> -150, "AST" -> -240, "ADT" -> -180, "EST" -> -300, "EDT" -> -240,
    "CST" -> -360, "CDT" -> -300, "MST" -> -420, "MDT" -> -360, "PST" -> -480, "PDT" -> -420,
    "AKST" -> -540, "AKDT" -> -480, "HST" -> -600, "HDT" -> -540,
    "WET" -> 0, "WEST" -> 60, "BST" -> 60, "CET" -> 60, "CEST" -> 120, "EET" -> 120, "EEST" -> 180, "MSK" -> 180,
    "WAT" -> 60, "CAT" -> 120, "SAST" -> 120, "EAT" -> 180,
    "PKT" -> 300, "IST" -> 330, "WIB" -> 420, "HKT" -> 480, "JST" -> 540, "KST" -> 540,
    "AWST" -> 480, "ACST" -> 570, "ACDT" -> 630, "AEST" -> 600, "AEDT" -> 660, "NZST" -> 720, "NZDT" -> 780
  ];

  verb now (this none this) owner: WIZARD flags: "rxd"
    return time()
  endverb

  verb make_time (this none this) owner: WIZARD flags: "rxd"
    // The zone is in hours west of UTC, and may be a float.
    {year, month, day, hour, minute, second, zone} = args
    if (month < 1) raise(E_RANGE) end
    west = typeof(zone) == FLOAT ? toint(floor(zone * 3600.0 + 0.5)) | zone * 3600
    return this:_join(year, month, day, hour, minute, second) + west
  endverb

  verb parse_ctime (this none this) owner: WIZARD flags: "rxd"
    {text} = args
    {shown, zone} = this:_read_ctime(text)
    // An abbreviation can mean several things, so the server's own meaning at about that time comes first.
    for nearby in ({shown - 86400, shown + 86400})
      east = time_zone(nearby)[1]
      if (time_zone(shown - east)[1..2] == {east, zone}) return shown - east end
    end
    if (maphaskey(this.zones, zone)) return shown - this.zones[zone] * 60 end
    numeric = match(zone, "^%(GMT%|UTC%|%)%([-+]%)%([0-9][0-9]?%):?%([0-9][0-9]%|%)$") || raise(E_RANGE, "Unknown zone", zone)
    east = toint(substitute("%3", numeric)) * 3600 + toint(substitute("%4", numeric)) * 60
    return substitute("%2", numeric) == "+" ? shown - east | shown + east
  endverb

  verb parse_w3c_time (this none this) owner: WIZARD flags: "rxd"
    {text} = args
    clock = 'T(\\d\\d):(\\d\\d)(?::(\\d\\d)(?:\\.\\d+)?)?(?:Z|([-+])([01]\\d|2[0-3]):([0-5]\\d))'
    pattern = '^(-?\\d{4,9})(?:-(\\d\\d)(?:-(\\d\\d)(?:' + clock + ')?)?)?$'
    found = text && pcre_match(text, pattern) || raise(E_INVARG, "Invalid time", text)
    // Year to second, then the offset's sign, hours and minutes. What is left out keeps these values.
    parts = {0, 1, 1, 0, 0, 0, "+", 0, 0}
    for group in [1..9]
      part = found[1][tostr(group)]["match"] !! E_RANGE => ""
      if (part) parts[group] = group == 7 ? part | toint(part) end
    end
    shown = this:_join(@this:_checked(parts[1..6], text))
    offset = parts[8] * 3600 + parts[9] * 60
    return parts[7] == "-" || this.offsets_are_west ? shown + offset | shown - offset
  endverb

  verb english_time (this none this) owner: WIZARD flags: "rxd"
    {time = time(), reference = 0} = args
    if (time < reference) return "" end
    // Both are read on the reference's clock, so that a change of clocks adds no hour that did not pass.
    east = time_zone(reference)[1]
    {year, month, day, hour, minute, second, @rest} = this:_split(reference + east)
    goal = this:_split(time + east)
    months = (goal[1] - year) * 12 + goal[2] - month + 1
    left = -1
    while (left < 0)
      months -= 1
      last_day = min(day, this:_days_in(year, month + months))
      left = time + east - this:_join(year, month + months, last_day, hour, minute, second)
    end
    units = {"year", "month", "day", "hour", "minute", "second"}
    phrases = {}
    for count, unit in ({months / 12, months % 12, left / 86400, left / 3600 % 24, left / 60 % 60, left % 60})
      if (count) phrases = {@phrases, tostr(count, " ", units[unit], count == 1 ? "" | "s")} end
    end
    text = ""
    for phrase, position in (phrases)
      text += (position == 1 ? "" | position == length(phrases) ? " and " | ", ") + phrase
    end
    return text || "0 seconds"
  endverb

  verb "year month day hour minute second" (this none this) owner: WIZARD flags: "rxd"
    return this:_local(@args)[verb in {"year", "month", "day", "hour", "minute", "second"}]
  endverb

  verb string_month (this none this) owner: WIZARD flags: "rxd"
    return this.months[this:month(@args)]
  endverb

  verb string_day (this none this) owner: WIZARD flags: "rxd"
    return this.days[this:_local(@args)[7]]
  endverb

  verb "is_am is_pm" (this none this) owner: WIZARD flags: "rxd"
    return verb == (this:hour(@args) < 12 ? "is_am" | "is_pm")
  endverb

  verb "is_sunday is_monday is_tuesday is_wednesday is_thursday is_friday is_saturday" (this none this) owner: WIZARD flags: "rxd"
    return verb == "is_" + this:string_day(@args)
  endverb

  verb zone (this none this) owner: WIZARD flags: "rxd"
    return time_zone(@args)[2]
  endverb

  verb is_dst (this none this) owner: WIZARD flags: "rxd"
    return time_zone(@args)[3]
  endverb

  verb format (this none this) owner: WIZARD flags: "rxd"
    {format, time = time(), gmt = 0} = args
    {east, zone} = gmt ? {0, "GMT"} | time_zone(time)[1..2]
    fields = this:_split(time + east)
    text = ""
    while (position = index(format, "$"))
      code = position < length(format) ? format[position + 1] | ""
      text += format[1..position - 1] + this:_expand(code, fields, east, zone)
      format = format[position + 2..$]
    end
    return text + format
  endverb

  verb _expand (this none this) owner: WIZARD flags: "rxd"
    // The text for one code of format(). A capital is padded or in full, and its small letter is not.
    {code, fields, east, zone} = args
    {year, month, day, hour, minute, second, weekday, yearday} = fields
    if (!code) return "" end
    is_capital = strcmp(code, "a") < 0
    if (position = index("HMSOBTCU", code))
      number = {hour, minute, second, (hour + 11) % 12 + 1, month, day, month, day}[position]
      return is_capital ? this:_pad(number, 2, position > 6 ? " " | "0") | tostr(number)
    elseif (code == "Y")
      return is_capital ? (year < 0 ? "-" | "") + this:_pad(abs(year), 4) | this:_pad(abs(year) % 100, 2)
    elseif (code == "N" || code == "D")
      name = code == "N" ? this.months[month] | this.days[weekday]
      return is_capital ? name | name[1..3]
    elseif (code == "P")
      return (is_capital ? {"AM", "PM"} | {"am", "pm"})[hour / 12 + 1]
    elseif (code == "Z")
      return is_capital ? tostr(east < 0 ? "-" | "+", this:_pad(abs(east) / 3600, 2), ":", this:_pad(abs(east) / 60 % 60, 2)) | zone
    elseif (equal(code, "w"))
      // Weeks start on Sunday, and 1 January is in the first.
      return tostr((yearday - weekday + 13) / 7)
    end
    return equal(code, "j") ? tostr(yearday) | code == "$" ? "$" | ""
  endverb

  verb _pad (this none this) owner: WIZARD flags: "rxd"
    {number, width, filler = "0"} = args
    text = tostr(number)
    while (length(text) < width)
      text = filler + text
    end
    return text
  endverb

  verb rfc1123_time (this none this) owner: WIZARD flags: "rxd"
    // HTTP needs `gmt`. The standard knows only a few zones by name; the rest are written as offsets.
    {time = time(), gmt = 0} = args
    zone = this:format("$z", time, gmt)
    offset = strsub(this:format("$Z", time, gmt), ":", "")
    if (offset == "+0000")
      zone = "GMT"
    elseif (!match(zone, "^[ECMP][SD]T$") || this.zones[zone] * 60 != time_zone(time)[1])
      zone = offset
    end
    return this:format("$d, $T $n $Y $H:$M:$S ", time, gmt) + zone
  endverb

  verb w3c_time (this none this) owner: WIZARD flags: "rxd"
    {time = time()} = args
    return this:format("$Y-$B-$TT$H:$M:$SZ", time, 1)
  endverb
endobject
