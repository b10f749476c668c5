// Builds a .vsix with the server inside.
// Usage: node scripts/package.mjs [--server PROGRAM | --static] [--out FILE]
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";

const extension = path.dirname(import.meta.dirname);
const repository = path.resolve(extension, "../..");
const dist = path.join(extension, "dist");
const program = process.platform === "win32" ? "cfg-lsp.exe" : "cfg-lsp";
const target = `${process.platform}-${process.arch}`;

const { values } = parseArgs({
  options: {
    server: { type: "string" },
    static: { type: "boolean", default: false },
    out: { type: "string" },
  },
});
const server = values.server ?? buildServer(values.static);

rmSync(dist, { recursive: true, force: true });
const bundled = [
  ...(await bundle({ entryPoints: ["src/extension.ts"], platform: "node", external: ["vscode"] })),
  ...(await bundle({ entryPoints: ["webview/panel.ts", "webview/panel.css"] })),
];
copyFileSync(server, path.join(dist, program));
writeFileSync(path.join(dist, "LICENSES.txt"), licences(bundled));
await createVSIX({
  cwd: extension,
  packagePath: path.resolve(values.out ?? path.join(extension, `cfg-lsp-${target}.vsix`)),
  target,
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
});

/** @param {boolean} isStatic links the C runtime in, so that none of a certain version is needed. macOS cannot. */
function buildServer(isStatic) {
  const host = execFileSync("rustc", ["--print", "host-tuple"], { cwd: repository, encoding: "utf8" }).trim();
  const linking = isStatic && process.platform !== "darwin" ? "-C target-feature=+crt-static" : "";
  // With a target named, the flags do not reach procedural macros, which cannot be static.
  execFileSync("cargo", ["build", "--release", "--locked", "--package", "cfg-lsp", "--target", host], {
    cwd: repository,
    env: { ...process.env, RUSTFLAGS: `${process.env.RUSTFLAGS ?? ""} ${linking}` },
    stdio: "inherit",
  });
  return path.resolve(repository, process.env.CARGO_TARGET_DIR ?? "target", host, "release", program);
}

/**
 * @param {import("esbuild").BuildOptions} options
 * @returns {Promise<string[]>} the files that went in
 */
async function bundle(options) {
  const common = { absWorkingDir: extension, outdir: dist, bundle: true, minify: true, target: "es2022" };
  const { metafile } = await build({ ...common, ...options, metafile: true });
  return Object.keys(metafile.inputs);
}

/**
 * Our licences, and those of the packages whose code is in the bundles.
 * @param {string[]} files
 */
function licences(files) {
  const packages = new Set(files.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  const owners = [...packages].sort().map((folder) => ({
    name: folder.replace(/.*node_modules\//, ""),
    folder: path.join(extension, folder),
  }));
  return [{ name: "cfg-lsp", folder: repository }, ...owners]
    .flatMap(({ name, folder }) =>
      readdirSync(folder)
        .filter((file) => /^licen[cs]e/i.test(file))
        .map((file) => `== ${name}: ${file}\n\n${readFileSync(path.join(folder, file), "utf8")}`),
    )
    .join("\n");
}
