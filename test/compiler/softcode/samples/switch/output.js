import {$clip, $text} from "stampede-moo/runtime/softcode";
const abi = 2;
const texts = [{
  source: "@switch/first %0=open,{@emit The door opens.},k*,{@emit You try to #$ the door.},{@pemit %#=Open or knock?}",
  mode: 1024,
  depth: 2,
  recursion: 0,
  assumes: [],
  link: function ($link, $commands) {
    const switch_ = $commands.site("@switch/first", "switch: text=raw list");
    const emit_ = $commands.site("@emit", "text");
    const emit_$2 = $commands.site("@emit", "text");
    const pemit_ = $commands.site("@pemit", "text=text");
    return function CMD_DOOR($task) {
      const $ = $task.frame;
      if (switch_.begin($task, "@switch/first %0=open,{@emit The door opens.},k*,{@emit You try to #$ the door.},{@pemit %#=Open or knock?}")) {
        const choice = switch_.choose($task, $text($.args[0] ?? ""));
        if (choice.matches("open")) choice.take("@emit The door opens.", function branch($task) {
          const $ = $task.frame;
          if (emit_.begin($task, "@emit The door opens.")) {
            emit_.run($task, "The door opens.");
          }
        });
        if (choice.isOpen && choice.matches("k*")) choice.take("@emit You try to #$ the door.", function branch$2($task) {
          const $ = $task.frame;
          const subject = $.switched.subject;
          if (emit_$2.begin($task, "@emit You try to " + subject + " the door.")) {
            emit_$2.run($task, $text($clip("You try to " + subject + " the door.")));
          }
        }, "words");
        if (choice.defaults()) choice.take("@pemit %#=Open or knock?", function branch$3($task) {
          const $ = $task.frame;
          if (pemit_.begin($task, "@pemit %#=Open or knock?")) {
            pemit_.run($task, $.enactor.dbref, "Open or knock?");
          }
        });
        switch_.endChoice($task, choice, true);
      }
    };
  }
}];
export {abi, texts};
