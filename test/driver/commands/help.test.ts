import { expect, test } from "vitest";
import { buildProgram } from "../../../driver/commands/program";

function helpOf(name, flag) {
  const program = buildProgram();
  const command = program.commands.find((each) => each.name() === name);
  let text = "";
  command.configureOutput({ writeOut: (piece) => (text += piece), getOutHelpWidth: () => 80 });
  expect(() => program.parse([name, flag], { from: "user" })).toThrow(expect.objectContaining({ exitCode: 0 }));
  const flags = command.options.filter(({ hidden }) => !hidden).map(({ long, short }) => long ?? short);
  return { text, flags };
}

test.each(["run", "refresh", "pairs", "verify", "explain"])(
  "the help of %s is short and names every option",
  (name) => {
    const { text, flags } = helpOf(name, "--help");
    expect(text.split(/[\s,]+/)).toEqual(expect.arrayContaining(flags));
    expect(text.match(/^\S.*:$/gm).slice(0, 2)).toEqual(["Arguments:", "Common options:"]);
    expect(text.split("\n").length).toBeLessThan(75);
  },
);

test.each(["run", "refresh", "verify"])("--help-all of %s describes every option, and needs no other", (name) => {
  const { text, flags } = helpOf(name, "--help-all");
  for (const flag of flags) expect(text).toMatch(new RegExp(`^  (-\\w, )?${flag}( <.*>)?  +\\S`, "m"));
});

test("a command's help leaves out the options that it cannot use", () => {
  expect(helpOf("run", "--help").text).toContain("--thresholds");
  expect(helpOf("refresh", "--help").text).not.toContain("--thresholds");
});
