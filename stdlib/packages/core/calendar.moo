// objdef 1
// The arithmetic under the time utilities: the Gregorian calendar, run backwards and forwards without limit.
dialect extended;

object CALENDAR
  name: "Calendar"
  location: CORE
  owner: WIZARD
  readable: true

  property months (owner: WIZARD, flags: "r") = {
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December"
  };
  property days (owner: WIZARD, flags: "r") = {
    "Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"
  };
  // The days of a common year before each month.
  property days_before (owner: WIZARD, flags: "r") = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334};

  verb _floor (this none this) owner: WIZARD flags: "rxd"
    // Division that rounds down, where `/` rounds towards zero.
    {number, divisor} = args
    quotient = number / divisor
    return quotient * divisor > number ? quotient - 1 | quotient
  endverb

  verb _day_number (this none this) owner: WIZARD flags: "rxd"
    // The days from 1 January 1970 to a date. Months and days past the end roll over.
    {year, month, day} = args
    year += (month - 1) / 12
    month = (month - 1) % 12 + 1
    // The last year whose February is over.
    last = month > 2 ? year | year - 1
    leap_days = this:_floor(last, 4) - this:_floor(last, 100) + this:_floor(last, 400)
    // There were 477 leap days before 1970.
    return (year - 1970) * 365 + leap_days - 477 + this.days_before[month] + day - 1
  endverb

  verb _days_in (this none this) owner: WIZARD flags: "rxd"
    {year, month} = args
    return this:_day_number(year, month + 1, 1) - this:_day_number(year, month, 1)
  endverb

  verb _join (this none this) owner: WIZARD flags: "rxd"
    // The time at which clocks in UTC show this.
    {year, month, day, hour, minute, second} = args
    return this:_day_number(year, month, day) * 86400 + hour * 3600 + minute * 60 + second
  endverb

  verb _split (this none this) owner: WIZARD flags: "rxd"
    // What clocks in UTC show: {year, month, day, hour, minute, second, day of week from 1, day of year}.
    {time} = args
    number = this:_floor(time, 86400)
    seconds = time - number * 86400
    // 400 years have 146097 days, which gives the year to within one.
    year = 1971 + this:_floor(number * 400, 146097)
    while ((new_year = this:_day_number(year, 1, 1)) > number)
      year -= 1
    end
    month = min((number - new_year) / 29 + 1, 12)
    while ((first = this:_day_number(year, month, 1)) > number)
      month -= 1
    end
    weekday = number + 4 - this:_floor(number + 4, 7) * 7 + 1
    return {year, month, number - first + 1, seconds / 3600, seconds / 60 % 60, seconds % 60, weekday, number - new_year + 1}
  endverb

  verb _month_named (this none this) owner: WIZARD flags: "rxd"
    for name, month in (this.months)
      if (name[1..3] == args[1]) return month end
    end
    raise(E_RANGE, "Unknown month", args[1])
  endverb

  verb _read_ctime (this none this) owner: WIZARD flags: "rxd"
    // Gives {the time if the text were in UTC, the name of its zone}.
    {weekday, month, day, clock, year, zone} = explode(args[1])
    if (!match(tostr(day, " ", clock, " ", year), "^[0-9]+ [0-9]+:[0-9]+:[0-9]+ -?[0-9]+$"))
      raise(E_INVARG, "Invalid time", args[1])
    end
    {hour, minute, second} = explode(clock, ":")
    fields = {toint(year), this:_month_named(month), toint(day), toint(hour), toint(minute), toint(second)}
    return {this:_join(@this:_checked(fields, args[1])), zone}
  endverb

  verb _checked (this none this) owner: WIZARD flags: "rxd"
    // Refuses fields that were read from text and name no real date. A leap second passes.
    {fields, text} = args
    {year, month, day, hour, minute, second} = fields
    if (month < 1 || month > 12 || day < 1 || day > this:_days_in(year, month) || hour > 23 || minute > 59 || second > 60)
      raise(E_INVARG, "Invalid time", text)
    end
    return fields
  endverb

  verb _local (this none this) owner: WIZARD flags: "rxd"
    // As _split, for the server's clocks. The time defaults to now.
    {time = time()} = args
    return this:_split(time + time_zone(time)[1])
  endverb
endobject
