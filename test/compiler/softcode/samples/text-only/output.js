import "stampede-moo/runtime/softcode";
const abi = 2;
const texts = [{
  source: "%0 now; ]think [as it stands]; @dolist a b=think %q##",
  mode: 1024,
  depth: 1,
  recursion: 0,
  assumes: [],
  link: function ($link, $commands) {
    const dolist_ = $commands.site("@dolist", "dolist: text=action");
    return function CMD_DO($task) {
      const $ = $task.frame;
      $task.interpret("%0 now");
      if ($task.isOver) return;
      $task.interpret(" ]think [as it stands]");
      if ($task.isOver) return;
      if (dolist_.begin($task, " @dolist a b=think %q##")) {
        const loop = dolist_.loop($task, "a b", "think %q##");
        while (loop.advance()) {
          loop.runRound();
        }
        dolist_.endLoop($task, loop);
      }
    };
  }
}];
export {abi, texts};
