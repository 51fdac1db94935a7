import {$refusal, $refuses, $text} from "stampede-moo/runtime/softcode";
const abi = 2;
const texts = [{
  source: "@assert isint(%0)=@pemit %#=How much?;@ifelse gt(%0,9)={@emit Thank you!},{@emit Hm.}",
  mode: 1024,
  depth: 2,
  recursion: 1,
  assumes: [["ISINT", "ISINT isint 1 1 text -1"], ["GT", "GT gt 2 Infinity values -1"]],
  link: function ($link, $commands) {
    const assert_ = $commands.site("@assert", "assert: text=action");
    const isint = $link.builtin("ISINT", 1);
    const pemit_ = $commands.site("@pemit", "text=text");
    const ifelse_ = $commands.site("@ifelse", "ifelse: text=raw list");
    const gt = $link.builtin("GT", 2);
    const emit_ = $commands.site("@emit", "text");
    const emit_$2 = $commands.site("@emit", "text");
    return function CMD_PAY($task) {
      const $ = $task.frame;
      if (assert_.begin($task, "@assert isint(%0)=@pemit %#=How much?")) {
        if (!assert_.holds($task, $text(($.evaluation.allowance -= 1) <= 0 && $refuses($, 1) ? $refusal($) : isint($, $.args[0] ?? "")))) return assert_.stop($task, "@pemit %#=How much?", function instead($task) {
          const $ = $task.frame;
          if (pemit_.begin($task, "@pemit %#=How much?")) {
            pemit_.run($task, $.enactor.dbref, "How much?");
          }
        });
      }
      if ($task.isOver) return;
      if (ifelse_.begin($task, "@ifelse gt(%0,9)={@emit Thank you!},{@emit Hm.}")) {
        if (ifelse_.holds($task, $text(($.evaluation.allowance -= 1) <= 0 && $refuses($, 1) ? $refusal($) : gt($, $.args[0] ?? "", 9)))) {
          ifelse_.inline($task, "@emit Thank you!", function branch($task) {
            const $ = $task.frame;
            if (emit_.begin($task, "@emit Thank you!")) {
              emit_.run($task, "Thank you!");
            }
          });
        } else {
          ifelse_.inline($task, "@emit Hm.", function branch$2($task) {
            const $ = $task.frame;
            if (emit_$2.begin($task, "@emit Hm.")) {
              emit_$2.run($task, "Hm.");
            }
          });
        }
      }
    };
  }
}];
export {abi, texts};
