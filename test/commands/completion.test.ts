import { expect, test } from "@jest/globals";
import { needing } from "../support/needs.ts";
import { dog, must, put, trouble } from "../support/sandbox.ts";
import { inTerminal } from "../support/terminal.ts";

const CASES = [
  ["vali", "validate"],
  ["git inst", "git install"],
  ["completion po", "completion powershell"],
  ["dirs a b --follow", "dirs a b --follow-links"],
  ["dirs --mode qu", "dirs --mode quick"],
  ["--format=mark", "--format=markdown"],
  ["xml --no-det", "xml --no-detail"],
  ["xml -o some", "xml -o some-file.txt"],
  ["some", "some-file.txt"],
];

const SHELLS = {
  bash: ["bash --rcfile rc -i", "PS1='ready> '; . ./script"],
  zsh: ["ZDOTDIR=. zsh -d -i", "PS1='ready> '; autoload compinit; compinit -u -D; . ./script"],
};

needing("tmux", "bash", "zsh").each(Object.keys(SHELLS))("the tab key completes in %s", (shell) => {
  const [command, startup] = SHELLS[shell];
  put("script", dog(["completion", shell]).out);
  for (const name of ["rc", ".zshrc"]) put(name, startup);
  put("some-file.txt", "");
  return inTerminal(command, async ({ waitFor, type }) => {
    await waitFor("ready>");
    for (const [typed, completed] of CASES) {
      for (const keys of ["C-u", `diffdog ${typed}`, "Tab"]) type(keys);
      expect(await waitFor(`diffdog ${completed}`)).toBe(`ready> diffdog ${completed}`);
    }
  });
});

needing("fish")("fish offers the same", () => {
  put("script", dog("completion fish").out);
  put("some-file.txt", "");
  for (const [typed, completed] of CASES) {
    const { out } = must("fish", ["-N", "-c", `source script; complete -C 'diffdog ${typed}'`]);
    expect(out.split(/\t|\n/)[0]).toBe(completed.split(" ").at(-1));
  }
});

test("another shell is refused", () => {
  expect(dog("completion csh")).toMatchObject(trouble('"csh" is not bash, zsh, fish or powershell'));
});
