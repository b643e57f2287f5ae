/** Puts the training screens, and each stage's own bar, into the shell. */

import { addScreen, mount } from "../shell.js";
import { Course } from "./course.js";
import { DemoBar } from "./demo-bar.js";
import { DrillBar } from "./drill-bar.js";
import { ReplayBar } from "./replay-bar.js";
import { Result } from "./result.js";
import { Scenes } from "./scenes.js";
import { Shifts } from "./shifts.js";

/** @import { Setup } from "../types.js" */

/** @param {Setup} setup */
const instructs = (setup) => setup.granted === "instructor";

mount("above", new DrillBar());
mount("below", new ReplayBar());
mount("below", new DemoBar());

addScreen({
  name: "course",
  title: "training.course",
  element: new Course(),
  when: (setup) => setup.training.mayDrill,
});
addScreen({ name: "shifts", title: "training.shifts", element: new Shifts(), when: instructs });
addScreen({ name: "scenes", title: "training.scenes", element: new Scenes(), when: instructs });
addScreen({ name: "result", title: "training.result", element: new Result(), listed: false });
