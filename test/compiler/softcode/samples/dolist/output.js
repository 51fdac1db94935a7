import {$clip, $refusal, $refuses, $text} from "stampede-moo/runtime/softcode";
const abi = 2;
const texts = [{
  source: "@dolist/inline lwho()={@pemit %#=#@. [name(##)]; @wait 1=&seen_## me=secs()}",
  mode: 1024,
  depth: 4,
  recursion: 1,
  assumes: [["LWHO", "LWHO lwho 0 2 text -1"], ["NAME", "NAME name 1 2 text -1"], ["SECS", "SECS secs 0 0 text -1"]],
  link: function ($link, $commands) {
    const dolist_ = $commands.site("@dolist/inline", "dolist: text=action");
    const lwho = $link.builtin("LWHO", 0);
    const pemit_ = $commands.site("@pemit", "text=text");
    const name = $link.builtin("NAME", 1);
    const wait_ = $commands.site("@wait", "wait: text=action");
    const set_ = $commands.site("&", "text=text");
    const secs = $link.builtin("SECS", 0);
    return function CMD_ROLL($task) {
      const $ = $task.frame;
      if (dolist_.begin($task, "@dolist/inline lwho()={@pemit %#=#@. [name(##)]; @wait 1=&seen_## me=secs()}")) {
        const loop = dolist_.loop($task, $text(($.evaluation.allowance -= 1) <= 0 && $refuses($, 1) ? $refusal($) : lwho($)), "@pemit %#=#@. [name(##)]; @wait 1=&seen_## me=secs()", function round($task) {
          const $ = $task.frame;
          const position = $.loop.position;
          const item = $.loop.item;
          if (pemit_.begin($task, "@pemit %#=" + position + ". [name(" + item + ")]")) {
            pemit_.run($task, $.enactor.dbref, $clip(position + ". " + (($.evaluation.allowance -= 1) <= 0 && $refuses($, 1) ? $refusal($) : name($, item))));
          }
          if ($task.isOver) return;
          if (wait_.begin($task, " @wait 1=&seen_" + item + " me=secs()")) {
            wait_.run($task, "1", "&seen_" + item + " me=secs()", function later($task) {
              const $ = $task.frame;
              if (set_.begin($task, "&seen_" + item + " me=secs()") && set_.names($task, $text($clip("&seen_" + item)))) {
                set_.run($task, "me", $text(($.evaluation.allowance -= 1) <= 0 && $refuses($, 1) ? $refusal($) : secs($)));
              }
            });
          }
        }, "word");
        while (loop.advance()) {
          loop.runRound();
        }
        dolist_.endLoop($task, loop);
      }
    };
  }
}];
export {abi, texts};
