// objdef 1
// The standard library keeps to the numbers below #100, so a tree that builds on it starts there.

// The world: these are left behind when the packages are added to another core.
define SYSTEM = #0;
define ROOT = #1;
define WIZARD = #2;
define LOBBY = #3;
define THING = #4;
define ROOM = #5;
define EXIT = #6;
define PLAYER = #7;
define BUILDER = #8;
define PROGRAMMER = #9;
define LOGIN = #10;
define HELP = #11;
define SERVER_OPTIONS = #12;

// The packages. Each file is named after its constant, and no verb names one of these by number.
define PACKAGE = #13;
define PACKAGES = #14;
define KERNEL = #15;
define CORE = #16;
define UTILITY = #17;
define CALENDAR = #18;
define TIME = #19;
define METTLE = #20;
define TEST_ENVIRONMENT_PROTO = #21;
define TEST_SUITE_PROTO = #22;
define PREDICATES = #23;
define ASSERTION_PROTO = #24;
define REFUTATION_PROTO = #25;
define MOCK_PROTO = #26;
define CONSOLE = #27;
define REPL = #28;
define INSPECTOR = #29;
define MATCHER = #30;
define STDLIB = #31;
