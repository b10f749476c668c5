import assert from "node:assert/strict";
import { after, before, test, type TestOptions } from "node:test";
import { Workbench } from "./workbench";

type Scenario = (name: string, run: (code: Workbench) => Promise<void>, options?: TestOptions) => void;

/** Starts one VS Code for the calling file, and returns the function that declares its tests. */
export function withFiles(files: Record<string, string>): Scenario {
  let workbench: Workbench | undefined;
  before(async () => {
    workbench = await Workbench.start(files);
  });
  after(() => workbench?.stop());
  return (name, run, options = {}) => {
    test(name, options, async () => {
      const code = workbench ?? assert.fail("VS Code did not start");
      try {
        await run(code);
      } finally {
        await code.screenshot(name.replace(/\W+/g, "-"));
        await code.reset();
      }
    });
  };
}
