// objdef 1
dialect extended;

// What holds in any zone.
object TIME_SUITE
  name: "Time"
  parent: TEST_SUITE_PROTO
  owner: WIZARD

  verb test_make_time (this none this) owner: WIZARD flags: "rxd"
    import $core.utility.time use make_time
    this:assert():equal(make_time(1970, 01, 01, 00, 00, 00, 0), 0)
    this:assert():equal(make_time(2012, 11, 10, 09, 08, 07, 6), 1352560087)
    this:assert():equal(make_time(2008, 9, 15, 15, 53, 1, -5.5), 1221474181)
    this:assert():equal(make_time(2001, 2, 30, 0, 0, 0, 0), make_time(2001, 3, 2, 0, 0, 0, 0))
    this:assert():equal(make_time(2000, 13, 32, 25, 0, 0, 0), make_time(2001, 2, 2, 1, 0, 0, 0))
    this:assert():equal({make_time(1900, 3, 1, 0, 0, 0, 0), make_time(2100, 3, 1, 0, 0, 0, 0)}, {-2203891200, 4107542400})
    this:assert():equal({make_time(2000, 0, 1, 0, 0, 0, 0) !! ANY, make_time(2000, 1, 1) !! ANY}, {E_RANGE, E_ARGS})
  endverb

  verb test_parse_ctime (this none this) owner: WIZARD flags: "rxd"
    import $core.utility.time use parse_ctime
    this:assert():equal(parse_ctime("Sun Nov 11 06:18:32 1990 EST"), 658322312)
    this:assert():equal(parse_ctime("Thu Jan  1 05:45:00 1970 +0545"), 0)
    this:assert():equal(parse_ctime("Wed Dec 31 21:00:00 1969 -03"), 0)
    this:assert():equal(parse_ctime("Sun Nov 11 06:18:32 1990") !! ANY, E_ARGS)
    this:assert():equal(parse_ctime("Sun Nov 11 06:18:32 1990 XYZ") !! ANY, E_RANGE)
    this:assert():equal(parse_ctime("Sun Foo 11 06:18:32 1990 EST") !! ANY, E_RANGE)
    this:assert():equal(parse_ctime("Sun Nov 31 06:18:32 1990 EST") !! ANY, E_INVARG)
  endverb

  verb test_parse_w3c_time (this none this) owner: WIZARD flags: "rxd"
    import $core.utility.time use parse_w3c_time
    for text -> expected in ([
      "2008-09-15T15:53:01+05:30" -> 1221474181, "2008-09-15T15:53:01-05:30" -> 1221513781,
      "2008" -> 1199145600, "2008-09" -> 1220227200, "2008-09-15" -> 1221436800,
      "2008-09-15T15:53Z" -> 1221493980, "2008-09-15T15:53:01.99Z" -> 1221493981, "1969-12-31T23:59:59Z" -> -1
    ])
      this:assert():equal(parse_w3c_time(text), expected)
    end
    for text in ({"", "junk", "2008-09-15T15:53:01", "2008-13", "2007-02-29", "2008-09-15T24:00Z", "2008-09-15T15:53Zx"})
      this:assert():equal(parse_w3c_time(text) !! ANY, E_INVARG)
    end
  endverb

  verb test_offsets_are_west (this none this) owner: WIZARD flags: "rxd"
    time = create($core.utility.time, 1)
    time.offsets_are_west = 1
    this:assert():equal(time:parse_w3c_time("2008-09-15T15:53:01+05:30"), 1221513781)
  endverb

  verb test_gmt (this none this) owner: WIZARD flags: "rxd"
    import $core.utility.time use format, w3c_time, rfc1123_time
    this:assert():case_matters(1):equal(format("$Y-$B-$TT$H:$M:$SZ", 1363708535, 1), "2013-03-19T15:55:35Z")
    this:assert():equal(w3c_time(1363708535), "2013-03-19T15:55:35Z")
    this:assert():equal(rfc1123_time(1363708535, 1), "Tue, 19 Mar 2013 15:55:35 GMT")
    this:assert():equal(format("$z $Z $o$P $q$W$J$$ $", 0, 1), "GMT +00:00 12AM $ ")
    this:assert():equal(format("$w $j", 1356911999, 1), "53 365")
  endverb

  verb test_the_time_defaults_to_now (this none this) owner: WIZARD flags: "rxd"
    utility = $core.utility.time
    this:assert(time() <= utility:now() && utility:now() <= time())
    for name in ({"english_time", "zone", "rfc1123_time", "w3c_time", "second", "string_day", "is_am", "is_dst"})
      before = utility:now()
      answer = utility:(name)()
      this:assert():is_member(answer, {utility:(name)(before), utility:(name)(time())})
    end
  endverb
endobject

// The examples of the manual, and the changes of clocks.
object NEW_YORK_SUITE
  name: "Time in New York"
  parent: TEST_SUITE_PROTO
  owner: WIZARD

  verb setup (this none this) owner: WIZARD flags: "rxd"
    if (ctime(1363708535) != "Tue Mar 19 11:55:35 2013 EDT") this:skip("needs TZ=America/New_York") end
  endverb

  verb test_parts (this none this) owner: WIZARD flags: "rxd"
    for name -> expected in ([
      "string_month" -> "March", "string_day" -> "Tuesday", "zone" -> "EDT", "is_dst" -> 1, "is_am" -> 1, "is_pm" -> 0,
      "year" -> 2013, "month" -> 3, "day" -> 19, "hour" -> 11, "minute" -> 55, "second" -> 35,
      "is_sunday" -> 0, "is_monday" -> 0, "is_tuesday" -> 1, "is_wednesday" -> 0, "is_thursday" -> 0,
      "is_friday" -> 0, "is_saturday" -> 0, "rfc1123_time" -> "Tue, 19 Mar 2013 11:55:35 EDT"
    ])
      this:assert():case_matters(1):equal({name, $core.utility.time:(name)(1363708535)}, {name, expected})
    end
  endverb

  verb test_every_format_code (this none this) owner: WIZARD flags: "rxd"
    import $core.utility.time use format
    for codes -> expected in ([
      "$$ $H $h $M $m $S $s $O $o" -> "$ 09 9 08 8 07 7 09 9",
      "$Y $y $N $n $B $b|$C $c" -> "2013 13 January Jan 01 1| 1 1",
      "$D $d $T $t|$U $u" -> "Wednesday Wed 02 2| 2 2",
      "$P $p $Z $z $w $j" -> "AM am -05:00 EST 1 2"
    ])
      this:assert():case_matters(1):equal(format(codes, 1357135687), expected)
    end
    this:assert():case_matters(1):equal(format("$H $O $o$p $w $j", 1360022887), "19 07 7pm 6 35")
    this:assert():equal(format("$d, $T $n $Y $H:$M:$S $z", 1363708535, 0), "Tue, 19 Mar 2013 11:55:35 EDT")
  endverb

  verb test_english_time (this none this) owner: WIZARD flags: "rxd"
    import $core.utility.time use english_time, make_time
    // The first is english_time() at the moment that the manual shows.
    this:assert():equal(english_time(1358728876), "43 years, 20 days, 41 minutes and 16 seconds")
    this:assert():equal(english_time(658322312), "20 years, 10 months, 10 days, 11 hours, 18 minutes and 32 seconds")
    this:assert():equal(english_time(658322312, 658322311), "1 second")
    this:assert():equal({english_time(5, 5), english_time(4, 5)}, {"0 seconds", ""})
    this:assert():equal(english_time(1362898800, 1362895200), "1 hour")
    this:assert():equal(english_time(make_time(2001, 3, 1, 0, 0, 0, 5), make_time(2001, 1, 31, 0, 0, 0, 5)), "1 month and 1 day")
  endverb

  verb test_changes_of_clocks (this none this) owner: WIZARD flags: "rxd"
    import $core.utility.time use format, is_dst, parse_ctime
    for time -> expected in ([
      1362898799 -> "2013 01:59:59 EST", 1362898800 -> "2013 03:00:00 EDT",
      1383458399 -> "2013 01:59:59 EDT", 1383458400 -> "2013 01:00:00 EST",
      -14182940 -> "1969 16:17:40 EDT", 4118400000 -> "2100 12:00:00 EDT"
    ])
      this:assert():equal(format("$Y $H:$M:$S $z", time), expected)
      this:assert():equal(is_dst(time), expected[$ - 1] == "D")
      this:assert():equal(parse_ctime(ctime(time)), time)
    end
    this:assert():equal(format("$H:$M", 1362898800, 1), "07:00")
  endverb
endobject
