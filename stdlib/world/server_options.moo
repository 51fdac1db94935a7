// objdef 1
object SERVER_OPTIONS
  name: "Server Options"
  owner: WIZARD
  readable: true

  // Compiled code uses ticks up quickly, so tasks get more than the server's defaults.
  property fg_ticks (owner: WIZARD, flags: "r") = 1000000;
  property bg_ticks (owner: WIZARD, flags: "r") = 1000000;
  property fg_seconds (owner: WIZARD, flags: "r") = 5;
  property bg_seconds (owner: WIZARD, flags: "r") = 5;
  property queued_task_limit (owner: WIZARD, flags: "r") = 1000;
  // A value that grows too large raises E_QUOTA, in place of ending its task.
  property max_concat_catchable (owner: WIZARD, flags: "r") = 1;
endobject
