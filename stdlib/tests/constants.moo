// objdef 1
// Only `stampede test` loads this folder.
define ALICE = #100;
define BOB = #101;
define GUARDED = #102;
define GUARDED_CHILD = #103;
define STRANGER = #104;
define FANCY_PERMIT = #105;
define GUARD_SUITE = #106;
define PACKAGE_SUITE = #107;
define PERMIT_SUITE = #108;
define TIME_SUITE = #109;
define NEW_YORK_SUITE = #110;
define METTLE_SUITE = #111;
define SAMPLE = #112;
define DIALECT_SUITE = #113;
