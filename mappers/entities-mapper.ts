// Map, for each of the jobs that find entities (lib/generation/entity-steps.ts).
import { STEPS, type StepName } from "../lib/generation/entity-steps";
import { GenerationSetting, readSetting } from "../lib/task/generation-settings";
import { type LineSteps, runLineTask } from "../lib/task/line-task";
import { readInputFolder, Setting } from "../lib/task/settings";

runLineTask("map", ({ order, writer }): LineSteps => {
  const isNew = readInputFolder() === process.env[Setting.labelsFolder];
  const emit = (...cells: string[]): void => writer.text(cells.join("\t")).endRow();
  const step = STEPS[readSetting(GenerationSetting.step) as StepName];
  const { row, end } = step.map({ order, emit, count: (): void => {} }, isNew);
  return { line: (text) => row(text.split("\t")), end };
});
