import {$clip, $substitute, $text} from "stampede-moo/runtime/softcode";
const abi = 2;
const texts = [{
  source: "&note_%0 me=%1; @pemit/silent %#=Noted, %n.; :takes a note.; +log %0",
  mode: 1024,
  depth: 1,
  recursion: 0,
  assumes: [],
  link: function ($link, $commands) {
    const set_ = $commands.site("&", "text=text");
    const pemit_ = $commands.site("@pemit/silent", "text=text");
    const pose_ = $commands.site(":", "text");
    const offer_ = $commands.site("+log", "no command");
    return function CMD_NOTE($task) {
      const $ = $task.frame;
      if (set_.begin($task, "&note_%0 me=%1") && set_.names($task, $clip("&note_" + ($.args[0] ?? "")))) {
        set_.run($task, "me", $text($.args[1] ?? ""));
      }
      if ($task.isOver) return;
      if (pemit_.begin($task, " @pemit/silent %#=Noted, %n.")) {
        pemit_.run($task, $.enactor.dbref, $clip("Noted, " + $substitute($, "n") + "."));
      }
      if ($task.isOver) return;
      if (pose_.begin($task, " :takes a note.")) {
        pose_.run($task, "takes a note.");
      }
      if ($task.isOver) return;
      if (offer_.begin($task, " +log %0")) {
        offer_.offer($task, $text($.args[0] ?? ""));
      }
    };
  }
}];
export {abi, texts};
