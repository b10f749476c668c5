// Packages the extension and tests it in real VS Code. tests/run sets the environment that this needs:
// CFG_LSP, CODE_SERVER_BIN and CHROMIUM_BIN. Arguments go to `node --test`.
import { build } from "esbuild";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";

const extension = path.dirname(import.meta.dirname);
const scratch = mkdtempSync(path.join(tmpdir(), "cfg-lsp-vsix-"));
const vsix = process.env.CFG_VSIX ?? path.join(scratch, "cfg-lsp.vsix");

/** @param {string[]} args */
function node(...args) {
  const env = { ...process.env, CFG_VSIX: vsix, NODE_PATH: path.join(extension, "node_modules") };
  return spawnSync(process.execPath, args, { cwd: extension, env, stdio: "inherit" }).status === 0;
}

try {
  await build({
    absWorkingDir: extension,
    entryPoints: ["test/*.test.ts"],
    outdir: scratch,
    bundle: true,
    platform: "node",
    packages: "external",
    sourcemap: "inline",
  });
  const tests = readdirSync(scratch).map((file) => path.join(scratch, file));
  const options = [
    "--enable-source-maps",
    "--test",
    "--test-concurrency=1",
    "--test-reporter=spec",
    ...process.argv.slice(2),
  ];
  const isPackaged =
    process.env.CFG_VSIX ?? node("scripts/package.mjs", "--server", process.env.CFG_LSP ?? "", "--out", vsix);
  process.exitCode = isPackaged && node(...options, ...tests) ? 0 : 1;
} finally {
  rmSync(scratch, { recursive: true });
}
